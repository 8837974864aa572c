//! The state of a session or of one run of a formula.

mod calls;
mod control;
mod define;
mod dispatch;
mod instances;
mod integers;
mod loops;
mod primitive;
mod run;
mod signal;
mod unknown;
mod variables;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) use calls::Keywords;
use dialects_core::kit::{Entry, Meter, with_stack};
use dialects_core::{Dialect, Result};
use foldhash::HashMap;
pub(crate) use signal::Outcome;
pub use signal::Signal;
pub(super) use variables::{Global, check_type};

use super::names::Names;

use crate::code::{Compiled, Constant};
use crate::number::Rules;
use crate::syntax::tree::Literal;
use crate::value::{Datum, Function, Generic, Heap, Held, Object, Site, Unit, Variable, unique_id};
use crate::{Dylan, Engine};

/// The evaluator's state, which built-in functions are given.
pub struct Machine {
    pub(crate) engine: Engine,
    pub(crate) meter: Meter,
    pub(crate) rules: Rules,
    pub(crate) heap: Heap,
    id: u64,
    pub(super) natives: &'static [Entry<Dylan>],
    /// By position in the library, the built-in generic functions that have been given methods.
    extended: Vec<Option<Rc<Generic>>>,
    /// The frames of the calls under way. A call's arguments become the first slots of its frame.
    stack: Vec<Datum>,
    /// The slots of the stacks that are set aside while built-in functions read their arguments from them.
    slots_aside: usize,
    pub(super) names: Arc<Names>,
    pub(super) globals: Vec<Global>,
    /// The variables of top-level `let`s, which each later text captures.
    pub(super) top_level: HashMap<Arc<str>, Rc<Variable>>,
}

/// Where running code finds its variables and constants.
struct Frame<'a> {
    base: usize,
    captures: &'a [Held],
    unit: &'a Rc<Unit>,
}

impl Machine {
    pub(super) fn new(engine: &Engine, names: Arc<Names>) -> Self {
        let mut machine = Self {
            engine: engine.clone(),
            meter: engine.meter(),
            rules: Rules::new(engine.follows_original()),
            heap: Heap::default(),
            id: unique_id(),
            natives: Dylan::library().entries(),
            extended: Vec::new(),
            stack: Vec::new(),
            slots_aside: 0,
            names,
            globals: Vec::new(),
            top_level: HashMap::default(),
        };
        machine.install(engine.settings());
        machine
    }

    /// Runs a text, with `arguments` in its first slots.
    pub(super) fn execute(&mut self, text: &Compiled, arguments: Vec<Datum>) -> Result<Datum> {
        self.meter.restart();
        self.meter.step()?;
        self.admit_all(&arguments)?;
        self.globals.resize_with(self.names.all().len(), Global::unbound);
        let unit = Rc::new(Unit {
            owner: self.id,
            constants: text.constants.iter().map(|constant| Held(instantiate(constant))).collect(),
            sites: (0..text.site_count).map(|_| Site::default()).collect(),
            fillings: (0..text.filling_count).map(|_| RefCell::default()).collect(),
            source: text.source.clone(),
        });
        let imports = text.imports.iter().map(|name| Held(Datum(Object::Variable(self.top_level[name].clone()))));
        let captures: Vec<Held> = imports.collect();
        self.stack = arguments;
        self.stack.resize(text.frame_size, Datum::FALSE);
        let outcome = with_stack(|| self.run(&text.body, &Frame { base: 0, captures: &captures, unit: &unit }));
        self.stack.clear();
        outcome.map_err(|signal| self.with_advice(signal.into_error(), &text.local_names))
    }

    /// Refuses the numbers among `values` that the rules in force do not have.
    pub(super) fn admit_all(&self, values: &[Datum]) -> Result<()> {
        if !self.rules.are_original() {
            return Ok(());
        }
        values.iter().filter_map(Datum::as_number).try_for_each(|number| self.rules.admit(number))
    }

    /// Admits an object of `count` parts, before it is made.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize, bytes_each: usize) -> Result<()> {
        self.heap.note_growth(count);
        self.meter.reserve(count, bytes_each)
    }

    /// Runs `work`, and then takes off the stack whatever it has left there.
    #[inline(always)]
    fn with_frame(&mut self, work: impl FnOnce(&mut Self, usize) -> Outcome) -> Outcome {
        let base = self.stack.len();
        let outcome = work(self, base);
        self.finally(outcome, |machine| {
            while machine.stack.len() > base
                && let Some(datum) = machine.stack.pop()
            {
                datum.discard();
            }
        })
    }

    /// Lends `work` the arguments from `base` up. What it calls runs on a stack of its own.
    #[inline(always)]
    fn with_arguments(&mut self, base: usize, work: impl FnOnce(&mut Self, &[Datum]) -> Outcome) -> Outcome {
        let stack = std::mem::take(&mut self.stack);
        self.slots_aside += stack.len();
        let outcome = work(self, &stack[base..]);
        self.finally(outcome, |machine| {
            machine.slots_aside -= stack.len();
            machine.stack = stack;
        })
    }

    /// Taking the outcome apart keeps it in registers. Copied whole just after it was written, it stalls the processor.
    #[inline(always)]
    fn finally(&mut self, outcome: Outcome, tidy: impl FnOnce(&mut Self)) -> Outcome {
        match outcome {
            Ok(value) => {
                tidy(self);
                Ok(value)
            }
            Err(signal) => {
                tidy(self);
                Err(signal)
            }
        }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        for global in self.globals.drain(..) {
            if let Object::Generic(generic) = &global.value.0
                && generic.owner == self.id
            {
                generic.clear();
            }
        }
        self.extended.drain(..).flatten().for_each(|generic| generic.clear());
        self.top_level.clear();
        self.heap.collect();
    }
}

fn instantiate(constant: &Constant) -> Datum {
    match constant {
        Constant::Literal(literal) => of_literal(literal),
        Constant::HostFunction(entry) => Datum::function(Function::Host(entry.clone())),
        Constant::NoValues => Datum::several(Vec::new()),
    }
}

fn of_literal(literal: &Literal) -> Datum {
    match literal {
        Literal::Boolean(truth) => Datum::boolean(*truth),
        Literal::Number(number) => Datum::real(*number),
        Literal::Character(character) => Datum::character(*character),
        Literal::Text(text) => Datum::text(text.chars()),
        Literal::Symbol(name) => Datum::symbol(name.clone()),
        Literal::Vector(elements) => with_stack(|| Datum::vector(elements.iter().map(of_literal))),
        Literal::List(elements, tail) => with_stack(|| {
            let tail = tail.as_deref().map_or(Datum::EMPTY_LIST, of_literal);
            elements.iter().rfold(tail, |tail, head| Datum::pair(of_literal(head), tail))
        }),
    }
}
