//! Noticing characters from a word processor in what has thereby become a literal.

use dialects_core::kit::unexpected_character;
use dialects_core::{Error, Source};

use super::token::{Kind, Token, classify};

const SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
const DASHES: [char; 5] = ['−', '‐', '‑', '–', '—'];
const OPENING_QUOTES: [char; 3] = ['‘', '“', '„'];

/// The warning for a literal that looks like a range, a keyword, a comment or the start of a quotation.
pub(super) fn slip(token: &Token) -> Option<Error> {
    if !token.is_bare || token.text.is_ascii() || token.text.contains(&b' ') {
        return None;
    }
    let source = Source::decode(&token.text);
    let text = source.text();
    let pasted = match text.strip_prefix(OPENING_QUOTES) {
        Some(rest) => text.chars().next().filter(|_| !rest.is_empty()),
        None => text.chars().find(|next| SPACES.contains(next) || DASHES.contains(next)).filter(|_| has_meaning(text)),
    };
    let warning = Error::from(unexpected_character(pasted?, 0).kind().clone()).at(token.span);
    Some(warning.with_hint("this is taken as a literal; if it is one, write it between `/` and `/`"))
}

/// Whether any of it would be more than a literal, had it been typed.
fn has_meaning(text: &str) -> bool {
    text.replace(DASHES, "-").split(SPACES).any(|word| word == "#" || classify(word.as_bytes()) != Kind::Literal)
}
