//! The fast lane: runs instructions for as long as they need nothing but plain scalars.
//!
//! An instruction that needs more, or that would fail, is left untouched for the general loop.
//! A scalar owns nothing, so a temporary may keep one that was used.

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::Error;
use dialects_core::kit::Meter;

use super::leaves;
use super::scalars::{Scalar, apply, negate, overwrite};
use crate::code::{Address, Argument, Bank, Constant, Instruction, Place, Selector, Slot};
use crate::value::{Data, Datum, Function};
use crate::vector::Vector;

/// What the lane sees of the machine.
pub(super) struct Lane<'a> {
    /// The running call's registers and the globals, to be chosen between without a branch.
    pub banks: [&'a mut [Datum]; 2],
    pub meter: &'a Meter,
    /// What the machine's closures hold, unless the calls are too deep for one more.
    pub home: Option<&'a Rc<()>>,
    /// The limit that stopped the lane. The meter may not report it a second time.
    pub limit: Option<Error>,
}

impl Lane<'_> {
    /// Gives the first instruction that it could not run.
    #[inline(never)]
    pub fn run(&mut self, instructions: &[Instruction], mut at: usize) -> usize {
        while let Some(next) = self.execute(&instructions[at], at + 1) {
            at = next;
        }
        at
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction, next: usize) -> Option<usize> {
        let jump_if = |jumps: bool, to: Address| Some(if jumps { to as usize } else { next });
        match *instruction {
            Instruction::Move { target, value } => self.scalar(value)?.write_to(self.plain(target)?)?,
            Instruction::Load { target, constant: Constant::Boolean(flag) } => overwrite(self.plain(target)?, flag),
            Instruction::Binary { target, operator, left, right, .. } => {
                apply(operator, self.scalar(left)?, self.scalar(right)?, self.plain(target)?)?;
            }
            Instruction::Negate { target, value, .. } => negate(self.scalar(value)?, self.plain(target)?)?,
            Instruction::Element { target, value, subscript } => {
                self.element(value, &[Some(subscript)])?.write_to(self.plain(target)?)?
            }
            Instruction::Select { target, value, selector: Selector::Index(ref subscripts) } => {
                self.element(value, subscripts)?.write_to(self.plain(target)?)?;
            }
            Instruction::Assign { target: None, ref place, value, .. } => self.assign_element(place, value)?,
            Instruction::Call { target, callee, ref arguments, .. } => {
                self.call(callee, arguments)?.write_to(self.plain(target)?)?
            }
            Instruction::Jump { to } => return jump_if(true, to),
            Instruction::Step { to } => return jump_if(self.step().map(|()| true)?, to),
            Instruction::JumpUnless { condition, to, .. } => return jump_if(!self.scalar(condition)?.flag()?, to),
            Instruction::ShortCircuit { value, goes_on_if, to } => {
                return jump_if(self.scalar(value)?.flag()? != goes_on_if, to);
            }
            Instruction::JumpIfGiven { parameter, to } => return jump_if(!self.slot(parameter)?.is_unset(), to),
            Instruction::Count { state, variable, body } => return jump_if(self.count(state, variable)?, body),
            _ => return None,
        }
        Some(next)
    }

    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        self.meter.step().map_err(|limit| self.limit = Some(limit)).ok()
    }

    #[inline(always)]
    fn slot(&self, slot: Slot) -> Option<&Datum> {
        self.banks[usize::from(!slot.bank.is_register())].get(slot.index as usize)
    }

    #[inline(always)]
    fn slot_mut(&mut self, slot: Slot) -> Option<&mut Datum> {
        self.banks[usize::from(!slot.bank.is_register())].get_mut(slot.index as usize)
    }

    #[inline(always)]
    fn plain(&mut self, slot: Slot) -> Option<&mut Datum> {
        let value = self.slot_mut(slot)?;
        value.is_plain().then_some(value)
    }

    #[inline(always)]
    fn scalar(&self, slot: Slot) -> Option<Scalar> {
        Some(Scalar::of(self.slot(slot)?))
    }

    /// The vector or function in a variable. One in a temporary would have to be dropped.
    #[inline(always)]
    fn variable(&self, slot: Slot) -> Option<&Datum> {
        match self.slot(slot)? {
            _ if slot.bank == Bank::Temporary => None,
            Datum(Data::Constant(value)) => Some(value),
            other => Some(other),
        }
    }

    #[inline(always)]
    fn call(&self, callee: Slot, arguments: &[Argument]) -> Option<Scalar> {
        let closure = match &self.variable(callee)?.0 {
            Data::Function(Function::Closure(closure)) => closure,
            Data::Function(Function::Library(entry)) if entry.hint().is_length => return self.length(arguments),
            _ => return None,
        };
        let leaf = closure.code.leaf.as_ref()?;
        if !leaf.arguments.contains(&arguments.len()) || !Rc::ptr_eq(self.home?, &closure.home) {
            return None;
        }
        leaves::call(leaf, arguments, self.banks[0], self.banks[1])
    }

    fn length(&self, arguments: &[Argument]) -> Option<Scalar> {
        let &[Argument::Positional(only)] = arguments else { return None };
        let Data::Vector(vector) = &self.variable(only)?.bare().0 else { return None };
        vector.slice().len().try_into().ok().map(Scalar::Integer)
    }

    /// The position that scalar subscripts name in a vector or array.
    #[inline(always)]
    fn position(&self, value: &Datum, subscripts: &[Option<Slot>]) -> Option<usize> {
        match *subscripts {
            [only] => self.scalar(only?)?.position(),
            _ => self.position_in_array(value, subscripts),
        }
    }

    fn position_in_array(&self, array: &Datum, subscripts: &[Option<Slot>]) -> Option<usize> {
        let shape: &[i32] = array.attributes()?.get(b"shape")?.as_slice()?;
        let (mut flat, mut stride) = (0, 1usize);
        for (subscript, &length) in subscripts.iter().zip(shape) {
            let (position, length) = (self.scalar((*subscript)?)?.position()?, usize::try_from(length).ok()?);
            let next_stride = stride.checked_mul(length).filter(|_| position < length)?;
            (flat, stride) = (flat + position * stride, next_stride);
        }
        (shape.len() == subscripts.len() && stride <= array.len()).then_some(flat)
    }

    #[inline(always)]
    fn element(&self, variable: Slot, subscripts: &[Option<Slot>]) -> Option<Scalar> {
        let value = self.variable(variable)?;
        let Data::Vector(vector) = &value.bare().0 else { return None };
        let position = self.position(value, subscripts)?;
        match &**vector {
            Vector::Boolean(items) => items.get(position).copied().map(Scalar::Boolean),
            Vector::Integer(items) => items.get(position).copied().map(Scalar::Integer),
            Vector::Double(items) => items.get(position).copied().map(Scalar::Double),
            _ => None,
        }
    }

    /// `x[i] := v`, within or just after a vector that only `x` holds, where that keeps its type.
    fn assign_element(&mut self, place: &Place, value: Slot) -> Option<()> {
        let [Selector::Index(subscripts)] = place.path.as_slice() else { return None };
        let (position, value) = (self.position(self.slot(place.root)?, subscripts)?, self.scalar(value)?);
        let meter = self.meter;
        let Data::Vector(vector) = &mut self.slot_mut(place.root)?.bare_mut().0 else { return None };
        match (Arc::get_mut(vector)?, value) {
            (Vector::Double(items), Scalar::Double(real)) => set(items, position, real, meter),
            (Vector::Double(items), Scalar::Integer(integer)) => set(items, position, integer.into(), meter),
            (Vector::Integer(items), Scalar::Integer(integer)) => set(items, position, integer, meter),
            (Vector::Boolean(items), Scalar::Boolean(flag)) => set(items, position, flag, meter),
            _ => None,
        }
    }

    /// Whether the loop has another turn.
    #[inline(always)]
    fn count(&mut self, state: u32, variable: Slot) -> Option<bool> {
        self.plain(variable)?;
        self.step()?;
        let Some(number) = next_number(&mut self.banks[0][state as usize..]) else { return Some(false) };
        overwrite(self.slot_mut(variable)?, number);
        Some(true)
    }
}

#[inline(always)]
fn set<T>(items: &mut Vec<T>, position: usize, item: T, meter: &Meter) -> Option<()> {
    let appends = |items: &Vec<T>| position == items.len() && meter.admit((position + 1) * size_of::<T>()).is_ok();
    match items.get_mut(position) {
        Some(place) => *place = item,
        None => appends(items).then(|| items.push(item))?,
    }
    Some(())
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
