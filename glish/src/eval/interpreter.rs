//! The evaluator behind a session.

use std::fmt;
use std::sync::Arc;

use dialects_core::{Error, NameKind, Result, Source, kit};

use super::Machine;
use crate::functions::adapter::Runtime;
use crate::value::{Data, Datum};
use crate::{Engine, Glish, print};

/// The variables of a [`Session`](crate::Session).
pub struct Interpreter {
    machine: Machine,
}

impl kit::Interpreter<Glish> for Interpreter {
    fn new(engine: &Engine) -> Self {
        Self { machine: Machine::new(engine, Arc::default()) }
    }

    fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
        let code = self.machine.compile_main(source)?;
        self.machine.evaluation(|machine| machine.run_text(&code))
    }

    fn run(&mut self, source: &Source) -> Result<Option<Datum>> {
        self.eval(source).map(|_| None)
    }

    fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
        let unknown = || Error::unknown(NameKind::Function, name, self.machine.function_names());
        let Data::Function(function) = self.machine.global(name).ok_or_else(unknown)?.into_bare().0 else {
            return Err(Error::wrong_type(format!("`{name}` is not a function")));
        };
        let result = self.machine.evaluation(|machine| machine.call_with(&function, arguments))?;
        Ok(result.unwrap_or(Datum::FALSE))
    }

    fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
        self.machine.evaluation(|machine| machine.set_global(name, datum).map(|()| Datum::UNSET)).map(drop)
    }

    fn get(&self, name: &str) -> Option<Datum> {
        self.machine.global(name)
    }

    fn names(&self) -> Vec<String> {
        self.machine.defined_names().map(str::to_owned).collect()
    }

    fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
        print::echo(datum, self.machine.style(), &self.machine.engine().meter())
    }

    fn exit_status(&self) -> Option<i32> {
        self.machine.exit_status
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.machine.defined_names()).finish()
    }
}
