//! Named fields, in the order in which they were added.

use std::fmt;

use indexmap::IndexMap;

use super::Datum;
use super::heap::dismantle;
use crate::vector::Text;

/// A field holds what a variable would, so its value is taken with [`Datum::read`].
#[derive(Clone, Default)]
pub struct Record {
    fields: IndexMap<Text, Datum, foldhash::fast::RandomState>,
    /// Made by `const [...]`, and so closed to new fields.
    pub is_sealed: bool,
}

impl Record {
    /// About what one field takes, with its name.
    pub const FIELD_BYTES: usize = 96;

    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn get(&self, name: &[u8]) -> Option<&Datum> {
        self.fields.get(name)
    }

    pub fn get_mut(&mut self, name: &[u8]) -> Option<&mut Datum> {
        self.fields.get_mut(name)
    }

    /// The field at a position from 0.
    pub fn at(&self, position: usize) -> Option<(&Text, &Datum)> {
        self.fields.get_index(position)
    }

    pub fn insert(&mut self, name: Text, value: Datum) {
        self.fields.insert(name, value);
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Text, &Datum)> {
        self.fields.iter()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &Text> {
        self.fields.keys()
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = &Datum> {
        self.fields.values()
    }
}

impl<Name: Into<Text>> FromIterator<(Name, Datum)> for Record {
    fn from_iter<I: IntoIterator<Item = (Name, Datum)>>(fields: I) -> Self {
        Self { fields: fields.into_iter().map(|(name, value)| (name.into(), value)).collect(), is_sealed: false }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        dismantle(std::mem::take(&mut self.fields).into_values());
    }
}

/// Only the names, since the values may be nested without bound.
impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.names()).finish()
    }
}
