//! Lists, vectors and strings, and the walk over any sequence.

use std::cell::Cell;
use std::rc::Rc;

use dialects_core::kit::Meter;
use dialects_core::kit::cycles::{Container, Tracer};
use dialects_core::{Error, Result};

use super::{Datum, Field, Object, Range};

/// A pair with its reference counts and the allocator's word.
pub(crate) const PAIR_BYTES: usize = size_of::<Pair>() + 3 * size_of::<usize>();

pub(crate) struct Pair {
    pub head: Field,
    pub tail: Field,
    /// The pairs of the list when this one was made, to tell when it may pass the memory limit.
    pub length: usize,
}

impl Pair {
    pub fn new(head: Datum, tail: Datum) -> Self {
        let length = if let Object::Pair(next) = &tail.0 { next.length + 1 } else { 1 };
        Self { head: Field::new(head), tail: Field::new(tail), length }
    }
}

/// Frees a list in order, in one loop.
impl Drop for Pair {
    fn drop(&mut self) {
        let mut rest = self.tail.take();
        while let Object::Pair(next) = rest.0 {
            let Some(next) = Rc::into_inner(next) else { return };
            rest = next.tail.take();
        }
        drop(Field::new(rest));
    }
}

impl Container for Pair {
    fn trace(&self, tracer: &mut Tracer) {
        self.head.trace(tracer);
        self.tail.trace(tracer);
    }

    fn clear(&self) {
        self.head.clear();
        self.tail.clear();
    }
}

pub(crate) struct Vector(pub Box<[Field]>);

impl Container for Vector {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|element| element.trace(tracer));
    }

    fn clear(&self) {
        self.0.iter().for_each(Field::clear);
    }
}

/// A string, which like any sequence is indexed and assigned by element.
pub(crate) struct Text(pub Box<[Cell<char>]>);

impl Text {
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.iter().map(Cell::get)
    }
}

impl Datum {
    pub(crate) fn pair(head: Self, tail: Self) -> Self {
        Self(Object::Pair(Rc::new(Pair::new(head, tail))))
    }

    pub(crate) fn list(elements: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        elements.into_iter().rfold(Self::EMPTY_LIST, |tail, head| Self::pair(head, tail))
    }

    pub(crate) fn vector(elements: impl IntoIterator<Item = Self>) -> Self {
        Self(Object::Vector(Rc::new(Vector(elements.into_iter().map(Field::new).collect()))))
    }

    pub(crate) fn text(characters: impl IntoIterator<Item = char>) -> Self {
        Self(Object::Text(Rc::new(Text(characters.into_iter().map(Cell::new).collect()))))
    }

    /// A walk over the elements, if this is a sequence.
    pub(crate) fn cursor(&self) -> Option<Cursor> {
        let is_sequence = matches!(
            self.0,
            Object::EmptyList | Object::Pair(_) | Object::Vector(_) | Object::Text(_) | Object::Range(_)
        );
        is_sequence.then(|| Cursor { rest: self.clone(), index: 0 })
    }
}

/// A place in a sequence.
pub(crate) struct Cursor {
    /// The sequence, or of a list what is left.
    rest: Datum,
    index: usize,
}

impl Cursor {
    /// The next element. Each is a step of work.
    pub fn next(&mut self, meter: &Meter) -> Result<Option<Datum>> {
        meter.step()?;
        let index = self.index;
        self.index += 1;
        match &self.rest.0 {
            Object::Pair(pair) => {
                // A circular list ends here, as one that is too long to exist.
                meter.admit(self.index.saturating_mul(PAIR_BYTES))?;
                let (head, tail) = (pair.head.get(), pair.tail.get());
                self.rest = if matches!(tail.0, Object::Pair(_) | Object::EmptyList) { tail } else { dotted(tail) };
                Ok(Some(head))
            }
            Object::EmptyList => Ok(None),
            Object::Vector(vector) => Ok(vector.0.get(index).map(Field::get)),
            Object::Text(text) => Ok(text.0.get(index).map(|character| Datum::character(character.get()))),
            Object::Range(range) => Ok(range.get(index)?.map(Datum::real)),
            _ => Err(Error::wrong_type("the list does not end in `#()`")),
        }
    }

    /// What follows the dot, once the walk has reached the end of a list such as `#(1 . 2)`.
    pub fn dotted_tail(&self) -> Option<&Datum> {
        if let Object::Values(tail) = &self.rest.0 { tail.first() } else { None }
    }

    /// How many elements there are in all, where that is known without a walk.
    pub fn known_size(&self) -> Option<usize> {
        match &self.rest.0 {
            Object::Vector(vector) => Some(vector.0.len()),
            Object::Text(text) => Some(text.0.len()),
            Object::Range(range) => Some(Range::size(range).unwrap_or(usize::MAX)),
            _ => None,
        }
    }
}

/// Wraps the end of a dotted list, so that one that is a vector is not walked as more of the list.
#[cold]
fn dotted(tail: Datum) -> Datum {
    Datum(Object::Values(Rc::new(vec![tail])))
}
