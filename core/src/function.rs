//! The function trait, and the types that it is generic over.

use std::fmt::Debug;

use crate::error::{Error, Result};
use crate::value::Value;

/// The types that a dialect computes with.
pub trait Language: Sized + Send + Sync + 'static {
    /// The dialect's own value.
    type Datum: Clone + TryFrom<Value, Error = Error> + TryInto<Value, Error = Error> + 'static;
    /// What a function may need besides its arguments: modes, the current record, or the whole machine.
    type Context;
    /// What a function gives in place of a value: an [`Error`], or something that the dialect's
    /// evaluator turns into `NULL`, a fail value or a non-local exit.
    type Signal: From<Error>;
    /// What the compiler needs to know about a function, such as a kernel for plain numbers.
    type Hint: Clone + Default + Send + Sync;
    /// The options that only this dialect has.
    type Settings: Clone + Debug + Default + Send + Sync;

    /// Whether function names ignore letter case.
    const CASELESS: bool;

    /// Whether `datum` stands for an argument that was left empty, as in `f(a,,c)`.
    fn is_omitted(_datum: &Self::Datum) -> bool {
        false
    }
}

/// A function of the dialect `L`.
///
/// Plain typed Rust functions and closures are adapted to this trait when they are added to a
/// [`Library`](crate::Library) or an [`Engine`](crate::Engine).
pub trait Function<L: Language>: Send + Sync {
    /// Applies the function. The caller has checked the number of arguments.
    fn call(&self, context: &mut L::Context, arguments: &[L::Datum]) -> Result<L::Datum, L::Signal>;
}

impl<L, F> Function<L> for F
where
    L: Language,
    F: Fn(&mut L::Context, &[L::Datum]) -> Result<L::Datum, L::Signal> + Send + Sync,
{
    #[inline]
    fn call(&self, context: &mut L::Context, arguments: &[L::Datum]) -> Result<L::Datum, L::Signal> {
        self(context, arguments)
    }
}
