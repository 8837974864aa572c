//! What passes between a host and Dylan: its own Rust values, and [`Value`].

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Error, Result, Value};
use foldhash::HashMap;

use crate::classes::Builtin;
use crate::number::{Format, Number, integer};
use crate::print;
use crate::value::{Class, Cursor, Datum, HostObject, Object};

/// A Rust type whose values are the instances of a Dylan class. They print by `Display`.
///
/// [`Settings::with_class`](crate::Settings::with_class) makes the name known to programs.
pub trait HostClass: Display + 'static {
    /// The name of the class, such as `<money>`.
    const NAME: &'static str;
    /// Whether the class lies below `<number>`, and not just below `<object>`.
    const IS_NUMBER: bool = false;
}

/// An instance of a [`HostClass`], as an argument or the result of a host's function or method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Host<T>(pub T);

/// The one class of `T` on this thread, which a datum never leaves.
pub(crate) fn class_of<T: HostClass>() -> Rc<Class> {
    thread_local! {
        static CLASSES: RefCell<HashMap<TypeId, Rc<Class>>> = RefCell::default();
    }
    let superclass = if T::IS_NUMBER { Builtin::Number } else { Builtin::Object };
    let create = || Rc::new(Class::for_host(T::NAME, superclass));
    CLASSES.with_borrow_mut(|classes| classes.entry(TypeId::of::<T>()).or_insert_with(create).clone())
}

impl<T: HostClass> From<Host<T>> for Datum {
    fn from(Host(value): Host<T>) -> Self {
        Self(Object::Host(Rc::new(HostObject { class: class_of::<T>(), value: Box::new(value) })))
    }
}

impl Datum {
    /// The host's value, if this is an instance of its class.
    pub fn as_host<T: HostClass>(&self) -> Option<&T> {
        let Object::Host(object) = &self.0 else { return None };
        (&*object.value as &dyn Any).downcast_ref()
    }
}

impl TryFrom<Number> for Datum {
    type Error = Error;

    /// Refuses a float that Dylan does not have: an infinity, NaN or a subnormal.
    #[inline]
    fn try_from(number: Number) -> Result<Self> {
        if let Number::Single(_) | Number::Double(_) = number {
            number.real()?;
        }
        Ok(Self::number(number))
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(integer) => Self::Integer(integer),
            Number::Ratio(ratio) => Self::Ratio(ratio.numerator(), ratio.denominator()),
            Number::Single(single) => Self::Real(single.into()),
            Number::Double(double) => Self::Real(double),
            Number::Complex(_) => {
                let (real, imaginary) = number.parts();
                Self::Complex(real.rounded_to(Format::Double), imaginary.rounded_to(Format::Double))
            }
        }
    }
}

impl TryFrom<Value> for Number {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        let double = |real| Format::Double.result(real);
        match value {
            Value::Integer(integer) => Ok(Self::Integer(integer)),
            Value::BigInteger(_) => Err(integer::overflow()),
            Value::Ratio(numerator, denominator) => Self::ratio(numerator, denominator),
            Value::Real(real) => double(real).map(Self::from),
            Value::Complex(real, imaginary) => Ok(Self::rectangular(double(real)?, double(imaginary)?)),
            other => Err(Error::wrong_type(format!("expected a Dylan number, found {}", other.describe()))),
        }
    }
}

impl TryFrom<Value> for Datum {
    type Error = Error;

    /// A real becomes a `<double-float>`, a list a `<list>`, and null `#f`.
    #[inline]
    fn try_from(value: Value) -> Result<Self> {
        import(value, Nesting::default())
    }
}

fn import(value: Value, nesting: Nesting) -> Result<Datum> {
    match value {
        Value::Null => Ok(Datum::FALSE),
        Value::Boolean(truth) => Ok(Datum::boolean(truth)),
        Value::Text(text) => Ok(Datum::text(text.chars())),
        Value::List(items) => nesting.descend(|nesting| {
            items.into_iter().map(|item| import(item, nesting)).collect::<Result<Vec<_>>>().map(Datum::list)
        }),
        Value::Missing | Value::Quantity(..) | Value::Bytes(_) | Value::Table(_) | Value::Opaque(_) => {
            Err(Error::wrong_type(format!("Dylan has no counterpart of {}", value.describe())))
        }
        number => number.try_into().map(Datum::number),
    }
}

impl TryFrom<Datum> for Value {
    type Error = Error;

    /// Several values and any sequence but a string become a list, and a character or symbol text.
    fn try_from(datum: Datum) -> Result<Self> {
        let meter = Meter::default();
        print::admit_unshared(&datum, size_of::<Self>(), &meter)?;
        Exporter { meter, range_elements: 0 }.export(&datum, Nesting::default())
    }
}

struct Exporter {
    meter: Meter,
    /// Ranges take no room until they are written out, so they are counted here.
    range_elements: usize,
}

impl Exporter {
    fn export(&mut self, datum: &Datum, nesting: Nesting) -> Result<Value> {
        Ok(match &datum.0 {
            _ if let Some(number) = datum.as_number() => number.into(),
            Object::False | Object::True => datum.is_true().into(),
            Object::Character(letter) => letter.get().into(),
            Object::Symbol(name) => Value::Text(name.to_string()),
            Object::Text(text) => Value::Text(text.characters().collect()),
            Object::Values(values) if values.is_empty() => Value::Null,
            Object::Values(values) => values.iter().map(|value| self.export(value, nesting)).collect::<Result<_>>()?,
            _ if let Some(cursor) = datum.cursor() => nesting.descend(|nesting| self.list(datum, cursor, nesting))?,
            _ => self.opaque(datum)?,
        })
    }

    fn list(&mut self, sequence: &Datum, mut cursor: Cursor, nesting: Nesting) -> Result<Value> {
        if let Object::Range(range) = &sequence.0 {
            let Some(size) = range.size() else { return self.opaque(sequence) };
            self.range_elements = self.range_elements.saturating_add(size);
            self.meter.admit(self.range_elements.saturating_mul(size_of::<Value>()))?;
        }
        let mut items = Vec::new();
        while let Some(element) = cursor.next(&self.meter)? {
            if cursor.dotted_tail().is_some() {
                return self.opaque(sequence);
            }
            items.push(self.export(&element, nesting)?);
        }
        Ok(Value::List(items))
    }

    fn opaque(&self, datum: &Datum) -> Result<Value> {
        print::show(datum, &self.meter).map(Value::Opaque)
    }
}
