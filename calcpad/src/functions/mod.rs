//! Calcpad's library as typed Rust functions of real numbers; [`complex`] has them for complex ones.
//!
//! `Undefined` is NaN. A function returns a [`Result`](crate::Result) only where Calcpad reports an error.
//!
//! ```
//! use dialects_calcpad::{Angle, functions};
//!
//! assert_eq!(functions::tan(45.0, Angle::Degrees), 1.0);
//! assert!(functions::ln(0.0).is_nan());
//! assert!(functions::fact(2.5).is_err());
//! ```

pub(crate) mod adapter;
mod aggregates;
pub mod complex;
mod exponentials;
mod hyperbolic;
mod integers;
mod interpolation;
mod logic;
pub(crate) mod operators;
mod parts;
pub(crate) mod rules;
mod trigonometry;

use std::sync::LazyLock;

pub use aggregates::{average, max, mean, min, product, srss, sum, sumsq};
use dialects_core::Library;
pub use exponentials::{cbrt, exp, ln, log, log2, root, sqrt};
pub use hyperbolic::{acosh, acoth, acsch, asech, asinh, atanh, cosh, coth, csch, sech, sinh, tanh};
pub use integers::{fact, gcd, lcm, r#mod};
pub use interpolation::{line, spline, take};
pub(crate) use logic::{Test, is_true};
pub use logic::{and, r#if, not, or, switch, xor};
pub use operators::{
    add, divide, equal, greater, greater_or_equal, integer_divide, less, less_or_equal, multiply, negate, not_equal,
    power, subtract,
};
pub use parts::{abs, ceiling, floor, mandelbrot, phase, random, round, sign, trunc};
pub(crate) use trigonometry::Sinusoid;
pub use trigonometry::{acos, acot, acsc, asec, asin, atan, atan2, cos, cot, csc, sec, sin, tan};

use crate::Calcpad;

pub(crate) static LIBRARY: LazyLock<Library<Calcpad>> = LazyLock::new(|| {
    Library::build(|library| {
        trigonometry::register(library);
        hyperbolic::register(library);
        exponentials::register(library);
        parts::register(library);
        integers::register(library);
        aggregates::register(library);
        logic::register(library);
        interpolation::register(library);
        operators::register(library);
    })
});

/// The `result`, or Undefined at a pole.
#[inline]
fn except_at_pole(is_pole: bool, result: f64) -> f64 {
    if is_pole { f64::NAN } else { result }
}

#[cfg(test)]
mod tests {
    use dialects_core::AnyDialect;

    use super::*;

    #[test]
    fn every_function_has_examples_that_print_their_results() {
        for function in Calcpad.functions() {
            assert!(!function.examples().is_empty(), "{}", function.name());
            for example in function.examples() {
                assert_eq!(Calcpad.run_example(example).unwrap(), example.result, "{}", example.source);
            }
        }
    }
}
