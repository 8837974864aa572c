//! Calling generic functions, built in or not.

use std::rc::Rc;

use dialects_core::kit::wrong_arity;
use dialects_core::{ErrorKind, Result};

use super::calls::{fit_results, foreign};
use super::{Keywords, Machine, Outcome, Signal};
use crate::classes::Builtin;
use crate::eval::errors;
use crate::eval::names::KNOWN;
use crate::hint::Primitive;
use crate::value::{Body, Datum, Generic, Method, Object, Route, Site};

/// Whether the arguments lie in one of the domains.
#[inline(never)]
fn lie_in(domains: &[&[Builtin]], arguments: &[Datum]) -> bool {
    domains.iter().any(|domain| domain.iter().zip(arguments).all(|(class, argument)| argument.is_a(*class)))
}

impl Machine {
    #[inline]
    pub(super) fn extension(&self, position: usize) -> Option<&Rc<Generic>> {
        self.extended.get(position)?.as_ref()
    }

    /// Calls a built-in function. Arguments in a sealed domain need no dispatch.
    #[inline(always)]
    pub(super) fn apply_native(&mut self, position: usize, base: usize, site: Option<&Site>) -> Outcome {
        let Some(generic) = self.extension(position) else { return self.run_native(position, base) };
        let arguments = &self.stack[base..];
        if let Some(method) = site.and_then(|site| site.method(generic, arguments)) {
            self.invoke_fitting(&method, base)
        } else if lie_in(self.natives[position].hint().sealed_domains(), arguments) {
            self.run_native(position, base)
        } else {
            self.dispatch(&generic.clone(), base, site)
        }
    }

    #[inline(never)]
    fn run_native(&mut self, position: usize, base: usize) -> Outcome {
        let entry = &self.natives[position];
        entry.description().check_arity(self.stack.len() - base)?;
        self.with_arguments(base, |machine, arguments| match entry.call(machine, arguments) {
            Ok(result) => machine.admit_result(result),
            Err(signal) => Err(machine.explain(signal, position, arguments)),
        })
    }

    #[inline]
    pub(super) fn admit_result(&self, result: Datum) -> Outcome {
        if self.rules.are_original() {
            self.admit_all(result.values())?;
        }
        Ok(result)
    }

    /// An open function that refuses the classes of its arguments has no method for them.
    #[cold]
    fn explain(&self, signal: Signal, position: usize, arguments: &[Datum]) -> Signal {
        let entry = &self.natives[position];
        let methods = entry.hint().methods;
        let is_wrong_type = signal.error().is_some_and(|error| matches!(error.kind(), ErrorKind::Type(_)));
        match methods.first() {
            Some(first) if is_wrong_type && !lie_in(methods, arguments) => {
                errors::no_method(entry.description().name(), &arguments[..first.len()])
            }
            _ => signal,
        }
    }

    #[inline(never)]
    pub(super) fn dispatch(&mut self, generic: &Generic, base: usize, site: Option<&Site>) -> Outcome {
        let arguments = &self.stack[base..];
        if generic.owner != self.id {
            return Err(foreign(&generic.name).into());
        }
        if arguments.len() < generic.required {
            return Err(wrong_arity(&generic.name, generic.required, Some(generic.required), arguments.len()).into());
        }
        let route = generic.route(arguments, site, &self.meter)?;
        if arguments.len() > generic.required {
            check_keywords(generic, &route, &arguments[generic.required..])?;
        }
        if route.methods.is_empty() {
            return Err(errors::no_method(&generic.name, &arguments[..generic.required]));
        }
        let values = self.follow(&route, 0, base)?;
        match &generic.declaration {
            Some(Method { body: Body::Closure(declaration), .. }) => Ok(fit_results(declaration, values)?),
            _ => Ok(values),
        }
    }

    /// Runs the method at a position of a route.
    #[inline(always)]
    pub(super) fn follow(&mut self, route: &Rc<Route>, position: usize, base: usize) -> Outcome {
        match route.methods[..route.ordered].get(position) {
            Some(method) if let Body::Closure(closure) = &method.body => {
                self.invoke(closure, base, Some((route, position + 1)))
            }
            Some(method) => self.run_method(method, route, position, base),
            None => Err(errors::ambiguous(&route.name, &self.stack[base..])),
        }
    }

    /// Runs a method that is not written in Dylan.
    #[inline(never)]
    fn run_method(&mut self, method: &Method, route: &Route, position: usize, base: usize) -> Outcome {
        if let Body::Native(native) = method.body {
            return self.run_native(native, base);
        }
        self.with_arguments(base, |machine, arguments| machine.run_fixed(method, route, position, arguments))
    }

    /// Runs a host's method or an accessor.
    fn run_fixed(&mut self, method: &Method, route: &Route, position: usize, arguments: &[Datum]) -> Outcome {
        let wanted = method.specializers.len();
        if arguments.len() != wanted {
            return Err(wrong_arity(&route.name, wanted, Some(wanted), arguments.len()).into());
        }
        match (&method.body, arguments) {
            (Body::Host(host), _) => host.call(self, arguments).and_then(|result| self.admit_result(result)),
            (Body::Getter(id), [Datum(Object::Instance(instance))])
                if let Some(slot) =
                    route.slot.filter(|_| position == 0).or_else(|| instance.class.slot_position(*id)) =>
            {
                Ok(instance.read(slot)?)
            }
            (Body::Setter(id), [value, Datum(Object::Instance(instance))])
                if let Some(slot) = instance.class.slot_position(*id) =>
            {
                Ok(self.write_slot(instance, slot, value)?)
            }
            _ => Err(errors::no_method(&route.name, arguments)),
        }
    }

    /// The first value of a built-in function, with the methods that programs have added.
    fn operate<const N: usize>(&mut self, native: usize, arguments: [&Datum; N]) -> Outcome {
        self.with_frame(|machine, base| {
            machine.stack.extend(arguments.map(Datum::clone));
            machine.apply_native(native, base, None).map(Datum::first)
        })
    }

    /// `a + b`, through the generic function.
    #[inline(always)]
    pub(super) fn sum(&mut self, a: &Datum, b: &Datum) -> Outcome {
        Primitive::Add.apply(a, b, self.rules).map_or_else(|| self.operate(KNOWN.add, [a, b]), Ok)
    }

    /// `a < b`, through the generic function, whose methods may give any value.
    pub(crate) fn less(&mut self, a: &Datum, b: &Datum) -> Outcome {
        Primitive::Less.apply(a, b, self.rules).map_or_else(|| self.operate(KNOWN.less, [a, b]), Ok)
    }

    #[inline(always)]
    pub(crate) fn is_less(&mut self, a: &Datum, b: &Datum) -> Outcome<bool> {
        match (&a.0, &b.0) {
            (Object::Integer(a), Object::Integer(b)) => Ok(a < b),
            _ => Ok(self.less(a, b)?.is_true()),
        }
    }

    /// `a = b`, through the generic function.
    pub(crate) fn is_equal(&mut self, a: &Datum, b: &Datum) -> Outcome<bool> {
        match (&a.0, &b.0) {
            (Object::Integer(a), Object::Integer(b)) => Ok(a == b),
            _ => Ok(self.operate(KNOWN.equal, [a, b])?.is_true()),
        }
    }

    pub(super) fn is_negative(&mut self, number: &Datum) -> Outcome<bool> {
        Ok(self.operate(KNOWN.is_negative, [number])?.is_true())
    }

    /// Whether `=` on these objects is the built-in one.
    pub(crate) fn has_builtin_equality(&self, objects: &[Datum; 2]) -> Result<bool> {
        let Some(equal) = self.extension(KNOWN.equal) else { return Ok(true) };
        let route = equal.route(objects, None, &self.meter)?;
        Ok(route.methods[..route.ordered].first().is_some_and(|best| matches!(best.body, Body::Native(_))))
    }
}

/// A keyword must be known to the declaration or to one of the applicable methods, if any of those takes keywords.
fn check_keywords(generic: &Generic, route: &Route, optional: &[Datum]) -> Result<()> {
    let methods = || route.methods.iter().map(|method| &**method).chain(&generic.declaration);
    if methods().any(|method| matches!(method.body, Body::Native(_)))
        || methods().filter_map(Method::code).all(|code| code.keys.is_none())
    {
        return Ok(());
    }
    Keywords::new(optional)?.check(|keyword| methods().filter_map(Method::code).any(|code| code.accepts(keyword)))
}
