//! The parser: its state, and what its rules share.

mod expressions;
mod statements;

use dialects_core::kit::Tokens;
use dialects_core::{Limits, Result};

use super::lexer::{Lexeme, lex};
use super::tree::Script;

pub fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Script<'a>> {
    let lexed = lex(text)?;
    let mut parser = Parser { tokens: Tokens::new(text, lexed.tokens, limits), last_effect: None, reads_events: false };
    let statements = parser.statements()?;
    if parser.tokens.peek().is_some() {
        return Err(parser.tokens.expected("a statement"));
    }
    Ok(Script { statements, runs_once: lexed.runs_once })
}

struct Parser<'a> {
    tokens: Tokens<'a, Lexeme<'a>>,
    /// The offset of the latest call, assignment or other token that may change a variable.
    last_effect: Option<usize>,
    /// Whether `agent->name` may stand without arguments.
    reads_events: bool,
}

impl<'a> Parser<'a> {
    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }

    fn mark(&self) -> Option<&'a str> {
        if let Some(&Lexeme::Mark(mark)) = self.tokens.peek() { Some(mark) } else { None }
    }

    fn at(&self, mark: &str) -> bool {
        self.mark() == Some(mark)
    }

    fn eat(&mut self, mark: &'a str) -> bool {
        self.tokens.eat(&Lexeme::Mark(mark))
    }

    fn expect(&mut self, mark: &'a str) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.tokens.expected(format_args!("`{mark}`"))) }
    }

    fn optional_name(&mut self) -> Option<&'a str> {
        let &Lexeme::Name(name) = self.tokens.peek()? else { return None };
        self.tokens.advance();
        Some(name)
    }

    fn name(&mut self) -> Result<&'a str> {
        self.optional_name().ok_or_else(|| self.tokens.expected("a name"))
    }

    /// item { "," item }
    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// [ item { "," item } ] close
    fn list<T>(&mut self, close: &'a str, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let items = if self.at(close) { Vec::new() } else { self.nested(|parser| parser.separated(item))? };
        if self.eat(close) { Ok(items) } else { Err(self.tokens.expected(format_args!("`,` or `{close}`"))) }
    }

    /// Reads the newline after the head of a statement or function, where it ends nothing.
    fn go_on(&mut self) {
        self.tokens.eat(&Lexeme::Newline);
    }
}

#[cfg(test)]
mod tests {
    use dialects_core::ErrorKind;

    use super::*;

    fn fault(text: &str) -> Option<ErrorKind> {
        parse(text, &Limits::new()).err().map(|error| error.kind().clone())
    }

    #[test]
    fn the_statements_about_events_parse() {
        for text in [
            "whenever a->b, c.d->[e], f->* do { print $value; deactivate }",
            "await only a->b except a->c; await a->*\nlink a->b to c->*; unlink a->b to c->d",
            "s := subsequence(x) : [reflect=T] { self->done(x, y=2) }",
            "reply := server->ask(1); activate 3; line := <file>",
        ] {
            assert_eq!(fault(text), None, "{text}");
        }
    }

    #[test]
    fn a_text_that_could_go_on_is_incomplete() {
        for text in ["if (x)\n", "func f(x)\n", "{ 1\n", "f(1,\n", "1 +\n", "x := 1 \\\n", "[1,\n"] {
            assert!(matches!(fault(text), Some(ErrorKind::Incomplete(_))), "{text}");
        }
    }

    #[test]
    fn a_text_that_cannot_be_mended_is_a_syntax_error() {
        for text in ["if (c) 1 else 2", "x = 3", "1 < 2 < 3", "[1\n,2]", "x++", "func f(a, a) 1", "a->b; 1", "}"] {
            assert!(matches!(fault(text), Some(ErrorKind::Syntax(_))), "{text}");
        }
    }
}
