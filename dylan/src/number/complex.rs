//! Complex numbers, exact or floating.

use dialects_core::{ErrorKind, Result};
use num_rational::BigRational;

use super::real::Common;
use super::{Format, Number, Operation, Real, integer};

/// A number that is not real: two rationals, or two floats of one format.
/// [`make_rectangular`](crate::functions::make_rectangular) makes one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Complex {
    pub(super) real: Real,
    pub(super) imaginary: Real,
}

impl Complex {
    /// The real part.
    pub fn real_part(self) -> Number {
        self.real.into()
    }

    /// The imaginary part.
    pub fn imag_part(self) -> Number {
        self.imaginary.into()
    }
}

impl Number {
    /// The number with these parts, after contagion. A rational zero is no imaginary part.
    pub(crate) fn rectangular(real: Real, imaginary: Real) -> Self {
        match real.with(imaginary) {
            Common::Rational(..) if imaginary == Real::ZERO => real.into(),
            Common::Rational(..) => Self::Complex(Complex { real, imaginary }),
            Common::Float(x, y, format) => {
                Self::Complex(Complex { real: Real::Float(x, format), imaginary: Real::Float(y, format) })
            }
        }
    }
}

pub(super) fn combine(left: Number, operation: Operation, right: Number) -> Result<Number> {
    let ((a, b), (c, d)) = (left.parts(), right.parts());
    let by_parts = |a: Real, c, b: Real, d| Ok(Number::rectangular(a.combine(operation, c)?, b.combine(operation, d)?));
    match operation {
        Operation::Add | Operation::Subtract => by_parts(a, c, b, d),
        _ if right.as_real().is_some() => by_parts(a, c, b, c),
        Operation::Multiply if left.as_real().is_some() => by_parts(a, c, a, d),
        _ => match a.format().max(c.format()) {
            Some(format) => combine_floats([a, b, c, d].map(|part| part.rounded_to(format)), operation, format),
            None if operation == Operation::Multiply => {
                small_product([a, b, c, d]).or_else(|_| Exact::of(left).times(&Exact::of(right)).narrowed())
            }
            None => Exact::of(left).times(&Exact::of(right).reciprocal()).narrowed(),
        },
    }
}

/// The product of rational parts, unless one of its four terms overflows.
fn small_product([a, b, c, d]: [Real; 4]) -> Result<Number> {
    let times = |x: Real, y| x.combine(Operation::Multiply, y);
    let real = times(a, c)?.combine(Operation::Subtract, times(b, d)?)?;
    Ok(Number::rectangular(real, times(a, d)?.combine(Operation::Add, times(b, c)?)?))
}

fn combine_floats([a, b, c, d]: [f64; 4], operation: Operation, format: Format) -> Result<Number> {
    let is_zero = |x: f64, y: f64| x == 0.0 && y == 0.0;
    let (real, imaginary) = match operation {
        Operation::Divide if is_zero(c, d) => return Err(ErrorKind::DivisionByZero.into()),
        Operation::Divide => quotient([a, b, c, d]),
        _ => (format.round(a * c) - format.round(b * d), format.round(a * d) + format.round(b * c)),
    };
    // Finite operands give NaN only as the difference of two products that overflowed.
    let part = |value: f64| format.result(if value.is_nan() { f64::INFINITY } else { value });
    let result = Number::rectangular(part(real)?, part(imaginary)?);
    if !is_zero(a, b) && !is_zero(c, d) {
        format.nonzero_result(real.abs().max(imaginary.abs()))?;
    }
    Ok(result)
}

/// Smith's method, which squares neither part of the divisor.
fn quotient([a, b, c, d]: [f64; 4]) -> (f64, f64) {
    if c.abs() > d.abs() {
        let slope = d / c;
        let scale = c + d * slope;
        ((a + b * slope) / scale, (b - a * slope) / scale)
    } else {
        let slope = c / d;
        let scale = d + c * slope;
        ((a * slope + b) / scale, (b * slope - a) / scale)
    }
}

/// Rational parts without a bound, so that only a result can overflow.
#[derive(Clone)]
pub(super) struct Exact(BigRational, BigRational);

impl Exact {
    pub fn of(rational: Number) -> Self {
        let (real, imaginary) = rational.parts();
        Self(real.exact().unwrap_or_default(), imaginary.exact().unwrap_or_default())
    }

    pub fn times(&self, Self(c, d): &Self) -> Self {
        let Self(a, b) = self;
        Self(a * c - b * d, a * d + b * c)
    }

    /// The reciprocal of a number that is not real, and so not zero.
    pub fn reciprocal(&self) -> Self {
        let Self(a, b) = self;
        let norm = a * a + b * b;
        Self(a / &norm, -b / &norm)
    }

    /// Refuses a power so long that no higher one can fit. Over a common denominator, the terms of a number that
    /// fits have at most 128 bits, and those of a lower power are no longer. A part has at most twice as many.
    pub fn within_reach(self) -> Result<Self> {
        const MOST_BITS: u64 = 300;
        let is_short = |part: &BigRational| part.numer().bits().max(part.denom().bits()) <= MOST_BITS;
        if is_short(&self.0) && is_short(&self.1) { Ok(self) } else { Err(integer::overflow()) }
    }

    pub fn narrowed(&self) -> Result<Number> {
        let narrow = |part: &BigRational| match (i64::try_from(part.numer()), i64::try_from(part.denom())) {
            (Ok(numerator), Ok(denominator)) => Real::fraction(numerator.into(), denominator.into()),
            _ => Err(integer::overflow()),
        };
        Ok(Number::rectangular(narrow(&self.0)?, narrow(&self.1)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intermediate_products_do_not_overflow() {
        let huge = Number::rectangular(Real::Integer(i64::MAX), Real::Integer(i64::MIN));
        assert_eq!(combine(huge, Operation::Divide, huge).unwrap(), Number::Integer(1));
    }
}
