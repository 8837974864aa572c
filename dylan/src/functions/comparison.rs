//! Equality and order. All but `=`, `==` and `<` go through the generic `=` and `<`.

use std::cmp::Ordering;

use dialects_core::kit::FromDatum;
use dialects_core::{Library, Rest, Result};
use foldhash::HashMap;

use crate::Dylan;
use crate::classes::Builtin::{self, Character, Complex, Sequence};
use crate::eval::{Machine, Outcome};
use crate::hint::{Hint, Primitive};
use crate::number::Number;
use crate::value::{Cursor, Datum, Object, Range};

/// `a = b`, by exact value: `1/10` is not `0.1`.
pub fn equal(a: Number, b: Number) -> bool {
    let ((a_real, a_imaginary), (b_real, b_imaginary)) = (a.parts(), b.parts());
    [a_real.compare(b_real), a_imaginary.compare(b_imaginary)] == [Some(Ordering::Equal); 2]
}

/// `a ~= b`.
pub fn not_equal(a: Number, b: Number) -> bool {
    !equal(a, b)
}

/// `a < b` for two reals, by exact value.
pub fn less(a: Number, b: Number) -> Result<bool> {
    Ok(a.real()?.compare(b.real()?) == Some(Ordering::Less))
}

/// `a > b`.
pub fn greater(a: Number, b: Number) -> Result<bool> {
    less(b, a)
}

/// `a <= b`.
pub fn less_or_equal(a: Number, b: Number) -> Result<bool> {
    Ok(!less(b, a)?)
}

/// `a >= b`.
pub fn greater_or_equal(a: Number, b: Number) -> Result<bool> {
    Ok(!less(a, b)?)
}

/// The least of some reals, unconverted, and the later one on a tie.
pub fn min(first: Number, others: &[Number]) -> Result<Number> {
    extreme(first, others, |best, other| less(*best, *other))
}

/// The greatest of some reals, unconverted, and the later one on a tie.
pub fn max(first: Number, others: &[Number]) -> Result<Number> {
    extreme(first, others, |best, other| less(*other, *best))
}

fn extreme<T: Clone, E>(first: T, others: &[T], mut stays: impl FnMut(&T, &T) -> Result<bool, E>) -> Result<T, E> {
    others.iter().try_fold(first, |best, other| Ok(if stays(&best, other)? { best } else { other.clone() }))
}

fn less_objects(machine: &mut Machine, a: &Datum, b: &Datum) -> Outcome<bool> {
    match (&a.0, &b.0) {
        (Object::Character(a), Object::Character(b)) => Ok(a.get() < b.get()),
        (Object::Text(a), Object::Text(b)) => {
            machine.meter.steps(a.0.len().min(b.0.len()) as u64 / 64)?;
            Ok(a.0 < b.0)
        }
        _ => Ok(less(Number::from_datum(a)?, Number::from_datum(b)?)?),
    }
}

fn equal_objects(machine: &mut Machine, a: &Datum, b: &Datum) -> Outcome<bool> {
    match a.as_number().zip(b.as_number()) {
        Some((a, b)) => Ok(equal(a, b)),
        None if a.is_a(Sequence) && b.is_a(Sequence) => Sequences::default().are_equal(machine, [a.clone(), b.clone()]),
        None => Ok(a.is_identical(b)),
    }
}

/// A comparison of sequences within sequences, without recursion.
#[derive(Default)]
struct Sequences {
    walks: Vec<(Cursor, Cursor)>,
    /// Inner sequences that were met before need no second look, even if they contain themselves.
    /// Keeping them keeps their addresses from being used again.
    met: HashMap<[Option<usize>; 2], [Datum; 2]>,
}

impl Sequences {
    fn are_equal(mut self, machine: &mut Machine, outermost: [Datum; 2]) -> Outcome<bool> {
        let mut is_equal = self.enter(&outermost);
        while is_equal && let Some((left, right)) = self.walks.last_mut() {
            if left.dotted_tail().is_some() || right.dotted_tail().is_some() {
                let tails = left.dotted_tail().cloned().zip(right.dotted_tail().cloned());
                self.walks.pop();
                is_equal = tails.map_or(Ok(false), |tails| self.compare(machine, tails.into()))?;
                continue;
            }
            is_equal = match (left.next(&machine.meter)?, right.next(&machine.meter)?) {
                (Some(left), Some(right)) => self.compare(machine, [left, right])?,
                (None, None) => self.walks.pop().is_some(),
                _ => false,
            };
        }
        Ok(is_equal)
    }

    /// Whether two elements can still be equal. Two sequences are left for later.
    fn compare(&mut self, machine: &mut Machine, pair: [Datum; 2]) -> Outcome<bool> {
        if !(pair.iter().all(|element| element.is_a(Sequence)) && machine.has_builtin_equality(&pair)?) {
            return machine.is_equal(&pair[0], &pair[1]);
        }
        machine.meter.admit(self.met.len() * size_of::<[Datum; 4]>())?;
        Ok(self.met.insert(pair.each_ref().map(Datum::address), pair.clone()).is_some() || self.enter(&pair))
    }

    fn enter(&mut self, [a, b]: &[Datum; 2]) -> bool {
        if let (Object::Range(a), Object::Range(b)) = (&a.0, &b.0) {
            return equal_ranges(a, b);
        }
        if !a.is_identical(b) {
            self.walks.extend(a.cursor().zip(b.cursor()));
        }
        true
    }
}

fn equal_ranges(a: &Range, b: &Range) -> bool {
    let size = a.size().unwrap_or(usize::MAX);
    a.size() == b.size()
        && (size < 1 || equal(a.from.into(), b.from.into()))
        && (size < 2 || equal(a.by.into(), b.by.into()))
}

pub(super) fn register(library: &mut Library<Dylan>) {
    const EQUAL: &[&[Builtin]] = &[&[Complex, Complex], &[Sequence, Sequence], &[Builtin::Object, Builtin::Object]];
    const LESS: &[&[Builtin]] = &[&[Complex, Complex], &[Character, Character], &[Builtin::String, Builtin::String]];
    library.family("Comparison");
    library
        .add_with_context("=(a, b)", equal_objects)
        .hinted(Hint::open(EQUAL, 1).with(Primitive::Equal))
        .about("Whether numbers have the same exact value, or sequences equal elements; open")
        .example("1 / 4 = 0.25", "#t")
        .example("#(1, 2) = #[1.0, 2]", "#t");
    library
        .add_with_context("~=(a, b)", |machine: &mut Machine, a: &Datum, b: &Datum| {
            machine.is_equal(a, b).map(|is| !is)
        })
        .hinted(Primitive::NotEqual.into())
        .about("The opposite of `=`")
        .example("1 / 10 ~= 0.1", "#t");
    library
        .add("==(a, b)", Datum::is_identical)
        .hinted(Primitive::Identical.into())
        .about("Whether two objects are the same, or two numbers are equal and of one class")
        .example("3 == 3.0", "#f");
    library
        .add("~==(a, b)", |a: &Datum, b: &Datum| !a.is_identical(b))
        .about("The opposite of `==`")
        .example("3 ~== 3.0", "#t");
    library.add("~(object)", |truth: bool| !truth).about("Whether an object is `#f`").example("~0", "#f");
    register_order(library, Hint::open(LESS, 1).with(Primitive::Less));
}

fn register_order(library: &mut Library<Dylan>, less: Hint) {
    library
        .add_with_context("<(a, b)", less_objects)
        .hinted(less)
        .about("Orders two reals by exact value, or two characters or strings by code; open")
        .example("1 / 3 < 0.34", "#t");
    library
        .add_with_context(">(a, b)", |machine: &mut Machine, a: &Datum, b: &Datum| machine.less(b, a))
        .hinted(Primitive::Greater.into())
        .about("`b < a`")
        .example("\"pear\" > \"apple\"", "#t");
    library
        .add_with_context("<=(a, b)", |machine: &mut Machine, a: &Datum, b: &Datum| machine.is_less(b, a).map(|is| !is))
        .hinted(Primitive::LessOrEqual.into())
        .about("The opposite of `b < a`")
        .example("2 <= 2.0", "#t");
    library
        .add_with_context(">=(a, b)", |machine: &mut Machine, a: &Datum, b: &Datum| machine.is_less(a, b).map(|is| !is))
        .hinted(Primitive::GreaterOrEqual.into())
        .about("The opposite of `a < b`")
        .example("2 >= 3", "#f");
    library
        .add_with_context("min(first, others...)", |machine: &mut Machine, first: Datum, others: Rest<Datum>| {
            extreme(first, &others, |best, other| machine.is_less(best, other))
        })
        .hinted(Primitive::Minimum.into())
        .about("The least argument by `<`, and the later one on a tie")
        .example("min(1, 1.0, 3)", "1.0");
    library
        .add_with_context("max(first, others...)", |machine: &mut Machine, first: Datum, others: Rest<Datum>| {
            extreme(first, &others, |best, other| machine.is_less(other, best))
        })
        .hinted(Primitive::Maximum.into())
        .about("The greatest argument by `<`, and the later one on a tie")
        .example("max(1 / 2, 0.25d0)", "1/2");
}
