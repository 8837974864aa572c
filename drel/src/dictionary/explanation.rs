//! How a value was reached.

use std::fmt;

use foldhash::HashMap;
use indexmap::IndexSet;

use crate::value::Datum;

/// A value with all that went into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The value, as [`Dataset::derive`](super::Dataset::derive) gives it.
    pub value: Datum,
    /// An outline: each step is followed by those that it used, one level deeper.
    pub steps: Vec<Step>,
    /// What the file would need in order that no part of the value were missing.
    pub lacking: Vec<String>,
}

/// One line of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The level in the outline, from 0.
    pub depth: usize,
    /// An item's data name, or words for the rows that were looked for.
    pub name: String,
    /// The row, from 1, for an item of a Loop category.
    pub row: Option<usize>,
    /// The value.
    pub value: Datum,
    /// Where that came from.
    pub origin: Origin,
    /// Whether what it used is left out, because an earlier line shows it.
    pub is_repeat: bool,
}

/// Where a value came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The file.
    Stored,
    /// A method of the item or its category.
    Derived,
    /// The dictionary's default, which may depend on other items.
    Default,
    /// Nowhere.
    Missing,
    /// It was needed while it was being worked out, and so was missing there.
    Circular,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stored => "stored",
            Self::Derived => "derived",
            Self::Default => "default",
            Self::Missing => "missing",
            Self::Circular => "circular",
        })
    }
}

/// Records which values each one used. The default records nothing.
#[derive(Default)]
pub(super) struct Trace {
    records: Vec<Record>,
    /// What each value under way has used so far, after what the caller has. Empty if nothing is recorded.
    open: Vec<IndexSet<usize>>,
    notes: HashMap<(String, Option<u32>), usize>,
}

struct Record {
    step: Step,
    uses: IndexSet<usize>,
}

impl Trace {
    pub fn recording() -> Self {
        Self { open: vec![IndexSet::new()], ..Self::default() }
    }

    /// Begins the work on a value.
    pub fn open(&mut self) {
        if !self.open.is_empty() {
            self.open.push(IndexSet::new());
        }
    }

    /// Ends the work that was begun last, and gives a number by which to [`reuse`](Self::reuse) it.
    pub fn close(&mut self, name: &str, row: Option<u32>, value: &Datum, origin: Origin) -> usize {
        let (number, Some(uses)) = (self.records.len(), self.open.pop()) else { return 0 };
        let row = row.map(|row| row as usize + 1);
        let step = Step { depth: 0, name: name.to_owned(), row, value: value.clone(), origin, is_repeat: false };
        self.records.push(Record { step, uses });
        self.reuse(number);
        number
    }

    /// Ends work that explains nothing.
    pub fn discard(&mut self) {
        self.open.pop();
    }

    pub fn reuse(&mut self, number: usize) {
        if let Some(uses) = self.open.last_mut() {
            uses.insert(number);
        }
    }

    /// Records something that was wanted and not there.
    pub fn note(&mut self, name: impl FnOnce() -> String, row: Option<u32>, origin: Origin) {
        if self.open.is_empty() {
            return;
        }
        let key = (name(), row);
        if let Some(&known) = self.notes.get(&key) {
            return self.reuse(known);
        }
        self.open();
        let number = self.close(&key.0, row, &Datum::Missing, origin);
        self.notes.insert(key, number);
    }

    pub fn explain(mut self, value: Datum) -> Explanation {
        let roots = self.open.pop().unwrap_or_default();
        let lacking = if value.holds_missing() { self.lacking(&roots) } else { Vec::new() };
        Explanation { value, steps: self.outline(&roots), lacking }
    }

    fn outline(&self, roots: &IndexSet<usize>) -> Vec<Step> {
        let (mut steps, mut is_shown) = (Vec::new(), vec![false; self.records.len()]);
        let mut waiting: Vec<(usize, usize)> = roots.iter().rev().map(|&root| (root, 0)).collect();
        while let Some((number, depth)) = waiting.pop() {
            let Record { step, uses } = &self.records[number];
            let is_repeat = std::mem::replace(&mut is_shown[number], true) && !uses.is_empty();
            steps.push(Step { depth, is_repeat, ..step.clone() });
            if !is_repeat {
                waiting.extend(uses.iter().rev().map(|&used| (used, depth + 1)));
            }
        }
        steps
    }

    /// Follows missing values down to those that used nothing missing themselves.
    fn lacking(&self, roots: &IndexSet<usize>) -> Vec<String> {
        let is_lacking: Vec<bool> = self
            .records
            .iter()
            .map(|Record { step, .. }| step.origin != Origin::Circular && step.value.holds_missing())
            .collect();
        let (mut names, mut is_seen) = (IndexSet::<&str>::new(), vec![false; self.records.len()]);
        let mut waiting: Vec<usize> = roots.iter().rev().copied().filter(|&root| is_lacking[root]).collect();
        while let Some(number) = waiting.pop() {
            if std::mem::replace(&mut is_seen[number], true) {
                continue;
            }
            let (Record { step, uses }, before) = (&self.records[number], waiting.len());
            waiting.extend(uses.iter().rev().filter(|&&used| is_lacking[used]));
            if waiting.len() == before {
                names.insert(&step.name);
            }
        }
        names.into_iter().map(str::to_owned).collect()
    }
}
