//! Statements compiled once, for any thread.

use dialects_core::{Result, Source, Value, kit};

use super::code::Code;
use super::compile::{Compiler, Variables};
use super::interpreter::{Place, present};
use crate::context::{Context, Watched};
use crate::syntax::Passage;
use crate::value::Datum;
use crate::{Engine, Specs};

/// The compiled text behind a [`Formula`](crate::Formula).
pub struct Program {
    engine: Engine,
    parameters: Vec<Place>,
    watched: Watched,
    code: Code,
}

impl Program {
    fn run(&self, arguments: impl Iterator<Item = Datum>) -> Result<Datum> {
        let mut context = Context::new(&self.engine);
        context.identifiers.watched = self.watched;
        for (place, argument) in self.parameters.iter().zip(arguments) {
            place.set(&mut context, present(argument)?)?;
        }
        self.code.run(&mut context, &mut Vec::new())
    }
}

impl kit::Program<Specs> for Program {
    fn compile(engine: &Engine, source: &Source, parameters: &[&str]) -> Result<Self> {
        let mut variables = Variables::default();
        let parameters = parameters.iter().map(|name| Place::declare(name, &mut variables)).collect::<Result<_>>()?;
        let mut compiler = Compiler::new(engine, Some(&variables));
        let code = compiler.script(Passage::whole(source))?;
        Ok(Self { engine: engine.clone(), parameters, watched: compiler.needs.watched, code })
    }

    fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
        self.run(arguments.into_iter())
    }

    /// A numeric Str, such as `fmt` gives, is a real result too.
    fn eval(&self, arguments: &[f64]) -> Result<f64> {
        let result = self.run(arguments.iter().copied().map(Datum::from))?;
        if result.is_numeric() { Ok(result.to_f64()) } else { Value::try_from(result)?.try_into() }
    }
}
