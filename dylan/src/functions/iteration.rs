//! Functions over all the elements of sequences.

use std::ops::ControlFlow::{self, Break, Continue};

use dialects_core::{Error, Library, Rest};
use smallvec::SmallVec;

use super::adapter::require;
use super::sequences::{Kind, walk};
use crate::Dylan;
use crate::classes::Builtin::Function;
use crate::eval::{Keywords, Machine, Outcome};
use crate::value::{Cursor, Datum};

/// Calls the first argument on each row of the sequences that follow it, up to the shortest, and gives each
/// result to `consume`, until that breaks with a value.
fn each_result(
    machine: &mut Machine,
    arguments: &[Datum],
    mut consume: impl FnMut(&Machine, Datum) -> Outcome<ControlFlow<Datum>>,
) -> Outcome<Option<Datum>> {
    let function = require(Function, &arguments[0])?;
    let mut cursors = arguments[1..].iter().map(walk).collect::<Outcome<Vec<_>>>()?;
    loop {
        let row = cursors.iter_mut().map(|cursor| cursor.next(&machine.meter));
        let Some(row) = row.collect::<Result<Option<SmallVec<[Datum; 2]>>, _>>()? else { return Ok(None) };
        let result = machine.call_for_value(function, row)?;
        if let Break(value) = consume(machine, result)? {
            return Ok(Some(value));
        }
    }
}

fn map(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let kind = Kind::of(&arguments[1]);
    let sizes = arguments[1..].iter().map(|sequence| sequence.cursor()?.known_size());
    // One unknown size makes the least of them unknown.
    machine.meter.admit(sizes.min().flatten().unwrap_or(0).saturating_mul(kind.element_bytes()))?;
    let mut results = Vec::new();
    each_result(machine, arguments, |machine, result| push(machine, kind, &mut results, result).map(Continue))?;
    kind.build(machine, results)
}

fn push(machine: &Machine, kind: Kind, elements: &mut Vec<Datum>, element: Datum) -> Outcome<()> {
    machine.meter.admit((elements.len() + 1) * kind.element_bytes())?;
    elements.push(element);
    Ok(())
}

fn for_each(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    each_result(machine, arguments, |_, _| Ok(Continue(()))).map(|_| Datum::FALSE)
}

fn any(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let found =
        each_result(machine, arguments, |_, result| Ok(if result.is_true() { Break(result) } else { Continue(()) }))?;
    Ok(found.unwrap_or(Datum::FALSE))
}

fn every(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let failed =
        each_result(machine, arguments, |_, result| Ok(if result.is_true() { Continue(()) } else { Break(result) }))?;
    Ok(Datum::boolean(failed.is_none()))
}

fn choose(machine: &mut Machine, test: &Datum, sequence: &Datum) -> Outcome {
    let (test, kind) = (require(Function, test)?, Kind::of(sequence));
    let (mut cursor, mut chosen) = (walk(sequence)?, Vec::new());
    while let Some(element) = cursor.next(&machine.meter)? {
        if machine.call_for_value(test, [element.clone()])?.is_true() {
            push(machine, kind, &mut chosen, element)?;
        }
    }
    kind.build(machine, chosen)
}

fn fold(machine: &mut Machine, function: &Datum, mut result: Datum, mut cursor: Cursor) -> Outcome {
    require(Function, function)?;
    while let Some(element) = cursor.next(&machine.meter)? {
        result = machine.call_for_value(function, [result, element])?;
    }
    Ok(result)
}

fn reduce(machine: &mut Machine, function: &Datum, start: Datum, sequence: &Datum) -> Outcome {
    fold(machine, function, start, walk(sequence)?)
}

fn reduce1(machine: &mut Machine, function: &Datum, sequence: &Datum) -> Outcome {
    let mut cursor = walk(sequence)?;
    let first = cursor.next(&machine.meter)?.ok_or_else(|| Error::index("`reduce1` needs at least one element"))?;
    fold(machine, function, first, cursor)
}

fn is_member(machine: &mut Machine, object: &Datum, sequence: &Datum, options: Rest<Datum>) -> Outcome<bool> {
    let [test] = Keywords::only(&options, ["test"])?;
    let mut cursor = walk(sequence)?;
    while let Some(element) = cursor.next(&machine.meter)? {
        let is_match = match test {
            Some(test) => machine.call_for_value(test, [object.clone(), element])?.is_true(),
            None => object.is_identical(&element),
        };
        if is_match {
            return Ok(true);
        }
    }
    Ok(false)
}

fn reverse(machine: &mut Machine, sequence: &Datum) -> Outcome {
    let kind = Kind::of(sequence);
    let elements = kind.gather(machine, sequence.values())?;
    kind.build(machine, elements.into_iter().rev())
}

fn sort(machine: &mut Machine, sequence: &Datum, options: Rest<Datum>) -> Outcome {
    let [test] = Keywords::only(&options, ["test"])?;
    let kind = Kind::of(sequence);
    let elements = kind.gather(machine, sequence.values())?;
    let sorted = merge_sort(elements, &mut |a, b| match test {
        Some(test) => Ok(machine.call_for_value(test, [a.clone(), b.clone()])?.is_true()),
        None => machine.meter.step().map_err(Into::into).and_then(|()| machine.is_less(a, b)),
    })?;
    kind.build(machine, sorted)
}

/// A stable sort that, unlike the standard library's, allows a test that fails or is no order.
fn merge_sort(
    mut elements: Vec<Datum>,
    precedes: &mut impl FnMut(&Datum, &Datum) -> Outcome<bool>,
) -> Outcome<Vec<Datum>> {
    let size = elements.len();
    if size < 2 {
        return Ok(elements);
    }
    let later_half = elements.split_off(size / 2);
    let mut earlier = merge_sort(elements, precedes)?.into_iter();
    let mut later = merge_sort(later_half, precedes)?.into_iter();
    let mut merged = Vec::with_capacity(size);
    while let ([first, ..], [second, ..]) = (earlier.as_slice(), later.as_slice()) {
        merged.extend(if precedes(second, first)? { later.next() } else { earlier.next() });
    }
    merged.extend(earlier.chain(later));
    Ok(merged)
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Iteration");
    library
        .add_raw("map(function, sequence, others...)", map)
        .about("The results of a function on each row of the sequences, in a sequence like the first")
        .example("map(\\+, #[1, 2, 3], #(10, 20))", "#[11, 22]");
    library
        .add_raw("do(function, sequence, others...)", for_each)
        .about("Calls a function on each row of the sequences")
        .example("do(curry(format-out, \"%d \"), #(1, 2))", "1 2 #f");
    library
        .add_raw("any?(function, sequence, others...)", any)
        .about("The first true result of a function, or `#f`")
        .example("any?(negative?, #(1, -2))", "#t");
    library
        .add_raw("every?(function, sequence, others...)", every)
        .about("Whether every result of a function is true")
        .example("every?(integral?, #(1, 2.5))", "#f");
    library
        .add_with_context("choose(test, sequence)", choose)
        .about("The elements that pass a test")
        .example("choose(odd?, #[1, 2, 3])", "#[1, 3]");
    library
        .add_with_context("reduce(function, start, sequence)", reduce)
        .about("Folds from the left")
        .example("reduce(\\-, 100, #(1, 2, 3))", "94");
    library
        .add_with_context("reduce1(function, sequence)", reduce1)
        .about("Folds from the left, starting with the first element")
        .example("reduce1(\\*, range(from: 1, to: 5))", "120");
    library
        .add_with_context("member?(object, sequence, test:)", is_member)
        .about("Whether an element matches, by `==` unless stated")
        .example("member?(2.0, #(1, 2), test: \\=)", "#t");
    library
        .add_with_context("reverse(sequence)", reverse)
        .about("The elements from last to first")
        .example("reverse(\"abc\")", "\"cba\"");
    library
        .add_raw("concatenate(sequence, others...)", |machine: &mut Machine, sequences: &[Datum]| {
            Kind::of(&sequences[0]).join(machine, sequences)
        })
        .about("All the elements, in a sequence like the first")
        .example("concatenate(#(1), #[2, 3])", "#(1, 2, 3)");
    library
        .add_with_context("sort(sequence, test:)", sort)
        .about("The elements in order, by `<` unless stated; ties keep their order")
        .example("sort(vector(3, 1 / 2, 2.5), test: \\>)", "#[3, 2.5, 1/2]");
}
