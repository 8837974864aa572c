//! Text → tokens → tree, with spans.

mod lexer;
mod parser;
pub mod tree;

#[cfg(feature = "dictionary")]
pub use lexer::function_name;
pub use lexer::is_name;
pub use parser::Parser;
