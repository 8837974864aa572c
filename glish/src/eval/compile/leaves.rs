//! Finds the functions that only compute a scalar, and gives them their short form.

use crate::code::{Code, Instruction, LEAF_REGISTERS, Leaf, LeafStep, Slot};

pub fn leaf_of(code: &Code) -> Option<Leaf> {
    if !code.captures.is_empty() || code.registers > LEAF_REGISTERS {
        return None;
    }
    let mut lowering = Lowering { registers: code.registers, inputs: Vec::new() };
    let steps = code.instructions.iter().map(|instruction| lowering.step(instruction)).collect::<Option<_>>()?;
    Some(Leaf { steps, inputs: lowering.inputs.into(), arguments: code.fewest_direct?..=code.parameters.len() })
}

struct Lowering {
    registers: usize,
    inputs: Vec<(u32, u8)>,
}

impl Lowering {
    fn step(&mut self, instruction: &Instruction) -> Option<LeafStep> {
        Some(match *instruction {
            Instruction::Move { target, value } => LeafStep::Move { target: own(target)?, value: self.read(value)? },
            Instruction::Binary { target, operator, left, right, .. } => {
                LeafStep::Binary { target: own(target)?, operator, left: self.read(left)?, right: self.read(right)? }
            }
            Instruction::Negate { target, value, .. } => {
                LeafStep::Negate { target: own(target)?, value: self.read(value)? }
            }
            Instruction::Jump { to } => LeafStep::Jump { to: to.try_into().ok()? },
            Instruction::JumpUnless { condition, to, .. } => {
                LeafStep::JumpIf { value: self.read(condition)?, is: false, to: to.try_into().ok()? }
            }
            Instruction::ShortCircuit { value, goes_on_if, to } => {
                LeafStep::JumpIf { value: own(value)?, is: !goes_on_if, to: to.try_into().ok()? }
            }
            Instruction::JumpIfGiven { parameter, to } => {
                LeafStep::JumpIfGiven { parameter: own(parameter)?, to: to.try_into().ok()? }
            }
            Instruction::Return { value: Some(value) } => LeafStep::Return { value: self.read(value)? },
            Instruction::Return { value: None } | Instruction::Fail { .. } | Instruction::Load { .. } => {
                LeafStep::GiveUp
            }
            _ => return None,
        })
    }

    fn read(&mut self, slot: Slot) -> Option<u8> {
        if slot.bank.is_register() {
            return own(slot);
        }
        if let Some(&(_, register)) = self.inputs.iter().find(|(global, _)| *global == slot.index) {
            return Some(register);
        }
        let register = Some(self.registers + self.inputs.len()).filter(|&register| register < LEAF_REGISTERS)? as u8;
        self.inputs.push((slot.index, register));
        Some(register)
    }
}

fn own(slot: Slot) -> Option<u8> {
    slot.bank.is_register().then_some(slot.index as u8)
}
