//! Real numbers: contagion, the four operations and exact comparison.

use std::cmp::Ordering;

use dialects_core::{ErrorKind, Result};
use num_rational::BigRational;

use super::{Format, integer};

/// A fraction in lowest terms whose denominator is above 1. [`Number::ratio`](super::Number::ratio) makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: i64,
    denominator: i64,
}

impl Ratio {
    /// The numerator, which carries the sign.
    pub fn numerator(self) -> i64 {
        self.numerator
    }

    /// The denominator.
    pub fn denominator(self) -> i64 {
        self.denominator
    }

    /// Rounds once: dividing two rounded floats would round three times.
    fn rounded_to(self, format: Format) -> f64 {
        let numerator = u128::from(self.numerator.unsigned_abs());
        let denominator = u128::from(self.denominator.unsigned_abs());
        let shift = numerator.leading_zeros();
        let scaled = numerator << shift;
        // The quotient has at least 64 bits, so its last can stand for all that was cut off.
        let quotient = (scaled / denominator) | u128::from(!scaled.is_multiple_of(denominator));
        let rounded = match format {
            Format::Single => f64::from(quotient as f32),
            Format::Double => quotient as f64,
        };
        (rounded / (1_u128 << shift) as f64).copysign(self.numerator as f64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Real {
    Integer(i64),
    Ratio(Ratio),
    /// A value that the format holds exactly.
    Float(f64, Format),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// Two reals in their common class.
pub(super) enum Common {
    /// Two pairs of numerator and denominator, wide enough for their cross products.
    Rational((i128, i128), (i128, i128)),
    Float(f64, f64, Format),
}

impl Real {
    pub const ZERO: Self = Self::Integer(0);
    pub const ONE: Self = Self::Integer(1);

    /// The fraction in lowest terms. Only those have to fit 64 bits.
    pub fn fraction(numerator: i128, denominator: i128) -> Result<Self> {
        let narrow = |wide| i64::try_from(wide).map_err(|_| integer::overflow());
        let common = match (u64::try_from(numerator.unsigned_abs()), u64::try_from(denominator.unsigned_abs())) {
            (_, Ok(0)) => return Err(ErrorKind::DivisionByZero.into()),
            _ if denominator == 1 => return narrow(numerator).map(Self::Integer),
            (Ok(a), Ok(b)) => integer::unsigned_gcd(a, b).into(),
            _ => num_integer::gcd(numerator, denominator),
        } * denominator.signum();
        Ok(match (narrow(numerator / common)?, narrow(denominator / common)?) {
            (integer, 1) => Self::Integer(integer),
            (numerator, denominator) => Self::Ratio(Ratio { numerator, denominator }),
        })
    }

    /// The numerator and denominator of a rational.
    #[inline]
    pub fn terms(self) -> Option<(i64, i64)> {
        match self {
            Self::Integer(integer) => Some((integer, 1)),
            Self::Ratio(ratio) => Some((ratio.numerator, ratio.denominator)),
            Self::Float(..) => None,
        }
    }

    #[inline]
    pub fn format(self) -> Option<Format> {
        match self {
            Self::Float(_, format) => Some(format),
            _ => None,
        }
    }

    #[inline]
    pub fn rounded_to(self, format: Format) -> f64 {
        match (self, format) {
            (Self::Integer(integer), Format::Single) => f64::from(integer as f32),
            (Self::Integer(integer), Format::Double) => integer as f64,
            (Self::Ratio(ratio), _) => ratio.rounded_to(format),
            (Self::Float(float, _), _) => format.round(float),
        }
    }

    #[inline]
    pub(super) fn with(self, other: Self) -> Common {
        if let (Some((a, b)), Some((c, d))) = (self.terms(), other.terms()) {
            return Common::Rational((a.into(), b.into()), (c.into(), d.into()));
        }
        let format = self.format().max(other.format()).unwrap_or(Format::Single);
        Common::Float(self.rounded_to(format), other.rounded_to(format), format)
    }

    pub fn combine(self, operation: Operation, other: Self) -> Result<Self> {
        match self.with(other) {
            Common::Rational((a, b), (c, d)) => match operation {
                Operation::Add => Self::fraction(a * d + c * b, b * d),
                Operation::Subtract => Self::fraction(a * d - c * b, b * d),
                Operation::Multiply => Self::fraction(a * c, b * d),
                Operation::Divide => Self::fraction(a * d, b * c),
            },
            Common::Float(x, y, format) => match operation {
                Operation::Add => format.result(x + y),
                Operation::Subtract => format.result(x - y),
                Operation::Multiply => format.multiple_of(x.abs().min(y.abs()), x * y),
                Operation::Divide if y == 0.0 => Err(ErrorKind::DivisionByZero.into()),
                Operation::Divide => format.multiple_of(x, x / y),
            },
        }
    }

    pub fn negated(self) -> Result<Self> {
        match self {
            Self::Float(float, format) => format.result(-float),
            rational => Self::ZERO.combine(Operation::Subtract, rational),
        }
    }

    /// Compares by exact value.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        if let Common::Rational((a, b), (c, d)) = self.with(other) {
            return Some((a * d).cmp(&(c * b)));
        }
        // Rounding never reverses an order, so only a tie needs the exact values.
        let rounded = self.rounded_to(Format::Double).partial_cmp(&other.rounded_to(Format::Double))?;
        if rounded.is_ne() || (self.is_double_exactly() && other.is_double_exactly()) {
            return Some(rounded);
        }
        Some(self.exact()?.cmp(&other.exact()?))
    }

    pub fn is_zero(self) -> bool {
        matches!(self, Self::Integer(0) | Self::Float(0.0, _))
    }

    pub fn is_negative(self) -> bool {
        match self {
            Self::Integer(numerator) | Self::Ratio(Ratio { numerator, .. }) => numerator < 0,
            Self::Float(float, _) => float < 0.0,
        }
    }

    pub(super) fn exact(self) -> Option<BigRational> {
        match self {
            Self::Float(float, _) => BigRational::from_float(float),
            rational => rational.terms().map(|(a, b)| BigRational::new_raw(a.into(), b.into())),
        }
    }

    fn is_double_exactly(self) -> bool {
        match self {
            Self::Integer(integer) => integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS,
            Self::Ratio(_) => false,
            Self::Float(..) => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_rounded_to_a_single_only_once() {
        // Just above the midpoint of two singles, by less than a double can tell.
        let ratio = Real::fraction((1 << 60) + (1 << 36) + 1, 1 << 60).unwrap();
        assert_eq!(ratio.rounded_to(Format::Single), f64::from(1.0_f32.next_up()));
    }

    #[test]
    fn only_the_reduced_terms_must_fit() {
        let (big, half) = (Real::Integer(i64::MAX), Real::fraction(2, i64::MAX.into()).unwrap());
        assert_eq!(big.combine(Operation::Multiply, half).unwrap(), Real::Integer(2));
        assert!(Real::fraction(1, i64::MIN.into()).is_err());
    }
}
