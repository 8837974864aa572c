//! Freeing values: long chains without recursion, and cycles that reference counts alone would keep.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, Range};
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::{Datum, Object};

/// An object that holds others, each in a [`Held`] or a [`Field`].
pub(crate) trait Container {
    /// Shows the tracer each reference that the object owns, once.
    fn trace(&self, tracer: &mut Tracer);

    /// Empties the object's fields, because nothing but a cycle keeps it.
    fn clear(&self) {}
}

impl Datum {
    pub(super) fn container(&self) -> Option<Rc<dyn Container>> {
        Some(match &self.0 {
            Object::Pair(pair) => pair.clone(),
            Object::Vector(vector) => vector.clone(),
            Object::Instance(instance) => instance.clone(),
            Object::Class(class) => class.clone(),
            Object::Type(derived) => derived.clone(),
            Object::Closure(closure) => closure.clone(),
            Object::Function(function) => function.clone(),
            Object::Variable(variable) => variable.clone(),
            _ => return None,
        })
    }

    #[inline]
    fn is_container(&self) -> bool {
        use Object::{Class, Closure, Function, Instance, Pair, Type, Variable, Vector};
        matches!(
            self.0,
            Pair(_) | Vector(_) | Instance(_) | Class(_) | Type(_) | Closure(_) | Function(_) | Variable(_)
        )
    }
}

/// A part of a container that never changes.
#[derive(Clone)]
pub(crate) struct Held(pub Datum);

impl Deref for Held {
    type Target = Datum;

    #[inline]
    fn deref(&self) -> &Datum {
        &self.0
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        release(&mut self.0);
    }
}

/// A part of a container that can be assigned, through [`Heap::store`].
pub(crate) struct Field(ManuallyDrop<Cell<Datum>>);

impl Field {
    #[inline]
    pub fn new(datum: Datum) -> Self {
        Self(ManuallyDrop::new(Cell::new(datum)))
    }

    #[inline]
    pub fn get(&self) -> Datum {
        self.with(Datum::copy)
    }

    /// Lends the content to a function that does not read this field.
    #[inline(always)]
    pub fn with<T>(&self, read: impl FnOnce(&Datum) -> T) -> T {
        let datum = self.0.replace(Datum::UNBOUND);
        let result = read(&datum);
        mem::forget(self.0.replace(datum));
        result
    }

    pub(super) fn take(&self) -> Datum {
        self.0.replace(Datum::FALSE)
    }

    pub(super) fn clear(&self) {
        self.0.set(Datum::FALSE);
    }
}

impl Clone for Field {
    fn clone(&self) -> Self {
        Self::new(self.get())
    }
}

impl Drop for Field {
    #[inline]
    fn drop(&mut self) {
        let part = self.0.get_mut();
        if !part.is_immediate() {
            release(part);
        }
    }
}

#[inline]
fn release(part: &mut Datum) {
    let part = mem::replace(part, Datum::FALSE);
    if part.is_container() { drop_shallowly(part) } else { part.discard() }
}

/// Past a few levels of recursion, leaves the datum for the outermost drop to get to.
fn drop_shallowly(datum: Datum) {
    const DEEPEST: u32 = 32;
    thread_local! {
        static DEPTH: Cell<u32> = const { Cell::new(0) };
        static POSTPONED: RefCell<Vec<Datum>> = const { RefCell::new(Vec::new()) };
    }
    let depth = DEPTH.get();
    if depth >= DEEPEST {
        // While the thread ends, the list may be gone. A leak is then better than a stack overflow.
        let mut datum = Some(datum);
        let _ = POSTPONED.try_with(|postponed| postponed.borrow_mut().extend(datum.take()));
        return mem::forget(datum);
    }
    DEPTH.set(depth + 1);
    drop(datum);
    while depth == 0
        && let Ok(Some(next)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop())
    {
        drop(next);
    }
    DEPTH.set(depth);
}

/// Finds the cycles that a session's programs have let go of.
///
/// An object can only come to hold itself by an assignment, so the search starts from the objects
/// that were assigned a container. It needs no roots: an object with more references than the
/// search has met is held from outside.
#[derive(Default)]
pub(crate) struct Heap {
    suspects: HashMap<usize, Weak<dyn Container>>,
    /// The parts allocated since the last search.
    growth: usize,
    /// The parts that the last search found alive. Waiting for as much growth keeps the cost linear.
    survivors: usize,
}

impl Heap {
    const LEAST_GROWTH: usize = 1024;
    const PARTS_PER_SUSPECT: usize = 8;

    #[inline]
    pub fn note_growth(&mut self, parts: usize) {
        self.growth = self.growth.saturating_add(parts);
    }

    /// Assigns to a `field` of `owner`.
    #[inline]
    pub fn store<C: Container + 'static>(&mut self, owner: &Rc<C>, field: &Field, value: Datum) {
        let may_close_cycle = value.is_container();
        field.0.replace(value).discard();
        if may_close_cycle {
            self.suspect(owner);
        }
    }

    fn suspect<C: Container + 'static>(&mut self, owner: &Rc<C>) {
        self.suspects.entry(Rc::as_ptr(owner).addr()).or_insert_with(|| {
            self.growth = self.growth.saturating_add(Self::PARTS_PER_SUSPECT);
            Rc::<C>::downgrade(owner)
        });
        if self.growth > Self::LEAST_GROWTH.max(2 * self.survivors) {
            self.collect();
        }
    }

    pub fn collect(&mut self) {
        if self.suspects.is_empty() {
            return;
        }
        let mut tracer = Tracer::default();
        tracer.positions.reserve(4 * self.suspects.len());
        for suspect in self.suspects.values().filter_map(Weak::upgrade) {
            tracer.position_of(suspect);
        }
        tracer.explore();
        tracer.mark_living();
        (self.growth, self.survivors) = (0, 0);
        for object in tracer.objects {
            if object.is_alive {
                self.survivors += 1 + object.parts;
            } else {
                object.container.clear();
            }
        }
        self.suspects.retain(|_, suspect| suspect.strong_count() > 0);
    }
}

/// The graph of all that the suspects reach. An object with one owner lives and dies with that, and so counts
/// as a part of it: a long list is one object here.
#[derive(Default)]
pub(crate) struct Tracer {
    objects: Vec<Traced>,
    positions: HashMap<usize, usize>,
    edges: Vec<usize>,
    /// The parts of the present object that have yet to be traced.
    owned: Vec<Rc<dyn Container>>,
    parts: usize,
}

struct Traced {
    container: Rc<dyn Container>,
    references_met: usize,
    edges: Range<usize>,
    parts: usize,
    is_alive: bool,
}

impl Tracer {
    pub fn visit(&mut self, part: &Datum) {
        self.parts += 1;
        if let Some(container) = part.container() {
            self.visit_container(container);
        }
    }

    pub fn visit_field(&mut self, field: &Field) {
        field.with(|part| self.visit(part));
    }

    pub fn visit_all<'a>(&mut self, parts: impl IntoIterator<Item = &'a Held>) {
        parts.into_iter().for_each(|part| self.visit(part));
    }

    pub fn visit_container(&mut self, container: Rc<dyn Container>) {
        // The second reference is this one. A suspect has a third, in `objects`.
        if Rc::strong_count(&container) == 2 {
            return self.owned.push(container);
        }
        let position = self.position_of(container);
        self.objects[position].references_met += 1;
        self.edges.push(position);
    }

    fn position_of(&mut self, container: Rc<dyn Container>) -> usize {
        *self.positions.entry(Rc::as_ptr(&container).addr()).or_insert_with(|| {
            self.objects.push(Traced { container, references_met: 0, edges: 0..0, parts: 0, is_alive: false });
            self.objects.len() - 1
        })
    }

    fn explore(&mut self) {
        let mut position = 0;
        while let Some(container) = self.objects.get(position).map(|object| object.container.clone()) {
            let first_edge = self.edges.len();
            container.trace(self);
            while let Some(part) = self.owned.pop() {
                self.parts += 1;
                part.trace(self);
            }
            self.objects[position].edges = first_edge..self.edges.len();
            self.objects[position].parts = mem::take(&mut self.parts);
            position += 1;
        }
    }

    fn mark_living(&mut self) {
        // One reference to each object is the tracer's own.
        let is_held_outside = |object: &Traced| Rc::strong_count(&object.container) > object.references_met + 1;
        let mut reached: Vec<usize> =
            (0..self.objects.len()).filter(|&at| is_held_outside(&self.objects[at])).collect();
        while let Some(position) = reached.pop() {
            let object = &mut self.objects[position];
            if !mem::replace(&mut object.is_alive, true) {
                reached.extend(&self.edges[object.edges.clone()]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Pair;

    fn ring(heap: &mut Heap) -> Rc<Pair> {
        let pair = Rc::new(Pair::new(Datum::integer(1), Datum::FALSE));
        heap.store(&pair, &pair.tail, Datum(Object::Pair(pair.clone())));
        pair
    }

    #[test]
    fn a_cycle_is_freed_only_once_nothing_else_holds_it() {
        let mut heap = Heap::default();
        let (kept, lost) = (ring(&mut heap), Rc::downgrade(&ring(&mut heap)));
        heap.collect();
        assert!(kept.head.get().is_identical(&Datum::integer(1)));
        assert_eq!(lost.strong_count(), 0);
    }

    #[test]
    fn a_cycle_lives_as_long_as_any_part_of_it_is_held() {
        let mut heap = Heap::default();
        let first = ring(&mut heap);
        let middle = Datum::pair(Datum::FALSE, Datum::pair(Datum::FALSE, first.tail.get()));
        heap.store(&first, &first.tail, Datum::pair(Datum::FALSE, middle.clone()));
        let watcher = Rc::downgrade(&first);
        drop(first);
        heap.collect();
        assert!(watcher.upgrade().unwrap().head.get().is_identical(&Datum::integer(1)));
        drop(middle);
        heap.collect();
        assert_eq!(watcher.strong_count(), 0);
    }

    #[test]
    fn a_deep_value_drops_without_recursion() {
        let innermost = Rc::new(Pair::new(Datum::FALSE, Datum::FALSE));
        let watcher = Rc::downgrade(&innermost);
        drop((0..200_000).fold(Datum(Object::Pair(innermost)), |inner, _| Datum::pair(inner, Datum::EMPTY_LIST)));
        assert_eq!(watcher.strong_count(), 0);
    }
}
