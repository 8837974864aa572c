//! Calls functions.

use std::sync::Arc;

use dialects_core::kit::{Entry, wrong_arity};
use dialects_core::{Error, NameKind};

use super::{Defined, Frame, Machine, Outcome};
use crate::Drel;
use crate::eval::code::{Callee, Function, Node};

use crate::eval::data::Store;
use crate::functions::adapter::{self, Context, Hint};
use crate::value::{Datum, Reference};

impl Machine<'_, '_> {
    pub(super) fn define(&mut self, slot: usize, function: &Arc<Function>) {
        self.defined.resize(self.defined.len().max(slot + 1), None);
        self.defined[slot] = Some(function.clone());
    }

    pub(super) fn call(&mut self, callee: &Callee, arguments: &[Node]) -> Outcome<Datum> {
        if let Some(Some(function)) = self.defined.get(callee.slot).cloned() {
            let arguments = self.evaluate_all(arguments)?;
            function.call(self.context, self.store.as_deref_mut(), self.defined, arguments)
        } else if let Some(number) = callee.in_dictionary {
            let function = self.ask(|store, _| store.schema().definition(number))?;
            let arguments = self.evaluate_all(arguments)?;
            // It was compiled apart, so the slots of the caller's functions mean nothing to it.
            function.call(self.context, self.store.as_deref_mut(), &mut Defined::new(), arguments)
        } else if let Some(entry) = &callee.in_library {
            self.call_library(entry, arguments)
        } else {
            let defined = self.defined.iter().flatten().map(|function| function.name.as_str());
            let known = self.context.engine.function_names().chain(defined);
            Err(Error::unknown(NameKind::Function, &callee.name, known).into())
        }
    }

    fn call_library(&mut self, entry: &Entry<Drel>, arguments: &[Node]) -> Outcome<Datum> {
        entry.description().check_arity(arguments.len())?;
        let arguments: &[Datum] = match arguments {
            [only] => &[self.evaluate(only)?],
            [first, second] => &[self.evaluate(first)?, self.evaluate(second)?],
            _ => &self.evaluate_all(arguments)?,
        };
        Ok(match (entry.hint(), arguments) {
            (Hint::Length, &[Datum::Reference(Reference { category, row: None })]) => {
                i64::from(self.ask(|store, context| store.row_count(context, category))?).into()
            }
            _ => adapter::call(entry, self.context, arguments)?,
        })
    }
}

impl Function {
    /// Runs the body with fresh variables. The result is the last value given to the function's name.
    pub(in crate::eval) fn call<'data>(
        &self,
        context: &mut Context,
        store: Option<&mut (dyn Store + 'data)>,
        defined: &mut Defined,
        arguments: Vec<Datum>,
    ) -> Outcome<Datum> {
        if arguments.len() != self.parameter_count {
            return Err(
                wrong_arity(&self.name, self.parameter_count, Some(self.parameter_count), arguments.len()).into()
            );
        }
        let meter = &context.meter;
        meter.reserve(self.variables.len(), Datum::SLOT)?;
        meter.admit(meter.calls().saturating_mul(self.variables.len() * Datum::SLOT))?;
        meter.enter_call()?;
        let mut values: Vec<_> = arguments.into_iter().map(Some).collect();
        values.resize(self.variables.len(), None);
        let frame = Frame { source: &self.source, names: &self.variables, values: &mut values };
        let outcome = Machine::new(context, store, defined, frame).run(&self.body);
        context.meter.leave_call();
        outcome?;
        let no_result = || Error::definition(format!("`{0}` ended without giving a value to `{0}`", self.name)).into();
        values.swap_remove(self.result).ok_or_else(no_result)
    }
}
