//! The table of a dialect's functions. One entry feeds arity checks, help, completion, the
//! reference pages and the snapshots, so that they cannot drift apart.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::adapter::{IntoContextFunction, IntoFunction};
use crate::error::Result;
use crate::function::{Function, Language};
use crate::signature::{self, Signature, wrong_arity};

/// A use of a function, and what the dialect prints for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The text to evaluate.
    pub source: &'static str,
    /// The lines of input, for a function that reads records. `source` is then a whole specification.
    pub input: Option<&'static str>,
    /// What is printed.
    pub result: &'static str,
}

/// What a reader needs to know about a function.
#[derive(Clone, Debug)]
pub struct Description {
    name: String,
    signature: String,
    fewest: usize,
    most: Option<usize>,
    aliases: Vec<&'static str>,
    family: &'static str,
    summary: &'static str,
    examples: Vec<Example>,
}

impl Description {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &[&'static str] {
        &self.aliases
    }

    /// The name, then its other names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.name()).chain(self.aliases.iter().copied())
    }

    /// The name and parameters. `[x]` and `x=1` may be left out, `x...` is any number of
    /// arguments, and `x:` is a keyword.
    pub fn signature(&self) -> &str {
        &self.signature
    }

    /// The parameters, as the signature writes them.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        signature::parameters(&self.signature)
    }

    /// The heading that it is listed under.
    pub fn family(&self) -> &str {
        self.family
    }

    /// What it does.
    pub fn summary(&self) -> &str {
        self.summary
    }

    /// Uses of it.
    pub fn examples(&self) -> &[Example] {
        &self.examples
    }

    /// Refuses a wrong number of arguments.
    #[inline]
    pub fn check_arity(&self, count: usize) -> Result<()> {
        if count >= self.fewest && self.most.is_none_or(|most| count <= most) {
            Ok(())
        } else {
            Err(wrong_arity(&self.signature, self.fewest, self.most, count))
        }
    }
}

/// A function with its [`Description`]. A compiled program keeps a clone, which shares both.
pub struct Entry<L: Language> {
    description: Arc<Description>,
    function: Arc<dyn Function<L>>,
    hint: L::Hint,
}

impl<L: Language> Entry<L> {
    /// Says what the function does, in a sentence without a final point.
    pub fn about(&mut self, summary: &'static str) -> &mut Self {
        Arc::make_mut(&mut self.description).summary = summary;
        self
    }

    /// Adds an example.
    pub fn example(&mut self, source: &'static str, result: &'static str) -> &mut Self {
        Arc::make_mut(&mut self.description).examples.push(Example { source, input: None, result });
        self
    }

    /// Adds an example that reads lines of input.
    pub fn example_on(&mut self, input: &'static str, source: &'static str, result: &'static str) -> &mut Self {
        Arc::make_mut(&mut self.description).examples.push(Example { source, input: Some(input), result });
        self
    }

    /// Adds another name.
    pub fn alias(&mut self, name: &'static str) -> &mut Self {
        Arc::make_mut(&mut self.description).aliases.push(name);
        self
    }

    /// Tells the dialect's compiler something about the function.
    pub fn hinted(&mut self, hint: L::Hint) -> &mut Self {
        self.hint = hint;
        self
    }

    /// The description.
    #[inline]
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// What [`hinted`](Self::hinted) set. A host's functions have the default.
    #[inline]
    pub fn hint(&self) -> &L::Hint {
        &self.hint
    }

    /// Applies the function to a number of arguments that [`Description::check_arity`] admits.
    #[inline]
    pub fn call(&self, context: &mut L::Context, arguments: &[L::Datum]) -> Result<L::Datum, L::Signal> {
        self.function.call(context, arguments)
    }
}

impl<L: Language> Clone for Entry<L> {
    fn clone(&self) -> Self {
        Self { description: self.description.clone(), function: self.function.clone(), hint: self.hint.clone() }
    }
}

impl<L: Language> fmt::Debug for Entry<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.description.signature())
    }
}

/// A dialect's functions, by name.
pub struct Library<L: Language> {
    entries: Vec<Entry<L>>,
    positions: HashMap<String, usize>,
    family: &'static str,
}

impl<L: Language> Library<L> {
    /// The library that `fill` adds functions to.
    pub fn build(fill: impl FnOnce(&mut Self)) -> Self {
        Self { entries: Vec::new(), positions: HashMap::new(), family: "" }.extended(fill)
    }

    /// Adds functions, and then indexes them: only by then are their aliases known.
    pub(crate) fn extended(mut self, fill: impl FnOnce(&mut Self)) -> Self {
        let known = self.entries.len();
        fill(&mut self);
        for (position, entry) in self.entries.iter().enumerate().skip(known) {
            self.positions.extend(entry.description.names().map(|name| (Self::key(name).into_owned(), position)));
        }
        self
    }

    /// Sets the heading for the functions that are added next.
    pub fn family(&mut self, heading: &'static str) {
        self.family = heading;
    }

    /// Adds a plain typed function under a signature as [`Description::signature`] has it.
    pub fn add<Shape>(&mut self, signature: &str, function: impl IntoFunction<L, Shape>) -> &mut Entry<L> {
        self.push(signature, function.into_function())
    }

    /// Adds a typed function whose first parameter is the dialect's context.
    pub fn add_with_context<Shape>(
        &mut self,
        signature: &str,
        function: impl IntoContextFunction<L, Shape>,
    ) -> &mut Entry<L> {
        self.push(signature, function.into_function())
    }

    /// Adds a function that takes its arguments unconverted.
    pub fn add_raw(&mut self, signature: &str, function: impl Function<L> + 'static) -> &mut Entry<L> {
        self.push(signature, Arc::new(function))
    }

    /// The function of that name or alias.
    pub fn get(&self, name: &str) -> Option<&Entry<L>> {
        self.positions.get(&*Self::key(name)).map(|&position| &self.entries[position])
    }

    /// All functions, in the order in which they were added.
    pub fn entries(&self) -> &[Entry<L>] {
        &self.entries
    }

    /// The descriptions of all functions, family by family.
    pub fn descriptions(&self) -> impl Iterator<Item = &Description> {
        self.entries.iter().map(Entry::description)
    }

    fn push(&mut self, signature: &str, function: Arc<dyn Function<L>>) -> &mut Entry<L> {
        let Signature { name, fewest, most } = Signature::parse(signature);
        let description = Description {
            name: name.to_owned(),
            signature: signature.to_owned(),
            fewest,
            most,
            aliases: Vec::new(),
            family: self.family,
            summary: "",
            examples: Vec::new(),
        };
        self.entries.push_mut(Entry { description: Arc::new(description), function, hint: L::Hint::default() })
    }

    fn key(name: &str) -> Cow<'_, str> {
        if L::CASELESS && name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            name.to_ascii_lowercase().into()
        } else {
            name.into()
        }
    }
}

impl<L: Language> Clone for Library<L> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), positions: self.positions.clone(), family: self.family }
    }
}

impl<L: Language> fmt::Debug for Library<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.entries).finish()
    }
}
