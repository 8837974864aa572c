//! Expressions: bytes → tokens → tree, with spans.

mod lexer;
mod parser;
mod tree;

use std::ops::Range;

use dialects_core::{Source, Span};
pub(crate) use parser::Parser;
pub(crate) use tree::{Binary, Expression, Node, Statement, Unary};

/// The bytes of an expression, and where they stand in the text that errors show.
#[derive(Clone, Copy)]
pub(crate) struct Passage<'a> {
    pub bytes: &'a [u8],
    /// The whole text.
    pub source: &'a Source,
    pub span: Span,
}

impl<'a> Passage<'a> {
    pub fn whole(source: &'a Source) -> Self {
        Self { bytes: source.text().as_bytes(), source, span: Span::new(0, source.text().len()) }
    }

    /// The span of some of the bytes. Where quoting has made them differ from what was written, that of them all.
    fn locate(&self, part: Range<usize>) -> Span {
        if self.span.range().len() != self.bytes.len() {
            return self.span;
        }
        let (text, start) = (self.source.text(), self.span.start());
        Span::new(text.floor_char_boundary(start + part.start), text.ceil_char_boundary(start + part.end))
    }
}

/// A text that errors can show in place of any bytes, with every offset the same.
pub(crate) fn shown(bytes: &[u8]) -> Source {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    // A `Source` would drop these.
    Source::new(&text.replace("\r\n", " \n").replace('\u{feff}', "???"))
}
