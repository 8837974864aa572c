//! Text → tokens → tree, with spans.

mod header;
mod lexer;
mod numeral;
mod parser;
pub(crate) mod tree;

pub(crate) use header::code_start;
pub(crate) use parser::parse;
