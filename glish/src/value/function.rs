//! Functions as values.

use std::rc::Rc;
use std::sync::Arc;
use std::{fmt, ptr};

use dialects_core::kit::Entry;

use super::Shared;
use crate::Glish;
use crate::code::Code;

#[derive(Clone, Debug)]
pub enum Function {
    Closure(Rc<Closure>),
    Library(&'static Entry<Glish>),
    Host(Rc<Entry<Glish>>),
    /// A function of the original that has no place here, by its name.
    Unsupported(&'static &'static str),
}

/// A function of the program, with the variables that it shares.
pub struct Closure {
    pub code: Arc<Code>,
    /// One for each of the code's captures.
    pub captured: Box<[Rc<Shared>]>,
    /// Stands for the machine whose globals the code counts on.
    pub home: Rc<()>,
}

impl Function {
    pub fn entry(&self) -> Option<&Entry<Glish>> {
        match self {
            Self::Library(entry) => Some(entry),
            Self::Host(entry) => Some(entry),
            Self::Closure(_) | Self::Unsupported(_) => None,
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Closure(one), Self::Closure(other)) => Rc::ptr_eq(one, other),
            (Self::Unsupported(one), Self::Unsupported(other)) => one == other,
            _ => self.entry().zip(other.entry()).is_some_and(|(one, other)| ptr::eq(one, other)),
        }
    }
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.code.parameters.keys()).finish()
    }
}
