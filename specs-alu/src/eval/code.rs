//! Compiled expressions, and the loop that runs them. It does not recurse.

use std::sync::Arc;

use dialects_core::kit::Entry;
use dialects_core::{Function, Result, Span};

use crate::Specs;
use crate::context::{Context, Identifier};
use crate::functions::{apply_binary, apply_unary};
use crate::syntax::{Binary, Unary};
use crate::value::Datum;

/// Statements in postfix order. They leave the value of the last one.
#[derive(Default)]
pub(crate) struct Code {
    pub(super) operations: Vec<(Operation, Span)>,
}

pub(super) enum Operation {
    Push(Operand),
    Unary(Unary),
    Binary(Binary),
    /// Takes so many arguments.
    Call(Entry<Specs>, usize),
    /// Calls a function in which constant arguments are compiled already.
    Prepared(Arc<dyn Function<Specs>>, usize),
    /// Moves a value into a counter, combined with what is there.
    Assign(usize, Option<Binary>),
    Discard,
}

pub(super) enum Operand {
    Constant(Datum),
    Counter(usize),
    Identifier(Identifier),
    Variable(usize),
    Record,
}

/// Work on so many bytes of text is a step.
const BYTES_PER_STEP: usize = 256;

impl Code {
    pub fn is_empty(&self) -> bool {
        self.operations.is_empty()
    }

    /// Runs the code. The stack is only lent, so that a run allocates nothing.
    pub fn run(&self, context: &mut Context, stack: &mut Vec<Datum>) -> Result<Datum> {
        stack.clear();
        context.meter.steps(1 + self.operations.len() as u64 / 16)?;
        for (operation, span) in &self.operations {
            operation.perform(context, stack).map_err(|error| error.at(*span))?;
        }
        Ok(pop(stack))
    }
}

impl Operation {
    #[inline(always)]
    fn perform(&self, context: &mut Context, stack: &mut Vec<Datum>) -> Result<()> {
        let result = match self {
            Self::Push(operand) => operand.value(context)?,
            Self::Unary(operator) => apply_unary(context, *operator, &pop(stack))?,
            Self::Binary(operator) => return combine(context, *operator, stack),
            Self::Call(entry, count) => call(stack, *count, |arguments| entry.call(context, arguments))?,
            Self::Prepared(function, count) => call(stack, *count, |arguments| function.call(context, arguments))?,
            Self::Assign(counter, operator) => return assign(context, *counter, *operator, pop(stack)),
            Self::Discard => {
                stack.pop();
                return Ok(());
            }
        };
        if result.size() >= BYTES_PER_STEP {
            context.meter.reserve(result.size(), 1)?;
        }
        stack.push(result);
        Ok(())
    }
}

impl Operand {
    #[inline(always)]
    fn value(&self, context: &Context) -> Result<Datum> {
        Ok(match self {
            Self::Constant(datum) => datum.clone(),
            Self::Counter(number) => context.counters.get(*number).cloned().unwrap_or(Datum::ZERO),
            Self::Identifier(identifier) => context.identifiers.get(*identifier)?.clone(),
            Self::Variable(slot) => context.variables[*slot].clone(),
            Self::Record => context.records.required()?.as_bytes().into(),
        })
    }
}

#[inline(always)]
fn pop(stack: &mut Vec<Datum>) -> Datum {
    stack.pop().unwrap_or(Datum::OMITTED)
}

#[inline(always)]
fn combine(context: &Context, operator: Binary, stack: &mut Vec<Datum>) -> Result<()> {
    if let [.., left, right] = stack.as_mut_slice() {
        apply_binary(context, operator, left, right)?;
    }
    stack.pop();
    Ok(())
}

#[inline(always)]
fn call(stack: &mut Vec<Datum>, count: usize, function: impl FnOnce(&[Datum]) -> Result<Datum>) -> Result<Datum> {
    let first = stack.len() - count;
    let result = function(&stack[first..]);
    stack.truncate(first);
    // A host's function may give `Value::Null`, which must not pass for an omitted argument.
    result.map(|datum| if datum.is_omitted() { Datum::NAN } else { datum })
}

/// The counter's value is moved out and back, so that `||=` appends in place.
#[inline]
fn assign(context: &mut Context, number: usize, operator: Option<Binary>, mut value: Datum) -> Result<()> {
    if let Some(operator) = operator {
        let mut held = std::mem::replace(context.counter(number), Datum::ZERO);
        if let Err(error) = apply_binary(context, operator, &mut held, &value) {
            *context.counter(number) = held;
            return Err(error);
        }
        value = held;
    }
    let outcome = value.normalize();
    if outcome.is_ok() || operator.is_some() {
        *context.counter(number) = value;
    }
    outcome
}
