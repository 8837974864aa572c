//! What a call in the code remembers from one run to the next.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use super::{Body, Class, Closure, Datum, Field, Generic, Object, Route};

/// The last dispatch of a call with one or two required arguments.
/// Its references are weak, because the methods hold the code that holds this.
#[derive(Default)]
pub(crate) struct Site {
    stamp: Cell<u64>,
    first_class: Cell<u64>,
    second_class: Cell<u64>,
    route: RefCell<Weak<Route>>,
    /// Where the instance keeps the slot, if the call does no more than read it.
    slot: Cell<Option<usize>>,
    /// The best method, if the call does no more than run its body.
    method: RefCell<Weak<Closure>>,
    /// How often the operands were not plain integer arithmetic.
    misses: Cell<u8>,
}

/// In place of the class of a second argument that there is not.
const NO_CLASS: u64 = u64::MAX;

impl Site {
    /// A few misses are allowed, since the getters among the operands have yet to learn their slots.
    #[inline(always)]
    pub fn expects_integers(&self) -> bool {
        self.misses.get() < 4
    }

    pub fn note_miss(&self) {
        self.misses.set(self.misses.get().saturating_add(1));
    }

    #[inline(always)]
    fn classes(arguments: &[Datum]) -> Option<(u64, u64)> {
        match arguments {
            [only] => Some((only.class_id(), NO_CLASS)),
            [first, second] => Some((first.class_id(), second.class_id())),
            _ => None,
        }
    }

    #[inline(always)]
    fn has_seen(&self, generic: &Generic, arguments: &[Datum]) -> bool {
        self.stamp.get() == generic.stamp()
            && Self::classes(arguments) == Some((self.first_class.get(), self.second_class.get()))
    }

    pub(super) fn remember(&self, generic: &Generic, arguments: &[Datum], route: &Rc<Route>) {
        let Some((first, second)) = Self::classes(arguments) else { return };
        self.stamp.set(generic.stamp());
        self.first_class.set(first);
        self.second_class.set(second);
        self.route.replace(Rc::downgrade(route));
        let best = route.methods[..route.ordered].first().filter(|_| !generic.declares_results());
        self.slot.set(best.and(route.slot));
        self.method.replace(match best.map(|method| &method.body) {
            Some(Body::Closure(closure)) if closure.code.is_plain => Rc::downgrade(closure),
            _ => Weak::new(),
        });
    }

    #[inline]
    pub(super) fn route(&self, generic: &Generic, arguments: &[Datum]) -> Option<Rc<Route>> {
        self.has_seen(generic, arguments).then(|| self.route.borrow().upgrade())?
    }

    /// The method to run on these arguments, which are known to fit it.
    #[inline(always)]
    pub fn method(&self, generic: &Generic, arguments: &[Datum]) -> Option<Rc<Closure>> {
        if self.has_seen(generic, arguments) { self.method.borrow().upgrade() } else { None }
    }

    /// The slot, if the last call here was to this getter with an instance of this class.
    #[inline(always)]
    pub fn slot<'a>(&self, getter: &Generic, argument: &'a Datum) -> Option<&'a Field> {
        let Object::Instance(instance) = &argument.0 else { return None };
        if self.stamp.get() != getter.stamp() || self.first_class.get() != instance.class.id {
            return None;
        }
        instance.slots.get(self.slot.get()?)
    }
}

/// For a `make` with constant keywords, which value goes to which slot of the class that it last made.
#[derive(Default)]
pub(crate) struct Filling {
    pub class: u64,
    /// For each slot the position of its value, or `None` for its initial value.
    pub sources: Vec<Option<usize>>,
}

impl Filling {
    /// `None` unless each keyword fills one slot, and every other slot has an initial value that is not computed.
    pub fn plan(class: &Class, keywords: &[Arc<str>]) -> Option<Self> {
        let mut is_used = vec![false; keywords.len()];
        let sources = class.slots.iter().map(|slot| {
            match keywords.iter().position(|keyword| Some(keyword) == slot.keyword.as_ref()) {
                Some(position) => (!std::mem::replace(&mut is_used[position], true)).then_some(Some(position)),
                None => (!slot.is_required && !slot.initial_is_function).then_some(None),
            }
        });
        let sources = sources.collect::<Option<_>>()?;
        is_used.iter().all(|is_used| *is_used).then_some(Self { class: class.id, sources })
    }
}
