//! The evaluator behind a session.

use dialects_core::{Error, Result, Source, kit};

use super::machine::{Machine, settled};
use super::runner::run;
use crate::syntax::{Sheet, is_name};
use crate::units::Stage;
use crate::value::Datum;
use crate::{Calcpad, Engine};

/// The variables, functions, units and angle mode of a session.
pub struct Interpreter {
    machine: Machine,
}

impl kit::Interpreter<Calcpad> for Interpreter {
    fn new(engine: &Engine) -> Self {
        Self { machine: Machine::new(engine) }
    }

    fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
        self.machine.meter().restart();
        run(&mut self.machine, &Sheet::read(source)?, None)
    }

    fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
        let machine = &mut self.machine;
        machine.meter().restart();
        machine.begin(arguments.iter().any(|argument| argument.im() != 0.0));
        let value = match machine.memory.find_function(name) {
            Some(id) => machine.call(id, arguments.into())?,
            None => machine.engine.resolve(name, arguments.len())?.call(&mut machine.services.context, &arguments)?,
        };
        settled(value, None, Stage::TopLevel)
    }

    fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
        let slot = self.machine.memory.declare(checked_name(name)?);
        self.machine.store(slot, datum)
    }

    fn get(&self, name: &str) -> Option<Datum> {
        self.machine.memory.get(name).cloned()
    }

    fn names(&self) -> Vec<String> {
        let memory = &self.machine.memory;
        let mut functions: Vec<_> = memory.function_names().collect();
        functions.sort_unstable();
        memory.values().map(|(name, _)| name).chain(functions).map(str::to_owned).collect()
    }

    fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
        Ok(datum.to_string().into_bytes())
    }
}

/// A name from the host, which texts must be able to write.
pub(super) fn checked_name(name: &str) -> Result<&str> {
    if is_name(name) { Ok(name) } else { Err(Error::definition(format!("`{name}` is not a valid name"))) }
}
