//! One formula's text → tokens.

use dialects_core::kit::{self, Scanner, unexpected_character};
use dialects_core::{Error, Result, Span};

use super::inputs::{Field, plain_number};
use super::lines::Passage;
use super::tree::Level;
use crate::functions::operators::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Lexeme<'a> {
    Number(f64),
    Imaginary(f64),
    Input(Option<f64>),
    Name(&'a str),
    Unit(&'a str),
    /// A `$` command, without the sign.
    Command(&'a str),
    /// The operator, its level, and whether it is `÷`.
    Binary(Operator, Level, bool),
    /// One of `( ) { } ; : @ & | ! ^ = ←`.
    Mark(char),
}

pub(super) type Token<'a> = kit::Token<Lexeme<'a>>;

const fn binary(operator: Operator, level: Level) -> Lexeme<'static> {
    Lexeme::Binary(operator, level, false)
}

pub(super) const MINUS: Lexeme = binary(Operator::Subtract, Level::Difference);

/// Pairs of characters come before the single ones that they start with.
const SIGNS: &[(&str, Lexeme)] = &[
    ("+", binary(Operator::Add, Level::Sum)),
    ("-", MINUS),
    ("*", binary(Operator::Multiply, Level::Product)),
    ("/", binary(Operator::Divide, Level::Product)),
    ("==", binary(Operator::Equal, Level::Comparison)),
    ("!=", binary(Operator::NotEqual, Level::Comparison)),
    ("<=", binary(Operator::LessOrEqual, Level::Comparison)),
    (">=", binary(Operator::GreaterOrEqual, Level::Comparison)),
    ("&&", binary(Operator::And, Level::And)),
    ("||", binary(Operator::Or, Level::Or)),
    ("%%", binary(Operator::Remainder, Level::Product)),
    ("<<", binary(Operator::Polar, Level::Polar)),
    ("<*", Lexeme::Mark('←')),
    ("÷", Lexeme::Binary(Operator::Divide, Level::Product, true)),
    ("\\", binary(Operator::IntegerDivide, Level::Product)),
    ("⦼", binary(Operator::Remainder, Level::Product)),
    ("∠", binary(Operator::Polar, Level::Polar)),
    ("<", binary(Operator::Less, Level::Comparison)),
    (">", binary(Operator::Greater, Level::Comparison)),
    ("≤", binary(Operator::LessOrEqual, Level::Comparison)),
    ("≥", binary(Operator::GreaterOrEqual, Level::Comparison)),
    ("≡", binary(Operator::Equal, Level::Comparison)),
    ("≠", binary(Operator::NotEqual, Level::Comparison)),
    ("∧", binary(Operator::And, Level::And)),
    ("∨", binary(Operator::Or, Level::Or)),
    ("⊕", binary(Operator::Xor, Level::Or)),
];

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '∡' | '℧')
}

fn starts_unit(character: char) -> bool {
    matches!(character, '°' | '′' | '″' | '%' | '‰' | '‱' | '€' | '£' | '₤' | '¥' | '¢' | '₽' | '₹' | '₩' | '₪')
}

fn continues_name(character: char) -> bool {
    // The superscript and subscript digits and signs are `¹²³` and the block from `⁰` to `₎`.
    starts_name(character)
        || matches!(character, '0'..='9' | '_' | ',' | '.' | '‴' | '⁗' | '‾')
        || starts_unit(character)
        || matches!(character, '¹' | '²' | '³' | '⁰'..='₎')
}

/// Whether the whole text is one name.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !text.contains("%%")
}

/// Whether a formula has an imaginary literal. It need not be valid otherwise.
pub(super) fn has_imaginary(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    while let Some(next) = scanner.peek() {
        if starts_name(next) {
            name(&mut scanner);
        } else if !next.is_ascii_digit() {
            scanner.advance();
        } else if !digits(&mut scanner).is_empty() && eat_imaginary_sign(&mut scanner) {
            return true;
        }
    }
    false
}

/// The tokens of a formula, whose input fields are the first of `fields`.
pub(super) fn lex<'a>(passage: Passage<'a>, fields: &[Field]) -> Result<Vec<Token<'a>>> {
    let mut lexer = Lexer { passage, scanner: Scanner::new(passage.text), fields: fields.iter() };
    let mut tokens = Vec::new();
    loop {
        lexer.scanner.take_while(char::is_whitespace);
        let start = lexer.scanner.position();
        let Some(next) = lexer.scanner.peek() else { return Ok(tokens) };
        let kind = lexer.token(next).map_err(|error| error.at(lexer.span_since(start)))?;
        tokens.push(Token { kind, span: lexer.span_since(start) });
    }
}

struct Lexer<'a, 'f> {
    passage: Passage<'a>,
    scanner: Scanner<'a>,
    fields: std::slice::Iter<'f, Field>,
}

impl<'a> Lexer<'a, '_> {
    fn token(&mut self, next: char) -> Result<Lexeme<'a>> {
        let is_dotted_unit =
            next == '.' && self.scanner.peek_second().is_some_and(|c| starts_name(c) || starts_unit(c));
        if is_dotted_unit {
            self.scanner.advance();
            return Ok(Lexeme::Unit(name(&mut self.scanner)));
        }
        match next {
            '0'..='9' | '.' => self.number(),
            _ if starts_name(next) => self.name(),
            _ => self.scanner.eat_any(SIGNS).map_or_else(|| self.mark(next), Ok),
        }
    }

    fn number(&mut self) -> Result<Lexeme<'a>> {
        let number = digits(&mut self.scanner).parse().map_err(|_| Error::syntax("malformed number"))?;
        Ok(if eat_imaginary_sign(&mut self.scanner) { Lexeme::Imaginary(number) } else { Lexeme::Number(number) })
    }

    fn name(&mut self) -> Result<Lexeme<'a>> {
        let name = name(&mut self.scanner);
        if self.scanner.eat("$") {
            Err(Error::unsupported(format!("macros (`{name}$`)")))
        } else {
            Ok(Lexeme::Name(name))
        }
    }

    fn mark(&mut self, next: char) -> Result<Lexeme<'a>> {
        if starts_unit(next) {
            return Ok(Lexeme::Unit(name(&mut self.scanner)));
        }
        let offset = self.passage.locate(self.scanner.position());
        self.scanner.advance();
        match next {
            '(' | ')' | '{' | '}' | ';' | ':' | '@' | '&' | '|' | '!' | '^' | '=' | '←' => Ok(Lexeme::Mark(next)),
            '$' => Ok(Lexeme::Command(self.scanner.take_while(|next| next.is_ascii_alphabetic()))),
            '?' => self.input(),
            '[' | ']' => Err(Error::unsupported("vectors and matrices")),
            ',' => Err(unexpected_character(next, offset)
                .with_hint("Calcpad parts arguments with `;`, and writes decimals with `.`")),
            _ => Err(unexpected_character(next, offset)),
        }
    }

    /// The value comes from the sheet's fields, where a stored one has replaced that in the braces.
    fn input(&mut self) -> Result<Lexeme<'a>> {
        let mut ahead = self.scanner;
        ahead.take_while(char::is_whitespace);
        if ahead.eat("{") {
            let default = ahead.take_while(|next| next != '}');
            let is_closed = ahead.eat("}");
            self.scanner = ahead;
            if !is_closed || (plain_number(default).is_none() && !default.trim().is_empty()) {
                return Err(Error::syntax("an input field holds one plain number, as in `? {2.5}`"));
            }
        }
        Ok(Lexeme::Input(self.fields.next().and_then(|field| field.value)))
    }

    fn span_since(&self, start: usize) -> Span {
        self.passage.span_of(start..self.scanner.position())
    }
}

fn digits<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|next| next.is_ascii_digit() || next == '.')
}

/// Reads the `i` after a number, unless it starts `in`.
fn eat_imaginary_sign(scanner: &mut Scanner) -> bool {
    !scanner.rest().starts_with("in") && scanner.eat("i")
}

/// Reads one character, and those that continue a name, up to the operator `%%`.
fn name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.position();
    scanner.advance();
    while scanner.peek().is_some_and(continues_name) && !scanner.rest().starts_with("%%") {
        scanner.advance();
    }
    scanner.since(start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_makes_an_imaginary_literal() {
        assert!(["2i", "x + .5i", "a%%3i"].into_iter().all(has_imaginary));
        assert!(!["2in", "x2i", "a_1.2i", "2*i", "m/.in"].into_iter().any(has_imaginary));
    }
}
