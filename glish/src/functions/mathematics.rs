//! The mathematical functions of one number, which a text applies to each element.

use dialects_core::kit::simd;
use dialects_core::{Library, Result};

use super::adapter::{Context, Fault, Fusion, Hint, Runtime, map_numbers};
use super::operators::complex_power;
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Complex64, Type, kernel};

macro_rules! in_blocks {
    ($name:ident) => {
        |block, results| kernel::map(block, results, |&x| $name(x))
    };
    ($name:ident, $blocks:path) => {
        |block, results| {
            results.resize(block.len(), 0.0);
            $blocks(block, results)
        }
    };
}

macro_rules! functions {
    ($($name:ident: $about:literal, $real:expr, $complex:expr, $fault:ident, $example:literal => $result:literal
        $(, alias $alias:literal)? $(, in blocks $blocks:path)?;)*) => {
        $(
            #[doc = concat!($about, ".")]
            #[inline]
            pub fn $name(x: f64) -> f64 {
                $real(x)
            }
        )*

        fn register_elementary(library: &mut Library<Glish>) {$(
            library
                .add(concat!(stringify!($name), "(x)"), |x: &Datum| elementary(x, $name, $complex))
                .hinted(Hint::makes(8).or(Fault::$fault).fusing(Fusion::Map(in_blocks!($name $(, $blocks)?))))
                $(.alias($alias))?
                .about($about)
                .example($example, $result);
        )*}
    };
}

functions! {
    sqrt: "The square root", f64::sqrt, |z| complex_power(z, 0.5.into()), ErrorAndFalse,
        "sqrt([4, 2])" => "[2 1.41421]";
    exp: "The exponential", f64::exp, Complex64::exp, ErrorAndFalse, "exp(1)" => "2.71828";
    log: "The logarithm to base 10", f64::log10, Complex64::log10, ErrorAndFalse, "log(1000)" => "3";
    ln: "The natural logarithm", f64::ln, Complex64::ln, ErrorAndFalse, "ln(10)" => "2.30259";
    sin: "The sine of an angle in radians", f64::sin, Complex64::sin, ErrorAndFalse, "sin(1)" => "0.841471",
        in blocks simd::sines;
    cos: "The cosine of an angle in radians", f64::cos, Complex64::cos, ErrorAndFalse, "cos(pi)" => "-1",
        in blocks simd::cosines;
    tan: "The tangent of an angle in radians", f64::tan, complex_tangent, ErrorAndFalse, "tan(1)" => "1.55741";
    asin: "The arcsine, in radians", f64::asin, complex_arcsine, ErrorAndFalse, "asin(0.5)" => "0.523599";
    acos: "The arccosine, in radians", f64::acos, complex_arccosine, ErrorAndFalse, "acos(0.5)" => "1.0472";
    atan: "The arctangent, in radians", f64::atan, complex_arctangent, ErrorAndFalse, "atan(1)" => "0.785398";
    floor: "The greatest whole number that is no greater", f64::floor, |z| by_parts(z, floor), Fails,
        "floor([2.7, -2.1])" => "[2 -3]";
    ceiling: "The least whole number that is no less", f64::ceil, |z| by_parts(z, ceiling), Fails,
        "ceiling([2.1, -2.7])" => "[3 -2]", alias "ceil";
}

/// The absolute value.
#[inline]
pub fn abs(x: f64) -> f64 {
    x.abs()
}

#[inline]
fn elementary(x: &Datum, real: fn(f64) -> f64, complex: fn(Complex64) -> Complex64) -> Result<Datum> {
    if x.element_type().is_some_and(Type::is_complex) { map_numbers(x, complex) } else { map_numbers(x, real) }
}

fn by_parts(z: Complex64, function: fn(f64) -> f64) -> Complex64 {
    Complex64::new(function(z.re), function(z.im))
}

/// Far from the real axis the usual formula divides infinity by infinity.
fn complex_tangent(z: Complex64) -> Complex64 {
    const FAR: f64 = 300.0;
    if z.im.abs() > FAR && z.re.is_finite() { Complex64::new(0.0, z.im.signum()) } else { z.tan() }
}

/// The roots of `1 - z` and `1 + z`. Kahan's formulas in them lose no digits, and obey the sign of a zero on a cut.
fn roots_beside(z: Complex64) -> (Complex64, Complex64) {
    (Complex64::new(1.0 - z.re, -z.im).sqrt(), Complex64::new(1.0 + z.re, z.im).sqrt())
}

fn complex_arcsine(z: Complex64) -> Complex64 {
    let (a, b) = roots_beside(z);
    Complex64::new(z.re.atan2(a.re * b.re - a.im * b.im), (a.re * b.im - a.im * b.re).asinh())
}

fn complex_arccosine(z: Complex64) -> Complex64 {
    let (a, b) = roots_beside(z);
    Complex64::new(2.0 * a.re.atan2(b.re), (b.re * a.im - b.im * a.re).asinh())
}

fn complex_arctangent(z: Complex64) -> Complex64 {
    let (x, y) = (z.re, z.im.abs());
    let distance = x.hypot(1.0 - y);
    let imaginary = (4.0 * (y / distance) / distance).ln_1p() / 4.0;
    Complex64::new((2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0, imaginary.copysign(z.im))
}

fn magnitudes(context: &mut Context, x: &Datum) -> Result<Datum> {
    match x.numbers()?.element_type() {
        Type::Boolean if context.engine().follows_original() => map_numbers(x, i32::wrapping_abs),
        Type::Boolean | Type::Byte => Ok(x.clone()),
        Type::Short => map_numbers(x, i16::wrapping_abs),
        Type::Integer => map_numbers(x, i32::wrapping_abs),
        Type::Float => map_numbers(x, f32::abs),
        Type::Double => map_numbers(x, abs),
        _ => map_numbers(x, Complex64::norm),
    }
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Mathematics");
    register_elementary(library);
    let fusion = Fusion::MapDoubles(in_blocks!(abs));
    library
        .add_with_context("abs(x)", magnitudes)
        .hinted(Hint::makes(4).or(Fault::ErrorAndFalse).fusing(fusion))
        .about("The absolute value, in the same type; that of a complex number is a double")
        .example("abs(-2:2)", "[2 1 0 1 2]");
}
