//! The value that a host passes in and gets back.

use crate::error::{Error, Result};

/// A value in a form that belongs to no dialect.
///
/// Each dialect computes with a `Datum` of its own, and converts to and from this with `TryFrom`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value: dREL's `NULL`, or the result of a text that has none.
    #[default]
    Null,
    /// dREL's `missing`.
    Missing,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// A whole number beyond 64 bits, as its sign and decimal digits.
    BigInteger(String),
    /// An exact fraction: numerator and denominator.
    Ratio(i64, i64),
    /// A floating-point number. Calcpad's `Undefined` is NaN.
    Real(f64),
    /// A complex number: real and imaginary part.
    Complex(f64, f64),
    /// A number, and the name of its unit.
    Quantity(Box<Value>, String),
    /// Unicode text.
    Text(String),
    /// A string that is not UTF-8.
    Bytes(Vec<u8>),
    /// A list, a vector, or several values returned at once.
    List(Vec<Value>),
    /// A table or record, in its own order.
    Table(Vec<(String, Value)>),
    /// Something that cannot leave its dialect, such as a function, as the dialect writes it.
    Opaque(String),
}

impl Value {
    /// [`Text`](Self::Text) if the bytes are UTF-8, else [`Bytes`](Self::Bytes).
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        String::from_utf8(bytes.into()).map_or_else(|error| Self::Bytes(error.into_bytes()), Self::Text)
    }

    /// A [`Table`](Self::Table) of these keys and values.
    pub fn table(entries: impl IntoIterator<Item = (impl Into<String>, impl Into<Value>)>) -> Self {
        Self::Table(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }

    /// The nearest `f64`, for a real number of any kind without a unit.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::BigInteger(ref digits) => digits.parse().ok(),
            Self::Ratio(numerator, denominator) => Some(numerator as f64 / denominator as f64),
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The integer, for a number that is exactly one.
    pub fn as_i64(&self) -> Option<i64> {
        const BOUND: f64 = -(i64::MIN as f64);
        match *self {
            Self::Integer(integer) => Some(integer),
            Self::Real(real) if real.fract() == 0.0 && (-BOUND..BOUND).contains(&real) => Some(real as i64),
            _ => None,
        }
    }

    /// The text, for a [`Text`](Self::Text).
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// What kind of value this is, in words for a message: "a list".
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Missing => "missing",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::BigInteger(_) => "an integer beyond 64 bits",
            Self::Ratio(..) => "a ratio",
            Self::Real(_) => "a real number",
            Self::Complex(..) => "a complex number",
            Self::Quantity(..) => "a number with a unit",
            Self::Text(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::List(_) => "a list",
            Self::Table(_) => "a table",
            Self::Opaque(_) => "an opaque value",
        }
    }

    fn mismatch(&self, wanted: &str) -> Error {
        Error::wrong_type(format!("expected {wanted}, found {}", self.describe()))
    }
}

macro_rules! from_rust {
    ($($rust:ty => $variant:ident,)*) => {$(
        impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from_rust! {
    bool => Boolean,
    i32 => Integer,
    u32 => Integer,
    i64 => Integer,
    f32 => Real,
    f64 => Real,
    char => Text,
    &str => Text,
    String => Text,
}

impl From<u64> for Value {
    fn from(value: u64) -> Self {
        i64::try_from(value).map_or_else(|_| Self::BigInteger(value.to_string()), Self::Integer)
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Self {
        (value as u64).into()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl TryFrom<Value> for f64 {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        value.as_f64().ok_or_else(|| value.mismatch("a real number"))
    }
}

impl TryFrom<Value> for i64 {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        value.as_i64().ok_or_else(|| value.mismatch("an integer"))
    }
}

impl TryFrom<Value> for bool {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        match value {
            Value::Boolean(boolean) => Ok(boolean),
            other => Err(other.mismatch("a boolean")),
        }
    }
}

impl TryFrom<Value> for String {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        match value {
            Value::Text(text) => Ok(text),
            other => Err(other.mismatch("text")),
        }
    }
}

impl<T: TryFrom<Value, Error = Error>> TryFrom<Value> for Vec<T> {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        match value {
            Value::List(items) => items.into_iter().map(T::try_from).collect(),
            other => Err(other.mismatch("a list")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exact_real_becomes_an_integer() {
        assert_eq!(Value::Real(-3.0).as_i64(), Some(-3));
        for real in [0.5, 2f64.powi(63), f64::NAN, f64::INFINITY] {
            assert_eq!(Value::Real(real).as_i64(), None);
        }
    }

    #[test]
    fn bytes_are_text_where_they_can_be() {
        assert_eq!(Value::from_bytes("é"), Value::from("é"));
        assert_eq!(Value::from_bytes([0xe9]), Value::Bytes(vec![0xe9]));
    }
}
