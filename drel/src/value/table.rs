//! Tables.

use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::extent::{Extent, Share};
use super::{Datum, Text};

/// Values under string keys, in the order of insertion. A clone shares the entries.
#[derive(Clone, Default)]
pub struct Table(Arc<Contents>);

#[derive(Clone, Default)]
struct Contents {
    entries: IndexMap<Text, Datum, RandomState>,
    /// The position of the first key with each lower-case form. Made when a caseless key first comes by.
    first_by_folded_key: OnceLock<HashMap<String, usize>>,
    extent: Extent,
}

impl Table {
    /// An entry's place in the two maps.
    const ENTRY_OVERHEAD: usize = 64;

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// The keys with their values.
    pub fn iter(&self) -> impl Iterator<Item = (&Text, &Datum)> {
        self.0.entries.iter()
    }

    /// The value under the first key that [matches](Text::matches).
    pub fn get(&self, key: &Text) -> Option<&Datum> {
        self.position(key).map(|position| &self.0.entries[position])
    }

    /// Sets the value under a key. A key that is there already keeps its place.
    pub fn insert(&mut self, key: Text, value: Datum) {
        if let Some(position) = self.position(&key) {
            return self.update(position, |old| *old = value);
        }
        let Contents { entries, first_by_folded_key, extent } = Arc::make_mut(&mut self.0);
        extent.add(&value);
        extent.grow(2 * key.size() + Self::ENTRY_OVERHEAD);
        if let Some(positions) = first_by_folded_key.get_mut() {
            positions.entry(key.folded().into_owned()).or_insert(entries.len());
        }
        entries.insert(key, value);
    }

    pub(crate) fn position(&self, key: &Text) -> Option<usize> {
        let Contents { entries, first_by_folded_key, .. } = &*self.0;
        // A caseless key is never added beside another of the same letters, so the first decides.
        let by_folded_key = |positions: &HashMap<String, usize>| {
            let position = *positions.get(&*key.folded())?;
            entries.get_index(position)?.0.matches(key).then_some(position)
        };
        if !key.is_caseless() {
            return entries.get_index_of(key).or_else(|| by_folded_key(first_by_folded_key.get()?));
        }
        let folded = |(position, key): (usize, &Text)| (key.folded().into_owned(), position);
        by_folded_key(first_by_folded_key.get_or_init(|| entries.keys().enumerate().rev().map(folded).collect()))
    }

    /// Changes the value at a [`position`](Self::position).
    pub(crate) fn update<R>(&mut self, position: usize, change: impl FnOnce(&mut Datum) -> R) -> R {
        let Contents { entries, extent, .. } = Arc::make_mut(&mut self.0);
        let before = Share::of(&entries[position]);
        let outcome = change(&mut entries[position]);
        extent.add(&entries[position]);
        extent.remove(before);
        outcome
    }

    /// The bytes that the next change must copy, because another value shares them.
    pub(crate) fn shared_bytes(&self) -> usize {
        let entry = |key: &Text| 2 * Self::ENTRY_OVERHEAD + key.len();
        if Arc::strong_count(&self.0) > 1 { self.0.entries.keys().map(entry).sum() } else { 0 }
    }

    pub(super) fn extent(&self) -> &Extent {
        &self.0.extent
    }
}

impl<K: Into<Text>, V: Into<Datum>> FromIterator<(K, V)> for Table {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut table = Self::default();
        entries.into_iter().for_each(|(key, value)| table.insert(key.into(), value.into()));
        table
    }
}

/// The order of the keys does not count.
impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        // A comparison counts as a pass over the smaller side, so that is the one whose keys are read.
        let (smaller, larger) =
            if self.extent().size() <= other.extent().size() { (self, other) } else { (other, self) };
        self.len() == other.len() && smaller.iter().all(|(key, value)| larger.get(key) == Some(value))
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caseless_key_on_either_side_ignores_case() {
        let table = Table::from_iter([("Fe".into(), 1), ("FE".into(), 2), (Text::from("Cu").into_caseless(), 3)]);
        assert_eq!(table.get(&"FE".into()), Some(&2.into()));
        assert_eq!(table.get(&"fe".into()), None);
        assert_eq!(table.get(&Text::from("FE").into_caseless()), Some(&1.into()));
        assert_eq!(table.get(&"CU".into()), Some(&3.into()));
    }
}
