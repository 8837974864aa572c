//! The parts of complex numbers.

use dialects_core::kit::Meter;
use dialects_core::{Library, Result};

use super::adapter::{Context, Fault, Hint, Runtime, map_numbers};
use super::operators::{Pairs, common_length, inherited};
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Complex32, Complex64, Type};

/// The real part.
pub fn real(z: Complex64) -> f64 {
    z.re
}

/// The imaginary part.
pub fn imag(z: Complex64) -> f64 {
    z.im
}

/// The number with these parts.
pub fn complex(real: f64, imaginary: f64) -> Complex64 {
    Complex64::new(real, imaginary)
}

/// The conjugate.
pub fn conj(z: Complex64) -> Complex64 {
    z.conj()
}

/// The angle, from above -π to π. A negative zero counts as zero.
pub fn arg(z: Complex64) -> f64 {
    (z.im + 0.0).atan2(z.re + 0.0)
}

fn real_parts(x: &Datum) -> Result<Datum> {
    match x.numbers()?.element_type() {
        Type::Complex => map_numbers(x, |z: Complex32| z.re),
        Type::DComplex => map_numbers(x, real),
        _ => Ok(x.clone()),
    }
}

fn imaginary_parts(x: &Datum) -> Result<Datum> {
    if x.element_type() == Some(Type::Complex) { map_numbers(x, |z: Complex32| z.im) } else { map_numbers(x, imag) }
}

fn conjugates(x: &Datum) -> Result<Datum> {
    match x.element_type() {
        Some(Type::Complex) => map_numbers(x, |z: Complex32| z.conj()),
        Some(Type::DComplex) => map_numbers(x, conj),
        _ => Ok(x.clone()),
    }
}

fn from_parts(x: &Datum, y: &Datum, meter: &Meter) -> Result<Datum> {
    let (left, right) = (x.numbers()?, y.numbers()?);
    if let Some(complex) = [x, y].into_iter().find(|part| part.element_type().is_some_and(Type::is_complex)) {
        return Ok(complex.clone());
    }
    let pairs = Pairs { left, right, length: common_length(x, y)?, meter };
    let numbers = match left.element_type().max(right.element_type()) {
        Type::Double => pairs.map(|x, y| complex(*x, *y)),
        _ => pairs.map(|x, y| Complex32::new(*x, *y)),
    };
    Ok(numbers?.with_attributes(inherited(x, y, false)))
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Complex numbers");
    library.add("real(x)", real_parts).hinted(Hint::makes(1)).about("The real parts").example("real(4-9i)", "4");
    library
        .add("imag(x)", imaginary_parts)
        .hinted(Hint::makes(16))
        .about("The imaginary parts")
        .example("imag(4-9i)", "-9");
    library
        .add_with_context("complex(x, y=0)", |context: &mut Context, x: &Datum, y: Option<&Datum>| {
            from_parts(x, y.unwrap_or(&0.into()), context.meter())
        })
        .hinted(Hint::makes(16))
        .about("Complex numbers from real and imaginary parts")
        .example("complex(3:5, -1)", "[3-1i 4-1i 5-1i]");
    library.add("conj(x)", conjugates).hinted(Hint::makes(1)).about("The conjugates").example("conj(1+2i)", "1-2i");
    library
        .add("arg(x)", |x: &Datum| map_numbers(x, arg))
        .hinted(Hint::makes(16).or(Fault::Warns))
        .about("The angles in the complex plane, in radians")
        .example("arg(1+1i)", "0.785398");
}
