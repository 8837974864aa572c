//! Numbers written for people.

use dialects_core::kit::FromDatum;
use dialects_core::{Error, Library, Result};

use super::adapter::{room, wrong_option};
use crate::Specs;
use crate::context::Context;
use crate::number::{Extended, Form};
use crate::print::{Notation, notated, punctuated};
use crate::value::Datum;

const DEFAULT_DIGITS: usize = 6;

/// A number as C's `printf` writes it, with another decimal `point` and a `separator` of thousands.
pub fn fmt(
    x: Extended,
    notation: Notation,
    digits: Option<i64>,
    point: Option<u8>,
    separator: Option<u8>,
) -> Result<Vec<u8>> {
    let digits = digits.and_then(|digits| usize::try_from(digits).ok()).unwrap_or(DEFAULT_DIGITS);
    room(digits)?;
    Ok(punctuated(&notated(x, notation, digits), point.unwrap_or(b'.'), separator))
}

/// A number with commas, and six decimals if it has a point or fraction. It gets an exponent
/// instead if it is above ten to one less than the limit for its kind: 10 for a fraction, none for an integer.
pub fn pretty(x: &Datum, fraction_limit: Option<i64>, integer_limit: Option<i64>) -> Result<Vec<u8>> {
    let written = Datum::from(&*x.to_text()).number();
    let power = |digits: i64| match digits {
        ..1 => Extended::ZERO,
        1..=20 => 10_u64.pow(digits as u32 - 1).into(),
        _ => Extended::from(10).pow((digits - 1).into()),
    };
    let integer_bound = integer_limit.filter(|digits| (1..20).contains(digits)).map_or(Extended::INFINITY, power);
    let (value, bound, places) = match written.form {
        Form::Whole | Form::Float => (written.value, power(fraction_limit.unwrap_or(10)), DEFAULT_DIGITS),
        Form::Text if x.is_str() => (x.to_integer()?.into(), integer_bound, 0),
        Form::Integer | Form::Text => (x.to_extended() + Extended::ZERO, integer_bound, 0),
    };
    let (notation, digits) =
        if value > bound { (Notation::Scientific, DEFAULT_DIGITS) } else { (Notation::Fixed, places) };
    Ok(punctuated(&notated(value, notation, digits), b'.', Some(b',')))
}

impl FromDatum<Specs> for Notation {
    fn from_datum(datum: &Datum) -> Result<Self> {
        let name = datum.to_text();
        match name.first().map(u8::to_ascii_lowercase) {
            Some(b'f') => Ok(Self::Fixed),
            Some(b's' | b'e') => Ok(Self::Scientific),
            _ => Err(wrong_option(&name, "format of a number", "`fixed` or `scientific`, or leave it out")),
        }
    }
}

fn fmt_in(
    context: &mut Context,
    x: Extended,
    notation: Option<Notation>,
    digits: Option<i64>,
    point: Option<&[u8]>,
    separator: Option<&[u8]>,
) -> Result<Vec<u8>> {
    let first = |text: Option<&[u8]>| text?.first().copied();
    context.reserve(digits.unwrap_or(0), 1)?;
    fmt(x, notation.unwrap_or_default(), digits, first(point), first(separator))
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Writing numbers");
    library
        .add_with_context("fmt(x, [format], digits=6, [point], [separator])", fmt_in)
        .about("x with so many significant digits, or with so many decimals if the format is `fixed` or `scientific`")
        .example("fmt(22/7)", "3.14286")
        .example("fmt(1234567.891, 'f', 2, ',', '.')", "1.234.567,89");
    let without_locale = |x: &Datum, fractions, integers, locale: Option<&Datum>| match locale {
        Some(_) => Err(Error::unsupported("locales")),
        None => pretty(x, fractions, integers),
    };
    library
        .add("pretty(x, fraction_digits=10, [integer_digits], [locale])", without_locale)
        .about("x with commas, or with an exponent if its whole part has too many digits; a locale is not supported")
        .example("pretty(1234567)", "1,234,567")
        .example("pretty(12345.678, 3)", "1.234568e+04");
}
