//! Runs a worksheet line by line.

use std::ops::ControlFlow;
use std::rc::Rc;

use dialects_core::{Error, NameKind, Result};
use foldhash::HashMap;

use super::blocks::{Blocks, Counter, Turns};
use super::code::{Action, Node};
use super::commands::Interval;
use super::compile::Compiler;
use super::machine::Machine;
use crate::functions::sign;
use crate::syntax::{Directive, Head, Keyword, Line, Reader, SegmentKind, Sheet, Statement};
use crate::value::Datum;

/// Is told what a run comes to, to make a note of it.
pub(crate) trait Observer {
    /// A keyword for the note. These count even in a branch that is skipped.
    fn directive(&mut self, directive: Directive, line: &Line) -> Result<()>;

    /// The number after `#round`, or nothing for the default.
    fn round(&mut self, decimals: Option<f64>);

    /// Whether it wants to hear about the next line.
    fn is_watching(&self) -> bool;

    /// A comment, a heading, a figure, or a formula that is not evaluated.
    fn passage(&mut self, machine: &mut Machine, reader: Reader) -> Result<()>;

    /// A statement that is about to be performed.
    fn before(&mut self, machine: &Machine, reader: Reader, statement: &Statement) -> Result<()>;

    /// The value of that statement.
    fn after(&mut self, value: Option<&Datum>);

    fn end_line(&mut self, machine: &Machine, line: &Line) -> Result<()>;
}

/// Runs a sheet, of whose formulas the first have been `prepared`, and gives its last value.
pub(super) fn run_prepared(
    machine: &mut Machine,
    sheet: &Sheet,
    prepared: &[Action],
    observer: Option<&mut dyn Observer>,
) -> Result<Option<Datum>> {
    machine.begin(sheet.has_imaginary);
    let (blocks, statements, headers) = Default::default();
    let observer = observer.map(|observer| observer as &mut dyn Observer);
    let mut runner =
        Runner { machine, sheet, prepared, observer, blocks, statements, headers, evaluates: true, last: None };
    runner.run().map_err(|error| error.within(&sheet.source))?;
    Ok(runner.last)
}

/// Runs a sheet, and gives its last value.
pub(crate) fn run(machine: &mut Machine, sheet: &Sheet, observer: Option<&mut dyn Observer>) -> Result<Option<Datum>> {
    run_prepared(machine, sheet, &[], observer)
}

/// The turns of a loop that has no count.
const MOST_TURNS: u64 = 100_000_000;

struct Runner<'a> {
    machine: &'a mut Machine,
    sheet: &'a Sheet,
    prepared: &'a [Action],
    observer: Option<&'a mut dyn Observer>,
    blocks: Blocks,
    /// The statements inside loops, and the expressions after keywords, by the index of their formula.
    statements: HashMap<usize, Rc<(Statement, Action)>>,
    headers: HashMap<usize, Rc<Header>>,
    /// False under `#noc`.
    evaluates: bool,
    last: Option<Datum>,
}

/// What follows a keyword: an expression, and for `#for` its counter's slot and last value.
struct Header(Node, Option<(usize, Node)>);

impl<'a> Runner<'a> {
    fn run(&mut self) -> Result<()> {
        let mut index = 0;
        while let Some(line) = self.sheet.lines.get(index) {
            match self.line(line, index).map_err(|error| error.at(line.whole().span()))? {
                ControlFlow::Continue(next) => index = next,
                ControlFlow::Break(()) => return Ok(()),
            }
        }
        let unclosed = self.blocks.innermost().map(|index| &self.sheet.lines[index]);
        unclosed.map_or(Ok(()), |line| Err(Error::syntax(line.unclosed()).at(line.whole().span())))
    }

    /// Runs or skips one line, and gives the index of the next.
    fn line(&mut self, line: &'a Line, index: usize) -> Result<ControlFlow<(), usize>> {
        let is_running = self.blocks.is_running();
        if matches!(line.keyword, Some(Keyword::If | Keyword::Repeat | Keyword::For | Keyword::While)) {
            self.blocks.check_room(self.machine.engine.limits())?;
        }
        match line.keyword {
            Some(Keyword::If) => {
                self.blocks.open_condition(index);
                self.branch(line, false)?;
            }
            Some(Keyword::ElseIf) => self.branch(line, false)?,
            Some(Keyword::Else) => self.branch(line, true)?,
            Some(Keyword::EndIf) => self.blocks.close_condition()?,
            Some(Keyword::Repeat | Keyword::For | Keyword::While) => {
                let turns = if is_running { self.turns(line)? } else { None };
                self.blocks.open_loop(index, turns);
            }
            Some(Keyword::Loop) => return self.end_turn(index).map(ControlFlow::Continue),
            Some(Keyword::Angle(angle)) => self.machine.set_angle(angle),
            Some(Keyword::Directive(directive)) => self.directive(directive, line)?,
            Some(Keyword::Round) => self.round(line)?,
            _ if !is_running => {}
            None | Some(Keyword::Const) => self.segments(line)?,
            Some(Keyword::Break) if !self.blocks.is_in_loop() => return Ok(ControlFlow::Break(())),
            Some(Keyword::Continue) if !self.blocks.is_in_loop() => return Err(Error::syntax("no loop is open here")),
            Some(keyword @ (Keyword::Break | Keyword::Continue)) => self.blocks.interrupt(keyword == Keyword::Break),
            Some(Keyword::Preprocessor(name) | Keyword::Unsupported(name)) => return Err(Error::unsupported(name)),
            Some(Keyword::Unknown) => return Err(unknown_keyword(line)),
        }
        Ok(ControlFlow::Continue(index + 1))
    }

    fn directive(&mut self, directive: Directive, line: &Line) -> Result<()> {
        match directive {
            Directive::NoCalculation => self.evaluates = false,
            Directive::Equations | Directive::Values => self.evaluates = true,
            _ => {}
        }
        self.observer.as_mut().map_or(Ok(()), |observer| observer.directive(directive, line))
    }

    /// `#round` acts even in a skipped branch, where its formula need not have a value.
    fn round(&mut self, line: &'a Line) -> Result<()> {
        if self.observer.is_none() {
            return Ok(());
        }
        let decimals = match line.setting().map_or(Ok(None), |_| self.decimals(line)) {
            Err(error) if !error.is_fatal() && !self.blocks.is_running() => return Ok(()),
            decimals => decimals?,
        };
        self.observer.iter_mut().for_each(|observer| observer.round(decimals));
        Ok(())
    }

    fn decimals(&mut self, line: &'a Line) -> Result<Option<f64>> {
        let header = self.header(line)?;
        header.map(|header| self.machine.evaluate(&header.0)?.real("the number of decimals")).transpose()
    }

    fn branch(&mut self, line: &'a Line, is_else: bool) -> Result<()> {
        if is_else && line.formulas().next().is_some() {
            return Err(
                Error::syntax("only a comment may follow `#else`").with_hint("`#else if` has exactly one blank")
            );
        }
        if self.blocks.leave_branch(is_else)? && (is_else || self.condition(line)?) {
            self.blocks.enter_branch();
        }
        Ok(())
    }

    fn condition(&mut self, line: &'a Line) -> Result<bool> {
        let header = self.header(line)?.ok_or_else(|| Error::syntax("the condition is missing"))?;
        let value = self.machine.evaluate(&header.0)?.real("a condition")?;
        if value.is_finite() {
            Ok(value.abs() > 1e-12)
        } else {
            Err(Error::domain("the condition has no finite value"))
        }
    }

    /// Starts a loop, unless it has no turns.
    fn turns(&mut self, line: &'a Line) -> Result<Option<Turns>> {
        let open_ended = Turns { left: MOST_TURNS - 1, counter: None };
        if line.keyword == Some(Keyword::While) {
            return Ok(self.condition(line)?.then_some(open_ended));
        }
        let Some(header) = self.header(line)? else {
            let is_for = line.keyword == Some(Keyword::For);
            return if is_for { Err(Error::syntax("expected `name = first : last`")) } else { Ok(Some(open_ended)) };
        };
        let first = self.machine.evaluate(&header.0)?;
        let Some((slot, last)) = &header.1 else {
            let count = whole_count(first.real("the number of turns")?.round())?;
            return Ok(count.checked_sub(1).map(|left| Turns { left, counter: None }));
        };
        let Interval { from, to, unit } = Interval::new(first, &self.machine.evaluate(last)?)?;
        let left = whole_count((to - from).abs().floor())?;
        self.machine.store(*slot, Datum::new(from, unit.clone()))?;
        Ok(Some(Turns { left, counter: Some(Counter { slot: *slot, value: from, step: sign(to - from), unit }) }))
    }

    /// Ends a turn at the `#loop` of this index, and gives the index of the next line.
    fn end_turn(&mut self, index: usize) -> Result<usize> {
        let (start, Turns { left, mut counter }) = self.blocks.close_loop()?;
        let line = &self.sheet.lines[start];
        self.machine.count_run(line.whole().span().to(self.sheet.lines[index].whole().span()))?;
        if let Some(counter) = &mut counter {
            counter.value += counter.step;
            self.machine.store(counter.slot, Datum::new(counter.value, counter.unit.clone()))?;
        }
        let is_while = line.keyword == Some(Keyword::While);
        if left == 0 || is_while && !self.condition(line).map_err(|error| error.at(line.whole().span()))? {
            return Ok(index + 1);
        }
        self.blocks.open_loop(start, Some(Turns { left: left - 1, counter }));
        Ok(start + 1)
    }

    fn header(&mut self, line: &'a Line) -> Result<Option<Rc<Header>>> {
        let Some(segment) = line.formulas().next() else { return Ok(None) };
        if let Some(header) = self.headers.get(&segment.index) {
            return Ok(Some(header.clone()));
        }
        let (reader, limits) = (Reader { sheet: self.sheet, line, segment }, *self.machine.engine.limits());
        let mut compiler = Compiler::new(self.machine, &self.sheet.source);
        let header = if line.keyword == Some(Keyword::For) {
            let sweep = reader.sweep(&compiler.machine.memory, &limits)?;
            let (first, last) = (compiler.expression(&sweep.from)?, compiler.expression(&sweep.to)?);
            Header(first, Some((self.machine.memory.declare(&sweep.variable.text), last)))
        } else {
            let expression = reader.expression(&compiler.machine.memory, &limits)?;
            Header(compiler.expression(&expression)?, None)
        };
        Ok(Some(self.headers.entry(segment.index).or_insert(Rc::new(header)).clone()))
    }

    fn segments(&mut self, line: &'a Line) -> Result<()> {
        let mut observer = self.observer.take_if(|observer| observer.is_watching());
        for segment in &line.segments {
            let (reader, is_formula) =
                (Reader { sheet: self.sheet, line, segment }, segment.kind == SegmentKind::Formula);
            if is_formula && self.evaluates {
                self.formula(reader, &mut observer)?;
                continue;
            }
            if is_formula {
                self.define_only(reader)?;
            }
            if let Some(observer) = &mut observer {
                observer.passage(self.machine, reader)?;
            }
        }
        observer.map_or(Ok(()), |observer| self.observer.insert(observer).end_line(self.machine, line))
    }

    fn formula(&mut self, reader: Reader, observer: &mut Option<&'a mut dyn Observer>) -> Result<()> {
        if let Some(action) = self.prepared.get(reader.segment.index) {
            return self.perform(action, reader.line).map(drop);
        }
        let compiled = self.compiled(reader)?;
        let Some(observer) = observer else { return self.perform(&compiled.1, reader.line).map(drop) };
        observer.before(self.machine, reader, &compiled.0)?;
        observer.after(self.perform(&compiled.1, reader.line)?);
        Ok(())
    }

    fn perform(&mut self, action: &Action, line: &Line) -> Result<Option<&Datum>> {
        let value = self.machine.perform(action)?;
        if let (Some(Keyword::Const), Action::Evaluate { destination: Some((slot, _)), .. }) = (line.keyword, action) {
            self.machine.memory.variables[*slot].is_constant = true;
        }
        Ok(value.map(|value| &*self.last.insert(value)))
    }

    fn compiled(&mut self, reader: Reader) -> Result<Rc<(Statement, Action)>> {
        if let Some(compiled) = self.statements.get(&reader.segment.index) {
            return Ok(compiled.clone());
        }
        let statement = reader.statement(&self.machine.memory, self.machine.engine.limits())?;
        let action = Compiler::new(self.machine, &self.sheet.source).statement(&statement)?;
        let compiled = Rc::new((statement, action));
        if self.blocks.is_in_loop() {
            self.statements.insert(reader.segment.index, compiled.clone());
        }
        Ok(compiled)
    }

    /// Under `#noc` a formula need not be valid, but one that defines a function still does.
    fn define_only(&mut self, reader: Reader) -> Result<()> {
        let defined = reader.statement(&self.machine.memory, self.machine.engine.limits()).and_then(|statement| {
            let Head::Function(..) = statement.head else { return Ok(None) };
            let mut compiler = Compiler::new(self.machine, &self.sheet.source);
            compiler.is_lenient = true;
            let action = compiler.statement(&statement)?;
            self.machine.perform(&action)
        });
        defined.err().filter(Error::is_fatal).map_or(Ok(()), Err)
    }
}

fn whole_count(count: f64) -> Result<u64> {
    if (0.0..=MOST_TURNS as f64).contains(&count) {
        Ok(count as u64)
    } else {
        Err(Error::domain("the number of turns must lie between 0 and 10^8"))
    }
}

#[cold]
fn unknown_keyword(line: &Line) -> Error {
    let word = line.whole().text.split_whitespace().next().unwrap_or_default();
    Error::unknown(NameKind::Any, word, Keyword::spellings())
}
