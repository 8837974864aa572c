//! Trigonometry, with the precision of a double, as the original has it.

use dialects_core::Library;

use crate::Specs;
use crate::number::Extended;

// The original's factors. They are a little off, and its results show that in their last digits.
const RADIANS_PER_DEGREE: f64 = 0.017_453_292_519_943_3;
const DEGREES_PER_RADIAN: f64 = 57.295_779_513_082_32;

/// The sine of an angle in radians.
pub fn sin(radians: Extended) -> Extended {
    on_double(radians, f64::sin)
}

/// The cosine of an angle in radians.
pub fn cos(radians: Extended) -> Extended {
    on_double(radians, f64::cos)
}

/// The tangent of an angle in radians.
pub fn tan(radians: Extended) -> Extended {
    on_double(radians, f64::tan)
}

/// The inverse sine in radians.
pub fn arcsin(x: Extended) -> Extended {
    on_double(x, f64::asin)
}

/// The inverse cosine in radians.
pub fn arccos(x: Extended) -> Extended {
    on_double(x, f64::acos)
}

/// The inverse tangent in radians.
pub fn arctan(x: Extended) -> Extended {
    on_double(x, f64::atan)
}

/// The sine of an angle in degrees.
pub fn dsin(degrees: Extended) -> Extended {
    sin(degrees * RADIANS_PER_DEGREE.into())
}

/// The cosine of an angle in degrees.
pub fn dcos(degrees: Extended) -> Extended {
    cos(degrees * RADIANS_PER_DEGREE.into())
}

/// The tangent of an angle in degrees.
pub fn dtan(degrees: Extended) -> Extended {
    tan(degrees * RADIANS_PER_DEGREE.into())
}

/// The inverse sine in degrees.
pub fn arcdsin(x: Extended) -> Extended {
    arcsin(x) * DEGREES_PER_RADIAN.into()
}

/// The inverse cosine in degrees.
pub fn arcdcos(x: Extended) -> Extended {
    arccos(x) * DEGREES_PER_RADIAN.into()
}

/// The inverse tangent in degrees.
pub fn arcdtan(x: Extended) -> Extended {
    arctan(x) * DEGREES_PER_RADIAN.into()
}

fn on_double(x: Extended, function: fn(f64) -> f64) -> Extended {
    function(x.to_f64()).into()
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Trigonometry");
    library.add("sin(radians)", sin).about("Sine of an angle in radians").example("sin(1)", "0.841470984807896505");
    library.add("cos(radians)", cos).about("Cosine of an angle in radians").example("cos(0)", "1");
    library.add("tan(radians)", tan).about("Tangent of an angle in radians").example("round(tan(1), 6)", "1.557408");
    library.add("arcsin(x)", arcsin).about("Inverse sine in radians").example("arcsin(2)", "NaN");
    library.add("arccos(x)", arccos).about("Inverse cosine in radians").example("arccos(-1)", "3.14159265358979312");
    library.add("arctan(x)", arctan).about("Inverse tangent in radians").example("arctan(1)", "0.785398163397448279");
    library.add("dsin(degrees)", dsin).about("Sine of an angle in degrees").example("dsin(90)", "1");
    library.add("dcos(degrees)", dcos).about("Cosine of an angle in degrees").example("round(dcos(60), 9)", "0.5");
    library.add("dtan(degrees)", dtan).about("Tangent of an angle in degrees").example("round(dtan(45), 9)", "1");
    library.add("arcdsin(x)", arcdsin).about("Inverse sine in degrees").example("arcdsin(1)", "89.9999999999999996");
    library.add("arcdcos(x)", arcdcos).about("Inverse cosine in degrees").example("round(arcdcos(0.5), 9)", "60");
    library.add("arcdtan(x)", arcdtan).about("Inverse tangent in degrees").example("round(arcdtan(1), 9)", "45");
}
