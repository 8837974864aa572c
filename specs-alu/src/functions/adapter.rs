//! How values become Rust arguments: every value reads as any type, NaN as 0 or as the text `NaN`.

use std::borrow::Cow;
use std::sync::Arc;

use dialects_core::kit::pattern::Pattern;
use dialects_core::kit::{BorrowDatum, FromDatum, IntoContextFunction, IntoDatum};
use dialects_core::{Error, Function, Result};

use crate::context::Identifier;
use crate::number::Extended;
use crate::print::excerpt;
use crate::value::Datum;
use crate::{Engine, Specs};

/// What the compiler needs to know about a function.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    pub(crate) reads: Reads,
    /// What it asks of the bare field identifier that is its first argument.
    pub(crate) subject: Option<Subject>,
    /// Whether a specification that calls it wants to see the run-out cycle.
    pub(crate) tests_run_out: bool,
    pub(crate) prepare: Option<Prepare>,
}

/// Makes a function in which constant arguments are compiled already, and empties those arguments.
/// A faulty constant gives `None`, because it is an error only if the call is reached.
type Prepare = fn(&Engine, &mut Constants) -> Option<Prepared>;

/// A function with constant arguments compiled into it.
pub(crate) struct Prepared {
    pub function: Arc<dyn Function<Specs>>,
    /// The pattern that its text must match for the result to be true.
    pub search: Option<Arc<Pattern>>,
    /// The bytes of what was compiled.
    pub size: usize,
}

impl Prepared {
    pub(super) fn new<Shape>(function: impl IntoContextFunction<Specs, Shape>) -> Self {
        Self { function: function.into_function(), search: None, size: 0 }
    }
}

/// For each argument of a call, its value if that is known.
pub(crate) type Constants = [Option<Datum>];

/// When a function needs input.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Reads {
    #[default]
    Never,
    Always,
    /// When the argument at this index is left out, which then means the record.
    Unless(usize),
    /// As `Unless(0)`, but an explicit `record()` means something else.
    UnlessText,
}

#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Presence,
    Break,
    Statistics,
    Frequencies,
}

impl Hint {
    pub(super) fn reading(reads: Reads) -> Self {
        Self { reads, ..Self::default() }
    }

    pub(super) fn about(subject: Subject) -> Self {
        Self { subject: Some(subject), ..Self::default() }
    }
}

macro_rules! from_datum {
    ($($type:ty => $convert:expr,)*) => {$(
        impl FromDatum<Specs> for $type {
            #[inline]
            fn from_datum(datum: &Datum) -> Result<Self> {
                $convert(datum)
            }
        }
    )*};
}

from_datum! {
    Datum => |datum: &Datum| Ok(datum.clone()),
    Extended => |datum: &Datum| Ok(datum.to_extended()),
    f64 => |datum: &Datum| Ok(datum.to_f64()),
    i64 => Datum::to_integer,
    bool => |datum: &Datum| Ok(datum.is_true()),
    String => |datum| str::borrow_datum(datum).map(Cow::into_owned),
    u8 => one_byte,
    Identifier => identifier,
}

fn one_byte(datum: &Datum) -> Result<u8> {
    match *datum.to_text() {
        [byte] => Ok(byte),
        ref text => Err(Error::domain(format!("expected one byte, found {}", excerpt(text)))),
    }
}

fn identifier(datum: &Datum) -> Result<Identifier> {
    let name = datum.to_bytes();
    Identifier::named(&name)
        .ok_or_else(|| Error::wrong_type(format!("expected a field identifier, found {}", excerpt(&name))))
}

impl BorrowDatum<Specs> for Datum {
    #[inline]
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>> {
        Ok(Cow::Borrowed(datum))
    }
}

impl BorrowDatum<Specs> for [u8] {
    #[inline]
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>> {
        Ok(datum.to_bytes())
    }
}

impl BorrowDatum<Specs> for str {
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>> {
        let text = match datum.to_bytes() {
            Cow::Borrowed(bytes) => str::from_utf8(bytes).ok().map(Cow::Borrowed),
            Cow::Owned(bytes) => String::from_utf8(bytes).ok().map(Cow::Owned),
        };
        text.ok_or_else(|| Error::wrong_type("expected text, found bytes that are not UTF-8"))
    }
}

macro_rules! into_datum {
    ($($($type:ty),* => $convert:expr;)*) => {$($(
        impl IntoDatum<Specs> for $type {
            #[inline]
            fn into_datum(self) -> Result<Datum> {
                Ok($convert(self))
            }
        }
    )*)*};
}

into_datum! {
    Datum, Extended, f64, i64, i32, bool, Vec<u8>, &'static str => Datum::from;
    String => |text: String| Datum::from(text.into_bytes());
    usize, u64 => |count| Datum::exact(count as i128);
}

/// An argument that must not be below `least`.
pub(super) fn at_least(least: usize, name: &str, value: i64) -> Result<usize> {
    if value < least as i64 {
        return Err(Error::domain(format!("the {name} must be at least {least}, not {value}")));
    }
    Ok(clamped(value))
}

/// A count in which a negative number means none.
pub(super) fn clamped(count: i64) -> usize {
    usize::try_from(count.max(0)).unwrap_or(usize::MAX)
}

/// Room for a result. A call from a text has passed the memory limit by now; one from Rust has none.
pub(super) fn room(length: usize) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    text.try_reserve_exact(length).map_err(|_| Error::overflow(format!("there is no memory for {length} bytes")))?;
    Ok(text)
}

/// The error for an option that is none of those `allowed`.
pub(super) fn wrong_option(given: &[u8], what: &str, allowed: &str) -> Error {
    Error::domain(format!("{} is no {what}; use {allowed}", excerpt(given)))
}
