//! How often each text has been seen.

use dialects_core::Result;
use dialects_core::kit::Meter;
use foldhash::HashMap;

/// Counts of texts, for the typed frequency-map functions.
///
/// ```
/// use dialects_specs_alu::{FrequencyMap, functions};
///
/// let mut colours = FrequencyMap::new();
/// for colour in ["red", "blue", "red"] {
///     functions::fmap_sample(&mut colours, colour.as_bytes());
/// }
/// assert_eq!(functions::fmap_common(&colours), b"red");
/// ```
#[derive(Clone, Debug, Default)]
pub struct FrequencyMap {
    counts: HashMap<Box<[u8]>, u64>,
    total: u64,
    bytes: usize,
}

impl FrequencyMap {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `amount` to a key's count, which lists the key even if that is 0, and gives the count.
    #[inline]
    pub(crate) fn add(&mut self, key: &[u8], amount: u64) -> u64 {
        self.total += amount;
        if let Some(count) = self.counts.get_mut(key) {
            *count += amount;
            return *count;
        }
        self.insert(key, amount);
        amount
    }

    #[inline(never)]
    fn insert(&mut self, key: &[u8], count: u64) {
        // A slot in a table that has just doubled, and the least that the allocator hands out.
        const OVERHEAD: usize = 88;
        self.bytes += key.len() + OVERHEAD;
        self.counts.insert(key.into(), count);
    }

    /// Refuses to take a key if the map could then pass the memory limit.
    #[inline]
    pub(crate) fn admit(&self, key: &[u8], meter: &Meter) -> Result<()> {
        meter.admit(self.bytes + key.len())
    }

    pub(crate) fn count(&self, key: &[u8]) -> u64 {
        self.counts.get(key).copied().unwrap_or(0)
    }

    pub(crate) fn total(&self) -> u64 {
        self.total
    }

    /// The keys and counts, in no order.
    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = (&[u8], u64)> {
        self.counts.iter().map(|(key, count)| (&**key, *count))
    }
}
