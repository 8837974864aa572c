//! Runs the short form of a function that only computes a scalar.

use super::scalars::{Scalar, apply, negate};
use crate::code::{Argument, LEAF_REGISTERS, Leaf, LeafStep};
use crate::value::Datum;

/// The result of a call, or `None` if it must be made in full. Nothing has been changed either way.
#[inline(never)]
pub(super) fn call(leaf: &Leaf, arguments: &[Argument], frame: &[Datum], globals: &[Datum]) -> Option<Scalar> {
    let mut registers = [Scalar::Unset; LEAF_REGISTERS];
    for (register, argument) in registers.iter_mut().zip(arguments) {
        let Argument::Positional(slot) = argument else { return None };
        register.set(if slot.bank.is_register() { frame } else { globals }.get(slot.index as usize)?)?;
    }
    for &(global, register) in &leaf.inputs {
        registers[at(register)].set(globals.get(global as usize)?)?;
    }
    let mut next = 0;
    loop {
        next = match *leaf.steps.get(next)? {
            LeafStep::Binary { target, operator, left, right } => {
                apply(operator, registers[at(left)], registers[at(right)], &mut registers[at(target)])?;
                next + 1
            }
            LeafStep::Negate { target, value } => {
                negate(registers[at(value)], &mut registers[at(target)])?;
                next + 1
            }
            LeafStep::Move { target, value } => {
                registers[at(value)].write_to(&mut registers[at(target)])?;
                next + 1
            }
            LeafStep::Jump { to } => to.into(),
            LeafStep::JumpIf { value, is, to } if registers[at(value)].flag()? == is => to.into(),
            LeafStep::JumpIfGiven { parameter, to } if !matches!(registers[at(parameter)], Scalar::Unset) => to.into(),
            LeafStep::JumpIf { .. } | LeafStep::JumpIfGiven { .. } => next + 1,
            LeafStep::Return { value } => {
                let mut result = Scalar::Unset;
                return registers[at(value)].write_to(&mut result).map(|()| result);
            }
            LeafStep::GiveUp => return None,
        };
    }
}

/// The remainder changes nothing, but spares the check of the bounds.
#[inline(always)]
fn at(register: u8) -> usize {
    usize::from(register) % LEAF_REGISTERS
}
