//! An item's plain default, and those that depend on other items.

use std::sync::OnceLock;

use super::attributes::{Attribute, Attributes, Place, elements};
use super::{Dictionary, Item};
use crate::dictionary::cif::Raw;
use crate::value::Datum;

/// Where the defaults stand. They are converted when they are first needed.
pub(in crate::dictionary) struct Defaults {
    plain: Option<Place>,
    index_items: Vec<u32>,
    /// The indexes and the values of each table.
    tables: Vec<(Place, Place)>,
    converted: OnceLock<Vec<(Vec<Datum>, Datum)>>,
}

impl Defaults {
    pub(super) fn of(frame: &Attributes, index_items: Vec<u32>) -> Option<Box<Self>> {
        let tables = [(Attribute::Indexes, Attribute::Values), (Attribute::ListIndexes, Attribute::ListValues)];
        let tables =
            tables.iter().filter_map(|(indexes, values)| frame.get(*indexes).zip(frame.get(*values))).collect();
        let plain = frame.get(Attribute::Default);
        (plain.is_some() || !index_items.is_empty())
            .then(|| Box::new(Self { plain, index_items, tables, converted: OnceLock::new() }))
    }
}

impl Item {
    /// The items whose values select among the indexed defaults.
    pub fn index_items(&self) -> &[u32] {
        self.defaults.as_ref().map_or(&[], |defaults| &defaults.index_items)
    }
}

impl Dictionary {
    /// The item's `_enumeration.default`.
    pub(in crate::dictionary) fn plain_default(&self, item: &Item) -> Option<Datum> {
        let place = item.defaults.as_ref()?.plain?;
        Some(self.convert(item, place, place.values(&self.files).next()?)).filter(|default| !default.is_missing())
    }

    /// Each indexed default, after the values of the index items that select it.
    pub(in crate::dictionary) fn indexed_defaults<'a>(&self, item: &'a Item) -> &'a [(Vec<Datum>, Datum)] {
        let Some(defaults) = &item.defaults else { return &[] };
        let index = |place, written| {
            let parts = elements(written).iter().zip(&defaults.index_items);
            parts.map(|(part, &owner)| self.convert(self.item_at(owner), place, part)).collect()
        };
        let entries = |&(indexes, values): &(Place, Place)| {
            let rows = indexes.values(&self.files).zip(values.values(&self.files));
            rows.map(move |(written, value)| (index(indexes, written), self.convert(item, values, value)))
        };
        defaults.converted.get_or_init(|| defaults.tables.iter().flat_map(entries).collect())
    }

    fn convert(&self, item: &Item, place: Place, value: &Raw) -> Datum {
        item.contents.convert(&self.files[place.file], value, &Datum::Null)
    }
}
