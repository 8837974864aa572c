//! Calcpad's one kind of value.

use dialects_core::{Error, Result};
use num_complex::Complex64;

use crate::units::{self, Unit};

/// A real or complex number, with or without a unit. It displays as `--values` prints it.
#[derive(Clone, Debug, Default)]
pub struct Datum {
    pub(crate) number: Complex64,
    pub(crate) unit: Option<Unit>,
}

/// The share of a complex number below which one of its parts counts as zero.
const NEGLIGIBLE: f64 = 1e-12;

impl Datum {
    /// A real number of a built-in unit, or of a product such as `kN/m^2`.
    pub fn with_unit(number: f64, unit: &str) -> Result<Self> {
        Ok(Self::new(number, Some(units::parse(unit, &Unit::built_in)?)))
    }

    /// The real part. `Undefined` is NaN.
    pub fn re(&self) -> f64 {
        self.number.re
    }

    /// The imaginary part.
    pub fn im(&self) -> f64 {
        self.number.im
    }

    /// The name of the unit, if there is one.
    pub fn unit(&self) -> Option<String> {
        self.unit.as_ref().map(Unit::to_string)
    }

    #[inline]
    pub(crate) fn new(number: impl Into<Complex64>, unit: Option<Unit>) -> Self {
        Self { number: number.into(), unit }
    }

    /// The number, if it has neither an imaginary part nor a unit.
    #[inline]
    pub(crate) fn plain(&self) -> Option<f64> {
        (self.number.im == 0.0 && self.unit.is_none()).then_some(self.number.re)
    }

    /// The number in its own unit, which a message calls `role` if it is not real.
    pub(crate) fn real(&self, role: &str) -> Result<f64> {
        as_real(self.number).ok_or_else(|| Error::wrong_type(format!("{role} must be a real number")))
    }
}

/// The real part, if the imaginary one is zero or negligible.
#[inline]
pub(crate) fn as_real(number: Complex64) -> Option<f64> {
    is_negligible(number.im, number).then_some(number.re)
}

/// Whether one `part` of a number is too small to count.
#[inline]
pub(crate) fn is_negligible(part: f64, number: Complex64) -> bool {
    part == 0.0 || part.abs() < NEGLIGIBLE * number.l1_norm()
}

/// Multiplies by a unit's factor. A real number stays real even if the factor is not finite.
#[inline]
pub(crate) fn scaled(number: Complex64, factor: f64) -> Complex64 {
    if number.im == 0.0 { (number.re * factor).into() } else { number * factor }
}

impl From<f64> for Datum {
    #[inline]
    fn from(number: f64) -> Self {
        Self::new(number, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_negligible_imaginary_part_counts_as_real() {
        assert_eq!(as_real(Complex64::new(1.0, 1e-13)), Some(1.0));
        assert_eq!(as_real(Complex64::new(1.0, 1e-11)), None);
    }
}
