//! Dylan's functions on numbers, as plain Rust functions that follow the manual.
//!
//! A Dylan name `x?` is `is_x` here, and `floor/` is `floor_divide`. Several values are a tuple.
//! The functions on other objects are reached [by name](crate::library).
//!
//! ```
//! use dialects_dylan::{Number, functions};
//!
//! assert_eq!(functions::round(2.5_f32.into())?, (2, Number::Single(0.5)));
//! assert_eq!(functions::power(2.into(), (-2).into())?, Number::ratio(1, 4)?);
//! assert!(functions::ash(1, 63).is_err());
//! # Ok::<(), dialects_dylan::Error>(())
//! ```

mod adapter;
mod arithmetic;
mod bits;
mod calls;
mod comparison;
mod conversion;
mod floats;
mod integers;
mod iteration;
mod output;
mod parts;
mod properties;
mod rounding;
mod sequences;
mod transcendental;
mod types;

use std::sync::LazyLock;

use dialects_core::Library;

use crate::Dylan;
pub use arithmetic::{abs, add, divide, multiply, negative, power, subtract};
pub use bits::{ash, integer_length, is_logbit, logand, logior, lognot, logxor};
pub use comparison::{equal, greater, greater_or_equal, less, less_or_equal, max, min, not_equal};
pub use conversion::{as_double_float, as_single_float, integer_to_string, string_to_integer};
pub use floats::{classify_float, decode_float, float_digits, float_precision, float_radix, scale_float};
pub use integers::{gcd, ilog2, isqrt, lcm};
pub use parts::{denominator, imag_part, make_rectangular, numerator, real_part};
pub use properties::{is_even, is_integral, is_negative, is_odd, is_positive, is_zero};
pub use rounding::{
    ceiling, ceiling_divide, floor, floor_divide, modulo, remainder, round, round_divide, truncate, truncate_divide,
};
pub use transcendental::{
    acos, acosh, asin, asinh, atan, atan2, atanh, cos, cosh, exp, hypot, log, logn, sin, sincos, sinh, sqrt, tan, tanh,
};

pub(crate) static LIBRARY: LazyLock<Library<Dylan>> = LazyLock::new(|| {
    Library::build(|library| {
        arithmetic::register(library);
        properties::register(library);
        comparison::register(library);
        rounding::register(library);
        bits::register(library);
        integers::register(library);
        parts::register(library);
        transcendental::register(library);
        floats::register(library);
        conversion::register(library);
        types::register(library);
        sequences::register(library);
        iteration::register(library);
        calls::register(library);
        output::register(library);
    })
});
