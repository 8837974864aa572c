//! The parts of ratios and complex numbers.

use dialects_core::kit::{FromDatum, IntoDatum};
use dialects_core::{Function, Library, Result};

use super::adapter::ONE_NUMBER;
use crate::Dylan;
use crate::eval::Machine;
use crate::hint::Hint;
use crate::number::{Number, Real};
use crate::value::Datum;

fn terms(rational: Number) -> Result<(i64, i64)> {
    rational.as_real().and_then(Real::terms).ok_or_else(|| rational.mismatch("<rational>"))
}

/// The numerator of a rational in lowest terms, which carries the sign.
pub fn numerator(rational: Number) -> Result<i64> {
    Ok(terms(rational)?.0)
}

/// The denominator of a rational in lowest terms.
pub fn denominator(rational: Number) -> Result<i64> {
    Ok(terms(rational)?.1)
}

/// The number with two real parts. With a rational zero as its imaginary part, a rational stays real.
pub fn make_rectangular(real: Number, imaginary: Number) -> Result<Number> {
    Ok(Number::rectangular(real.real()?, imaginary.real()?))
}

/// The real part.
pub fn real_part(number: Number) -> Number {
    number.parts().0.into()
}

/// The imaginary part: of a rational 0, and of a float a zero of its format.
pub fn imag_part(number: Number) -> Number {
    number.parts().1.into()
}

/// A function of one number that the original lacks.
fn beyond_original<T: IntoDatum<Dylan>>(function: fn(Number) -> T) -> impl Function<Dylan> {
    move |machine: &mut Machine, arguments: &[Datum]| {
        machine.rules.refuse_in_original("functions for ratios and complex numbers")?;
        function(Number::from_datum(&arguments[0])?).into_datum()
    }
}

pub(super) fn register(library: &mut Library<Dylan>) {
    let open = Hint::sealed(ONE_NUMBER);
    library.family("Ratios and complex numbers");
    library
        .add_raw("numerator(rational)", beyond_original(numerator))
        .hinted(open)
        .about("Numerator in lowest terms; open")
        .example("numerator(-6 / 4)", "-3");
    library
        .add_raw("denominator(rational)", beyond_original(denominator))
        .hinted(open)
        .about("Denominator in lowest terms; open")
        .example("denominator(-6 / 4)", "2");
    library
        .add_with_context(
            "make-rectangular(real, imaginary)",
            |machine: &mut Machine, real: Number, imaginary: Number| {
                machine.rules.refuse_in_original("complex numbers").and_then(|()| make_rectangular(real, imaginary))
            },
        )
        .about("The complex number with these parts")
        .example("make-rectangular(1 / 2, -3)", "1/2-3i");
    library
        .add_raw("real-part(number)", beyond_original(real_part))
        .hinted(open)
        .about("Real part; open")
        .example("real-part(make-rectangular(3, 4.5))", "3.0");
    library
        .add_raw("imag-part(number)", beyond_original(imag_part))
        .hinted(open)
        .about("Imaginary part; open")
        .example("imag-part(make-rectangular(3, 4))", "4");
}
