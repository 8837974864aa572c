//! Input fields, and the values that a saved worksheet stores for them.

use dialects_core::{Error, Result, Span};

use super::lexer::is_name;
use super::lines::Passage;

/// A `?` outside the comments.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// The variable that its formula assigns.
    pub name: Option<String>,
    /// Whether its formula has no other field.
    pub is_alone: bool,
    pub value: Option<f64>,
    span: Span,
}

/// Parts the text from the tab-separated values that follow a vertical tab in its last line.
pub(super) fn split_stored(text: &str) -> (&str, &str) {
    let content = text.trim_end_matches(|last: char| last.is_whitespace() && last != '\u{b}');
    let last_line = content.rfind('\n').map_or(0, |newline| newline + 1);
    match content[last_line..].find('\u{b}') {
        Some(mark) => (&content[..last_line + mark], &content[last_line + mark + 1..]),
        None => (text, ""),
    }
}

/// The fields of one formula, with the values in their braces.
pub(super) fn fields_in(formula: Passage<'_>) -> impl Iterator<Item = Field> {
    let count = formula.text.matches('?').count();
    let assigned = formula.text.split_once('=').filter(|(_, value)| count > 0 && !value.starts_with('='));
    let name = assigned.map(|(name, _)| name.trim()).filter(|name| is_name(name));
    formula.text.match_indices('?').enumerate().map(move |(position, (offset, _))| {
        let braced = formula.text[offset + 1..].trim_start().strip_prefix('{');
        Field {
            name: name.filter(|_| position == 0).map(str::to_owned),
            is_alone: count == 1,
            value: braced.and_then(|rest| plain_number(rest.split(['}', '?']).next()?)),
            span: formula.span_of(offset..offset + 1),
        }
    })
}

/// Puts the `stored` values into the fields, in order.
pub(super) fn fill(fields: &mut [Field], stored: &str) -> Result<()> {
    for (field, text) in fields.iter_mut().zip(stored.split('\t')).filter(|(_, text)| !matches!(text.trim(), "" | "?"))
    {
        let malformed = || Error::data(format!("the value stored for this field, `{}`, is not a number", text.trim()));
        field.value = Some(plain_number(text).ok_or_else(|| malformed().at(field.span))?);
    }
    Ok(())
}

/// Digits with at most one point, perhaps after a minus.
pub(super) fn plain_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.').then(|| text.parse().ok())?
}
