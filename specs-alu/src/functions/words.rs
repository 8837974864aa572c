//! The words and fields of a given text. Those from REXX part words at any white space.

use std::ops::Range;

use dialects_core::{Error, Library, Result};
use memchr::memmem;

use super::adapter::{at_least, clamped, room};
use super::strings::{Ends, strip};
use crate::Specs;
use crate::context::Context;
use crate::number::{is_space, skip_spaces};
use crate::value::Datum;

/// Where each word lies.
fn word_ranges(text: &[u8]) -> impl Iterator<Item = Range<usize>> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = skip_spaces(rest);
        let (start, length) = (text.len() - rest.len(), rest.iter().take_while(|byte| !is_space(**byte)).count());
        rest = &rest[length..];
        (length > 0).then_some(start..start + length)
    })
}

fn numbered_word(text: &[u8], number: i64) -> Result<Option<Range<usize>>> {
    Ok(word_ranges(text).nth(at_least(1, "word number", number)? - 1))
}

/// The number of words.
pub fn words(text: &[u8]) -> usize {
    word_ranges(text).count()
}

/// The position of a word, or 0.
pub fn wordindex(text: &[u8], number: i64) -> Result<usize> {
    Ok(numbered_word(text, number)?.map_or(0, |word| word.start + 1))
}

/// The length of a word, or 0.
pub fn wordlength(text: &[u8], number: i64) -> Result<usize> {
    Ok(numbered_word(text, number)?.map_or(0, |word| word.len()))
}

/// The number of the first word, from word `start` on, at which the text goes on with the bytes of `phrase`, or 0.
pub fn wordpos(phrase: &[u8], text: &[u8], start: Option<i64>) -> Result<usize> {
    let mut later = word_ranges(text).zip(1..).skip(at_least(1, "start", start.unwrap_or(1))? - 1);
    Ok(later.find(|(word, _)| text[word.start..].starts_with(phrase)).map_or(0, |(_, number)| number))
}

/// The number of the word at which the words of `phrase` first occur, or 0.
pub fn find(text: &[u8], phrase: &[u8]) -> usize {
    let normalized = |text: &[u8]| -> Vec<u8> {
        word_ranges(text).flat_map(|word| b" ".iter().chain(&text[word])).chain(b" ").copied().collect()
    };
    let text = normalized(text);
    memmem::find(&text, &normalized(phrase)).map_or(0, |offset| words(&text[..offset]) + 1)
}

/// So many words from word `start` on. A `length` of 0, or one past the last word, runs to the end of the text.
pub fn subword(text: &[u8], start: i64, length: Option<i64>) -> Result<&[u8]> {
    let (start, length) = (at_least(0, "start", start)?, at_least(0, "length", length.unwrap_or(0))?);
    let mut later = word_ranges(text).skip(start.saturating_sub(1)).peekable();
    let first = if start == 0 { 0 } else { later.peek().map_or(text.len(), |word| word.start) };
    let last = length.checked_sub(1).and_then(|more| later.nth(more));
    Ok(&text[first..last.map_or(text.len(), |word| word.end)])
}

/// The text without so many words from word `start` on, or without all of them if `length` is 0.
/// The blanks before them go too, and from the first word also those after.
pub fn delword(text: &[u8], start: i64, length: i64) -> Vec<u8> {
    let (mut words, length) = (word_ranges(text), if length > 0 { clamped(length) } else { usize::MAX });
    let (first, last) = match clamped(start).checked_sub(2) {
        Some(kept) => (words.nth(kept).map(|word| word.end), words.nth(length - 1).map(|word| word.end)),
        None => (Some(0), words.nth(length).map(|word| word.start)),
    };
    [&text[..first.unwrap_or(text.len())], &text[last.unwrap_or(text.len())..]].concat()
}

/// The words with `gap` pads, from 0 to 1000, between each two.
pub fn space(text: &[u8], gap: Option<i64>, pad: Option<u8>) -> Result<Vec<u8>> {
    let gap = match gap.unwrap_or(1) {
        gap @ 0..=1000 => clamped(gap),
        gap => return Err(Error::domain(format!("the gap must lie from 0 to 1000, not {gap}"))),
    };
    Ok(spread(text, || gap, pad, Vec::with_capacity(text.len())))
}

/// The words spread evenly over `length` bytes.
pub fn justify(text: &[u8], length: i64, pad: Option<u8>) -> Result<Vec<u8>> {
    let length = at_least(0, "length", length)?;
    let mut spare = length.saturating_sub(text.iter().filter(|byte| !is_space(**byte)).count());
    let mut gaps_left = words(text);
    let next_gap = || {
        gaps_left -= 1;
        let gap = spare / gaps_left;
        spare -= gap;
        gap
    };
    let mut justified = spread(text, next_gap, pad, room(length)?);
    justified.resize(length, pad.unwrap_or(b' '));
    Ok(justified)
}

fn spread(text: &[u8], mut next_gap: impl FnMut() -> usize, pad: Option<u8>, mut result: Vec<u8>) -> Vec<u8> {
    for word in word_ranges(text) {
        if !result.is_empty() {
            result.resize(result.len() + next_gap(), pad.unwrap_or(b' '));
        }
        result.extend_from_slice(&text[word]);
    }
    result
}

/// A field of the text, counted from the end if negative. The separator is a tab unless given.
pub fn sfield(text: &[u8], number: i64, separator: Option<u8>) -> Result<&[u8]> {
    numbered(text.split(|byte| *byte == separator.unwrap_or(b'\t')), number)
}

/// A word of the text, counted from the end if negative. The separator is a blank unless given.
pub fn sword(text: &[u8], number: i64, separator: Option<u8>) -> Result<&[u8]> {
    numbered(text.split(|byte| *byte == separator.unwrap_or(b' ')).filter(|word| !word.is_empty()), number)
}

fn numbered<'a>(mut items: impl DoubleEndedIterator<Item = &'a [u8]>, number: i64) -> Result<&'a [u8]> {
    let item = match nonzero(number)? {
        1.. => items.nth(clamped(number - 1)),
        _ => items.nth_back(clamped(-(number + 1))),
    };
    Ok(item.unwrap_or_default())
}

pub(super) fn nonzero(number: i64) -> Result<i64> {
    if number == 0 { Err(Error::index("there is no position 0: the first is 1, and the last -1")) } else { Ok(number) }
}

/// What stands before the first separator, which is `=` unless given, without blanks around it.
pub fn lvalue(text: &[u8], separator: Option<u8>) -> &[u8] {
    strip(sfield(text, 1, separator.or(Some(b'='))).unwrap_or_default(), Ends::Both, None)
}

/// What stands between the first separator and the next, as for [`lvalue`].
pub fn rvalue(text: &[u8], separator: Option<u8>) -> &[u8] {
    strip(sfield(text, 2, separator.or(Some(b'='))).unwrap_or_default(), Ends::Both, None)
}

fn wordpos_in(context: &mut Context, phrase: &[u8], text: &[u8], start: Option<i64>) -> Result<usize> {
    // At worst the phrase is compared in full at each word.
    context.meter.steps((phrase.len() as u64 / 256).saturating_mul(text.len() as u64 / 256))?;
    wordpos(phrase, text, start)
}

fn space_in(context: &mut Context, text: &[u8], gap: Option<i64>, pad: Option<u8>) -> Result<Vec<u8>> {
    if let Some(gap @ 2..=1000) = gap {
        context.reserve(gap, words(text))?;
    }
    space(text, gap, pad)
}

type Numbered = fn(&[u8], i64, Option<u8>) -> Result<&[u8]>;

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Words and fields of a text");
    library.add("words(text)", words).about("Number of words").example("words(' one two  three')", "3");
    library
        .add("wordindex(text, n)", wordindex)
        .about("Position of a word, or 0")
        .example("wordindex('one  two', 2)", "6");
    library
        .add("wordlength(text, n)", wordlength)
        .about("Length of a word, or 0")
        .example("wordlength('one three', 2)", "5");
    library
        .add_with_context("wordpos(phrase, text, start=1)", wordpos_in)
        .about("Number of the first word at which the text goes on with the phrase's bytes, or 0")
        .example("wordpos('green hi', 'over the green hill')", "3");
    library
        .add("find(text, phrase)", find)
        .about("Number of the word at which the phrase's words first occur, or 0")
        .example("find('over the   green hill', 'the green')", "2");
    library
        .add("subword(text, start, length=0)", |text: &[u8], start, length| {
            subword(text, start, length).map(Datum::from)
        })
        .about("So many words from a word on; 0 takes the rest")
        .example("subword('one two  three four', 2, 2)", "two  three");
    library
        .add("delword(text, start, length)", delword)
        .about("The text without so many words from a word on; 0 deletes the rest")
        .example("delword('one two three four', 2, 2)", "one four");
    library
        .add_with_context("space(text, gap=1, [pad])", space_in)
        .about("The words with so many pads between each two")
        .example("space(' one   two ', 2, '-')", "one--two");
    library
        .add_with_context("justify(text, length, [pad])", |context: &mut Context, text: &[u8], length, pad| {
            context.reserve(length, 1).and_then(|()| justify(text, length, pad))
        })
        .about("The words spread evenly over a length")
        .example("justify('aa bb cc', 9, '-')", "aa-bb--cc");
    let item = |select: Numbered| {
        move |text: &[u8], number, separator: Option<&[u8]>| {
            select(text, number, separator.and_then(<[u8]>::first).copied()).map(Datum::from)
        }
    };
    library
        .add("sfield(text, n, [separator])", item(sfield))
        .about("A field of the text, counted from the end if negative; the separator is a tab unless given")
        .example("sfield('red,,blue', -1, ',')", "blue");
    library
        .add("sword(text, n, [separator])", item(sword))
        .about("A word of the text, counted from the end if negative; the separator is a blank unless given")
        .example("sword('red,,blue', 2, ',')", "blue");
    let side = |select: fn(&[u8], Option<u8>) -> &[u8]| {
        move |text: &[u8], separator: Option<&[u8]>| {
            Datum::from(select(text, separator.map(|given| *given.first().unwrap_or(&b'\t'))))
        }
    };
    library
        .add("lvalue(text, separator='=')", side(lvalue))
        .about("What stands before the separator, without blanks around it")
        .example("lvalue('size = 12')", "size");
    library
        .add("rvalue(text, separator='=')", side(rvalue))
        .about("What stands after the separator and before the next, without blanks around it")
        .example("rvalue('size = 12')", "12");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deleting_from_the_first_word_takes_the_blanks_on_both_sides() {
        assert_eq!(delword(b" a  b  c ", 1, 1), b"b  c ");
        assert_eq!(delword(b" a  b  c ", 2, 2), b" a ");
        assert_eq!(delword(b" a  b  c ", 2, 3), b" a");
    }

    #[test]
    fn a_phrase_is_found_only_as_whole_words() {
        assert_eq!([find(b"ab b\t c", b"b c"), find(b"ab cd", b"b c")], [2, 0]);
    }
}
