//! A compiled method of a dictionary.

use std::sync::Arc;

use dialects_core::{Result, Source, Span};

use super::code::{Action, Body, Function, Slots};
use super::compile::{Faults, Symbols, Unit};
use super::data::{Schema, Store};
use super::machine::{Defined, Frame, Machine};
use super::totals;
use crate::functions::adapter::{Context, Signal};
use crate::value::Datum;

pub struct Method {
    source: Source,
    variables: Slots,
    body: Body,
    /// The slot of `_enumeration.default`.
    default: Option<usize>,
}

impl Method {
    /// Compiles the method that is a `part` of a dictionary's text.
    pub fn compile(context: &Context, schema: &dyn Schema, source: &Source, part: Span) -> Result<Self> {
        let mut symbols = Symbols::default();
        let mut body =
            Unit { source, part, schema: Some(schema), faults: Faults::WhenRun }.compile(context, &mut symbols)?;
        let default = symbols.variables.get_index_of("enumeration.default");
        if default.is_none() {
            totals::mark(&mut body.actions);
        }
        Ok(Self { source: source.clone(), variables: symbols.variables, body, default })
    }

    /// Gives the first fault that shows without running the method.
    pub fn check(context: &Context, schema: &dyn Schema, source: &Source, part: Span) -> Result<()> {
        Unit { source, part, schema: Some(schema), faults: Faults::Early }
            .compile(context, &mut Symbols::default())
            .map(drop)
    }

    /// The function whose definition the method starts with.
    pub fn function(&self) -> Option<Arc<Function>> {
        if let Action::Define(_, function) = self.body.actions.first()? { Some(function.clone()) } else { None }
    }

    /// Whether the method mentions `_enumeration.default`.
    pub fn may_set_default(&self) -> bool {
        self.default.is_some()
    }

    /// Runs the method with fresh variables, and gives what it assigned to `_enumeration.default`.
    pub fn run(&self, context: &mut Context, store: &mut dyn Store) -> Result<Option<Datum>, Signal> {
        context.meter.reserve(self.variables.len(), Datum::SLOT)?;
        let mut values = vec![None; self.variables.len()];
        let frame = Frame { source: &self.source, names: &self.variables, values: &mut values };
        Machine::new(context, Some(store), &mut Defined::new(), frame).run(&self.body)?;
        Ok(self.default.and_then(|slot| values.swap_remove(slot)))
    }
}
