//! The loop over instructions, and those that steer it.

use super::lane::{Lane, next_number};
use super::operations::load;
use super::{Done, Machine};
use crate::code::{Address, Code, Instruction, Slot};
use crate::functions::sequences::ends;
use crate::value::{Data, Datum, Signal, take_unpaid_steps};

/// Where to jump, if not on to the next instruction.
type Branch = Result<Option<Address>, Signal>;

impl Machine {
    /// Runs code whose registers begin at `base`, and leaves the result in the first, unset if there is none.
    pub(super) fn execute(&mut self, code: &Code) -> Done {
        let (mut next, may_call) = (0, self.meter.calls() < self.deepest_call);
        loop {
            let (banks, home) =
                ([&mut self.stack[self.base..], &mut self.globals], self.home.get().filter(|_| may_call));
            let mut lane = Lane { banks, meter: &self.meter, home, limit: None };
            let at = lane.run(&code.instructions, next);
            if let Some(limit) = lane.limit {
                return self.recover(Signal::Stop(limit), code, at).map(drop);
            }
            let branch = match code.instructions[at] {
                Instruction::Return { value: Some(value) } => return self.give(value),
                Instruction::Call { target, callee, ref arguments, defers } => {
                    self.call(target, callee, arguments, defers).map(|()| None)
                }
                Instruction::Return { value: None } => return self.give_fail(None),
                Instruction::ReturnFail { value } => return self.give_fail(Some(value)),
                ref other => self.steer(other, code, at),
            };
            next = match self.pay_for_views().and(branch) {
                Ok(to) => to.map_or(at + 1, |to| to as usize),
                Err(signal) => self.recover(signal, code, at)?,
            };
        }
    }

    #[inline(always)]
    fn pay_for_views(&self) -> Done {
        match take_unpaid_steps() {
            0 => Ok(()),
            steps => Ok(self.meter.steps(steps)?),
        }
    }

    #[inline(never)]
    fn steer(&mut self, instruction: &Instruction, code: &Code, at: usize) -> Branch {
        match *instruction {
            Instruction::JumpUnless { condition, to, .. } => {
                Ok((!self.fetch(condition).into_value().truth()?).then_some(to))
            }
            Instruction::ShortCircuit { value, goes_on_if, to } => self.short_circuit(value, goes_on_if, to),
            Instruction::Count { state, variable, body } => self.count(state, variable, body),
            Instruction::Walk { state, variable, body } => self.walk(state, variable, body),
            _ => self.perform(instruction, code, at).map(|()| None),
        }
    }

    #[inline(always)]
    fn perform(&mut self, instruction: &Instruction, code: &Code, at: usize) -> Done {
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
            Instruction::Assign { target, ref place, value, passing } => {
                return self.assign(target, place, value, passing);
            }
            Instruction::Move { target, value } => (target, Ok(self.fetch(value))),
            Instruction::Load { target, ref constant } => (target, load(constant, &self.meter)),
            Instruction::Binary { target, operator, left, right, defers, ref places } => {
                (target, self.binary(operator, left, right, defers, places.as_deref()))
            }
            Instruction::Negate { target, value, defers } => (target, self.negate(value, defers)),
            Instruction::Element { target, value, subscript } => (target, self.element(value, subscript)),
            Instruction::Not { target, value } => (target, self.not(value)),
            Instruction::Range { target, first, last } => (target, self.range(first, last)),
            Instruction::Concatenate { target, ref items, ref destination } => {
                (target, self.concatenate(target, items, destination.as_deref()))
            }
            Instruction::Record { target, ref fields } => (target, self.record(fields)),
            Instruction::Seal { target, value } => (target, self.seal(value)),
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
            // The others steer, and have been run by the lane or by the callers of this.
            _ => return Ok(()),
        };
        self.put(target, result?)
    }

    #[inline(always)]
    fn give(&mut self, value: Slot) -> Done {
        if !self.stack[self.base].is_plain() || self.scalar(value).write_to(&mut self.stack[self.base]).is_none() {
            self.stack[self.base] = self.fetch(value);
        }
        Ok(())
    }

    /// Gives no result, unless the slot holds a fail.
    fn give_fail(&mut self, value: Option<Slot>) -> Done {
        let value = value.map(|value| self.fetch(value));
        self.stack[self.base] = value.filter(|value| value.failure().is_some()).unwrap_or(Datum::UNSET);
        Ok(())
    }

    fn short_circuit(&mut self, value: Slot, goes_on_if: bool, to: Address) -> Branch {
        let holds = self.slot(value).read().unless_fail()?.truth()?;
        if goes_on_if && !holds {
            self.put(value, Datum::FALSE)?;
        }
        Ok((holds != goes_on_if).then_some(to))
    }

    fn loop_state(&mut self, state: u32) -> &mut [Datum] {
        &mut self.stack[self.base + state as usize..][..2]
    }

    fn start_counting(&mut self, state: u32, first: Slot, last: Slot) -> Done {
        let (first, last) = self.values(first, last)?;
        let (first, last) = ends(&first, &last, &self.meter)?;
        self.loop_state(state).clone_from_slice(&[first.into(), last.into()]);
        Ok(())
    }

    fn count(&mut self, state: u32, variable: Slot, body: Address) -> Branch {
        self.meter.step()?;
        let Some(number) = next_number(self.loop_state(state)) else { return Ok(None) };
        self.put(variable, number.into()).map(|()| Some(body))
    }

    /// The state is the value, and the position of its next item.
    fn start_walking(&mut self, state: u32, items: Slot) -> Done {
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

    fn exit(&mut self, status: Option<Slot>) -> Signal {
        let status = status.map_or(Ok(0.0), |status| Ok(self.value(status)?.one_real()?));
        Signal::Exit(status.map_or_else(|_: Signal| 1, |status| status as i32))
    }
}
