//! The loop over instructions, and those that steer it.

use super::registers::Scalar;
use super::{Done, Machine};
use crate::code::{Address, Code, Instruction, Operand, Slot};
use crate::functions::adapter::Outcome;
use crate::functions::sequences::ends;
use crate::value::{Data, Datum, Signal};

/// Where to jump, if not on to the next instruction.
type Branch = Result<Option<Address>, Signal>;

impl Machine {
    /// Runs code whose registers begin at `base`. The result is unset if it gives none.
    pub(super) fn execute(&mut self, code: &Code) -> Outcome {
        let mut next = 0;
        loop {
            let at = next;
            next += 1;
            let mut go = |branch: Branch| branch.map(|to| next = to.map_or(next, |to| to as usize));
            let done = match code.instructions[at] {
                Instruction::Move { target, value } => self.copy(target, value),
                Instruction::Load { target, ref constant } => self.load(target, constant),
                Instruction::Binary { target, operator, left, right, defers } => {
                    self.binary(target, operator, left, right, defers)
                }
                Instruction::Negate { target, value, defers } => self.negate(target, value, defers),
                Instruction::Element { target, value, subscript } => self.element(target, value, subscript),
                Instruction::Assign { target, ref place, value, passing } => self.assign(target, place, value, passing),
                Instruction::Call { target, callee, ref arguments, defers } => {
                    self.call(target, callee, arguments, defers)
                }
                Instruction::Jump { to } => go(Ok(Some(to))),
                Instruction::Repeat { to } => go(self.meter.step().map(|()| Some(to)).map_err(Signal::from)),
                Instruction::JumpUnless { condition, to, .. } => {
                    go(self.test(condition).map(|holds| (!holds).then_some(to)))
                }
                Instruction::JumpIfGiven { parameter, to } => go(Ok((!self.slot(parameter).is_unset()).then_some(to))),
                Instruction::ShortCircuit { value, goes_on_if, to } => go(self.short_circuit(value, goes_on_if, to)),
                Instruction::Count { state, variable, body } => go(self.count(state, variable, body)),
                Instruction::Walk { state, variable, body } => go(self.walk(state, variable, body)),
                Instruction::Return { value: None } => return Ok(Datum::UNSET),
                Instruction::Return { value: Some(value) } => return Ok(self.result(value)),
                Instruction::ReturnFail { value } => return Ok(self.fail_in(value)),
                ref other => self.execute_rarer(other, code, at),
            };
            if let Err(signal) = done {
                next = self.recover(signal, code, at)?;
            }
        }
    }

    #[inline(never)]
    fn execute_rarer(&mut self, instruction: &Instruction, code: &Code, at: usize) -> Done {
        let (target, result) = match *instruction {
            Instruction::Clear { slot } => {
                *self.slot_mut(slot) = Datum::UNSET;
                return Ok(());
            }
            Instruction::StartCounting { state, first, last, .. } => return self.start_counting(state, first, last),
            Instruction::StartWalking { state, items, .. } => return self.start_walking(state, items),
            Instruction::FillRest { default } => return self.fill_rest(default),
            Instruction::Print { ref arguments } => return self.print(arguments),
            Instruction::Exit { status } => return Err(self.exit(status)),
            Instruction::Raise { ref error, .. } => return Err(error.clone().into()),
            Instruction::Not { target, value } => (target, self.not(value)),
            Instruction::Range { target, first, last } => (target, self.range(first, last)),
            Instruction::Concatenate { target, ref items } => (target, self.concatenate(target, items)),
            Instruction::Record { target, ref fields } => (target, self.record(fields)),
            Instruction::Seal { target, value } => (target, Ok(self.seal(value))),
            Instruction::Select { target, value, ref selector } => (target, self.select(value, selector)),
            Instruction::Refer { target, ref place } => (target, self.refer(place)),
            Instruction::Pass { target, callee, ref position, ref place } => {
                (target, self.pass(callee, position, place))
            }
            Instruction::Closure { target, ref code } => (target, self.closure(code)),
            Instruction::Apply { target, strings, regex } => (target, self.apply(strings, regex)),
            Instruction::Match { target, strings, regex, ref place } => {
                (target, self.match_in(strings, regex, place.as_deref()))
            }
            Instruction::Groups { target } => (target, Ok(self.groups())),
            Instruction::Include { target, file } => (target, self.include(file, &code.source)),
            Instruction::Fail { target, message } => (target, self.fail(message, code, at)),
            _ => return Ok(()),
        };
        self.put(target, result?)
    }

    #[inline(always)]
    fn result(&mut self, value: Operand) -> Datum {
        match self.scalar(value) {
            Some(Scalar::Integer(integer)) => integer.into(),
            Some(Scalar::Double(real)) => real.into(),
            None => self.fetch(value),
        }
    }

    fn fail_in(&mut self, value: Slot) -> Datum {
        Some(self.fetch(Operand::Slot(value))).filter(|value| value.failure().is_some()).unwrap_or(Datum::UNSET)
    }

    #[inline(always)]
    fn test(&mut self, condition: Operand) -> Result<bool, Signal> {
        match condition {
            Operand::Slot(slot) if let Data::Boolean(holds) = self.slot(slot).0 => Ok(holds),
            _ => self.truth(condition),
        }
    }

    fn truth(&mut self, condition: Operand) -> Result<bool, Signal> {
        Ok(self.fetch(condition).into_value().truth()?)
    }

    #[inline]
    fn short_circuit(&mut self, value: Slot, goes_on_if: bool, to: Address) -> Branch {
        let holds = match self.slot(value) {
            Datum(Data::Boolean(holds)) => *holds,
            other => other.read().unless_fail()?.truth()?,
        };
        if goes_on_if && !holds {
            self.put_scalar(value, false)?;
        }
        Ok((holds != goes_on_if).then_some(to))
    }

    fn loop_state(&mut self, state: u32) -> &mut [Datum] {
        &mut self.stack[self.base + state as usize..][..2]
    }

    /// The state is the next number, which is unset after the last, and the last.
    fn start_counting(&mut self, state: u32, first: Operand, last: Operand) -> Done {
        let (first, last) = self.values(first, last)?;
        let (first, last) = ends(&first, &last, &self.meter)?;
        self.loop_state(state).clone_from_slice(&[first.into(), last.into()]);
        Ok(())
    }

    #[inline(always)]
    fn count(&mut self, state: u32, variable: Slot, body: Address) -> Branch {
        let [counter, Datum(Data::Integer(last))] = self.loop_state(state) else { return Ok(None) };
        let Data::Integer(next) = &mut counter.0 else { return Ok(None) };
        let number = *next;
        if number == *last {
            *counter = Datum::UNSET;
        } else {
            *next += if number < *last { 1 } else { -1 };
        }
        self.meter.step()?;
        self.put_scalar(variable, number).map(|()| Some(body))
    }

    /// The state is the value, and the position of its next item.
    fn start_walking(&mut self, state: u32, items: Operand) -> Done {
        let items = self.value(items)?;
        if items.slice().is_none() && items.record().is_none() {
            return Err(items.mismatch("a vector or a record to loop over").into());
        }
        self.loop_state(state).clone_from_slice(&[items.into_bare(), 0.into()]);
        Ok(())
    }

    fn walk(&mut self, state: u32, variable: Slot, body: Address) -> Branch {
        let [items, Datum(Data::Integer(next))] = self.loop_state(state) else { return Ok(None) };
        let position = next.cast_unsigned() as usize;
        *next = next.wrapping_add(1);
        let item = match items.record() {
            Some(record) => record.at(position).map(|(_, field)| field.read()),
            None => items.slice().and_then(|items| Datum::element_of(items, position)),
        };
        let Some(item) = item else { return Ok(None) };
        self.meter.step()?;
        self.put(variable, item).map(|()| Some(body))
    }

    fn exit(&mut self, status: Option<Operand>) -> Signal {
        let status = status.map_or(Ok(0.0), |status| Ok(self.value(status)?.one_real()?));
        Signal::Exit(status.map_or_else(|_: Signal| 1, |status| status as i32))
    }
}
