//! Text → lines → tokens → trees, with spans.
//!
//! A [`Sheet`] is only cut into lines and segments. A formula is parsed when it is reached, because
//! skipped lines need not be valid, and because what is a unit depends on the lines before.

mod chains;

mod inputs;
mod keyword;
mod lexer;
mod lines;
mod parser;

mod tree;

pub(crate) use chains::Names;
pub(crate) use keyword::{Directive, Keyword};
pub(crate) use lexer::is_name;
pub(crate) use lines::{Line, SegmentKind, Sheet};
pub(crate) use parser::Reader;
pub(crate) use tree::*;

/// The advice for a comma between arguments.
pub(crate) const COMMA_HINT: &str = "Calcpad parts arguments with `;`, and a comma is part of a name";
