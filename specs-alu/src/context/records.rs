//! The record that the units see, and the one before it.

use dialects_core::{Error, Result};

use crate::record::{Part, Record, Separators};

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// An expression is evaluated by itself.
    NoInput,
    Reading,
    RunOut,
}

pub(crate) struct Records {
    /// The two take turns, so that keeping the previous record copies nothing.
    pair: [Record; 2],
    latest: bool,
    has_latest: bool,
    pub selects_second: bool,
    pub phase: Phase,
    pub cycles: u64,
    /// The records that `READ` and `READSTOP` took.
    pub extra_reads: u64,
}

impl Records {
    pub fn new(word_separators: Separators) -> Self {
        let records = Self {
            pair: [Record::new([]), Record::new([])],
            latest: false,
            has_latest: false,
            selects_second: false,
            phase: Phase::NoInput,
            cycles: 0,
            extra_reads: 0,
        };
        records.separate(Part::Word, word_separators);
        records
    }

    /// The selected record. In the run-out there is none, and this one is empty.
    #[inline]
    pub fn selected(&self) -> &Record {
        &self.pair[usize::from(self.latest != self.selects_second)]
    }

    #[inline]
    pub fn selected_mut(&mut self) -> &mut Record {
        &mut self.pair[usize::from(self.latest != self.selects_second)]
    }

    /// The selected record, for a function that cannot do without.
    #[inline]
    pub fn required(&self) -> Result<&Record> {
        if self.has_latest || self.selects_second { Ok(self.selected()) } else { Err(self.absent()) }
    }

    /// The text that was given, or else the record.
    #[inline]
    pub fn or<'a>(&'a self, text: Option<&'a [u8]>) -> Result<&'a [u8]> {
        text.map_or_else(|| self.required().map(Record::as_bytes), Ok)
    }

    /// Refuses to count records where there is no input at all.
    pub fn counted(&self) -> Result<&Self> {
        if self.phase == Phase::NoInput { Err(self.absent()) } else { Ok(self) }
    }

    /// Makes the latest record the previous one, and gives an empty one to be filled.
    #[inline]
    pub fn advance(&mut self) -> &mut Record {
        self.latest ^= self.has_latest;
        self.has_latest = true;
        self.selects_second = false;
        let record = &mut self.pair[usize::from(self.latest)];
        record.clear();
        record
    }

    /// Notes that no record came.
    pub fn run_dry(&mut self) {
        self.has_latest = false;
    }

    /// Takes the latest record away, and leaves an empty one.
    pub fn take(&mut self) -> Vec<u8> {
        let record = &mut self.pair[usize::from(self.latest)];
        let bytes = record.as_bytes().to_vec();
        record.clear();
        bytes
    }

    pub fn separate(&self, part: Part, separators: Separators) {
        self.pair.iter().for_each(|record| record.separate(part, separators));
    }

    #[cold]
    fn absent(&self) -> Error {
        match self.phase {
            Phase::NoInput => Error::domain("this needs a record, and there is no input")
                .with_hint("in a specification, `PRINT` evaluates an expression for each record"),
            _ => Error::domain("this needs a record, and the run-out cycle has none"),
        }
    }
}
