//! Tokens → tree: bodies, and what the rules share.

mod definitions;
mod expressions;
mod methods;
mod statements;

use std::sync::Arc;

use dialects_core::kit::Tokens;
use dialects_core::{Error, Limits, Result};
use foldhash::HashSet;

use super::lexer::{Lexeme, lex};
use super::tree::{Bindings, Body, Constituent, Declared, Literal, Name, Text, Variable, Variables};
use crate::number::Rules;

/// Parses `text` from the offset `start` on.
pub(crate) fn parse(text: &str, start: usize, rules: Rules, limits: &Limits) -> Result<Text> {
    let tokens = Tokens::new(text, lex(text, start, rules)?, limits);
    let mut parser = Parser { tokens, assigned: HashSet::default() };
    let body = parser.text()?;
    Ok(Text { body, assigned: parser.assigned })
}

struct Parser<'a> {
    tokens: Tokens<'a, Lexeme>,
    assigned: HashSet<Arc<str>>,
}

impl Parser<'_> {
    /// text = { (definition | constituent) ";" }
    fn text(&mut self) -> Result<Body> {
        let mut body = Vec::new();
        while self.tokens.peek().is_some() {
            body.push(if self.eat("define") {
                Constituent::Definition(Box::new(self.definition()?))
            } else {
                self.constituent()?
            });
            if self.tokens.peek().is_some() {
                self.expect(";")?;
            }
        }
        Ok(body)
    }

    /// body = { constituent ";" }, up to `end` or one of the statement's own `closers`
    fn body(&mut self, closers: &[&str]) -> Result<Body> {
        let mut body = Vec::new();
        let is_closed = |parser: &Self| parser.at("end") || closers.iter().any(|closer| parser.at(closer));
        while !is_closed(self) {
            body.push(self.constituent()?);
            if !self.eat(";") && !is_closed(self) {
                return Err(self.expected("`;` or `end`"));
            }
        }
        body.shrink_to_fit();
        Ok(body)
    }

    /// constituent = "let" bindings | "local" methods | expression
    fn constituent(&mut self) -> Result<Constituent> {
        if self.at("define") {
            Err(Error::syntax("a definition must stand at top level").at(self.tokens.span()))
        } else if self.eat("let") {
            self.refuse_handler()?;
            Ok(Constituent::Let(Box::new(self.bindings()?)))
        } else if self.eat("local") {
            self.separated(Self::local_method).map(Constituent::Local)
        } else {
            self.expression().map(Constituent::Expression)
        }
    }

    fn refuse_handler(&self) -> Result<()> {
        if self.at("handler") && matches!(self.tokens.peek_at(1), Some(Lexeme::Name(_) | Lexeme::Mark("("))) {
            let error = Error::unsupported("`let handler`").with_hint("use `block` with an `exception` clause");
            return Err(error.at(self.tokens.span()));
        }
        Ok(())
    }

    /// bindings = variables "=" expression
    fn bindings(&mut self) -> Result<Bindings> {
        let variables = self.variables()?;
        self.expect("=")?;
        Ok(Bindings { variables, value: self.expression()? })
    }

    /// variables = variable | "(" [ variable { "," variable } ] [ "#rest" variable ] ")"
    fn variables(&mut self) -> Result<Variables> {
        if !self.eat("(") {
            return Ok(Variables { required: vec![self.variable()?], rest: None });
        }
        let mut variables = Variables::default();
        while !self.at(")") {
            if !variables.required.is_empty() {
                self.expect_comma(")")?;
            }
            if self.eat("#rest") {
                variables.rest = Some(self.variable()?);
                break;
            }
            variables.required.push(self.variable()?);
        }
        self.expect(")")?;
        Ok(variables)
    }

    /// variable = name [ "::" operand ]
    fn variable(&mut self) -> Result<Variable> {
        let name = self.name()?;
        Ok(Variable { name, declared: self.after("::", Self::operand)?.map(Declared::Type) })
    }

    fn name(&mut self) -> Result<Name> {
        let Some(Lexeme::Name(text)) = self.tokens.peek() else { return Err(self.expected("a name")) };
        let name = Name { text: text.clone(), span: self.tokens.span() };
        self.tokens.advance();
        Ok(name)
    }

    fn keyword(&mut self) -> Option<Arc<str>> {
        let Some(Lexeme::Keyword(keyword)) = self.tokens.peek().cloned() else { return None };
        self.tokens.advance();
        Some(keyword)
    }

    /// end = "end" [ word ] [ name ], which repeat what was opened
    fn end(&mut self, word: &str, name: Option<&Name>) -> Result<()> {
        self.expect("end")?;
        self.eat(word);
        match (name, self.tokens.peek()) {
            (Some(name), Some(Lexeme::Name(found))) if *found == name.text => drop(self.tokens.advance()),
            (Some(name), Some(Lexeme::Name(_))) => return Err(self.expected(&format!("`end {word} {}`", name.text))),
            _ => {}
        }
        Ok(())
    }

    /// Whether a mark or an unreserved word comes next.
    fn at(&self, spelling: &str) -> bool {
        match self.tokens.peek() {
            Some(Lexeme::Mark(mark)) => *mark == spelling,
            Some(Lexeme::Name(name)) => **name == *spelling && name.starts_with(char::is_alphabetic),
            _ => false,
        }
    }

    fn eat(&mut self, spelling: &str) -> bool {
        self.at(spelling) && self.tokens.advance().is_some()
    }

    fn expect(&mut self, spelling: &str) -> Result<()> {
        if self.eat(spelling) { Ok(()) } else { Err(self.expected(&format!("`{spelling}`"))) }
    }

    fn expect_comma(&mut self, closer: &str) -> Result<()> {
        if self.eat(",") { Ok(()) } else { Err(self.expected(&format!("`,` or `{closer}`"))) }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Error {
        let error = self.tokens.expected(wanted);
        let swallows_operator = match self.tokens.peek() {
            Some(Lexeme::Literal(Literal::Number(_))) => true,
            Some(Lexeme::Name(name)) => name.starts_with(['*', '^', '=', '&', '|']),
            _ => false,
        };
        if swallows_operator { error.with_hint("an operator needs a space on each side") } else { error }
    }

    /// The `rule`, if `spelling` announces it.
    fn after<T>(&mut self, spelling: &str, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.eat(spelling).then(|| rule(self)).transpose()
    }

    /// rule { "," rule }
    fn separated<T>(&mut self, mut rule: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(",") {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// "(" rule ")"
    fn parenthesized<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(")?;
        let inside = rule(self)?;
        self.expect(")")?;
        Ok(inside)
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }
}
