//! The compiled text behind a formula.

use std::sync::Arc;

use dialects_core::kit;
use dialects_core::{NameKind, Result, Source, Value};

use super::Machine;
use super::compile::{Mode, compile};
use super::names::Names;
use crate::code::Compiled;
use crate::number::Number;
use crate::value::Datum;
use crate::{Dylan, Engine};

/// A text that each run gives a machine of its own.
pub struct Program {
    engine: Engine,
    names: Arc<Names>,
    text: Compiled,
}

impl kit::Program<Dylan> for Program {
    fn compile(engine: &Engine, source: &Source, parameters: &[&str]) -> Result<Self> {
        let mut machine = Machine::new(engine, Arc::default());
        let (text, undefined) = compile(&mut machine, source, 0, Mode::Formula(parameters))?;
        // No later text can define these, so they need not wait for a run to be reported.
        if let Some(name) = undefined.iter().find(|name| machine.look_up(&name.text).is_none()) {
            return Err(machine.unknown_name(NameKind::Any, &name.text, &text.local_names).at(name.span));
        }
        Ok(Self { engine: engine.clone(), names: machine.names.clone(), text })
    }

    fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
        let arguments = arguments.into_iter().map(Datum::first).collect();
        Machine::new(&self.engine, self.names.clone()).execute(&self.text, arguments)
    }

    /// The arguments are doubles, and of several values the first is the result.
    fn eval(&self, arguments: &[f64]) -> Result<f64> {
        let arguments = arguments.iter().map(|&double| Number::Double(double).try_into()).collect::<Result<_>>()?;
        let result = self.call(arguments)?.first();
        result.as_number().and_then(Number::as_f64).map_or_else(|| Value::try_from(result)?.try_into(), Ok)
    }
}
