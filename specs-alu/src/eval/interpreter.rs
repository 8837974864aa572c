//! The evaluator behind a session, and the places that a host can name.

use std::fmt;

use dialects_core::{Error, Result, Source, kit};

use super::compile::{Compiler, Variables, resolve};
use crate::context::{Context, Identifier};
use crate::print::excerpt;
use crate::syntax::{Passage, shown};
use crate::value::Datum;
use crate::{Engine, Specs};

/// What a host's name for a variable means.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Counter(usize),
    Identifier(Identifier),
    Variable(usize),
}

impl Place {
    fn find(name: &str, variables: &Variables) -> Option<Self> {
        let digits = name.strip_prefix('#').filter(|digits| digits.len() <= 3 && !digits.starts_with('+'));
        (digits.and_then(|digits| digits.parse().ok()).map(Self::Counter))
            .or_else(|| Identifier::named(name.as_bytes()).map(Self::Identifier))
            .or_else(|| variables.get(name).copied().map(Self::Variable))
    }

    /// Finds the place, or gives a longer name the next slot.
    pub fn declare(name: &str, variables: &mut Variables) -> Result<Self> {
        if let Some(place) = Self::find(name, variables) {
            return Ok(place);
        }
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_word || !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Err(Error::definition(format!("{} is neither a name nor a counter", excerpt(name.as_bytes()))));
        }
        variables.insert(name.to_owned(), variables.len());
        Ok(Self::Variable(variables.len() - 1))
    }

    pub fn set(self, context: &mut Context, mut datum: Datum) -> Result<()> {
        match self {
            Self::Counter(number) => datum.normalize().map(|()| *context.counter(number) = datum)?,
            Self::Identifier(identifier) => context.identifiers.set(identifier, datum, &context.meter)?,
            Self::Variable(slot) if slot < context.variables.len() => context.variables[slot] = datum,
            Self::Variable(_) => context.variables.push(datum),
        }
        Ok(())
    }
}

/// Refuses the one value that no variable can hold.
pub(super) fn present(datum: Datum) -> Result<Datum> {
    if datum.is_omitted() { Err(Error::wrong_type("specs has numbers and text, not null")) } else { Ok(datum) }
}

/// The counters and variables of a [`Session`](crate::Session).
///
/// A host's variable is a counter if it is named `#0` to `#999`, and a field identifier if it is
/// one letter. A longer name stands for its value where it would else be a bare word.
pub struct Interpreter {
    context: Context,
    variables: Variables,
    stack: Vec<Datum>,
}

impl Interpreter {
    /// Evaluates a text whose quoted parts need not be UTF-8, and keep their CRs.
    pub fn eval_bytes(&mut self, bytes: &[u8]) -> Result<Option<Datum>> {
        let source = shown(bytes);
        self.eval_passage(Passage { bytes, ..Passage::whole(&source) }).map_err(|error| error.within(&source))
    }

    fn eval_passage(&mut self, passage: Passage) -> Result<Option<Datum>> {
        let mut compiler = Compiler::new(&self.context.engine, Some(&self.variables));
        compiler.needs.watched = self.context.identifiers.watched;
        let code = compiler.script(passage)?;
        self.context.identifiers.watched = compiler.needs.watched;
        self.context.meter.restart();
        (!code.is_empty()).then(|| code.run(&mut self.context, &mut self.stack)).transpose()
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter").field("names", &kit::Interpreter::names(self)).finish_non_exhaustive()
    }
}

impl kit::Interpreter<Specs> for Interpreter {
    fn new(engine: &Engine) -> Self {
        let mut context = Context::new(engine);
        // A later text may ask for them. A frequency map grows, so it starts only when a text names it.
        context.identifiers.watched.statistics = u64::MAX;
        Self { context, variables: Variables::default(), stack: Vec::new() }
    }

    fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
        self.eval_passage(Passage::whole(source))
    }

    fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
        let entry = resolve(&self.context.engine, name, arguments.len())?.clone();
        self.context.meter.restart();
        entry.call(&mut self.context, &arguments).map(|datum| present(datum).unwrap_or(Datum::NAN))
    }

    fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
        let datum = present(datum)?;
        Place::declare(name, &mut self.variables)?.set(&mut self.context, datum)
    }

    fn get(&self, name: &str) -> Option<Datum> {
        match Place::find(name, &self.variables)? {
            Place::Counter(number) => Some(self.context.counters.get(number).cloned().unwrap_or(Datum::ZERO)),
            Place::Identifier(identifier) => self.context.identifiers.get(identifier).ok().cloned(),
            Place::Variable(slot) => self.context.variables.get(slot).cloned(),
        }
    }

    fn names(&self) -> Vec<String> {
        let counters = self.context.counters.iter().enumerate().filter(|(_, datum)| *datum.to_text() != *b"0");
        let mut names: Vec<_> = self.variables.keys().cloned().chain(self.context.identifiers.names()).collect();
        names.sort_unstable();
        names.extend(counters.map(|(number, _)| format!("#{number}")));
        names
    }

    fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
        Ok(datum.to_bytes().into_owned())
    }
}
