//! CIF text → tokens, one at a time.

use dialects_core::kit::unexpected_character;
use dialects_core::{Error, Result, Span};
use memchr::{memchr, memchr2, memmem};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// `data_NAME`
    Block,
    /// `save_NAME`
    Frame,
    /// `save_`
    FrameEnd,
    Loop,
    Name,
    Bare,
    Quoted,
    /// The lines between two semicolons.
    Field,
    /// A quoted string with a `:` directly after it.
    Key,
    Bracket(u8),
    End,
}

/// Its span is that of the name or the value alone.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    pub is_version_2: bool,
}

/// The length of `data_`, `save_` and `loop_`.
const PREFIX: usize = 5;

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        // DOS marks the end of a file with Ctrl-Z, and some transfers pad it with NULs.
        let text = text.trim_end_matches(['\u{1a}', '\0', ' ', '\t', '\n']);
        Self { text, position: 0, is_version_2: text.trim_ascii_start().starts_with("#\\#CIF_2.0") }
    }

    pub fn next(&mut self) -> Result<Token> {
        let Some(first) = self.skip_blanks() else { return Ok(self.take(Kind::End, 0, 0, 0)) };
        match first {
            b';' if self.position == 0 || self.text.as_bytes()[self.position - 1] == b'\n' => self.text_field(),
            b'\'' | b'"' if self.is_version_2 => self.quoted_2(first),
            b'\'' | b'"' => self.quoted_1(first),
            b'[' | b']' | b'{' | b'}' if self.is_version_2 => Ok(self.take(Kind::Bracket(first), 0, 1, 0)),
            _ => self.word(),
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// Reads a token of `length` bytes between delimiters of these lengths.
    fn take(&mut self, kind: Kind, opening: usize, length: usize, closing: usize) -> Token {
        let start = self.position + opening;
        self.position = start + length + closing;
        Token { kind, span: Span::new(start, start + length) }
    }

    fn fault(&self, length: usize, message: &str) -> Error {
        Error::data(message).at(Span::new(self.position, self.position + length))
    }

    /// Passes white space and comments, and gives the byte after them.
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            self.position = self.text.len() - self.rest().trim_ascii_start().len();
            match self.rest() {
                rest @ [b'#', ..] => self.position += memchr(b'\n', rest).unwrap_or(rest.len()),
                rest => return rest.first().copied(),
            }
        }
    }

    fn text_field(&mut self) -> Result<Token> {
        let rest = &self.rest()[1..];
        // The opening `;` is not in `rest`, so one at its start has no line end before it.
        let closer = memchr::memchr_iter(b';', rest).find(|&found| found > 0 && rest[found - 1] == b'\n');
        let closer =
            closer.ok_or_else(|| self.fault(1, "the text field is never closed by a `;` in the first column"))?;
        Ok(self.take(Kind::Field, 1, closer - 1, 2))
    }

    /// In CIF 1.1 a quote closes only before white space.
    fn quoted_1(&mut self, quote: u8) -> Result<Token> {
        let rest = &self.rest()[1..];
        let ends = |&found: &usize| rest[found] == b'\n' || rest.get(found + 1).is_none_or(u8::is_ascii_whitespace);
        let length = memchr::memchr2_iter(quote, b'\n', rest).find(ends).filter(|&found| rest[found] == quote);
        Ok(self.take(Kind::Quoted, 1, length.ok_or_else(|| self.unclosed_quote())?, 1))
    }

    fn quoted_2(&mut self, quote: u8) -> Result<Token> {
        let (rest, triple) = (self.rest(), [quote; 3]);
        let token = if let Some(inner) = rest.strip_prefix(&triple) {
            let length =
                memmem::find(inner, &triple).ok_or_else(|| self.fault(3, "the triple quote is never closed"))?;
            self.take(Kind::Quoted, 3, length, 3)
        } else {
            let length = memchr2(quote, b'\n', &rest[1..]).filter(|&found| rest[1 + found] == quote);
            self.take(Kind::Quoted, 1, length.ok_or_else(|| self.unclosed_quote())?, 1)
        };
        match self.rest().first() {
            Some(b':') => {
                self.position += 1;
                Ok(Token { kind: Kind::Key, ..token })
            }
            Some(next) if !next.is_ascii_whitespace() && !b"]}".contains(next) => {
                let error = Error::data("white space must follow a quoted value").at(token.span);
                Err(error.with_hint("in CIF 2.0 the first matching quote closes it"))
            }
            _ => Ok(token),
        }
    }

    fn unclosed_quote(&self) -> Error {
        let error = self.fault(1, "the quote is not closed on its line");
        let line = self.text[self.position..].lines().next().unwrap_or_default();
        if line.contains(['’', '”']) { error.with_hint("a curly quote does not close it") } else { error }
    }

    fn word(&mut self) -> Result<Token> {
        let rest = self.rest();
        let has_prefix =
            |prefix: &[u8]| rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
        let is_value = rest[0] != b'_' && !has_prefix(b"data_") && !has_prefix(b"save_");
        let stops_at_brackets = is_value && self.is_version_2;
        let ends =
            |byte: &u8| byte.is_ascii_whitespace() || (stops_at_brackets && matches!(byte, b'[' | b']' | b'{' | b'}'));
        let length = rest.iter().position(ends).unwrap_or(rest.len());
        let word = &self.text[self.position..self.position + length];
        self.refuse_pasted(word)?;
        Ok(match length {
            _ if rest[0] == b'_' => self.take(Kind::Name, 0, length, 0),
            _ if has_prefix(b"data_") => self.take(Kind::Block, PREFIX, length - PREFIX, 0),
            PREFIX if !is_value => self.take(Kind::FrameEnd, 0, length, 0),
            _ if !is_value => self.take(Kind::Frame, PREFIX, length - PREFIX, 0),
            PREFIX if has_prefix(b"loop_") => self.take(Kind::Loop, 0, length, 0),
            _ if word.eq_ignore_ascii_case("global_") || word.eq_ignore_ascii_case("stop_") => {
                let span = Span::new(self.position, self.position + length);
                return Err(Error::unsupported(format!("the STAR keyword `{word}`")).at(span));
            }
            _ => self.take(Kind::Bare, 0, length, 0),
        })
    }

    /// Refuses a character that looks like a blank or a quote, and so would shift the values of a loop.
    fn refuse_pasted(&self, word: &str) -> Result<()> {
        let misleads = |&(offset, character): &(usize, char)| match character {
            '\0' => true,
            '‘' | '“' => offset == 0,
            _ => character.is_whitespace(),
        };
        if word.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Ok(());
        }
        let pasted = word.char_indices().find(misleads);
        pasted.map_or(Ok(()), |(offset, character)| Err(unexpected_character(character, self.position + offset)))
    }
}
