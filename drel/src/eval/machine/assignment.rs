//! Changes variables, their elements and items.

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Error, Limit, Result};

use super::expressions::reference;
use super::{Machine, Outcome};
use crate::eval::code::{Node, Root, Target};
use crate::eval::compile::wrong_count;
use crate::functions::adapter::Signal;
use crate::functions::operators;
use crate::syntax::tree::Update;
use crate::value::Datum;

impl Machine<'_, '_> {
    pub(super) fn assign(&mut self, target: &Target, value: Datum) -> Outcome<()> {
        if let (Root::Variable(variable), []) = (&target.root, &target.indices[..]) {
            self.set(variable.slot, value);
            return Ok(());
        }
        self.change(target, None, value).map_err(|signal| signal.at(target.span))
    }

    pub(super) fn assign_each(&mut self, targets: &[Target], node: &Node) -> Outcome<()> {
        let list = self.evaluate(node)?;
        let values = unpack(&list, targets.len()).map_err(|error| error.at(node.span))?;
        targets.iter().zip(values).try_for_each(|(target, value)| self.assign(target, value))
    }

    pub(super) fn update(&mut self, target: &Target, update: Update, node: &Node) -> Outcome<()> {
        let operand = self.evaluate(node)?;
        self.change(target, Some(update), operand).map_err(|signal| signal.at(target.span))?;
        if target.is_decisive && self.may_give_up_on(&target.root) { Err(Signal::Missing) } else { Ok(()) }
    }

    fn may_give_up_on(&self, total: &Root) -> bool {
        matches!(total, Root::Variable(total) if self.frame.values[total.slot].as_ref().is_some_and(Datum::is_missing))
            && self.store.as_ref().is_some_and(|store| store.is_hasty())
    }

    fn change(&mut self, target: &Target, update: Option<Update>, operand: Datum) -> Outcome<()> {
        let indices = self.evaluate_all(&target.indices)?;
        let apply = |root: &mut Datum, meter: &Meter| {
            Change { update, operand, root_size: root.size(), levels: indices.len(), meter }.within(root, &indices)
        };
        match &target.root {
            Root::Variable(variable) => match &mut self.frame.values[variable.slot] {
                Some(root) => apply(root, &self.context.meter)?,
                None => Err(self.unset(variable))?,
            },
            Root::Item(owner, object) => {
                let owner = reference(&self.evaluate(owner)?, object)?;
                let needs_old_value = update.is_some() || !indices.is_empty();
                self.ask(|store, context| {
                    let mut value = if needs_old_value { store.read(context, owner, object)? } else { Datum::Null };
                    apply(&mut value, &context.meter)?;
                    store.write(context, owner, object, value)
                })?;
            }
        }
        Ok(())
    }
}

/// The values for several names. Each part of `missing` or `NULL` is that too.
pub(super) fn unpack(value: &Datum, names: usize) -> Result<impl Iterator<Item = Datum>> {
    let values = match value {
        Datum::List(list) if list.len() == names => &list[..],
        Datum::List(list) => return Err(wrong_count(names, list.len())),
        Datum::Missing | Datum::Null => std::slice::from_ref(value),
        other => return Err(Error::wrong_type(format!("{names} names need a list, not {}", other.describe()))),
    };
    Ok(values.iter().cycle().take(names).cloned())
}

/// One assignment or update. It is held to the limits before it is made.
struct Change<'a> {
    update: Option<Update>,
    operand: Datum,
    /// The size of the whole variable beforehand.
    root_size: usize,
    /// How deep in the variable the change is.
    levels: usize,
    meter: &'a Meter,
}

impl Change<'_> {
    fn within(mut self, container: &mut Datum, indices: &[Datum]) -> Result<()> {
        let [index, inner @ ..] = indices else { return self.apply(container) };
        match container {
            Datum::List(list) => {
                self.meter.reserve(list.shared_bytes(), 1)?;
                let position = operators::position(index, list.len())?;
                list.update(position, |element| with_stack(|| self.within(element, inner)))
            }
            Datum::Table(table) => {
                self.meter.reserve(table.shared_bytes(), 1)?;
                let key = operators::key(index, self.meter)?;
                match table.position(key) {
                    Some(position) => table.update(position, |value| with_stack(|| self.within(value, inner))),
                    None if inner.is_empty() && self.update.is_none() => {
                        self.root_size += key.size();
                        self.admit(&self.operand, 0).map(|()| table.insert(key.clone(), self.operand))
                    }
                    None => Err(operators::absent_key(index)),
                }
            }
            other => Err(Error::wrong_type(format!("{} has no element to assign to", other.describe()))),
        }
    }

    fn apply(self, place: &mut Datum) -> Result<()> {
        let operator = match (self.update, &mut *place, &self.operand) {
            (None, ..) => return self.replace(place, self.operand.clone()),
            (Some(Update::Append | Update::Remove), ..) => return self.apply_to_list(place),
            (Some(Update::Add), Datum::Text(text), Datum::Text(end)) => {
                self.meter.admit(self.root_size + end.len())?;
                return self.meter.reserve(text.shared_bytes() + end.len(), 1).map(|()| text.append(end));
            }
            (Some(Update::Add), ..) => operators::add,
            (Some(Update::Subtract), ..) => operators::subtract,
            (Some(Update::Multiply), ..) => operators::multiply,
        };
        let value = operator(place, &self.operand, self.meter)?;
        self.replace(place, value)
    }

    fn apply_to_list(mut self, place: &mut Datum) -> Result<()> {
        let is_append = self.update == Some(Update::Append);
        if !is_append {
            place.count_pass(self.meter)?;
        }
        let Datum::List(list) = place else {
            let symbol = if is_append { "++=" } else { "--=" };
            return Err(Error::wrong_type(format!("`{symbol}` needs a list, not {}", place.describe())));
        };
        self.meter.reserve(list.shared_bytes(), 1)?;
        if is_append {
            self.levels += 1;
            self.admit(&self.operand, 0)?;
            list.push(self.operand);
        } else if let Some(position) = list.iter().position(|element| *element == self.operand) {
            list.remove(position);
        }
        Ok(())
    }

    fn replace(&self, place: &mut Datum, value: Datum) -> Result<()> {
        self.admit(&value, place.size()).map(|()| *place = value)
    }

    /// Admits the variable as it will be with `added` in it and `freed` bytes out of it.
    fn admit(&self, added: &Datum, freed: usize) -> Result<()> {
        let nesting = self.meter.limits().nesting();
        if self.levels + added.depth() > nesting {
            return Err(Limit::Nesting(nesting).into());
        }
        self.meter.admit(self.root_size.saturating_sub(freed).saturating_add(added.size()))
    }
}
