//! Functions that reduce vectors to a number or two.

use std::cmp::Ordering;

use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Fault, Fusion, Hint, Outcome, Runtime};
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Complex32, Complex64, Element, Number, Slice, Stored, Type, with_items, with_numbers};

/// The number of elements, or of a record's fields.
pub fn length(x: &Datum) -> usize {
    x.len()
}

/// The sum, added from left to right.
pub fn sum(numbers: &[f64]) -> f64 {
    fold(0.0, Slice::Double(numbers), add)
}

/// The product, multiplied from left to right.
pub fn prod(numbers: &[f64]) -> f64 {
    fold(1.0, Slice::Double(numbers), multiply)
}

/// The least number. NaNs are skipped, and no numbers give infinity.
pub fn min(numbers: &[f64]) -> f64 {
    fold(f64::INFINITY, Slice::Double(numbers), lesser)
}

/// The greatest number. NaNs are skipped, and no numbers give minus infinity.
pub fn max(numbers: &[f64]) -> f64 {
    fold(f64::NEG_INFINITY, Slice::Double(numbers), greater)
}

/// [`min`] and [`max`].
pub fn range(numbers: &[f64]) -> [f64; 2] {
    [min(numbers), max(numbers)]
}

/// Whether no element is zero, `F` or an empty string.
pub fn all<T: Element>(items: &[T]) -> bool {
    !items.contains(&T::default())
}

/// Whether some element is not zero, `F` or an empty string.
pub fn any<T: Element>(items: &[T]) -> bool {
    let zero = T::default();
    items.iter().any(|item| *item != zero)
}

fn add<T: std::ops::Add<Output = T>>(total: T, number: T) -> T {
    total + number
}

fn multiply<T: std::ops::Mul<Output = T>>(total: T, number: T) -> T {
    total * number
}

fn lesser<T: Number>(least: T, number: T) -> T {
    if number.compare(&least) == Some(Ordering::Less) { number } else { least }
}

fn greater<T: Number>(greatest: T, number: T) -> T {
    if number.compare(&greatest) == Some(Ordering::Greater) { number } else { greatest }
}

fn fold<T: Number>(start: T, numbers: Slice, combine: impl Fn(T, T) -> T) -> T {
    with_numbers!(Slice, numbers,
        all => all.iter().fold(start, |total, &one| combine(total, T::convert(one))),
        _ => start)
}

fn fold_all<T: Number>(start: T, values: &[Datum], combine: impl Fn(T, T) -> T) -> T {
    values.iter().filter_map(Datum::slice).fold(start, |total, numbers| fold(total, numbers, &combine))
}

fn highest_type(values: &[Datum]) -> Result<Type> {
    values.iter().try_fold(Type::Integer, |highest, value| Ok(highest.max(value.numbers()?.element_type())))
}

fn sum_of(_: &mut Context, values: &[Datum]) -> Outcome {
    let is_complex = highest_type(values)?.is_complex();
    Ok(if is_complex { fold_all(Complex64::ZERO, values, add).into() } else { fold_all(0.0, values, add).into() })
}

fn product_of(_: &mut Context, values: &[Datum]) -> Outcome {
    let is_complex = highest_type(values)?.is_complex();
    Ok(if is_complex {
        fold_all(Complex64::ONE, values, multiply).into()
    } else {
        fold_all(1.0, values, multiply).into()
    })
}

/// For each of `ends`, the least or the greatest element.
fn extremes<const N: usize>(context: &Context, values: &[Datum], ends: [Ordering; N]) -> Outcome {
    fn find<T: Number>(values: &[Datum], end: Ordering) -> T {
        let infinity = Complex64::new(f64::INFINITY, f64::INFINITY);
        match end {
            Ordering::Less => fold_all(T::convert(infinity), values, lesser),
            _ => fold_all(T::convert(-infinity), values, greater),
        }
    }
    fn datum<T: Stored, const N: usize>(found: [T; N]) -> Datum {
        if let [only] = found.as_slice() { Datum::scalar(only.clone()) } else { found.to_vec().into() }
    }
    if values.is_empty() {
        return Err(Error::arguments("at least one argument is needed").into());
    }
    let keeps_type = context.engine().follows_original() && !values.iter().all(Datum::is_empty);
    Ok(match highest_type(values)? {
        Type::DComplex => datum(ends.map(|end| find::<Complex64>(values, end))),
        Type::Complex => datum(ends.map(|end| find::<Complex32>(values, end))),
        Type::Float if keeps_type => datum(ends.map(|end| find::<f32>(values, end))),
        Type::Integer if keeps_type => datum(ends.map(|end| find::<f64>(values, end).to_integer())),
        _ => datum(ends.map(|end| find::<f64>(values, end))),
    })
}

fn lengths(_: &mut Context, values: &[Datum]) -> Outcome {
    Ok(match values {
        [only] => Datum::count(length(only)),
        _ => values.iter().map(|value| length(value).try_into().unwrap_or(i32::MAX)).collect::<Vec<i32>>().into(),
    })
}

fn any_of(context: &mut Context, x: &Datum) -> Result<bool> {
    let items = if context.engine().follows_original() { x.elements()? } else { x.numbers()? };
    Ok(with_items!(Slice, items, items => any(items)))
}

pub(super) fn register(library: &mut Library<Glish>) {
    const HINT: Hint = Hint::SCANS.or(Fault::ErrorAndFalse);
    library.family("Reductions");
    library
        .add_raw("length(x...)", lengths)
        .hinted(Hint { is_length: true, ..Hint::PLAIN })
        .alias("len")
        .about("The number of elements or fields of each argument")
        .example("length(1:3, 5:10, [a=1])", "[3 6 1]");
    library
        .add_raw("sum(x...)", sum_of)
        .hinted(HINT.fusing(Fusion::Sum))
        .about("The sum of all elements of all arguments")
        .example("sum(4:6, 1, 2)", "18");
    library
        .add_raw("prod(x...)", product_of)
        .hinted(HINT)
        .about("The product of all elements of all arguments")
        .example("prod(1:3, 1, 2)", "12");
    library
        .add_raw("min(x...)", |context: &mut Context, x: &[Datum]| extremes(context, x, [Ordering::Less]))
        .hinted(HINT)
        .about("The least element of all arguments")
        .example("min(3:5, 1:-3)", "-3");
    library
        .add_raw("max(x...)", |context: &mut Context, x: &[Datum]| extremes(context, x, [Ordering::Greater]))
        .hinted(HINT)
        .about("The greatest element of all arguments")
        .example("max(3:5, 1:-3)", "5");
    library
        .add_raw("range(x...)", |context: &mut Context, x: &[Datum]| {
            extremes(context, x, [Ordering::Less, Ordering::Greater])
        })
        .hinted(HINT)
        .about("The least and the greatest element of all arguments")
        .example("range(1:10, 5:90, 1:-3)", "[-3 90]");
    library
        .add("all(x)", |x: &Datum| x.numbers().map(|numbers| with_items!(Slice, numbers, items => all(items))))
        .hinted(HINT)
        .about("Whether every element is true or not zero")
        .example("all(4:8 > 3)", "T");
    library
        .add_with_context("any(x)", any_of)
        .hinted(HINT)
        .about("Whether some element is true or not zero")
        .example("any(1:3 > 3)", "F");
}
