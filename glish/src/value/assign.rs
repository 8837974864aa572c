//! Changes a variable, or a part of its value.

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::Error;
use dialects_core::kit::{Meter, with_stack};

use super::reference::MOST_HOPS;
use super::subscripts::{Bounds, Selection};
use super::{Data, Datum, Record, Shared, Signal, Step};
use crate::code::Passing;
use crate::vector::{Stored, Text, Type, Vector, pool, with_items, with_type};

/// One assignment. If it fails or warns, nothing has changed.
pub struct Assignment<'a> {
    pub value: Datum,
    /// `val` or `const` before the place.
    pub passing: Option<Passing>,
    pub meter: &'a Meter,
    /// How many fields the program has added by number, which gives them their names.
    pub numbered_fields: &'a mut usize,
}

/// Where the rest of a path goes on, once the value that refers there is no longer borrowed.
type Onward = Option<(Rc<Shared>, Vec<Step>)>;

impl Assignment<'_> {
    pub fn store(mut self, variable: &mut Datum, path: &[Step]) -> Result<(), Signal> {
        let mut onward = self.visit(variable, path)?;
        for _ in 0..MOST_HOPS {
            let Some((shared, rest)) = onward else { return Ok(()) };
            onward = self.follow(&shared, rest)?;
        }
        Err(ring().into())
    }

    fn follow(&mut self, shared: &Rc<Shared>, rest: Vec<Step>) -> Result<Onward, Signal> {
        let (whole, mut path) = shared.origin();
        let rebinds_field = self.passing != Some(Passing::Value) && rest.last().and_then(Step::field_name).is_some();
        path.extend(rest);
        if rebinds_field && whole.view_count() > 0 {
            self.meter.reserve(whole.view_count(), size_of::<Step>())?;
            whole.detach_views(&path);
        }
        whole.with_variable(|value| self.visit(value, &path)).ok_or_else(ring)?
    }

    /// Assigns within what a variable or field holds.
    fn visit(&mut self, holder: &mut Datum, path: &[Step]) -> Result<Onward, Signal> {
        let goes_through = !path.is_empty() || self.passing == Some(Passing::Value);
        match (&holder.0, path.split_first()) {
            (Data::Captured(variable), _) => variable.with_variable(|own| self.visit(own, path)).ok_or_else(ring)?,
            (Data::Constant(_), _) => Err(Error::definition("a constant cannot be changed").into()),
            (Data::Reference(shared), _) if goes_through => Ok(Some((shared.clone(), path.to_vec()))),
            (_, None) => {
                *holder = match (self.passing, self.value.take()) {
                    (Some(Passing::Constant), value) => value.into_constant(),
                    (Some(Passing::Value), value) => value.into_value(),
                    (_, value) => value,
                };
                Ok(None)
            }
            (Data::Fail(failure), _) => Err(Signal::Propagate(failure.clone())),
            (Data::Unset, Some((step, rest))) => {
                let mut fresh = self.blank_for(step);
                let onward = with_stack(|| self.descend(&mut fresh, step, rest))?;
                *holder = fresh;
                Ok(onward)
            }
            (_, Some((step, []))) => self.descend(holder, step, &[]),
            (_, Some((step, rest))) => with_stack(|| self.descend(holder, step, rest)),
        }
    }

    /// What an unset variable or absent field becomes, for the step to be taken.
    fn blank_for(&self, step: &Step) -> Datum {
        match step {
            Step::Attributes | Step::Attribute(_) => Datum::FALSE,
            Step::Index(subscripts) if subscripts.iter().all(|subscript| subscript.as_slice::<Text>().is_none()) => {
                let value = self.value.read();
                match value.element_type().or(value.failure().map(|_| Type::Integer)) {
                    Some(element_type) => with_type!(element_type, T => Vec::<T>::new().into()),
                    None => Record::default().into(),
                }
            }
            _ => Record::default().into(),
        }
    }

    fn descend(&mut self, value: &mut Datum, step: &Step, rest: &[Step]) -> Result<Onward, Signal> {
        match step {
            Step::Attributes => self.within_attributes(value, None, rest),
            Step::Attribute(name) => self.within_attributes(value, Some(name.one_string()?), rest),
            Step::Field(name) => match &mut value.bare_mut().0 {
                Data::Record(record) => self.field(self.unshare(record)?, name, rest),
                _ => Err(value.mismatch("a record").into()),
            },
            Step::Index(subscripts) => match (&mut value.bare_mut().0, subscripts.as_slice()) {
                (Data::Record(record), [subscript]) => self.fields(self.unshare(record)?, subscript, rest),
                (Data::Record(_), _) => Err(Signal::Warn(Error::index("a record takes one subscript"))),
                _ => self.within_elements(value, subscripts, rest),
            },
        }
    }

    fn unshare<'r>(&self, record: &'r mut Rc<Record>) -> Result<&'r mut Record, Error> {
        if Rc::strong_count(record) > 1 {
            self.meter.reserve(record.len(), Record::FIELD_BYTES)?;
        }
        Ok(Rc::make_mut(record))
    }

    fn within_attributes(&mut self, value: &mut Datum, name: Option<&Text>, rest: &[Step]) -> Result<Onward, Signal> {
        let mut attributes = Datum(Data::Record(value.attributes().cloned().unwrap_or_default()));
        let onward = match name {
            Some(name) => self.descend(&mut attributes, &Step::Field(name.clone()), rest)?,
            None => self.visit(&mut attributes, rest)?,
        };
        let attributes = attributes.into_value();
        let record = attributes.record().ok_or_else(|| attributes.mismatch("a record of attributes"))?;
        *value = value.take().with_attributes(Some(record.clone()));
        Ok(onward)
    }

    fn field(&mut self, record: &mut Record, name: &Text, rest: &[Step]) -> Result<Onward, Signal> {
        match record.get_mut(name) {
            Some(Datum(Data::Constant(_))) => {
                Err(Signal::Warn(Error::definition(format!("the constant field `{name}` cannot be changed"))))
            }
            Some(field) => self.visit(field, rest),
            None => self.new_field(record, name, rest),
        }
    }

    fn new_field(&mut self, record: &mut Record, name: &Text, rest: &[Step]) -> Result<Onward, Signal> {
        if record.is_sealed {
            return Err(Error::definition(format!("the field `{name}` cannot be added to a constant record")).into());
        }
        self.meter.admit(record.len() * Record::FIELD_BYTES)?;
        let mut field = Datum::UNSET;
        let onward = self.visit(&mut field, rest)?;
        record.insert(name.clone(), field);
        Ok(onward)
    }

    fn fields(&mut self, record: &mut Record, subscript: &Datum, rest: &[Step]) -> Result<Onward, Signal> {
        subscript.meter_strings(self.meter)?;
        let names = match subscript.as_slice::<Text>() {
            Some(names) => names,
            None => &self.numbered(record, subscript).map_err(|error| Signal::from(error).into_warning())?,
        };
        if let [name] = names {
            return self.field(record, name, rest);
        }
        let value = self.value.read();
        let values = value.record().filter(|values| values.len() == names.len() && rest.is_empty());
        let values =
            values.ok_or_else(|| Signal::Warn(value.mismatch(&format!("a record of {} fields", names.len()))))?;
        self.meter.reserve(record.len() + names.len(), Record::FIELD_BYTES)?;
        let mut changed = record.clone();
        self.passing = self.passing.filter(|&passing| passing == Passing::Constant);
        for (name, value) in names.iter().zip(values.values()) {
            self.value = value.read();
            self.field(&mut changed, name, &[])?;
        }
        *record = changed;
        Ok(None)
    }

    /// The names of the fields that numbers or a mask select. The one after the last gets a new name.
    fn numbered(&mut self, record: &Record, subscript: &Datum) -> Result<Vec<Text>, Error> {
        self.meter.reserve(subscript.len(), Record::FIELD_BYTES)?;
        let mut added: Vec<Text> = Vec::new();
        let name_at = |position: usize| {
            let Some(beyond) = position.checked_sub(record.len()) else {
                return Ok(record.at(position).map(|(name, _)| name.clone()).unwrap_or_default());
            };
            while beyond == added.len() {
                *self.numbered_fields += 1;
                let name = Text::from(format!("*{}", self.numbered_fields));
                added.extend(record.get(&name).is_none().then_some(name));
            }
            let gap = || Error::index(format!("a record of {} fields cannot get field {}", record.len(), position + 1));
            added.get(beyond).cloned().ok_or_else(gap)
        };
        Selection::along(subscript, record.len(), Bounds::Growing, self.meter)?
            .to_vec()
            .into_iter()
            .map(name_at)
            .collect()
    }

    fn within_elements(&mut self, vector: &mut Datum, subscripts: &[Datum], rest: &[Step]) -> Result<Onward, Signal> {
        let own_type = vector.elements()?.element_type();
        let values = if rest.is_empty() {
            self.value.take().into_value().unless_fail()?
        } else {
            let mut part = vector.index(subscripts, self.meter)?;
            self.visit(&mut part, rest)?;
            part
        };
        store_elements(vector, own_type, subscripts, &values, self.meter)
            .map_err(|error| Signal::from(error).into_warning())?;
        Ok(None)
    }
}

fn store_elements(
    target: &mut Datum,
    own_type: Type,
    subscripts: &[Datum],
    values: &Datum,
    meter: &Meter,
) -> Result<(), Error> {
    let values = if own_type.is_numeric() { values.numbers()? } else { Text::slice(values.strings()?) };
    let (selection, _) = Selection::of(target, subscripts, Bounds::Growing, meter)?;
    if values.len() != 1 && values.len() != selection.len() {
        let (given, wanted) = (values.len(), selection.len());
        return Err(Error::index(format!("{given} values cannot be assigned to {wanted} elements")));
    }
    let (element_type, length) = (own_type.max(values.element_type()), target.len().max(selection.extent()));
    let vector = target.bare_mut().writable(element_type, length, meter)?;
    with_items!(Vector, vector, items => selection.scatter(items, values));
    Ok(())
}

impl Datum {
    /// Makes bare numbers or strings a vector of that type and length, which nothing shares.
    pub(super) fn writable(&mut self, element_type: Type, length: usize, meter: &Meter) -> Result<&mut Vector, Error> {
        let is_ready = matches!(&self.0, Data::Vector(vector)
            if Arc::strong_count(vector) == 1 && vector.slice().element_type() == element_type);
        meter.admit(length.saturating_mul(element_type.width()))?;
        meter.reserve(if is_ready { length - self.len() } else { length }, element_type.width())?;
        if !is_ready {
            let items = self.elements()?;
            let copy = with_type!(element_type, T => {
                let mut copy = pool::allocate(length);
                T::extend_converted(&mut copy, items);
                T::wrap(copy)
            });
            self.0 = Data::Vector(Arc::new(copy));
        }
        match self {
            Self(Data::Vector(vector)) => {
                let vector = Arc::make_mut(vector);
                with_items!(Vector, vector, items => items.resize_with(length, Default::default));
                Ok(vector)
            }
            other => Err(other.mismatch("numbers or strings")),
        }
    }
}

#[cold]
fn ring() -> Error {
    Error::definition("the references lead to each other in a ring")
}
