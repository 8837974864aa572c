//! The four roundings. Each gives an integer `q` and the remainder `dividend - q * divisor`.

use dialects_core::{Library, Result};

use crate::Dylan;
use crate::hint::Primitive;
use crate::number::{Number, Rounding, integer};

fn divide(rounding: Rounding, dividend: Number, divisor: Number) -> Result<(i64, Number)> {
    let (quotient, rest) = rounding.divide(dividend.real()?, divisor.real()?)?;
    Ok((quotient.try_into().map_err(|_| integer::overflow())?, rest.into()))
}

/// The integer toward negative infinity, and the remainder.
pub fn floor(real: Number) -> Result<(i64, Number)> {
    floor_divide(real, 1.into())
}

/// The integer toward positive infinity, and the remainder.
pub fn ceiling(real: Number) -> Result<(i64, Number)> {
    ceiling_divide(real, 1.into())
}

/// The nearest integer, the even one on a tie, and the remainder.
pub fn round(real: Number) -> Result<(i64, Number)> {
    round_divide(real, 1.into())
}

/// The integer toward zero, and the remainder.
pub fn truncate(real: Number) -> Result<(i64, Number)> {
    truncate_divide(real, 1.into())
}

/// `floor/`: the quotient toward negative infinity, and the remainder.
pub fn floor_divide(dividend: Number, divisor: Number) -> Result<(i64, Number)> {
    divide(Rounding::Floor, dividend, divisor)
}

/// `ceiling/`: the quotient toward positive infinity, and the remainder.
pub fn ceiling_divide(dividend: Number, divisor: Number) -> Result<(i64, Number)> {
    divide(Rounding::Ceiling, dividend, divisor)
}

/// `round/`: the nearest quotient, the even one on a tie, and the remainder.
pub fn round_divide(dividend: Number, divisor: Number) -> Result<(i64, Number)> {
    divide(Rounding::Nearest, dividend, divisor)
}

/// `truncate/`: the quotient toward zero, and the remainder.
pub fn truncate_divide(dividend: Number, divisor: Number) -> Result<(i64, Number)> {
    divide(Rounding::Truncate, dividend, divisor)
}

/// The remainder of [`floor_divide`], which has the sign of the divisor.
pub fn modulo(dividend: Number, divisor: Number) -> Result<Number> {
    Ok(Rounding::Floor.divide(dividend.real()?, divisor.real()?)?.1.into())
}

/// The remainder of [`truncate_divide`], which has the sign of the dividend.
pub fn remainder(dividend: Number, divisor: Number) -> Result<Number> {
    Ok(Rounding::Truncate.divide(dividend.real()?, divisor.real()?)?.1.into())
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Rounding");
    library
        .add("floor(real)", floor)
        .about("The integer toward negative infinity, and the remainder")
        .example("floor(-3.5)", "-4, 0.5");
    library
        .add("ceiling(real)", ceiling)
        .about("The integer toward positive infinity, and the remainder")
        .example("ceiling(7 / 2)", "4, -1/2");
    library
        .add("round(real)", round)
        .about("The nearest integer, the even one on a tie, and the remainder")
        .example("round(2.5)", "2, 0.5");
    library
        .add("truncate(real)", truncate)
        .about("The integer toward zero, and the remainder")
        .example("truncate(-3.75)", "-3, -0.75");
    library
        .add("floor/(dividend, divisor)", floor_divide)
        .hinted(Primitive::FloorQuotient.into())
        .about("The quotient toward negative infinity, and the remainder")
        .example("floor/(-7, 2)", "-4, 1");
    library
        .add("ceiling/(dividend, divisor)", ceiling_divide)
        .about("The quotient toward positive infinity, and the remainder")
        .example("ceiling/(7, 2)", "4, -1");
    library
        .add("round/(dividend, divisor)", round_divide)
        .about("The nearest quotient, the even one on a tie, and the remainder")
        .example("round/(7, 2)", "4, -1");
    library
        .add("truncate/(dividend, divisor)", truncate_divide)
        .hinted(Primitive::TruncateQuotient.into())
        .about("The quotient toward zero, and the remainder")
        .example("truncate/(-7, 2)", "-3, -1");
    library
        .add("modulo(dividend, divisor)", modulo)
        .hinted(Primitive::Modulo.into())
        .about("The remainder of `floor/`, with the sign of the divisor")
        .example("modulo(-13, 4)", "3");
    library
        .add("remainder(dividend, divisor)", remainder)
        .hinted(Primitive::Remainder.into())
        .about("The remainder of `truncate/`, with the sign of the dividend")
        .example("remainder(-13, 4)", "-1");
}
