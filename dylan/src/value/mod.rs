//! Dylan's values.

mod class;
mod function;
mod generic;
mod heap;
mod identity;
mod methods;
mod range;
mod sequence;
mod site;
pub(crate) mod types;
mod union;

use std::any::Any;
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dialects_core::Error;

use crate::classes::Builtin;
use crate::number::{Number, Real};
pub(crate) use class::{Class, Instance, Slot};
pub(crate) use function::{Closure, Function, Unit, Variable};
pub(crate) use generic::{Body, Generic, Method, Route};
pub(crate) use heap::{Field, Heap, Held};
pub(crate) use range::Range;
pub(crate) use sequence::{Cursor, PAIR_BYTES, Pair, Text, Vector};
pub(crate) use site::{Filling, Site};
pub(crate) use union::Union;

/// Any Dylan object, or the several values of one expression. Cloning shares the object.
///
/// A function belongs to the session that made it, and cannot be called in another.
#[derive(Clone)]
pub struct Datum(pub(crate) Object);

/// Every payload is one integer or pointer, so that a datum travels in two registers.
#[derive(Clone)]
pub(crate) enum Object {
    /// The content of a slot or global that is not set. Programs never see it.
    Unbound,
    False,
    True,
    EmptyList,
    Integer(i64),
    Single(Float),
    Double(Float),
    Character(Letter),
    Builtin(Builtin),
    /// A built-in function, by its position in the library.
    Native(usize),
    /// A ratio or a complex number.
    Compound(Rc<Number>),
    Symbol(Rc<Arc<str>>),
    Text(Rc<Text>),
    Range(Rc<Range>),
    Condition(Rc<Condition>),
    Host(Rc<HostObject>),
    Generic(Rc<Generic>),
    Pair(Rc<Pair>),
    Vector(Rc<Vector>),
    Instance(Rc<Instance>),
    Class(Rc<Class>),
    Type(Rc<types::Derived>),
    Closure(Rc<Closure>),
    Function(Rc<Function>),
    /// A local variable that closures share. Only slots and captures hold one.
    Variable(Rc<Variable>),
    /// No value, or more than one. Only results are of this kind.
    Values(Rc<Vec<Datum>>),
}

/// A float of either format, as the bits of an `f64`.
#[derive(Clone, Copy)]
pub(crate) struct Float(u64);

impl Float {
    #[inline]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Letter(u64);

impl Letter {
    pub fn get(self) -> char {
        char::from_u32(self.0 as u32).unwrap_or_default()
    }
}

/// An error that a program has caught.
pub(crate) struct Condition {
    pub class: Builtin,
    pub error: Error,
}

/// A host's Rust value, with its class.
pub(crate) struct HostObject {
    pub class: Rc<Class>,
    pub value: Box<dyn HostValue>,
}

pub(crate) trait HostValue: Any + Display {}

impl<T: Any + Display> HostValue for T {}

/// A number that no built-in class and no earlier call has.
pub(crate) fn unique_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(Builtin::ALL.len() as u64);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Datum {
    pub(crate) const UNBOUND: Self = Self(Object::Unbound);
    pub(crate) const FALSE: Self = Self(Object::False);
    pub(crate) const EMPTY_LIST: Self = Self(Object::EmptyList);

    /// The number, if this is a built-in one.
    #[inline]
    pub fn as_number(&self) -> Option<Number> {
        match &self.0 {
            Object::Integer(integer) => Some(Number::Integer(*integer)),
            Object::Single(float) => Some(Number::Single(float.get() as f32)),
            Object::Double(float) => Some(Number::Double(float.get())),
            Object::Compound(number) => Some(**number),
            _ => None,
        }
    }

    /// Whether a test takes this as true, as it does all but `#f`.
    #[inline]
    pub fn is_true(&self) -> bool {
        !matches!(self.0, Object::False)
    }

    /// The values of an expression: none for `values()`, two for `floor(x)`, and mostly just this one.
    pub fn values(&self) -> &[Self] {
        match &self.0 {
            Object::Values(values) => values,
            _ => std::slice::from_ref(self),
        }
    }

    #[inline]
    pub(crate) fn boolean(truth: bool) -> Self {
        Self(if truth { Object::True } else { Object::False })
    }

    #[inline]
    pub(crate) fn integer(integer: i64) -> Self {
        Self(Object::Integer(integer))
    }

    #[inline]
    pub(crate) fn single(float: f32) -> Self {
        Self(Object::Single(Float(f64::from(float).to_bits())))
    }

    #[inline]
    pub(crate) fn double(float: f64) -> Self {
        Self(Object::Double(Float(float.to_bits())))
    }

    /// A number that Dylan's arithmetic gave, and so is known to be finite.
    #[inline]
    pub(crate) fn number(number: Number) -> Self {
        match number {
            Number::Integer(integer) => Self::integer(integer),
            Number::Single(float) => Self::single(float),
            Number::Double(float) => Self::double(float),
            Number::Ratio(_) | Number::Complex(_) => Self(Object::Compound(Rc::new(number))),
        }
    }

    pub(crate) fn real(real: Real) -> Self {
        Self::number(real.into())
    }

    pub(crate) fn character(character: char) -> Self {
        Self(Object::Character(Letter(character.into())))
    }

    pub(crate) fn symbol(name: Arc<str>) -> Self {
        Self(Object::Symbol(Rc::new(name)))
    }

    pub(crate) fn builtin(class: Builtin) -> Self {
        Self(Object::Builtin(class))
    }

    pub(crate) fn function(function: Function) -> Self {
        Self(Object::Function(Rc::new(function)))
    }

    pub(crate) fn condition(class: Builtin, error: Error) -> Self {
        Self(Object::Condition(Rc::new(Condition { class, error })))
    }

    pub(crate) fn several(mut values: Vec<Self>) -> Self {
        if values.len() == 1 { values.swap_remove(0) } else { Self(Object::Values(Rc::new(values))) }
    }

    /// The first value, or `#f` if there is none.
    #[inline]
    pub(crate) fn first(self) -> Self {
        #[cold]
        fn first_of(several: Datum) -> Datum {
            several.values().first().cloned().unwrap_or(Datum::FALSE)
        }
        if matches!(self.0, Object::Values(_)) { first_of(self) } else { self }
    }

    #[inline]
    pub(crate) fn is_bound(&self) -> bool {
        !matches!(self.0, Object::Unbound)
    }

    /// As `clone`, without a call for the commonest kinds.
    #[inline(always)]
    pub(crate) fn copy(&self) -> Self {
        match &self.0 {
            Object::Integer(integer) => Self::integer(*integer),
            Object::Double(float) => Self(Object::Double(*float)),
            Object::Instance(instance) => Self(Object::Instance(instance.clone())),
            _ => self.clone(),
        }
    }

    /// As `drop`, without a call for an instance or where the datum owns nothing.
    #[inline(always)]
    pub(crate) fn discard(self) {
        if self.is_immediate() {
            std::mem::forget(self);
        } else if let Object::Instance(instance) = self.0 {
            drop(instance);
        }
    }

    #[inline(always)]
    fn is_immediate(&self) -> bool {
        use Object::{Builtin, Character, Double, EmptyList, False, Integer, Native, Single, True, Unbound};
        matches!(
            self.0,
            Unbound
                | False
                | True
                | EmptyList
                | Integer(_)
                | Single(_)
                | Double(_)
                | Character(_)
                | Builtin(_)
                | Native(_)
        )
    }
}
