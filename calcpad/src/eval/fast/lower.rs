//! Nodes → code, for the values and units that the variables have now.
//!
//! Each step gives `None` where the code would need a unit that varies, a complex number, or an error.

use dialects_core::kit::with_stack;
use dialects_core::{Source, Span};
use foldhash::HashMap;

use super::code::{Code, Leaf, Register, Site};
use crate::eval::code::{Action, Link, Node};
use crate::eval::machine::Machine;
use crate::eval::memory::{PRECISION, RETURN_ANGLE_UNITS, Slot};
use crate::functions::Test;
use crate::functions::adapter::Simple;
use crate::functions::operators::Operator;
use crate::functions::rules::Operand;
use crate::units::{Settlement, Stage, Unit, settle};
use crate::value::Datum;

/// Inlining can multiply a text's size, and closures run without checking the stack.
const MOST_NODES: usize = 20_000;
const MOST_DEPTH: usize = 300;
/// A chain is cut into pieces of this many links, so that a long one makes no deep code.
const LINKS_PER_PIECE: usize = 32;

/// Code, and the unit of its value.
#[derive(Debug)]
pub(super) struct Term {
    pub code: Code,
    pub unit: Option<Unit>,
}

/// A variable of the machine that the code may change, and that must be handed back.
#[derive(Debug)]
pub(super) struct Shared {
    pub slot: Slot,
    pub register: Register,
    pub unit: Option<Unit>,
    pub initial: f64,
}

pub(super) struct Lowerer<'a> {
    pub machine: &'a mut Machine,
    /// What runs before the code proper.
    pub prelude: Vec<Code>,
    pub registers: usize,
    pub shared: Vec<Shared>,
    pub is_random: bool,
    pub bindings: HashMap<Slot, (Leaf, Option<Unit>)>,
    /// The registers that assignments change. Those that outlive a call map to true.
    pub volatile: HashMap<Register, bool>,
    /// Counts uses of lasting state, and `$` commands, to tell which calls are worth remembering.
    pub effects: usize,
    pub commands: usize,
    pub calls: usize,
    pub source: Option<Source>,
    pub nodes: usize,
    depth: usize,
}

impl Term {
    pub fn operand(&self) -> Operand<'_> {
        Operand { unit: self.unit.as_ref(), number: self.code.constant() }
    }

    pub fn settled(self, target: Option<&Unit>, stage: Stage) -> Option<Self> {
        let Settlement { unit, factor, offset } = settle(self.unit.as_ref(), target, stage).ok()?;
        let code = self.code.times(factor);
        Some(Self { code: if offset == 0.0 { code } else { Code::binary(Operator::Add, code, offset.into()) }, unit })
    }
}

impl<'a> Lowerer<'a> {
    pub fn new(machine: &'a mut Machine, parameters: &[(Slot, Option<Unit>)]) -> Self {
        let mut lowerer = Self {
            machine,
            prelude: Vec::new(),
            registers: 0,
            shared: Vec::new(),
            is_random: false,
            bindings: HashMap::default(),
            volatile: HashMap::default(),
            effects: 0,
            commands: 0,
            calls: 0,
            source: None,
            nodes: 0,
            depth: 0,
        };
        for (index, (slot, unit)) in parameters.iter().enumerate() {
            lowerer.bind_global(*slot, Term { code: Code::Leaf(Leaf::Argument(index)), unit: unit.clone() });
        }
        lowerer
    }

    /// Lowers a top-level statement into the prelude. One that has a value leaves that in `last`.
    pub fn statement(&mut self, action: &Action, last: &mut Option<Term>) -> Option<()> {
        let Action::Evaluate { destination, value, target, .. } = action else {
            return self.machine.perform(action).ok().map(drop);
        };
        self.prelude.extend(last.take().map(|term| term.code));
        let term = self.lower(value)?.settled(target.as_ref(), Stage::TopLevel)?;
        *last = Some(match *destination {
            None => term,
            Some((slot, false)) if slot != RETURN_ANGLE_UNITS && !self.machine.memory.variables[slot].is_constant => {
                self.bind_global(slot, term);
                self.load(slot)?
            }
            Some(_) => return None,
        });
        Some(())
    }

    pub fn lower(&mut self, node: &Node) -> Option<Term> {
        let levels = match node {
            Node::Chain(_, links) => links.len().min(LINKS_PER_PIECE),
            Node::Choose(_, arguments) => arguments.len() / 2,
            _ => 1,
        };
        (self.nodes, self.depth) = (self.nodes + 1, self.depth + levels);
        if self.nodes > MOST_NODES || self.depth > MOST_DEPTH {
            return None;
        }
        let term = with_stack(|| self.node(node));
        self.depth -= levels;
        term
    }

    fn node(&mut self, node: &Node) -> Option<Term> {
        match node {
            Node::Constant(value) => {
                (value.im() == 0.0).then(|| Term { code: value.re().into(), unit: value.unit.clone() })
            }
            Node::Blank(_) => None,
            Node::Load(slot, _) => self.load(*slot),
            Node::Assign(assignment) => self.assign(assignment.slot, &assignment.value),
            Node::Negate(operand) => {
                self.lower(operand).map(|term| Term { code: Code::simple(Simple::Negate, term.code), ..term })
            }
            Node::Chain(first, links) => self.chain(first, links),
            Node::Library(entry, arguments, span) => self.library_call(entry, arguments, *span),
            Node::Custom(id, arguments, _) => self.custom_call(*id, arguments),
            Node::Choose(test, arguments) => self.choose(*test, arguments),
            Node::Sequence(statements) => {
                let terms = self.all(statements)?;
                let unit = terms.last().and_then(|last| last.unit.clone());
                Some(Term { code: Code::sequence(terms.into_iter().map(|term| term.code).collect()), unit })
            }
            Node::Loop(command) => self.command(command),
            Node::Deep(deep) => self.lower(&deep.0),
        }
    }

    pub fn all(&mut self, nodes: &[Node]) -> Option<Vec<Term>> {
        nodes.iter().map(|node| self.lower(node)).collect()
    }

    /// The steps that one run counts as, of what was lowered since there were that many `nodes`.
    pub fn steps_since(&self, nodes: usize) -> u64 {
        const NODES_PER_STEP: usize = 32;
        1 + ((self.nodes - nodes) / NODES_PER_STEP) as u64
    }

    pub fn site(&self, span: Span) -> Site {
        Site { span, source: self.source.clone() }
    }

    pub fn new_register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    /// Makes `slot` stand for a term. Unless that is a leaf that cannot change, `steps` get code to compute it.
    pub fn bind(&mut self, slot: Slot, Term { code, unit }: Term, steps: &mut Vec<Code>, is_lasting: bool) -> Leaf {
        let is_volatile = self.machine.memory.symbol(slot).is_volatile;
        let leaf = match code {
            Code::Leaf(leaf) if !is_volatile && !self.may_change(leaf) => leaf,
            _ => {
                let register = self.new_register();
                self.volatile.extend(is_volatile.then_some((register, is_lasting)));
                steps.push(Code::Let(register, Box::new(code)));
                Leaf::Register(register)
            }
        };
        self.bindings.insert(slot, (leaf, unit));
        leaf
    }

    fn bind_global(&mut self, slot: Slot, term: Term) -> Leaf {
        let mut prelude = std::mem::take(&mut self.prelude);
        let leaf = self.bind(slot, term, &mut prelude, true);
        self.prelude = prelude;
        leaf
    }

    fn may_change(&self, leaf: Leaf) -> bool {
        matches!(leaf, Leaf::Register(register) if self.volatile.contains_key(&register))
    }

    pub fn load(&mut self, slot: Slot) -> Option<Term> {
        if !self.bindings.contains_key(&slot) {
            self.adopt(slot)?;
        }
        let (leaf, unit) = self.bindings.get(&slot)?.clone();
        if matches!(leaf, Leaf::Register(register) if self.volatile.get(&register) == Some(&true)) {
            self.effects += 1;
        }
        Some(Term { code: Code::Leaf(leaf), unit })
    }

    /// Binds a variable of the machine to the value that it has now.
    fn adopt(&mut self, slot: Slot) -> Option<()> {
        let memory = &self.machine.memory;
        if memory.symbol(slot).is_volatile && memory.variables[slot].value.is_none() {
            return None;
        }
        let Datum { number, unit } = memory.load(slot).ok().filter(|value| value.im() == 0.0)?;
        if let Leaf::Register(register) = self.bind_global(slot, Term { code: number.re.into(), unit: unit.clone() }) {
            self.shared.push(Shared { slot, register, unit, initial: number.re });
        }
        Some(())
    }

    /// The register through which a value of this unit can be assigned to a variable.
    pub fn destination(&mut self, slot: Slot, unit: Option<&Unit>) -> Option<Register> {
        let is_setting = slot == PRECISION || slot == RETURN_ANGLE_UNITS;
        match self.load(slot)? {
            _ if is_setting || self.machine.memory.variables[slot].is_constant => None,
            Term { code: Code::Leaf(Leaf::Register(register)), unit: own } if own.as_ref() == unit => Some(register),
            _ => None,
        }
    }

    fn assign(&mut self, slot: Slot, value: &Node) -> Option<Term> {
        let Term { code, unit } = self.lower(value)?;
        Some(Term { code: Code::Assign(self.destination(slot, unit.as_ref())?, Box::new(code)), unit })
    }

    fn chain(&mut self, first: &Node, links: &[Link]) -> Option<Term> {
        let (mut left, mut steps) = (self.lower(first)?, Vec::new());
        for (position, link) in links.iter().enumerate() {
            if (position + 1).is_multiple_of(LINKS_PER_PIECE) && left.code.constant().is_none() {
                let register = self.new_register();
                let piece = std::mem::replace(&mut left.code, Code::Leaf(Leaf::Register(register)));
                steps.push(Code::Let(register, Box::new(piece)));
            }
            let right = self.lower(&link.operand).filter(|_| link.operator != Operator::Polar)?;
            let plan =
                link.operator.rule(link.naming).plan(&[left.operand(), right.operand()], self.machine.mode()).ok()?;
            let code = Code::binary(link.operator, left.code.times(plan.factors[0]), right.code.times(plan.factors[1]));
            left = Term { code, unit: plan.unit };
        }
        steps.push(left.code);
        Some(Term { code: Code::sequence(steps), unit: left.unit })
    }

    fn choose(&mut self, test: Test, arguments: &[Node]) -> Option<Term> {
        let (condition, value, others) = match arguments {
            [] => return Some(Term { code: f64::NAN.into(), unit: None }),
            [value] => return self.lower(value),
            [condition, value, others @ ..] => (self.lower(condition)?.code, value, others),
        };
        if let Some(known) = condition.constant() {
            return if test.holds(known) { self.lower(value) } else { self.choose(test, others) };
        }
        let (value, other) = (self.lower(value)?, self.choose(test, others)?);
        let code = Code::Choose(test, Box::new([condition, value.code, other.code]));
        (value.unit == other.unit).then_some(Term { code, unit: value.unit })
    }
}
