//! A record, and the ranges of bytes, words and fields that select from it.

mod index;
mod separators;

use std::borrow::Cow;
use std::cell::{RefCell, RefMut};
use std::ops::Range;

pub(crate) use index::Index;
pub(crate) use separators::Separators;

/// What a text is split into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// Runs of separators part words.
    Word,
    /// Each separator ends a field.
    Field,
}

/// The items from `first` to `last`, which are not 0 and count from the end if negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub first: i64,
    pub last: i64,
}

impl Interval {
    pub const ALL: Self = Self { first: 1, last: -1 };

    /// These bytes of a text, clipped to it.
    #[inline]
    pub fn of_bytes(self, text: &[u8]) -> Cow<'_, [u8]> {
        let length = text.len() as i64;
        let column = |number: i64| if number < 0 { (number + length + 1).max(1) } else { number };
        match (column(self.first), column(self.last).min(length)) {
            (first, _) if first > length => Cow::Borrowed(&[]),
            (first, last) if last < first => wrapped(text, first as usize - 1, last as usize),
            (first, last) => Cow::Borrowed(&text[first as usize - 1..last as usize]),
        }
    }

    /// These words or fields of a text, with the separators between them.
    #[inline]
    pub fn of_items<'a>(self, text: &'a [u8], index: &mut Index) -> Cow<'a, [u8]> {
        let first = index.item(text, self.first);
        if self.first == self.last {
            return Cow::Borrowed(first.map_or(&[], |item| &text[item]));
        }
        match (first, index.item(text, self.last)) {
            (None, Some(last)) if self.first < 0 => Cow::Borrowed(&text[..last.end]),
            (None, _) => Cow::Borrowed(&[]),
            (Some(first), None) => Cow::Borrowed(&text[first.start..]),
            (Some(first), Some(last)) if last.end < first.start => wrapped(text, first.start, last.end),
            (Some(first), Some(last)) => Cow::Borrowed(&text[first.start..last.end]),
        }
    }
}

#[cold]
fn wrapped(text: &[u8], start: usize, end: usize) -> Cow<'_, [u8]> {
    Cow::Owned([&text[start..], &text[..end]].concat())
}

/// A line of input, for the typed record functions. It is split only as far as they look.
///
/// ```
/// use dialects_specs_alu::{Record, functions};
///
/// let record = Record::new("north,oslo,12").with_field_separators(b",");
/// assert_eq!(functions::field(&record, -2)?, b"oslo");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Record {
    bytes: Vec<u8>,
    words: RefCell<Index>,
    fields: RefCell<Index>,
}

impl Record {
    /// A record whose words are parted by white space, and its fields by tabs.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            words: Index::new(Part::Word, Separators::Whitespace).into(),
            fields: Index::new(Part::Field, Separators::TAB).into(),
        }
    }

    /// Lets each of these bytes part words.
    #[must_use]
    pub fn with_word_separators(self, separators: &[u8]) -> Self {
        self.separate(Part::Word, Separators::of(separators));
        self
    }

    /// Lets each of these bytes end a field.
    #[must_use]
    pub fn with_field_separators(self, separators: &[u8]) -> Self {
        self.separate(Part::Field, Separators::of(separators));
        self
    }

    /// All of it.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Empties the record, and gives its buffer to be filled.
    #[inline]
    pub(crate) fn refill(&mut self) -> &mut Vec<u8> {
        self.words.get_mut().forget();
        self.fields.get_mut().forget();
        self.bytes.clear();
        &mut self.bytes
    }

    pub(crate) fn separate(&self, part: Part, separators: Separators) {
        let mut index = self.index(part);
        if index.separators() != separators {
            index.reset(part, separators);
        }
    }

    pub(crate) fn separators(&self, part: Part) -> Separators {
        self.index(part).separators()
    }

    pub(crate) fn count(&self, part: Part) -> usize {
        self.index(part).count(&self.bytes)
    }

    pub(crate) fn item(&self, part: Part, number: i64) -> Option<Range<usize>> {
        self.index(part).item(&self.bytes, number)
    }

    /// The words or fields in turn.
    pub(crate) fn items(&self, part: Part) -> impl Iterator<Item = &[u8]> {
        (1..).map_while(move |number| self.item(part, number)).map(|item| &self.bytes[item])
    }

    #[inline]
    pub(crate) fn select(&self, part: Part, interval: Interval) -> Cow<'_, [u8]> {
        interval.of_items(&self.bytes, &mut self.index(part))
    }

    #[inline]
    fn index(&self, part: Part) -> RefMut<'_, Index> {
        if part == Part::Word { self.words.borrow_mut() } else { self.fields.borrow_mut() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(first: i64, last: i64) -> String {
        String::from_utf8(Record::new(" a b c ").select(Part::Word, Interval { first, last }).into()).unwrap()
    }

    #[test]
    fn a_missing_end_of_a_range_is_that_end_of_the_record() {
        assert_eq!([words(2, 9), words(-9, 2), words(9, 2), words(-9, 9)], ["b c ", " a b", "", ""]);
    }

    #[test]
    fn a_backward_range_wraps() {
        assert_eq!(words(3, 1), "c  a");
        assert_eq!(*Interval { first: -2, last: 2 }.of_bytes(b"abcde"), *b"deab");
    }
}
