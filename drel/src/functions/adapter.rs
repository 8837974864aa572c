//! The rule for every function's arguments: a missing one gives `missing`, and one of a wrong type `NULL`.

use std::borrow::Cow;

use dialects_core::kit::{BorrowDatum, Entry, FromDatum, IntoDatum, Meter};
use dialects_core::{Engine, Error, Result, Source, Span};

use crate::Drel;
use crate::value::{Complex, Datum, Integer, List, Number, Reference, Table, Text};

/// What one evaluation runs under.
#[derive(Debug)]
pub struct Context {
    pub(crate) engine: Engine<Drel>,
    pub(crate) meter: Meter,
}

impl Context {
    pub(crate) fn new(engine: &Engine<Drel>) -> Self {
        Self { engine: engine.clone(), meter: engine.meter() }
    }
}

/// Ends a function or a whole program early, with a result or an error.
#[derive(Debug)]
pub enum Signal {
    /// The result is `NULL`.
    Null,
    /// The result is `missing`.
    Missing,
    /// There is no result.
    Error(Error),
}

impl Signal {
    /// What was ended gives this.
    pub(crate) fn into_result(self) -> Result<Datum> {
        match self {
            Self::Null => Ok(Datum::Null),
            Self::Missing => Ok(Datum::Missing),
            Self::Error(error) => Err(error),
        }
    }

    pub(crate) fn at(self, span: Span) -> Self {
        if let Self::Error(error) = self { error.at(span).into() } else { self }
    }

    pub(crate) fn within(self, source: &Source) -> Self {
        if let Self::Error(error) = self { error.within(source).into() } else { self }
    }
}

impl From<Error> for Signal {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// How a function departs from the rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hint {
    /// It does not, and it may read all of its arguments.
    #[default]
    Ordinary,
    /// Its time does not grow with the length of a list.
    Quick,
    /// As `Quick`, and it gives the number of rows of a category.
    Length,
    /// It gets missing arguments, and counts its own work.
    Unfiltered,
    /// It gets the current row of the category whose item is written as its argument.
    CurrentRow,
}

/// Applies a function of the library or the host to as many arguments as it takes.
#[inline]
pub(crate) fn call(entry: &Entry<Drel>, context: &mut Context, arguments: &[Datum]) -> Result<Datum> {
    let hint = *entry.hint();
    if hint != Hint::Unfiltered && arguments.iter().any(Datum::is_missing) {
        return Ok(Datum::Missing);
    }
    for argument in arguments {
        match (hint, argument) {
            (Hint::Ordinary, _) => argument.count_pass(&context.meter)?,
            (Hint::Length, Datum::Text(text)) => context.meter.scan(text.bytes_to_scan())?,
            _ => (),
        }
    }
    context.meter.step()?;
    let result = entry.call(context, arguments).or_else(Signal::into_result)?;
    result.admit(&context.meter)?;
    Ok(result)
}

macro_rules! parameters {
    ($($rust:ty: $datum:ident => $converted:expr,)*) => {$(
        impl FromDatum<Drel> for $rust {
            #[inline]
            fn from_datum($datum: &Datum) -> Result<Self, Signal> {
                $converted.ok_or(Signal::Null)
            }
        }
    )*};
}

parameters! {
    Datum: datum => Some(datum.clone()),
    f64: datum => datum.as_f64().filter(|real| real.is_finite()),
    Number: datum => datum.as_number(),
    Complex: datum => datum.as_complex().filter(|complex| complex.is_finite()),
    i64: datum => if let Datum::Integer(integer) = datum { integer.to_i64() } else { None },
    bool: datum => if let Datum::Boolean(boolean) = datum { Some(*boolean) } else { None },
    String: datum => if let Datum::Text(text) = datum { Some(String::from(&**text)) } else { None },
    Reference: datum => if let Datum::Reference(reference) = datum { Some(*reference) } else { None },
}

macro_rules! borrowed_parameters {
    ($($rust:ty: $pattern:pat => $borrowed:expr,)*) => {$(
        impl BorrowDatum<Drel> for $rust {
            #[inline]
            fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
                if let $pattern = datum { Ok(Cow::Borrowed($borrowed)) } else { Err(Signal::Null) }
            }
        }
    )*};
}

borrowed_parameters! {
    str: Datum::Text(text) => &**text,
    Text: Datum::Text(text) => text,
    Integer: Datum::Integer(integer) => integer,
    List: Datum::List(list) => list,
    Table: Datum::Table(table) => table,
}

impl BorrowDatum<Drel> for Datum {
    #[inline]
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
        Ok(Cow::Borrowed(datum))
    }
}

/// Where elements are converted, the rule for arguments holds for them too.
impl<T: FromDatum<Drel>> FromDatum<Drel> for Vec<T> {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        complete(datum)?.as_list().ok_or(Signal::Null)?.iter().map(T::from_datum).collect()
    }
}

impl<T: FromDatum<Drel> + Clone + 'static> BorrowDatum<Drel> for [T] {
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
        Vec::from_datum(datum).map(Cow::Owned)
    }
}

/// The argument, unless one of its elements is missing.
pub(super) fn complete(datum: &Datum) -> Result<&Datum, Signal> {
    if datum.holds_missing() { Err(Signal::Missing) } else { Ok(datum) }
}

macro_rules! results {
    ($([$($generics:tt)*] $rust:ty,)*) => {$(
        impl<$($generics)*> IntoDatum<Drel> for $rust {
            #[inline]
            fn into_datum(self) -> Result<Datum, Signal> {
                Ok(self.into())
            }
        }
    )*};
}

results! {
    [] Datum, [] bool, [] i32, [] i64, [] usize, [] f64, [] char, [] String, [] &'static str,
    [] Integer, [] Number, [] Complex, [] Text, [] List, [] Table,
    [T: Into<Datum>] Option<T>,
    [T: Into<Datum>] Vec<T>,
}
