//! The columns of a data block, under the items of a dictionary.

use foldhash::HashMap;

use super::cif::{Block, Cif, Column, Raw};
use super::definitions::Dictionary;

pub struct Stored<'a> {
    pub dictionary: &'a Dictionary,
    pub file: &'a Cif,
    pub columns: HashMap<u32, Column>,
    /// The length of the longest column of each category that has any.
    pub row_counts: HashMap<u32, u32>,
}

impl<'a> Stored<'a> {
    /// Names that the dictionary lacks are passed over. Of two names for one item, the first that has a value counts.
    pub fn new(dictionary: &'a Dictionary, Block { file, section }: Block<'a>) -> Self {
        let mut stored = Self { dictionary, file, columns: HashMap::default(), row_counts: HashMap::default() };
        for &column in &section.columns {
            let Some(item) = dictionary.item_named(file.text(column.name)) else { continue };
            if stored.columns.get(&item).is_none_or(|first| stored.is_blank(*first)) {
                stored.columns.insert(item, column);
            }
        }
        for (&item, column) in &stored.columns {
            let count = stored.row_counts.entry(dictionary.item_at(item).category).or_default();
            *count = column.count.max(*count);
        }
        stored
    }

    /// Whether the column is a single `?`.
    pub fn is_blank(&self, column: Column) -> bool {
        column.count == 1 && matches!(self.file.value(column, 0), Some(Raw::Unknown))
    }
}
