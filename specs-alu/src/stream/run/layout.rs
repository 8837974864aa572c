//! Cycles that only copy parts of the record from left to right, and label them, run straight from buffer to buffer.
//!
//! Whatever is unusual about a record, such as fields that overlap, leaves it to the ordinary cycle.

use std::ops::Range;

use dialects_core::{Result, Span};
use fearless_simd::{Level, Simd, dispatch};

use super::input::Lines;
use super::output::Output;
use crate::context::{Context, Identifier};
use crate::record::{BLOCK, Head, Interval, Part, equal_bytes};
use crate::stream::unit::{Position, Selection, Source, Start, Unit};

/// Copying so many bytes, and writing over the excess later, needs no branch on the length.
const CHUNK: usize = 32;

/// The most columns of a line that is laid out.
const COLUMNS: usize = 4096;

type Room = [u8; COLUMNS + CHUNK];

#[derive(Default)]
pub(super) struct Layout {
    /// What all its ranges of items count.
    part: Option<Part>,
    placed: Vec<(Piece, Position)>,
    labelled: Vec<(Piece, Identifier, Span)>,
}

#[derive(Clone)]
#[repr(u8)]
enum Piece {
    Item(i64),
    Items(Interval),
    Bytes(Interval),
    /// With a chunk to spare.
    Literal(Vec<u8>),
}

/// Making.
impl Layout {
    /// The layout that does what these units do, once they have set their separators and pad.
    pub fn of(units: &[(Unit, Span)]) -> Option<Self> {
        let mut layout = Self::default();
        for (unit, span) in units.iter().skip_while(|(unit, _)| matches!(unit, Unit::Separate(..) | Unit::Pad(_))) {
            let (piece, label, position) = match unit {
                Unit::Item(item) => {
                    let interval = Interval { first: item.number, last: item.number };
                    (layout.items(item.part, interval)?, item.label, item.position)
                }
                Unit::Field(field) => (layout.piece(&field.source)?, field.label, field.plain_position()?),
                _ => return None,
            };
            if layout.labelled.iter().any(|(_, earlier, _)| Some(*earlier) == label) {
                return None;
            }
            layout.labelled.extend(label.map(|label| (piece.clone(), label, *span)));
            layout.placed.extend(position.map(|position| (piece, position)));
        }
        Some(layout)
    }

    fn piece(&mut self, source: &Source) -> Option<Piece> {
        match *source {
            Source::Literal(ref text) => Some(Piece::Literal([text, &[0; CHUNK][..]].concat())),
            Source::Selection(Selection { part: None, interval, .. }) => Some(Piece::Bytes(interval)),
            Source::Selection(Selection { part: Some(part), interval, separators: None }) => self.items(part, interval),
            _ => None,
        }
    }

    fn items(&mut self, part: Part, interval: Interval) -> Option<Piece> {
        let piece = if interval.first == interval.last { Piece::Item(interval.first) } else { Piece::Items(interval) };
        (*self.part.get_or_insert(part) == part).then_some(piece)
    }
}

/// Running.
impl Layout {
    /// Runs the cycles of the lines in the first `length` bytes of the window, as far as it can. Each
    /// costs `steps`, and is added to `done` also if it fails.
    pub fn run(
        &self,
        (window, length): (&[u8], usize),
        steps: u64,
        context: &mut Context,
        output: &mut Output,
        done: &mut Lines,
    ) -> Result<()> {
        let splitting = self.part.map(|part| (part, context.records.selected().separators(part)));
        let longest = context.meter.limits().memory();
        if longest < size_of::<Room>() {
            return Ok(());
        }
        dispatch!(Level::new(), simd => {
            let (mut window, mut left, mut head) = (window, length, Head::new());
            while let Some(blocks) = window.as_chunks().0.first_chunk()
                && let Some(length) = line_length(simd, blocks, window, left)
                && length <= longest
            {
                if let Some((part, separators)) = &splitting {
                    head.split(simd, blocks, length, *part, separators);
                }
                let line = Line { window, length, head: &head };
                let Some(written) = self.write(&line, output) else { break };
                if !self.can_label(&line) {
                    break;
                }
                *done = Lines { count: done.count + 1, bytes: done.bytes + length + 1 };
                context.meter.steps(steps)?;
                self.label(&line, context)?;
                output.accept(written)?;
                (window, left) = (&window[length + 1..], left - length - 1);
            }
            Ok(())
        })
    }

    /// Writes a line of output in the room for it, and gives its length with its end.
    #[inline(always)]
    fn write(&self, line: &Line, output: &mut Output) -> Option<usize> {
        if self.placed.is_empty() {
            return Some(0);
        }
        let mut pen = Pen { pad: output.pad, room: output.room(size_of::<Room>()).first_chunk_mut()?, column: 0 };
        for (piece, position) in &self.placed {
            let (source, text) = line.cut(piece)?;
            pen.place(source, text, position)?;
        }
        pen.put(b'\n').map(|()| pen.column)
    }

    /// Samples cannot be taken back, so all that is labelled must be found before any is.
    #[inline(always)]
    fn can_label(&self, line: &Line) -> bool {
        for (piece, ..) in &self.labelled {
            let is_sure = matches!(piece, Piece::Item(_)) && line.is_short();
            if !is_sure && line.cut(piece).is_none() {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn label(&self, line: &Line, context: &mut Context) -> Result<()> {
        for (piece, label, span) in &self.labelled {
            let (source, text) = line.cut(piece).unwrap_or_default();
            context.identifiers.set_text(*label, &source[text], &context.meter).map_err(|error| error.at(*span))?;
        }
        Ok(())
    }
}

/// The length of the first line, if it ends in the first `left` bytes of the window, which starts with the blocks.
#[inline(always)]
fn line_length(simd: impl Simd, [low, high]: &[[u8; BLOCK]; 2], window: &[u8], left: usize) -> Option<usize> {
    match u128::from(equal_bytes(simd, low, b'\n')) | u128::from(equal_bytes(simd, high, b'\n')) << BLOCK {
        0 => memchr::memchr(b'\n', window.get(Head::LENGTH..left)?).map(|offset| Head::LENGTH + offset),
        ends => Some(ends.trailing_zeros() as usize).filter(|length| *length < left),
    }
}

/// A line of input: the first `length` bytes of the window.
struct Line<'a> {
    window: &'a [u8],
    length: usize,
    head: &'a Head,
}

impl<'a> Line<'a> {
    /// Bytes, and where the piece lies in them. A range that wraps or lacks an end is not found.
    #[inline(always)]
    fn cut<'b>(&self, piece: &'b Piece) -> Option<(&'b [u8], Range<usize>)>
    where
        'a: 'b,
    {
        let text = match piece {
            Piece::Item(number) => match self.item(*number) {
                Some(item) => item,
                None => self.is_short().then_some(0..0)?,
            },
            Piece::Items(interval) => {
                let (first, last) = (self.item(interval.first)?, self.item(interval.last)?);
                (first.start <= last.end).then_some(first.start..last.end)?
            }
            Piece::Bytes(interval) => match interval.columns(self.length) {
                Some((first, last)) => (first <= last).then_some(first - 1..last)?,
                None => 0..0,
            },
            Piece::Literal(bytes) => return Some((bytes, 0..bytes.len() - CHUNK)),
        };
        Some((self.window, text))
    }

    /// Where an item lies, if the head has it. That of a long line cannot count from the end.
    #[inline(always)]
    fn item(&self, number: i64) -> Option<Range<usize>> {
        if number < 0 && !self.is_short() { None } else { self.head.item(number) }
    }

    #[inline(always)]
    fn is_short(&self) -> bool {
        self.length < Head::LENGTH
    }
}

/// Adds to the end of a line of output. Each method fails if the line would be too long.
struct Pen<'a> {
    room: &'a mut Room,
    column: usize,
    pad: u8,
}

impl Pen<'_> {
    /// As [`Output::place`], but it fails where that would overwrite.
    #[inline(always)]
    fn place(&mut self, source: &[u8], text: Range<usize>, position: &Position) -> Option<()> {
        let length = text.end - text.start;
        match position.start {
            Start::Offset(offset) => self.fill(offset.checked_sub(self.column)?)?,
            Start::NextWord if self.column > 0 && position.width.unwrap_or(length) > 0 => self.put(b' ')?,
            Start::NextField => self.put(b'\t')?,
            Start::Next | Start::NextWord => {}
        }
        match position.width {
            None => self.copy(source, text.start, length),
            Some(width) if width < length => {
                self.copy(source, text.start + position.alignment.left_share(length - width), width)
            }
            Some(width) => {
                let before = position.alignment.left_share(width - length);
                self.fill(before)?;
                self.copy(source, text.start, length)?;
                self.fill(width - length - before)
            }
        }
    }

    #[inline(always)]
    fn put(&mut self, byte: u8) -> Option<()> {
        *self.room.get_mut(self.column)? = byte;
        self.column += 1;
        Some(())
    }

    #[inline(always)]
    fn fill(&mut self, count: usize) -> Option<()> {
        *self.chunk()? = [self.pad; CHUNK];
        if count > CHUNK {
            self.room.get_mut(self.column..)?.get_mut(..count)?.fill(self.pad);
        }
        self.column += count;
        Some(())
    }

    #[inline(always)]
    fn copy(&mut self, source: &[u8], start: usize, length: usize) -> Option<()> {
        let source = source.get(start..)?;
        *self.chunk()? = *source.first_chunk()?;
        if length > CHUNK {
            self.room.get_mut(self.column..)?.get_mut(..length)?.copy_from_slice(&source[..length]);
        }
        self.column += length;
        Some(())
    }

    #[inline(always)]
    fn chunk(&mut self) -> Option<&mut [u8; CHUNK]> {
        if self.column <= COLUMNS { self.room[self.column..].first_chunk_mut() } else { None }
    }
}
