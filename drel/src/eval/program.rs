//! The compiled text behind a formula.

use dialects_core::{Engine, Error, Result, Source, kit};

use super::code::{Body, Slots};
use super::compile::{Faults, Symbols, Unit, check_variable_name};
use super::machine::{Defined, Frame, Machine};
use crate::Drel;
use crate::functions::adapter::Context;
use crate::print::count_writing;
use crate::value::Datum;

/// A compiled text. Its parameters have the first slots.
pub struct Program {
    engine: Engine<Drel>,
    source: Source,
    variables: Slots,
    body: Body,
}

impl kit::Program<Drel> for Program {
    fn compile(engine: &Engine<Drel>, source: &Source, parameters: &[&str]) -> Result<Self> {
        let mut symbols = Symbols::default();
        for name in parameters {
            if !symbols.variables.insert(check_variable_name(engine, name)?) {
                return Err(Error::definition(format!("the parameter `{name}` is named twice")));
            }
        }
        let body = Unit::whole(source, Faults::Early).compile(&Context::new(engine), &mut symbols)?;
        Ok(Self { engine: engine.clone(), source: source.clone(), variables: symbols.variables, body })
    }

    fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
        let (mut context, mut defined) = (Context::new(&self.engine), Defined::new());
        arguments.iter().try_for_each(|argument| argument.admit(&context.meter))?;
        let mut values: Vec<_> = arguments.into_iter().map(Some).collect();
        values.resize(self.variables.len(), None);
        let frame = Frame { source: &self.source, names: &self.variables, values: &mut values };
        let outcome = Machine::new(&mut context, None, &mut defined, frame).run(&self.body);
        let result = outcome.map(Option::unwrap_or_default).or_else(|signal| signal.into_result())?;
        count_writing(&result, &context.meter).map(|()| result)
    }
}
