//! Functions that take a number apart: rounding, sign, and the parts of a complex number.

use std::f64::consts::PI;

use dialects_core::{Library, Result};

use super::adapter::Extension::{EachPart, OffAxis};
use super::adapter::Kernel::{self, Many, Unary};
use super::adapter::{Context, Extension, Form, Hint, Simple, add};
use super::complex;
use super::rules::Rule::{Drop, Keep, Plain};
use crate::Calcpad;
use crate::value::{Datum, scaled};

/// The nearest whole number, with ties away from zero.
pub fn round(x: f64) -> f64 {
    x.round()
}

/// The next whole number below.
#[inline]
pub fn floor(x: f64) -> f64 {
    x.floor()
}

/// The next whole number above.
#[inline]
pub fn ceiling(x: f64) -> f64 {
    x.ceil()
}

/// The next whole number towards zero.
#[inline]
pub fn trunc(x: f64) -> f64 {
    x.trunc()
}

/// The absolute value.
#[inline]
pub fn abs(x: f64) -> f64 {
    x.abs()
}

/// -1, 0 or 1.
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// The phase of a real number in radians: π for a negative one, else 0.
pub fn phase(x: f64) -> f64 {
    match x {
        ..0.0 => PI,
        0.0.. => 0.0,
        _ => f64::NAN,
    }
}

/// A random number between 0 and x, from a generator of uniform numbers in [0, 1).
pub fn random(x: f64, uniform: impl FnOnce() -> f64) -> f64 {
    x * uniform()
}

/// A shade for the point (x, y) by how soon it escapes the Mandelbrot set; Undefined inside the set.
pub fn mandelbrot(x: f64, y: f64) -> f64 {
    const MOST_TURNS: u16 = 1000;
    let cusp = (x - 0.25).powi(2) + y * y;
    let is_in_cardioid = cusp * (cusp + x - 0.25) <= y * y / 4.0;
    let is_in_disc = (x + 1.0).powi(2) + y * y <= 1.0 / 16.0;
    if is_in_cardioid || is_in_disc {
        return f64::NAN;
    }
    let point = complex::Complex::new(x, y);
    let mut orbit = (0..=MOST_TURNS).zip(std::iter::successors(Some(point), |z| Some(z * z + point)));
    orbit.find(|(_, z)| z.norm_sqr() > 4.0).map_or(f64::NAN, |(turn, z)| {
        let smooth_turns = f64::from(turn) + 1.0 - z.norm().log2().log2();
        1000.0 * (1.01 - smooth_turns.powf(0.001))
    })
}

fn random_datum(context: &mut Context, arguments: &[Datum]) -> Result<Datum> {
    let Datum { number, unit } = arguments[0].clone();
    Ok(Datum::new(scaled(number, random(1.0, || context.uniform())), unit))
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Rounding");
    add(library, "round(x)", Keep, Unary(|x, _| Ok(round(x))), EachPart)
        .about("Nearest whole number, with ties away from zero").example("round(-2.5)", "-3");
    add(library, "floor(x)", Keep, Kernel::Simple(Simple::Floor), EachPart)
        .about("Next whole number below").example("floor(-2.1kg)", "-3 kg");
    add(library, "ceiling(x)", Keep, Kernel::Simple(Simple::Ceiling), EachPart)
        .about("Next whole number above").example("ceiling(1.2 - 3.7i)", "2 - 3i");
    add(library, "trunc(x)", Keep, Kernel::Simple(Simple::Trunc), EachPart)
        .about("Next whole number towards zero").example("trunc(-2.9)", "-2");

    library.family("Parts of a number");
    add(library, "abs(x)", Keep, Kernel::Simple(Simple::Abs), OffAxis(|z, _| complex::abs(z).into()))
        .about("Absolute value or modulus").example("abs(3 - 4i)", "5");
    add(library, "sign(x)", Drop, Unary(|x, _| Ok(sign(x))), Extension::None)
        .about("-1, 0 or 1").example("sign(-2m)", "-1");
    add(library, "re(z)", Keep, Unary(|x, _| Ok(x)), Extension::RealParts)
        .about("Real part").example("re(3 + 4i)", "3");
    add(library, "im(z)", Keep, Unary(|_, _| Ok(0.0)), OffAxis(|z, _| z.im.into()))
        .about("Imaginary part, as a real number").example("im(3 + 4i)", "4");
    add(library, "phase(z)", Drop, Unary(|x, _| Ok(phase(x))), OffAxis(|z, _| complex::phase(z).into()))
        .about("Argument of a complex number, always in radians").example("phase(-1)", "3.141592653589793");
    add(library, "conj(z)", Keep, Unary(|x, _| Ok(x)), OffAxis(|z, _| z.conj()))
        .about("Complex conjugate").example("conj(3 + 4i)", "3 - 4i");

    library.family("Other functions");
    library.add_raw("random(x)", random_datum).hinted(Hint(Form::Random))
        .about("Random number between 0 and x").example("floor(random(1))", "0");
    add(library, "mandelbrot(x; y)", Plain, Many(|point, _| Ok(mandelbrot(point[0], point[1]))), Extension::None)
        .about("Shade of a point outside the Mandelbrot set, for $Map").example("mandelbrot(0; 0)", "Undefined");
}
