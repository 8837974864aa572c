//! The `$` commands in the general evaluator, which runs them when they cannot be specialised.

use dialects_core::Result;
use num_complex::Complex64;

use super::code::{Loop, LoopKind, Node, Range};
use super::fast::{self, Routine};
use super::machine::Machine;
use super::memory::PRECISION;
use crate::functions::is_true;
use crate::functions::operators::Operator;
use crate::methods::{self, CompensatedSum, Counter, Method, Problem, undefined_at};
use crate::syntax::Task;
use crate::units::{Naming, Unit, conversion};
use crate::value::{Datum, as_real, scaled};

/// The limits of a command, both in the unit of the first.
pub(super) struct Interval {
    pub from: f64,
    pub to: f64,
    pub unit: Option<Unit>,
}

impl Interval {
    pub fn new(from: Datum, to: &Datum) -> Result<Self> {
        let to = to.real("a limit")? * conversion(to.unit.as_ref(), from.unit.as_ref())?;
        Ok(Self { from: from.real("a limit")?, to, unit: from.unit })
    }
}

impl Machine {
    /// Runs the `command` that `node` holds.
    pub(super) fn command(&mut self, node: &Node, command: &Loop) -> Result<Datum> {
        // Specialising depends on the units of the variables, which may settle only after a first run.
        const MOST_REFUSALS: u8 = 3;
        self.recollection.note_command();
        if !self.mode().complex && self.refusals.get(&command.variable) != Some(&MOST_REFUSALS) {
            match Routine::specialise(self, node, &[])? {
                Some(routine) => return routine.run_on(self),
                None => *self.refusals.entry(command.variable).or_default() += 1,
            }
        }
        match &command.kind {
            LoopKind::While(condition) => self.repeat_while(condition, command),
            LoopKind::Over(range) => {
                let from = self.evaluate(&range.from)?;
                let to = range.to.as_ref().map_or_else(|| Ok(from.clone()), |to| self.evaluate(to))?;
                let interval = Interval::new(from, &to)?;
                match range.task {
                    Task::Count(counter) => self.count(counter, command, &interval),
                    Task::Solve(method) => self.solve(method, command, range, &interval),
                }
            }
        }
    }

    fn repeat_while(&mut self, condition: &Node, command: &Loop) -> Result<Datum> {
        let mut last = Datum::default();
        while is_true(self.evaluate(condition)?.re()) {
            self.count_run(command.span)?;
            last = self.evaluate(&command.body)?;
        }
        Ok(last)
    }

    /// The value of `node` for one value of a command's variable, which must be finite.
    fn point(&mut self, node: &Node, command: &Loop, x: f64, unit: Option<&Unit>) -> Result<Datum> {
        self.count_run(command.span)?;
        self.bind(command.variable, Datum::new(x, unit.cloned()));
        Some(self.evaluate(node)?).filter(|value| value.number.is_finite()).ok_or_else(|| undefined_at(x))
    }

    fn count(&mut self, counter: Counter, command: &Loop, interval: &Interval) -> Result<Datum> {
        let mode = self.mode();
        let mut terms = (counter.range(interval.from, interval.to)?)
            .map(|k| self.point(&command.body, command, k.into(), interval.unit.as_ref()));
        let first = terms.next().unwrap_or(Ok(f64::NAN.into()))?;
        match counter {
            Counter::Repeat => terms.try_fold(first, |_, term| term),
            Counter::Sum => sum(first, terms),
            Counter::Product => terms.try_fold(first, |product, term| match product.number.is_finite() {
                true => Operator::Multiply.apply(&product, &term?, Naming::Computed, mode),
                false => Ok(product),
            }),
        }
    }

    fn solve(&mut self, method: Method, command: &Loop, range: &Range, interval: &Interval) -> Result<Datum> {
        let (from, to, unit) = (interval.from, interval.to, interval.unit.as_ref());
        let precision = methods::precision(self.memory.variables[PRECISION].value.as_ref().map(Datum::re));
        let mut values = CommonUnit::default();
        let mut level = 0.0;
        if let Some(right) = &range.level {
            values.adopt(self.point(&command.body, command, from, unit)?.unit);
            let mut at = |x| values.number(self.point(right, command, x, unit)?, x);
            level = methods::level(at(from)?, at(to)?)?;
        }
        let mut body = |x| values.number(self.point(&command.body, command, x, unit)?, x);
        let solution = method.solve(&mut body, Problem { from, to, level, precision })?;
        if let Some(slot) = range.place {
            self.store(slot, Datum::new(solution.place, unit.cloned()))?;
        }
        let result = fast::result_unit(method, values.unit.as_ref(), unit);
        Ok(Datum::new(solution.value * result.factor, result.unit))
    }
}

fn sum(first: Datum, others: impl Iterator<Item = Result<Datum>>) -> Result<Datum> {
    let (mut re, mut im) = (CompensatedSum::default(), CompensatedSum::default());
    for term in std::iter::once(Ok(first.clone())).chain(others) {
        let Datum { number, unit } = term?;
        let number = scaled(number, conversion(unit.as_ref(), first.unit.as_ref())?);
        re.add(number.re);
        im.add(number.im);
    }
    Ok(Datum::new(Complex64::new(re.total(), im.total()), first.unit))
}

/// Brings a body's values to one unit. A zero fits any, so that `if(x < a; 0; q)` can be integrated.
#[derive(Default)]
pub(super) struct CommonUnit {
    pub unit: Option<Unit>,
    is_fixed: bool,
}

impl CommonUnit {
    fn adopt(&mut self, unit: Option<Unit>) {
        (self.unit, self.is_fixed) = (unit, true);
    }

    /// The number of a value at the place `x`.
    pub fn number(&mut self, value: Datum, x: f64) -> Result<f64> {
        let number = as_real(value.number).ok_or_else(|| undefined_at(x))?;
        if !self.is_fixed && (number != 0.0 || value.unit.is_some()) {
            self.adopt(value.unit.clone());
        }
        if number == 0.0 { Ok(0.0) } else { Ok(number * conversion(value.unit.as_ref(), self.unit.as_ref())?) }
    }
}
