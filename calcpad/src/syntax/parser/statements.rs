//! The grammar of whole segments: what is assigned, the target unit and the format.

use dialects_core::kit::Tokens;
use dialects_core::{Error, Limits, Result};

use super::Parser;
use crate::syntax::chains::{Names, mark_units};
use crate::syntax::lexer::{Lexeme, Token, lex};
use crate::syntax::lines::{Line, Passage, Segment, Sheet};
use crate::syntax::tree::{Expression, Figure, Head, Name, Statement, Sweep};
use crate::units;

/// Parses one segment of a sheet.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub sheet: &'a Sheet,
    pub line: &'a Line,
    pub segment: &'a Segment,
}

impl<'a> Reader<'a> {
    pub fn passage(&self) -> Passage<'a> {
        self.line.passage(self.segment).trimmed()
    }

    /// statement = [ head ] expression [ "|" unit ] [ ":" format ]
    pub fn statement(&self, names: &dyn Names, limits: &Limits) -> Result<Statement> {
        let (formula, format) = split_suffix(self.passage(), ':');
        let (formula, target) = split_suffix(formula, '|');
        let (head, value) = self.parse(formula, names, limits, |parser| Ok((parser.head()?, parser.expression()?)))?;
        let find = |name: &str| names.unit(name);
        let target = target.map(|unit| units::parse(unit.text, &find).map_err(|error| error.at(unit.span())));
        let format = format.map(|format| (format.text.to_owned(), format.span()));
        Ok(Statement { head, value, target: target.transpose()?, format })
    }

    /// The sides of an equation that is only shown: expression { "=" expression }
    pub fn equation(&self, names: &dyn Names, limits: &Limits) -> Result<Vec<Expression>> {
        let (formula, _) = split_suffix(split_suffix(self.passage(), ':').0, '|');
        self.parse(formula, &Symbolic(names), limits, |parser| parser.list('=', Parser::expression))
    }

    /// What follows `#if`, `#while` or `#repeat`.
    pub fn expression(&self, names: &dyn Names, limits: &Limits) -> Result<Expression> {
        self.parse(self.passage(), names, limits, |parser| parser.expression())
    }

    /// What follows `#for`.
    pub fn sweep(&self, names: &dyn Names, limits: &Limits) -> Result<Sweep> {
        self.parse(self.passage(), names, limits, |parser| parser.sweep())
    }

    pub fn figure(&self, names: &dyn Names, limits: &Limits) -> Result<Figure> {
        self.parse(self.passage(), names, limits, |parser| parser.figure())
    }

    fn parse<T>(
        &self,
        passage: Passage,
        names: &dyn Names,
        limits: &Limits,
        rule: impl FnOnce(&mut Parser) -> Result<T>,
    ) -> Result<T> {
        let tokens = lex(passage, &self.sheet.fields[self.segment.first_field..])?;
        if tokens.is_empty() {
            return Err(Error::syntax("expected a formula").at(self.passage().span()));
        }
        let (defines_function, assigned) =
            (is_definition(tokens.iter().map(|token| token.kind)), assigned_name(&tokens));
        let is_unit = |name: &str| {
            !defines_function && Some(name) != assigned && !names.is_variable(name) && names.unit(name).is_some()
        };
        let text = self.sheet.source.text();
        let mut parser = Parser { tokens: Tokens::new(text, mark_units(&tokens, is_unit), limits), names, text };
        let parsed = rule(&mut parser)?;
        if parser.tokens.peek().is_some() { Err(parser.expected("an operator or the end")) } else { Ok(parsed) }
    }
}

/// In an equation that is not evaluated, a plain name is a variable whether or not it has a value.
struct Symbolic<'a>(&'a dyn Names);

impl Names for Symbolic<'_> {
    fn is_variable(&self, _: &str) -> bool {
        true
    }

    fn unit(&self, name: &str) -> Option<units::Unit> {
        self.0.unit(name)
    }
}

impl Parser<'_> {
    /// head = destination | unit "=" | name "(" name { ";" name } ")" "="
    fn head(&mut self) -> Result<Head> {
        if let (Some(&Lexeme::Unit(name)), Some(Lexeme::Mark('='))) = (self.tokens.peek(), self.tokens.peek_at(1)) {
            let name = Name { text: name.to_owned(), span: self.tokens.span() };
            self.tokens.advance();
            self.tokens.advance();
            return Ok(Head::Unit(name));
        }
        if !is_definition((0..).map_while(|ahead| self.tokens.peek_at(ahead).copied())) {
            return Ok(self.destination()?.map_or(Head::None, Head::Variable));
        }
        let name = self.name("a name")?;
        self.expect('(', "`(`")?;
        let parameters = self.list(';', |parser| parser.name("the name of a parameter"))?;
        self.expect(')', "`;` or `)`")?;
        self.expect('=', "`=`")?;
        Ok(Head::Function(name, parameters))
    }
}

/// Whether the tokens start with `name(…) =`.
fn is_definition<'a>(mut tokens: impl Iterator<Item = Lexeme<'a>>) -> bool {
    matches!((tokens.next(), tokens.next()), (Some(Lexeme::Name(_)), Some(Lexeme::Mark('('))))
        && tokens.skip_while(|token| *token != Lexeme::Mark(')')).nth(1) == Some(Lexeme::Mark('='))
}

fn assigned_name<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    match tokens {
        [Token { kind: Lexeme::Name(name), .. }, Token { kind: Lexeme::Mark('=' | '←'), .. }, ..] => Some(name),
        _ => None,
    }
}

/// Parts a formula from what follows its last `mark`, unless that is inside brackets or is half of `||`.
fn split_suffix(passage: Passage, mark: char) -> (Passage, Option<Passage>) {
    let text = passage.text;
    let is_suffix = |&place: &usize| !text[place..].contains(['}', ']']) && !text[..place].ends_with(mark);
    match text.rfind(mark).filter(is_suffix) {
        Some(place) => (passage.slice(0..place), Some(passage.slice(place + 1..text.len()).trimmed())),
        None => (passage, None),
    }
}
