//! The words, fields and bytes of the current record. Negative numbers count from the end.

mod table;

use std::borrow::Cow;
use std::ops::Range;

use dialects_core::Result;
pub(super) use table::register;

use super::adapter::{at_least, clamped};
use super::searching::pos;
use super::words::nonzero;
use crate::record::{Interval, Part, Record};

/// The bytes from `first` to `last`, by default all. If the last comes before the first, they wrap around.
pub fn range(record: &Record, first: Option<i64>, last: Option<i64>) -> Result<Cow<'_, [u8]>> {
    Ok(interval(first, last)?.of_bytes(record.as_bytes()))
}

/// Up to `length` bytes that start `offset` after the first occurrence of `needle` does.
pub fn splus<'a>(record: &'a Record, needle: &[u8], offset: i64, length: Option<i64>) -> &'a [u8] {
    let found = pos(needle, record.as_bytes()).checked_sub(1);
    let start = found.and_then(|found| found.checked_add_signed(offset.try_into().ok()?));
    let rest = start.and_then(|start| record.as_bytes().get(start..)).unwrap_or_default();
    &rest[..rest.len().min(clamped(length.unwrap_or(1)))]
}

/// A word, or nothing.
pub fn word(record: &Record, number: i64) -> Result<&[u8]> {
    Ok(&record.as_bytes()[place(record, Part::Word, number)?.unwrap_or_default()])
}

/// The words from `first` to `last`, by default all, with what parts them.
pub fn wordrange(record: &Record, first: Option<i64>, last: Option<i64>) -> Result<Cow<'_, [u8]>> {
    Ok(record.select(Part::Word, interval(first, last)?))
}

/// The number of words.
pub fn wordcount(record: &Record) -> usize {
    record.count(Part::Word)
}

/// The position of a word's first byte, or 0.
pub fn wordstart(record: &Record, number: i64) -> Result<usize> {
    Ok(place(record, Part::Word, number)?.map_or(0, |word| word.start + 1))
}

/// The position of a word's last byte, or 0.
pub fn wordend(record: &Record, number: i64) -> Result<usize> {
    Ok(place(record, Part::Word, number)?.map_or(0, |word| word.end))
}

/// The length of a word, or 0.
pub fn wordlen(record: &Record, number: i64) -> Result<usize> {
    word(record, number).map(<[u8]>::len)
}

/// The first word that contains `needle`, or nothing.
pub fn wordwith<'a>(record: &'a Record, needle: &[u8]) -> &'a [u8] {
    containing(record, Part::Word, needle).0
}

/// The number of the first word that contains `needle`, or 0.
pub fn wordwithidx(record: &Record, needle: &[u8]) -> usize {
    containing(record, Part::Word, needle).1
}

/// Up to `count` words that start `offset` after the first one that is `needle`.
pub fn wplus<'a>(record: &'a Record, needle: &[u8], offset: i64, count: Option<i64>) -> &'a [u8] {
    following(record, Part::Word, needle, offset, count).unwrap_or_default()
}

/// The words, less the first `header` and the last `footer`, with LF between them.
pub fn splitw(record: &Record, header: Option<i64>, footer: Option<i64>) -> Result<Vec<u8>> {
    on_lines(record, Part::Word, header, footer)
}

/// A field, or nothing.
pub fn field(record: &Record, number: i64) -> Result<&[u8]> {
    Ok(&record.as_bytes()[place(record, Part::Field, number)?.unwrap_or_default()])
}

/// The fields from `first` to `last`, by default all, with what parts them.
pub fn fieldrange(record: &Record, first: Option<i64>, last: Option<i64>) -> Result<Cow<'_, [u8]>> {
    Ok(record.select(Part::Field, interval(first, last)?))
}

/// The number of fields.
pub fn fieldcount(record: &Record) -> usize {
    record.count(Part::Field)
}

/// The position of a field's first byte, or 0.
pub fn fieldindex(record: &Record, number: i64) -> Result<usize> {
    Ok(place(record, Part::Field, number)?.map_or(0, |field| field.start + 1))
}

/// The position of a field's last byte, or 0.
pub fn fieldend(record: &Record, number: i64) -> Result<usize> {
    Ok(place(record, Part::Field, number)?.map_or(0, |field| field.end))
}

/// The length of a field, or 0.
pub fn fieldlength(record: &Record, number: i64) -> Result<usize> {
    field(record, number).map(<[u8]>::len)
}

/// The first field that contains `needle`, or nothing.
pub fn fieldwith<'a>(record: &'a Record, needle: &[u8]) -> &'a [u8] {
    containing(record, Part::Field, needle).0
}

/// The number of the first field that contains `needle`, or 0.
pub fn fieldwithidx(record: &Record, needle: &[u8]) -> usize {
    containing(record, Part::Field, needle).1
}

/// Up to `count` fields that start `offset` after the first one that is `needle`.
pub fn fplus<'a>(record: &'a Record, needle: &[u8], offset: i64, count: Option<i64>) -> &'a [u8] {
    following(record, Part::Field, needle, offset, count).unwrap_or_default()
}

/// The fields, less the first `header` and the last `footer`, with LF between them.
pub fn split(record: &Record, header: Option<i64>, footer: Option<i64>) -> Result<Vec<u8>> {
    on_lines(record, Part::Field, header, footer)
}

fn interval(first: Option<i64>, last: Option<i64>) -> Result<Interval> {
    Ok(Interval { first: nonzero(first.unwrap_or(1))?, last: nonzero(last.unwrap_or(-1))? })
}

fn place(record: &Record, part: Part, number: i64) -> Result<Option<Range<usize>>> {
    Ok(record.item(part, nonzero(number)?))
}

fn containing<'a>(record: &'a Record, part: Part, needle: &[u8]) -> (&'a [u8], usize) {
    record.items(part).zip(1..).find(|(item, _)| pos(needle, item) > 0).unwrap_or_default()
}

fn following<'a>(record: &'a Record, part: Part, needle: &[u8], offset: i64, count: Option<i64>) -> Option<&'a [u8]> {
    let (_, found) = record.items(part).zip(1_i64..).find(|(item, _)| *item == needle)?;
    let first = found.checked_add(offset).filter(|first| *first > 0)?;
    let last = first.saturating_add(Some(count.unwrap_or(1)).filter(|count| *count > 0)? - 1);
    let end = record.item(part, last).or_else(|| record.item(part, -1))?.end;
    Some(&record.as_bytes()[record.item(part, first)?.start..end])
}

fn on_lines(record: &Record, part: Part, header: Option<i64>, footer: Option<i64>) -> Result<Vec<u8>> {
    let (header, footer) = (at_least(0, "header", header.unwrap_or(0))?, at_least(0, "footer", footer.unwrap_or(0))?);
    let kept = record.items(part).take(record.count(part).saturating_sub(footer)).skip(header);
    let mut lines = Vec::with_capacity(record.as_bytes().len() + 1);
    for item in kept {
        lines.extend_from_slice(item);
        lines.push(b'\n');
    }
    lines.pop();
    Ok(lines)
}
