//! Tokens → tree: the parser, and what its rules share.

mod commands;
mod expressions;
mod statements;

use dialects_core::kit::Tokens;
use dialects_core::{Error, Result, Span};
pub(crate) use statements::Reader;

use super::COMMA_HINT;
use super::chains::Names;
use super::lexer::Lexeme;
use super::tree::{Expression, Kind, Name};

struct Parser<'a> {
    tokens: Tokens<'a, Lexeme<'a>>,
    names: &'a dyn Names,
    /// The whole source, which the spans count into.
    text: &'a str,
}

impl Parser<'_> {
    fn name(&mut self, wanted: &str) -> Result<Name> {
        let Some(Lexeme::Name(text)) = self.tokens.peek().copied() else { return Err(self.expected(wanted)) };
        self.tokens.advance();
        Ok(Name { text: text.to_owned(), span: self.tokens.previous_span() })
    }

    /// One item or more, parted by a mark.
    fn list<T>(&mut self, separator: char, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn eat(&mut self, mark: char) -> bool {
        self.tokens.eat(&Lexeme::Mark(mark))
    }

    fn expect(&mut self, mark: char, wanted: &str) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// A formula ends with its line, so no fault in it is one that another line could mend.
    fn expected(&self, wanted: &str) -> Error {
        let Some(next) = self.tokens.peek() else {
            return Error::syntax(format!("expected {wanted}, but the formula ends")).at(self.tokens.span());
        };
        let previous = self.text.get(self.tokens.previous_span().range()).unwrap_or_default();
        let error = self.tokens.expected(wanted);
        match next {
            _ if previous.ends_with(',') => error.with_hint(COMMA_HINT),
            Lexeme::Name(_) | Lexeme::Unit(_) | Lexeme::Mark('(') if wanted.starts_with("an operator") => {
                error.with_hint("write `*` to multiply")
            }
            Lexeme::Mark('=') if wanted.starts_with("an operator") => {
                error.with_hint("`=` assigns to one name; to compare, write `≡` or `==`")
            }
            _ => error,
        }
    }

    fn since(&self, start: Span, kind: Kind) -> Expression {
        Expression { kind, span: self.tokens.span_from(start) }
    }

    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }
}
