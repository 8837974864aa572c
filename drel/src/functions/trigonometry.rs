//! Angles, in radians and in degrees.

use dialects_core::Library;
use dialects_core::kit::degrees;

use crate::Drel;
use crate::value::{Complex, Number};

/// The sine of an angle in radians.
pub fn sin(radians: f64) -> f64 {
    radians.sin()
}

/// The cosine of an angle in radians.
pub fn cos(radians: f64) -> f64 {
    radians.cos()
}

/// The tangent of an angle in radians.
pub fn tan(radians: f64) -> f64 {
    radians.tan()
}

/// The sine of an angle in degrees, exact where it is 0, ±0.5 or ±1.
pub fn sind(degrees: f64) -> f64 {
    degrees::sin(degrees)
}

/// The cosine of an angle in degrees, exact where it is 0, ±0.5 or ±1.
pub fn cosd(degrees: f64) -> f64 {
    degrees::cos(degrees)
}

/// The tangent of an angle in degrees. An odd multiple of 90° has none.
pub fn tand(degrees: f64) -> Option<f64> {
    defined(degrees::tan(degrees))
}

/// The angle from -π/2 to π/2 with this sine.
pub fn asin(x: f64) -> Option<f64> {
    defined(x.asin())
}

/// The angle from 0 to π with this cosine.
pub fn acos(x: f64) -> Option<f64> {
    defined(x.acos())
}

/// The angle from -π/2 to π/2 with this tangent.
pub fn atan(x: f64) -> f64 {
    x.atan()
}

/// The angle from -90° to 90° with this sine.
pub fn asind(x: f64) -> Option<f64> {
    defined(degrees::asin(x))
}

/// The angle from 0° to 180° with this cosine.
pub fn acosd(x: f64) -> Option<f64> {
    defined(degrees::acos(x))
}

/// The angle from -90° to 90° with this tangent.
pub fn atand(x: f64) -> f64 {
    atan(x).to_degrees()
}

/// The direction of the point (x, y) in radians, above -π and up to π.
pub fn atan2(y: f64, x: f64) -> f64 {
    // dREL has no negative zero, which would choose the other side of the cut.
    (y + 0.0).atan2(x + 0.0)
}

/// The direction of the point (x, y) in degrees.
pub fn atan2d(y: f64, x: f64) -> f64 {
    atan2(y, x).to_degrees()
}

/// The direction of a complex number in radians, above -π and up to π.
pub fn phase(z: Complex) -> f64 {
    atan2(z.im, z.re)
}

fn defined(result: f64) -> Option<f64> {
    (!result.is_nan()).then_some(result)
}

/// An integer is reduced before it is made real, which would round a large one.
fn within_a_turn(degrees: Number) -> f64 {
    let reduced = degrees.as_integer().and_then(|whole| whole.divide_floored(&360.into()));
    reduced.map_or_else(|| degrees.to_f64(), |(_, rest)| rest.to_f64())
}

pub(super) fn register(library: &mut Library<Drel>) {
    library.family("Trigonometry");
    library.add("Sin(radians)", sin).about("Sine").example("Sin(Pi / 2)", "1.0");
    library.add("Cos(radians)", cos).about("Cosine").example("Cos(Pi)", "-1.0");
    library.add("Tan(radians)", tan).about("Tangent").example("Tan(0)", "0.0");
    library
        .add("Sind(degrees)", |angle: Number| sind(within_a_turn(angle)))
        .about("Sine of an angle in degrees")
        .example("Sind(30)", "0.5");
    library
        .add("Cosd(degrees)", |angle: Number| cosd(within_a_turn(angle)))
        .about("Cosine of an angle in degrees")
        .example("Cosd(90)", "0.0");
    library
        .add("Tand(degrees)", |angle: Number| tand(within_a_turn(angle)))
        .about("Tangent of an angle in degrees")
        .example("Tand(45)", "1.0")
        .example("Tand(90)", "NULL");
    library.add("Asin(x)", asin).about("Arcsine, from -π/2 to π/2").example("Asin(1)", "1.5707963267948966");
    library.add("Acos(x)", acos).about("Arccosine, from 0 to π").example("Acos(1)", "0.0").example("Acos(2)", "NULL");
    library
        .add("Atan(x)", |x: Number| atan(x.to_f64()))
        .about("Arctangent, from -π/2 to π/2")
        .example("Atan(1)", "0.7853981633974483");
    library.add("Asind(x)", asind).about("Arcsine in degrees, from -90 to 90").example("Asind(0.5)", "30.0");
    library.add("Acosd(x)", acosd).about("Arccosine in degrees, from 0 to 180").example("Acosd(-0.5)", "120.0");
    library
        .add("Atand(x)", |x: Number| atand(x.to_f64()))
        .about("Arctangent in degrees, from -90 to 90")
        .example("Atand(1)", "45.0");
    library
        .add("Atan2(y, x)", atan2)
        .about("Direction of the point (x, y) in radians")
        .example("Atan2(0, -1)", "3.141592653589793");
    library
        .add("Atan2d(y, x)", atan2d)
        .about("Direction of the point (x, y) in degrees")
        .example("Atan2d(1, -1)", "135.0");
    library
        .add("Phase(z)", phase)
        .about("Direction of a complex number in radians")
        .example("Phase(1j)", "1.5707963267948966");
}
