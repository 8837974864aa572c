//! Freeing values: when to look for cycles, and what each kind of container holds.

use std::rc::{Rc, Weak};

use dialects_core::kit::cycles::{Container, Tracer, free_cycles};
use dialects_core::kit::{self, Dismantler};

use super::reference::Content;
use super::{Attributed, Closure, Data, Datum, Failure, Function, Record, Shared};
use crate::vector::pool;

/// Knows every [`Shared`] of one machine. Each cycle passes through one.
#[derive(Default)]
pub struct Heap {
    watched: Vec<Weak<Shared>>,
    /// How much the last collection traced, which is how much may be made before the next.
    last_work: usize,
    made_since: usize,
    bytes_at_last: usize,
}

const FEWEST_BETWEEN_COLLECTIONS: usize = 256;
const BYTES_PER_CELL: usize = 64 << 10;

impl Heap {
    pub(super) fn watch(&mut self, shared: &Rc<Shared>) {
        self.watched.push(Rc::downgrade(shared));
        self.made_since += 1;
    }

    /// Collects if enough cells, or large vectors that cells may hold, were made since the last time.
    pub fn collect_if_due(&mut self) {
        let vectors = pool::bytes_allocated().wrapping_sub(self.bytes_at_last) / BYTES_PER_CELL;
        if self.made_since > 0 && self.made_since + vectors > self.last_work.max(FEWEST_BETWEEN_COLLECTIONS) {
            self.collect();
        }
    }

    pub fn collect(&mut self) {
        self.watched.retain(|shared| shared.strong_count() > 0);
        if !self.watched.is_empty() {
            self.last_work = free_cycles(self.watched.iter().filter_map(|cell| Some(cell.upgrade()? as _)));
        }
        (self.made_since, self.bytes_at_last) = (0, pool::bytes_allocated());
    }
}

/// Drops what a container held.
pub(super) fn dismantle(contents: impl IntoIterator<Item = Datum>) {
    thread_local! {
        static DISMANTLER: Dismantler<Datum> = const { Dismantler::idle() };
    }
    kit::dismantle(&DISMANTLER, contents);
}

fn container(datum: &Datum) -> Option<Rc<dyn Container>> {
    Some(match &datum.0 {
        Data::Reference(shared) | Data::Captured(shared) => shared.clone(),
        Data::Record(record) => record.clone(),
        Data::Function(Function::Closure(closure)) => closure.clone(),
        Data::Attributed(attributed) => attributed.clone(),
        Data::Constant(value) => value.clone(),
        Data::Fail(failure) => failure.clone(),
        _ => return None,
    })
}

impl Container for Shared {
    fn trace(&self, tracer: &mut Tracer) {
        match self.content.try_borrow().as_deref() {
            Ok(Content::Value(value)) => value.trace(tracer),
            Ok(Content::Part(whole, _)) => tracer.visit(Some(whole.clone())),
            Err(_) => {}
        }
    }

    fn clear(&self) {
        self.with_variable(Datum::take);
    }
}

#[doc(hidden)]
impl Container for Datum {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(container(self));
    }
}

impl Container for Record {
    fn trace(&self, tracer: &mut Tracer) {
        self.values().for_each(|value| value.trace(tracer));
    }
}

impl Container for Closure {
    fn trace(&self, tracer: &mut Tracer) {
        self.captured.iter().for_each(|variable| tracer.visit(Some(variable.clone())));
    }
}

impl Container for Attributed {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
        tracer.visit(Some(self.attributes.clone()));
    }
}

impl Container for Failure {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(Some(self.attributes.clone()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cell whose record refers to the cell.
    fn cycle(heap: &mut Heap) -> Rc<Shared> {
        let shared = Shared::new(Content::Value(Datum::UNSET), heap);
        let record = Record::from_iter([("own", Datum(Data::Reference(shared.clone())))]);
        shared.with_variable(|variable| *variable = record.into());
        shared
    }

    #[test]
    fn only_a_cycle_that_nothing_holds_is_freed() {
        let mut heap = Heap::default();
        let (held, lost) = (cycle(&mut heap), Rc::downgrade(&cycle(&mut heap)));
        assert_eq!(lost.strong_count(), 1);
        heap.collect();
        assert_eq!(lost.strong_count(), 0);
        assert_eq!(Datum(Data::Reference(held)).read().type_name(), "record");
    }
}
