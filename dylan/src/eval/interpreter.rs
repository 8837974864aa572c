//! The evaluator behind a session.

use std::sync::Arc;

use dialects_core::kit::{self, IntoFunction};
use dialects_core::{NameKind, Result, Source};

use super::compile::{Mode, compile};
use super::machine::{Global, Machine, check_type};
use super::names::Predefined;
use crate::classes::Builtin;
use crate::host::{self, HostClass};
use crate::settings::{HostMethod, plain_name};
use crate::value::{Datum, Function, Object};
use crate::{Dylan, Engine, print, syntax};

/// The evaluator of a [`Session`](crate::Session), for adding to the generic functions that its texts have defined.
pub struct Interpreter(Machine);

impl Interpreter {
    /// As [`Settings::with_class`](crate::Settings::with_class), for this session only.
    pub fn add_class<T: HostClass>(&mut self) -> Result<()> {
        self.0.add_host_class(host::class_of::<T>())
    }

    /// As [`Settings::with_method`](crate::Settings::with_method), for this session only. The function and the
    /// classes may be ones that a text has defined.
    pub fn add_method<Shape>(
        &mut self,
        function: &str,
        classes: &[&str],
        method: impl IntoFunction<Dylan, Shape>,
    ) -> Result<()> {
        self.add_host_method(&HostMethod::new(function, classes, method))
    }

    pub(crate) fn add_host_method(&mut self, method: &HostMethod) -> Result<()> {
        self.0.add_host_method(method)
    }

    fn evaluate(&mut self, source: &Source, start: usize) -> Result<Datum> {
        let (text, _) = compile(&mut self.0, source, start, Mode::Session)?;
        self.0.execute(&text, Vec::new())
    }
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Interpreter").finish_non_exhaustive()
    }
}

impl kit::Interpreter<Dylan> for Interpreter {
    fn new(engine: &Engine) -> Self {
        Self(Machine::new(engine, Arc::default()))
    }

    fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
        Ok(Some(self.evaluate(source, 0)?).filter(|values| !values.values().is_empty()))
    }

    /// Skips the header, and shows no value: a file prints only by `format-out`.
    fn run(&mut self, source: &Source) -> Result<Option<Datum>> {
        self.evaluate(source, syntax::code_start(source.text())).map(|_| None)
    }

    fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
        let (machine, name) = (&mut self.0, plain_name(name));
        let function = machine.look_up(&name).ok_or_else(|| machine.unknown_name(NameKind::Function, &name, &[]))?;
        machine.meter.restart();
        machine.admit_all(&arguments)?;
        machine
            .call(&function, arguments.into_iter().map(Datum::first))
            .map_err(|signal| machine.with_advice(signal.into_error(), &[]))
    }

    fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
        let (machine, name, value) = (&mut self.0, plain_name(name), datum.first());
        machine.admit_all(value.values())?;
        if let Some(variable) = machine.top_level.get(&*name) {
            check_type(&name, variable.declared.as_deref(), &value)?;
            machine.heap.store(variable, &variable.value, value);
            return Ok(());
        }
        Predefined::protect(&name, &machine.engine)?;
        match machine.global_named(&name) {
            global if machine.globals[global].value.is_bound() => machine.assign_global(global, value),
            global => machine.define(global, Global { value, declared: None, is_constant: false }),
        }
    }

    fn get(&self, name: &str) -> Option<Datum> {
        self.0.look_up(&plain_name(name))
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.0.defined_names().map(ToString::to_string).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
        self.0.meter.restart();
        print::show(datum, &self.0.meter).map(String::into_bytes)
    }
}

impl Machine {
    /// What a name would mean in the next text.
    pub(super) fn look_up(&self, name: &str) -> Option<Datum> {
        if let Some(variable) = self.top_level.get(name) {
            return Some(variable.value.get());
        }
        let global = self.names.find(name).and_then(|position| self.globals.get(position));
        if let Some(global) = global.filter(|global| global.value.is_bound()) {
            return Some(global.value.clone());
        }
        Some(match Predefined::find(name, &self.engine).or_else(|| Builtin::named(name).map(Predefined::Class))? {
            Predefined::Native(position) => Datum(Object::Native(position)),
            Predefined::HostFunction(entry) => Datum::function(Function::Host(entry.clone())),
            Predefined::Class(class) => Datum::builtin(class),
            Predefined::Number(number) => Datum::real(number),
        })
    }
}
