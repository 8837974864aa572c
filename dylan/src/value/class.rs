//! The classes that programs and hosts define, and their instances.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::cycles::{Container, Tracer};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::types::ClassRef;
use super::{Field, Held, unique_id};
use crate::classes::Builtin;

pub(crate) struct Class {
    pub id: u64,
    pub name: Arc<str>,
    /// The ids of the class and its superclasses, most specific first.
    pub precedence: Vec<u64>,
    pub is_abstract: bool,
    /// Whether the instances are Rust values, which only the host can make.
    pub is_host: bool,
    /// Inherited ones too.
    pub slots: Vec<Slot>,
    /// By id, the position of each slot, for a class with many.
    pub positions: OnceCell<HashMap<u64, usize>>,
    /// Whether every slot's type has been evaluated.
    pub has_types: Cell<bool>,
}

#[derive(Clone)]
pub(crate) struct Slot {
    pub id: u64,
    pub name: Arc<str>,
    pub keyword: Option<Arc<str>>,
    pub is_required: bool,
    /// The type, or until that can be evaluated a closure that gives it.
    pub declared: Field,
    pub initial: Held,
    pub initial_is_function: bool,
}

impl Class {
    /// A class without slots. `None` if the superclasses, given by their precedence lists, have no consistent order.
    pub fn new(name: Arc<str>, superclasses: &[Vec<u64>]) -> Option<Self> {
        let id = unique_id();
        Some(Self::with_precedence(name, linearize(id, superclasses)?))
    }

    pub fn for_host(name: &str, superclass: Builtin) -> Self {
        let precedence = [unique_id()].into_iter().chain(ClassRef::Builtin(superclass).precedence()).collect();
        Self { is_host: true, ..Self::with_precedence(name.to_ascii_lowercase().into(), precedence) }
    }

    fn with_precedence(name: Arc<str>, precedence: Vec<u64>) -> Self {
        let (id, has_types) = (precedence[0], Cell::new(false));
        Self {
            id,
            name,
            precedence,
            is_abstract: false,
            is_host: false,
            slots: Vec::new(),
            positions: OnceCell::new(),
            has_types,
        }
    }

    pub fn slot_position(&self, id: u64) -> Option<usize> {
        const FEW: usize = 16;
        let mut ids = self.slots.iter().map(|slot| slot.id);
        if self.slots.len() <= FEW {
            return ids.position(|own| own == id);
        }
        self.positions.get_or_init(|| ids.zip(0..).collect()).get(&id).copied()
    }
}

/// The C3 linearization.
fn linearize(id: u64, superclasses: &[Vec<u64>]) -> Option<Vec<u64>> {
    let direct: Vec<u64> = superclasses.iter().filter_map(|list| list.first().copied()).collect();
    let mut lists: Vec<&[u64]> = superclasses.iter().chain([&direct]).map(Vec::as_slice).collect();
    let mut times_behind: HashMap<u64, usize> = HashMap::default();
    for class in lists.iter().flat_map(|list| list.iter().skip(1)) {
        *times_behind.entry(*class).or_default() += 1;
    }
    let mut order = vec![id];
    while lists.iter().any(|list| !list.is_empty()) {
        let mut heads = lists.iter().filter_map(|list| list.first().copied());
        let next = heads.find(|head| times_behind.get(head).is_none_or(|times| *times == 0))?;
        order.push(next);
        for list in lists.iter_mut().filter(|list| list.first() == Some(&next)) {
            *list = &list[1..];
            if let Some(times) = list.first().and_then(|head| times_behind.get_mut(head)) {
                *times -= 1;
            }
        }
    }
    Some(order)
}

impl Container for Class {
    fn trace(&self, tracer: &mut Tracer) {
        for slot in &self.slots {
            slot.declared.trace(tracer);
            tracer.visit(slot.initial.container());
        }
    }

    fn clear(&self) {
        self.slots.iter().for_each(|slot| slot.declared.clear());
    }
}

pub(crate) struct Instance {
    pub class: Rc<Class>,
    pub slots: SmallVec<[Field; 3]>,
}

impl Container for Instance {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(Some(self.class.clone()));
        self.slots.iter().for_each(|slot| slot.trace(tracer));
    }

    fn clear(&self) {
        self.slots.iter().for_each(Field::clear);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_superclass_follows_all_its_subclasses() {
        assert_eq!(linearize(4, &[vec![2, 1, 0], vec![3, 1, 0]]), Some(vec![4, 2, 3, 1, 0]));
    }

    #[test]
    fn a_superclass_cannot_precede_its_subclass_or_repeat() {
        assert_eq!(linearize(3, &[vec![1, 0], vec![2, 1, 0]]), None);
        assert_eq!(linearize(3, &[vec![1, 0], vec![1, 0]]), None);
    }
}
