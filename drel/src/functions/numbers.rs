//! Magnitudes, remainders, powers and logarithms.

use dialects_core::kit::with_stack;
use dialects_core::{Library, Result};

use super::adapter::Context;
use crate::Drel;
use crate::value::{Complex, Datum, Integer, Number};

/// The part after the point, with the number's sign.
pub fn rem(x: Number) -> Number {
    match x {
        Number::Integer(_) => Integer::ZERO.into(),
        Number::Real(real) => real.fract().into(),
    }
}

/// The greatest integer that is not above the number, if that is finite.
pub fn int(x: Number) -> Option<Integer> {
    match x {
        Number::Integer(integer) => Some(integer),
        Number::Real(real) => Integer::truncating(real.floor()),
    }
}

/// `Mod`: the remainder with the sign of the base, unless that is zero.
pub fn modulo(x: Number, base: Number) -> Option<Number> {
    if let (Number::Integer(x), Number::Integer(base)) = (&x, &base) {
        return x.divide_floored(base).map(|(_, remainder)| remainder.into());
    }
    let base = base.to_f64();
    let remainder = x.to_f64() % base;
    let floored = if remainder != 0.0 && (remainder < 0.0) != (base < 0.0) { remainder + base } else { remainder };
    floored.is_finite().then_some(floored.into())
}

/// The absolute value.
pub fn abs(x: Number) -> Number {
    if x.is_negative() { -x } else { x }
}

/// The absolute value of `x`, negated if `y` is below zero.
pub fn sign(x: Number, y: Number) -> Number {
    if y.is_negative() { -abs(x) } else { abs(x) }
}

/// The magnitude of a complex number. Any other number is given back unchanged.
pub fn magn(z: &Datum) -> Option<Number> {
    if let Datum::Complex(complex) = z { Some(complex.norm().into()) } else { z.as_number() }
}

/// The original's `Magn`, which is never negative.
pub fn magn_original(z: &Datum) -> Option<Number> {
    magn(z).map(abs)
}

/// The square root: a real, or a complex number for a negative `x`.
pub fn sqrt(x: f64) -> Datum {
    if x < 0.0 { Complex::new(0.0, (-x).sqrt()).into() } else { x.sqrt().into() }
}

/// e to the power `x`, unless that overflows.
pub fn exp(x: f64) -> Option<f64> {
    Some(x.exp()).filter(|power| power.is_finite())
}

/// e to the power i·`x`.
pub fn exp_imag(x: f64) -> Complex {
    Complex::cis(x)
}

/// The logarithm to base 10 of a positive number.
pub fn log(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.log10())
}

/// The natural logarithm of a positive number.
pub fn ln(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.ln())
}

/// Extends a logarithm to the integers that no real can hold.
fn of_any_size(logarithm: fn(f64) -> Option<f64>, x: &Number) -> Option<f64> {
    let (factor, doublings) = scaled(x);
    Some(logarithm(factor)? + doublings as f64 * logarithm(2.0)?)
}

/// Extends the square root to the integers that no real can hold.
fn sqrt_of_any_size(x: Number) -> Datum {
    let (factor, doublings) = scaled(&x);
    if doublings == 0 {
        return sqrt(factor);
    }
    let root = (factor.abs() * if doublings % 2 == 1 { 2.0 } else { 1.0 }).sqrt() * ((doublings / 2) as f64).exp2();
    if factor < 0.0 { Complex::new(0.0, root).into() } else { root.into() }
}

fn scaled(x: &Number) -> (f64, u64) {
    x.as_integer().map_or_else(|| (x.to_f64(), 0), Integer::scaled)
}

/// Applies a function to a number, or to each in a list. The rule for arguments holds per element.
fn each_number(value: &Datum, function: &dyn Fn(Number) -> Result<Datum>) -> Result<Datum> {
    match value {
        Datum::List(list) => with_stack(|| list.iter().map(|element| each_number(element, function)).collect()),
        Datum::Missing => Ok(Datum::Missing),
        other => other.as_number().map_or(Ok(Datum::Null), function),
    }
}

fn modulo_of_each(context: &mut Context, value: &Datum, base: Number) -> Result<Datum> {
    if base == 0.into() {
        return Ok(Datum::Null);
    }
    // A remainder can be as large as the base.
    let base_size = base.as_integer().map_or(0, Integer::size);
    context.meter.reserve(value.size() / Datum::SLOT, base_size)?;
    each_number(value, &|x| {
        Integer::count_division(base_size.min(x.as_integer().map_or(0, Integer::size)), &context.meter)?;
        Ok(modulo(x, base.clone()).into())
    })
}

fn magn_as_followed(context: &mut Context, z: &Datum) -> Option<Number> {
    if context.engine.follows_original() { magn_original(z) } else { magn(z) }
}

pub(super) fn register(library: &mut Library<Drel>) {
    library.family("Numbers");
    library.add("Rem(x)", rem).about("The part after the point, with the sign of x").example("Rem(-3.75)", "-0.75");
    library
        .add("Int(x)", |value: &Datum| each_number(value, &|x| Ok(int(x).into())))
        .about("Rounds a number, or each in a list, down to an integer")
        .example("Int([2.7, -2.7])", "[2, -3]");
    library
        .add_with_context("Mod(x, base)", modulo_of_each)
        .about("Remainder of a number, or each in a list, with the sign of the base")
        .example("Mod(-7, 3)", "2")
        .example("Mod([1.25, -0.25], 1)", "[0.25, 0.75]");
    library.add("Abs(x)", abs).about("Absolute value").example("Abs(-3)", "3");
    library.add("Sign(x, y)", sign).about("The size of x with the sign of y").example("Sign(3, -0.5)", "-3");
    library
        .add_with_context("Magn(z)", magn_as_followed)
        .about("Magnitude of a complex number. Another number is unchanged; the original drops its sign")
        .example("Magn(3 + 4j)", "5.0")
        .example("Magn(-3)", "-3");
    library
        .add("Sqrt(x)", sqrt_of_any_size)
        .about("Square root")
        .example("Sqrt(16)", "4.0")
        .example("Sqrt(-4)", "0.0+2.0j");
    library.add("Exp(x)", exp).about("e to the power x").example("Exp(0)", "1.0").example("Exp(1000)", "NULL");
    library.add("ExpImag(x)", exp_imag).about("e to the power i·x").example("ExpImag(0)", "1.0+0.0j");
    library
        .add("Log(x)", |x: Number| of_any_size(log, &x))
        .about("Logarithm to base 10")
        .example("Log(1000)", "3.0")
        .example("Log(-1)", "NULL");
    library.add("Ln(x)", |x: Number| of_any_size(ln, &x)).about("Natural logarithm").example("Ln(1)", "0.0");
}
