//! The cycles of a run: the units once for each record, and once more after the last.

mod field;
mod input;
mod layout;
mod output;
mod shortcut;

use std::io::{Read, Write};

use dialects_core::{Error, ErrorKind, Result, Source, Span};
use input::Input;
use output::Output;
use shortcut::Shortcut;

use super::Specification;
use super::unit::{Plan, Unit};
use crate::context::{Context, Phase};
use crate::eval::Code;
use crate::record::{Index, Part, Separators};
use crate::value::Datum;

pub(super) fn run(specification: &Specification, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    let Specification { engine, source, plan } = specification;
    let mut run = Run {
        plan,
        source,
        context: Context::new(engine),
        stack: Vec::new(),
        input: Input::new(if plan.reads_input { Some(input) } else { None }, engine.settings()),
        output: Output::new(output),
        index: Index::new(Part::Word, Separators::Whitespace),
        tallies: vec![Tally::default(); plan.tallies],
        is_muted: false,
        warned: 0,
    };
    run.context.identifiers.watched = plan.watched;
    let outcome = run.cycles().map_err(|error| run.with_record_number(error));
    // If the lines before a fault are lost too, that is the graver news.
    run.output.flush().and(outcome)
}

struct Run<'a> {
    plan: &'a Plan,
    source: &'a Source,
    context: Context,
    stack: Vec<Datum>,
    input: Input<'a>,
    output: Output<'a>,
    /// For splitting what is not the record.
    index: Index,
    tallies: Vec<Tally>,
    /// Whether `NOWRITE` has run in this cycle.
    is_muted: bool,
    /// The identifiers that a warning has named.
    warned: u64,
}

/// What a `NUMBER`, `WHILE` or `SKIP` unit remembers.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u64,
    /// How far the input had come when a loop began its count.
    progress: u64,
}

/// The position of the unit that ends a cycle.
const END: usize = usize::MAX;

/// The cycles before a shortcut that led nowhere is tried again.
const PAUSE: u64 = 8;

impl Run<'_> {
    #[inline(never)]
    fn cycles(&mut self) -> Result<()> {
        if self.plan.reads_input {
            self.context.records.phase = Phase::Reading;
            let (shortcut, mut next_try) = (Shortcut::of(self.plan), 0);
            while self.read()? {
                self.context.records.cycles += 1;
                self.cycle(0)?;
                if let Some(shortcut) = &shortcut
                    && self.context.records.cycles >= next_try
                    && self.take(shortcut)? == 0
                {
                    next_try = self.context.records.cycles + PAUSE;
                }
            }
            self.context.records.run_dry();
        }
        self.run_out()
    }

    /// Without input this is the only cycle, and it always writes a line.
    #[inline(never)]
    fn run_out(&mut self) -> Result<()> {
        self.context.records.phase = Phase::RunOut;
        let start = if self.plan.reads_input { self.plan.run_out } else { Some(0) };
        start.map_or(Ok(()), |start| self.cycle(start))
    }

    #[inline(always)]
    fn cycle(&mut self, start: usize) -> Result<()> {
        self.context.meter.steps(self.plan.steps())?;
        self.context.identifiers.start_cycle();
        self.is_muted = false;
        let mut position = start;
        while let Some((unit, span)) = self.plan.units.get(position) {
            position = self.unit(unit, *span).map_err(|error| error.at(*span))?.unwrap_or(position + 1);
        }
        if self.output.is_used || !self.plan.reads_input { self.write() } else { Ok(()) }
    }

    /// Runs a unit, and gives the position of the next if that is not the one after it.
    #[inline(always)]
    fn unit(&mut self, unit: &Unit, span: Span) -> Result<Option<usize>> {
        match unit {
            Unit::Field(field) => self.field(field, span)?,
            Unit::Item(item) => self.item(item, span)?,
            Unit::Set(code) => code.execute(&mut self.context, &mut self.stack)?,
            Unit::Separate(part, separators) => self.separate(*part, *separators)?,
            Unit::Pad(pad) => self.output.pad = *pad,
            Unit::Jump(target) => return Ok(Some(*target)),
            Unit::If { condition, otherwise } => return Ok((!self.holds(condition)?).then_some(*otherwise)),
            Unit::While { condition, otherwise, tally, most_turns } => {
                return Ok((!self.turns(condition, *tally, *most_turns)?).then_some(*otherwise));
            }
            Unit::Break { level, otherwise } => {
                return Ok((!self.context.identifiers.is_established(*level)).then_some(*otherwise));
            }
            Unit::Skip { condition, until, tally } => return Ok(self.skips(condition, *until, *tally)?.then_some(END)),
            Unit::Assert { condition, text } => self.assert(condition, text)?,
            Unit::Abend(message) => return Err(Error::raised(format!("ABEND: {message}"))),
            Unit::Read { stops } => return Ok((!self.read_more(*stops)?).then_some(END)),
            Unit::Unread => self.unread()?,
            Unit::Write => self.write()?,
            Unit::NoWrite => self.is_muted = true,
            Unit::Continue => return Ok(Some(END)),
            Unit::Redo => self.redo(),
            Unit::Select { second } => self.context.records.selects_second = *second,
            Unit::Eof => return Ok((self.context.records.phase == Phase::Reading).then_some(END)),
        }
        Ok(None)
    }

    /// The record may have to be split anew.
    fn separate(&mut self, part: Part, separators: Separators) -> Result<()> {
        self.context.records.separate(part, separators);
        self.context.meter.reserve(self.context.records.selected().len(), 1)
    }

    #[inline]
    fn holds(&mut self, condition: &Code) -> Result<bool> {
        condition.execute(&mut self.context, &mut self.stack)?;
        Ok(self.stack.last().is_some_and(|value| self.context.holds(value)))
    }

    /// Whether a loop takes another turn.
    #[inline(never)]
    fn turns(&mut self, condition: &Code, tally: usize, most_turns: u64) -> Result<bool> {
        let goes_on = self.holds(condition)?;
        let (tally, progress) = (&mut self.tallies[tally], self.input.count + self.context.records.cycles);
        let earlier = if tally.progress == progress { tally.count } else { 0 };
        *tally = Tally { count: if goes_on { earlier + 1 } else { 0 }, progress };
        if tally.count > most_turns {
            return Err(Error::raised(format!("the loop has taken {most_turns} turns without reading a record"))
                .with_hint("raise the configured `while-guard-limit`, or use --no-while-guard"));
        }
        Ok(goes_on)
    }

    #[inline(never)]
    fn skips(&mut self, condition: &Code, until: bool, tally: usize) -> Result<bool> {
        if self.tallies[tally].count == 0 && self.holds(condition)? == until {
            self.tallies[tally].count = 1;
        }
        Ok(self.tallies[tally].count == 0)
    }

    #[inline(never)]
    fn assert(&mut self, condition: &Code, text: &str) -> Result<()> {
        if self.holds(condition)? { Ok(()) } else { Err(Error::raised(format!("the assertion {text} failed"))) }
    }

    #[inline(always)]
    fn read(&mut self) -> Result<bool> {
        self.input.read(self.context.records.advance(), &mut self.output, &self.context.meter)
    }

    /// `READ` or `READSTOP`: whether the cycle goes on.
    #[inline(never)]
    fn read_more(&mut self, stops: bool) -> Result<bool> {
        if self.context.records.selects_second {
            return Err(Error::domain("no record can be read while `SELECT SECOND` holds"));
        }
        let found = self.read()?;
        self.context.records.extra_reads += u64::from(found);
        if stops && !found {
            self.context.records.run_dry();
        }
        Ok(found || !stops)
    }

    #[inline(never)]
    fn unread(&mut self) -> Result<()> {
        self.context.meter.reserve(self.context.records.selected().len(), 1)?;
        if !self.input.has_run_dry && self.input.pushed_back.replace(self.context.records.take()).is_some() {
            return Err(Error::domain("only one record can be unread at a time"));
        }
        Ok(())
    }

    #[inline(never)]
    fn redo(&mut self) {
        self.context.records.advance().fill(|bytes| bytes.extend_from_slice(self.output.line()));
        self.output.drop_line();
        (self.output.is_used, self.context.next) = (false, 0);
    }

    #[inline(always)]
    fn write(&mut self) -> Result<()> {
        self.output.is_used = false;
        let withheld = self.plan.print_only.filter(|rule| {
            self.context.records.phase == Phase::Reading
                && !rule.level.is_some_and(|level| self.context.identifiers.is_established(level))
        });
        match withheld {
            Some(rule) if rule.keeps => return Ok(()),
            None if !self.is_muted => self.output.finish_line()?,
            _ => self.output.drop_line(),
        }
        self.context.next = 0;
        Ok(())
    }

    fn with_record_number(&self, error: Error) -> Error {
        let is_about_data =
            error.hint().is_none() && !matches!(error.kind(), ErrorKind::Io { .. } | ErrorKind::Cancelled);
        if is_about_data && self.context.records.phase == Phase::Reading && error.span().is_some() {
            return error.with_hint(format!("this happened at record {} of the input", self.input.count));
        }
        error
    }
}
