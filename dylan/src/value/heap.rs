//! Freeing values: long chains without recursion, and cycles that reference counts alone would keep.

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use dialects_core::kit::cycles::{Container, Tracer, free_cycles};
use dialects_core::kit::{Dismantler, dismantle};
use foldhash::HashMap;

use super::{Datum, Object};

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

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.with(Datum::container));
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

#[inline(never)]
fn drop_shallowly(datum: Datum) {
    thread_local! {
        static DISMANTLER: Dismantler<Datum> = const { Dismantler::idle() };
    }
    dismantle(&DISMANTLER, [datum]);
}

/// Finds the cycles that a session's programs have let go of.
///
/// An object can only come to hold itself by an assignment, so the search starts from the objects
/// that were assigned a container.
#[derive(Default)]
pub(crate) struct Heap {
    suspects: HashMap<usize, Weak<dyn Container>>,
    /// The parts allocated since the last search.
    growth: usize,
    /// The parts that the last search found alive.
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
        (self.growth, self.survivors) = (0, free_cycles(self.suspects.values().filter_map(Weak::upgrade)));
        self.suspects.retain(|_, suspect| suspect.strong_count() > 0);
    }
}

/// Shows the tracer the parts that never change.
pub(super) fn trace_all<'a>(tracer: &mut Tracer, parts: impl IntoIterator<Item = &'a Held>) {
    parts.into_iter().for_each(|part| tracer.visit(part.container()));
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
