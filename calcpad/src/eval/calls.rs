//! Calls of custom functions, with the results of costly ones remembered.

use dialects_core::kit::{with_stack, wrong_arity};
use dialects_core::{Error, NameKind, Result};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::code::Function;
use super::machine::{Arguments, Machine, settled};
use super::memory::FunctionId;
use crate::syntax::COMMA_HINT;
use crate::units::Stage;
use crate::value::Datum;

type Key = (FunctionId, SmallVec<[(u64, u64); 4]>);

/// The results of costly calls since anything that they could depend on last changed.
#[derive(Default)]
pub(super) struct Recollection {
    results: HashMap<Key, (Arguments, Datum)>,
    /// Counts assignments, definitions and calls of functions with a state, such as `random`.
    changes: u64,
    /// Counts calls and `$` commands.
    work: u64,
}

impl Recollection {
    const LEAST_WORK: u64 = 32;
    const MOST_RESULTS: usize = 4096;

    /// Makes the calls under way count as costly.
    pub fn note_command(&mut self) {
        self.work += Self::LEAST_WORK;
    }

    fn key(id: FunctionId, arguments: &[Datum]) -> Key {
        (id, arguments.iter().map(|argument| (argument.re().to_bits(), argument.im().to_bits())).collect())
    }

    #[inline]
    fn recall(&self, id: FunctionId, arguments: &[Datum]) -> Option<Datum> {
        if self.results.is_empty() {
            return None;
        }
        let (known, result) = self.results.get(&Self::key(id, arguments))?;
        known.iter().zip(arguments).all(|(known, argument)| known.unit == argument.unit).then(|| result.clone())
    }

    fn remember(&mut self, id: FunctionId, arguments: Arguments, result: &Datum) {
        if self.results.len() == Self::MOST_RESULTS {
            self.results.clear();
        }
        self.results.insert(Self::key(id, &arguments), (arguments, result.clone()));
    }
}

impl Function {
    pub fn check_arity(&self, count: usize) -> Result<()> {
        let wanted = self.parameters.len();
        if count == wanted {
            return Ok(());
        }
        let error = wrong_arity(&self.signature, wanted, Some(wanted), count);
        Err(if self.signature.contains(',') { error.with_hint(COMMA_HINT) } else { error })
    }
}

impl Machine {
    /// Notes that a call might now give another result than before.
    #[inline]
    pub(super) fn note_change(&mut self) {
        self.recollection.changes += 1;
        if !self.recollection.results.is_empty() {
            self.recollection.results.clear();
        }
    }

    pub(super) fn call(&mut self, id: FunctionId, arguments: Arguments) -> Result<Datum> {
        let Some(function) = self.memory.function(id).cloned() else {
            return Err(Error::unknown(
                NameKind::Function,
                self.memory.function_name(id),
                self.memory.function_names(),
            ));
        };
        function.check_arity(arguments.len())?;
        self.recollection.work += 1;
        if let Some(result) = self.recollection.recall(id, &arguments) {
            return Ok(result);
        }
        let Recollection { changes, work, .. } = self.recollection;
        let result = self.enter(&function, &arguments)?;
        if self.recollection.changes == changes && self.recollection.work - work >= Recollection::LEAST_WORK {
            self.recollection.remember(id, arguments, &result);
        }
        Ok(result)
    }

    fn enter(&mut self, function: &Function, arguments: &[Datum]) -> Result<Datum> {
        self.count_run(function.span)?;
        self.meter().enter_call()?;
        for (&slot, argument) in function.parameters.iter().zip(arguments) {
            self.bind(slot, argument.clone());
        }
        let value = with_stack(|| self.evaluate(&function.body));
        self.meter().leave_call();
        let result = value.and_then(|value| settled(value, function.target.as_ref(), Stage::Call));
        result.map_err(|error| error.at(function.span).within(&function.source))
    }
}
