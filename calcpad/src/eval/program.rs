//! A text that is compiled once and run from any thread.

use dialects_core::{Error, Result, Source, Span, Value, kit};

use super::code::Action;
use super::compile::Compiler;
use super::fast::Routine;
use super::interpreter::checked_name;
use super::machine::Machine;
use super::memory::{Memory, Slot};
use super::runner::run_prepared;
use crate::syntax::{Directive, Keyword, Line, Names, Reader, Sheet};
use crate::value::Datum;
use crate::{Calcpad, Engine};

/// A compiled text.
///
/// Its lines are compiled ahead up to the first block or definition of a unit. After that, what a
/// line means depends on the values, so each run compiles the lines that it reaches.
pub struct Program {
    engine: Engine,
    sheet: Sheet,
    memory: Memory,
    parameters: Vec<Slot>,
    prepared: Vec<Action>,
    /// The whole text for plain real arguments, if it can be specialised and has a plain result.
    routine: Option<Routine>,
}

impl kit::Program<Calcpad> for Program {
    fn compile(engine: &Engine, source: &Source, parameters: &[&str]) -> Result<Self> {
        let (sheet, mut machine) = (Sheet::read(source)?, Machine::new(engine));
        machine.begin(sheet.has_imaginary);
        let parameters = parameters
            .iter()
            .map(|name| Ok(machine.memory.declare(checked_name(name)?)))
            .collect::<Result<Vec<_>>>()?;
        let mut preparation = Preparation { machine, sheet: &sheet, actions: Vec::new(), uses: Vec::new() };
        let is_whole = preparation.prepare()?;
        if is_whole {
            preparation.check_names()?;
        }
        let Preparation { machine, actions: prepared, .. } = preparation;
        let mut memory = machine.memory;
        memory.forget_functions();
        let routine = is_whole.then(|| {
            let mut machine = Machine::with_memory(engine, memory.clone());
            machine.begin(sheet.has_imaginary);
            Routine::specialise_sheet(&mut machine, &sheet, &prepared, &parameters)
        });
        Ok(Self { engine: engine.clone(), sheet, memory, parameters, prepared, routine: routine.flatten() })
    }

    fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
        if let Some(routine) = &self.routine
            && let Some(reals) = arguments.iter().map(Datum::plain).collect::<Option<Vec<_>>>()
        {
            return routine.run_alone(&reals, &self.engine).map(Datum::from);
        }
        let mut machine = Machine::with_memory(&self.engine, self.memory.clone());
        for (&slot, argument) in self.parameters.iter().zip(arguments) {
            machine.store(slot, argument)?;
        }
        run_prepared(&mut machine, &self.sheet, &self.prepared, None)?
            .ok_or_else(|| Error::domain("the text has no value"))
    }

    #[inline]
    fn eval(&self, arguments: &[f64]) -> Result<f64> {
        match &self.routine {
            Some(routine) => routine.run_alone(arguments, &self.engine),
            None => self.eval_slowly(arguments),
        }
    }

    fn eval_columns(&self, columns: &[&[f64]], results: &mut [f64]) -> Result<()> {
        let mut arguments = vec![0.0; columns.len()];
        let row_by_row = |row: usize| {
            arguments.iter_mut().zip(columns).for_each(|(argument, column)| *argument = column[row]);
            self.eval(&arguments)
        };
        Routine::run_columns(self.routine.as_ref(), columns, results, row_by_row)
    }
}

impl Program {
    fn eval_slowly(&self, arguments: &[f64]) -> Result<f64> {
        Value::try_from(kit::Program::call(self, arguments.iter().map(|&real| real.into()).collect())?)?.try_into()
    }
}

/// Compiles the lines of a sheet without running them.
struct Preparation<'a> {
    machine: Machine,
    sheet: &'a Sheet,
    actions: Vec<Action>,
    uses: Vec<(Slot, Span)>,
}

impl Preparation<'_> {
    /// Says whether it came to the end.
    fn prepare(&mut self) -> Result<bool> {
        for line in &self.sheet.lines {
            let goes_on = match line.keyword {
                None | Some(Keyword::Const) => self.line(line)?,
                Some(Keyword::Directive(Directive::NoCalculation)) => false,
                Some(Keyword::Angle(_) | Keyword::Round | Keyword::Directive(_)) => line.formulas().next().is_none(),
                Some(_) => false,
            };
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn line(&mut self, line: &Line) -> Result<bool> {
        for segment in line.formulas() {
            let reader = Reader { sheet: self.sheet, line, segment };
            let statement = reader.statement(&self.machine.memory, self.machine.engine.limits())?;
            let mut compiler = Compiler::new(&mut self.machine, &self.sheet.source);
            let action = self.actions.push_mut(compiler.statement(&statement)?);
            self.uses.append(&mut compiler.uses);
            match action {
                Action::DefineUnit { .. } => return Ok(false),
                Action::DefineFunction(..) => drop(self.machine.perform(action)?),
                Action::Evaluate { .. } => {}
            }
        }
        Ok(true)
    }

    /// Refuses a name that is no parameter and no unit, and that no line assigns.
    fn check_names(&self) -> Result<()> {
        let memory = &self.machine.memory;
        let is_unknown = |slot| !memory.symbol(slot).is_declared && memory.unit(&memory.symbol(slot).name).is_none();
        let unknown = self.uses.iter().find(|&&(slot, _)| is_unknown(slot));
        unknown.map_or(Ok(()), |&(slot, span)| Err(memory.unknown_variable(slot).at(span)))
    }
}
