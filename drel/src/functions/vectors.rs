//! Products and lengths of vectors.

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Library, Result};

use super::adapter::{Context, Signal, complete};
use super::operators::{self, Binary};
use super::sequences::dim;
use crate::Drel;
use crate::value::{Datum, List};

/// The product of two vectors or matrices whose shapes fit.
pub fn dot(left: &List, right: &List) -> Option<Datum> {
    product(operators::multiply, &left.clone().into(), &right.clone().into(), &Meter::default()).ok()
}

/// The cross product of two vectors of three numbers.
pub fn cross(left: &List, right: &List) -> Option<Datum> {
    product(operators::cross, &left.clone().into(), &right.clone().into(), &Meter::default()).ok()
}

/// The root mean square of one or more numbers.
pub fn norm(elements: &[f64]) -> Option<f64> {
    root_of_squares(elements, elements.len() as f64)
}

/// The original's `Norm`: the Euclidean length of one or more numbers.
pub fn norm_original(elements: &[f64]) -> Option<f64> {
    root_of_squares(elements, 1.0)
}

fn root_of_squares(elements: &[f64], divisor: f64) -> Option<f64> {
    let scale = scale_of(elements);
    let squares: f64 = elements.iter().map(|element| (element / scale).powi(2)).sum();
    Some((squares / divisor).sqrt() * scale).filter(|root| root.is_finite() && !elements.is_empty())
}

/// A power of two near the largest of the numbers. Dividing by it rounds nothing, and keeps squares in range.
pub(super) fn scale_of<'a>(elements: impl IntoIterator<Item = &'a f64>) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    let largest = elements.into_iter().fold(f64::MIN_POSITIVE, |largest, element| largest.max(element.abs()));
    f64::from_bits(largest.to_bits() & EXPONENT_BITS)
}

/// An operator on two lists of numbers, with `NULL` where the operator has an error.
fn product(operator: Binary, left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum, Signal> {
    let operands = [complete(left)?, complete(right)?];
    if !operands.iter().all(|operand| operand.as_list().is_some() && holds_only_numbers(operand)) {
        return Err(Signal::Null);
    }
    operator(left, right, meter).map_err(|error| if error.is_fatal() { error.into() } else { Signal::Null })
}

pub(super) fn holds_only_numbers(value: &Datum) -> bool {
    value.as_list().map_or_else(|| value.is_numeric(), |list| with_stack(|| list.iter().all(holds_only_numbers)))
}

fn norm_as_followed(context: &mut Context, array: &Datum) -> Result<Option<f64>, Signal> {
    let mut magnitudes = Vec::new();
    complete(array)?.as_list().and_then(dim).and_then(|_| gather(array, &mut magnitudes)).ok_or(Signal::Null)?;
    Ok(if context.engine.follows_original() { norm_original(&magnitudes) } else { norm(&magnitudes) })
}

fn gather(value: &Datum, magnitudes: &mut Vec<f64>) -> Option<()> {
    match value {
        Datum::List(list) => with_stack(|| list.iter().try_for_each(|element| gather(element, magnitudes)))?,
        Datum::Complex(complex) => magnitudes.push(complex.norm()),
        other => magnitudes.push(other.as_f64()?),
    }
    Some(())
}

pub(super) fn register(library: &mut Library<Drel>) {
    let metered = |operator: Binary| {
        move |context: &mut Context, left: &Datum, right: &Datum| product(operator, left, right, &context.meter)
    };
    library.family("Vectors and matrices");
    library
        .add_with_context("Dot(left, right)", metered(operators::multiply))
        .about("Product of two vectors or matrices")
        .example("Dot([1, 2], [3, 4])", "11");
    library
        .add_with_context("Cross(left, right)", metered(operators::cross))
        .about("Cross product of two vectors of three numbers")
        .example("Cross([1, 0, 0], [0, 1, 0])", "[0, 0, 1]");
    library
        .add_with_context("Norm(array)", norm_as_followed)
        .about("Root mean square of the elements. The original gives the Euclidean length")
        .example("Norm([1, 7])", "5.0");
}
