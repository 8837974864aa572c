//! What ends an evaluation early: an error, or an exit from a block.

use std::rc::Rc;

use dialects_core::{Error, ErrorKind, Source, Span};

use crate::classes::Builtin;
use crate::value::{Datum, Function};

pub(crate) type Outcome<T = Datum> = Result<T, Signal>;

/// An error or a non-local exit on its way up.
pub struct Signal(pub(super) Box<Unwind>);

pub(super) enum Unwind {
    /// With the object that a handler gets, where the error's kind does not tell its class.
    Error(Error, Option<Datum>),
    Exit(Rc<Function>, Datum),
}

impl Signal {
    #[cold]
    pub(crate) fn raise(error: Error, condition: Datum) -> Self {
        Self(Box::new(Unwind::Error(error, Some(condition))))
    }

    /// Places an error, unless it has a place already.
    #[cold]
    pub(super) fn at(self, span: Span) -> Self {
        self.map_error(|error| error.at(span))
    }

    #[cold]
    pub(super) fn within(self, source: &Source) -> Self {
        self.map_error(|error| error.within(source))
    }

    fn map_error(mut self, change: impl FnOnce(Error) -> Error) -> Self {
        if let Unwind::Error(error, condition) = *self.0 {
            *self.0 = Unwind::Error(change(error), condition);
        }
        self
    }

    pub(super) fn error(&self) -> Option<&Error> {
        if let Unwind::Error(error, _) = &*self.0 { Some(error) } else { None }
    }

    /// The object that stands for the error in an `exception` clause.
    pub(super) fn condition(&self, source: &Source) -> Option<Datum> {
        let Unwind::Error(error, condition) = &*self.0 else { return None };
        let class = match error.kind() {
            ErrorKind::Type(_) => Builtin::TypeError,
            ErrorKind::Raised(_) => Builtin::SimpleError,
            ErrorKind::DivisionByZero => Builtin::DivisionByZeroError,
            ErrorKind::Overflow(_) => Builtin::ArithmeticOverflowError,
            ErrorKind::Domain(_) => Builtin::ArithmeticError,
            _ => Builtin::Error,
        };
        Some(condition.clone().unwrap_or_else(|| Datum::condition(class, error.clone().within(source))))
    }

    /// The error for the host.
    pub(in crate::eval) fn into_error(self) -> Error {
        match *self.0 {
            Unwind::Error(error, _) => error,
            Unwind::Exit(..) => Error::raised("an exit function was called outside the session of its block"),
        }
    }
}

impl From<Error> for Signal {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Box::new(Unwind::Error(error, None)))
    }
}
