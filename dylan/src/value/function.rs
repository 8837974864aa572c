//! Closures, and the functions that others make.

use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use dialects_core::Source;
use dialects_core::kit::Entry;
use dialects_core::kit::cycles::{Container, Tracer};

use super::heap::trace_all;
use super::{Datum, Field, Filling, Held, Route, Site};
use crate::Dylan;
use crate::code::{Binding, Code};

/// What one run of a text adds to its shared code.
pub(crate) struct Unit {
    /// The machine whose globals the code counts into.
    pub owner: u64,
    pub constants: Box<[Held]>,
    pub sites: Box<[Site]>,
    pub fillings: Box<[RefCell<Filling>]>,
    pub source: Source,
}

impl Container for Unit {
    fn trace(&self, tracer: &mut Tracer) {
        trace_all(tracer, &self.constants);
    }
}

pub(crate) struct Closure {
    pub code: Arc<Code>,
    pub unit: Rc<Unit>,
    pub captures: Box<[Held]>,
    /// The types of the parameters and results.
    pub types: Box<[Held]>,
}

impl Closure {
    #[inline]
    pub fn type_of(&self, binding: &Binding<usize>) -> Option<&Datum> {
        binding.declared.map(|index| &*self.types[index])
    }
}

impl Container for Closure {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(Some(self.unit.clone()));
        trace_all(tracer, self.captures.iter().chain(&self.types));
    }
}

/// A local variable in a box, where closures share it and its type stays with it.
pub(crate) struct Variable {
    pub value: Field,
    pub declared: Option<Held>,
}

impl Variable {
    pub fn new(value: Datum, declared: Option<&Datum>) -> Rc<Self> {
        Rc::new(Self { value: Field::new(value), declared: declared.cloned().map(Held) })
    }
}

impl Container for Variable {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
        trace_all(tracer, &self.declared);
    }

    fn clear(&self) {
        self.value.clear();
    }
}

pub(crate) enum Function {
    Host(Entry<Dylan>),
    /// A function, and arguments that go before and after those of the call.
    Curried {
        function: Held,
        before: Box<[Held]>,
        after: Box<[Held]>,
    },
    Composed(Box<[Held]>),
    /// Leaves a block, as long as that is running.
    Exit {
        is_open: Cell<bool>,
    },
    NextMethod {
        route: Rc<Route>,
        position: usize,
        arguments: Box<[Held]>,
    },
}

impl Function {
    /// Each text makes its own value of a host's function, and these are all the same function.
    pub(super) fn address(&self) -> usize {
        match self {
            Self::Host(entry) => ptr::from_ref(entry.description()).addr(),
            _ => ptr::from_ref(self).addr(),
        }
    }
}

impl Container for Function {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Host(_) | Self::Exit { .. } => {}
            Self::Curried { function, before, after } => {
                trace_all(tracer, before.iter().chain(after).chain([function]))
            }
            Self::Composed(parts) | Self::NextMethod { arguments: parts, .. } => trace_all(tracer, parts),
        }
    }
}
