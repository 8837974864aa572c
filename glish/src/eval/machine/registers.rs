//! Reads and writes slots.

use dialects_core::Error;

use super::scalars::{Scalar, overwrite};
use super::{Done, Machine};
use crate::code::{Bank, Passing, Slot};
use crate::functions::adapter::Outcome;
use crate::value::{Assignment, Data, Datum, Signal, Step};

impl Machine {
    #[inline(always)]
    pub(super) fn slot(&self, slot: Slot) -> &Datum {
        match slot.bank {
            Bank::Global | Bank::Number => &self.globals[slot.index as usize],
            _ => &self.stack[self.base + slot.index as usize],
        }
    }

    #[inline(always)]
    pub(super) fn slot_mut(&mut self, slot: Slot) -> &mut Datum {
        match slot.bank {
            Bank::Global | Bank::Number => &mut self.globals[slot.index as usize],
            _ => &mut self.stack[self.base + slot.index as usize],
        }
    }

    /// A scalar owns nothing, so a temporary can keep it.
    #[inline(always)]
    pub(super) fn scalar(&self, operand: Slot) -> Scalar {
        Scalar::of(self.slot(operand))
    }

    /// A variable's value, or what a temporary holds, which may be a reference or a chain.
    #[inline]
    pub(super) fn fetch(&mut self, operand: Slot) -> Datum {
        if operand.bank == Bank::Temporary { self.slot_mut(operand).take() } else { self.slot(operand).read() }
    }

    /// The value for an operation that passes a fail on.
    #[inline]
    pub(super) fn value(&mut self, operand: Slot) -> Outcome {
        self.fetch(operand).into_value().unless_fail()
    }

    /// Both operands are emptied, even if the first is a fail.
    #[inline]
    pub(super) fn values(&mut self, left: Slot, right: Slot) -> Result<(Datum, Datum), Signal> {
        let (left, right) = (self.value(left), self.value(right));
        Ok((left?, right?))
    }

    /// Binds a variable anew, or fills a temporary.
    #[inline]
    pub(super) fn put(&mut self, target: Slot, value: Datum) -> Done {
        let place = self.slot_mut(target);
        if place.is_plain() {
            overwrite(place, value);
        } else if target.bank == Bank::Temporary || !matches!(place.0, Data::Captured(_) | Data::Constant(_)) {
            *place = value;
        } else {
            return self.store(target, &[], value, None);
        }
        Ok(())
    }

    pub(super) fn store(&mut self, root: Slot, path: &[Step], value: Datum, passing: Option<Passing>) -> Done {
        let variable = match root.bank {
            Bank::Global | Bank::Number => &mut self.globals[root.index as usize],
            _ => &mut self.stack[self.base + root.index as usize],
        };
        Assignment { value, passing, meter: &self.meter, numbered_fields: &mut self.numbered_fields }
            .store(variable, path)
    }

    /// Makes room for the registers of a call above those in use, and gives the first.
    #[inline(always)]
    pub(super) fn open_frame(&mut self, registers: usize) -> Result<usize, Error> {
        const FEW_REGISTERS: usize = 64;
        if registers > FEW_REGISTERS {
            self.meter.reserve(registers, size_of::<Datum>())?;
        }
        let first = self.top;
        if self.stack.len() < first + registers {
            self.meter.admit((first + registers) * size_of::<Datum>())?;
            self.stack.resize(first + registers, Datum::UNSET);
        }
        self.top = first + registers;
        Ok(first)
    }

    #[inline(always)]
    pub(super) fn close_frame(&mut self, first: usize) {
        for register in &mut self.stack[first..self.top] {
            if register.is_plain() {
                overwrite(register, Datum::UNSET);
            } else {
                *register = Datum::UNSET;
            }
        }
        self.top = first;
    }
}
