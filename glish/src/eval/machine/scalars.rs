//! The fast lane: runs instructions for as long as they need nothing but plain scalars.
//!
//! An instruction that needs more, or that would fail, is left untouched for the general loop.

use std::mem;
use std::sync::Arc;

use dialects_core::kit::Meter;

use crate::code::{Address, Bank, Constant, Instruction, Operand, Place, Selector, Slot};
use crate::operator::Operator;
use crate::value::{Data, Datum};
use crate::vector::{Vector, kernel, wrap_to_integer};

/// A scalar of the two types that most arithmetic is done in.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Integer(i32),
    Double(f64),
}

impl Scalar {
    #[inline(always)]
    pub fn of(value: &Datum) -> Option<Self> {
        match value.0 {
            Data::Integer(integer) => Some(Self::Integer(integer)),
            Data::Double(real) => Some(Self::Double(real)),
            _ => None,
        }
    }

    /// The position from 0 that it names as a subscript.
    #[inline(always)]
    pub fn position(self) -> Option<usize> {
        match self {
            Self::Integer(index) => usize::try_from(index).ok()?.checked_sub(1),
            Self::Double(index) => (index as usize).checked_sub(1),
        }
    }

    /// Overwrites a value that owns nothing.
    #[inline(always)]
    pub fn write_to(self, plain: &mut Datum) {
        match self {
            Self::Integer(integer) => overwrite(plain, integer),
            Self::Double(real) => overwrite(plain, real),
        }
    }
}

/// Building the value where it is kept spares a copy through memory, and the look at what was there.
#[inline(always)]
pub(super) fn overwrite(plain: &mut Datum, value: impl Into<Datum>) {
    mem::forget(mem::replace(plain, value.into()));
}

/// Writes the result of an operator over a value that owns nothing, unless there is an error to give.
#[inline(always)]
pub(super) fn apply(operator: Operator, left: Scalar, right: Scalar, result: &mut Datum) -> Option<()> {
    match (left, right) {
        (Scalar::Integer(a), Scalar::Integer(b)) => on_integers(operator, a, b, result),
        (Scalar::Integer(a), Scalar::Double(b)) => on_doubles(operator, a.into(), b, result),
        (Scalar::Double(a), Scalar::Integer(b)) => on_doubles(operator, a, b.into(), result),
        (Scalar::Double(a), Scalar::Double(b)) => on_doubles(operator, a, b, result),
    }
}

#[inline(always)]
fn on_integers(operator: Operator, a: i32, b: i32, result: &mut Datum) -> Option<()> {
    match operator {
        Operator::Add => overwrite(result, a.wrapping_add(b)),
        Operator::Subtract => overwrite(result, a.wrapping_sub(b)),
        Operator::Multiply => overwrite(result, a.wrapping_mul(b)),
        Operator::Remainder => overwrite(result, a.checked_rem(b)?),
        _ => on_doubles(operator, a.into(), b.into(), result)?,
    }
    Some(())
}

#[inline(always)]
fn on_doubles(operator: Operator, a: f64, b: f64, result: &mut Datum) -> Option<()> {
    match operator {
        Operator::Add => overwrite(result, a + b),
        Operator::Subtract => overwrite(result, a - b),
        Operator::Multiply => overwrite(result, a * b),
        Operator::Divide => overwrite(result, a / b),
        Operator::Remainder => overwrite(result, wrap_to_integer(a).checked_rem(wrap_to_integer(b))?),
        Operator::Power => overwrite(result, kernel::power(a, b)),
        Operator::Equal => overwrite(result, a == b),
        Operator::NotEqual => overwrite(result, a != b),
        Operator::Less => overwrite(result, a < b),
        Operator::LessOrEqual => overwrite(result, a <= b),
        Operator::Greater => overwrite(result, a > b),
        Operator::GreaterOrEqual => overwrite(result, a >= b),
        Operator::And | Operator::Or => return None,
    }
    Some(())
}

/// The slots of the running call. A scalar owns nothing, so a temporary may keep one that was used.
pub(super) struct Lane<'a> {
    pub frame: &'a mut [Datum],
    pub globals: &'a mut [Datum],
    pub meter: &'a Meter,
}

impl Lane<'_> {
    /// Gives the first instruction that it could not run.
    #[inline(always)]
    pub fn run(mut self, instructions: &[Instruction], mut at: usize) -> usize {
        while let Some(next) = instructions.get(at).and_then(|instruction| self.execute(instruction, at + 1)) {
            at = next;
        }
        at
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction, next: usize) -> Option<usize> {
        let jump_if = |jumps: bool, to: Address| Some(if jumps { to as usize } else { next });
        match *instruction {
            Instruction::Move { target, value } => self.scalar(value)?.write_to(self.plain(target)?),
            Instruction::Load { target, constant: Constant::Double(real) } => overwrite(self.plain(target)?, real),
            Instruction::Load { target, constant: Constant::Boolean(flag) } => overwrite(self.plain(target)?, flag),
            Instruction::Binary { target, operator, left, right, .. } => {
                apply(operator, self.scalar(left)?, self.scalar(right)?, self.plain(target)?)?;
            }
            Instruction::Negate { target, value, .. } => self.negate(target, value)?,
            Instruction::Element { target, value: Operand::Slot(vector), subscript } => {
                self.element(vector, subscript)?.write_to(self.plain(target)?);
            }
            Instruction::Assign { target: None, ref place, value, .. } => self.assign_element(place, value)?,
            Instruction::Jump { to } => return jump_if(true, to),
            Instruction::Repeat { to } => return jump_if(self.meter.step().ok().map(|()| true)?, to),
            Instruction::JumpUnless { condition: Operand::Slot(condition), to, .. } => {
                return jump_if(!self.flag(condition)?, to);
            }
            Instruction::ShortCircuit { value, goes_on_if, to } => return jump_if(self.flag(value)? != goes_on_if, to),
            Instruction::JumpIfGiven { parameter, to } => return jump_if(!self.slot(parameter)?.is_unset(), to),
            Instruction::Count { state, variable, body } => return jump_if(self.count(state, variable)?, body),
            _ => return None,
        }
        Some(next)
    }

    #[inline(always)]
    fn slot(&mut self, slot: Slot) -> Option<&mut Datum> {
        let bank = if slot.bank == Bank::Global { &mut *self.globals } else { &mut *self.frame };
        bank.get_mut(slot.index as usize)
    }

    #[inline(always)]
    fn plain(&mut self, slot: Slot) -> Option<&mut Datum> {
        self.slot(slot).filter(|value| value.is_plain())
    }

    #[inline(always)]
    fn scalar(&mut self, operand: Operand) -> Option<Scalar> {
        match operand {
            Operand::Integer(integer) => Some(Scalar::Integer(integer)),
            Operand::Slot(slot) => Scalar::of(self.slot(slot)?),
        }
    }

    #[inline(always)]
    fn flag(&mut self, slot: Slot) -> Option<bool> {
        if let Data::Boolean(flag) = self.slot(slot)?.0 { Some(flag) } else { None }
    }

    #[inline(always)]
    fn negate(&mut self, target: Slot, value: Operand) -> Option<()> {
        match self.scalar(value)? {
            Scalar::Integer(integer) => overwrite(self.plain(target)?, integer.wrapping_neg()),
            Scalar::Double(real) => overwrite(self.plain(target)?, -real),
        }
        Some(())
    }

    #[inline(always)]
    fn element(&mut self, variable: Slot, subscript: Operand) -> Option<Scalar> {
        let position = self.scalar(subscript)?.position().filter(|_| variable.bank != Bank::Temporary)?;
        let Data::Vector(vector) = &self.slot(variable)?.0 else { return None };
        match &**vector {
            Vector::Integer(items) => items.get(position).copied().map(Scalar::Integer),
            Vector::Double(items) => items.get(position).copied().map(Scalar::Double),
            _ => None,
        }
    }

    /// `x[i] := v`, where that changes neither the type nor the length of a vector that only `x` holds.
    #[inline(always)]
    fn assign_element(&mut self, place: &Place, value: Operand) -> Option<()> {
        let [Selector::Index(subscripts)] = place.path.as_slice() else { return None };
        let [Some(subscript)] = **subscripts else { return None };
        let (position, value) = (self.scalar(subscript)?.position()?, self.scalar(value)?);
        let Data::Vector(vector) = &mut self.slot(place.root)?.0 else { return None };
        match (Arc::get_mut(vector)?, value) {
            (Vector::Double(items), Scalar::Double(real)) => *items.get_mut(position)? = real,
            (Vector::Double(items), Scalar::Integer(integer)) => *items.get_mut(position)? = integer.into(),
            (Vector::Integer(items), Scalar::Integer(integer)) => *items.get_mut(position)? = integer,
            _ => return None,
        }
        Some(())
    }

    /// Whether the loop has another turn.
    #[inline(always)]
    fn count(&mut self, state: u32, variable: Slot) -> Option<bool> {
        self.plain(variable)?;
        self.meter.step().ok()?;
        let Some(number) = next_number(&mut self.frame[state as usize..]) else { return Some(false) };
        overwrite(self.slot(variable)?, number);
        Some(true)
    }
}

/// Advances the state of a `for` over a range: the next number, which is unset after the last, and the last.
#[inline(always)]
pub(super) fn next_number(state: &mut [Datum]) -> Option<i32> {
    let [counter, Datum(Data::Integer(last)), ..] = state else { return None };
    let Data::Integer(next) = &mut counter.0 else { return None };
    let number = *next;
    if number == *last {
        *counter = Datum::UNSET;
    } else {
        *next += if number < *last { 1 } else { -1 };
    }
    Some(number)
}
