//! Powers, logarithms, rounding, counting and chance.

use std::ops::RangeInclusive;

use dialects_core::{Error, Library, Result};
use num_bigint::BigUint;
use rand::RngExt;

use super::adapter::at_least;
use crate::Specs;
use crate::context::Context;
use crate::number::{Extended, Form};
use crate::value::Datum;

/// The absolute value: an Int for an Int, else a Float.
pub fn abs(x: &Datum) -> Result<Datum> {
    let number = x.number();
    if number.form == Form::Integer && !x.is_str() {
        return Ok(Datum::exact(i128::from(number.integer()?).abs()));
    }
    Ok(number.value.with_sign(false).into())
}

/// -1, 0 or 1.
pub fn sign(x: Extended) -> i64 {
    x.partial_cmp(&Extended::ZERO).map_or(0, |order| order as i64)
}

/// The square root, or NaN.
pub fn sqrt(x: Extended) -> Extended {
    x.sqrt()
}

/// `x` to the power `y`: an exact Int if both are whole, neither is a Float, `y` is not negative and it fits.
pub fn pow(x: &Datum, y: &Datum) -> Result<Datum> {
    let (base, exponent) = (x.number(), y.number());
    if base.is_whole() && exponent.is_whole() {
        let (base, exponent) = (base.integer()?, exponent.integer()?);
        // Only 0, 1 and -1 have a power this high that fits, and for them only its parity matters.
        let small = u32::try_from(exponent.min(64 + exponent % 2));
        if let Some(power) = small.ok().and_then(|exponent| base.checked_pow(exponent)) {
            return Ok(power.into());
        }
    }
    Ok(base.value.pow(exponent.value).into())
}

/// The original truncates a negative power of an integer.
fn pow_in(context: &mut Context, x: &Datum, y: &Datum) -> Result<Datum> {
    let power = pow(x, y)?;
    let truncates = context.engine.follows_original() && x.number().is_whole() && y.number().is_whole();
    Ok(if truncates { power.to_integer().map_or(power, Datum::from) } else { power })
}

/// e to the power `x`. As in the original, e has the precision of a double.
pub fn exp(x: Extended) -> Extended {
    Extended::from(std::f64::consts::E).pow(x)
}

/// The logarithm, natural unless a base is given.
pub fn log(x: Extended, base: Option<Extended>) -> Extended {
    base.map_or_else(|| x.ln(), |base| x.ln() / base.ln())
}

/// The greatest whole number not above `x`, once that is rounded to a double.
pub fn floor(x: Extended) -> Extended {
    x.to_f64().floor().into()
}

/// The least whole number not below `x`, once that is rounded to a double.
pub fn ceil(x: Extended) -> Extended {
    x.to_f64().ceil().into()
}

/// The nearest number with so many decimal `places`, by way of a double. Halves go away from zero.
pub fn round(x: Extended, places: Option<i64>) -> Result<Extended> {
    let Some(places) = places else { return Ok(x.to_f64().round().into()) };
    let scale = match at_least(0, "number of places", places)? {
        small @ 0..20 => Extended::from(10_u64.pow(small as u32)),
        _ => Extended::from(10).pow(places.into()),
    };
    let scaled = (x * scale).to_f64();
    Ok(if scaled.is_finite() { Extended::from(scaled.round()) / scale } else { x })
}

/// The factorial, which is 1 below 2: an Int if it fits, else a Float.
pub fn fact(n: i64) -> Datum {
    product(2..=n.max(0).unsigned_abs(), false)
}

/// The number of ordered choices of `k` among `n`, for 0 < `k` ≤ `n`.
pub fn permutations(n: i64, k: i64) -> Result<Datum> {
    let (n, k) = choice(n, k)?;
    Ok(product(n - k + 1..=n, false))
}

/// The number of unordered choices of `k` among `n`, for 0 < `k` ≤ `n`.
pub fn combinations(n: i64, k: i64) -> Result<Datum> {
    let (n, k) = choice(n, k)?;
    Ok(product(k.max(n - k) + 1..=n, true))
}

fn choice(n: i64, k: i64) -> Result<(u64, u64)> {
    if !(1..=n).contains(&k) {
        return Err(Error::domain(format!("cannot choose {k} of {n}: the count must lie from 1 to the total")));
    }
    Ok((n.unsigned_abs(), k.unsigned_abs()))
}

/// The product of the factors, divided by the factorial of their number if the choice is `unordered`.
fn product(factors: RangeInclusive<u64>, unordered: bool) -> Datum {
    const BITS_OF_INFINITY: u64 = 16_385;
    let mut product = BigUint::from(1_u8);
    for (factor, count) in factors.zip(1_u64..) {
        product *= factor;
        if unordered {
            product /= count;
        }
        if product.bits() >= BITS_OF_INFINITY {
            return Extended::INFINITY.into();
        }
    }
    i128::try_from(&product).map_or_else(|_| Extended::from_big_decimal(product, 0).into(), Datum::exact)
}

/// Charges for a product of so many factors. One of more than 16,385 has overflowed before.
fn charge(context: &Context, factors: i64) -> Result<()> {
    context.meter.steps(factors.clamp(0, 16_385).unsigned_abs() / 8)
}

fn permutations_in(context: &mut Context, n: i64, k: i64) -> Result<Datum> {
    charge(context, k).and_then(|()| permutations(n, k))
}

fn combinations_in(context: &mut Context, n: i64, k: i64) -> Result<Datum> {
    charge(context, k).and_then(|()| combinations(n, k))
}

fn rand(context: &mut Context, limit: Option<i64>) -> Result<Datum> {
    let Some(limit) = limit else {
        let digits = context.random().random_range(0..10_u64.pow(17));
        return Ok(Datum::literal(format!("0.{digits:017}").as_bytes()));
    };
    at_least(1, "limit", limit)?;
    Ok(context.random().random_range(0..limit).into())
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Numbers");
    library.add("abs(x)", abs).about("Absolute value").example("abs(-17)", "17");
    library.add("sign(x)", sign).about("-1, 0 or 1").example("sign(-0.3)", "-1");
    library
        .add("sqrt(x)", sqrt)
        .about("Square root")
        .example("sqrt(2)", "1.41421356237309505")
        .example("sqrt(-4)", "NaN");
    library
        .add_with_context("pow(x, y)", pow_in)
        .about("x to the power y, exact for integers where it fits")
        .example("pow(3, 39)", "4052555153018976267")
        .example("pow(2, -1)", "0.5");
    library.add("exp(x)", exp).about("e to the power x").example("exp(1)", "2.71828182845904509");
    library
        .add("log(x, [base])", log)
        .about("Logarithm, natural unless a base is given")
        .example("log(1000, 10)", "3")
        .example("log(0)", "-inf");
    library.add("floor(x)", floor).about("Greatest whole number not above x").example("floor(-2.1)", "-3");
    library.add("ceil(x)", ceil).about("Least whole number not below x").example("ceil(2.1)", "3");
    library
        .add("round(x, [places])", round)
        .about("Nearest number with so many decimal places; halves go away from zero")
        .example("round(2.5)", "3")
        .example("round(200/3, 4)", "66.6667");
    library
        .add_with_context("fact(n)", |context: &mut Context, n: i64| charge(context, n).map(|()| fact(n)))
        .about("Factorial; 1 below 2")
        .example("fact(21)", "5.109094217170944e+19");
    library
        .add_with_context("permutations(n, k)", permutations_in)
        .about("Number of ordered choices of k among n")
        .example("permutations(5, 2)", "20");
    library
        .add_with_context("combinations(n, k)", combinations_in)
        .about("Number of unordered choices of k among n")
        .example("combinations(60, 30)", "118264581564861424");
    library
        .add_with_context("rand([limit])", rand)
        .about("Random integer from 0 to below the limit; without one, a fraction from 0 to below 1")
        .example("rand(1)", "0")
        .example("rand() < 1", "1");
    library
        .add("exact(x)", |_: &Datum| false)
        .about("Always 0: no value is known to be exact")
        .example("exact(2)", "0");
}
