//! A dictionary's methods: compiled when first needed, or all checked at once.

use std::sync::OnceLock;

use dialects_core::{Error, Result, Span};

use super::Dictionary;

use crate::eval::Method;
use crate::functions::adapter::Context;

pub(super) struct Pending {
    owner: String,
    pub file: usize,
    pub text: Span,
    /// Whether it belongs to an item of the Functions category.
    pub is_function: bool,
    compiled: OnceLock<Method>,
}

impl Pending {
    pub fn new(owner: &str, file: usize, text: Span) -> Self {
        Self { owner: owner.to_owned(), file, text, is_function: false, compiled: OnceLock::new() }
    }
}

/// What [`Dictionary::check`] found in one method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MethodCheck {
    /// The item or category that has the method.
    pub owner: String,
    /// The line of the fault, or else of the start of the method, from 1.
    pub line: usize,
    /// Its first fault, with the place in the dictionary.
    pub fault: Option<Error>,
}

impl Dictionary {
    /// Parses every method, in the order of the text, and looks for the faults that show without
    /// running it: bad syntax, an unknown variable, function or item, and a wrong number of arguments.
    pub fn check(&self) -> Vec<MethodCheck> {
        let mut methods: Vec<&Pending> = self.methods.iter().collect();
        methods.sort_by_key(|method| (method.file, method.text.start()));

        let check = |method: &Pending| {
            let fault = self.fault_in(method);
            let place = fault.as_ref().and_then(Error::span).unwrap_or(method.text);
            let line = self.files[method.file].source().locate(place.start()).line;
            MethodCheck { owner: method.owner.clone(), line, fault }
        };
        methods.into_iter().map(check).collect()
    }

    fn fault_in(&self, method: &Pending) -> Option<Error> {
        let source = self.files[method.file].source();
        let lacks_function = || method.is_function && self.compiled(method).is_ok_and(|code| code.function().is_none());
        let no_function = || Error::definition("expected a `Function` statement").at(method.text).within(source);
        let fault = Method::check(&Context::new(&self.engine), self, source, method.text).err();
        fault.or_else(|| lacks_function().then(no_function))
    }

    pub(in crate::dictionary) fn method(&self, number: u32) -> Result<&Method> {
        self.compiled(&self.methods[number as usize])
    }

    /// A failure is not kept, because it may be no more than a cancellation.
    fn compiled<'a>(&self, pending: &'a Pending) -> Result<&'a Method> {
        if let Some(method) = pending.compiled.get() {
            return Ok(method);
        }
        let method =
            Method::compile(&Context::new(&self.engine), self, self.files[pending.file].source(), pending.text)?;
        Ok(pending.compiled.get_or_init(|| method))
    }
}
