//! Unknown names, and advice on what was meant.

use std::sync::Arc;

use dialects_core::{Error, ErrorKind, NameKind};

use super::Machine;
use crate::eval::names::Predefined;

/// The error without advice, which takes a search of all names and is wasted on an error that is caught.
#[cold]
pub(super) fn unknown(name: &str) -> Error {
    Error::unknown(NameKind::Any, name, None::<&str>)
}

impl Machine {
    /// Adds the advice to an error that is leaving for the host, if it is about an unknown global.
    #[cold]
    pub(in crate::eval) fn with_advice(&self, error: Error, locals: &[Arc<str>]) -> Error {
        match (error.kind(), error.span()) {
            (ErrorKind::UnknownName { name, .. }, Some(span)) if self.names.find(name).is_some() => {
                let advised = self.unknown_name(NameKind::Any, name, locals).at(span);
                error.text().into_iter().fold(advised, Error::within)
            }
            _ => error,
        }
    }

    #[cold]
    pub(in crate::eval) fn unknown_name(&self, kind: NameKind, name: &str, locals: &[Arc<str>]) -> Error {
        const MOST_OPERANDS: usize = 16;
        let defined = self.defined_names().chain(locals).map(|name| &**name);
        let known: Vec<&str> = defined.chain(Predefined::names(&self.engine)).collect();
        let is_operand = |part: &str| known.contains(&part) || part.parse::<u64>().is_ok();
        let parts = name.split(['+', '-', '*', '/', '^', '<', '>', '=']);
        let error = Error::unknown(kind, name, &known);
        if parts.clone().count() > 1 && parts.take(MOST_OPERANDS).all(is_operand) {
            return error.with_hint("an operator needs a space on each side");
        }
        error
    }

    /// The names that programs or the host have given a value.
    pub(in crate::eval) fn defined_names(&self) -> impl Iterator<Item = &Arc<str>> {
        let globals = self.names.all().iter().zip(&self.globals).filter(|(_, global)| global.value.is_bound());
        globals.map(|(name, _)| name).chain(self.top_level.keys())
    }
}
