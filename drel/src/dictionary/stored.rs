//! The columns of a data block, under the items of a dictionary.

use foldhash::HashMap;

use super::cif::{Block, Cif, Column};
use super::definitions::Dictionary;

pub struct Stored<'a> {
    pub dictionary: &'a Dictionary,
    pub file: &'a Cif,
    pub columns: HashMap<u32, Column>,
    /// The repeat of each data name that is given twice with different values.
    pub contradictions: HashMap<u32, Column>,
    /// The length of the longest column of each category that has any.
    pub row_counts: HashMap<u32, u32>,
}

impl<'a> Stored<'a> {
    /// Names that the dictionary lacks are passed over. Of two names for one item, the first that has a value counts.
    pub fn new(dictionary: &'a Dictionary, Block { file, section }: Block<'a>) -> Self {
        let (columns, contradictions, row_counts) = Default::default();
        let mut stored = Self { dictionary, file, columns, contradictions, row_counts };
        for &column in &section.columns {
            let Some(item) = dictionary.item_named(file.text(column.name)) else { continue };
            let first = stored.columns.entry(item).or_insert(column);
            if file.is_blank(*first) {
                *first = column;
            } else if first.name != column.name && file.contradicts(*first, column) {
                stored.contradictions.entry(item).or_insert(column);
            }
        }
        for (&item, column) in &stored.columns {
            let count = stored.row_counts.entry(dictionary.item_at(item).category).or_default();
            *count = column.count.max(*count);
        }
        stored
    }
}
