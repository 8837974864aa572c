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
pub use binary::{b2c, bitand, bitor, bitxor, c2b, c2d, c2f, c2u, c2x, d2x, frombin, tobin, tobine, x2ch, x2d, x2u};
use dialects_core::Library;
pub use dump::{DumpFormat, DumpOrder, fmap_dump};
pub use editing::{delstr, insert, overlay, substitute, translate};
pub use frequency::{
    countocc, fmap_common, fmap_count, fmap_frac, fmap_nelem, fmap_nsamples, fmap_pct, fmap_rare, fmap_sample,
};
pub use notation::{fmt, pretty};
pub use numeric::{abs, ceil, combinations, exp, fact, floor, log, permutations, pow, round, sign, sqrt};
pub use operators::{
    add, and, concatenate, divide, equal, greater, greater_or_equal, less, less_or_equal, multiply, negate, not,
    not_equal, or, order, plus, quotient, remainder, strict_order, subtract,
};
pub(crate) use operators::{apply_binary, apply_unary};
pub use records::{
    field, fieldcount, fieldend, fieldindex, fieldlength, fieldrange, fieldwith, fieldwithidx, fplus, range, split,
    splitw, splus, word, wordcount, wordend, wordlen, wordrange, wordstart, wordwith, wordwithidx, wplus,
};
pub use regex::{MatchFlags, Regex, rmatch, rreplace, rsearch};
pub use searching::{Sought, abbrev, compare, includes, includesall, index, lastpos, pos, verify};
pub use statistics::{average, max, min, stddev, stderrmean, sum, variance};
pub(crate) use strings::Alignment;
pub use strings::{
    Ends, center, copies, lcase, left, length, reverse, right, rot13, string, strip, substr, ucase, xrange,
};
pub(crate) use times::whole_microseconds;
pub use times::{mcs2tf, s2tf, tf2mcs, tf2s};
pub use trigonometry::{arccos, arcdcos, arcdsin, arcdtan, arcsin, arctan, cos, dcos, dsin, dtan, sin, tan};
pub use words::{
    delword, find, justify, lvalue, rvalue, sfield, space, subword, sword, wordindex, wordlength, wordpos, words,
};

use crate::Specs;
pub use crate::print::Notation;
pub use crate::time::{TimeFormat, Zone};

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
