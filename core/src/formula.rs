//! A text that is compiled once and run many times.

use std::fmt;
use std::sync::Arc;

use crate::dialect::{Dialect, Program};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::source::Source;
use crate::value::Value;

/// A compiled text with named parameters. Cheap to clone, and shared freely between threads.
///
/// Each run starts from a fresh state, and has the whole of the engine's limits.
pub struct Formula<D: Dialect> {
    program: Arc<D::Program>,
    source: Source,
    parameter_count: usize,
}

/// Compiling.
impl<D: Dialect> Engine<D> {
    /// Compiles a text in which `parameters` are variables.
    pub fn compile(&self, source: impl Into<Source>, parameters: &[&str]) -> Result<Formula<D>> {
        let source = source.into();
        if let Some((_, name)) = parameters.iter().enumerate().find(|(index, name)| parameters[..*index].contains(name))
        {
            return Err(Error::definition(format!("the parameter `{name}` is named twice")));
        }
        let program = D::Program::compile(self, &source, parameters).map_err(|error| error.within(&source))?;
        Ok(Formula { program: Arc::new(program), source, parameter_count: parameters.len() })
    }
}

impl<D: Dialect> Formula<D> {
    /// Runs the formula on real numbers, one for each parameter. A result of another kind is an error.
    #[inline]
    pub fn eval(&self, arguments: &[f64]) -> Result<f64> {
        self.check_count(arguments.len())?;
        self.program.eval(arguments).map_err(|error| error.within(&self.source))
    }

    /// Runs the formula once for each row of `columns`, one column for each parameter.
    pub fn eval_columns(&self, columns: &[&[f64]], results: &mut [f64]) -> Result<()> {
        self.check_count(columns.len())?;
        if let Some(column) = columns.iter().find(|column| column.len() != results.len()) {
            return Err(Error::arguments(format!(
                "a column has {} rows, and the results have {}",
                column.len(),
                results.len()
            )));
        }
        self.program.eval_columns(columns, results).map_err(|error| error.within(&self.source))
    }

    /// Runs the formula on values of any kind, one for each parameter.
    pub fn call(&self, arguments: &[Value]) -> Result<Value> {
        self.call_datum(arguments.iter().cloned().map(TryInto::try_into).collect::<Result<_>>()?)?.try_into()
    }

    /// As [`call`](Self::call), with the dialect's own values.
    pub fn call_datum(&self, arguments: Vec<D::Datum>) -> Result<D::Datum> {
        self.check_count(arguments.len())?;
        self.program.call(arguments).map_err(|error| error.within(&self.source))
    }

    #[inline]
    fn check_count(&self, count: usize) -> Result<()> {
        if count == self.parameter_count { Ok(()) } else { Err(wrong_count(self.parameter_count, count)) }
    }
}

#[cold]
fn wrong_count(wanted: usize, given: usize) -> Error {
    Error::arguments(format!("the formula needs one argument for each parameter: {wanted}, not {given}"))
}

impl<D: Dialect> Clone for Formula<D> {
    fn clone(&self) -> Self {
        Self { program: self.program.clone(), source: self.source.clone(), ..*self }
    }
}

impl<D: Dialect> fmt::Debug for Formula<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Formula").field(&self.source.text()).finish()
    }
}
