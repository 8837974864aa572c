//! The `$` commands in specialised code.

use std::ops::RangeInclusive;

use dialects_core::Result;
use dialects_core::kit::with_stack;

use super::closures::{Closure, build};
use super::code::{Command, Register, Site};
use super::frame::Frame;
use super::tape::{BLOCK, Rows, Tape, Varying};
use crate::functions::is_true;
use crate::methods::{self, CompensatedSum, Counter, Method, Problem, undefined_at};
use crate::syntax::Task;

pub(super) fn repeat_while([condition, body]: [Closure; 2], steps: u64, site: Site) -> Closure {
    let run = move |frame: &mut Frame| {
        let mut last = 0.0;
        while is_true(frame.checked(&condition)?) {
            frame.steps(steps)?;
            last = frame.checked(&body)?;
        }
        Ok(last)
    };
    Box::new(move |frame| {
        let result = run(frame);
        frame.absorb(result, &site)
    })
}

pub(super) fn command(command: Command) -> Closure {
    let Command { task, variable, body, from, to, level, place, precision, steps, site } = command;
    let is_short =
        from.constant().zip(to.as_ref().and_then(|to| to.constant())).is_some_and(|(a, b)| b - a < SHORT as f64);
    let wants_tape = task == Task::Count(Counter::Sum) && !is_short;
    let tape = wants_tape.then(|| Tape::record(&body, Varying::Register(variable))).flatten();
    let (body, from, to, level) = (build(body), build(from), to.map(build), level.map(build));
    let command = Runnable { task, variable, body, tape, from, to, level, place, precision, steps };
    Box::new(move |frame| {
        let result = with_stack(|| command.run(frame));
        frame.absorb(result, &site)
    })
}

/// Fewer terms than this are not worth a block.
const SHORT: usize = 32;

struct Runnable {
    task: Task,
    variable: Register,
    body: Closure,
    tape: Option<Tape>,
    from: Closure,
    to: Option<Closure>,
    level: Option<Closure>,
    place: Option<Register>,
    precision: f64,
    steps: u64,
}

impl Runnable {
    fn run(&self, frame: &mut Frame) -> Result<f64> {
        let from = frame.checked(&self.from)?;
        let to = self.to.as_ref().map_or(Ok(from), |to| frame.checked(to))?;
        match self.task {
            Task::Solve(method) => self.solve(method, frame, from, to),
            Task::Count(counter) => self.count(counter, frame, counter.range(from, to)?),
        }
    }

    /// The value of `closure` for one value of the variable, which must be finite.
    #[inline]
    fn point(&self, closure: &Closure, frame: &mut Frame, x: f64) -> Result<f64> {
        frame.steps(self.steps)?;
        frame.registers[self.variable] = x;
        let value = frame.checked(closure)?;
        if value.is_finite() { Ok(value) } else { Err(undefined_at(x)) }
    }

    fn solve(&self, method: Method, frame: &mut Frame, from: f64, to: f64) -> Result<f64> {
        let level = match &self.level {
            Some(right) => methods::level(self.point(right, frame, from)?, self.point(right, frame, to)?)?,
            None => 0.0,
        };
        let problem = Problem { from, to, level, precision: self.precision };
        let solution = method.solve(&mut |x| self.point(&self.body, frame, x), problem)?;
        if let Some(place) = self.place {
            frame.registers[place] = solution.place;
        }
        Ok(solution.value)
    }

    fn count(&self, counter: Counter, frame: &mut Frame, mut range: RangeInclusive<i32>) -> Result<f64> {
        match counter {
            Counter::Sum => self.sum(frame, range),
            Counter::Repeat => range.try_fold(f64::NAN, |_, k| self.point(&self.body, frame, k.into())),
            Counter::Product => range.try_fold(1.0, |product: f64, k| match product.is_finite() {
                true => Ok(product * self.point(&self.body, frame, k.into())?),
                false => Ok(product),
            }),
        }
    }

    /// Sums in blocks where it can. A block in which anything fails is done again term by term, for the error.
    fn sum(&self, frame: &mut Frame, range: RangeInclusive<i32>) -> Result<f64> {
        let mut sum = CompensatedSum::default();
        for first in range.clone().step_by(BLOCK) {
            let last = (first + BLOCK as i32 - 1).min(*range.end());
            let count = (last - first + 1) as usize;
            if let Some(tape) = self.tape.as_ref().filter(|_| count >= SHORT) {
                let rows =
                    Rows { columns: &[], range: 0..count, arguments: frame.arguments, registers: frame.registers };
                let services = frame.provider.services();
                if tape.add_to(&mut sum, first, &rows, &mut services.lanes) {
                    services.meter.steps(count as u64 * self.steps)?;
                    continue;
                }
            }
            for k in first..=last {
                sum.add(self.point(&self.body, frame, k.into())?);
            }
        }
        Ok(sum.total())
    }
}
