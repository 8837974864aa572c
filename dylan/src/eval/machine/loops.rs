//! `for`, `while` and `until`.

use super::variables::read;
use super::{Frame, Machine, Outcome};
use crate::code::{Binding, Loop, Node};
use crate::eval::errors;
use crate::syntax::tree::{Bound, Clause};
use crate::value::{Cursor, Datum};

/// One clause of a running loop.
struct Driver<'a> {
    binding: &'a Binding<Node>,
    declared: Option<Datum>,
    /// The value for the coming round.
    upcoming: Datum,
    course: Course<'a>,
}

enum Course<'a> {
    Elements(Cursor),
    Explicit(&'a Node),
    Numeric { step: Datum, end: Option<(End, Datum)> },
}

/// How a numeric clause's variable stands to its bound when the clause is exhausted.
#[derive(Clone, Copy)]
enum End {
    Above,
    Below,
    NotAbove,
    NotBelow,
}

impl Machine {
    #[inline(never)]
    pub(super) fn run_loop(&mut self, repetition: &Loop, frame: &Frame) -> Outcome {
        self.repeat(repetition, frame).map_err(|signal| signal.at(repetition.span))?;
        self.run(&repetition.finally, frame)
    }

    fn repeat(&mut self, repetition: &Loop, frame: &Frame) -> Outcome<()> {
        let drivers = repetition.clauses.iter().map(|(binding, clause)| self.start(binding, clause, frame));
        let mut drivers = drivers.collect::<Outcome<Vec<_>>>()?;
        let steps_per_round = 1 + drivers.len() as u64 / 8;
        loop {
            self.meter.steps(steps_per_round)?;
            if !self.begin_round(&mut drivers, frame)? {
                return Ok(());
            }
            if let Some((test, goes_on_if)) = &repetition.test
                && self.value(test, frame)?.is_true() != *goes_on_if
            {
                return Ok(());
            }
            self.run(&repetition.body, frame)?.discard();
            for driver in &mut drivers {
                self.advance(driver, frame)?;
            }
        }
    }

    fn start<'a>(
        &mut self,
        binding: &'a Binding<Node>,
        clause: &'a Clause<Node>,
        frame: &Frame,
    ) -> Outcome<Driver<'a>> {
        let declared = self.declared_type(binding, frame)?;
        let (upcoming, course) = match clause {
            Clause::In(sequence) => {
                let sequence = self.value(sequence, frame)?;
                let cursor = sequence.cursor().ok_or_else(|| errors::expected("<sequence>", &sequence))?;
                (Datum::FALSE, Course::Elements(cursor))
            }
            Clause::Then { first, next } => (self.value(first, frame)?, Course::Explicit(next)),
            Clause::From { start, bound, step } => {
                (self.value(start, frame)?, self.numeric_course(bound.as_ref(), step.as_ref(), frame)?)
            }
        };
        Ok(Driver { binding, declared, upcoming, course })
    }

    fn numeric_course(
        &mut self,
        bound: Option<&(Bound, Node)>,
        step: Option<&Node>,
        frame: &Frame,
    ) -> Outcome<Course<'static>> {
        let limit = bound.map(|(_, limit)| self.value(limit, frame)).transpose()?;
        let has_step = step.is_some();
        let step = step.map_or(Ok(Datum::integer(1)), |step| self.value(step, frame))?;
        let end = match bound.map(|(bound, _)| bound) {
            Some(Bound::To) if has_step && self.is_negative(&step)? => End::Below,
            Some(Bound::To) | None => End::Above,
            Some(Bound::Below) => End::NotBelow,
            Some(Bound::Above) => End::NotAbove,
        };
        Ok(Course::Numeric { step, end: limit.map(|limit| (end, limit)) })
    }

    /// Binds the variables afresh, and tells whether every clause has a value for this round.
    #[inline(always)]
    fn begin_round(&mut self, drivers: &mut [Driver], frame: &Frame) -> Outcome<bool> {
        for driver in drivers.iter().filter(|driver| !matches!(driver.course, Course::Elements(_))) {
            self.bind_upcoming(driver, frame)?;
        }
        let mut has_elements = false;
        for driver in drivers.iter_mut() {
            match &mut driver.course {
                Course::Numeric { end: Some((end, limit)), .. } if self.has_ended(*end, &driver.upcoming, limit)? => {
                    return Ok(false);
                }
                Course::Elements(cursor) => {
                    let Some(element) = cursor.next(&self.meter)? else { return Ok(false) };
                    (driver.upcoming, has_elements) = (element, true);
                }
                _ => {}
            }
        }
        if has_elements {
            for driver in drivers.iter().filter(|driver| matches!(driver.course, Course::Elements(_))) {
                self.bind_upcoming(driver, frame)?;
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn bind_upcoming(&mut self, driver: &Driver, frame: &Frame) -> Outcome<()> {
        let bound = self.bind(driver.binding, driver.declared.as_ref(), read(&driver.upcoming), frame);
        Ok(bound.map_err(|error| error.at(driver.binding.span))?)
    }

    #[inline(always)]
    fn has_ended(&mut self, end: End, value: &Datum, limit: &Datum) -> Outcome<bool> {
        Ok(match end {
            End::Above => self.is_less(limit, value)?,
            End::Below => self.is_less(value, limit)?,
            End::NotAbove => !self.is_less(limit, value)?,
            End::NotBelow => !self.is_less(value, limit)?,
        })
    }

    #[inline(always)]
    fn advance(&mut self, driver: &mut Driver, frame: &Frame) -> Outcome<()> {
        let upcoming = match &driver.course {
            Course::Elements(_) => return Ok(()),
            Course::Explicit(next) => self.value(next, frame)?,
            Course::Numeric { step, .. } => {
                let current = read(&self.stack[frame.base + driver.binding.slot]);
                let sum = self.sum(&current, step)?;
                current.discard();
                sum
            }
        };
        std::mem::replace(&mut driver.upcoming, upcoming).discard();
        Ok(())
    }
}
