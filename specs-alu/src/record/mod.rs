//! A record, and the ranges of bytes, words and fields that select from it.

mod head;
mod index;
mod lanes;
mod separators;

use std::borrow::Cow;
use std::cell::{RefCell, RefMut};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use head::Head;
pub(crate) use index::Index;
pub(crate) use lanes::{BLOCK, equal_bytes};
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

    /// The first and last column in a text of that length, unless it ends before the first.
    #[inline(always)]
    pub fn columns(self, length: usize) -> Option<(usize, usize)> {
        let length = length as i64;
        let column = |number: i64| if number < 0 { (number + length + 1).max(1) } else { number };
        let (first, last) = (column(self.first), column(self.last).min(length));
        (first <= length).then_some((first as usize, last as usize))
    }

    /// These bytes of a text, clipped to it.
    #[inline]
    pub fn of_bytes(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self.columns(text.len()) {
            None => Cow::Borrowed(&[]),
            Some((first, last)) if last < first => wrapped(text, first - 1, last),
            Some((first, last)) => Cow::Borrowed(&text[first - 1..last]),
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
#[derive(Clone)]
pub struct Record {
    /// A record that is read stays in the reader's buffer, which it shares.
    buffer: Arc<Vec<u8>>,
    start: usize,
    length: usize,
    words: RefCell<Index>,
    fields: RefCell<Index>,
}

impl Record {
    /// A record whose words are parted by white space, and its fields by tabs.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self {
            start: 0,
            length: bytes.len(),
            buffer: Arc::new(bytes),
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
        &self.buffer[self.start..][..self.length]
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.words.get_mut().forget();
        self.fields.get_mut().forget();
        self.length = 0;
    }

    /// Makes an empty record a part of a buffer.
    #[inline]
    pub(crate) fn share(&mut self, buffer: &Arc<Vec<u8>>, part: Range<usize>) {
        if !Arc::ptr_eq(&self.buffer, buffer) {
            self.buffer = buffer.clone();
        }
        (self.start, self.length) = (part.start, part.len());
    }

    /// Lets `fill` write an empty record's bytes, in a buffer of its own.
    pub(crate) fn fill<T>(&mut self, fill: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        if Arc::strong_count(&self.buffer) > 1 {
            self.buffer = Arc::default();
        }
        let bytes = Arc::make_mut(&mut self.buffer);
        bytes.clear();
        let result = fill(bytes);
        (self.start, self.length) = (0, bytes.len());
        result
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
        self.index(part).count(self.as_bytes())
    }

    pub(crate) fn item(&self, part: Part, number: i64) -> Option<Range<usize>> {
        self.index(part).item_within(&self.buffer[self.start..], self.length, number)
    }

    /// The text of a word or field, or nothing.
    #[inline(always)]
    pub(crate) fn item_text(&mut self, part: Part, number: i64) -> &[u8] {
        let (index, window) =
            (if part == Part::Word { &mut self.words } else { &mut self.fields }, &self.buffer[self.start..]);
        index.get_mut().item_within(window, self.length, number).map_or(&[], |item| &window[item])
    }

    /// The words or fields in turn.
    pub(crate) fn items(&self, part: Part) -> impl Iterator<Item = &[u8]> {
        (1..).map_while(move |number| self.item(part, number)).map(|item| &self.as_bytes()[item])
    }

    #[inline]
    pub(crate) fn select(&self, part: Part, interval: Interval) -> Cow<'_, [u8]> {
        interval.of_items(self.as_bytes(), &mut self.index(part))
    }

    #[inline]
    fn index(&self, part: Part) -> RefMut<'_, Index> {
        if part == Part::Word { self.words.borrow_mut() } else { self.fields.borrow_mut() }
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Record({})", self.as_bytes().escape_ascii())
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
