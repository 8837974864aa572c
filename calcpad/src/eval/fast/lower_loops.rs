//! Lowering the `$` commands.

use super::code::{Code, Command, Leaf};
use super::lower::{Lowerer, Term};
use crate::eval::code::{Loop, LoopKind, Node, Range};
use crate::eval::memory::PRECISION;
use crate::methods::{self, Counter, Method};
use crate::syntax::Task;
use crate::units::{self, Naming, Scaled, Unit, conversion};

/// The unit of a method's result, from those of its body and its variable.
pub(in crate::eval) fn result_unit(method: Method, body: Option<&Unit>, variable: Option<&Unit>) -> Scaled {
    match method {
        Method::Root | Method::Find => Scaled { unit: variable.cloned(), factor: 1.0 },
        Method::Area | Method::Integral if variable.is_some() => units::product(body, variable, Naming::Computed),
        Method::Slope | Method::Derivative if variable.is_some() => units::quotient(body, variable, Naming::Computed),
        _ => Scaled { unit: body.cloned(), factor: 1.0 },
    }
}

impl Lowerer<'_> {
    pub fn command(&mut self, command: &Loop) -> Option<Term> {
        self.commands += 1;
        match &command.kind {
            LoopKind::While(condition) => {
                let nodes = self.nodes;
                let (condition, body) = (self.lower(condition)?, self.lower(&command.body)?);
                // A loop that never runs gives a plain 0, so any other unit would vary.
                let code = Code::While(
                    Box::new([condition.code, body.code]),
                    self.steps_since(nodes),
                    self.site(command.span),
                );
                body.unit.is_none().then_some(Term { code, unit: None })
            }
            LoopKind::Over(range) => self.over_range(command, range),
        }
    }

    fn over_range(&mut self, command: &Loop, range: &Range) -> Option<Term> {
        let Term { code: from, unit } = self.lower(&range.from)?;
        let to = self.converted(range.to.as_ref(), unit.as_ref())?;
        let variable = self.new_register();
        self.bindings.insert(command.variable, (Leaf::Register(variable), unit.clone()));
        self.volatile.extend(self.machine.memory.symbol(command.variable).is_volatile.then_some((variable, false)));

        let nodes = self.nodes;
        let body = self.lower(&command.body)?;
        let steps = self.steps_since(nodes);
        let level = self.converted(range.level.as_ref(), body.unit.as_ref())?;
        let place = match range.place {
            Some(slot) => Some(self.destination(slot, unit.as_ref())?),
            None => None,
        };
        let result = match range.task {
            Task::Solve(method) => result_unit(method, body.unit.as_ref(), unit.as_ref()),
            Task::Count(Counter::Sum) => Scaled { unit: body.unit, factor: 1.0 },
            Task::Count(_) => body.unit.is_none().then_some(Scaled { unit: None, factor: 1.0 })?,
        };
        let (task, precision, site) = (range.task, self.precision()?, self.site(command.span));
        let command = Command { task, variable, body: body.code, from, to, level, place, precision, steps, site };
        Some(Term { code: Code::Command(Box::new(command)).times(result.factor), unit: result.unit })
    }

    /// The code for a node in the given unit, if there is a node.
    fn converted(&mut self, node: Option<&Node>, unit: Option<&Unit>) -> Option<Option<Code>> {
        let Some(node) = node else { return Some(None) };
        let term = self.lower(node)?;
        Some(Some(term.code.times(conversion(term.unit.as_ref(), unit).ok()?)))
    }

    fn precision(&mut self) -> Option<f64> {
        let is_set = self.bindings.contains_key(&PRECISION) || self.machine.memory.variables[PRECISION].value.is_some();
        Some(methods::precision(if is_set { Some(self.load(PRECISION)?.code.constant()?) } else { None }))
    }
}
