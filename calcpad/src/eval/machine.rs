//! The general evaluator: any node, with units and complex numbers.

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Error, Result, Span};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::calls::Recollection;
use super::code::{Assignment, Link, Node};
use super::fast::Services;
use super::memory::{Memory, RETURN_ANGLE_UNITS, Slot};
use crate::Engine;
use crate::functions::Test;
use crate::functions::adapter::{Form, Mode};
use crate::settings::Angle;
use crate::units::{Settlement, Stage, Unit, settle};
use crate::value::{Datum, scaled};

pub(crate) struct Machine {
    pub engine: Engine,
    pub memory: Memory,
    pub(super) services: Services,
    pub(super) recollection: Recollection,
    /// How often specialising has failed for each `$` command, by the slot of its variable.
    pub(super) refusals: HashMap<Slot, u8>,
}

pub(super) type Arguments = SmallVec<[Datum; 4]>;

impl Machine {
    pub fn new(engine: &Engine) -> Self {
        Self::with_memory(engine, Memory::new())
    }

    pub(super) fn with_memory(engine: &Engine, memory: Memory) -> Self {
        let (recollection, refusals) = Default::default();
        Self { engine: engine.clone(), memory, services: Services::new(engine), recollection, refusals }
    }

    #[inline]
    pub fn mode(&self) -> Mode {
        self.services.context.mode
    }

    pub fn meter(&self) -> &Meter {
        &self.services.meter
    }

    /// Counts one more run of a piece of the source. A long piece counts as many steps, so that they bound the time.
    #[inline]
    pub(super) fn count_run(&self, piece: Span) -> Result<()> {
        const BYTES_PER_STEP: usize = 64;
        self.meter().steps(1 + (piece.range().len() / BYTES_PER_STEP) as u64)
    }

    pub(super) fn set_angle(&mut self, angle: Angle) {
        self.note_change();
        self.services.context.mode.angle = angle;
    }

    /// Chooses the mode for the next text.
    pub(super) fn begin(&mut self, has_imaginary: bool) {
        let complex = has_imaginary || self.engine.settings().is_complex();
        self.note_change();
        self.services.context.mode.complex = complex;
        if complex {
            self.memory.predefine_imaginary();
        }
    }

    /// Assigns, with all that follows from it.
    #[inline]
    pub(super) fn store(&mut self, slot: Slot, value: Datum) -> Result<()> {
        if slot == RETURN_ANGLE_UNITS && !self.memory.variables[slot].is_constant {
            self.services.context.mode.angle_units = value.re() != 0.0;
        }
        self.note_change();
        self.memory.store(slot, value)
    }

    #[inline]
    pub(super) fn assign(&mut self, slot: Slot, must_exist: bool, value: Datum) -> Result<()> {
        if must_exist && self.memory.variables[slot].value.is_none() {
            return Err(self.memory.unknown_variable(slot));
        }
        self.store(slot, value)
    }

    /// Sets a parameter, on which no result of another call can depend.
    #[inline]
    pub(super) fn bind(&mut self, slot: Slot, value: Datum) {
        self.memory.variables[slot].value = Some(value);
    }

    pub(super) fn evaluate(&mut self, node: &Node) -> Result<Datum> {
        match node {
            Node::Constant(_) | Node::Load(..) => self.operand(node),
            Node::Blank(span) => Err(blank_input().at(*span)),
            Node::Assign(assignment) => self.assignment(assignment),
            Node::Negate(operand) => self.operand(operand).map(|value| Datum { number: -value.number, ..value }),
            Node::Chain(first, links) => self.chain(first, links),
            Node::Library(entry, arguments, span) => {
                let arguments = self.arguments(arguments)?;
                if !matches!(entry.hint().0, Form::Pure(_)) {
                    self.note_change();
                }
                entry.call(&mut self.services.context, &arguments).map_err(|error| error.at(*span))
            }
            Node::Custom(id, arguments, span) => {
                let arguments = self.arguments(arguments)?;
                self.call(*id, arguments).map_err(|error| error.at(*span))
            }
            Node::Choose(test, arguments) => self.choose(*test, arguments),
            Node::Sequence(statements) => statements.iter().try_fold(Datum::default(), |_, node| self.evaluate(node)),
            Node::Loop(command) => with_stack(|| self.command(node, command)).map_err(|error| error.at(command.span)),
            Node::Deep(deep) => with_stack(|| self.evaluate(&deep.0)),
        }
    }

    /// As [`evaluate`](Self::evaluate), without a call for a constant or a variable.
    #[inline]
    fn operand(&mut self, node: &Node) -> Result<Datum> {
        match node {
            Node::Constant(value) => Ok(value.clone()),
            Node::Load(slot, span) => self.memory.load(*slot).map_err(|error| error.at(*span)),
            _ => self.evaluate(node),
        }
    }

    fn arguments(&mut self, nodes: &[Node]) -> Result<Arguments> {
        let mut arguments = Arguments::new();
        for node in nodes {
            arguments.push(self.operand(node)?);
        }
        Ok(arguments)
    }

    fn assignment(&mut self, assignment: &Assignment) -> Result<Datum> {
        let value = self.evaluate(&assignment.value)?;
        self.assign(assignment.slot, assignment.must_exist, value.clone())
            .map_err(|error| error.at(assignment.span))?;
        Ok(value)
    }

    fn chain(&mut self, first: &Node, links: &[Link]) -> Result<Datum> {
        let mut left = self.operand(first)?;
        for link in links {
            let right = self.operand(&link.operand)?;
            left = link.operator.apply(&left, &right, link.naming, self.mode()).map_err(|error| error.at(link.span))?;
        }
        Ok(left)
    }

    fn choose(&mut self, test: Test, arguments: &[Node]) -> Result<Datum> {
        let (branches, otherwise) = arguments.as_chunks();
        for [condition, value] in branches {
            if test.holds_complex(self.operand(condition)?.number) {
                return self.operand(value);
            }
        }
        otherwise.first().map_or(Ok(f64::NAN.into()), |value| self.operand(value))
    }
}

/// A finished value in the `target`, or else in the customary unit.
#[inline]
pub(super) fn settled(value: Datum, target: Option<&Unit>, stage: Stage) -> Result<Datum> {
    if value.unit.is_none() && target.is_none() {
        return Ok(value);
    }
    let Settlement { unit, factor, offset } = settle(value.unit.as_ref(), target, stage)?;
    Ok(Datum::new(scaled(value.number, factor) + offset, unit))
}

#[cold]
fn blank_input() -> Error {
    Error::domain("this input field has no value").with_hint("write one as `? {1}`, or give one with --set NAME=VALUE")
}
