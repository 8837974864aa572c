//! The register machine that runs compiled code.

mod arguments;
mod calls;
mod execute;
mod failures;
mod lane;
mod leaves;
mod operations;
mod places;
mod registers;
mod runtime;
mod scalars;
mod texts;

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use calls::Activation;
use dialects_core::kit::Meter;
use dialects_core::{Error, Result};
use failures::Failures;
use foldhash::HashSet;
use rand::rngs::Xoshiro256PlusPlus;

use super::symbols::Symbols;
use crate::Engine;
use crate::functions::adapter::Outcome;
use crate::value::{Data, Datum, Function, Heap, Signal, take_unpaid_steps};
use crate::vector::pool::Recycling;

/// The variables of one session or of one run of a formula, and the calls that are under way.
pub struct Machine {
    engine: Engine,
    meter: Meter,
    symbols: Arc<Symbols>,
    globals: Vec<Datum>,
    /// The registers of the calls. Those from `top` on are unset.
    stack: Vec<Datum>,
    /// The first register of the running call.
    base: usize,
    top: usize,
    deepest_call: usize,
    activations: Vec<Activation>,
    failures: Failures,
    heap: Heap,
    /// What this machine's closures hold, to be told from those that a host brings from elsewhere.
    home: OnceCell<Rc<()>>,
    /// `$m`
    groups: Option<Datum>,
    keyword: Option<Datum>,
    numbered_fields: usize,
    /// The texts with `pragma include once` that have been run.
    included: HashSet<String>,
    random: Option<Xoshiro256PlusPlus>,
    pub(super) exit_status: Option<i32>,
}

/// How an instruction ends that gives no value.
type Done = Result<(), Signal>;

impl Machine {
    pub(super) fn new(engine: &Engine, symbols: Arc<Symbols>) -> Self {
        let mut machine = Self {
            engine: engine.clone(),
            meter: engine.meter(),
            symbols,
            globals: Vec::new(),
            stack: Vec::new(),
            base: 0,
            top: 0,
            deepest_call: calls::deepest_call(engine.limits()),
            activations: Vec::new(),
            failures: Failures::default(),
            heap: Heap::default(),
            home: OnceCell::new(),
            groups: None,
            keyword: None,
            numbered_fields: 0,
            included: HashSet::default(),
            random: None,
            exit_status: None,
        };
        machine.add_new_globals();
        machine
    }

    /// Forgets all that programs have done, but not the random numbers that they have drawn.
    pub(super) fn reset(&mut self) {
        self.globals.clear();
        self.add_new_globals();
        self.included.clear();
        (self.failures, self.groups, self.numbered_fields) = (Failures::default(), None, 0);
    }

    fn add_new_globals(&mut self) {
        self.globals.extend((self.globals.len()..self.symbols.len()).map(|slot| self.symbols.first_value(slot)));
    }

    pub(super) fn set_first_globals(&mut self, values: impl Iterator<Item = Datum>) {
        self.globals.iter_mut().zip(values).for_each(|(global, value)| *global = value);
    }

    /// Runs `work` with the whole of the limits, and gives its result as a host sees it.
    pub(super) fn evaluation(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Result<Option<Datum>> {
        self.meter.restart();
        take_unpaid_steps();
        self.exit_status = None;
        let _recycling = Recycling::start();
        let outcome = work(self).and_then(|result| match result.is_unset() {
            true => Ok(None),
            false => result.into_value().forced().unless_fail().map(Some),
        });
        self.failures.end_evaluation();
        outcome.or_else(|signal| self.conclude(signal))
    }

    fn conclude(&mut self, signal: Signal) -> Result<Option<Datum>> {
        match signal {
            Signal::Fail(error) | Signal::Stop(error) => Err(error),
            Signal::Propagate(failure) => Err(failure.error.clone()),
            Signal::Warn(error) => {
                self.engine.warn(&error);
                Ok(Some(Datum::FALSE))
            }
            Signal::Exit(status) => {
                self.exit_status = Some(status);
                if status == 0 {
                    Ok(None)
                } else {
                    Err(Error::raised(format!("the program exits with the status {status}")))
                }
            }
        }
    }

    /// The globals that a text or the host has set.
    pub(super) fn defined_names(&self) -> impl Iterator<Item = &str> {
        let is_defined = |&slot: &usize| match &self.globals[slot].0 {
            Data::Unset => false,
            Data::Function(Function::Closure(_)) => true,
            _ => {
                !self.symbols.is_predefined(slot)
                    || self.globals[slot].type_name() != self.symbols.first_value(slot).type_name()
            }
        };
        (0..self.globals.len()).filter(is_defined).map(|slot| self.symbols.name(slot))
    }

    pub(super) fn function_names(&self) -> impl Iterator<Item = &str> {
        self.engine.function_names().chain(self.defined_names())
    }
}

/// What only cycles hold is freed with the machine.
impl Drop for Machine {
    fn drop(&mut self) {
        self.globals.clear();
        self.failures = Failures::default();
        self.heap.collect();
    }
}
