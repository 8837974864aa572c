//! Matching with back-references and look-around, on fancy-regex.

use std::sync::OnceLock;

use fancy_regex::{BytesMode, CompileError, Regex, RegexBuilder, RegexInput, RuntimeError};

use super::{Captures, SIZE_LIMIT, Search};
use crate::error::{Error, Result};
use crate::limits::{Meter, with_stack};

/// The engine neither reports its work nor can be stopped. So a search is tried with one budget
/// after another, and each budget that it uses up is charged to the meter.
const BUDGETS: [usize; 4] = [1_000, 30_000, 1_000_000, 30_000_000];

/// A text of this length may need the last budget without any fault in the pattern.
const LONG_TEXT: usize = 500;

pub(super) struct Backtracking {
    text: String,
    /// By whether empty matches are barred, then by budget. `None` can never match.
    compiled: [[OnceLock<Result<Option<Regex>>>; BUDGETS.len()]; 2],
}

impl Backtracking {
    pub fn new(text: String) -> Result<Self> {
        let matcher = Self { text, compiled: Default::default() };
        matcher.regex(false, 0)?;
        Ok(matcher)
    }

    pub fn search(&self, search: Search, meter: &Meter) -> Result<Option<Captures>> {
        let budgets = &BUDGETS[..BUDGETS.len() - usize::from(search.text.len() < LONG_TEXT)];
        let mut spent = 0;
        for (tier, &budget) in budgets.iter().enumerate() {
            let Some(regex) = self.regex(search.not_empty, tier)? else { return Ok(None) };
            let input = RegexInput::new(search.text).from_pos(search.start).anchored(search.anchored);
            match regex.captures_input(input) {
                Ok(None) => return Ok(None),
                Ok(Some(found)) => {
                    let groups = found.iter().map(|group| group.map(|group| group.start()..group.end()));
                    return Ok(Some(Captures(groups.collect())));
                }
                Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => spent = budget,
                Err(_) => return Err(gave_up("has too many choices open at once")),
            }
            meter.steps(spent as u64)?;
        }
        Err(gave_up(&format!("passed the backtracking limit of {spent} steps")))
    }

    fn regex(&self, not_empty: bool, tier: usize) -> Result<Option<&Regex>> {
        let cell = &self.compiled[usize::from(not_empty)][tier];
        let compiled = cell.get_or_init(|| with_stack(|| compile(&self.text, not_empty, BUDGETS[tier])));
        compiled.as_ref().map(Option::as_ref).map_err(Clone::clone)
    }
}

fn compile(text: &str, not_empty: bool, budget: usize) -> Result<Option<Regex>> {
    let mut builder = RegexBuilder::new(text);
    builder.bytes_mode(BytesMode::Ascii).find_not_empty(not_empty).backtrack_limit(budget);
    match builder.delegate_size_limit(SIZE_LIMIT).max_prog_size(1 << 18).build() {
        Ok(regex) => Ok(Some(regex)),
        Err(fancy_regex::Error::CompileError(cause)) if matches!(*cause, CompileError::PatternCanNeverMatch) => {
            Ok(None)
        }
        Err(cause) => Err(Error::syntax(format!("the regular expression cannot be compiled ({cause})"))),
    }
}

#[cold]
fn gave_up(reason: &str) -> Error {
    Error::domain(format!("the regular expression {reason}"))
        .with_hint("without back-references and look-around it would run in linear time")
}
