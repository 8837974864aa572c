//! The functions and operators of dREL, as plain Rust functions.
//!
//! Where dREL gives `NULL`, these give `None`. Where the manual and the original differ, the
//! original's function has a name of its own. No [`Limits`](crate::Limits) apply here, except that
//! the operators keep to the default ones.
//!
//! ```
//! use dialects_drel::{Datum, functions};
//!
//! assert_eq!(functions::acosd(0.5), Some(60.0));
//! assert_eq!(functions::log(-1.0), None);
//! assert_eq!(functions::multiply(&[1, 2].into(), &[3, 4].into())?, Datum::from(11));
//! # Ok::<(), dialects_drel::Error>(())
//! ```

pub(crate) mod adapter;
mod conversion;
mod eigen;
mod matrices;
mod numbers;
pub(crate) mod operators;
mod rows;
mod sequences;
mod strings;
mod trigonometry;
mod vectors;

use std::sync::LazyLock;

use dialects_core::Library;

pub use conversion::{
    atoi, caseless, char, complex, float, imag, integer, is_missing, list, list_original, numb, real, repr, table,
};
pub use eigen::eigen;
pub use matrices::{adjoint, cofactor, det, inverse, matrix, minor, transpose};
pub use numbers::{abs, exp, exp_imag, int, ln, log, magn, magn_original, modulo, rem, sign, sqrt};
pub use operators::typed::{
    add, and, cross_product, divide, equal, greater, greater_or_equal, is_in, less, less_or_equal, multiply, negate,
    not, not_equal, not_in, or, power, slice, subscript, subtract,
};
pub use rows::{current_row, unique_id};
pub use sequences::{dim, drop_missing, first, indexof, last, len, reverse, sort, strip, strip_original};
pub use strings::{lower, split, split_original, upper};
pub use trigonometry::{acos, acosd, asin, asind, atan, atan2, atan2d, atand, cos, cosd, phase, sin, sind, tan, tand};
pub use vectors::{cross, dot, norm, norm_original};

use crate::Drel;

pub(crate) static LIBRARY: LazyLock<Library<Drel>> = LazyLock::new(|| {
    Library::build(|library| {
        conversion::register(library);
        trigonometry::register(library);
        numbers::register(library);
        vectors::register(library);
        matrices::register(library);
        eigen::register(library);
        sequences::register(library);
        strings::register(library);
        rows::register(library);
        operators::typed::register(library);
    })
});

/// The functions that are newer than the manual.
const UNRESERVED: [&str; 8] = ["Matrix", "AtoI", "Upper", "Lower", "Int", "print", "Current_row", "Unique_id"];

/// Whether the manual has a function of this name, and so reserves it.
pub(crate) fn is_reserved(name: &str) -> bool {
    LIBRARY.get(name).is_some_and(|entry| !UNRESERVED.contains(&entry.description().name()))
}
