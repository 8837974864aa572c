//! The messages that name values.

use dialects_core::Error;

use super::Signal;
use crate::classes::Builtin;
use crate::print::brief;
use crate::value::Datum;

/// An argument that is not of the class that a built-in function takes.
#[cold]
pub(crate) fn expected(class: &str, found: &Datum) -> Error {
    Error::wrong_type(format!("expected an instance of `{class}`, found `{}`", brief(found)))
}

/// A value that does not have the type declared for `name`.
#[cold]
pub(super) fn mistyped(name: &str, declared: &Datum, found: &Datum) -> Error {
    let declared = declared.as_class().map_or_else(|| brief(declared), |class| class.name().to_owned());
    Error::wrong_type(format!("`{name}` must be an instance of `{declared}`, and `{}` is not", brief(found)))
}

#[cold]
pub(super) fn no_method(function: &str, arguments: &[Datum]) -> Signal {
    failed_dispatch(format!("`{function}` has no method for {}", classes(arguments)))
}

#[cold]
pub(super) fn ambiguous(function: &str, arguments: &[Datum]) -> Signal {
    failed_dispatch(format!("`{function}` has no single best method for {}", classes(arguments)))
}

/// To the host this is a wrong type, but to a program it is no `<type-error>`, as no `::` has failed.
fn failed_dispatch(message: String) -> Signal {
    let error = Error::wrong_type(message);
    Signal::raise(error.clone(), Datum::condition(Builtin::Error, error))
}

fn classes(arguments: &[Datum]) -> String {
    let names: Vec<String> = arguments.iter().map(|argument| argument.class().name().to_owned()).collect();
    format!("`({})`", names.join(", "))
}

#[cold]
pub(super) fn defined_twice(name: &str) -> Error {
    Error::definition(format!("`{name}` is already defined"))
}
