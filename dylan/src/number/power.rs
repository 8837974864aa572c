//! Raising a number to a power.

use dialects_core::{Error, ErrorKind, Result};

use super::complex::Exact;
use super::real::Common;
use super::{Format, Number, Operation, Real, integer};

impl Number {
    pub(crate) fn power(self, exponent: Self) -> Result<Self> {
        match (self, exponent) {
            (Self::Complex(_), Self::Integer(exponent)) => complex_power(self, exponent),
            (_, Self::Integer(exponent)) => real_power(self.real()?, exponent).map(Self::from),
            _ => match self.real()?.with(exponent.real()?) {
                Common::Float(base, exponent, format) => float_power(base, exponent, format).map(Self::from),
                Common::Rational(..) => Err(Error::domain(format!("`{self} ^ {exponent}` has no exact result"))
                    .with_hint("make the base or the exponent a float")),
            },
        }
    }
}

fn zero_to_zero() -> Error {
    Error::domain("zero to the power of zero has no value")
}

fn real_power(base: Real, exponent: i64) -> Result<Real> {
    match base.with(Real::ONE) {
        Common::Float(base, _, format) => {
            // A huge exponent loses its parity as a float, so the sign is settled apart.
            let magnitude = float_power(base.abs(), exponent as f64, format)?;
            if base.is_sign_negative() && exponent % 2 != 0 { magnitude.negated() } else { Ok(magnitude) }
        }
        Common::Rational((0, _), _) if exponent == 0 => Err(zero_to_zero()),
        Common::Rational((numerator, denominator), _) => {
            // Past 128 only the parity matters: 0, 1 and -1 repeat, and all else overflows.
            let count = exponent.unsigned_abs().min(128 + exponent.unsigned_abs() % 2) as u32;
            // A term may be 2 ^ 63 until it has its sign.
            let raise = |term: i128| {
                term.checked_pow(count).filter(|term| term.unsigned_abs() <= 1 << 63).ok_or_else(integer::overflow)
            };
            let (above, below) = (raise(numerator)?, raise(denominator)?);
            if exponent < 0 { Real::fraction(below, above) } else { Real::fraction(above, below) }
        }
    }
}

fn float_power(base: f64, exponent: f64, format: Format) -> Result<Real> {
    if base == 0.0 && exponent <= 0.0 {
        return Err(if exponent == 0.0 { zero_to_zero() } else { ErrorKind::DivisionByZero.into() });
    }
    if base < 0.0 && exponent.fract() != 0.0 {
        return Err(Error::domain("a negative base needs an integral exponent"));
    }
    format.multiple_of(base, base.powf(exponent))
}

fn complex_power(base: Number, exponent: i64) -> Result<Number> {
    let (real, imaginary) = base.parts();
    let Some(format) = real.format() else { return exact_power(base, exponent) };
    if exponent == 0 && real.is_zero() && imaginary.is_zero() {
        return Err(zero_to_zero());
    }
    let one = Number::rectangular(Real::Float(1.0, format), Real::ZERO);
    let raised = by_squaring(base, exponent.unsigned_abs(), |a, b| a.combine(Operation::Multiply, *b))?;
    match raised {
        Some(raised) if exponent < 0 => one.combine(Operation::Divide, raised),
        raised => Ok(raised.unwrap_or(one)),
    }
}

fn exact_power(base: Number, exponent: i64) -> Result<Number> {
    let base = if exponent < 0 { Exact::of(base).reciprocal() } else { Exact::of(base) };
    let raised = by_squaring(base, exponent.unsigned_abs(), |a, b| a.times(b).within_reach())?;
    raised.map_or(Ok(Number::Integer(1)), |raised| raised.narrowed())
}

/// The product of `count` factors, or `None` for none.
fn by_squaring<T: Clone>(factor: T, count: u64, times: impl Fn(&T, &T) -> Result<T>) -> Result<Option<T>> {
    let Some(highest_bit) = count.checked_ilog2() else { return Ok(None) };
    let mut product = factor.clone();
    for bit in (0..highest_bit).rev() {
        product = times(&product, &product)?;
        if (count >> bit) & 1 == 1 {
            product = times(&product, &factor)?;
        }
    }
    Ok(Some(product))
}
