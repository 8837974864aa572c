//! The functions with which a dictionary's method asks about its row.

use dialects_core::Library;

use super::adapter::Hint;
use crate::Drel;
use crate::value::Reference;

/// The number of a row, from 0. A whole category has none.
pub fn current_row(row: Reference) -> Option<usize> {
    row.row.map(|number| number as usize)
}

/// A string that differs for each row of a category.
pub fn unique_id(row: Reference) -> Option<String> {
    current_row(row).map(|number| (number + 1).to_string())
}

pub(super) fn register(library: &mut Library<Drel>) {
    library.family("Rows");
    library
        .add("Current_row(item)", current_row)
        .hinted(Hint::CurrentRow)
        .about("In a method, the number from 0 of the current row of an item such as `atom_site.label`")
        .example("Current_row('no item')", "NULL");
    library
        .add("Unique_id(item)", unique_id)
        .hinted(Hint::CurrentRow)
        .about("In a method, a string that differs for each row of an item such as `audit_author.id`")
        .example("Unique_id('no item')", "NULL");
}
