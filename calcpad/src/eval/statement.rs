//! Compiles and performs whole statements.

use std::sync::Arc;

use dialects_core::{Error, Result, Span};

use super::code::{Action, Function, Node};
use super::compile::Compiler;
use super::machine::Machine;
use crate::syntax::{Head, Name, Statement};
use crate::units::{self, Stage, Unit};
use crate::value::Datum;

impl Compiler<'_> {
    pub fn statement(&mut self, statement: &Statement) -> Result<Action> {
        let (target, span) = (statement.target.clone(), statement.value.span);
        let destination = match &statement.head {
            Head::Function(name, parameters) => return self.definition(name, parameters, statement),
            Head::Unit(name) if Unit::built_in(&name.text).is_some() => {
                return Err(Error::definition(format!("`{}` is a built-in unit", name.text)).at(name.span));
            }
            Head::Unit(name) => {
                return Ok(Action::DefineUnit {
                    name: name.text.clone(),
                    size: self.expression(&statement.value)?,
                    target,
                    span,
                });
            }
            Head::Variable(destination) => Some(destination),
            Head::None => None,
        };
        let span = destination.map_or(span, |destination| destination.name.span.to(span));
        let value = self.expression(&statement.value)?;
        let destination =
            destination.map(|destination| (self.machine.memory.declare(&destination.name.text), destination.is_update));
        Ok(Action::Evaluate { destination, value, target, span })
    }

    fn definition(&mut self, name: &Name, parameters: &[Name], statement: &Statement) -> Result<Action> {
        if self.library_function(&name.text).is_some() {
            return Err(Error::definition(format!("`{}` is a library function", name.text)).at(name.span));
        }
        let id = *self.defining.insert(self.machine.memory.function_id(&name.text));
        let names: Vec<_> = parameters.iter().map(|parameter| parameter.text.as_str()).collect();
        let signature = format!("{}({})", name.text, names.join("; "));
        let (parameters, body) =
            self.with_parameters(&parameters.iter().collect::<Vec<_>>(), |inner| inner.expression(&statement.value))?;
        let function = Function {
            signature,
            parameters,
            body,
            target: statement.target.clone(),
            callees: std::mem::take(&mut self.callees),
            source: self.source.clone(),
            span: name.span.to(statement.value.span),
        };
        Ok(Action::DefineFunction(id, Arc::new(function)))
    }
}

impl Machine {
    /// Performs a statement, and gives its value, which the definition of a function has not.
    pub(super) fn perform(&mut self, action: &Action) -> Result<Option<Datum>> {
        match action {
            Action::Evaluate { destination, value, target, span } => {
                let value = self.finish(value, target.as_ref(), *span)?;
                if let Some((slot, must_exist)) = *destination {
                    self.assign(slot, must_exist, value.clone()).map_err(|error| error.at(*span))?;
                }
                Ok(Some(value))
            }
            Action::DefineFunction(id, function) => {
                self.note_change();
                self.memory.define_function(*id, function.clone(), &self.services.meter).map(|()| None)
            }
            Action::DefineUnit { name, size, target, span } => {
                let size = self.finish(size, target.as_ref(), *span)?;
                self.define_unit(name, &size).map_err(|error| error.at(*span))?;
                Ok(Some(size))
            }
        }
    }

    /// Evaluates a top-level expression, and settles its unit.
    pub(super) fn finish(&mut self, node: &Node, target: Option<&Unit>, span: Span) -> Result<Datum> {
        let value = self.evaluate(node)?;
        super::machine::settled(value, target, Stage::TopLevel).map_err(|error| error.at(span))
    }

    fn define_unit(&mut self, name: &str, size: &Datum) -> Result<()> {
        units::check_name(name)?;
        let number = size.real("the size of a unit")?;
        if !(number.is_normal() && number > 0.0) {
            return Err(Error::domain("the size of a unit must be a positive number"));
        }
        self.note_change();
        self.memory.define_unit(name, Unit::custom(name, number, size.unit.as_ref()));
        Ok(())
    }
}
