//! Every function and operator, as plain Rust. Text is bytes, and positions count from 1.
//!
//! ```
//! use dialects_specs_alu::functions;
//!
//! assert_eq!(functions::space(b" one  two ", None, Some(b'-'))?, b"one-two");
//! assert_eq!(functions::sqrt(2.into()).to_string(), "1.41421356237309505");
//! # Ok::<(), dialects_specs_alu::Error>(())
//! ```
//!
//! These follow the manual. The few that only report on a run, such as `recno` and `conf`, are
//! reached by name or from a text.

mod adapter;
mod binary;
mod dump;
mod editing;
mod frequency;
mod notation;
mod numeric;
mod operators;
mod records;
mod regex;
mod searching;
mod special;
mod statistics;
mod strings;
mod times;
mod trigonometry;
mod words;

use std::sync::LazyLock;

pub(crate) use adapter::{Hint, Prepared, Reads, Subject};
pub use binary::*;
use dialects_core::Library;
pub use dump::*;
pub use editing::*;
pub use frequency::*;
pub use notation::*;
pub use numeric::*;
pub use operators::*;
pub use records::*;
pub use regex::*;
pub use searching::*;
pub use statistics::*;
pub use strings::*;
pub use times::*;
pub use trigonometry::*;
pub use words::*;

use crate::Specs;
pub use crate::print::Notation;

pub(crate) static LIBRARY: LazyLock<Library<Specs>> = LazyLock::new(|| {
    Library::build(|library| {
        operators::register(library);
        numeric::register(library);
        trigonometry::register(library);
        notation::register(library);
        binary::register(library);
        strings::register(library);
        searching::register(library);
        editing::register(library);
        words::register(library);
        regex::register(library);
        records::register(library);
        statistics::register(library);
        frequency::register(library);
        times::register(library);
        special::register(library);
    })
});
