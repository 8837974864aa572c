//! Tests of one number.

use std::cmp::Ordering;

use dialects_core::{Library, Result};

use super::adapter::{ONE_NUMBER, require};
use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::{Machine, Outcome};
use crate::hint::{Hint, Shortcut};
use crate::number::{Number, Real};
use crate::value::Datum;

/// `odd?`.
pub fn is_odd(integer: i64) -> bool {
    integer % 2 != 0
}

/// `even?`.
pub fn is_even(integer: i64) -> bool {
    integer % 2 == 0
}

/// `zero?`, which holds for `-0.0` too.
pub fn is_zero(number: Number) -> bool {
    let (real, imaginary) = number.parts();
    real.is_zero() && imaginary.is_zero()
}

/// `positive?`, of a real number.
pub fn is_positive(real: Number) -> Result<bool> {
    real.real().map(|real| !real.is_zero() && !real.is_negative())
}

/// `negative?`, of a real number.
pub fn is_negative(real: Number) -> Result<bool> {
    real.real().map(Real::is_negative)
}

/// `integral?`: an integer, or a float without a fraction.
pub fn is_integral(number: Number) -> bool {
    match number.as_real() {
        Some(Real::Integer(_)) => true,
        Some(Real::Float(float, _)) => float.fract() == 0.0,
        _ => false,
    }
}

fn is_integral_object(machine: &mut Machine, object: &Datum) -> Outcome<bool> {
    if machine.rules.are_original() {
        require(Builtin::Complex, object)?;
    }
    Ok(object.as_number().is_some_and(is_integral))
}

pub(super) fn register(library: &mut Library<Dylan>) {
    let parity = |bit| Hint::default().with_shortcut(Shortcut::Parity(bit));
    let sign = |order| Hint::sealed(ONE_NUMBER).with_shortcut(Shortcut::Sign(order));
    library.family("Properties");
    library.add("odd?(integer)", is_odd).hinted(parity(1)).about("Whether an integer is odd").example("odd?(-3)", "#t");
    library
        .add("even?(integer)", is_even)
        .hinted(parity(0))
        .about("Whether an integer is even")
        .example("even?(7)", "#f");
    library
        .add("zero?(number)", is_zero)
        .hinted(sign(Ordering::Equal))
        .about("Whether a number is zero; open")
        .example("zero?(-0.0)", "#t");
    library
        .add("positive?(real)", is_positive)
        .hinted(sign(Ordering::Greater))
        .about("Whether a real is above zero; open")
        .example("positive?(2 / 7)", "#t");
    library
        .add("negative?(real)", is_negative)
        .hinted(sign(Ordering::Less))
        .about("Whether a real is below zero; open")
        .example("negative?(-0.0)", "#f");
    library
        .add_with_context("integral?(object)", is_integral_object)
        .hinted(Hint::open(&[&[Builtin::Complex], &[Builtin::Object]], 1))
        .about("Whether an object is an integer, or a float without a fraction; open")
        .example("integral?(7.0)", "#t")
        .example("integral?(\"seven\")", "#f");
}
