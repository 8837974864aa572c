//! Union types, indexed so that a test of membership does not grow with them.

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::types::{ClassRef, Derived};
use super::{Datum, Held, Object};

#[derive(Default)]
pub(crate) struct Union {
    /// No member is a union.
    members: Vec<Held>,
    /// The ids of the members that are classes.
    classes: HashSet<u64>,
    /// The positions of the singletons, by the hash of their objects.
    singletons: HashMap<u64, SmallVec<[usize; 1]>>,
    /// In rising order, the least integer of each limited member, and the greatest of those so far.
    reaches: Vec<(i64, i64)>,
}

impl Union {
    /// What a member takes with its place in an index, at the most.
    pub const MEMBER_BYTES: usize = 128;

    /// Each member counts once, so that a union with itself does not double.
    pub fn new(types: &[Datum]) -> Self {
        let (mut union, mut seen) = (Self::default(), HashSet::default());
        let members = types.iter().flat_map(Datum::members);
        for member in members.filter(|member| seen.insert((member.as_class().map(ClassRef::id), member.address()))) {
            match member.as_derived() {
                Some(Derived::Singleton(object)) => {
                    union.singletons.entry(object.identity_hash()).or_default().push(union.members.len());
                }
                Some(&Derived::Limited(min, max)) => union.reaches.push((min, max)),
                _ => union.classes.extend(member.as_class().map(ClassRef::id)),
            }
            union.members.push(Held(member.clone()));
        }
        union.reaches.sort_unstable();
        let mut greatest = i64::MIN;
        for (_, max) in &mut union.reaches {
            greatest = greatest.max(*max);
            *max = greatest;
        }
        union
    }

    pub fn members(&self) -> &[Held] {
        &self.members
    }

    pub fn has_instance(&self, object: &Datum) -> bool {
        let is_singleton =
            |positions: &SmallVec<_>| positions.iter().any(|&at: &usize| object.is_instance(&self.members[at]));
        self.has_superclass_of(object.class())
            || self.singletons.get(&object.identity_hash()).is_some_and(is_singleton)
            || matches!(object.0, Object::Integer(integer) if self.has_integers(integer, integer))
    }

    pub fn has_superclass_of(&self, class: ClassRef) -> bool {
        class.precedence().any(|id| self.classes.contains(&id))
    }

    /// Whether one limited member holds all from `min` to `max`.
    pub fn has_integers(&self, min: i64, max: i64) -> bool {
        let starting_in_time = &self.reaches[..self.reaches.partition_point(|(least, _)| *least <= min)];
        starting_in_time.last().is_some_and(|(_, greatest)| max <= *greatest)
    }
}
