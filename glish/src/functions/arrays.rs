//! Functions that make and measure arrays.

use dialects_core::kit::Meter;
use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Fault, Hint, Outcome, Runtime};
use super::sequences::cycle;
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Slice, Stored, Type, pool, with_items, with_type};

/// An array of these dimensions, filled with the elements of `init` over and over.
pub fn array(init: &Datum, dimensions: &[usize]) -> Result<Datum> {
    filled(init, dimensions, &Meter::default())
}

/// The `shape` attribute, or else the length.
pub fn shape(x: &Datum) -> Datum {
    x.attribute("shape").unwrap_or_else(|| Datum::count(x.len()))
}

/// A matrix of vectors and matrices side by side.
pub fn cbind(parts: &[Datum]) -> Result<Datum> {
    bind(parts, Along::Columns, &Meter::default())
}

/// A matrix of vectors and matrices one below the other.
pub fn rbind(parts: &[Datum]) -> Result<Datum> {
    bind(parts, Along::Rows, &Meter::default())
}

fn filled(init: &Datum, dimensions: &[usize], meter: &Meter) -> Result<Datum> {
    if dimensions.is_empty() {
        return Ok(init.clone());
    }
    let items = init.elements()?;
    if items.is_empty() && items.element_type().is_numeric() {
        return Err(init.mismatch("elements to fill the array with"));
    }
    if dimensions.contains(&0) {
        return Err(Error::domain("each dimension of an array must be at least 1"));
    }
    let length = dimensions.iter().fold(1usize, |length, &dimension| length.saturating_mul(dimension));
    let vector: Datum = with_items!(Slice, items, items => cycle(items, length, meter)?.into());
    Ok(if dimensions.len() > 1 { vector.shaped(dimensions) } else { vector })
}

#[derive(Clone, Copy, PartialEq)]
enum Along {
    Columns,
    Rows,
}

/// One argument of `cbind` or `rbind`, as lines that are all columns or all rows.
struct Lines<'a> {
    items: Slice<'a>,
    count: usize,
    /// The length of each line, which for a vector is up to the other arguments.
    length: Option<usize>,
}

impl<'a> Lines<'a> {
    fn of(part: &'a Datum, along: Along) -> Result<Self> {
        let items = part.numbers()?;
        match (part.dimensions().as_deref(), along) {
            (None, _) => Ok(Self { items, count: 1, length: None }),
            (Some(&[length, count]), Along::Columns) | (Some(&[count, length]), Along::Rows) => {
                Ok(Self { items, count, length: Some(length) })
            }
            _ => Err(Error::wrong_type("an array of more than two dimensions cannot be bound")),
        }
    }
}

fn bind(parts: &[Datum], along: Along, meter: &Meter) -> Result<Datum> {
    if parts.len() < 2 {
        return Err(Error::arguments("at least two arguments are needed"));
    }
    let parts = parts.iter().map(|part| Lines::of(part, along)).collect::<Result<Vec<_>>>()?;
    let shortest = || parts.iter().map(|part| part.items.len()).min();
    let length = parts.iter().find_map(|part| part.length).or_else(shortest).unwrap_or(0);
    if parts.iter().any(|part| part.length.map_or(part.items.len() < length, |own| own != length)) {
        let lines = if along == Along::Columns { "rows" } else { "columns" };
        return Err(Error::wrong_type(format!("each argument must fill {length} {lines}")));
    }
    let count: usize = parts.iter().map(|part| part.count).sum();
    let highest = parts.iter().map(|part| part.items.element_type()).max().unwrap_or(Type::Integer);
    meter.reserve(count.saturating_mul(length), highest.width())?;
    let matrix: Datum = with_type!(highest, T => interleave::<T>(&parts, along, length, count).into());
    Ok(matrix.shaped(&if along == Along::Columns { [length, count] } else { [count, length] }))
}

fn interleave<T: Stored>(parts: &[Lines], along: Along, length: usize, count: usize) -> Vec<T> {
    // Each turn takes a whole part when columns are bound, and one column of it when rows are.
    let (turns, run) = if along == Along::Columns { (1, length) } else { (length, 1) };
    let mut items = pool::allocate(count * length);
    for turn in 0..turns {
        for part in parts {
            let run = part.count * run;
            items.extend((turn * run..(turn + 1) * run).filter_map(|position| T::converted_at(part.items, position)));
        }
    }
    items
}

fn array_of(context: &mut Context, arguments: &[Datum]) -> Outcome {
    let dimensions = arguments[1..].iter().map(|length| Ok(length.one_real()? as usize)).collect::<Result<Vec<_>>>()?;
    Ok(filled(&arguments[0], &dimensions, context.meter())?)
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Arrays");
    library
        .add_raw("array(init, dimensions...)", array_of)
        .hinted(Hint::PLAIN.or(Fault::Warns))
        .about("An array of these dimensions, filled column by column with init over and over")
        .example("array(1:6, 2, 3)", "[[1:2,]\n    1 3 5\n    2 4 6]");
    library
        .add("shape(x)", shape)
        .about("The dimensions, or else the length")
        .example("shape(array(0, 2, 3))", "[2 3]");
    library
        .add_raw("cbind(a, b, more...)", |context: &mut Context, parts: &[Datum]| -> Outcome {
            Ok(bind(parts, Along::Columns, context.meter())?)
        })
        .about("A matrix of vectors and matrices side by side; surplus elements of vectors are left out")
        .example("cbind(1:2, 7:9)", "[[1:2,]\n    1 7\n    2 8]");
    library
        .add_raw("rbind(a, b, more...)", |context: &mut Context, parts: &[Datum]| -> Outcome {
            Ok(bind(parts, Along::Rows, context.meter())?)
        })
        .about("A matrix of vectors and matrices one below the other; surplus elements of vectors are left out")
        .example("rbind(1:2, 7:9)", "[[1:2,]\n    1 2\n    7 8]");
}
