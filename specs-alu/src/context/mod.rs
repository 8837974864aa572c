//! All that one run knows, and that functions may ask about.

mod frequency;
mod identifiers;
mod records;
mod statistics;

use std::cell::OnceCell;
use std::sync::Arc;

use dialects_core::Result;
use dialects_core::kit::Meter;
use dialects_core::kit::pattern::{Options, Pattern};
use foldhash::HashMap;
pub use frequency::FrequencyMap;
pub(crate) use identifiers::{Identifier, Identifiers, Watched};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
pub(crate) use records::{Phase, Records};
pub use statistics::Statistics;

use crate::Engine;
use crate::time::Zone;
use crate::value::{Datum, Kind};

/// The state of a run.
pub struct Context {
    pub(crate) engine: Engine,
    pub(crate) meter: Meter,
    pub(crate) records: Records,
    pub(crate) identifiers: Identifiers,
    /// `#0` and on, as far as they were assigned.
    pub(crate) counters: Vec<Datum>,
    /// A host's variables with names longer than a letter.
    pub(crate) variables: Vec<Datum>,
    /// The offset in the output line just after the text last placed.
    pub(crate) next: usize,
    pub(crate) occurrences: FrequencyMap,
    zone: OnceCell<Zone>,
    random: Option<Xoshiro256PlusPlus>,
    patterns: HashMap<Options, HashMap<Box<[u8]>, Arc<Pattern>>>,
    /// The sizes of those patterns, each counted as at least a small one.
    pattern_bytes: usize,
}

impl Context {
    pub(crate) fn new(engine: &Engine) -> Self {
        Self {
            engine: engine.clone(),
            meter: engine.meter(),
            records: Records::new(engine.settings().word_separators),
            identifiers: Identifiers::default(),
            counters: Vec::new(),
            variables: Vec::new(),
            next: 0,
            occurrences: FrequencyMap::new(),
            zone: OnceCell::new(),
            random: None,
            patterns: HashMap::default(),
            pattern_bytes: 0,
        }
    }

    #[inline]
    pub(crate) fn counter(&mut self, number: usize) -> &mut Datum {
        if number >= self.counters.len() {
            self.counters.resize(number + 1, Datum::ZERO);
        }
        &mut self.counters[number]
    }

    /// Whether a value holds as a condition. To the original, zero is false in only two spellings.
    #[inline(always)]
    pub(crate) fn holds(&self, datum: &Datum) -> bool {
        if let Kind::Int(integer) = datum.0 { integer != 0 } else { self.holds_by_text(datum) }
    }

    fn holds_by_text(&self, datum: &Datum) -> bool {
        if self.engine.follows_original() && !datum.is_nan() {
            return !matches!(*datum.to_text(), [] | [b'0'] | [b'0', b'.', b'0']);
        }
        datum.is_true()
    }

    /// Admits a result of `count` times `size` bytes. A negative count is for the function to refuse.
    pub(crate) fn reserve(&self, count: i64, size: usize) -> Result<()> {
        self.meter.reserve(usize::try_from(count.max(0)).unwrap_or(usize::MAX), size)
    }

    pub(crate) fn zone(&self) -> Result<&Zone> {
        match self.zone.get() {
            Some(zone) => Ok(zone),
            None => Zone::of(&self.engine).map(|zone| self.zone.get_or_init(|| zone)),
        }
    }

    pub(crate) fn random(&mut self) -> &mut Xoshiro256PlusPlus {
        self.random.get_or_insert_with(|| Xoshiro256PlusPlus::seed_from_u64(self.engine.seed()))
    }

    /// A regular expression that was not known when the text was compiled.
    pub(crate) fn pattern(&mut self, source: &[u8], options: Options) -> Result<Arc<Pattern>> {
        const MOST_KEPT: usize = 16 << 20;
        const SMALL: usize = MOST_KEPT / 64;
        const STEPS_TO_COMPILE: u64 = 200;
        if let Some(pattern) = self.patterns.get(&options).and_then(|known| known.get(source)) {
            return Ok(pattern.clone());
        }
        if self.pattern_bytes >= MOST_KEPT {
            self.patterns.clear();
            self.pattern_bytes = 0;
        }
        self.meter.steps(STEPS_TO_COMPILE)?;
        let pattern = Arc::new(Pattern::new(source, options)?);
        self.patterns.entry(options).or_default().insert(source.into(), pattern.clone());
        self.pattern_bytes += pattern.size().max(SMALL);
        self.meter.scan(pattern.size())?;
        Ok(pattern)
    }
}
