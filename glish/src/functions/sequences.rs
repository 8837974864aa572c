//! Functions that count and repeat.

use dialects_core::kit::Meter;
use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Fault, Hint, Runtime};
use super::conversions::read_real;
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Element, Slice, Stored, pool, with_items};

const LONGEST_SEQUENCE: f64 = 1e6;

/// `first:last`: the integers from one up or down to the other.
pub fn span(first: i32, last: i32) -> Result<Vec<i32>> {
    span_within(first, last, &Meter::default())
}

/// From `first` towards `last` by repeated addition of `step`, up to a million numbers.
pub fn seq(first: f64, last: f64, step: f64) -> Result<Vec<f64>> {
    let count = ((last - first) / step).trunc() + 1.0;
    if step == 0.0 || count.is_nan() || (first < last && step < 0.0) || (first > last && step > 0.0) {
        return Err(Error::domain(format!("steps of {step} do not lead from {first} to {last}")));
    }
    if count > LONGEST_SEQUENCE {
        return Err(Error::domain("`seq` gives at most a million elements"));
    }
    Ok(std::iter::successors(Some(first), |number| Some(number + step)).take(count as usize).collect())
}

/// The positions of the elements or fields, from 1.
pub fn ind(x: &Datum) -> Vec<i32> {
    pool::collect((0..x.len()).map(|position| (position + 1) as i32))
}

/// All the elements, `count` times over.
pub fn rep<T: Element>(items: &[T], count: usize) -> Result<Vec<T>> {
    cycle(items, items.len().saturating_mul(count), &Meter::default())
}

/// Each element as often as its own count says.
pub fn rep_each<T: Element>(items: &[T], counts: &[usize]) -> Result<Vec<T>> {
    repeat_each(items, counts, &Meter::default())
}

fn span_within(first: i32, last: i32, meter: &Meter) -> Result<Vec<i32>> {
    let (count, step) = ((first.abs_diff(last) as usize).saturating_add(1), if first <= last { 1 } else { -1 });
    meter.reserve(count, size_of::<i32>())?;
    Ok(pool::collect((0..count).map(|position| first.wrapping_add((position as i32).wrapping_mul(step)))))
}

/// The truncated ends of `first:last`.
pub(crate) fn ends(first: &Datum, last: &Datum, meter: &Meter) -> Result<(i32, i32)> {
    let (first, last) = (first.one_real()?.trunc(), last.one_real()?.trunc());
    if fits_integer(first) && fits_integer(last) {
        return Ok((first as i32, last as i32));
    }
    meter.admit(((last - first).abs() as usize).saturating_mul(size_of::<i32>()))?;
    Err(Error::overflow(format!("the range from {first} to {last} does not fit the integers")))
}

pub(crate) fn span_of(first: &Datum, last: &Datum, meter: &Meter) -> Result<Datum> {
    let (first, last) = ends(first, last, meter)?;
    span_within(first, last, meter).map(Datum::from)
}

fn fits_integer(real: f64) -> bool {
    f64::from(real as i32) == real
}

/// The elements over and over, up to that length. There must be some unless the length is 0.
pub(super) fn cycle<T: Stored>(items: &[T], length: usize, meter: &Meter) -> Result<Vec<T>> {
    meter.reserve(length, size_of::<T>())?;
    let mut repeated = pool::allocate(length);
    repeated.extend_from_slice(&items[..items.len().min(length)]);
    while (1..length).contains(&repeated.len()) {
        repeated.extend_from_within(..repeated.len().min(length - repeated.len()));
    }
    repeated.resize(length, T::default());
    Ok(repeated)
}

fn repeat_each<T: Stored>(items: &[T], counts: &[usize], meter: &Meter) -> Result<Vec<T>> {
    if items.len() != counts.len() {
        return Err(Error::wrong_type(format!("{} counts do not fit {} elements", counts.len(), items.len())));
    }
    let length = counts.iter().fold(0usize, |length, &count| length.saturating_add(count));
    meter.reserve(length, size_of::<T>())?;
    let mut repeated = pool::allocate(length);
    items.iter().zip(counts).for_each(|(item, &count)| repeated.resize(repeated.len() + count, item.clone()));
    Ok(repeated)
}

fn repeated(context: &mut Context, value: &Datum, counts: &Datum) -> Result<Datum> {
    let (counts, meter) = (counts.numbers()?, context.meter());
    meter.reserve(counts.len(), size_of::<usize>())?;
    let count_at = |position| match counts.real_at(position).unwrap_or(f64::NAN).trunc() {
        count if count >= 0.0 => Ok(count as usize),
        count => Err(Error::domain(format!("nothing can be repeated {count} times"))),
    };
    let counts = (0..counts.len()).map(count_at).collect::<Result<Vec<_>>>()?;
    with_items!(Slice, value.elements()?, items => match *counts {
        [count] => cycle(items, items.len().saturating_mul(count), meter).map(Datum::from),
        _ => repeat_each(items, &counts, meter).map(Datum::from),
    })
}

/// The last number of `seq(x)`.
fn last_of_one(x: &Datum, follows_original: bool) -> Result<f64> {
    let last = match x.one_string() {
        _ if x.len() > 1 => x.len() as f64,
        Ok(text) if follows_original => read_real(text).0,
        _ => x.one_real()?,
    };
    if last >= 1.0 { Ok(last.trunc()) } else { Err(Error::domain(format!("`seq` cannot count from 1 to {last}"))) }
}

fn sequence(context: &mut Context, x: &Datum, y: Option<&Datum>, z: Option<&Datum>) -> Result<Datum> {
    let follows_original = context.engine().follows_original();
    let first_of = |value: &Datum| value.numbers()?.real_at(0).ok_or_else(|| value.mismatch("a number"));
    let (first, last) = match y {
        Some(y) => (first_of(x)?, first_of(y)?),
        None => (1.0, last_of_one(x, follows_original)?),
    };
    let step = z.map_or(Ok(if first <= last { 1.0 } else { -1.0 }), first_of)?;
    let numbers = seq(first, last, step)?;
    context.meter().reserve(numbers.len(), size_of::<f64>())?;
    let is_whole = step.fract() == 0.0 && (!follows_original || last.fract() == 0.0);
    Ok(if is_whole && fits_integer(first) && numbers.last().copied().is_some_and(fits_integer) {
        pool::collect(numbers.iter().map(|&number| number as i32)).into()
    } else {
        numbers.into()
    })
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Sequences");
    library
        .add_with_context("seq(x, [y], [z])", sequence)
        .hinted(Hint::PLAIN.or(Fault::ErrorAndFalse))
        .about("From x to y in steps of z, or from 1 to x or its length; at most a million numbers")
        .example("seq(1, 2, .25)", "[1 1.25 1.5 1.75 2]")
        .example("seq(3)", "[1 2 3]");
    library
        .add("ind(x)", ind)
        .hinted(Hint::makes(4))
        .about("The positions of the elements or fields")
        .example("ind([7, 8, 9])", "[1 2 3]");
    library
        .add_with_context("rep(value, count)", repeated)
        .hinted(Hint::PLAIN.or(Fault::ErrorAndFalseAlways))
        .about("The whole value count times, or each element as often as its own count says")
        .example("rep(6:5, 3)", "[6 5 6 5 6 5]")
        .example("rep(6:5, 2:3)", "[6 6 5 5 5]");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_is_counted_first_and_then_added_up() {
        assert_eq!(seq(0.0, 0.3, 0.1).unwrap().len(), 3);
        assert_eq!(seq(0.0, 0.5, 0.1).unwrap()[3], 0.1 + 0.1 + 0.1);
    }

    #[test]
    fn a_span_reaches_the_ends_of_the_integers() {
        assert_eq!(span(i32::MAX - 1, i32::MAX).unwrap(), [i32::MAX - 1, i32::MAX]);
        assert!(span(i32::MIN, i32::MAX).unwrap_err().is_fatal());
    }
}
