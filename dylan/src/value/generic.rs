//! Generic functions: adding methods, sealing, and ordering the methods for a call.

use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::Meter;
use dialects_core::{Error, Function, Result};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::methods::{Methods, Numbered};
use super::types;
use super::{Closure, Datum, Object, Site, unique_id};
use crate::Dylan;
use crate::classes::Builtin;
use crate::code::Code;
use crate::hint::Hint;

pub(crate) struct Method {
    pub specializers: Vec<Datum>,
    pub body: Body,
}

pub(crate) enum Body {
    Closure(Rc<Closure>),
    /// The built-in function at this position in the library.
    Native(usize),
    Host(Arc<dyn Function<Dylan>>),
    /// Reads the slot with this id.
    Getter(u64),
    Setter(u64),
}

impl Method {
    pub fn of(closure: Rc<Closure>) -> Self {
        let declared = closure.code.required.iter().map(|parameter| closure.type_of(parameter).cloned());
        let specializers = declared.map(|declared| declared.unwrap_or(Datum::builtin(Builtin::Object))).collect();
        Self { specializers, body: Body::Closure(closure) }
    }

    pub fn code(&self) -> Option<&Code> {
        if let Body::Closure(closure) = &self.body { Some(&closure.code) } else { None }
    }

    pub(super) fn applies_to(&self, arguments: &[Datum]) -> bool {
        arguments.iter().zip(&self.specializers).all(|(argument, specializer)| argument.is_instance(specializer))
    }

    /// Whether this comes first at some position and later at none.
    fn beats(&self, other: &Self, arguments: &[Datum]) -> bool {
        let positions = self.specializers.iter().zip(&other.specializers).zip(arguments);
        let orders = positions.map(|((own, other), argument)| types::specificity(own, other, argument));
        let mut decided = orders.filter(|order| order.is_ne()).peekable();
        decided.peek().is_some() && decided.all(Ordering::is_lt)
    }

    fn has_types_of(&self, other: &Self) -> bool {
        let mut positions = self.specializers.iter().zip(&other.specializers);
        positions.all(|(own, other)| types::is_subtype(own, other) && types::is_subtype(other, own))
    }
}

/// The applicable methods of a call, best first.
pub(crate) struct Route {
    pub name: Arc<str>,
    /// The ordered ones, and then those that tie.
    pub methods: Vec<Rc<Method>>,
    pub ordered: usize,
    /// Where the instance keeps its slot, if the best method is a getter.
    pub slot: Option<usize>,
}

/// The classes of the required arguments, then the numbers of the methods that their values select.
type Key = SmallVec<[u64; 4]>;

pub(crate) struct Generic {
    /// The machine that defined it.
    pub owner: u64,
    pub name: Arc<str>,
    pub required: usize,
    /// What `define generic` stated, as a method without a body.
    pub declaration: Option<Method>,
    sealed: &'static [&'static [Builtin]],
    methods: RefCell<Methods>,
    routes: RefCell<HashMap<Key, Rc<Route>>>,
    stamp: Cell<u64>,
}

impl Generic {
    pub fn new(owner: u64, name: Arc<str>, required: usize, declaration: Option<Method>) -> Self {
        let (methods, routes) = Default::default();
        let stamp = Cell::new(unique_id());
        Self { owner, name, required, declaration, sealed: &[], methods, routes, stamp }
    }

    /// A built-in function with its own methods, unless it is a plain function.
    pub fn of_native(owner: u64, name: &str, position: usize, hint: &Hint) -> Option<Self> {
        let required = hint.methods.first()?.len();
        let generic = Self { sealed: hint.sealed_domains(), ..Self::new(owner, name.into(), required, None) };
        for classes in hint.methods {
            let specializers = classes.iter().copied().map(Datum::builtin).collect();
            generic.methods.borrow_mut().insert(Method { specializers, body: Body::Native(position) });
        }
        Some(generic)
    }

    /// Adds a method. It hides an earlier one with the same types.
    pub fn add(&self, method: Method) -> Result<()> {
        self.check_congruent(&method)?;
        self.check_unsealed(&method)?;
        self.methods.borrow_mut().insert(method);
        self.routes.take();
        self.stamp.set(unique_id());
        Ok(())
    }

    fn check_congruent(&self, method: &Method) -> Result<()> {
        let Self { name, required, .. } = self;
        let count = method.specializers.len();
        if count != *required {
            let message = format!("a method of `{name}` must have {required} required parameters, not {count}");
            return Err(Error::definition(message));
        }
        let bounds = self.declaration.iter().flat_map(|declaration| &declaration.specializers);
        match bounds.zip(&method.specializers).position(|(bound, own)| !types::is_subtype(own, bound)) {
            Some(index) => Err(Error::definition(format!(
                "the type of parameter {} lies outside the one that the generic function `{name}` declares",
                index + 1
            ))),
            None => Ok(()),
        }
    }

    fn check_unsealed(&self, method: &Method) -> Result<()> {
        let is_outside = |domain: &[Builtin]| {
            method.specializers.iter().zip(domain).any(|(own, class)| types::is_disjoint(own, *class))
        };
        let Some(domain) = self.sealed.iter().find(|domain| !is_outside(domain)) else { return Ok(()) };
        let classes: Vec<&str> = domain.iter().map(|class| class.name()).collect();
        let message = format!("the method reaches into the sealed domain `{}({})`", self.name, classes.join(", "));
        Err(Error::definition(message).with_hint("give a parameter a type that shares no instance with the domain"))
    }

    /// Drops the methods, which may hold the function itself.
    pub fn clear(&self) {
        drop((self.methods.take(), self.routes.take()));
    }

    pub fn declares_results(&self) -> bool {
        self.declaration.as_ref().and_then(Method::code).is_some_and(|code| code.results.is_some())
    }

    /// Unique to this function with its present methods.
    #[inline]
    pub fn stamp(&self) -> u64 {
        self.stamp.get()
    }

    /// The route for at least as many `arguments` as are required.
    #[inline]
    pub fn route(&self, arguments: &[Datum], site: Option<&Site>, meter: &Meter) -> Result<Rc<Route>> {
        let arguments = &arguments[..self.required];
        if let Some(route) = site.and_then(|site| site.route(self, arguments)) {
            return Ok(route);
        }
        let route = self.find_route(arguments, meter)?;
        if let Some(site) = site.filter(|_| self.methods.borrow().depend_on_classes_only()) {
            site.remember(self, arguments, &route);
        }
        Ok(route)
    }

    fn find_route(&self, arguments: &[Datum], meter: &Meter) -> Result<Rc<Route>> {
        const MOST_ROUTES: usize = 1 << 16;
        let methods = self.methods.borrow();
        let selected = methods.selected_by_values(arguments, meter)?;
        let classes = arguments.iter().map(|argument| argument.class().id());
        let key: Key = classes.chain(selected.iter().map(|(number, _)| *number)).collect();
        let mut routes = self.routes.borrow_mut();
        if let Some(route) = routes.get(&key) {
            return Ok(route.clone());
        }
        if routes.len() >= MOST_ROUTES {
            routes.clear();
        }
        let mut applicable = methods.selected_by_classes(arguments, meter)?;
        applicable.extend(selected);
        let route = Rc::new(self.order_methods(applicable, arguments, meter)?);
        routes.insert(key, route.clone());
        Ok(route)
    }

    #[cold]
    fn order_methods(&self, mut applicable: Vec<&Numbered>, arguments: &[Datum], meter: &Meter) -> Result<Route> {
        applicable.sort_unstable_by_key(|(number, _)| Reverse(*number));
        let types = applicable.iter().flat_map(|(_, method)| &method.specializers);
        // Each method is compared with the others, member by member where a type is a union.
        let steps_per_round = types.map(Datum::member_count).sum::<usize>() as u64;
        let mut methods: Vec<Rc<Method>> = Vec::new();
        for (_, method) in applicable {
            if !methods.iter().any(|later| later.has_types_of(method)) {
                meter.steps(steps_per_round)?;
                methods.push(method.clone());
            }
        }
        let mut ordered = 0;
        while let Some(best) = best_of(&methods[ordered..], arguments) {
            meter.steps(steps_per_round)?;
            methods.swap(ordered, ordered + best);
            ordered += 1;
        }
        let slot = match (methods[..ordered].first().map(|best| &best.body), arguments) {
            (Some(Body::Getter(id)), [Datum(Object::Instance(instance))]) => instance.class.slot_position(*id),
            _ => None,
        };
        Ok(Route { name: self.name.clone(), methods, ordered, slot })
    }
}

/// The position of the method that beats all the others.
fn best_of(methods: &[Rc<Method>], arguments: &[Datum]) -> Option<usize> {
    let beats = |winner: usize, loser: usize| methods[winner].beats(&methods[loser], arguments);
    let best = (0..methods.len()).reduce(|best, other| if beats(other, best) { other } else { best })?;
    (0..methods.len()).all(|other| other == best || beats(best, other)).then_some(best)
}
