//! Line numbers for many places in one text.

use dialects_core::Source;

/// Counts on from the place that was asked for last, so that places in order take one pass in all.
pub struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { text: source.text().as_bytes(), offset: 0, line: 1 }
    }

    /// The line of a byte offset, from 1.
    pub fn at(&mut self, offset: usize) -> usize {
        let between = self.text.get(offset.min(self.offset)..offset.max(self.offset)).unwrap_or_default();
        let line_ends = memchr::memchr_iter(b'\n', between).count();
        self.line = if offset < self.offset { self.line - line_ends } else { self.line + line_ends };
        self.offset = offset;
        self.line
    }
}
