//! Compiled expressions, and the loop that runs them. It does not recurse.

use dialects_core::kit::pattern::Pattern;
use dialects_core::kit::{Entry, Meter};
use dialects_core::{Result, Span};

use crate::Specs;
use crate::context::{Context, Identifier};
use crate::functions::{Prepared, apply_binary, apply_unary};
use crate::syntax::{Binary, Unary};
use crate::value::{Datum, Kind};

/// Statements in postfix order. They leave the value of the last one.
#[derive(Default)]
pub(crate) struct Code {
    pub(super) operations: Vec<(Operation, Span)>,
    /// How many of its calls may go through all of the record.
    pub(super) record_reads: usize,
}

pub(super) enum Operation {
    Push(Operand),
    Unary(Unary),
    Binary(Binary),
    /// Takes so many arguments.
    Call(Entry<Specs>, usize),
    /// Calls a function in which constant arguments are compiled already.
    Prepared(Box<Prepared>, usize),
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

impl Code {
    pub fn is_empty(&self) -> bool {
        self.operations.is_empty()
    }

    /// The pattern that the record must match for the value to be true, if the code does nothing but search it.
    pub fn search(&self) -> Option<&Pattern> {
        match &self.operations[..] {
            [(Operation::Prepared(prepared, 0), _)] => prepared.search.as_deref(),
            _ => None,
        }
    }

    /// Runs the code. The stack is only lent, so that a run allocates nothing.
    #[inline]
    pub fn run(&self, context: &mut Context, stack: &mut Vec<Datum>) -> Result<Datum> {
        self.execute(context, stack).map(|()| pop(stack))
    }

    /// Runs the code, and leaves its value on the stack.
    pub fn execute(&self, context: &mut Context, stack: &mut Vec<Datum>) -> Result<()> {
        stack.clear();
        let reading = (context.records.selected().len() / Meter::BYTES_PER_STEP).saturating_mul(self.record_reads);
        context.meter.steps((1 + self.operations.len() / 16).saturating_add(reading) as u64)?;
        for (operation, span) in &self.operations {
            operation.perform(context, stack).map_err(|error| error.at(*span))?;
        }
        Ok(())
    }
}

impl Operation {
    #[inline(always)]
    fn perform(&self, context: &mut Context, stack: &mut Vec<Datum>) -> Result<()> {
        match self {
            Self::Push(operand) => operand.push(context, stack),
            Self::Unary(operator) => apply_unary(context, *operator, &pop(stack)).map(|result| stack.push(result)),
            Self::Binary(operator) => combine(context, *operator, stack),
            Self::Call(entry, count) => {
                call(context, stack, *count, |context, arguments| entry.call(context, arguments))
            }
            Self::Prepared(prepared, count) => {
                call(context, stack, *count, |context, arguments| prepared.function.call(context, arguments))
            }
            Self::Assign(counter, operator) => assign(context, *counter, *operator, pop(stack)),
            Self::Discard => {
                stack.pop();
                Ok(())
            }
        }
    }
}

impl Operand {
    #[inline(always)]
    fn push(&self, context: &Context, stack: &mut Vec<Datum>) -> Result<()> {
        let datum = match self {
            Self::Constant(datum) => datum,
            Self::Counter(number) => context.counters.get(*number).unwrap_or(&Datum::ZERO),
            Self::Identifier(identifier) => context.identifiers.get(*identifier)?,
            Self::Variable(slot) => &context.variables[*slot],
            Self::Record => return push_text(context, stack, context.records.required()?.as_bytes().into()),
        };
        if let Kind::Int(integer) = datum.0 {
            stack.push(integer.into());
            return Ok(());
        }
        push_text(context, stack, datum.clone())
    }
}

/// Pushes a value that may be a long text, and charges for the work that will be done on it.
#[inline(always)]
fn push_text(context: &Context, stack: &mut Vec<Datum>, datum: Datum) -> Result<()> {
    if datum.size() >= Meter::BYTES_PER_STEP {
        context.meter.reserve(datum.size(), 1)?;
    }
    stack.push(datum);
    Ok(())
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
fn call(
    context: &mut Context,
    stack: &mut Vec<Datum>,
    count: usize,
    function: impl FnOnce(&mut Context, &[Datum]) -> Result<Datum>,
) -> Result<()> {
    let first = stack.len() - count;
    let result = function(context, &stack[first..]);
    stack.truncate(first);
    match result {
        // Copying only the integer is much faster than copying the value that was just written in pieces.
        Ok(Datum(Kind::Int(integer))) => stack.push(integer.into()),
        // A host's function may give `Value::Null`, which must not pass for an omitted argument.
        Ok(Datum(Kind::Omitted)) => stack.push(Datum::NAN),
        other => return push_text(context, stack, other?),
    }
    Ok(())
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
