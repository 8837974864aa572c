//! Evaluates the expressions of a figure at many points.

use dialects_core::{Error, Result, Source};

use super::commands::{CommonUnit, Interval};
use super::compile::Compiler;
use super::fast::Routine;
use super::machine::{Machine, settled};
use crate::syntax::{Expression, Name, Sweep};
use crate::units::{Settlement, Stage, Unit, settle};
use crate::value::Datum;

/// Numbers of one unit. Where there is no real value, the number is NaN.
#[derive(Clone, Debug)]
pub(crate) struct Samples {
    pub numbers: Vec<f64>,
    pub unit: Option<Unit>,
}

impl Machine {
    /// Runs `draw`, and then undoes what that did to the variables: a figure changes no result.
    pub fn without_effects<T>(&mut self, draw: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.meter().reserve(self.memory.variables.len(), size_of::<Datum>())?;
        let (memory, context) = (self.memory.clone(), self.services.context.clone());
        let drawn = draw(self);
        (self.memory, self.services.context) = (memory, context);
        self.refusals.clear();
        self.note_change();
        drawn
    }

    /// `count` evenly spaced values of a sweep's variable, and at least two.
    pub fn spread(&mut self, sweep: &Sweep, count: usize, source: &Source) -> Result<Samples> {
        let mut limit = |expression| {
            let node = Compiler::new(self, source).expression(expression)?;
            settled(self.evaluate(&node)?, None, Stage::TopLevel)
        };
        let Interval { from, to, unit } = Interval::new(limit(&sweep.from)?, &limit(&sweep.to)?)?;
        if !(to - from).is_finite() {
            return Err(Error::domain("the limits must be finite numbers"));
        }
        let last = count.max(2) - 1;
        let place = |index: usize| if index == last { to } else { from + (to - from) * index as f64 / last as f64 };
        Ok(Samples { numbers: (0..=last).map(place).collect(), unit })
    }

    /// The values of an expression for each row of the `variables`. It is an error only if it has no value at all.
    pub fn sample(
        &mut self,
        expression: &Expression,
        variables: &[(&Name, &Samples)],
        source: &Source,
    ) -> Result<Samples> {
        let names: Vec<_> = variables.iter().map(|&(name, _)| name).collect();
        let (slots, node) =
            Compiler::new(self, source).with_parameters(&names, |inner| inner.expression(expression))?;
        let parameters: Vec<_> =
            slots.iter().zip(variables).map(|(&slot, (_, values))| (slot, values.unit.clone())).collect();
        let routine = if self.mode().complex { None } else { Routine::specialise(self, &node, &parameters)? };
        self.services.forget();

        let (mut common, mut first_error, mut numbers) = (CommonUnit::default(), None, Vec::new());
        let mut row = vec![0.0; variables.len()];
        for index in 0..variables[0].1.numbers.len() {
            match &routine {
                Some(routine) => self.meter().steps(routine.steps)?,
                None => self.count_run(expression.span)?,
            }
            row.iter_mut().zip(variables).for_each(|(number, (_, values))| *number = values.numbers[index]);
            let value = match &routine {
                Some(routine) => routine.run(&row, &mut self.services),
                None => {
                    for ((slot, unit), &number) in parameters.iter().zip(&row) {
                        self.bind(*slot, Datum::new(number, unit.clone()));
                    }
                    self.evaluate(&node).and_then(|value| common.number(value, row[0]))
                }
            };
            numbers.push(match value {
                Ok(number) => number,
                Err(error) if error.is_fatal() => return Err(error),
                Err(error) => {
                    first_error.get_or_insert(error);
                    f64::NAN
                }
            });
        }
        if let Some(error) = first_error.filter(|_| numbers.iter().all(|number| number.is_nan())) {
            return Err(error);
        }
        let unit = routine.map_or(common.unit, |routine| routine.unit);
        let Settlement { unit, factor, .. } = settle(unit.as_ref(), None, Stage::TopLevel)?;
        let finished = |number: f64| if number.is_finite() { number * factor } else { f64::NAN };
        Ok(Samples { numbers: numbers.into_iter().map(finished).collect(), unit })
    }
}
