//! Looking into lists and strings, and rearranging them.

use std::cmp::Ordering;

use dialects_core::kit::with_stack;
use dialects_core::{Library, Result};

use super::adapter::{Context, Hint, Signal};
use crate::Drel;
use crate::value::{Datum, List, Text};

/// The first element of a list or string.
pub fn first(sequence: &Datum) -> Option<Datum> {
    element(sequence, 0)
}

/// The last element of a list or string.
pub fn last(sequence: &Datum) -> Option<Datum> {
    match sequence {
        Datum::Text(text) => Some(text.part(text.chars().next_back()?).into()),
        other => other.as_list()?.last().cloned(),
    }
}

/// The list or string without the element at a position, counted from 0.
pub fn strip(sequence: &Datum, position: i64) -> Option<Datum> {
    let position = usize::try_from(position).ok().filter(|&position| Some(position) < len(sequence))?;
    match sequence {
        Datum::List(list) => Some(without(position, list.iter().cloned()).collect()),
        Datum::Text(text) => Some(text.part(without(position, text.chars()).collect::<String>()).into()),
        _ => None,
    }
}

/// The original's `Strip`: from each list or string in a list, the element at a position.
pub fn strip_original(list: &List, position: i64) -> Option<List> {
    list.iter().map(|sequence| element(sequence, usize::try_from(position).ok()?)).collect()
}

/// The list without its missing elements.
pub fn drop_missing(list: &List) -> List {
    list.iter().filter(|element| !element.is_missing()).cloned().collect()
}

/// The number of elements of a list, characters of a string or keys of a table.
pub fn len(container: &Datum) -> Option<usize> {
    match container {
        Datum::List(list) => Some(list.len()),
        Datum::Text(text) => Some(text.length()),
        Datum::Table(table) => Some(table.len()),
        _ => None,
    }
}

/// The position of the first element that equals `wanted`, or -1.
pub fn indexof(list: &List, wanted: &Datum) -> i64 {
    list.iter().position(|element| element == wanted).map_or(-1, |position| position as i64)
}

/// A list of numbers, a list of strings or the characters of a string, from the least. Equals keep their order.
pub fn sort(sequence: &Datum) -> Option<Datum> {
    match sequence {
        Datum::Text(text) => Some(sort_characters(text).into()),
        Datum::List(list) => sort_numbers(list).or_else(|| sort_strings(list)),
        _ => None,
    }
}

/// A list or string from its end to its start.
pub fn reverse(sequence: &Datum) -> Option<Datum> {
    match sequence {
        Datum::Text(text) => Some(text.part(text.chars().rev().collect::<String>()).into()),
        other => Some(other.as_list()?.iter().rev().cloned().collect()),
    }
}

/// The length at each level of a list that is not ragged.
pub fn dim(array: &List) -> Option<Vec<usize>> {
    let levels = std::iter::successors(Some(array), |level| level.first()?.as_list());
    let lengths: Vec<usize> = levels.map(|level| level.len()).collect();
    array.iter().all(|element| has_lengths(element, &lengths[1..])).then_some(lengths)
}

fn has_lengths(value: &Datum, lengths: &[usize]) -> bool {
    match (value.as_list(), lengths) {
        (Some(list), [length, inner @ ..]) => {
            list.len() == *length && with_stack(|| list.iter().all(|element| has_lengths(element, inner)))
        }
        (list, lengths) => list.is_none() && lengths.is_empty(),
    }
}

fn element(sequence: &Datum, position: usize) -> Option<Datum> {
    match sequence {
        Datum::Text(text) => Some(text.part(text.tail(position).chars().next()?).into()),
        other => other.as_list()?.get(position).cloned(),
    }
}

fn without<T>(position: usize, elements: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    elements.enumerate().filter(move |(other, _)| *other != position).map(|(_, element)| element)
}

fn sort_characters(text: &Text) -> Text {
    let mut characters: Vec<char> = text.chars().collect();
    characters.sort_unstable();
    text.part(String::from_iter(characters))
}

fn sort_numbers(list: &List) -> Option<Datum> {
    let ordered = |element: &Datum| element.as_number().filter(|number| !number.to_f64().is_nan());
    let mut numbers: Vec<_> = list.iter().map(ordered).collect::<Option<_>>()?;
    numbers.sort_by(|left, right| left.partial_cmp(right).unwrap_or(Ordering::Equal));
    Some(numbers.into())
}

fn sort_strings(list: &List) -> Option<Datum> {
    let string = |element: &Datum| if let Datum::Text(text) = element { Some(text.clone()) } else { None };
    let mut strings: Vec<Text> = list.iter().map(string).collect::<Option<_>>()?;
    strings.sort_by(|left, right| str::cmp(left, right));
    Some(strings.into())
}

fn counted_sort(context: &mut Context, sequence: &Datum) -> Result<Option<Datum>, Signal> {
    match sequence {
        Datum::List(list) if list.iter().any(Datum::is_missing) => return Err(Signal::Missing),
        Datum::Text(text) => context.meter.reserve(text.length(), size_of::<char>())?,
        _ => (),
    }
    context.meter.steps(len(sequence).unwrap_or(0) as u64)?;
    Ok(sort(sequence))
}

fn strip_as_followed(context: &mut Context, sequence: &Datum, position: i64) -> Option<Datum> {
    if context.engine.follows_original() {
        strip_original(sequence.as_list()?, position).map(Datum::List)
    } else {
        strip(sequence, position)
    }
}

pub(super) fn register(library: &mut Library<Drel>) {
    library.family("Lists and strings");
    library
        .add("First(sequence)", first)
        .hinted(Hint::Quick)
        .about("First element of a list or string")
        .example("First([4, 5, 6])", "4");
    library
        .add("Last(sequence)", last)
        .hinted(Hint::Quick)
        .about("Last element of a list or string")
        .example("Last('xyz')", r#""z""#);
    library
        .add_with_context("Strip(sequence, position)", strip_as_followed)
        .about("The list or string without one element. The original takes that element from each in a list")
        .example("Strip([4, 5, 6], 1)", "[4, 6]");
    library
        .add("Drop_missing(list)", drop_missing)
        .about("The list without its missing elements")
        .example("Drop_missing([1, ?, NULL])", "[1, NULL]");
    library
        .add("Len(container)", len)
        .hinted(Hint::Length)
        .about("Number of elements, characters, keys, or rows of a category")
        .example("Len('Ångström')", "8");
    library
        .add("Indexof(list, element)", indexof)
        .about("Position of the first equal element, from 0, or -1")
        .example("Indexof([4, 5, 6], 6.0)", "2");
    library
        .add_with_context("Sort(sequence)", counted_sort)
        .about("Numbers, strings or the characters of a string, from the least")
        .example("Sort([3, 1.5, 2])", "[1.5, 2, 3]");
    library
        .add("Reverse(sequence)", reverse)
        .about("The list or string backwards")
        .example("Reverse([1, 2])", "[2, 1]");
    library
        .add("Dim(array)", dim)
        .about("Length at each level of a list, or NULL if it is ragged")
        .example("Dim([[1, 2, 3], [4, 5, 6]])", "[2, 3]");
}
