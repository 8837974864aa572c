//! A text that is compiled once and run from any thread.

use std::fmt;
use std::sync::Arc;

use dialects_core::kit::{self, FromDatum};
use dialects_core::{Error, Result, Source};

use super::Machine;
use super::compile::{Ending, compile};
use super::symbols::Symbols;
use crate::code::Code;
use crate::syntax::parse;
use crate::value::Datum;
use crate::{Engine, Glish};

/// The compiled text of a [`Formula`](crate::Formula). Its parameters are its first global variables.
pub struct Program {
    engine: Engine,
    symbols: Arc<Symbols>,
    code: Code,
}

impl Program {
    fn machine(&self) -> Machine {
        Machine::new(&self.engine, self.symbols.clone())
    }

    fn run(&self, machine: &mut Machine, arguments: impl Iterator<Item = Datum>) -> Result<Datum> {
        machine.set_first_globals(arguments);
        let result = machine.evaluation(|machine| machine.run_text(&self.code))?;
        result.ok_or_else(|| Error::wrong_type("the formula's last statement has no value"))
    }

    fn run_on_reals(&self, machine: &mut Machine, arguments: impl Iterator<Item = f64>) -> Result<f64> {
        let result = self.run(machine, arguments.map(Datum::from))?;
        <f64 as FromDatum<Glish>>::from_datum(&result).map_err(|_| result.mismatch("one real number"))
    }
}

impl kit::Program<Glish> for Program {
    fn compile(engine: &Engine, source: &Source, parameters: &[&str]) -> Result<Self> {
        let mut symbols = Symbols::default();
        for parameter in parameters {
            symbols.intern(parameter, engine);
        }
        let code = compile(&parse(source.text(), engine.limits())?, source, Ending::Value, &mut symbols, engine);
        Ok(Self { engine: engine.clone(), symbols: Arc::new(symbols), code })
    }

    fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
        self.run(&mut self.machine(), arguments.into_iter())
    }

    fn eval(&self, arguments: &[f64]) -> Result<f64> {
        self.run_on_reals(&mut self.machine(), arguments.iter().copied())
    }

    fn eval_columns(&self, columns: &[&[f64]], results: &mut [f64]) -> Result<()> {
        let mut machine = self.machine();
        for (row, result) in results.iter_mut().enumerate() {
            *result = self.run_on_reals(&mut machine, columns.iter().map(|column| column[row]))?;
            machine.reset();
        }
        Ok(())
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.code.source).finish()
    }
}
