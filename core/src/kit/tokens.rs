//! A cursor over tokens, for parsers.

use std::fmt::Display;

use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting, with_stack};
use crate::source::Span;

/// A dialect's token, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Token<T> {
    /// What it is.
    pub kind: T,
    /// Where it stands.
    pub span: Span,
}

/// A parser's place in its tokens, and its depth of nesting.
#[derive(Debug)]
pub struct Tokens<'a, T> {
    text: &'a str,
    tokens: Vec<Token<T>>,
    position: usize,
    nesting: Nesting,
}

impl<'a, T: PartialEq> Tokens<'a, T> {
    /// A cursor at the first of the `tokens`, whose spans count into `text`.
    pub fn new(text: &'a str, tokens: Vec<Token<T>>, limits: &Limits) -> Self {
        Self { text, tokens, position: 0, nesting: Nesting::new(limits) }
    }

    /// The next token.
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        self.peek_at(0)
    }

    /// The token that lies `ahead` places after the next.
    #[inline]
    pub fn peek_at(&self, ahead: usize) -> Option<&T> {
        self.tokens.get(self.position + ahead).map(|token| &token.kind)
    }

    /// Whether `expected` comes next.
    #[inline]
    pub fn at(&self, expected: &T) -> bool {
        self.peek() == Some(expected)
    }

    /// Reads one token.
    #[inline]
    pub fn advance(&mut self) -> Option<&Token<T>> {
        let token = self.tokens.get(self.position)?;
        self.position += 1;
        Some(token)
    }

    /// Reads `expected` if it comes next.
    #[inline]
    pub fn eat(&mut self, expected: &T) -> bool {
        self.at(expected) && self.advance().is_some()
    }

    /// Reads `expected`, which a message calls `wanted`.
    pub fn expect(&mut self, expected: &T, wanted: &str) -> Result<Span> {
        if self.eat(expected) { Ok(self.previous_span()) } else { Err(self.expected(wanted)) }
    }

    /// The error that `wanted` should come next. At the end of the text it is
    /// [`Incomplete`](crate::ErrorKind::Incomplete).
    #[cold]
    pub fn expected(&self, wanted: impl Display) -> Error {
        const LONGEST_QUOTE: usize = 40;
        let span = self.span();
        if self.peek().is_none() {
            return Error::incomplete(format!("expected {wanted}, but the text ends")).at(span);
        }
        let found = self.text.get(span.range()).and_then(|found| found.lines().next()).unwrap_or_default();
        let message = match &found[..found.floor_char_boundary(LONGEST_QUOTE)] {
            "" => format!("expected {wanted}, but the line ends"),
            found => format!("expected {wanted}, found `{found}`"),
        };
        Error::syntax(message).at(span)
    }

    /// The span of the next token, or the empty one after the last.
    #[inline]
    pub fn span(&self) -> Span {
        let end = || Span::new(self.previous_span().end(), 0);
        self.tokens.get(self.position).map_or_else(end, |token| token.span)
    }

    /// The span of the token that was read last.
    #[inline]
    pub fn previous_span(&self) -> Span {
        self.position.checked_sub(1).map(|last| self.tokens[last].span).unwrap_or_default()
    }

    /// The span from `start` to the end of the token that was read last.
    #[inline]
    pub fn span_from(&self, start: Span) -> Span {
        Span::new(start.start(), self.previous_span().end())
    }

    /// Applies a `rule` of the `parser` that owns these tokens, one level of nesting deeper.
    pub fn nested<P, R>(
        parser: &mut P,
        tokens: fn(&mut P) -> &mut Self,
        rule: impl FnOnce(&mut P) -> Result<R>,
    ) -> Result<R> {
        let own = tokens(parser);
        let outer = own.nesting;
        own.nesting = outer.deeper().map_err(|error| error.at(own.span()))?;
        let result = with_stack(|| rule(parser));
        tokens(parser).nesting = outer;
        result
    }
}
