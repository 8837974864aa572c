//! Parts of a text, and whole texts turned into others.

use dialects_core::kit::FromDatum;
use dialects_core::{Library, Result};

use super::adapter::{Hint, Reads, at_least, clamped, room, wrong_option};
use crate::Specs;
use crate::context::Context;
use crate::record::Separators;
use crate::value::{Datum, Kind};

/// Where a text stands in a width that is not its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Alignment {
    #[default]
    Left,
    Centre,
    Right,
}

impl Alignment {
    /// The padding before the text, and what is kept of the text. The smaller half goes on the left.
    #[inline]
    pub(crate) fn fit(self, text: &[u8], width: usize) -> (usize, &[u8]) {
        let before = self.left_share(width.abs_diff(text.len()));
        if width < text.len() { (0, &text[before..before + width]) } else { (before, text) }
    }

    /// How many of the bytes that are added or cut are so on the left.
    #[inline(always)]
    pub(crate) fn left_share(self, count: usize) -> usize {
        match self {
            Self::Left => 0,
            Self::Centre => count / 2,
            Self::Right => count,
        }
    }

    fn apply(self, text: &[u8], length: i64) -> Result<Vec<u8>> {
        let width = relative_length(text, length);
        let ((before, kept), mut fitted) = (self.fit(text, width), room(width)?);
        fitted.resize(before, b' ');
        fitted.extend_from_slice(kept);
        fitted.resize(width, b' ');
        Ok(fitted)
    }
}

/// Which ends [`strip`] works on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// `B`
    #[default]
    Both,
    /// `L`
    Leading,
    /// `T`
    Trailing,
}

impl FromDatum<Specs> for Ends {
    fn from_datum(datum: &Datum) -> Result<Self> {
        match &*datum.to_text() {
            b"B" | b"b" => Ok(Self::Both),
            b"L" | b"l" => Ok(Self::Leading),
            b"T" | b"t" => Ok(Self::Trailing),
            other => Err(wrong_option(other, "option of `strip`", "`B`, `L` or `T`")),
        }
    }
}

/// The number of bytes.
pub fn length(text: &[u8]) -> usize {
    text.len()
}

/// The same text as a Str.
pub fn string(x: &Datum) -> Datum {
    Datum(Kind::Str(x.to_text()))
}

/// Up to `length` bytes from `start`, which counts from the end if negative. A start of 0 gives nothing at all.
pub fn substr(text: &[u8], start: Option<i64>, length: Option<i64>) -> Option<&[u8]> {
    let offset = match start.unwrap_or(1) {
        0 => return None,
        start @ 1.. => Some(clamped(start - 1)),
        start => usize::try_from(start + text.len() as i64).ok(),
    };
    let rest = offset.and_then(|offset| text.get(offset..)).unwrap_or_default();
    Some(&rest[..rest.len().min(relative_length(text, length.unwrap_or(-1)))])
}

/// The first `length` bytes, padded on the right. A length of -1 is that of the text, -2 one less, and so on.
pub fn left(text: &[u8], length: i64) -> Result<Vec<u8>> {
    Alignment::Left.apply(text, length)
}

/// The last `length` bytes, padded on the left. A negative length is as for [`left`].
pub fn right(text: &[u8], length: i64) -> Result<Vec<u8>> {
    Alignment::Right.apply(text, length)
}

/// The middle `length` bytes, padded on both sides. A negative length is as for [`left`].
pub fn center(text: &[u8], length: i64) -> Result<Vec<u8>> {
    Alignment::Centre.apply(text, length)
}

fn relative_length(text: &[u8], length: i64) -> usize {
    clamped(if length < 0 { length + 1 + text.len() as i64 } else { length })
}

/// The text without the `unwanted` bytes at its ends, which are blank, tab, CR and LF unless given.
pub fn strip<'a>(text: &'a [u8], ends: Ends, unwanted: Option<&[u8]>) -> &'a [u8] {
    let unwanted = Separators::of(unwanted.unwrap_or(b" \t\r\n"));
    let is_unwanted = |byte: &&u8| unwanted.contains(**byte);
    let rest = &text[if ends == Ends::Trailing { 0 } else { text.iter().take_while(is_unwanted).count() }..];
    &rest[..rest.len() - if ends == Ends::Leading { 0 } else { rest.iter().rev().take_while(is_unwanted).count() }]
}

/// The text so many `times` over.
pub fn copies(text: &[u8], times: i64) -> Result<Vec<u8>> {
    let times = at_least(0, "number of copies", times)?;
    room(text.len().saturating_mul(times))?;
    Ok(text.repeat(times))
}

/// The bytes from last to first. It is also called `bswap`.
pub fn reverse(text: &[u8]) -> Vec<u8> {
    text.iter().rev().copied().collect()
}

/// The text with its ASCII letters in upper case.
pub fn ucase(text: &[u8]) -> Vec<u8> {
    text.to_ascii_uppercase()
}

/// The text with its ASCII letters in lower case.
pub fn lcase(text: &[u8]) -> Vec<u8> {
    text.to_ascii_lowercase()
}

/// Each ASCII letter moved 13 places along the alphabet: the conversion `ROT13`.
pub fn rot13(text: &[u8]) -> Vec<u8> {
    let rotated = |byte: &u8| match byte.to_ascii_lowercase() {
        b'a'..=b'm' => byte + 13,
        b'n'..=b'z' => byte - 13,
        _ => *byte,
    };
    text.iter().map(rotated).collect()
}

/// The bytes from `first` to `last`, which are 0 and 255 unless given.
pub fn xrange(first: Option<u8>, last: Option<u8>) -> Vec<u8> {
    (first.unwrap_or(0)..=last.unwrap_or(u8::MAX)).collect()
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Strings");
    let on_record = Hint::reading(Reads::Unless(0));
    library.add("length(text)", length).about("Number of bytes").example("length('naïve')", "6");
    library.add("string(x)", string).about("The same text as a string").example("string(3) + 2", "5");
    library
        .add_with_context(
            "substr([text], start=1, length=-1)",
            |context: &mut Context, text: Option<&[u8]>, start, length| {
                context.records.or(text).map(|text| substr(text, start, length).map_or(Datum::NAN, Datum::from))
            },
        )
        .hinted(on_record)
        .about("Up to so many bytes of the text or record; a negative start counts from the end")
        .example("substr('lighthouse', 6, 3)", "hou")
        .example("substr('lighthouse', -3)", "use");
    let aligned = |align: fn(&[u8], i64) -> Result<Vec<u8>>| {
        move |context: &mut Context, text: Option<&[u8]>, length: i64| {
            context.reserve(length, 1).and_then(|()| align(context.records.or(text)?, length))
        }
    };
    library
        .add_with_context("left([text], length)", aligned(left))
        .hinted(on_record)
        .about("First bytes of the text or record, padded on the right")
        .example("left('ox', 4) || left('harbour', 4)", "ox  harb");
    library
        .add_with_context("right([text], length)", aligned(right))
        .hinted(on_record)
        .about("Last bytes of the text or record, padded on the left")
        .example("right('harbour', 4) || right('ox', 4)", "bour  ox");
    library
        .add_with_context("center([text], length)", aligned(center))
        .alias("centre")
        .hinted(on_record)
        .about("Middle bytes of the text or record, padded on both sides")
        .example("'[' || center('owl', 6) || ']'", "[ owl  ]");
    library
        .add("strip(text, option='B', [bytes])", |text: &[u8], ends: Option<Ends>, unwanted: Option<&[u8]>| {
            Datum::from(strip(text, ends.unwrap_or_default(), unwanted))
        })
        .about("The text without blanks, or the given bytes, at `B`oth ends or the `L`eading or `T`railing one")
        .example("strip('**ox**', 'T', '*')", "**ox");
    library
        .add_with_context("copies(text, times)", |context: &mut Context, text: &[u8], times: i64| {
            context.reserve(times, text.len()).and_then(|()| copies(text, times))
        })
        .about("The text so many times over")
        .example("copies('ab', 3)", "ababab");
    library
        .add("reverse(text)", reverse)
        .alias("bswap")
        .about("The bytes from last to first")
        .example("reverse('stressed')", "desserts");
    library.add("ucase(text)", ucase).about("ASCII letters in upper case").example("ucase('Café')", "CAFé");
    library.add("lcase(text)", lcase).about("ASCII letters in lower case").example("lcase('OSLO')", "oslo");
    library
        .add("xrange([first], [last])", |first: Option<&[u8]>, last: Option<&[u8]>| {
            let byte = |text: Option<&[u8]>| text?.first().copied();
            xrange(byte(first), byte(last))
        })
        .about("All bytes from the first to the last, by default from 0 to 255")
        .example("xrange('a', 'f')", "abcdef");
}
