//! The evaluator behind a session.

use dialects_core::{Engine, Error, NameKind, Result, Source, kit};

use super::compile::{Faults, Symbols, Unit, check_variable_name};
use super::machine::{Defined, Frame, Machine};
use crate::Drel;
use crate::functions::adapter::{self, Context, Signal};
use crate::print::count_writing;
use crate::syntax::tree::key;
use crate::value::Datum;

/// The variables and functions of a session.
pub struct Interpreter {
    context: Context,
    symbols: Symbols,
    values: Vec<Option<Datum>>,
    defined: Defined,
}

impl kit::Interpreter<Drel> for Interpreter {
    fn new(engine: &Engine<Drel>) -> Self {
        Self { context: Context::new(engine), symbols: Symbols::default(), values: Vec::new(), defined: Defined::new() }
    }

    fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
        self.context.meter.restart();
        let body = Unit::whole(source, Faults::WhenRun).compile(&self.context, &mut self.symbols)?;
        self.values.resize(self.symbols.variables.len(), None);
        let frame = Frame { source, names: &self.symbols.variables, values: &mut self.values };
        let outcome = Machine::new(&mut self.context, None, &mut self.defined, frame).run(&body);
        let last = outcome.or_else(|signal| signal.into_result().map(Some))?;
        last.iter().try_for_each(|datum| count_writing(datum, &self.context.meter))?;
        Ok(last)
    }

    fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
        self.context.meter.restart();
        arguments.iter().try_for_each(|argument| argument.admit(&self.context.meter))?;
        let key = key(name);
        let slot = self.symbols.functions.get_index_of(&key);
        if let Some(function) = slot.and_then(|slot| self.defined.get(slot)?.clone()) {
            return function.call(&mut self.context, None, &mut self.defined, arguments).or_else(Signal::into_result);
        }
        let engine = &self.context.engine;
        let unknown = || Error::unknown(NameKind::Function, name, engine.function_names());
        let entry = engine.function(&key).ok_or_else(unknown)?.clone();
        entry.description().check_arity(arguments.len())?;
        adapter::call(&entry, &mut self.context, &arguments)
    }

    fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
        datum.admit(&self.context.meter)?;
        let (slot, _) = self.symbols.variables.insert_full(check_variable_name(&self.context.engine, name)?);
        self.values.resize(self.symbols.variables.len(), None);
        self.values[slot] = Some(datum);
        Ok(())
    }

    fn get(&self, name: &str) -> Option<Datum> {
        self.values.get(self.symbols.variables.get_index_of(&key(name))?)?.clone()
    }

    fn names(&self) -> Vec<String> {
        let variables = self.symbols.variables.iter().zip(&self.values).filter(|(_, value)| value.is_some());
        let functions = self.defined.iter().flatten().map(|function| &function.name);
        variables.map(|(name, _)| name).chain(functions).cloned().collect()
    }

    fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
        Ok(datum.to_string().into_bytes())
    }
}
