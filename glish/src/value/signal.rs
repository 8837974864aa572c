//! The ways in which an operation can go wrong.

use std::cell::Cell;
use std::rc::Rc;

use dialects_core::{Error, ErrorKind};

use super::{Datum, Record};

/// What an operation gives in place of a value.
#[derive(Debug)]
pub enum Signal {
    /// The result is a new fail value.
    Fail(Error),
    /// The result is the fail value that the operation was given.
    Propagate(Rc<Failure>),
    /// The error is reported, the result is `F`, and the program goes on.
    Warn(Error),
    /// The program ends with the error.
    Stop(Error),
    /// The program ends by `exit`.
    Exit(i32),
}

impl From<Error> for Signal {
    #[cold]
    fn from(error: Error) -> Self {
        let stops = error.is_fatal() || matches!(error.kind(), ErrorKind::Unsupported(_) | ErrorKind::Denied(_));
        if stops { Self::Stop(error) } else { Self::Fail(error) }
    }
}

impl Signal {
    /// Turns a new fail into a warning.
    pub fn into_warning(self) -> Self {
        if let Self::Fail(error) = self { Self::Warn(error) } else { self }
    }
}

/// A value of type `fail`.
#[derive(Debug)]
pub struct Failure {
    /// What the host sees if the program ends with it.
    pub error: Error,
    pub attributes: Rc<Record>,
    /// Whether a type test has looked at it.
    pub is_handled: Cell<bool>,
}

impl Failure {
    pub fn new(error: Error, message: Datum) -> Rc<Self> {
        let attributes = Rc::new(Record::from_iter([("message", message)]));
        Rc::new(Self { error, attributes, is_handled: Cell::new(false) })
    }

    /// A new fail with the same message and place.
    pub fn again(&self) -> Rc<Self> {
        Rc::new(Self { error: self.error.clone(), attributes: self.attributes.clone(), is_handled: Cell::new(false) })
    }
}

impl Datum {
    /// The value as the operand of something that passes a fail on.
    #[inline]
    pub(crate) fn unless_fail(self) -> Result<Self, Signal> {
        if let super::Data::Fail(failure) = self.0 { Err(Signal::Propagate(failure)) } else { Ok(self) }
    }
}
