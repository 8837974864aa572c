//! What only strings can do.

use dialects_core::{Library, Result};

use super::adapter::{Context, Signal};
use crate::Drel;
use crate::value::{Datum, List, Text};

/// The list of the pieces between the separators, or the string itself if it holds none.
pub fn split(text: &Text, separator: char) -> Datum {
    if text.contains(separator) { split_original(text, separator).into() } else { text.clone().into() }
}

/// The original's `Split`, which always gives a list.
pub fn split_original(text: &Text, separator: char) -> List {
    text.split(separator).map(|piece| text.part(piece)).collect()
}

/// The string in upper case.
pub fn upper(text: &str) -> String {
    text.to_uppercase()
}

/// The string in lower case.
pub fn lower(text: &str) -> String {
    text.to_lowercase()
}

fn split_as_followed(context: &mut Context, text: &Text, separator: &str) -> Result<Datum, Signal> {
    let separator: char = separator.parse().map_err(|_| Signal::Null)?;
    context.meter.reserve(text.chars().filter(|&other| other == separator).count(), Datum::SLOT + Text::OVERHEAD)?;
    Ok(if context.engine.follows_original() { split_original(text, separator).into() } else { split(text, separator) })
}

pub(super) fn register(library: &mut Library<Drel>) {
    library
        .add_with_context("Split(string, character)", split_as_followed)
        .about("The pieces between the separators. With none, the string itself; the original gives a list of it")
        .example("Split('2_655', '_')", r#"["2", "655"]"#);
    library.add("Upper(string)", upper).about("The string in upper case").example("Upper('Fe')", r#""FE""#);
    library.add("Lower(string)", lower).about("The string in lower case").example("Lower('Fe')", r#""fe""#);
}
