//! The number classes and their arithmetic.

mod complex;
mod float;
pub(crate) mod integer;
mod power;
mod real;
mod rounding;
mod rules;

use dialects_core::{Error, Result};

pub use complex::Complex;
pub(crate) use float::Format;
pub use real::Ratio;
pub(crate) use real::{Operation, Real};
pub(crate) use rounding::Rounding;
pub(crate) use rules::Rules;

/// A built-in number. It displays as Dylan prints it, and parses from a Dylan literal.
///
/// Rust's `==` is Dylan's `==`, which tells `3` from `3.0`; [`equal`](crate::functions::equal) is Dylan's `=`.
/// Dylan has no infinities and no NaNs, so arithmetic on one is an error.
///
/// ```
/// use dialects_dylan::{Number, functions};
///
/// let third = functions::divide(1.into(), 3.into())?;
/// assert_eq!(third, Number::ratio(2, 6)?);
/// assert_eq!(functions::add(third, "0.5d0".parse()?)?.to_string(), "0.8333333333333333d0");
/// # Ok::<(), dialects_dylan::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// An `<integer>`.
    Integer(i64),
    /// A `<ratio>`.
    Ratio(Ratio),
    /// A `<single-float>`.
    Single(f32),
    /// A `<double-float>`.
    Double(f64),
    /// A `<complex>` that is not `<real>`.
    Complex(Complex),
}

impl Number {
    /// The fraction in lowest terms, which is an integer if the denominator divides the numerator.
    pub fn ratio(numerator: i64, denominator: i64) -> Result<Self> {
        Real::fraction(numerator.into(), denominator.into()).map(Self::from)
    }

    /// The nearest `f64`, for any real number.
    pub fn as_f64(self) -> Option<f64> {
        self.as_real().map(|real| real.rounded_to(Format::Double))
    }

    #[inline]
    pub(crate) fn as_real(self) -> Option<Real> {
        match self {
            Self::Integer(integer) => Some(Real::Integer(integer)),
            Self::Ratio(ratio) => Some(Real::Ratio(ratio)),
            Self::Single(float) => Some(Real::Float(float.into(), Format::Single)),
            Self::Double(float) => Some(Real::Float(float, Format::Double)),
            Self::Complex(_) => None,
        }
    }

    /// The number as an argument that must be real.
    pub(crate) fn real(self) -> Result<Real> {
        match self.as_real() {
            Some(Real::Float(float, format)) => format.result(float),
            Some(rational) => Ok(rational),
            None => Err(self.mismatch("<real>")),
        }
    }

    /// The number as an argument that must be a float.
    pub(crate) fn float(self) -> Result<(f64, Format)> {
        match self.real() {
            Ok(Real::Float(float, format)) => Ok((float, format)),
            Err(error) if self.as_real().is_some() => Err(error),
            _ => Err(self.mismatch("<float>")),
        }
    }

    /// The real and the imaginary part. That of a float is a zero of its format.
    pub(crate) fn parts(self) -> (Real, Real) {
        match self {
            Self::Integer(integer) => (Real::Integer(integer), Real::ZERO),
            Self::Ratio(ratio) => (Real::Ratio(ratio), Real::ZERO),
            Self::Single(float) => (Real::Float(float.into(), Format::Single), Real::Float(0.0, Format::Single)),
            Self::Double(float) => (Real::Float(float, Format::Double), Real::Float(0.0, Format::Double)),
            Self::Complex(complex) => (complex.real, complex.imaginary),
        }
    }

    #[inline]
    pub(crate) fn combine(self, operation: Operation, other: Self) -> Result<Self> {
        match (self.as_real(), other.as_real()) {
            (Some(left), Some(right)) => left.combine(operation, right).map(Self::from),
            _ => complex::combine(self, operation, other),
        }
    }

    #[cold]
    pub(crate) fn mismatch(self, class: &str) -> Error {
        Error::wrong_type(format!("expected an instance of `{class}`, found `{self}`"))
    }
}

impl From<Real> for Number {
    #[inline]
    fn from(real: Real) -> Self {
        match real {
            Real::Integer(integer) => Self::Integer(integer),
            Real::Ratio(ratio) => Self::Ratio(ratio),
            Real::Float(float, Format::Single) => Self::Single(float as f32),
            Real::Float(float, Format::Double) => Self::Double(float),
        }
    }
}

impl From<i32> for Number {
    fn from(integer: i32) -> Self {
        Self::Integer(integer.into())
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Integer(integer)
    }
}

impl From<f32> for Number {
    fn from(float: f32) -> Self {
        Self::Single(float)
    }
}

impl From<f64> for Number {
    fn from(float: f64) -> Self {
        Self::Double(float)
    }
}
