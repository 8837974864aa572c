//! The two float formats, and the rule that no result is infinite, NaN or subnormal.

use dialects_core::{Error, Result};

use super::Real;

/// A float format. The wider one is the greater, so contagion is `max`.
///
/// Singles are computed as doubles and then rounded. For `+ - * /` and the square root that is the
/// very result of single arithmetic, because a double has more than twice the digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Format {
    Single,
    Double,
}

impl Format {
    /// The bits of the significand.
    pub fn digits(self) -> u32 {
        match self {
            Self::Single => f32::MANTISSA_DIGITS,
            Self::Double => f64::MANTISSA_DIGITS,
        }
    }

    /// Rounds an intermediate value, which may leave the range.
    #[inline]
    pub fn round(self, value: f64) -> f64 {
        match self {
            Self::Single => f64::from(value as f32),
            Self::Double => value,
        }
    }

    /// Rounds a result that is zero only where the true result is.
    #[inline]
    pub fn result(self, value: f64) -> Result<Real> {
        if value == 0.0 { Ok(Real::Float(value, self)) } else { self.nonzero_result(value) }
    }

    /// Rounds a result whose true value is not zero.
    #[inline]
    pub fn nonzero_result(self, value: f64) -> Result<Real> {
        let is_normal = match self {
            Self::Single => (value as f32).is_normal(),
            Self::Double => value.is_normal(),
        };
        if is_normal { Ok(Real::Float(self.round(value), self)) } else { Err(self.out_of_range(value)) }
    }

    /// Rounds a product, quotient or power, which is truly zero just if `factor` is.
    #[inline]
    pub fn multiple_of(self, factor: f64, value: f64) -> Result<Real> {
        if factor == 0.0 { self.result(value) } else { self.nonzero_result(value) }
    }

    #[cold]
    fn out_of_range(self, value: f64) -> Error {
        let class = match self {
            Self::Single => "<single-float>",
            Self::Double => "<double-float>",
        };
        if value.is_nan() {
            Error::domain(format!("a `{class}` cannot be NaN"))
        } else if value.abs() > 1.0 {
            Error::overflow(format!("float overflow: the number is too large for a `{class}`"))
        } else {
            Error::domain(format!("float underflow: the number is too near zero for a `{class}`"))
        }
    }
}
