//! The output line, and placing text in it.

use dialects_core::Result;
use dialects_core::kit::Meter;

use crate::functions::Alignment;
use crate::stream::unit::Start;

pub(super) struct Line {
    pub bytes: Vec<u8>,
    pub pad: u8,
    /// Whether a field was placed since this cycle began or last wrote.
    pub is_used: bool,
}

/// Where a text goes, and how.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub start: Start,
    pub width: Option<usize>,
    pub alignment: Alignment,
}

impl Line {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), pad: b' ', is_used: false }
    }

    /// Places a text, and moves `next` to just after it.
    #[inline]
    pub fn place(&mut self, text: &[u8], position: Position, next: &mut usize, meter: &Meter) -> Result<()> {
        self.is_used = true;
        let width = position.width.unwrap_or(text.len());
        let start = match position.start {
            Start::Offset(offset) => offset,
            Start::Next => *next,
            Start::NextWord if width == 0 || self.bytes.is_empty() => *next,
            Start::NextWord => self.separate(*next, b' '),
            Start::NextField => self.separate(*next, b'\t'),
        };
        let end = start.saturating_add(width);
        meter.admit(end)?;
        let written = end - start.min(self.bytes.len());
        if written >= 256 {
            meter.reserve(written, 1)?;
        }
        let (before, text) = position.alignment.fit(text, width);
        if start < self.bytes.len() {
            self.pad_to(end);
            self.bytes[start..end].fill(self.pad);
            self.bytes[start + before..][..text.len()].copy_from_slice(text);
        } else {
            self.pad_to(start + before);
            self.bytes.extend_from_slice(text);
            self.pad_to(end);
        }
        *next = end;
        Ok(())
    }

    #[inline]
    fn separate(&mut self, offset: usize, separator: u8) -> usize {
        match self.bytes.get_mut(offset) {
            Some(byte) => *byte = separator,
            None => self.bytes.push(separator),
        }
        offset + 1
    }

    #[inline]
    fn pad_to(&mut self, length: usize) {
        if length > self.bytes.len() {
            self.bytes.resize(length, self.pad);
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
