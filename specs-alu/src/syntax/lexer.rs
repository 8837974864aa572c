//! Cuts an expression into tokens. It works on bytes, because a quoted text need not be UTF-8.

use dialects_core::kit::{Token, unexpected_character};
use dialects_core::{Error, Result, Span};

use super::Passage;
use super::tree::Binary;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme<'a> {
    Number(&'a [u8]),
    Quoted(Vec<u8>),
    Counter(usize),
    Name(&'a str),
    Configured(&'a str),
    Record,
    Operator(Binary),
    /// `:=`, or an operator and `=`.
    Assign(Option<Binary>),
    /// One of `( ) , ; !`.
    Mark(u8),
}

pub(super) fn lex(passage: Passage<'_>) -> Result<Vec<Token<Lexeme<'_>>>> {
    let (mut lexer, mut tokens) = (Lexer { passage, start: 0, position: 0 }, Vec::<Token<Lexeme>>::new());
    loop {
        lexer.take_while(|byte| (1..=b' ').contains(&byte));
        lexer.start = lexer.position;
        let wants_operand = tokens.last().is_none_or(|last| match last.kind {
            Lexeme::Mark(mark) => mark != b')',
            ref kind => matches!(kind, Lexeme::Operator(_) | Lexeme::Assign(_)),
        });
        let kind = match *lexer.rest() {
            [] => return Ok(tokens),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => lexer.number(),
            [b'-', b'0'..=b'9', ..] if wants_operand => lexer.number(),
            [quote @ (b'\'' | b'"'), ..] => lexer.quoted(quote)?,
            [b'#', ..] => lexer.counter()?,
            [b'@', b'@', ..] => lexer.taking(2, Lexeme::Record),
            [b'@', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => Lexeme::Configured(&lexer.name()[1..]),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => Lexeme::Name(lexer.name()),
            _ => lexer.symbol()?,
        };
        tokens.push(Token { kind, span: lexer.span() });
    }
}

struct Lexer<'a> {
    passage: Passage<'a>,
    /// Where the token in hand starts.
    start: usize,
    position: usize,
}

impl<'a> Lexer<'a> {
    fn number(&mut self) -> Lexeme<'a> {
        self.position += usize::from(self.rest().starts_with(b"-"));
        self.take_while(|byte| byte.is_ascii_digit());
        self.position += usize::from(self.rest().starts_with(b"."));
        self.take_while(|byte| byte.is_ascii_digit());
        Lexeme::Number(self.taken())
    }

    /// A backslash only quotes the next byte.
    fn quoted(&mut self, quote: u8) -> Result<Lexeme<'a>> {
        let mut text = Vec::new();
        self.position += 1;
        loop {
            match *self.rest() {
                [] => return Err(Error::incomplete("the quoted text is not closed").at(self.span())),
                [byte, ..] if byte == quote => return Ok(self.taking(1, Lexeme::Quoted(text))),
                [b'\\', byte, ..] => text.push(self.taking(2, byte)),
                [byte, ..] => text.push(self.taking(1, byte)),
            }
        }
    }

    fn counter(&mut self) -> Result<Lexeme<'a>> {
        if self.rest().get(1).is_some_and(|next| next.is_ascii_alphabetic() || *next == b'_') {
            let name = self.name();
            return Err(Error::unsupported(format!("the persistent variable `{name}`")).at(self.span()));
        }
        self.position += 1;
        self.take_while(|byte| byte.is_ascii_digit());
        match &self.taken()[1..] {
            digits if (1..=3).contains(&digits.len()) => {
                Ok(Lexeme::Counter(digits.iter().fold(0, |sum, digit| sum * 10 + usize::from(digit - b'0'))))
            }
            _ => Err(Error::syntax("the counters are `#0` to `#999`").at(self.span())),
        }
    }

    /// One byte, then letters, digits and underscores.
    fn name(&mut self) -> &'a str {
        self.position += 1;
        self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        str::from_utf8(self.taken()).unwrap_or_default()
    }

    /// The longest operator or mark that comes next.
    fn symbol(&mut self) -> Result<Lexeme<'a>> {
        for length in (1..=3).rev() {
            let Some(Ok(symbol)) = self.rest().get(..length).map(str::from_utf8) else { continue };
            let kind = match symbol {
                ":=" => Some(Lexeme::Assign(None)),
                "+=" | "-=" | "*=" | "/=" | "//=" | "%=" | "||=" => {
                    Some(Lexeme::Assign(Binary::spelled(&symbol[..length - 1])))
                }
                "(" | ")" | "," | ";" | "!" => Some(Lexeme::Mark(symbol.as_bytes()[0])),
                _ => Binary::spelled(symbol).map(Lexeme::Operator),
            };
            if let Some(kind) = kind {
                return Ok(self.taking(length, kind));
            }
        }
        Err(self.stray())
    }

    fn stray(&mut self) -> Error {
        let first = self.rest().utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        self.position += first.map_or(1, char::len_utf8);
        let Some(character) = first else { return Error::syntax("unexpected byte that is not UTF-8").at(self.span()) };
        let error = unexpected_character(character, 0);
        error.hint().into_iter().fold(Error::from(error.kind().clone()), Error::with_hint).at(self.span())
    }

    fn rest(&self) -> &'a [u8] {
        &self.passage.bytes[self.position..]
    }

    fn taken(&self) -> &'a [u8] {
        &self.passage.bytes[self.start..self.position]
    }

    fn span(&self) -> Span {
        self.passage.locate(self.start..self.position)
    }

    fn taking<T>(&mut self, length: usize, result: T) -> T {
        self.position += length;
        result
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.position += self.rest().iter().take_while(|byte| wanted(**byte)).count();
    }
}
