//! Trigonometric functions and their inverses.

use dialects_core::kit::{degrees, simd};
use dialects_core::{Error, Library, Result};

use super::adapter::Extension::{Analytic, OffAxis};
use super::adapter::Kernel::{Many, Unary};
use super::adapter::{Extension, Kernel, Mode, add};
use super::rules::Rule::{Direction, Inverse, Trigonometric};
use super::{complex, except_at_pole};
use crate::Calcpad;
use crate::settings::Angle;

const MOST_RADIANS: f64 = 1e8;

/// The sine, exact at schoolbook angles. More than 10⁸ radians is an error.
#[inline]
pub fn sin(x: f64, angle: Angle) -> Result<f64> {
    check_size(x * angle.radians())?;
    Ok(in_degrees(x, angle).map_or_else(|| (x * angle.radians()).sin(), degrees::sin))
}

/// The cosine, exact at schoolbook angles. More than 10⁸ radians is an error.
#[inline]
pub fn cos(x: f64, angle: Angle) -> Result<f64> {
    check_size(x * angle.radians())?;
    Ok(in_degrees(x, angle).map_or_else(|| (x * angle.radians()).cos(), degrees::cos))
}

/// The tangent, Undefined at a pole in degrees or grads.
pub fn tan(x: f64, angle: Angle) -> f64 {
    in_degrees(x, angle).map_or_else(|| (x * angle.radians()).tan(), degrees::tan)
}

/// The cosecant, Undefined at a pole.
pub fn csc(x: f64, angle: Angle) -> Result<f64> {
    sin(x, angle).map(|sine| except_at_pole(sine == 0.0, 1.0 / sine))
}

/// The secant, Undefined at a pole.
pub fn sec(x: f64, angle: Angle) -> Result<f64> {
    cos(x, angle).map(|cosine| except_at_pole(cosine == 0.0, 1.0 / cosine))
}

/// The cotangent: +∞ at 0, and Undefined at the other poles.
pub fn cot(x: f64, angle: Angle) -> f64 {
    match tan(x, angle) {
        _ if x == 0.0 => f64::INFINITY,
        tangent if tangent.is_nan() && x.is_finite() => 0.0,
        tangent => except_at_pole(tangent == 0.0, 1.0 / tangent),
    }
}

/// The inverse sine.
pub fn asin(x: f64, angle: Angle) -> f64 {
    from_radians(x.asin(), angle)
}

/// The inverse cosine.
pub fn acos(x: f64, angle: Angle) -> f64 {
    from_radians(x.acos(), angle)
}

/// The inverse tangent.
pub fn atan(x: f64, angle: Angle) -> f64 {
    from_radians(x.atan(), angle)
}

/// The direction of the point (x, y). Mind that x comes first.
pub fn atan2(x: f64, y: f64, angle: Angle) -> f64 {
    from_radians((y + 0.0).atan2(x + 0.0), angle)
}

/// The inverse cosecant.
pub fn acsc(x: f64, angle: Angle) -> f64 {
    asin(1.0 / x, angle)
}

/// The inverse secant.
pub fn asec(x: f64, angle: Angle) -> f64 {
    acos(1.0 / x, angle)
}

/// The inverse cotangent, as `atan(1/x)`: negative for a negative x.
pub fn acot(x: f64, angle: Angle) -> f64 {
    atan(1.0 / (x + 0.0), angle)
}

/// The two functions that have vectorised forms.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sinusoid {
    Sine,
    Cosine,
}

impl Sinusoid {
    #[inline]
    pub fn apply(self, x: f64, mode: Mode) -> Result<f64> {
        match self {
            Self::Sine => direct(sin, x, mode),
            Self::Cosine => direct(cos, x, mode),
        }
    }

    /// The value for radians, or nothing where [`apply`](Self::apply) gives an error or NaN.
    #[inline(always)]
    pub fn of_radians(self, x: f64) -> Option<f64> {
        (x.abs() <= MOST_RADIANS).then(|| if matches!(self, Self::Sine) { x.sin() } else { x.cos() })
    }

    /// Applies it to a block, and says whether that went without an error. `radians` is room to work in.
    #[inline(always)]
    pub fn fill(self, angles: &[f64], mode: Mode, radians: &mut [f64], results: &mut [f64]) -> bool {
        let mut is_too_large = false;
        for (radians, &x) in radians.iter_mut().zip(angles) {
            *radians = x * mode.angle.radians();
            is_too_large |= radians.abs() > MOST_RADIANS;
        }
        match self {
            Self::Sine => simd::sines(radians, results),
            Self::Cosine => simd::cosines(radians, results),
        }
        if mode.angle != Angle::Radians && !mode.original {
            for (result, &x) in results.iter_mut().zip(angles).filter(|(_, x)| in_degrees(**x, mode.angle).is_some()) {
                *result = self.apply(x, mode).unwrap_or(f64::NAN);
            }
        }
        !is_too_large
    }
}

#[inline]
fn check_size(radians: f64) -> Result<()> {
    if radians.abs() > MOST_RADIANS { Err(Error::domain("the angle is greater than 10^8 radians")) } else { Ok(()) }
}

/// The angle in degrees, if it is a schoolbook one. Any other is only multiplied, as the original does.
#[inline]
fn in_degrees(x: f64, angle: Angle) -> Option<f64> {
    let is_multiple_of = |step: f64| (x / step) as i64 as f64 * step == x;
    match angle {
        Angle::Degrees if is_multiple_of(15.0) => Some(x),
        Angle::Grads if is_multiple_of(50.0) => Some(x % 400.0 / 50.0 * 45.0),
        _ => None,
    }
}

/// Converts a result, and takes the conversion's rounding off a schoolbook angle.
fn from_radians(radians: f64, angle: Angle) -> f64 {
    let step = match angle {
        Angle::Degrees => 15.0,
        Angle::Grads => 50.0,
        Angle::Radians => return radians,
    };
    let converted = radians * angle.per_radian();
    let nearest = (converted / step).round() * step;
    if (converted - nearest).abs() <= 2.0 * f64::EPSILON * nearest.abs() { nearest } else { converted }
}

/// The original only multiplies by the size of the angle unit, so nothing is exact.
#[inline]
fn direct<T>(function: fn(f64, Angle) -> T, x: f64, mode: Mode) -> T {
    if mode.original { function(x * mode.angle.radians(), Angle::Radians) } else { function(x, mode.angle) }
}

fn inverse(function: impl Fn(Angle) -> f64, mode: Mode) -> Result<f64> {
    Ok(if mode.original { function(Angle::Radians) * mode.angle.per_radian() } else { function(mode.angle) })
}

/// The original gives +∞ at 0 where the manual has no value.
fn infinite_at_zero(x: f64, mode: Mode, result: Result<f64>) -> Result<f64> {
    if mode.original && x == 0.0 { Ok(f64::INFINITY) } else { result }
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Trigonometry");
    add(library, "sin(x)", Trigonometric, Kernel::Sinusoid(Sinusoid::Sine),
        OffAxis(|z, mode| complex::sin(z, mode.angle)))
        .about("Sine").example("sin(30)", "0.5").example("sin(π/2*rad)", "1");
    add(library, "cos(x)", Trigonometric, Kernel::Sinusoid(Sinusoid::Cosine),
        OffAxis(|z, mode| complex::cos(z, mode.angle)))
        .about("Cosine").example("cos(90)", "0");
    add(library, "tan(x)", Trigonometric, Unary(|x, mode| Ok(direct(tan, x, mode))),
        OffAxis(|z, mode| complex::tan(z, mode.angle)))
        .about("Tangent").example("tan(45)", "1").example("tan(90)", "Undefined");
    add(library, "csc(x)", Trigonometric, Unary(|x, mode| infinite_at_zero(x, mode, direct(csc, x, mode))),
        OffAxis(|z, mode| complex::csc(z, mode.angle)))
        .about("Cosecant").example("csc(30)", "2");
    add(library, "sec(x)", Trigonometric, Unary(|x, mode| direct(sec, x, mode)),
        OffAxis(|z, mode| complex::sec(z, mode.angle)))
        .about("Secant").example("sec(60)", "2");
    add(library, "cot(x)", Trigonometric, Unary(|x, mode| Ok(direct(cot, x, mode))),
        OffAxis(|z, mode| complex::cot(z, mode.angle)))
        .about("Cotangent").example("cot(45)", "1").example("cot(0)", "+∞");
    add(library, "asin(x)", Inverse, Unary(|x, mode| inverse(|angle| asin(x, angle), mode)),
        Analytic(|z, mode| complex::Branch::of(mode).asin(z, mode.angle)))
        .about("Inverse sine").example("asin(0.5)", "30").example("asin(2)", "Undefined");
    add(library, "acos(x)", Inverse, Unary(|x, mode| inverse(|angle| acos(x, angle), mode)),
        Analytic(|z, mode| complex::Branch::of(mode).acos(z, mode.angle)))
        .about("Inverse cosine").example("acos(0.5)", "60");
    add(library, "atan(x)", Inverse, Unary(|x, mode| inverse(|angle| atan(x, angle), mode)),
        OffAxis(|z, mode| complex::atan(z, mode.angle)))
        .about("Inverse tangent").example("atan(1)", "45");
    add(library, "atan2(x; y)", Direction, Many(|point, mode| inverse(|angle| atan2(point[0], point[1], angle), mode)),
        Extension::None)
        .about("Direction of the point (x, y); x comes first").example("atan2(0; 1)", "90");
    add(library, "acsc(x)", Inverse, Unary(|x, mode| infinite_at_zero(x, mode, inverse(|angle| acsc(x, angle), mode))),
        Analytic(|z, mode| complex::Branch::of(mode).asin(complex::reciprocal(z), mode.angle)))
        .about("Inverse cosecant").example("acsc(2)", "30");
    add(library, "asec(x)", Inverse, Unary(|x, mode| infinite_at_zero(x, mode, inverse(|angle| asec(x, angle), mode))),
        Analytic(|z, mode| complex::Branch::of(mode).acos(complex::reciprocal(z), mode.angle)))
        .about("Inverse secant").example("asec(2)", "60");
    add(library, "acot(x)", Inverse, Unary(|x, mode| inverse(|angle| acot(x, angle), mode)),
        OffAxis(|z, mode| complex::acot(z, mode.angle)))
        .about("Inverse cotangent, as atan(1/x)").example("acot(-1)", "-45");
}
