//! Functions of whole numbers, and the remainder.

use dialects_core::{Error, Library, Result};

use super::adapter::Kernel::{Many, Unary};
use super::adapter::{Extension, add};
use super::rules::Rule::{Alike, Keep, Plain};
use crate::Calcpad;

/// The factorial of a whole number from 0 to 170.
pub fn fact(n: f64) -> Result<f64> {
    if !(0.0..=170.0).contains(&n) || n.fract() != 0.0 {
        return Err(Error::domain("a factorial needs a whole number from 0 to 170"));
    }
    Ok((2..=n as u8).map(f64::from).product())
}

/// The remainder, with the sign of `a`.
#[inline]
pub fn r#mod(a: f64, b: f64) -> f64 {
    a % b
}

/// The greatest common divisor of whole numbers.
pub fn gcd(numbers: &[f64]) -> Result<f64> {
    numbers.iter().try_fold(0.0, |divisor, &number| Ok(euclid(divisor, whole(number)?)))
}

/// The least common multiple of whole numbers, Undefined for two zeros.
pub fn lcm(numbers: &[f64]) -> Result<f64> {
    numbers.iter().try_fold(1.0, |multiple: f64, &number| {
        let number = whole(number)?;
        Ok(if multiple.is_finite() { multiple / euclid(multiple, number) * number } else { multiple })
    })
}

fn whole(number: f64) -> Result<f64> {
    if number.fract() == 0.0 { Ok(number.abs()) } else { Err(Error::domain("the arguments must be whole numbers")) }
}

fn euclid(mut a: f64, mut b: f64) -> f64 {
    while b != 0.0 {
        (a, b) = (b, a % b);
    }
    a
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Whole numbers");
    add(library, "fact(n)", Plain, Unary(|n, _| fact(n)), Extension::Refused)
        .alias("!").about("Factorial, for n from 0 to 170").example("fact(5)", "120").example("3!", "6");
    add(library, "mod(a; b)", Keep, Many(|x, _| Ok(r#mod(x[0], x[1]))), Extension::EachPart)
        .about("Remainder, with the sign of a").example("mod(-7; 3)", "-1");
    add(library, "gcd(a; more...)", Alike(0.0), Many(|numbers, _| gcd(numbers)), Extension::None)
        .about("Greatest common divisor").example("gcd(12; 18)", "6");
    add(library, "lcm(a; more...)", Alike(0.0), Many(|numbers, _| lcm(numbers)), Extension::None)
        .about("Least common multiple").example("lcm(4; 6)", "12");
}
