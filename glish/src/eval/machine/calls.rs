//! Calls: from arguments to parameters, and from the body back to the caller.

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Error, Limit, Limits, NameKind};

use super::arguments::Arguments;
use super::scalars::Scalar;
use super::{Done, Machine};
use crate::Glish;
use crate::code::{Argument, Bank, Capture, Code, Slot};
use crate::functions::adapter::{self, Keyword, Outcome, Sight};
use crate::value::{Closure, Data, Datum, Function, Signal};

/// A deeper call gives a fail value, where any other depth is a limit that ends the program.
const DEEPEST_CALL: usize = 5000;
/// A function that calls itself twice would go that deep without end, so this many times is final.
const MOST_OVERFLOWS: usize = 100;
/// The stack that `with_stack` leaves is enough for this many calls.
const CALLS_PER_STACK_CHECK: usize = 4;

/// The depth at which calls stop: Glish's own, unless the host has set another.
pub(super) fn deepest_call(limits: &Limits) -> usize {
    if limits.recursion() == Limits::new().recursion() { DEEPEST_CALL } else { limits.recursion() }
}

/// What `...`, `missing` and `parameters` need to know of a call.
pub(super) struct Activation {
    pub base: usize,
    pub code: Arc<Code>,
    /// Unset at an empty position, until that has its default.
    pub rest: Vec<Datum>,
    pub missing: Vec<bool>,
}

impl Machine {
    pub(super) fn closure(&mut self, code: &Arc<Code>) -> Outcome {
        self.heap.collect_if_due();
        self.meter.reserve(code.captures.len(), size_of::<Datum>())?;
        let capture = |capture: &Capture| self.stack[self.base + capture.outer as usize].capture(&mut self.heap);
        let captured = code.captures.iter().map(capture).collect();
        let closure = Closure { code: code.clone(), captured, home: self.home.get_or_init(Rc::default).clone() };
        Ok(Datum(Data::Function(Function::Closure(Rc::new(closure)))))
    }

    #[inline(always)]
    pub(super) fn call(&mut self, target: Slot, callee: Slot, arguments: &[Argument], defers: bool) -> Done {
        if callee.bank.is_variable()
            && let Data::Function(Function::Closure(closure)) = &self.slot(callee).0
            && is_direct(&closure.code, arguments)
        {
            return self.call_directly(target, &closure.clone(), arguments);
        }
        self.call_any(target, callee, arguments, defers)
    }

    #[inline(never)]
    fn call_any(&mut self, target: Slot, callee: Slot, arguments: &[Argument], defers: bool) -> Done {
        let function = match self.value(callee)?.into_bare() {
            Datum(Data::Function(Function::Closure(closure))) if is_direct(&closure.code, arguments) => {
                return self.call_directly(target, &closure, arguments);
            }
            Datum(Data::Function(function)) => function,
            other => return Err(self.not_a_function(callee, &other, arguments)),
        };
        let result = match (function.entry(), arguments) {
            (Some(entry), &[Argument::Positional(only)]) if entry.hint().sight != Sight::Constancy => {
                let only = self.fetch(only).into_value();
                adapter::call(entry, self, &mut [only])?
            }
            _ => {
                let arguments = self.gather(Some(&function), arguments)?;
                self.invoke(&function, arguments)?
            }
        };
        self.put(target, if defers { result } else { result.forced() })
    }

    #[cold]
    fn not_a_function(&mut self, callee: Slot, value: &Datum, arguments: &[Argument]) -> Signal {
        const MOST_CANDIDATES: usize = 1000;
        // The temporaries must not keep their values.
        self.gather(None, arguments).ok();
        if callee.bank != Bank::Global || !self.slot(callee).is_unset() {
            return Signal::Warn(value.mismatch("a function to call"));
        }
        let name = self.symbols.name(callee.index as usize);
        match self.meter.steps((name.len() + self.globals.len() / 32) as u64) {
            Ok(()) => {
                Signal::Warn(Error::unknown(NameKind::Function, name, self.function_names().take(MOST_CANDIDATES)))
            }
            Err(limit) => limit.into(),
        }
    }

    /// A call that the host makes.
    pub(in crate::eval) fn call_with(&mut self, function: &Function, arguments: Vec<Datum>) -> Outcome {
        self.invoke(function, Arguments { positional: arguments.into(), named: Vec::new() })
    }

    fn invoke(&mut self, function: &Function, arguments: Arguments) -> Outcome {
        match function {
            Function::Closure(closure) => self.call_closure(closure, arguments),
            Function::Library(entry) => self.call_entry(entry, arguments),
            Function::Host(entry) => self.call_entry(entry, arguments),
            Function::Unsupported(name) => Err(Error::unsupported(format!("the function `{name}`")).into()),
        }
    }

    fn call_entry(&mut self, entry: &Entry<Glish>, mut arguments: Arguments) -> Outcome {
        let (hint, mut aside) = (entry.hint(), None);
        match (hint.keyword, arguments.named.as_mut_slice()) {
            (Some(Keyword::Aside(keyword)), [(name, value)]) if **name == *keyword.as_bytes() => {
                aside = Some(value.take().into_value().unless_fail()?);
                arguments.named.clear();
            }
            (Some(Keyword::At(keyword, position)), [(name, value)])
                if **name == *keyword.as_bytes() && arguments.positional.len() == position =>
            {
                arguments.positional.push(value.take());
                arguments.named.clear();
            }
            _ => {}
        }
        let mut values = arguments.into_positional()?;
        if hint.sight != Sight::Constancy {
            values.iter_mut().for_each(|value| *value = value.take().into_value());
        }
        self.keyword = aside;
        let outcome = adapter::call(entry, self, &mut values);
        self.keyword = None;
        outcome
    }

    /// A call whose arguments go straight to the callee's first registers.
    #[inline(always)]
    fn call_directly(&mut self, target: Slot, closure: &Closure, arguments: &[Argument]) -> Done {
        let first = self.open_frame(closure.code.registers)?;
        let mut done = Ok(());
        for (register, argument) in (first..).zip(arguments) {
            if let &Argument::Positional(operand) = argument
                && self.scalar(operand).write_to(&mut self.stack[register]).is_none()
            {
                done = done.and(self.pass_value(register, operand));
            }
        }
        if done.is_ok() {
            done = self.enter(closure, first);
        }
        if done.is_ok()
            && self.slot(target).is_plain()
            && Scalar::of(&self.stack[first]).write_to(self.slot_mut(target)).is_some()
        {
            self.close_frame(first);
            return Ok(());
        }
        self.leave(first, done).and_then(|result| self.put(target, result))
    }

    fn pass_value(&mut self, register: usize, operand: Slot) -> Done {
        self.stack[register] = self.fetch(operand).forced().unless_fail()?;
        Ok(())
    }

    fn call_closure(&mut self, closure: &Closure, arguments: Arguments) -> Outcome {
        let code = &closure.code;
        let first = self.open_frame(code.registers)?;
        let done = arguments.bind(code, &mut self.stack[first..]).and_then(|(rest, missing)| {
            let depth = self.activations.len();
            self.activations.extend(code.keeps_arguments.then(|| Activation {
                base: first,
                code: code.clone(),
                rest,
                missing,
            }));
            let done = self.enter(closure, first);
            self.activations.truncate(depth);
            done
        });
        self.leave(first, done)
    }

    /// Runs a function whose parameters are in the registers from `first`.
    #[inline(always)]
    fn enter(&mut self, closure: &Closure, first: usize) -> Done {
        if !self.home.get().is_some_and(|home| Rc::ptr_eq(home, &closure.home)) {
            return Err(Error::wrong_type("the function belongs to another session").into());
        }
        for (capture, variable) in closure.code.captures.iter().zip(&closure.captured) {
            self.stack[first + capture.own as usize] = Datum(Data::Captured(variable.clone()));
        }
        let outer = self.failures.enter_call();
        let done = self.run_at(&closure.code, first);
        if let Some(unhandled) = self.failures.leave_call(outer)
            && self.stack[first].failure().is_none()
        {
            self.stack[first] = Datum(Data::Fail(unhandled));
        }
        done
    }

    /// Runs code one call deeper, with the registers from `first`.
    #[inline(always)]
    pub(super) fn run_at(&mut self, code: &Code, first: usize) -> Done {
        let depth = self.meter.calls();
        if depth >= self.deepest_call {
            return Err(self.too_deep());
        }
        self.meter.enter_call()?;
        let outer = std::mem::replace(&mut self.base, first);
        let checks_stack = depth % CALLS_PER_STACK_CHECK == CALLS_PER_STACK_CHECK - 1;
        let done = if checks_stack { self.execute_with_stack(code) } else { self.execute(code) };
        self.base = outer;
        self.meter.leave_call();
        done
    }

    #[inline(never)]
    pub(super) fn execute_with_stack(&mut self, code: &Code) -> Done {
        with_stack(|| self.execute(code))
    }

    #[cold]
    fn too_deep(&mut self) -> Signal {
        self.failures.overflows += 1;
        let error = Limit::Recursion(self.deepest_call).into();
        let is_final = self.deepest_call != DEEPEST_CALL || self.failures.overflows > MOST_OVERFLOWS;
        if is_final { Signal::Stop(error) } else { Signal::Fail(error) }
    }

    /// Closes the frame of a call, and gives what the caller gets.
    #[inline(never)]
    fn leave(&mut self, first: usize, done: Done) -> Outcome {
        Ok(match self.take_result(first, done)? {
            Datum(Data::Unset) => Datum::FALSE,
            Datum(Data::Fail(failure)) => self.failures.arise(failure),
            result => result,
        })
    }

    pub(super) fn take_result(&mut self, first: usize, done: Done) -> Outcome {
        let result = self.stack[first].take();
        self.close_frame(first);
        done.map(|()| result)
    }

    pub(super) fn activation(&self) -> Option<&Activation> {
        self.activations.last().filter(|activation| activation.base == self.base)
    }

    pub(super) fn fill_rest(&mut self, default: Slot) -> Done {
        let default = self.slot(default).read();
        for value in self.activations.last_mut().into_iter().flat_map(|activation| &mut activation.rest) {
            if value.is_unset() {
                *value = default.clone();
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn is_direct(code: &Code, arguments: &[Argument]) -> bool {
    code.fewest_direct.is_some_and(|fewest| (fewest..=code.parameters.len()).contains(&arguments.len()))
        && arguments.iter().all(|argument| matches!(argument, Argument::Positional(_)))
}
