//! Logarithms, the exponential function and roots.

use dialects_core::{Error, Library, Result};

use super::adapter::Extension::{Analytic, OffAxis, Whole};
use super::adapter::Kernel::{self, Many, Unary};
use super::adapter::{Mode, Simple, add};
use super::complex::{self, Branch};
use super::except_at_pole;
use super::rules::Rule::{Plain, Root};
use crate::Calcpad;
use crate::value::as_real;

/// The decimal logarithm, Undefined at 0.
pub fn log(x: f64) -> f64 {
    except_at_pole(x == 0.0, x.log10())
}

/// The natural logarithm, Undefined at 0.
pub fn ln(x: f64) -> f64 {
    except_at_pole(x == 0.0, x.ln())
}

/// The binary logarithm, Undefined at 0.
pub fn log2(x: f64) -> f64 {
    except_at_pole(x == 0.0, x.log2())
}

/// e to the power x.
pub fn exp(x: f64) -> f64 {
    x.exp()
}

/// The square root.
#[inline]
pub fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

/// The cube root, negative for a negative x.
pub fn cbrt(x: f64) -> f64 {
    x.cbrt()
}

/// The n-th root, negative for a negative x and an odd n. The index must be a whole number from 2.
pub fn root(x: f64, n: f64) -> Result<f64> {
    Ok(match root_index(n)? {
        2.0 => sqrt(x),
        3.0 => cbrt(x),
        _ if x < 0.0 && n % 2.0 == 1.0 => -(-x).powf(1.0 / n),
        _ if x < 0.0 => f64::NAN,
        _ => x.powf(1.0 / n),
    })
}

pub(super) fn root_index(n: f64) -> Result<f64> {
    if n >= 2.0 && n.fract() == 0.0 {
        Ok(n)
    } else {
        Err(Error::domain("the index of a root must be a whole number from 2 up"))
    }
}

/// The original gives -∞ at 0, where the manual has no value.
fn logarithm(function: fn(f64) -> f64, x: f64, mode: Mode) -> Result<f64> {
    Ok(if mode.original && x == 0.0 { f64::NEG_INFINITY } else { function(x) })
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Logarithms and roots");
    add(library, "log(x)", Plain, Unary(|x, mode| logarithm(log, x, mode)), Analytic(|z, _| complex::log(z)))
        .about("Decimal logarithm").example("log(1000)", "3");
    add(library, "ln(x)", Plain, Unary(|x, mode| logarithm(ln, x, mode)), Analytic(|z, _| complex::ln(z)))
        .about("Natural logarithm").example("ln(e)", "1").example("ln(0)", "Undefined");
    add(library, "log2(x)", Plain, Unary(|x, mode| logarithm(log2, x, mode)), Analytic(|z, _| complex::log2(z)))
        .alias("log_2").about("Binary logarithm").example("log2(8)", "3");
    add(library, "exp(x)", Plain, Unary(|x, _| Ok(exp(x))), OffAxis(|z, _| complex::exp(z)))
        .about("e to the power x").example("exp(0)", "1").example("exp(π*1i)", "-1");
    add(library, "sqrt(x)", Root(Some(2.0)), Kernel::Simple(Simple::Sqrt), Analytic(|z, mode| Branch::of(mode).sqrt(z)))
        .alias("sqr").about("Square root").example("sqrt(9m^2)", "3 m").example("sqrt(-4 + 0i)", "2i");
    add(library, "cbrt(x)", Root(Some(3.0)), Unary(|x, _| Ok(cbrt(x))), Whole(|z, mode| Branch::of(mode).root(z[0], 3.0)))
        .about("Cube root; in complex mode, the principal one").example("cbrt(-8)", "-2");
    add(library, "root(x; n)", Root(None), Many(|x, _| root(x[0], x[1])),
        Whole(|z, mode| Branch::of(mode).root(z[0], as_real(z[1]).unwrap_or(f64::NAN))))
        .about("The n-th root, for a whole n from 2").example("root(16; 4)", "2");
}
