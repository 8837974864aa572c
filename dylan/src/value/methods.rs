//! The methods of one generic function, filed so that a call looks at few of them.

use std::rc::Rc;

use dialects_core::Result;
use dialects_core::kit::Meter;
use foldhash::HashMap;
use smallvec::SmallVec;

use super::types::Derived;
use super::{Datum, Method, unique_id};

/// A method, after a number that is higher for each later one.
pub(super) type Numbered = (u64, Rc<Method>);

/// Methods by the position of one parameter, and a key that each argument that fits it has.
type Shelves = HashMap<(usize, u64), Vec<Numbered>>;

#[derive(Default)]
pub(super) struct Methods {
    /// Those whose types are all classes, by the id of one.
    by_class: Shelves,
    /// Those with a singleton, by the hash of its object.
    by_singleton: Shelves,
    /// The rest, which every call must try.
    unfiled: Vec<Numbered>,
}

impl Methods {
    pub fn insert(&mut self, method: Method) {
        let types = || method.specializers.iter().enumerate();
        let shelf = if types().all(|(_, of)| of.as_class().is_some()) {
            shortest(&mut self.by_class, types().filter_map(|(position, of)| Some((position, of.as_class()?.id()))))
        } else {
            let singletons = types().filter_map(|(position, of)| match of.as_derived()? {
                Derived::Singleton(object) => Some((position, object.identity_hash())),
                _ => None,
            });
            shortest(&mut self.by_singleton, singletons)
        };
        shelf.unwrap_or(&mut self.unfiled).push((unique_id(), Rc::new(method)));
    }

    /// Whether the classes of the arguments alone decide which methods apply.
    pub fn depend_on_classes_only(&self) -> bool {
        self.by_singleton.is_empty() && self.unfiled.iter().all(|(_, method)| method.specializers.is_empty())
    }

    /// The applicable methods, among those that ask more of the arguments than their classes.
    pub fn selected_by_values(&self, arguments: &[Datum], meter: &Meter) -> Result<SmallVec<[&Numbered; 2]>> {
        let keys = arguments.iter().map(Datum::identity_hash).enumerate().filter(|_| !self.by_singleton.is_empty());
        let mut selected = SmallVec::new();
        for shelf in keys.filter_map(|key| self.by_singleton.get(&key)).chain([&self.unfiled]) {
            meter.steps(shelf.len() as u64 / 8)?;
            selected.extend(shelf.iter().filter(|(_, method)| method.applies_to(arguments)));
        }
        Ok(selected)
    }

    /// The other applicable methods.
    pub fn selected_by_classes(&self, arguments: &[Datum], meter: &Meter) -> Result<Vec<&Numbered>> {
        let mut selected = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            for shelf in argument.class().precedence().filter_map(|id| self.by_class.get(&(position, id))) {
                meter.steps(shelf.len() as u64)?;
                selected.extend(shelf.iter().filter(|(_, method)| method.applies_to(arguments)));
            }
        }
        Ok(selected)
    }
}

fn shortest(shelves: &mut Shelves, keys: impl Iterator<Item = (usize, u64)>) -> Option<&mut Vec<Numbered>> {
    let key = keys.min_by_key(|key| shelves.get(key).map_or(0, Vec::len))?;
    Some(shelves.entry(key).or_default())
}
