//! Tokens → tree: the parser, and what its rules share.

mod expressions;
mod statements;

use dialects_core::kit::{Meter, Tokens};
use dialects_core::{Result, Span};

use super::lexer::{Keyword, Lexeme, lex};
use super::tree::{Body, Expression, Kind, Name};

pub struct Parser<'a> {
    tokens: Tokens<'a, Lexeme<'a>>,
    /// A `++` in the current statement, which is the likely cause if the statement is malformed.
    increment: Option<Span>,
}

impl<'a> Parser<'a> {
    /// A parser of one `part` of a text.
    pub fn new(text: &'a str, part: Span, meter: &Meter) -> Result<Self> {
        Ok(Self { tokens: Tokens::new(text, lex(text, part, meter)?, meter.limits()), increment: None })
    }

    /// The next statement at the top level, with those that `;` joins to it.
    pub fn next_statements(&mut self) -> Result<Option<Body<'a>>> {
        while self.eat(';') {}
        let mut statements = Vec::new();
        match self.tokens.peek() {
            None => Ok(None),
            Some(Lexeme::Mark('}')) => Err(self.tokens.expected("a statement")),
            Some(_) => self.statement(&mut statements).map(|()| Some(statements)),
        }
    }

    fn name(&mut self) -> Result<Name<'a>> {
        let Some(&Lexeme::Name(written)) = self.tokens.peek() else { return Err(self.tokens.expected("a name")) };
        self.tokens.advance();
        Ok(Name { written, span: self.tokens.previous_span() })
    }

    /// rule { "," rule }
    fn separated<T>(&mut self, rule: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(',') {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// [rule { "," rule }] closer, one level of nesting deeper.
    fn enclosed<T>(&mut self, closer: char, rule: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat(closer) {
            return Ok(Vec::new());
        }
        let items = self.nested(|parser| parser.separated(rule))?;
        if self.eat(closer) { Ok(items) } else { Err(self.tokens.expected(format_args!("`,` or `{closer}`"))) }
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }

    fn spanning(&self, start: Span, kind: Kind<'a>) -> Expression<'a> {
        Expression { kind, span: self.tokens.span_from(start) }
    }

    fn eat(&mut self, mark: char) -> bool {
        self.tokens.eat(&Lexeme::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.tokens.eat(&Lexeme::Keyword(keyword))
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.tokens.expected(format_args!("`{mark}`"))) }
    }
}
