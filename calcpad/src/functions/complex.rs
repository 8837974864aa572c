//! The library on complex numbers, with principal values. The sign of a zero part never matters.
//!
//! ```
//! use dialects_calcpad::functions::complex::{self, Complex};
//!
//! assert_eq!(complex::sqrt(Complex::new(-4.0, 0.0)), Complex::new(0.0, 2.0));
//! ```

use std::f64::consts::{LN_2, LN_10, TAU};

use dialects_core::Result;

use super::adapter::Mode;
use super::{exponentials, interpolation};
use crate::settings::Angle;
use crate::value::{as_real, scaled};

/// A complex number, from the num-complex crate. Its fields and `conj` are Calcpad's `re`, `im` and `conj`.
pub type Complex = num_complex::Complex64;

const I: Complex = Complex::I;
const UNDEFINED: Complex = Complex::new(f64::NAN, 0.0);
const INFINITY: Complex = Complex::new(f64::INFINITY, f64::INFINITY);

/// Where roots and powers cut the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Branch {
    /// Phases in (-π, π].
    Principal,
    /// Phases in [0, 2π), as the original has them.
    Positive,
}

impl Branch {
    pub fn of(mode: Mode) -> Self {
        if mode.original { Self::Positive } else { Self::Principal }
    }

    pub fn power(self, z: Complex, w: Complex) -> Complex {
        const MOST_PRODUCTS: f64 = 64.0;
        let is_whole = w.im == 0.0 && w.re.fract() == 0.0;
        if z == Complex::ZERO && w != Complex::ZERO && !w.is_nan() {
            return if w.im == 0.0 && w.re < 0.0 { INFINITY } else { Complex::ZERO };
        }
        if z.im == 0.0 && w.im == 0.0 && (is_whole || z.re > 0.0) {
            return super::power(z.re, w.re).into();
        }
        if is_whole && w.re.abs() <= MOST_PRODUCTS {
            return z.powi(w.re as i32);
        }
        let turn = if self == Self::Positive && z.im < 0.0 { TAU } else { 0.0 };
        exp(w * Complex::new(z.norm().ln(), phase(z) + turn))
    }

    pub fn sqrt(self, z: Complex) -> Complex {
        let principal = Complex::new(z.re, z.im + 0.0).sqrt();
        if self == Self::Positive && z.im < 0.0 { -principal } else { principal }
    }

    pub fn root(self, z: Complex, n: f64) -> Result<Complex> {
        if z.im == 0.0 && z.re >= 0.0 {
            return super::root(z.re, n).map(Into::into);
        }
        Ok(self.power(z, exponentials::root_index(n)?.recip().into()))
    }

    pub fn mean(self, values: &[Complex]) -> Complex {
        self.power(product(values), (values.len() as f64).recip().into())
    }

    pub fn asin(self, z: Complex, angle: Angle) -> Complex {
        let root = self.sqrt(1.0 - z * z);
        -I * ln_of_sum(root, I * z) * angle.per_radian()
    }

    pub fn acos(self, z: Complex, angle: Angle) -> Complex {
        let root = self.sqrt(1.0 - z * z);
        -I * ln_of_sum(z, I * root) * angle.per_radian()
    }

    pub fn asinh(self, z: Complex) -> Complex {
        ln_of_sum(self.sqrt(z * z + 1.0), z)
    }

    pub fn acosh(self, z: Complex) -> Complex {
        ln_of_sum(z, self.sqrt(z - 1.0) * self.sqrt(z + 1.0))
    }
}

/// ln(a + b), where (a + b)(a - b) = 1. If the sum would cancel, the difference gives it.
fn ln_of_sum(a: Complex, b: Complex) -> Complex {
    let (sum, difference) = (a + b, a - b);
    ln(if sum.l1_norm() < difference.l1_norm() { reciprocal(difference) } else { sum })
}

/// 1/z, Undefined at 0.
pub(super) fn reciprocal(z: Complex) -> Complex {
    if z == Complex::ZERO { UNDEFINED } else { divide(Complex::ONE, z) }
}

/// The product. A real factor multiplies each part, so that infinities survive.
#[inline]
pub fn multiply(a: Complex, b: Complex) -> Complex {
    match (a.im, b.im) {
        (_, 0.0) => scaled(a, b.re),
        (0.0, _) => scaled(b, a.re),
        _ => a * b,
    }
}

/// The quotient. Any number but zero over zero is ∞, with both parts infinite.
pub fn divide(a: Complex, b: Complex) -> Complex {
    match (a.im, b.im) {
        _ if b == Complex::ZERO => {
            if a == Complex::ZERO || a.is_nan() {
                UNDEFINED
            } else {
                INFINITY
            }
        }
        (0.0, 0.0) => (a.re / b.re).into(),
        (_, 0.0) => a / b.re,
        _ if b.is_infinite() && a.is_finite() => Complex::ZERO,
        _ if b.norm_sqr().is_normal() => a / b,
        _ => a.fdiv(b),
    }
}

/// The number of this size and phase in radians: `size∠phase`. Undefined unless the phase is real.
pub fn polar(size: Complex, phase: Complex) -> Complex {
    as_real(phase).map_or(UNDEFINED, |phase| multiply(size, Complex::cis(phase)))
}

/// The modulus.
pub fn abs(z: Complex) -> f64 {
    z.norm()
}

/// The phase in radians, in (-π, π].
pub fn phase(z: Complex) -> f64 {
    (z.im + 0.0).atan2(z.re + 0.0)
}

/// The sum.
pub fn sum(values: &[Complex]) -> Complex {
    values.iter().sum()
}

/// The sum of the squares, which are not moduli.
pub fn sumsq(values: &[Complex]) -> Complex {
    values.iter().map(|&value| multiply(value, value)).sum()
}

/// The product.
pub fn product(values: &[Complex]) -> Complex {
    values.iter().copied().fold(Complex::ONE, multiply)
}

/// The n-th value, counted from 1, or Undefined.
pub fn take(n: f64, values: &[Complex]) -> Complex {
    interpolation::nth(n, values).unwrap_or(UNDEFINED)
}

/// Linear interpolation, Undefined outside [1, n].
pub fn line(x: f64, values: &[Complex]) -> Complex {
    interpolation::linear(x, values).unwrap_or(UNDEFINED)
}

/// The n-th root. The index must be a whole number from 2.
pub fn root(z: Complex, n: f64) -> Result<Complex> {
    Branch::Principal.root(z, n)
}

/// Declares functions that are one expression each.
macro_rules! formulas {
    ($($summary:literal $name:ident($($parameter:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[doc = $summary]
        pub fn $name($($parameter: $type),*) -> Complex {
            $body
        }
    )*};
}

formulas! {
    "z to the power w." power(z: Complex, w: Complex) = Branch::Principal.power(z, w);
    "The square root." sqrt(z: Complex) = Branch::Principal.sqrt(z);
    "The cube root." cbrt(z: Complex) = root(z, 3.0).unwrap_or(UNDEFINED);
    "e to the power z." exp(z: Complex) = if z.im == 0.0 { z.re.exp().into() } else { z.exp() };
    "The natural logarithm, Undefined at 0." ln(z: Complex) = Complex::new(super::ln(z.norm()), phase(z));
    "The decimal logarithm." log(z: Complex) = ln(z) / LN_10;
    "The binary logarithm." log2(z: Complex) = ln(z) / LN_2;

    "The square root of the sum of the squares." srss(values: &[Complex]) = sqrt(sumsq(values));
    "The arithmetic mean." average(values: &[Complex]) = sum(values) / values.len() as f64;
    "The geometric mean." mean(values: &[Complex]) = Branch::Principal.mean(values);

    "The sine." sin(z: Complex, angle: Angle) = (z * angle.radians()).sin();
    "The cosine." cos(z: Complex, angle: Angle) = (z * angle.radians()).cos();
    "The tangent." tan(z: Complex, angle: Angle) = -I * tanh(I * z * angle.radians());
    "The cosecant." csc(z: Complex, angle: Angle) = reciprocal(sin(z, angle));
    "The secant." sec(z: Complex, angle: Angle) = reciprocal(cos(z, angle));
    "The cotangent." cot(z: Complex, angle: Angle) = reciprocal(tan(z, angle));
    "The inverse sine." asin(z: Complex, angle: Angle) = Branch::Principal.asin(z, angle);
    "The inverse cosine." acos(z: Complex, angle: Angle) = Branch::Principal.acos(z, angle);
    "The inverse tangent." atan(z: Complex, angle: Angle) = -I * half_ln(I - z, I + z) * angle.per_radian();
    "The inverse cosecant." acsc(z: Complex, angle: Angle) = asin(reciprocal(z), angle);
    "The inverse secant." asec(z: Complex, angle: Angle) = acos(reciprocal(z), angle);
    "The inverse cotangent." acot(z: Complex, angle: Angle) = -I * half_ln(z + I, z - I) * angle.per_radian();

    "The hyperbolic sine." sinh(z: Complex) = z.sinh();
    "The hyperbolic cosine." cosh(z: Complex) = z.cosh();
    "The hyperbolic tangent." tanh(z: Complex) = if z.re.abs() > 300.0 { z.re.signum().into() } else { z.tanh() };
    "The hyperbolic cosecant." csch(z: Complex) = reciprocal(sinh(z));
    "The hyperbolic secant." sech(z: Complex) = reciprocal(cosh(z));
    "The hyperbolic cotangent." coth(z: Complex) = reciprocal(tanh(z));
    "The inverse hyperbolic sine." asinh(z: Complex) = Branch::Principal.asinh(z);
    "The inverse hyperbolic cosine." acosh(z: Complex) = Branch::Principal.acosh(z);
    "The inverse hyperbolic tangent." atanh(z: Complex) = half_ln(1.0 + z, 1.0 - z);
    "The inverse hyperbolic cosecant." acsch(z: Complex) = asinh(reciprocal(z));
    "The inverse hyperbolic secant." asech(z: Complex) = acosh(reciprocal(z));
    "The inverse hyperbolic cotangent." acoth(z: Complex) = half_ln(z + 1.0, z - 1.0);
}

/// ln(a/b)/2, Undefined where either is zero.
fn half_ln(a: Complex, b: Complex) -> Complex {
    if b == Complex::ZERO { UNDEFINED } else { ln(divide(a, b)) / 2.0 }
}
