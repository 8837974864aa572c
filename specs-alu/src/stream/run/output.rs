//! The output, and placing text in its next line, which is built where it will be written from.

use std::io::Write;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use crate::stream::unit::{Position, Start};

const BUFFER: usize = 128 << 10;

/// Placing fewer bytes than this costs no step.
const SHORT: usize = 256;

pub(super) struct Output<'a> {
    writer: &'a mut dyn Write,
    /// The finished lines, then the line in hand, then room.
    buffer: Vec<u8>,
    finished: usize,
    /// That of the line in hand.
    length: usize,
    is_flushed: bool,
    pub pad: u8,
    /// Whether a field was placed since this cycle began or last wrote.
    pub is_used: bool,
}

/// Lines.
impl<'a> Output<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Self {
        Self { writer, buffer: Vec::new(), finished: 0, length: 0, is_flushed: true, pad: b' ', is_used: false }
    }

    #[inline]
    pub fn line(&self) -> &[u8] {
        &self.buffer[self.finished..][..self.length]
    }

    #[inline]
    pub fn drop_line(&mut self) {
        self.length = 0;
    }

    /// The first `length` columns of the line in hand. What lies past its end is arbitrary.
    #[inline(always)]
    pub fn room(&mut self, length: usize) -> &mut [u8] {
        let end = self.finished + length;
        if self.buffer.len() < end {
            self.grow(end);
        }
        &mut self.buffer[self.finished..end]
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        self.buffer.resize(length + SHORT, 0);
    }

    #[inline(always)]
    pub fn finish_line(&mut self) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        self.room(length + 1)[length] = b'\n';
        self.accept(length + 1)
    }

    /// Takes so many bytes of the room as finished lines.
    #[inline(always)]
    pub fn accept(&mut self, length: usize) -> Result<()> {
        (self.finished, self.is_flushed) = (self.finished + length, false);
        if self.finished >= BUFFER { self.flush() } else { Ok(()) }
    }

    /// Hands over the finished lines.
    pub fn flush(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_flushed, true) {
            return Ok(());
        }
        let written = self.writer.write_all(&self.buffer[..self.finished]).and_then(|()| self.writer.flush());
        let start = std::mem::take(&mut self.finished);
        self.buffer.copy_within(start..start + self.length, 0);
        written.map_err(|cause| Error::io("write the output", &cause))
    }
}

/// Placing.
impl Output<'_> {
    /// Places a text, and moves `next` to just after it.
    #[inline(always)]
    pub fn place(&mut self, text: &[u8], position: &Position, next: &mut usize, meter: &Meter) -> Result<()> {
        self.is_used = true;
        let width = position.width.unwrap_or(text.len());
        let start = match position.start {
            Start::Offset(offset) => offset,
            Start::Next => *next,
            Start::NextWord if width == 0 || self.length == 0 => *next,
            Start::NextWord => self.separate(*next, b' '),
            Start::NextField => self.separate(*next, b'\t'),
        };
        let (changed, end) = (start.min(self.length), start.saturating_add(width));
        meter.admit(end)?;
        if end - changed >= SHORT {
            meter.reserve(end - changed, 1)?;
        }
        (*next, self.length) = (end, end.max(self.length));
        let (pad, (before, text)) = (self.pad, position.alignment.fit(text, width));
        let line = self.room(end);
        if end - changed > text.len() {
            line[changed..].fill(pad);
        }
        line[start + before..][..text.len()].copy_from_slice(text);
        Ok(())
    }

    #[inline(always)]
    fn separate(&mut self, offset: usize, separator: u8) -> usize {
        self.room(offset + 1)[offset] = separator;
        self.length = self.length.max(offset + 1);
        offset + 1
    }
}

/// A text that is wider than `width`, with `...` in place of a part. The `style`, from `1` to `5`,
/// puts the dots at the start, after a third, in the middle, after two thirds or at the end.
pub(super) fn elided(text: &[u8], width: usize, style: u8) -> Option<Vec<u8>> {
    let kept = width.checked_sub(3).filter(|_| width < text.len())?;
    let prefix = *[0, kept / 3, kept / 2, kept - kept / 3, kept].get(usize::from(style.checked_sub(b'1')?))?;
    Some([&text[..prefix], b"...", &text[text.len() - (kept - prefix)..]].concat())
}
