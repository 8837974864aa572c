//! A cursor over text, for lexers.

use crate::error::Error;
use crate::source::Span;

/// A position in a text. It is `Copy`, so looking ahead is working on a copy.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Scanner<'a> {
    /// A scanner at the start of `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    /// A scanner over one part of `text`, whose spans count into the whole. The part is cut to fit.
    pub fn over(text: &'a str, part: Span) -> Self {
        let text = &text[..text.floor_char_boundary(part.end())];
        Self { text, position: text.floor_char_boundary(part.start()) }
    }

    /// The offset of the next character.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// All that is not yet read.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The next character.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// The character after the next.
    #[inline]
    pub fn peek_second(&self) -> Option<char> {
        self.rest().chars().nth(1)
    }

    /// Reads one character.
    #[inline]
    pub fn advance(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.position += next.len_utf8();
        Some(next)
    }

    /// Reads `count` bytes, or as many whole characters as lie in them.
    #[inline]
    pub fn skip(&mut self, count: usize) -> &'a str {
        let start = self.position;
        self.position = self.text.floor_char_boundary(start.saturating_add(count));
        self.since(start)
    }

    /// Reads `expected` if it comes next.
    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.position += expected.len();
        }
        found
    }

    /// Reads the first of the `table`'s spellings that comes next, and gives its meaning.
    pub fn eat_any<T: Clone>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(spelling, _)| self.eat(spelling)).map(|(_, meaning)| meaning.clone())
    }

    /// Reads characters as long as they are `wanted`.
    #[inline]
    pub fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.skip(rest.find(|next| !wanted(next)).unwrap_or(rest.len()))
    }

    /// What was read since the position `start`.
    #[inline]
    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.position]
    }

    /// The span of what was read since the position `start`.
    #[inline]
    pub fn span_since(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }
}

/// The error for a character at `offset` that starts no token. One that a word processor puts in
/// is named, with what to type in its place.
#[cold]
pub fn unexpected_character(character: char, offset: usize) -> Error {
    let code = format!("U+{:04X}", u32::from(character));
    let error = match lookalike(character) {
        Some((name, hint)) => Error::syntax(format!("unexpected {name} ({code})")).with_hint(hint),
        None if character.is_ascii_graphic() => Error::syntax(format!("unexpected character `{character}`")),
        None => Error::syntax(format!("unexpected character `{}` ({code})", character.escape_debug())),
    };
    error.at(Span::new(offset, offset + character.len_utf8()))
}

fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    const BLANK: &str = "type an ordinary space";
    const MINUS: &str = "type `-`";
    Some(match character {
        '\0' => ("NUL character", "if the file is UTF-16, save it with a byte-order mark or as UTF-8"),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", BLANK),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("typographic space", BLANK),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => ("invisible character", "delete it"),
        '−' => ("Unicode minus sign", MINUS),
        '\u{2010}'..='\u{2015}' => ("typographic dash", MINUS),
        '‘' | '’' | '‚' => ("curly single quote", "type `'`"),
        '“' | '”' | '„' => ("curly double quote", "type `\"`"),
        '×' | '·' | '⋅' => ("multiplication sign", "type `*`"),
        '÷' | '∕' | '⁄' => ("division sign", "type `/`"),
        '…' => ("ellipsis character", "type `...`"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_keeps_the_offsets_of_the_whole() {
        let mut scanner = Scanner::over("aπ12+", Span::new(3, 5));
        assert_eq!(scanner.take_while(|_| true), "12");
        assert_eq!(scanner.span_since(3), Span::new(3, 5));
    }

    #[test]
    fn a_pasted_character_is_named() {
        assert_eq!(unexpected_character('−', 0).to_string(), "unexpected Unicode minus sign (U+2212) (type `-`)");
    }
}
