//! Glish's functions and operators as plain Rust functions.
//!
//! Those that Glish applies to each element take one element here. A wrong argument is an
//! [`Error`](crate::Error), where a text would get a fail value, or a warning and `F`.
//!
//! ```
//! use dialects_glish::{Datum, functions};
//!
//! assert_eq!(functions::order(&[30.0, 10.0, 20.0]), [2, 3, 1]);
//! assert_eq!(functions::rep(&[6, 5], 2)?, [6, 5, 6, 5]);
//! let sum = functions::add(&Datum::from(vec![1, 2]), &Datum::from(0.5))?;
//! assert_eq!(sum.as_slice(), Some(&[1.5, 2.5][..]));
//! # Ok::<(), dialects_glish::Error>(())
//! ```

pub(crate) mod adapter;
mod arrays;
mod complex;
mod conversions;
mod formatting;
pub(crate) mod fusion;
pub(crate) mod matching;
mod mathematics;
pub(crate) mod operators;
mod reductions;
mod reflection;
pub(crate) mod sequences;
mod sorting;
mod strings;
mod system;
mod types;

use std::sync::LazyLock;

pub use arrays::{array, cbind, rbind, shape};
pub use complex::{arg, complex, conj, imag, real};
pub use conversions::{
    as_boolean, as_byte, as_complex, as_dcomplex, as_double, as_evalstr, as_float, as_integer, as_short, as_string,
};
use dialects_core::Library;
pub use formatting::sprintf;
pub use mathematics::{abs, acos, asin, atan, ceiling, cos, exp, floor, ln, log, sin, sqrt, tan};
pub use operators::{
    add, and, divide, equal, greater, greater_or_equal, less, less_or_equal, multiply, negate, not, not_equal, or,
    power, remainder, subtract,
};
pub use reductions::{all, any, length, max, min, prod, range, sum};
pub use sequences::{ind, rep, rep_each, seq, span};
pub use sorting::{order, sort, sort_pair, unique};
pub use strings::{paste, spaste, split, strlen, to_lower, to_upper, tr};
pub use types::{
    field_names, full_type_name, has_field, is_boolean, is_byte, is_complex, is_dcomplex, is_double, is_fail, is_float,
    is_function, is_integer, is_nan, is_numeric, is_record, is_regex, is_short, is_string, type_name,
};

use crate::Glish;

pub(crate) static LIBRARY: LazyLock<Library<Glish>> = LazyLock::new(|| {
    Library::build(|library| {
        reductions::register(library);
        sorting::register(library);
        complex::register(library);
        mathematics::register(library);
        sequences::register(library);
        arrays::register(library);
        conversions::register(library);
        types::register(library);
        strings::register(library);
        formatting::register(library);
        reflection::register(library);
        system::register(library);
        operators::register(library);
    })
});
