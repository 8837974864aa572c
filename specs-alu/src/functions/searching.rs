//! Finding and comparing texts. A position is 0 for what is not found.

use dialects_core::kit::FromDatum;
use dialects_core::{Library, Result};
use memchr::memmem;

use super::adapter::{Hint, Reads, at_least, clamped, wrong_option};
use crate::Specs;
use crate::context::Context;
use crate::record::Separators;
use crate::value::Datum;

/// What [`verify`] looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sought {
    /// `N`: a byte that is not in the reference.
    #[default]
    NoMatch,
    /// `M`: a byte that is.
    Match,
}

impl FromDatum<Specs> for Sought {
    fn from_datum(datum: &Datum) -> Result<Self> {
        match &*datum.to_text() {
            b"N" | b"n" => Ok(Self::NoMatch),
            b"M" | b"m" => Ok(Self::Match),
            other => Err(wrong_option(other, "option of `verify`", "`N` or `M`")),
        }
    }
}

/// The position of the first occurrence of `needle`.
pub fn pos(needle: &[u8], haystack: &[u8]) -> usize {
    index(haystack, needle, None)
}

/// The position of the last occurrence of `needle`.
pub fn lastpos(needle: &[u8], haystack: &[u8]) -> usize {
    memmem::rfind(haystack, needle).map_or(0, |offset| offset + 1)
}

/// The position of the first occurrence of `needle` at `start` or later.
pub fn index(haystack: &[u8], needle: &[u8], start: Option<i64>) -> usize {
    let skipped = clamped(start.unwrap_or(1)).saturating_sub(1);
    haystack.get(skipped..).and_then(|rest| memmem::find(rest, needle)).map_or(0, |offset| skipped + offset + 1)
}

/// Whether any of the needles occurs.
pub fn includes<'a>(haystack: &[u8], needles: impl IntoIterator<Item = &'a [u8]>) -> bool {
    needles.into_iter().any(|needle| pos(needle, haystack) > 0)
}

/// Whether all of the needles occur.
pub fn includesall<'a>(haystack: &[u8], needles: impl IntoIterator<Item = &'a [u8]>) -> bool {
    needles.into_iter().all(|needle| pos(needle, haystack) > 0)
}

/// Whether the text starts with `short`, or with its first `length` bytes.
pub fn abbrev(text: &[u8], short: &[u8], length: Option<i64>) -> Result<bool> {
    let length = at_least(1, "length", length.unwrap_or(i64::MAX))?;
    Ok(text.starts_with(&short[..short.len().min(length)]))
}

/// The position of the first byte in which two texts differ, when the shorter is padded.
pub fn compare(x: &[u8], y: &[u8], pad: Option<u8>) -> usize {
    let at = |text: &[u8], offset| text.get(offset).copied().or(pad).unwrap_or(b' ');
    (0..x.len().max(y.len())).find(|&offset| at(x, offset) != at(y, offset)).map_or(0, |offset| offset + 1)
}

/// The position of the first byte, at `start` or later, that is not in `reference`, or that is.
pub fn verify(text: &[u8], reference: &[u8], sought: Sought, start: Option<i64>) -> Result<usize> {
    let (skipped, reference) = (at_least(1, "start", start.unwrap_or(1))? - 1, Separators::of(reference));
    let found = text.iter().skip(skipped).position(|byte| reference.contains(*byte) == (sought == Sought::Match));
    Ok(found.map_or(0, |offset| skipped + offset + 1))
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Searching");
    let position = |find: fn(&[u8], &[u8]) -> usize| {
        move |context: &mut Context, needle: &[u8], haystack: Option<&[u8]>| {
            context.records.or(haystack).map(|haystack| find(needle, haystack))
        }
    };
    library
        .add_with_context("pos(needle, [haystack])", position(pos))
        .hinted(Hint::reading(Reads::Unless(1)))
        .about("Position of the first occurrence in the haystack or record, or 0")
        .example("pos('an', 'banana')", "2");
    library
        .add_with_context("lastpos(needle, [haystack])", position(lastpos))
        .hinted(Hint::reading(Reads::Unless(1)))
        .about("Position of the last occurrence in the haystack or record, or 0")
        .example("lastpos('an', 'banana')", "4");
    library
        .add("index(haystack, needle, start=1)", index)
        .about("Position of the first occurrence from the start on, or 0")
        .example("index('banana', 'an', 3)", "4");
    let inclusion = |all: bool| {
        type Text<'a> = Option<&'a [u8]>;
        move |context: &mut Context, haystack: Text, first: &[u8], second: Text, third: Text, fourth: Text| {
            let needles = [Some(first), second, third, fourth].into_iter().flatten();
            context
                .records
                .or(haystack)
                .map(|text| if all { includesall(text, needles) } else { includes(text, needles) })
        }
    };
    library
        .add_with_context("includes([haystack], needle, [second], [third], [fourth])", inclusion(false))
        .hinted(Hint::reading(Reads::Unless(0)))
        .about("Whether any of the needles occurs in the haystack or record")
        .example("includes('teapot', 'cup', 'pot')", "1");
    library
        .add_with_context("includesall([haystack], needle, [second], [third], [fourth])", inclusion(true))
        .hinted(Hint::reading(Reads::Unless(0)))
        .about("Whether all of the needles occur in the haystack or record")
        .example("includesall('teapot', 'cup', 'pot')", "0");
    library
        .add("abbrev(text, short, [length])", abbrev)
        .about("Whether the text starts with the short form, or with so many of its bytes")
        .example("abbrev('January', 'Jaguar', 2)", "1");
    library
        .add("compare(x, y, [pad])", compare)
        .about("Position of the first difference, with the shorter text padded, or 0")
        .example("compare('stone', 'store')", "4");
    library
        .add(
            "verify(text, reference, option='N', start=1)",
            |text: &[u8], reference: &[u8], sought: Option<Sought>, start| {
                verify(text, reference, sought.unwrap_or_default(), start)
            },
        )
        .about("Position of the first byte that is `N`ot in the reference, or that `M`atches it, or 0")
        .example("verify('20x4', '0123456789')", "3");
}
