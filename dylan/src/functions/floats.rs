//! How a float is made.

use dialects_core::{Library, Result};

use crate::Dylan;
use crate::number::{Number, Real};
use crate::value::Datum;

/// The significand, from 0.5 up to 1, the exponent of 2, and the sign as a float.
pub fn decode_float(float: Number) -> Result<(Number, i64, Number)> {
    let (x, format) = float.float()?;
    let (significand, exponent) = libm::frexp(x.abs());
    let sign = if x < 0.0 { -1.0 } else { 1.0 };
    Ok((Real::Float(significand, format).into(), exponent.into(), Real::Float(sign, format).into()))
}

/// A float times a power of 2.
pub fn scale_float(float: Number, exponent: i64) -> Result<Number> {
    let (x, format) = float.float()?;
    let exponent = exponent.clamp(i16::MIN.into(), i16::MAX.into()) as i32;
    format.multiple_of(x, libm::scalbn(x, exponent)).map(Number::from)
}

/// The base of a float's digits: 2.
pub fn float_radix(float: Number) -> Result<i64> {
    float.float().map(|_| f64::RADIX.into())
}

/// The bits of the significand in a float's format: 24 or 53.
pub fn float_digits(float: Number) -> Result<i64> {
    Ok(float.float()?.1.digits().into())
}

/// The significant bits of a float: as [`float_digits`], and of zero none.
pub fn float_precision(float: Number) -> Result<i64> {
    if float.float()?.0 == 0.0 { Ok(0) } else { float_digits(float) }
}

/// `"zero"` or `"normal"`, as Dylan has no other floats.
pub fn classify_float(float: Number) -> Result<&'static str> {
    Ok(if float.float()?.0 == 0.0 { "zero" } else { "normal" })
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Floats");
    library
        .add("decode-float(float)", decode_float)
        .about("Significand, exponent and sign")
        .example("decode-float(-8.0)", "0.5, 4, -1.0");
    library
        .add("scale-float(float, exponent)", scale_float)
        .about("A float times a power of 2")
        .example("scale-float(1.5, 4)", "24.0");
    library.add("float-radix(float)", float_radix).about("Base of the digits").example("float-radix(1.0)", "2");
    library
        .add("float-digits(float)", float_digits)
        .about("Bits of the format's significand")
        .example("float-digits(1.0d0)", "53");
    library
        .add("float-precision(float)", float_precision)
        .about("Significant bits of this float")
        .example("float-precision(0.1)", "24");
    library
        .add("classify-float(float)", |float: Number| classify_float(float).map(|kind| Datum::symbol(kind.into())))
        .about("The symbol `zero` or `normal`")
        .example("classify-float(-0.0)", "#\"zero\"");
}
