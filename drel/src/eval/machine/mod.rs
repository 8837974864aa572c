//! Runs compiled statements.

mod assignment;
mod calls;
mod expressions;

use std::sync::Arc;

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result, Source, Span};

use super::code::{Action, Body, Do, For, Function, Loop, Node, Slots, Variable};
use super::data::Store;
use crate::functions::adapter::{Context, Signal};
use crate::value::{Datum, Integer, Reference};

/// A value, or the signal that stops the whole program or method.
type Outcome<T> = Result<T, Signal>;

/// The functions that `Function` statements have defined, by slot.
pub type Defined = Vec<Option<Arc<Function>>>;

/// The variables of one program, method or call.
pub struct Frame<'a> {
    pub source: &'a Source,
    pub names: &'a Slots,
    pub values: &'a mut [Option<Datum>],
}

pub struct Machine<'a, 'data> {
    context: &'a mut Context,
    store: Option<&'a mut (dyn Store + 'data)>,
    defined: &'a mut Defined,
    frame: Frame<'a>,
    /// The value of the last bare expression.
    last: Option<Datum>,
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Onward,
    Break,
    Next,
}

impl<'a, 'data> Machine<'a, 'data> {
    pub fn new(
        context: &'a mut Context,
        store: Option<&'a mut (dyn Store + 'data)>,
        defined: &'a mut Defined,
        frame: Frame<'a>,
    ) -> Self {
        Self { context, store, defined, frame, last: None }
    }

    /// Runs a whole text, and gives the value of the last bare expression that ran.
    pub fn run(mut self, body: &Body) -> Outcome<Option<Datum>> {
        self.context.meter.steps(body.steps)?;
        self.block(&body.actions).map_err(|signal| signal.within(self.frame.source))?;
        Ok(self.last)
    }

    fn block(&mut self, block: &[Action]) -> Outcome<Flow> {
        with_stack(|| {
            for action in block {
                let flow = self.action(action)?;
                if flow != Flow::Onward {
                    return Ok(flow);
                }
            }
            Ok(Flow::Onward)
        })
    }

    fn action(&mut self, action: &Action) -> Outcome<Flow> {
        match action {
            Action::Evaluate(node) => self.last = Some(self.evaluate(node)?),
            Action::Assign(target, node) => self.evaluate(node).and_then(|value| self.assign(target, value))?,
            Action::Unpack(targets, node) => self.assign_each(targets, node)?,
            Action::Update(target, update, node) => self.update(target, *update, node)?,
            Action::If(branches, otherwise) => return self.choose(branches, otherwise),
            Action::For(each) => self.for_loop(each)?,
            Action::Do(count) => self.do_loop(count)?,
            Action::Repeat(body, span) => while self.turn(body, *span)? {},
            Action::Break => return Ok(Flow::Break),
            Action::Next => return Ok(Flow::Next),
            Action::With { alias, category, body } => {
                self.set(*alias, Datum::Reference(Reference { category: self.category(category)?, row: None }));
                return self.block(body);
            }
            Action::Loop(rows) => self.row_loop(rows)?,
            Action::Define(slot, function) => self.define(*slot, function),
        }
        Ok(Flow::Onward)
    }

    fn choose(&mut self, branches: &[(Node, Vec<Action>)], otherwise: &[Action]) -> Outcome<Flow> {
        for (condition, body) in branches {
            if self.holds(condition)? {
                return self.block(body);
            }
        }
        self.block(otherwise)
    }

    fn holds(&mut self, condition: &Node) -> Outcome<bool> {
        match self.evaluate(condition)? {
            Datum::Boolean(truth) => Ok(truth),
            other => Err(stop_or_refuse(&other, "a condition must be a boolean").at(condition.span)),
        }
    }

    /// Runs a loop's body once, and says whether the loop goes on.
    fn turn(&mut self, body: &Body, span: Span) -> Outcome<bool> {
        self.context.meter.steps(1 + body.steps).map_err(|error| error.at(span))?;
        Ok(self.block(&body.actions)? != Flow::Break)
    }

    fn for_loop(&mut self, each: &For) -> Outcome<()> {
        match self.evaluate(&each.sequence)? {
            Datum::List(list) => self.visit(each, list.iter().cloned()),
            Datum::Text(text) => self.visit(each, text.chars().map(|character| text.part(character).into())),
            other => Err(stop_or_refuse(&other, "`For` needs a list or a string").at(each.sequence.span)),
        }
    }

    fn visit(&mut self, For { slots, sequence, body }: &For, elements: impl Iterator<Item = Datum>) -> Outcome<()> {
        for element in elements {
            if let [slot] = slots[..] {
                self.set(slot, element);
            } else {
                self.context.meter.scan(slots.len() * Datum::SLOT)?;
                let values = assignment::unpack(&element, slots.len()).map_err(|error| error.at(sequence.span))?;
                slots.iter().zip(values).for_each(|(slot, value)| self.set(*slot, value));
            }
            if !self.turn(body, sequence.span)? {
                break;
            }
        }
        Ok(())
    }

    fn do_loop(&mut self, Do { counter, bounds, body, span }: &Do) -> Outcome<()> {
        let [mut next, last, step] = self.do_bounds(bounds).map_err(|signal| signal.at(*span))?;
        while if step.is_negative() { next >= last } else { next <= last } {
            self.context.meter.scan(next.size() + step.size()).map_err(|error| error.at(*span))?;
            let following = &next + &step;
            self.set(*counter, std::mem::replace(&mut next, following).into());
            if !self.turn(body, *span)? {
                break;
            }
        }
        Ok(())
    }

    fn do_bounds(&mut self, nodes: &[Node]) -> Outcome<[Integer; 3]> {
        let mut bounds = [Datum::Null, Datum::Null, 1.into()];
        for (bound, node) in bounds.iter_mut().zip(nodes) {
            *bound = self.evaluate(node)?;
        }
        match bounds {
            [Datum::Integer(_), Datum::Integer(_), Datum::Integer(step)] if step == Integer::ZERO => {
                Err(Error::domain("the step of `Do` cannot be 0").into())
            }
            [Datum::Integer(first), Datum::Integer(last), Datum::Integer(step)] => Ok([first, last, step]),
            _ => {
                bounds.sort_by_key(|bound| (!bound.is_missing(), !bound.is_void(), matches!(bound, Datum::Integer(_))));
                Err(stop_or_refuse(&bounds[0], "`Do` needs integers"))
            }
        }
    }

    fn row_loop(&mut self, rows: &Loop) -> Outcome<()> {
        let (category, span) = (self.category(&rows.category)?, rows.category.span);
        let count = self.ask(|store, context| store.row_count(context, category)).map_err(|error| error.at(span))?;
        if count == 0 {
            return Err(Signal::Missing);
        }
        for row in 0..count {
            self.set(rows.row, Datum::Reference(Reference { category, row: Some(row) }));
            if let Some(index) = rows.index {
                self.set(index, i64::from(row).into());
            }
            if !rows.filter.as_ref().map_or(Ok(true), |filter| self.holds(filter))? {
                self.context.meter.step().map_err(|error| error.at(span))?;
            } else if !self.turn(&rows.body, span)? {
                break;
            }
        }
        Ok(())
    }

    fn category(&self, name: &Variable) -> Result<u32> {
        match (self.read(name)?, name.category) {
            (Datum::Reference(Reference { category, row: None }), _) | (_, Some(category)) => Ok(category),
            (other, None) => {
                Err(Error::wrong_type(format!("expected a category, found {}", other.describe())).at(name.span))
            }
        }
    }

    /// Puts a question to the data block.
    fn ask<T>(&mut self, question: impl FnOnce(&mut dyn Store, &mut Context) -> Result<T>) -> Result<T> {
        let store =
            self.store.as_deref_mut().ok_or_else(|| Error::definition("only a dictionary's method has rows"))?;
        question(store, self.context)
    }

    #[inline]
    fn set(&mut self, slot: usize, value: Datum) {
        self.frame.values[slot] = Some(value);
    }
}

/// A statement cannot go on from `missing` or `NULL`, which becomes the result. Any other misfit is an error.
fn stop_or_refuse(value: &Datum, need: &str) -> Signal {
    match value {
        Datum::Missing => Signal::Missing,
        Datum::Null => Signal::Null,
        other => Error::wrong_type(format!("{need}, not {}", other.describe())).into(),
    }
}
