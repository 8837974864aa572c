//! Code that sees only `f64`.
//!
//! [`lower`] specialises a node for the values and units that the variables have now: it inlines
//! custom functions, folds constants, and turns unit conversions into factors. The resulting
//! [`code`] becomes [`closures`] for one row, and where it is pure also a [`tape`] for blocks of rows.
//! A host's short formula also becomes a [`thread`].
//! Whatever cannot be specialised, or would be an error, is left to the general evaluator.

mod closures;
mod code;
mod frame;
mod loops;
mod lower;
mod lower_calls;
mod lower_loops;
mod tape;
mod thread;

use dialects_core::Result;

use self::closures::Closure;
use self::code::Code;
pub(super) use self::frame::Services;
use self::frame::{Frame, OnDemand, Provider};
use self::lower::{Lowerer, Shared, Term};
pub(super) use self::lower_loops::result_unit;
use self::tape::{Lanes, Rows, Tape, Varying};
use self::thread::Thread;
use super::code::{Action, Node};
use super::machine::Machine;
use super::memory::Slot;
use crate::Engine;
use crate::syntax::{Keyword, Sheet};
use crate::units::Unit;
use crate::value::Datum;

/// Specialised code, ready to run.
pub(super) struct Routine {
    closure: Closure,
    tape: Option<Tape>,
    thread: Option<Thread>,
    registers: usize,
    shared: Vec<Shared>,
    is_random: bool,
    /// What one run counts as, apart from its loops.
    pub steps: u64,
    /// The unit of its result.
    pub unit: Option<Unit>,
}

impl Routine {
    /// Specialises a node in which the `parameters` are arguments of these units.
    pub fn specialise(machine: &mut Machine, node: &Node, parameters: &[(Slot, Option<Unit>)]) -> Result<Option<Self>> {
        let mut lowerer = Lowerer::new(machine, parameters);
        let term = lowerer.lower(node);
        lowerer.machine.meter().steps(lowerer.steps_since(0))?;
        Ok(term.map(|term| Self::new(lowerer, term, false)))
    }

    /// Specialises a whole sheet without blocks, whose statements are the `actions`, for a plain result.
    pub fn specialise_sheet(
        machine: &mut Machine,
        sheet: &Sheet,
        actions: &[Action],
        parameters: &[Slot],
    ) -> Option<Self> {
        if machine.mode().complex {
            return None;
        }
        let parameters: Vec<_> = parameters.iter().map(|&slot| (slot, None)).collect();
        let (mut lowerer, mut last) = (Lowerer::new(machine, &parameters), None);
        for line in &sheet.lines {
            match line.keyword {
                Some(Keyword::Angle(angle)) => lowerer.machine.set_angle(angle),
                Some(Keyword::Const) => return None,
                _ => {}
            }
            for segment in line.formulas() {
                lowerer.statement(&actions[segment.index], &mut last)?;
            }
        }
        last.filter(|term| term.unit.is_none()).map(|term| Self::new(lowerer, term, true))
    }

    fn new(lowerer: Lowerer, result: Term, is_for_host: bool) -> Self {
        let steps = lowerer.steps_since(0);
        let Lowerer { mut prelude, registers, shared, is_random, .. } = lowerer;
        prelude.push(result.code);
        let code = Code::sequence(prelude);
        let thread = is_for_host.then(|| Thread::spin(&code)).flatten();
        let tape = is_for_host.then(|| Tape::record(&code, Varying::Arguments)).flatten();
        Self { closure: closures::build(code), tape, thread, registers, shared, is_random, steps, unit: result.unit }
    }

    /// Runs it for a machine, and hands back the variables that it has assigned, even after an error.
    pub fn run_on(&self, machine: &mut Machine) -> Result<Datum> {
        let mut registers = vec![0.0; self.registers];
        machine.services.forget();
        let result = Frame::run(&self.closure, &[], &mut registers, &mut machine.services);
        for Shared { slot, register, unit, initial } in &self.shared {
            if registers[*register].to_bits() != initial.to_bits() {
                machine.store(*slot, Datum::new(registers[*register], unit.clone()))?;
            }
        }
        if self.is_random {
            machine.note_change();
        }
        result.map(|number| Datum::new(number, self.unit.clone()))
    }

    /// Runs it for a host, from a fresh state.
    #[inline]
    pub fn run_alone(&self, arguments: &[f64], engine: &Engine) -> Result<f64> {
        let value = self.thread.as_ref().map_or(f64::NAN, |thread| thread.run(arguments));
        if value.is_nan() { self.run_closures(arguments, engine) } else { Ok(value) }
    }

    #[inline(never)]
    fn run_closures(&self, arguments: &[f64], engine: &Engine) -> Result<f64> {
        self.run(arguments, &mut OnDemand::new(engine))
    }

    #[inline]
    pub fn run(&self, arguments: &[f64], services: &mut dyn Provider) -> Result<f64> {
        if self.registers == 0 {
            return Frame::run(&self.closure, arguments, &mut [], services);
        }
        self.run_with_registers(arguments, services)
    }

    fn run_with_registers(&self, arguments: &[f64], services: &mut dyn Provider) -> Result<f64> {
        const FEW: usize = 8;
        const MANY: usize = 256;
        match self.registers {
            count if count <= FEW => Frame::run(&self.closure, arguments, &mut [0.0; FEW], services),
            count if count <= MANY => Frame::run(&self.closure, arguments, &mut [0.0; MANY], services),
            count => Frame::run(&self.closure, arguments, &mut vec![0.0; count], services),
        }
    }

    /// Fills `results` in blocks where it can. Otherwise, and to report an error, it uses `one_row`.
    pub fn run_columns(
        routine: Option<&Self>,
        columns: &[&[f64]],
        results: &mut [f64],
        mut one_row: impl FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        let (tape, mut lanes) = (routine.and_then(|routine| routine.tape.as_ref()), Lanes::default());
        for (block, results) in results.chunks_mut(tape::BLOCK).enumerate() {
            let range = block * tape::BLOCK..block * tape::BLOCK + results.len();
            let rows = Rows { columns, range: range.clone(), arguments: &[], registers: &[] };
            if !tape.is_some_and(|tape| tape.fill(&rows, &mut lanes, results)) {
                for (row, result) in range.zip(results) {
                    *result = one_row(row)?;
                }
            }
        }
        Ok(())
    }
}
