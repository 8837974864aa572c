//! Arithmetic on two numbers: integers stay integer, else the result is real, else complex.

use dialects_core::Result;
use dialects_core::kit::Meter;

use super::void_or_mismatch;
use crate::value::{Complex, Datum, Integer};

/// Two numbers in the narrowest kind that holds both.
enum Pair<'a> {
    Integers(&'a Integer, &'a Integer),
    Reals(f64, f64),
    Complexes(Complex, Complex),
}

#[inline]
fn pair<'a>(left: &'a Datum, right: &'a Datum) -> Option<Pair<'a>> {
    Some(match (left, right) {
        (Datum::Integer(left), Datum::Integer(right)) => Pair::Integers(left, right),
        (Datum::Complex(_), _) | (_, Datum::Complex(_)) => Pair::Complexes(left.as_complex()?, right.as_complex()?),
        _ => Pair::Reals(left.as_f64()?, right.as_f64()?),
    })
}

#[inline]
pub fn add(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match pair(left, right) {
        Some(Pair::Integers(a, b)) => meter.scan(a.size() + b.size()).map(|()| (a + b).into()),
        Some(Pair::Reals(a, b)) => Ok((a + b).into()),
        Some(Pair::Complexes(a, b)) => Ok((a + b).into()),
        None => join(left, right, meter),
    }
}

fn join(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    let (Datum::Text(start), Datum::Text(end)) = (left, right) else { return void_or_mismatch("+", left, right) };
    meter.reserve(start.len() + end.len(), 1)?;
    Ok([&**start, &**end].concat().into())
}

#[inline]
pub fn subtract(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match pair(left, right) {
        Some(Pair::Integers(a, b)) => meter.scan(a.size() + b.size()).map(|()| (a - b).into()),
        Some(Pair::Reals(a, b)) => Ok((a - b).into()),
        Some(Pair::Complexes(a, b)) => Ok((a - b).into()),
        None => void_or_mismatch("-", left, right),
    }
}

#[inline]
pub fn multiply(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match pair(left, right) {
        Some(Pair::Integers(a, b)) => Integer::admit_product(a.bits() + b.bits(), meter).map(|()| (a * b).into()),
        Some(Pair::Reals(a, b)) => Ok((a * b).into()),
        Some(Pair::Complexes(a, b)) => Ok((a * b).into()),
        None => void_or_mismatch("*", left, right),
    }
}

#[inline]
pub fn divide(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match pair(left, right) {
        Some(Pair::Integers(a, b)) => meter.scan(a.size() + b.size()).map(|()| a.ratio(b).into()),
        Some(Pair::Reals(a, b)) => Ok((a / b).into()),
        Some(Pair::Complexes(a, b)) => Ok(complex_quotient(a, b).into()),
        None => void_or_mismatch("/", left, right),
    }
}

fn complex_quotient(dividend: Complex, divisor: Complex) -> Complex {
    let scale = crate::functions::vectors::scale_of(&[divisor.re, divisor.im]);
    dividend.unscale(scale) / divisor.unscale(scale)
}

pub fn power(base: &Datum, exponent: &Datum, meter: &Meter) -> Result<Datum> {
    match (pair(base, exponent), exponent) {
        (Some(Pair::Integers(a, n)), _) if !n.is_negative() => integer_power(a, n, meter).map(Datum::Integer),
        (Some(Pair::Integers(a, n)), _) => Ok(whole_power(a.to_f64(), n).into()),
        (Some(Pair::Reals(a, _)), Datum::Integer(n)) => Ok(whole_power(a, n).into()),
        (Some(Pair::Reals(a, b)), _) if a >= 0.0 || b.fract() == 0.0 => Ok(a.powf(b).into()),
        (Some(Pair::Reals(a, b)), _) => Ok(complex_power(a.into(), b.into()).into()),
        (Some(Pair::Complexes(a, b)), _) => Ok(complex_power(a, b).into()),
        (None, _) => void_or_mismatch("**", base, exponent),
    }
}

fn integer_power(base: &Integer, exponent: &Integer, meter: &Meter) -> Result<Integer> {
    if base.bits() <= 1 && *exponent != Integer::ZERO {
        return Ok(base.pow(if exponent.is_odd() { 1 } else { 2 }));
    }
    let (factor, doublings) = base.scaled();
    let bits = (factor.abs().log2() + doublings as f64) * exponent.to_f64();
    Integer::admit_product(bits as u64, meter)?;
    Ok(base.pow(exponent.clamped().unsigned_abs()))
}

/// The sign comes from the exact exponent, whose nearest real may be even where it is odd.
fn whole_power(base: f64, exponent: &Integer) -> f64 {
    let size = base.abs().powf(exponent.to_f64());
    if base < 0.0 && exponent.is_odd() { -size } else { size }
}

fn complex_power(base: Complex, exponent: Complex) -> Complex {
    // Up to here repeated products are the more exact: `1j ** 2` is -1.
    const MOST_FACTORS: f64 = 100.0;
    match exponent {
        Complex { re, im: 0.0 } if re.fract() == 0.0 && re.abs() <= MOST_FACTORS => {
            let product = base.powu(re.abs() as u32);
            if re < 0.0 { complex_quotient(Complex::ONE, product) } else { product }
        }
        Complex { re, im: 0.0 } => base.powf(re),
        _ => base.powc(exponent),
    }
}
