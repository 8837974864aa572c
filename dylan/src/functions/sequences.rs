//! Making sequences, and reaching their elements.

use dialects_core::kit::FromDatum;
use dialects_core::{Error, Library, Rest};

use super::adapter::{optional, require};
use crate::Dylan;
use crate::classes::Builtin::{self, Sequence};
use crate::eval::errors::expected;
use crate::eval::{Keywords, Machine, Outcome};
use crate::hint::{Hint, Primitive};
use crate::number::{Number, Real};
use crate::print::brief;
use crate::syntax::tree::Bound;
use crate::value::{Cursor, Datum, Field, Object, PAIR_BYTES, Pair, Range, Text};

/// The kind of a new sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    List,
    Vector,
    Text,
}

impl Kind {
    /// The kind that is made from a sequence. A range gives a list.
    pub fn of(sequence: &Datum) -> Self {
        match sequence.0 {
            Object::Vector(_) => Self::Vector,
            Object::Text(_) => Self::Text,
            _ => Self::List,
        }
    }

    /// What an element takes, at the most, while the sequence is made.
    pub fn element_bytes(self) -> usize {
        size_of::<Datum>() + if self == Self::List { PAIR_BYTES } else { 0 }
    }

    pub fn build(
        self,
        machine: &mut Machine,
        elements: impl IntoIterator<Item = Datum, IntoIter: DoubleEndedIterator + ExactSizeIterator>,
    ) -> Outcome {
        let elements = elements.into_iter();
        machine.reserve(elements.len(), self.element_bytes())?;
        Ok(match self {
            Self::List => Datum::list(elements),
            Self::Vector => Datum::vector(elements),
            Self::Text => Datum::text(elements.map(|element| char::from_datum(&element)).collect::<Outcome<Vec<_>>>()?),
        })
    }

    /// The elements of all the sequences, which must fit one of this kind.
    pub fn gather(self, machine: &Machine, sequences: &[Datum]) -> Outcome<Vec<Datum>> {
        let mut total = 0_usize;
        for sequence in sequences {
            total = total.saturating_add(count(machine, sequence)?.unwrap_or(usize::MAX));
            machine.meter.admit(total.saturating_mul(self.element_bytes()))?;
        }
        let mut elements = Vec::with_capacity(total);
        for sequence in sequences {
            let mut cursor = walk(sequence)?;
            while let Some(element) = cursor.next(&machine.meter)? {
                elements.push(element);
            }
        }
        Ok(elements)
    }

    pub fn join(self, machine: &mut Machine, sequences: &[Datum]) -> Outcome {
        let texts =
            sequences.iter().map(|sequence| if let Object::Text(text) = &sequence.0 { Some(&*text.0) } else { None });
        if self == Self::Text
            && let Some(texts) = texts.collect::<Option<Vec<_>>>()
        {
            machine.reserve(texts.iter().map(|text| text.len()).sum(), self.element_bytes())?;
            return Ok(Datum(Object::Text(Text(texts.concat().into()).into())));
        }
        let elements = self.gather(machine, sequences)?;
        self.build(machine, elements)
    }
}

pub(super) fn walk(sequence: &Datum) -> Outcome<Cursor> {
    Ok(sequence.cursor().ok_or_else(|| expected("<sequence>", sequence))?)
}

/// The size, unless the sequence is endless.
fn count(machine: &Machine, sequence: &Datum) -> Outcome<Option<usize>> {
    let mut cursor = walk(sequence)?;
    if let Some(size) = cursor.known_size() {
        return Ok(Some(size).filter(|size| *size < usize::MAX));
    }
    let mut size = 0;
    while cursor.next(&machine.meter)?.is_some() {
        size += 1;
    }
    Ok(Some(size))
}

fn pair(machine: &mut Machine, head: Datum, tail: Datum) -> Outcome {
    machine.reserve(1, PAIR_BYTES)?;
    let mut pair = Pair::new(head, tail);
    // A program may have cut the list since, so a length past the limit is counted afresh.
    if machine.meter.admit(pair.length.saturating_mul(PAIR_BYTES)).is_err() {
        pair.length = 1 + skip(machine, &pair.tail.get(), usize::MAX)?.1;
        machine.meter.admit(pair.length * PAIR_BYTES)?;
    }
    Ok(Datum(Object::Pair(pair.into())))
}

fn size(machine: &mut Machine, sequence: &Datum) -> Outcome {
    Ok(count(machine, sequence)?.map_or(Datum::FALSE, |size| Datum::integer(size as i64)))
}

fn range(machine: &mut Machine, options: Rest<Datum>) -> Outcome {
    let real = |value| -> Outcome<Option<Real>> { Ok(optional(value)?.map(Number::real).transpose()?) };
    let [from, by, to, below, above] = Keywords::only(&options, ["from", "by", "to", "below", "above"])?;
    let bounds = [(Bound::To, real(to)?), (Bound::Below, real(below)?), (Bound::Above, real(above)?)];
    let bounds: Vec<_> = bounds.into_iter().filter_map(|(bound, limit)| Some((bound, limit?))).collect();
    // Each bound is found by a search.
    machine.meter.steps(8 * bounds.len() as u64)?;
    let range = Range::new(real(from)?.unwrap_or(Real::ZERO), real(by)?.unwrap_or(Real::ONE), &bounds, machine.rules);
    Ok(Datum(Object::Range(range.into())))
}

/// What is left of a list after `count` elements, and how many of those it had.
fn skip(machine: &Machine, list: &Datum, count: usize) -> Outcome<(Datum, usize)> {
    let mut rest = list.clone();
    for skipped in 0..count {
        let Object::Pair(pair) = &rest.0 else { return Ok((rest, skipped)) };
        machine.meter.step().and_then(|()| machine.meter.admit(skipped * PAIR_BYTES))?;
        rest = pair.tail.get();
    }
    Ok((rest, count))
}

fn find(machine: &Machine, sequence: &Datum, index: usize) -> Outcome<Option<Datum>> {
    Ok(match &require(Sequence, sequence)?.0 {
        Object::Vector(vector) => vector.0.get(index).map(Field::get),
        Object::Text(text) => text.0.get(index).map(|character| Datum::character(character.get())),
        Object::Range(range) => range.get(index)?.map(Datum::real),
        _ if let (Datum(Object::Pair(pair)), _) = &skip(machine, sequence, index)? => Some(pair.head.get()),
        _ => None,
    })
}

fn out_of_range(sequence: &Datum, index: i64) -> Error {
    Error::index(format!("`{}` has no element {index}", brief(sequence)))
}

fn element(machine: &mut Machine, sequence: &Datum, index: i64, options: Rest<Datum>) -> Outcome {
    let [default] = Keywords::only(&options, ["default"])?;
    require(Sequence, sequence)?;
    let found = usize::try_from(index).map_or(Ok(None), |index| find(machine, sequence, index))?;
    Ok(found.or_else(|| default.cloned()).ok_or_else(|| out_of_range(sequence, index))?)
}

fn last(machine: &mut Machine, sequence: &Datum, options: Rest<Datum>) -> Outcome {
    let size = count(machine, sequence)?.ok_or_else(|| Error::index("an endless range has no last element"))?;
    element(machine, sequence, (size as i64 - 1).max(0), options)
}

fn set_element(machine: &mut Machine, value: &Datum, sequence: &Datum, index: i64) -> Outcome {
    let position = usize::try_from(index).ok();
    match (&require(Sequence, sequence)?.0, position) {
        (Object::Vector(vector), Some(position)) if let Some(field) = vector.0.get(position) => {
            machine.heap.store(vector, field, value.clone());
        }
        (Object::Text(text), Some(position)) if let Some(cell) = text.0.get(position) => {
            cell.set(char::from_datum(value)?)
        }
        (Object::Pair(_), Some(position))
            if let (Datum(Object::Pair(pair)), _) = &skip(machine, sequence, position)? =>
        {
            machine.heap.store(pair, &pair.head, value.clone());
        }
        (Object::Range(_), _) => return Err(Error::arguments("a range cannot be changed").into()),
        _ => return Err(out_of_range(sequence, index).into()),
    }
    Ok(value.clone())
}

/// The head or tail. Both are `#()` for the empty list.
fn part(list: &Datum, field: fn(&Pair) -> &Field) -> Outcome {
    Ok(if let Object::Pair(pair) = &require(Builtin::List, list)?.0 { field(pair).get() } else { Datum::EMPTY_LIST })
}

fn set_part(machine: &mut Machine, value: Datum, list: &Datum, field: fn(&Pair) -> &Field) -> Outcome {
    let Object::Pair(pair) = &require(Builtin::List, list)?.0 else { return Err(out_of_range(list, 0).into()) };
    machine.heap.store(pair, field(pair), value.clone());
    Ok(value)
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Sequences");
    library
        .add_raw("list(elements...)", |machine: &mut Machine, elements: &[Datum]| {
            Kind::List.build(machine, elements.iter().cloned())
        })
        .about("A list of the arguments")
        .example("list(1, 1 / 2, \"a\")", "#(1, 1/2, \"a\")");
    library
        .add_raw("vector(elements...)", |machine: &mut Machine, elements: &[Datum]| {
            Kind::Vector.build(machine, elements.iter().cloned())
        })
        .about("A vector of the arguments")
        .example("vector(1, 2.5)", "#[1, 2.5]");
    library
        .add_with_context("pair(head, tail)", pair)
        .about("A list with one more element in front")
        .example("pair(1, #(2))", "#(1, 2)")
        .example("pair(1, 2)", "#(1 . 2)");
    library
        .add_with_context("range(from:, to:, below:, above:, by:)", range)
        .about("An arithmetic sequence, from 0 by 1 unless stated, whose elements take no room")
        .example("as(<list>, range(from: 10, above: 0, by: -3))", "#(10, 7, 4, 1)");
    library
        .add_with_context("size(sequence)", size)
        .hinted(Hint::sealed(&[&[Sequence]]))
        .about("The number of elements, or `#f` for an endless range; open")
        .example("size(\"abc\")", "3");
    library
        .add_with_context("empty?(sequence)", |machine: &mut Machine, sequence: &Datum| {
            find(machine, sequence, 0).map(|first| first.is_none())
        })
        .hinted(Hint::sealed(&[&[Sequence]]))
        .about("Whether there are no elements; open")
        .example("empty?(#())", "#t");
    register_access(library);
}

fn register_access(library: &mut Library<Dylan>) {
    library
        .add_with_context("element(sequence, index, default:)", element)
        .hinted(Hint::sealed(&[&[Sequence, Builtin::Integer]]).with(Primitive::Element))
        .about("The element at an index from 0, which `s[i]` calls; open")
        .example("element(#[10, 20], 2, default: 0)", "0");
    library
        .add_with_context("element-setter(value, sequence, index)", set_element)
        .hinted(Hint::sealed(&[&[Builtin::Object, Sequence, Builtin::Integer]]))
        .about("Assigns an element, which `s[i] := v` calls; open")
        .example("let v = vector(1, 2); v[0] := 5; v", "#[5, 2]");
    library
        .add_with_context(
            "first(sequence, default:)",
            |machine: &mut Machine, sequence: &Datum, options: Rest<Datum>| element(machine, sequence, 0, options),
        )
        .about("The first element")
        .example("first(\"abc\")", "'a'");
    library
        .add_with_context(
            "second(sequence, default:)",
            |machine: &mut Machine, sequence: &Datum, options: Rest<Datum>| element(machine, sequence, 1, options),
        )
        .about("The second element")
        .example("second(#(1, 2, 3))", "2");
    library
        .add_with_context("last(sequence, default:)", last)
        .about("The last element")
        .example("last(range(to: 9))", "9");
    library
        .add("head(list)", |list: &Datum| part(list, |pair| &pair.head))
        .about("The first element of a list")
        .example("head(#(1, 2))", "1");
    library
        .add("tail(list)", |list: &Datum| part(list, |pair| &pair.tail))
        .about("A list without its first element")
        .example("tail(#(1, 2))", "#(2)");
    library
        .add_with_context("head-setter(value, list)", |machine: &mut Machine, value: Datum, list: &Datum| {
            set_part(machine, value, list, |pair| &pair.head)
        })
        .about("Assigns the head of a list")
        .example("let l = list(1, 2); l.head := 0; l", "#(0, 2)");
    library
        .add_with_context("tail-setter(value, list)", |machine: &mut Machine, value: Datum, list: &Datum| {
            set_part(machine, value, list, |pair| &pair.tail)
        })
        .about("Assigns the tail of a list")
        .example("let l = list(1, 2); l.tail := #(); l", "#(1)");
}
