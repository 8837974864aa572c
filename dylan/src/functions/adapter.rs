//! Between Dylan's values and Rust's types. An argument of the wrong class is an error: `3.0` is no `<integer>`.

use std::borrow::Cow;

use dialects_core::kit::{BorrowDatum, FromDatum, IntoDatum};

use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::Outcome;
use crate::eval::errors::expected;
use crate::host::{Host, HostClass};
use crate::number::Number;
use crate::value::{Datum, Object};

/// The methods, and sealed domains, that most open functions have.
pub(super) const ONE_NUMBER: &[&[Builtin]] = &[&[Builtin::Complex]];
pub(super) const TWO_NUMBERS: &[&[Builtin]] = &[&[Builtin::Complex, Builtin::Complex]];

/// Converts the value of a keyword, if it was given.
pub(super) fn optional<T: FromDatum<Dylan>>(value: Option<&Datum>) -> Outcome<Option<T>> {
    value.map(T::from_datum).transpose()
}

/// An argument that must be an instance of a class, and is used as it is.
pub(super) fn require(class: Builtin, datum: &Datum) -> Outcome<&Datum> {
    if datum.is_a(class) { Ok(datum) } else { Err(expected(class.name(), datum).into()) }
}

impl FromDatum<Dylan> for Datum {
    fn from_datum(datum: &Datum) -> Outcome {
        Ok(datum.clone())
    }
}

impl BorrowDatum<Dylan> for Datum {
    fn borrow_datum(datum: &Datum) -> Outcome<Cow<'_, Self>> {
        Ok(Cow::Borrowed(datum))
    }
}

impl FromDatum<Dylan> for Number {
    #[inline]
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        Ok(datum.as_number().ok_or_else(|| expected("<complex>", datum))?)
    }
}

impl FromDatum<Dylan> for i64 {
    #[inline]
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        if let Object::Integer(integer) = datum.0 { Ok(integer) } else { Err(expected("<integer>", datum).into()) }
    }
}

/// Any real number, rounded.
impl FromDatum<Dylan> for f64 {
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        Ok(datum.as_number().and_then(Number::as_f64).ok_or_else(|| expected("<real>", datum))?)
    }
}

/// Any object, as a test takes it.
impl FromDatum<Dylan> for bool {
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        Ok(datum.is_true())
    }
}

impl FromDatum<Dylan> for char {
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        if let Object::Character(letter) = datum.0 {
            Ok(letter.get())
        } else {
            Err(expected("<character>", datum).into())
        }
    }
}

impl FromDatum<Dylan> for String {
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        let Object::Text(text) = &datum.0 else { return Err(expected("<string>", datum).into()) };
        Ok(text.characters().collect())
    }
}

impl BorrowDatum<Dylan> for str {
    fn borrow_datum(datum: &Datum) -> Outcome<Cow<'_, Self>> {
        String::from_datum(datum).map(Cow::Owned)
    }
}

impl<T: HostClass + Clone> FromDatum<Dylan> for Host<T> {
    fn from_datum(datum: &Datum) -> Outcome<Self> {
        Ok(Host(datum.as_host::<T>().ok_or_else(|| expected(T::NAME, datum))?.clone()))
    }
}

macro_rules! into_datum {
    ($($rust:ty: |$value:pat_param| $datum:expr,)*) => {$(
        impl IntoDatum<Dylan> for $rust {
            #[inline]
            fn into_datum(self) -> Outcome {
                let $value = self;
                Ok($datum)
            }
        }
    )*};
}

into_datum! {
    Datum: |datum| datum,
    (): |()| Datum::several(Vec::new()),
    bool: |truth| Datum::boolean(truth),
    i32: |integer| Datum::integer(integer.into()),
    i64: |integer| Datum::integer(integer),
    f32: |single| Number::Single(single).try_into()?,
    f64: |double| Number::Double(double).try_into()?,
    Number: |number| number.try_into()?,
    char: |character| Datum::character(character),
    String: |text| Datum::text(text.chars()),
    &str: |text| Datum::text(text.chars()),
}

impl<T: HostClass> IntoDatum<Dylan> for Host<T> {
    fn into_datum(self) -> Outcome {
        Ok(self.into())
    }
}

/// Two values.
impl<A: IntoDatum<Dylan>, B: IntoDatum<Dylan>> IntoDatum<Dylan> for (A, B) {
    fn into_datum(self) -> Outcome {
        Ok(Datum::several(vec![self.0.into_datum()?.first(), self.1.into_datum()?.first()]))
    }
}

/// Three values.
impl<A: IntoDatum<Dylan>, B: IntoDatum<Dylan>, C: IntoDatum<Dylan>> IntoDatum<Dylan> for (A, B, C) {
    fn into_datum(self) -> Outcome {
        let values = [self.0.into_datum()?, self.1.into_datum()?, self.2.into_datum()?];
        Ok(Datum::several(values.map(Datum::first).into()))
    }
}
