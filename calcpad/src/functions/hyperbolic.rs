//! Hyperbolic functions and their inverses. They ignore the angle unit.

use dialects_core::{Library, Result};

use super::adapter::Extension::{Analytic, OffAxis};
use super::adapter::Kernel::Unary;
use super::adapter::{Mode, add};
use super::complex::{self, Branch};
use super::except_at_pole;
use super::rules::Rule::Plain;
use crate::Calcpad;

/// The hyperbolic sine.
pub fn sinh(x: f64) -> f64 {
    x.sinh()
}

/// The hyperbolic cosine.
pub fn cosh(x: f64) -> f64 {
    x.cosh()
}

/// The hyperbolic tangent.
pub fn tanh(x: f64) -> f64 {
    x.tanh()
}

/// The hyperbolic cosecant, Undefined at 0.
pub fn csch(x: f64) -> f64 {
    except_at_pole(x == 0.0, 1.0 / x.sinh())
}

/// The hyperbolic secant.
pub fn sech(x: f64) -> f64 {
    1.0 / x.cosh()
}

/// The hyperbolic cotangent, +∞ at 0.
pub fn coth(x: f64) -> f64 {
    1.0 / (x + 0.0).tanh()
}

/// The inverse hyperbolic sine.
pub fn asinh(x: f64) -> f64 {
    x.asinh()
}

/// The inverse hyperbolic cosine.
pub fn acosh(x: f64) -> f64 {
    x.acosh()
}

/// The inverse hyperbolic tangent, Undefined at ±1.
pub fn atanh(x: f64) -> f64 {
    except_at_pole(x.abs() == 1.0, x.abs().atanh().copysign(x))
}

/// The inverse hyperbolic cosecant, Undefined at 0.
pub fn acsch(x: f64) -> f64 {
    except_at_pole(x == 0.0, asinh(1.0 / x))
}

/// The inverse hyperbolic secant, Undefined at 0.
pub fn asech(x: f64) -> f64 {
    except_at_pole(x == 0.0, acosh(1.0 / x))
}

/// The inverse hyperbolic cotangent, Undefined at ±1.
pub fn acoth(x: f64) -> f64 {
    atanh(1.0 / x)
}

/// The original gives an infinity at the poles `±pole`, where the manual has no value.
fn with_pole(function: fn(f64) -> f64, pole: f64, x: f64, mode: Mode) -> Result<f64> {
    Ok(if mode.original && x.abs() == pole { f64::INFINITY.copysign(x + 0.0) } else { function(x) })
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Hyperbolic functions");
    add(library, "sinh(x)", Plain, Unary(|x, _| Ok(sinh(x))), OffAxis(|z, _| complex::sinh(z)))
        .about("Hyperbolic sine").example("sinh(0)", "0").example("sinh(1000)", "+∞");
    add(library, "cosh(x)", Plain, Unary(|x, _| Ok(cosh(x))), OffAxis(|z, _| complex::cosh(z)))
        .about("Hyperbolic cosine").example("cosh(0)", "1").example("cosh(π*1i)", "-1");
    add(library, "tanh(x)", Plain, Unary(|x, _| Ok(tanh(x))), OffAxis(|z, _| complex::tanh(z)))
        .about("Hyperbolic tangent").example("tanh(500)", "1");
    add(library, "csch(x)", Plain, Unary(|x, mode| with_pole(csch, 0.0, x, mode)), OffAxis(|z, _| complex::csch(z)))
        .about("Hyperbolic cosecant").example("round(1000*csch(1))", "851").example("csch(0)", "Undefined");
    add(library, "sech(x)", Plain, Unary(|x, _| Ok(sech(x))), OffAxis(|z, _| complex::sech(z)))
        .about("Hyperbolic secant").example("sech(0)", "1");
    add(library, "coth(x)", Plain, Unary(|x, _| Ok(coth(x))), OffAxis(|z, _| complex::coth(z)))
        .about("Hyperbolic cotangent").example("coth(-50)", "-1").example("coth(0)", "+∞");
    add(library, "asinh(x)", Plain, Unary(|x, _| Ok(asinh(x))), OffAxis(|z, mode| Branch::of(mode).asinh(z)))
        .about("Inverse hyperbolic sine").example("round(1000*asinh(1))", "881");
    add(library, "acosh(x)", Plain, Unary(|x, _| Ok(acosh(x))), Analytic(|z, mode| Branch::of(mode).acosh(z)))
        .about("Inverse hyperbolic cosine").example("acosh(1)", "0").example("acosh(0)", "Undefined");
    add(library, "atanh(x)", Plain, Unary(|x, mode| with_pole(atanh, 1.0, x, mode)), Analytic(|z, _| complex::atanh(z)))
        .about("Inverse hyperbolic tangent").example("round(1000*atanh(0.5))", "549").example("atanh(1)", "Undefined");
    add(library, "acsch(x)", Plain, Unary(|x, mode| with_pole(acsch, 0.0, x, mode)),
        OffAxis(|z, mode| Branch::of(mode).asinh(complex::reciprocal(z))))
        .about("Inverse hyperbolic cosecant").example("round(1000*acsch(2))", "481");
    add(library, "asech(x)", Plain, Unary(|x, mode| with_pole(asech, 0.0, x, mode)),
        Analytic(|z, mode| Branch::of(mode).acosh(complex::reciprocal(z))))
        .about("Inverse hyperbolic secant").example("asech(1)", "0");
    add(library, "acoth(x)", Plain, Unary(|x, mode| with_pole(acoth, 1.0, x, mode)), Analytic(|z, _| complex::acoth(z)))
        .about("Inverse hyperbolic cotangent").example("round(1000*acoth(2))", "549");
}
