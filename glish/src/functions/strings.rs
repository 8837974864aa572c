//! Functions on strings, which are bytes.

use std::slice;

use dialects_core::kit::Meter;
use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Hint, Keyword, Outcome, Runtime};
use crate::Glish;
use crate::print::{Printer, Purpose, Style};
use crate::value::Datum;
use crate::vector::{Strings, Text};

/// The values' texts with `separator` between them, or between the strings of an only value.
pub fn paste(values: &[Datum], separator: &[u8]) -> Result<Text> {
    joined(Printer::new(Style::default(), Purpose::Print, &Meter::default()), values, separator)
}

/// [`paste`] with nothing between.
pub fn spaste(values: &[Datum]) -> Result<Text> {
    paste(values, b"")
}

/// The pieces between any of the `separators` that are not empty. No separators give each byte.
pub fn split<'a>(text: &'a [u8], separators: &[u8]) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let mut separates = [false; 256];
    separators.iter().for_each(|&byte| separates[usize::from(byte)] = true);
    let longest = if separators.is_empty() { 1 } else { usize::MAX };
    text.split(move |&byte| separates[usize::from(byte)]).flat_map(move |piece| piece.chunks(longest))
}

/// The length in bytes.
pub fn strlen(text: &[u8]) -> usize {
    text.len()
}

/// With ASCII letters in upper case.
pub fn to_upper(text: &[u8]) -> Vec<u8> {
    text.to_ascii_uppercase()
}

/// With ASCII letters in lower case.
pub fn to_lower(text: &[u8]) -> Vec<u8> {
    text.to_ascii_lowercase()
}

/// With each byte of `from` replaced by the one at its place in `to`. `[a-z]` and `[Z-A]` are ranges.
pub fn tr(from: &[u8], to: &[u8], text: &[u8]) -> Result<Vec<u8>> {
    translation(from, to).map(|translate| translate(text))
}

fn translation(from: &[u8], to: &[u8]) -> Result<impl Fn(&[u8]) -> Vec<u8> + use<>> {
    if from.is_empty() || to.is_empty() {
        return Err(Error::domain("`tr` needs characters to translate from and to"));
    }
    let repeated = to.last().copied().filter(|_| !matches!(to, [.., b'[', _, b'-', _, b']']));
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    for (from, to) in expand(from).zip(expand(to).chain(repeated.into_iter().cycle())) {
        table[usize::from(from)] = to;
    }
    Ok(move |text: &[u8]| text.iter().map(|&byte| table[usize::from(byte)]).collect())
}

fn expand(mut characters: &[u8]) -> impl Iterator<Item = u8> {
    let next_range = move || {
        let (range, length) = match *characters {
            [b'[', first, b'-', last, b']', ..] => ((first, last), 5),
            [only, ..] => ((only, only), 1),
            [] => return None,
        };
        characters = &characters[length..];
        Some(range)
    };
    std::iter::from_fn(next_range).flat_map(|(first, last)| {
        (0..=first.abs_diff(last)).map(move |step| if first <= last { first + step } else { first - step })
    })
}

fn joined(mut printer: Printer, values: &[Datum], separator: &[u8]) -> Result<Text> {
    printer.paste(values, separator)?;
    Ok(printer.text.into())
}

/// One value's text, with a blank between strings.
pub(super) fn text_of(context: &Context, value: &Datum) -> Result<Text> {
    value.meter_strings(context.meter())?;
    value.one_string().cloned().or_else(|_| joined(context.printer(Purpose::Print), slice::from_ref(value), b" "))
}

fn pasted(context: &mut Context, values: &[Datum]) -> Outcome {
    let separator = context.take_keyword().map(|separator| text_of(context, &separator)).transpose()?;
    Ok(joined(context.printer(Purpose::Print), values, separator.as_deref().unwrap_or(b" "))?.into())
}

fn pieces(context: &mut Context, x: &Datum, separators: Option<&Datum>) -> Result<Vec<Text>> {
    let separators = separators.map(|separators| text_of(context, separators)).transpose()?;
    let (text, mut pieces) = (text_of(context, x)?, Strings::default());
    context.meter().reserve(text.len(), 1)?;
    split(&text, separators.as_deref().unwrap_or(b" \t\n"))
        .try_for_each(|piece| pieces.push(piece, context.meter()))?;
    Ok(pieces.items)
}

fn each(context: &Context, strings: &[Text], change: impl Fn(&[u8]) -> Vec<u8>) -> Result<Vec<Text>> {
    let mut changed = Strings::default();
    strings.iter().try_for_each(|text| changed.push(&change(text), context.meter()))?;
    Ok(changed.items)
}

fn translated(context: &mut Context, from: &Datum, to: &Datum, x: &[Text]) -> Result<Vec<Text>> {
    let (from, to) = (from.one_string()?, to.one_string()?);
    // Five bytes can be a range of 256.
    context.meter().steps(from.len() as u64 / 5)?;
    each(context, x, translation(from, to)?)
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Strings");
    library
        .add_raw("paste(x..., sep=' ')", pasted)
        .hinted(Hint::PLAIN.with_keyword(Keyword::Aside("sep")))
        .about("One string of the arguments' texts, or of an only argument's strings, with sep between them")
        .example("paste('a', 1, T, sep='-')", "a-1-T");
    library
        .add_raw("spaste(x...)", |context: &mut Context, values: &[Datum]| -> Outcome {
            Ok(joined(context.printer(Purpose::Print), values, b"")?.into())
        })
        .about("As paste, with nothing between")
        .example("spaste('a', 1, 'b')", "a1b");
    library
        .add_with_context("split(x, [chars])", pieces)
        .about("The pieces of x's text between blanks or any of chars; '' cuts it into characters")
        .example("split('k=v;x', '=;')", "k v x");
    library
        .add("strlen(x)", |x: &[Text]| x.iter().map(|text| strlen(text) as i32).collect::<Vec<_>>())
        .hinted(Hint::SCANS)
        .about("The length of each string, in bytes")
        .example("strlen(\"the quick fox\")", "[3 5 3]");
    library
        .add_with_context("to_upper(x)", |context: &mut Context, x: &[Text]| each(context, x, to_upper))
        .about("Each string with its ASCII letters in upper case")
        .example("to_upper('Lband')", "LBAND");
    library
        .add_with_context("to_lower(x)", |context: &mut Context, x: &[Text]| each(context, x, to_lower))
        .about("Each string with its ASCII letters in lower case")
        .example("to_lower('Lband')", "lband");
    library
        .add_with_context("tr(from, to, x)", translated)
        .about("Each string with the characters of from replaced by those of to; [a-z] is a range")
        .example("tr('[a-c]', '[A-C]', 'abcd')", "ABCd");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_last_character_is_repeated() {
        assert_eq!(tr(b"[a-d]", b"xy", b"abcd").unwrap(), b"xyyy");
        assert_eq!(tr(b"[a-d]", b"[Y-X]", b"abcd").unwrap(), b"YXcd");
    }
}
