//! Functions of floats. They take no rationals, and the result has the argument's format.

use dialects_core::{Error, Library, Result};

use super::arithmetic::divide;
use crate::Dylan;
use crate::classes::Builtin::Float;
use crate::hint::{Hint, Shortcut};
use crate::number::Number;

fn total(float: Number, function: fn(f64) -> f64) -> Result<Number> {
    let (x, format) = float.float()?;
    format.result(function(x)).map(Number::from)
}

fn partial(name: &str, float: Number, function: fn(f64) -> f64, is_in_domain: fn(f64) -> bool) -> Result<Number> {
    if !is_in_domain(float.float()?.0) {
        return Err(Error::domain(format!("`{name}({float})` has no finite real value")));
    }
    total(float, function)
}

/// The exponential function.
pub fn exp(float: Number) -> Result<Number> {
    let (x, format) = float.float()?;
    format.nonzero_result(x.exp()).map(Number::from)
}

/// The square root.
pub fn sqrt(float: Number) -> Result<Number> {
    partial("sqrt", float, f64::sqrt, |x| x >= 0.0)
}

/// The natural logarithm.
pub fn log(float: Number) -> Result<Number> {
    partial("log", float, f64::ln, |x| x > 0.0)
}

/// The sine of an angle in radians.
pub fn sin(float: Number) -> Result<Number> {
    total(float, f64::sin)
}

/// The cosine of an angle in radians.
pub fn cos(float: Number) -> Result<Number> {
    total(float, f64::cos)
}

/// The tangent of an angle in radians.
pub fn tan(float: Number) -> Result<Number> {
    total(float, f64::tan)
}

/// The inverse sine.
pub fn asin(float: Number) -> Result<Number> {
    partial("asin", float, f64::asin, |x| x.abs() <= 1.0)
}

/// The inverse cosine.
pub fn acos(float: Number) -> Result<Number> {
    partial("acos", float, f64::acos, |x| x.abs() <= 1.0)
}

/// The inverse tangent.
pub fn atan(float: Number) -> Result<Number> {
    total(float, f64::atan)
}

/// The hyperbolic sine.
pub fn sinh(float: Number) -> Result<Number> {
    total(float, f64::sinh)
}

/// The hyperbolic cosine.
pub fn cosh(float: Number) -> Result<Number> {
    total(float, f64::cosh)
}

/// The hyperbolic tangent.
pub fn tanh(float: Number) -> Result<Number> {
    total(float, f64::tanh)
}

/// The inverse hyperbolic sine.
pub fn asinh(float: Number) -> Result<Number> {
    total(float, libm::asinh)
}

/// The inverse hyperbolic cosine.
pub fn acosh(float: Number) -> Result<Number> {
    partial("acosh", float, libm::acosh, |x| x >= 1.0)
}

/// The inverse hyperbolic tangent.
pub fn atanh(float: Number) -> Result<Number> {
    partial("atanh", float, libm::atanh, |x| x.abs() < 1.0)
}

/// The sine and the cosine.
pub fn sincos(float: Number) -> Result<(Number, Number)> {
    Ok((sin(float)?, cos(float)?))
}

/// The angle of the point (x, y), from -π to π.
pub fn atan2(y: Number, x: Number) -> Result<Number> {
    let ((y, y_format), (x, x_format)) = (y.float()?, x.float()?);
    if x == 0.0 && y == 0.0 {
        return Err(Error::domain("the origin has no angle"));
    }
    y_format.max(x_format).multiple_of(y, y.atan2(x)).map(Number::from)
}

/// The length of the vector (x, y).
pub fn hypot(x: Number, y: Number) -> Result<Number> {
    let ((x, x_format), (y, y_format)) = (x.float()?, y.float()?);
    x_format.max(y_format).result(x.hypot(y)).map(Number::from)
}

/// The logarithm to a base: `log(float) / log(base)`, each in its own format.
pub fn logn(float: Number, base: Number) -> Result<Number> {
    divide(log(float)?, log(base)?)
}

pub(super) fn register(library: &mut Library<Dylan>) {
    let (open, binary) = (Hint::sealed(&[&[Float]]), Hint::sealed(&[&[Float, Float]]));
    let unary = |function| open.with_shortcut(Shortcut::Float(function));
    library.family("Transcendental functions");
    library
        .add("sqrt(float)", sqrt)
        .hinted(unary(f64::sqrt))
        .about("Square root; open")
        .example("sqrt(2.0)", "1.4142135");
    library
        .add("exp(float)", exp)
        .hinted(unary(f64::exp))
        .about("Exponential function; open")
        .example("exp(1.0)", "2.7182817");
    library
        .add("log(float)", log)
        .hinted(unary(f64::ln))
        .about("Natural logarithm; open")
        .example("log(10.0)", "2.3025851");
    library
        .add("sin(float)", sin)
        .hinted(unary(f64::sin))
        .about("Sine of an angle in radians; open")
        .example("sin(1.0)", "0.84147096");
    library
        .add("cos(float)", cos)
        .hinted(unary(f64::cos))
        .about("Cosine of an angle in radians; open")
        .example("cos(0.0d0)", "1.0d0");
    library
        .add("tan(float)", tan)
        .hinted(unary(f64::tan))
        .about("Tangent of an angle in radians; open")
        .example("tan(1.0)", "1.5574077");
    library
        .add("asin(float)", asin)
        .hinted(unary(f64::asin))
        .about("Inverse sine; open")
        .example("asin(0.5)", "0.5235988");
    library
        .add("acos(float)", acos)
        .hinted(unary(f64::acos))
        .about("Inverse cosine; open")
        .example("acos(-1.0)", "3.1415927");
    library
        .add("atan(float)", atan)
        .hinted(unary(f64::atan))
        .about("Inverse tangent; open")
        .example("atan(1.0)", "0.7853982");
    library
        .add("sinh(float)", sinh)
        .hinted(unary(f64::sinh))
        .about("Hyperbolic sine; open")
        .example("sinh(1.0)", "1.1752012");
    library
        .add("cosh(float)", cosh)
        .hinted(unary(f64::cosh))
        .about("Hyperbolic cosine; open")
        .example("cosh(1.0)", "1.5430807");
    library
        .add("tanh(float)", tanh)
        .hinted(unary(f64::tanh))
        .about("Hyperbolic tangent; open")
        .example("tanh(1.0)", "0.7615942");
    library
        .add("asinh(float)", asinh)
        .hinted(unary(libm::asinh))
        .about("Inverse hyperbolic sine; open")
        .example("asinh(1.0)", "0.8813736");
    library
        .add("acosh(float)", acosh)
        .hinted(unary(libm::acosh))
        .about("Inverse hyperbolic cosine; open")
        .example("acosh(2.0)", "1.316958");
    library
        .add("atanh(float)", atanh)
        .hinted(unary(libm::atanh))
        .about("Inverse hyperbolic tangent; open")
        .example("atanh(0.5)", "0.54930615");
    library.add("sincos(float)", sincos).hinted(open).about("Sine and cosine; open").example("sincos(0.0)", "0.0, 1.0");
    library
        .add("atan2(y, x)", atan2)
        .hinted(binary)
        .about("Angle of the point (x, y); open")
        .example("atan2(-3.0, 0.0)", "-1.5707964");
    library
        .add("hypot(x, y)", hypot)
        .hinted(binary)
        .about("Length of the vector (x, y); open")
        .example("hypot(3.0, 4.0d0)", "5.0d0");
    library.add("logn(float, base)", logn).about("Logarithm to a base").example("logn(8.0, 2.0)", "3.0");
}
