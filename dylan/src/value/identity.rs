//! What makes two objects the same.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::fast::FixedState;

use super::{Datum, Object};
use crate::number::{Format, Real};

impl Datum {
    /// A number that is the same for identical objects, and seldom for others.
    pub(super) fn identity_hash(&self) -> u64 {
        // Adding zero turns -0 into 0, to which it is identical.
        let bits = |float: f64| (float + 0.0).to_bits();
        match &self.0 {
            Object::Integer(integer) => *integer as u64,
            Object::Single(float) | Object::Double(float) => bits(float.get()),
            Object::Character(letter) => letter.0,
            Object::Builtin(class) => *class as u64,
            Object::Native(position) => *position as u64,
            Object::Symbol(name) => FixedState::default().hash_one(name),
            Object::Compound(number) => {
                let parts: [Real; 2] = number.parts().into();
                FixedState::default().hash_one(parts.map(|part| (part.terms(), bits(part.rounded_to(Format::Double)))))
            }
            _ => self.address().unwrap_or(0) as u64,
        }
    }

    /// Dylan's `==`.
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Object::False, Object::False) | (Object::True, Object::True) => true,
            (Object::EmptyList, Object::EmptyList) => true,
            (Object::Integer(a), Object::Integer(b)) => a == b,
            (Object::Single(a), Object::Single(b)) | (Object::Double(a), Object::Double(b)) => a.get() == b.get(),
            (Object::Compound(a), Object::Compound(b)) => a == b,
            (Object::Character(a), Object::Character(b)) => a == b,
            (Object::Builtin(a), Object::Builtin(b)) => a == b,
            (Object::Native(a), Object::Native(b)) => a == b,
            (Object::Symbol(a), Object::Symbol(b)) => a == b,
            _ => self.address().is_some_and(|address| Some(address) == other.address()),
        }
    }

    /// What tells an object with an identity from all others that are alive.
    pub(crate) fn address(&self) -> Option<usize> {
        Some(match &self.0 {
            Object::Text(text) => Rc::as_ptr(text).addr(),
            Object::Range(range) => Rc::as_ptr(range).addr(),
            Object::Condition(condition) => Rc::as_ptr(condition).addr(),
            Object::Host(object) => Rc::as_ptr(object).addr(),
            Object::Generic(generic) => Rc::as_ptr(generic).addr(),
            Object::Function(function) => function.address(),
            _ => Rc::as_ptr(&self.container()?).addr(),
        })
    }
}
