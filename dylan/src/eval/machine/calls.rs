//! Calling functions. The arguments lie on the stack from `base` up, and the caller takes them off.

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::{with_stack, wrong_arity};
use dialects_core::{Error, Result};
use smallvec::SmallVec;

use super::signal::Unwind;
use super::variables::check_type;
use super::{Frame, Machine, Outcome, Signal};
use crate::code::{Capture, Code, Key, Lambda, Pattern};
use crate::eval::errors;
use crate::print::brief;
use crate::value::{Closure, Datum, Function, Held, Object, Route, Site};

/// A method's route, and the position after its own.
pub(super) type Next<'a> = Option<(&'a Rc<Route>, usize)>;

/// Arguments that are pairs of a symbol and a value.
#[derive(Clone, Copy)]
pub(crate) struct Keywords<'a>(&'a [[Datum; 2]]);

impl<'a> Keywords<'a> {
    #[inline]
    pub fn new(arguments: &'a [Datum]) -> Result<Self> {
        let (pairs, unpaired) = arguments.as_chunks();
        match pairs.iter().map(|[keyword, _]| keyword).chain(unpaired).find(|key| !matches!(key.0, Object::Symbol(_))) {
            Some(other) => Err(Error::arguments(format!("expected a keyword, found `{}`", brief(other)))),
            None if unpaired.is_empty() => Ok(Self(pairs)),
            None => Err(Error::arguments("the last keyword has no value")),
        }
    }

    /// The values of just these keywords, for a built-in function.
    pub fn only<const N: usize>(arguments: &'a [Datum], names: [&str; N]) -> Result<[Option<&'a Datum>; N]> {
        let keywords = Self::new(arguments)?;
        keywords.check(|name| names.contains(&name))?;
        Ok(names.map(|name| keywords.find(name).map(|(_, value)| value)))
    }

    #[inline]
    pub fn count(self) -> usize {
        self.0.len()
    }

    /// The position and value of the leftmost pair with this keyword.
    #[inline]
    pub fn find(self, wanted: &str) -> Option<(usize, &'a Datum)> {
        // One text shares each keyword's characters. Where a first letter does not decide, the address mostly does.
        let is_wanted = |name: &Arc<str>| {
            name.as_bytes().first() == wanted.as_bytes().first() && (std::ptr::eq(&**name, wanted) || **name == *wanted)
        };
        let position = self.0.iter().position(|[key, _]| matches!(&key.0, Object::Symbol(name) if is_wanted(name)))?;
        Some((position, &self.0[position][1]))
    }

    pub fn check(self, is_known: impl Fn(&str) -> bool) -> Result<()> {
        self.0.iter().try_for_each(|[keyword, _]| match &keyword.0 {
            Object::Symbol(name) if !is_known(name) => Err(Error::arguments(format!("unknown keyword `{name}:`"))),
            _ => Ok(()),
        })
    }
}

impl Code {
    pub(super) fn accepts(&self, keyword: &str) -> bool {
        self.all_keys || self.keys.iter().flatten().any(|key| *key.keyword == *keyword)
    }
}

impl Machine {
    /// Calls a function on behalf of another, and gives all its values.
    pub(crate) fn call(&mut self, function: &Datum, arguments: impl IntoIterator<Item = Datum>) -> Outcome {
        self.with_frame(|machine, base| {
            machine.stack.extend(arguments);
            machine.deeper(|machine| machine.apply(function, base, None))
        })
    }

    /// As [`call`](Self::call), for the first value.
    pub(crate) fn call_for_value(&mut self, function: &Datum, arguments: impl IntoIterator<Item = Datum>) -> Outcome {
        self.call(function, arguments).map(Datum::first)
    }

    #[inline(always)]
    fn deeper(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.meter.enter_call()?;
        let outcome = with_stack(|| work(self));
        self.finally(outcome, |machine| machine.meter.leave_call())
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, function: &Datum, base: usize, site: Option<&Site>) -> Outcome {
        match &function.0 {
            Object::Native(position) => self.apply_native(*position, base, site),
            Object::Closure(closure) => self.invoke(closure, base, None),
            Object::Generic(generic)
                if let Some(method) = site.and_then(|site| site.method(generic, &self.stack[base..])) =>
            {
                self.invoke_fitting(&method, base)
            }
            Object::Generic(generic) => self.dispatch(generic, base, site),
            Object::Function(function) => self.apply_made(function, base),
            _ => Err(errors::expected("<function>", function).into()),
        }
    }

    fn take_arguments(&mut self, base: usize) -> SmallVec<[Datum; 6]> {
        self.stack.drain(base..).collect()
    }

    #[inline(never)]
    fn apply_made(&mut self, function: &Rc<Function>, base: usize) -> Outcome {
        let given = self.take_arguments(base);
        let copies = |parts: &[Held]| parts.iter().map(|part| part.0.clone()).collect::<SmallVec<[Datum; 4]>>();
        match &**function {
            Function::Host(entry) => {
                entry.description().check_arity(given.len())?;
                entry.call(self, &given).and_then(|result| self.admit_result(result))
            }
            Function::Curried { function, before, after } => {
                self.meter.reserve(self.stack.len() + before.len() + given.len() + after.len(), size_of::<Datum>())?;
                self.call(function, copies(before).into_iter().chain(given).chain(copies(after)))
            }
            Function::Composed(functions) => {
                let mut values = Datum::several(given.into_vec());
                for (index, function) in functions.iter().rev().enumerate() {
                    let arguments = if index == 0 { values } else { values.first() };
                    values = self.call(function, arguments.values().iter().cloned())?;
                }
                Ok(values)
            }
            Function::Exit { is_open } if is_open.get() => {
                Err(Signal(Box::new(Unwind::Exit(function.clone(), Datum::several(given.into_vec())))))
            }
            Function::Exit { .. } => Err(Error::arguments("the block of this exit function has already ended").into()),
            Function::NextMethod { route, position, arguments } => {
                if given.is_empty() {
                    self.stack.extend(copies(arguments))
                } else {
                    self.stack.extend(given)
                }
                self.follow(route, *position, base)
            }
        }
    }

    #[inline(never)]
    pub(super) fn run_lambda(&mut self, lambda: &Lambda, frame: &Frame) -> Outcome {
        Ok(Datum(Object::Closure(self.close(lambda, frame)?)))
    }

    pub(super) fn close(&mut self, lambda: &Lambda, frame: &Frame) -> Outcome<Rc<Closure>> {
        self.reserve(lambda.captures.len() + lambda.types.len(), size_of::<Datum>())?;
        let types = lambda.types.iter().map(|(node, span)| self.type_value(node, *span, frame).map(Held));
        let types = types.collect::<Outcome<_>>()?;
        let captures = lambda.captures.iter().map(|capture| match *capture {
            Capture::Copy(slot) => Held(self.stack[frame.base + slot].clone()),
            Capture::Share(slot) => Held(Datum(Object::Variable(self.share(slot, frame)))),
            Capture::Inherit(index) => frame.captures[index].clone(),
        });
        Ok(Rc::new(Closure {
            code: lambda.code.clone(),
            unit: frame.unit.clone(),
            captures: captures.collect(),
            types,
        }))
    }

    #[inline(never)]
    pub(super) fn invoke(&mut self, closure: &Closure, base: usize, next: Next) -> Outcome {
        if closure.unit.owner != self.id {
            return Err(foreign(&closure.code.name).into());
        }
        self.deeper(|machine| {
            let frame = Frame { base, captures: &closure.captures, unit: &closure.unit };
            machine.bind_parameters(closure, next, &frame)?;
            machine.run_body(closure, &frame)
        })
    }

    /// Runs a plain method of this machine on arguments that dispatch has found to fit it.
    #[inline(always)]
    pub(super) fn invoke_fitting(&mut self, closure: &Closure, base: usize) -> Outcome {
        self.deeper(|machine| {
            let frame = Frame { base, captures: &closure.captures, unit: &closure.unit };
            machine.open_frame(&closure.code, &frame)?;
            machine.run_body(closure, &frame)
        })
    }

    #[inline(always)]
    fn run_body(&mut self, closure: &Closure, frame: &Frame) -> Outcome {
        let values = self.run(&closure.code.body, frame).map_err(|signal| signal.within(&closure.unit.source))?;
        Ok(fit_results(closure, values)?)
    }

    #[inline(always)]
    fn bind_parameters(&mut self, closure: &Closure, next: Next, frame: &Frame) -> Outcome<()> {
        let code = &*closure.code;
        let arguments = &self.stack[frame.base..];
        if !code.is_plain || arguments.len() != code.required.len() {
            return self.bind_all_kinds(closure, next, frame);
        }
        for (parameter, argument) in code.required.iter().zip(arguments) {
            check_type(&parameter.name, closure.type_of(parameter), argument)?;
        }
        Ok(self.open_frame(code, frame)?)
    }

    #[inline(always)]
    fn open_frame(&mut self, code: &Code, frame: &Frame) -> Result<()> {
        let end = frame.base + code.frame_size;
        if end > self.stack.len() {
            self.meter.admit((self.slots_aside + end) * size_of::<Datum>())?;
            self.meter.steps(code.frame_size as u64 / 64)?;
            self.stack.resize_with(end, || Datum::FALSE);
        }
        Ok(())
    }

    #[inline(never)]
    fn bind_all_kinds(&mut self, closure: &Closure, next: Next, frame: &Frame) -> Outcome<()> {
        let code = &*closure.code;
        let (arguments, required) = (self.take_arguments(frame.base), code.required.len());
        let takes_more = code.rest.is_some() || code.keys.is_some();
        if arguments.len() < required || (arguments.len() > required && !takes_more) {
            return Err(wrong_arity(&code.name, required, (!takes_more).then_some(required), arguments.len()).into());
        }
        self.reserve(arguments.len(), size_of::<Datum>())?;
        self.open_frame(code, frame)?;
        for (parameter, argument) in code.required.iter().zip(&arguments) {
            self.bind(parameter, closure.type_of(parameter), argument.clone(), frame)?;
        }
        if let Some(slot) = code.next_method {
            self.set_slot(slot, next_method(next, &arguments), frame);
        }
        if let Some(slot) = code.rest {
            self.set_slot(slot, Datum::vector(arguments[required..].iter().cloned()), frame);
        }
        let Some(keys) = &code.keys else { return Ok(()) };
        let keywords = Keywords::new(&arguments[required..])?;
        self.meter.steps(((keywords.count() + 1) * keys.len() / 8) as u64)?;
        // A generic function has checked the keywords against all its applicable methods.
        if next.is_none() {
            keywords.check(|keyword| code.accepts(keyword))?;
        }
        keys.iter().try_for_each(|key| self.bind_key(closure, key, keywords, frame))
    }

    fn bind_key(&mut self, closure: &Closure, key: &Key, keywords: Keywords, frame: &Frame) -> Outcome<()> {
        let value = match keywords.find(&key.keyword) {
            Some((_, value)) => value.clone(),
            None => self.value(&key.default, frame).map_err(|signal| signal.within(&closure.unit.source))?,
        };
        Ok(self.bind(&key.binding, closure.type_of(&key.binding), value, frame)?)
    }
}

#[cold]
pub(super) fn foreign(function: &str) -> Error {
    Error::arguments(format!("the function `{function}` belongs to another session"))
}

fn next_method(next: Next, arguments: &[Datum]) -> Datum {
    let Some((route, position)) = next.filter(|(route, position)| *position < route.methods.len()) else {
        return Datum::FALSE;
    };
    let arguments = arguments.iter().cloned().map(Held).collect();
    Datum::function(Function::NextMethod { route: route.clone(), position, arguments })
}

/// Cuts or pads a method's values to the results that it declares, and checks their types.
#[inline(always)]
pub(super) fn fit_results(closure: &Closure, values: Datum) -> Result<Datum> {
    let Some(results) = &closure.code.results else { return Ok(values) };
    if let ([only], None) = (&results.required[..], &results.rest)
        && !matches!(values.0, Object::Values(_))
        && closure.type_of(only).is_none_or(|declared| values.is_instance(declared))
    {
        return Ok(values);
    }
    fit_each(closure, results, &values).map_err(|error| error.within(&closure.unit.source))
}

#[inline(never)]
fn fit_each(closure: &Closure, results: &Pattern<usize>, values: &Datum) -> Result<Datum> {
    let mut values = values.values().to_vec();
    if results.rest.is_none() || values.len() < results.required.len() {
        values.resize(results.required.len(), Datum::FALSE);
    }
    for (result, value) in results.required.iter().chain(results.rest.iter().cycle()).zip(&values) {
        check_type(&result.name, closure.type_of(result), value).map_err(|error| error.at(result.span))?;
    }
    Ok(Datum::several(values))
}
