//! Branches and blocks.

use std::cell::Cell;
use std::rc::Rc;

use dialects_core::Error;

use super::signal::Unwind;
use super::{Frame, Machine, Outcome, Signal};
use crate::code::{Block, Conditional, Select};
use crate::print::brief;
use crate::value::{Datum, Function, Object};

/// The host ends the evaluation, so no more of the program may run.
fn is_fatal(outcome: &Outcome) -> bool {
    outcome.as_ref().is_err_and(|signal| signal.error().is_some_and(Error::is_fatal))
}

impl Machine {
    #[inline(never)]
    pub(super) fn conditional(&mut self, conditional: &Conditional, frame: &Frame) -> Outcome {
        for (test, body) in &conditional.arms {
            let value = self.value(test, frame)?;
            match body {
                _ if !value.is_true() => value.discard(),
                None => return Ok(value),
                Some(body) => {
                    value.discard();
                    return self.run(body, frame);
                }
            }
        }
        self.run(&conditional.otherwise, frame)
    }

    #[inline(never)]
    pub(super) fn select(&mut self, select: &Select, frame: &Frame) -> Outcome {
        let target = self.value(&select.target, frame)?;
        let test = select.test.as_ref().map(|test| self.value(test, frame)).transpose()?;
        for (labels, body) in &select.arms {
            for label in labels {
                let label = self.value(label, frame)?;
                if self.matches(&target, label, test.as_ref()).map_err(|signal| signal.at(select.span))? {
                    return self.run(body, frame);
                }
            }
        }
        match &select.otherwise {
            Some(body) => self.run(body, frame),
            None => Err(Error::index(format!("`select` has no label for `{}`", brief(&target))).at(select.span).into()),
        }
    }

    fn matches(&mut self, target: &Datum, label: Datum, test: Option<&Datum>) -> Outcome<bool> {
        match test {
            Some(test) => Ok(self.call_for_value(test, [target.clone(), label])?.is_true()),
            None => Ok(target.is_identical(&label)),
        }
    }

    #[inline(never)]
    pub(super) fn block(&mut self, block: &Block, frame: &Frame) -> Outcome {
        let Some(slot) = block.exit else { return self.protect(block, frame) };
        let exit = Rc::new(Function::Exit { is_open: Cell::new(true) });
        self.set_slot(slot, Datum(Object::Function(exit.clone())), frame);
        let outcome = self.protect(block, frame);
        if let Function::Exit { is_open } = &*exit {
            is_open.set(false);
        }
        outcome.or_else(|signal| match &*signal.0 {
            Unwind::Exit(target, values) if Rc::ptr_eq(target, &exit) => Ok(values.clone()),
            _ => Err(signal),
        })
    }

    fn protect(&mut self, block: &Block, frame: &Frame) -> Outcome {
        let mut outcome = self.run(&block.body, frame);
        if outcome.is_ok() {
            outcome = self.run(&block.afterwards, frame).and(outcome);
        }
        if !is_fatal(&outcome) {
            outcome = self.run(&block.cleanup, frame).and(outcome);
        }
        if is_fatal(&outcome) || block.handlers.is_empty() {
            return outcome;
        }
        outcome.or_else(|signal| self.handle(block, signal, frame))
    }

    fn handle(&mut self, block: &Block, signal: Signal, frame: &Frame) -> Outcome {
        let Some(condition) = signal.condition(&frame.unit.source) else { return Err(signal) };
        // A message may quote a name of any length, and writing it was work.
        self.meter.reserve(signal.error().map_or(0, |error| error.kind().to_string().len()), 1)?;
        for handler in &block.handlers {
            if condition.is_instance(&self.type_value(&handler.class, handler.span, frame)?) {
                if let Some(slot) = handler.slot {
                    self.set_slot(slot, condition, frame);
                }
                return self.run(&handler.body, frame);
            }
        }
        Err(signal)
    }
}
