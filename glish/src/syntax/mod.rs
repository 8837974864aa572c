//! Text → tokens → tree, with spans.

mod lexer;
mod parser;
pub mod tree;

pub use parser::parse;
