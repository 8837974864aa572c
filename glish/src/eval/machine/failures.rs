//! Fail values: how they arise, and which of them a function has left unhandled.

use std::rc::Rc;

use dialects_core::{Error, ErrorKind};

use super::Machine;
use crate::code::{Code, Slot};
use crate::functions::adapter::{Outcome, Runtime};
use crate::print::Purpose;
use crate::value::{Data, Datum, Failure, Signal};

#[derive(Default)]
pub(super) struct Failures {
    /// Those that arose in the calls under way, oldest first.
    pending: Vec<Rc<Failure>>,
    /// Where those of the running call begin.
    first: usize,
    latest: Option<Rc<Failure>>,
    /// How often the calls have gone too deep in this evaluation.
    pub overflows: usize,
}

impl Failures {
    /// Gives what [`leave_call`](Self::leave_call) needs.
    #[inline(always)]
    pub fn enter_call(&mut self) -> usize {
        std::mem::replace(&mut self.first, self.pending.len())
    }

    /// Gives the first fail that the call left unhandled.
    #[inline(always)]
    pub fn leave_call(&mut self, outer: usize) -> Option<Rc<Failure>> {
        let first = std::mem::replace(&mut self.first, outer);
        if self.pending.len() > first { self.first_unhandled(first) } else { None }
    }

    #[cold]
    fn first_unhandled(&mut self, first: usize) -> Option<Rc<Failure>> {
        self.pending.drain(first..).find(|failure| !failure.is_handled.get())
    }

    pub fn end_evaluation(&mut self) {
        self.pending.clear();
        self.overflows = 0;
    }

    /// Notes a fail that has arisen in the running call, or has come back to it.
    #[cold]
    pub fn arise(&mut self, failure: Rc<Failure>) -> Datum {
        if self.pending.len() == self.pending.capacity() {
            self.forget_idle();
        }
        failure.is_handled.set(false);
        self.pending.push(failure.clone());
        self.latest = Some(failure.clone());
        Datum(Data::Fail(failure))
    }

    /// Keeps a loop from piling up fails: none after one that nothing can handle any more is ever returned.
    fn forget_idle(&mut self) {
        let mut own = self.pending.split_off(self.first);
        own.retain(|failure| !failure.is_handled.get());
        own.dedup_by(|one, other| Rc::ptr_eq(one, other));
        if let Some(lost) = own.iter().position(|failure| Rc::strong_count(failure) == 1) {
            own.truncate(lost + 1);
        }
        self.pending.reserve(2 * own.len() + 1);
        self.pending.extend(own);
    }
}

impl Machine {
    /// Deals with the signal of an instruction, and gives the instruction to go on with.
    #[cold]
    pub(super) fn recover(&mut self, signal: Signal, code: &Code, at: usize) -> Result<usize, Signal> {
        let placed = |error: Error| error.at(code.spans[at]).within(&code.source);
        let result = match signal {
            Signal::Fail(error) => {
                let message = error.kind().to_string();
                self.meter.reserve(message.len(), 8).map_err(placed)?;
                self.failures.arise(Failure::new(placed(error), message.into()))
            }
            Signal::Propagate(failure) => Datum(Data::Fail(self.failures.latest.insert(failure).clone())),
            Signal::Warn(error) => {
                /// What a host takes to show one.
                const STEPS_PER_WARNING: u64 = 16;
                self.meter.steps(STEPS_PER_WARNING).map_err(placed)?;
                self.engine.warn(&placed(error));
                Datum::FALSE
            }
            Signal::Stop(error) => return Err(Signal::Stop(placed(error))),
            Signal::Exit(_) => return Err(signal),
        };
        let instruction = &code.instructions[at];
        if let Some(target) = instruction.target() {
            // A constant refuses the fail as it refused the value, and the fail has been noted already.
            self.put(target, result).ok();
        }
        Ok(instruction.detour().map_or(at + 1, |to| to as usize))
    }

    /// The `fail` statement.
    pub(super) fn fail(&mut self, message: Option<Slot>, code: &Code, at: usize) -> Outcome {
        let placed = |text: String| Error::raised(text).at(code.spans[at]).within(&code.source);
        let failure = match (message, self.failures.latest.clone()) {
            (Some(message), _) => {
                let message = self.value(message)?;
                let text = self.printer(Purpose::Print).text_of(&message)?;
                Failure::new(placed(String::from_utf8_lossy(text.trim_ascii_end()).into_owned()), message)
            }
            (None, Some(latest)) => latest.again(),
            (None, None) => Failure::new(placed("fail".to_owned()), "".into()),
        };
        Ok(self.failures.arise(failure))
    }
}

/// A fault in a text that a running program has read is final, even if that text ends too early.
pub(super) fn as_final(error: Error) -> Error {
    match (error.kind(), error.span(), error.text()) {
        (ErrorKind::Incomplete(message), Some(span), Some(text)) => Error::syntax(message).at(span).within(text),
        _ => error,
    }
}
