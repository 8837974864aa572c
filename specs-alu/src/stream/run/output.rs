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
    /// The finished lines, then the line in hand.
    buffer: Vec<u8>,
    finished: usize,
    is_flushed: bool,
    pub pad: u8,
    /// Whether a field was placed since this cycle began or last wrote.
    pub is_used: bool,
}

/// Lines.
impl<'a> Output<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Self {
        Self { writer, buffer: Vec::new(), finished: 0, is_flushed: true, pad: b' ', is_used: false }
    }

    #[inline]
    pub fn line(&self) -> &[u8] {
        &self.buffer[self.finished..]
    }

    #[inline]
    pub fn drop_line(&mut self) {
        self.buffer.truncate(self.finished);
    }

    #[inline]
    pub fn finish_line(&mut self) -> Result<()> {
        self.buffer.push(b'\n');
        (self.finished, self.is_flushed) = (self.buffer.len(), false);
        if self.finished >= BUFFER { self.flush() } else { Ok(()) }
    }

    /// Hands over the finished lines.
    pub fn flush(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_flushed, true) {
            return Ok(());
        }
        let written = self.writer.write_all(&self.buffer[..self.finished]).and_then(|()| self.writer.flush());
        self.buffer.drain(..std::mem::take(&mut self.finished));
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
            Start::NextWord if width == 0 || self.buffer.len() == self.finished => *next,
            Start::NextWord => self.separate(*next, b' '),
            Start::NextField => self.separate(*next, b'\t'),
        };
        let (length, end) = (self.buffer.len() - self.finished, start.saturating_add(width));
        meter.admit(end)?;
        let written = end - start.min(length);
        if written >= SHORT {
            meter.reserve(written, 1)?;
        }
        *next = end;
        if start == length && position.width.is_none() {
            self.buffer.extend_from_slice(text);
            return Ok(());
        }
        let (before, text) = position.alignment.fit(text, width);
        if start < length {
            self.overwrite(start..end, before, text);
        } else {
            self.pad(start - length + before);
            self.buffer.extend_from_slice(text);
            self.pad(width - before - text.len());
        }
        Ok(())
    }

    fn overwrite(&mut self, columns: std::ops::Range<usize>, before: usize, text: &[u8]) {
        self.pad(columns.end.saturating_sub(self.line().len()));
        let field = &mut self.buffer[self.finished..][columns];
        field.fill(self.pad);
        field[before..][..text.len()].copy_from_slice(text);
    }

    #[inline(always)]
    fn separate(&mut self, offset: usize, separator: u8) -> usize {
        match self.buffer.get_mut(self.finished + offset) {
            Some(byte) => *byte = separator,
            None => self.buffer.push(separator),
        }
        offset + 1
    }

    /// Writing a fixed number and dropping the excess needs no branch on the count.
    #[inline(always)]
    fn pad(&mut self, count: usize) {
        const AT_ONCE: usize = 16;
        let length = self.buffer.len() + count;
        if count <= AT_ONCE {
            self.buffer.extend_from_slice(&[self.pad; AT_ONCE]);
            self.buffer.truncate(length);
        } else {
            self.buffer.resize(length, self.pad);
        }
    }
}

/// A text that is wider than `width`, with `...` in place of a part. The `style`, from `1` to `5`,
/// puts the dots at the start, after a third, in the middle, after two thirds or at the end.
pub(super) fn elided(text: &[u8], width: usize, style: u8) -> Option<Vec<u8>> {
    let kept = width.checked_sub(3).filter(|_| width < text.len())?;
    let prefix = *[0, kept / 3, kept / 2, kept - kept / 3, kept].get(usize::from(style.checked_sub(b'1')?))?;
    Some([&text[..prefix], b"...", &text[text.len() - (kept - prefix)..]].concat())
}
