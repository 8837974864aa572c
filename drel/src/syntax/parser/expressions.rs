//! The grammar of expressions, from the loosest operator to the tightest.

use dialects_core::{Result, Span};

use super::Parser;
use crate::syntax::lexer::{Keyword, Lexeme};
use crate::syntax::tree::{Expression, Field, Kind, Name, Operator, Prefix, Subscript, Suffix};

type Rule<'a> = fn(&mut Parser<'a>) -> Result<Expression<'a>>;

impl<'a> Parser<'a> {
    /// expression = conjunction { "or" conjunction }
    pub(super) fn expression(&mut self) -> Result<Expression<'a>> {
        self.chain(|operator| operator == Operator::Or, Self::conjunction)
    }

    /// conjunction = negation { "and" negation }
    fn conjunction(&mut self) -> Result<Expression<'a>> {
        self.chain(|operator| operator == Operator::And, Self::negation)
    }

    /// negation = "not" negation | sum { comparison sum }
    fn negation(&mut self) -> Result<Expression<'a>> {
        if self.eat_keyword(Keyword::Not) {
            return self.prefixed(Prefix::Not, Self::negation);
        }
        self.chain(Operator::is_comparison, Self::sum)
    }

    /// sum = product { ("+" | "-") product }
    fn sum(&mut self) -> Result<Expression<'a>> {
        self.chain(|operator| matches!(operator, Operator::Add | Operator::Subtract), Self::product)
    }

    /// product = signed { ("*" | "/" | "^") signed }
    fn product(&mut self) -> Result<Expression<'a>> {
        self.chain(|operator| matches!(operator, Operator::Multiply | Operator::Divide | Operator::Cross), Self::signed)
    }

    /// signed = ("+" | "-") signed | power
    fn signed(&mut self) -> Result<Expression<'a>> {
        match self.operator(|operator| matches!(operator, Operator::Add | Operator::Subtract)) {
            Some(Operator::Add) => self.prefixed(Prefix::Plus, Self::signed),
            Some(_) => self.prefixed(Prefix::Minus, Self::signed),
            None => self.power(),
        }
    }

    /// power = postfix ["**" signed]
    fn power(&mut self) -> Result<Expression<'a>> {
        let base = self.postfix()?;
        let Some(power) = self.operator(|operator| operator == Operator::Power) else { return Ok(base) };
        let exponent = self.nested(Self::signed)?;
        Ok(self.spanning(base.span, Kind::Chain(base.into(), vec![(power, exponent)])))
    }

    /// postfix = primary { suffix }
    fn postfix(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let base = self.primary()?;
        let mut suffixes = Vec::new();
        while let Some(suffix) = self.suffix()? {
            suffixes.push((suffix, self.tokens.span_from(start)));
        }
        Ok(if suffixes.is_empty() { base } else { self.spanning(start, Kind::Postfix(base.into(), suffixes)) })
    }

    /// suffix = attribute | "[" field { "," field } "]" | "[" subscript { "," subscript } "]"
    fn suffix(&mut self) -> Result<Option<Suffix<'a>>> {
        if self.at_attribute() {
            return self.attribute().map(|name| Some(Suffix::Attribute(name)));
        } else if !self.eat('[') {
            return Ok(None);
        }
        Ok(Some(match self.tokens.peek() {
            Some(Lexeme::Mark(']')) => return Err(self.tokens.expected("a subscript")),
            Some(Lexeme::Attribute(_)) => Suffix::Keys(self.enclosed(']', Self::field)?),
            _ => Suffix::Subscripts(self.enclosed(']', Self::subscript)?),
        }))
    }

    /// subscript = expression | [expression] ":" [expression] [":" [expression]]
    fn subscript(&mut self) -> Result<Subscript<'a>> {
        let start = self.slice_bound()?;
        if !self.eat(':') {
            return start.map(Subscript::Index).ok_or_else(|| self.tokens.expected("a subscript"));
        }
        let end = self.slice_bound()?;
        let step = if self.eat(':') { self.slice_bound()? } else { None };
        Ok(Subscript::Slice(Box::new([start, end, step])))
    }

    fn slice_bound(&mut self) -> Result<Option<Expression<'a>>> {
        let is_omitted = matches!(self.tokens.peek(), Some(Lexeme::Mark(':' | ',' | ']')));
        (!is_omitted).then(|| self.expression()).transpose()
    }

    /// primary = literal | name [arguments] | "(" expression ")" | "[" expressions "]" | "{" entries "}"
    fn primary(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let lexeme = match self.tokens.peek() {
            Some(lexeme @ (Lexeme::Literal(_) | Lexeme::Name(_) | Lexeme::Mark('(' | '[' | '{'))) => lexeme.clone(),
            _ => return Err(self.tokens.expected("a value")),
        };
        self.tokens.advance();
        let kind = match lexeme {
            Lexeme::Literal(datum) => Kind::Literal(datum),
            Lexeme::Name(written) => self.name_or_call(Name { written, span: start })?,
            Lexeme::Mark('[') => Kind::List(self.enclosed(']', Self::expression)?),
            Lexeme::Mark('{') => Kind::Table(self.enclosed('}', Self::entry)?),
            _ => return self.parenthesized(start),
        };
        Ok(self.spanning(start, kind))
    }

    fn parenthesized(&mut self, start: Span) -> Result<Expression<'a>> {
        let mut inner = self.nested(Self::expression)?;
        self.expect(')')?;
        inner.span = self.tokens.span_from(start);
        Ok(inner)
    }

    /// arguments = "(" expressions ")" | "(" field { "," field } ")"
    fn name_or_call(&mut self, name: Name<'a>) -> Result<Kind<'a>> {
        Ok(if !self.eat('(') {
            self.note_increment();
            Kind::Name(name)
        } else if self.at_attribute() {
            Kind::NewRow(name, self.enclosed(')', Self::field)?)
        } else {
            Kind::Call(name, self.enclosed(')', Self::expression)?)
        })
    }

    fn note_increment(&mut self) {
        let plus = Some(&Lexeme::Operator(Operator::Add));
        if self.tokens.peek() == plus && self.tokens.peek_at(1) == plus {
            self.increment = Some(Span::new(self.tokens.previous_span().start(), self.tokens.span().end() + 1));
        }
    }

    /// entry = expression ":" expression
    fn entry(&mut self) -> Result<(Expression<'a>, Expression<'a>)> {
        let key = self.expression()?;
        self.expect(':')?;
        Ok((key, self.expression()?))
    }

    /// field = attribute "=" expression
    fn field(&mut self) -> Result<Field<'a>> {
        let object = self.attribute()?;
        self.expect('=')?;
        Ok((object, self.expression()?))
    }

    fn at_attribute(&self) -> bool {
        matches!(self.tokens.peek(), Some(Lexeme::Attribute(_)))
    }

    fn attribute(&mut self) -> Result<Name<'a>> {
        let Some(&Lexeme::Attribute(written)) = self.tokens.peek() else {
            return Err(self.tokens.expected("`.` and an object's name"));
        };
        self.tokens.advance();
        Ok(Name { written, span: self.tokens.previous_span() })
    }

    fn prefixed(&mut self, prefix: Prefix, operand: Rule<'a>) -> Result<Expression<'a>> {
        let start = self.tokens.previous_span();
        let operand = self.nested(operand)?;
        Ok(self.spanning(start, Kind::Prefix(prefix, operand.into())))
    }

    /// operand { operator operand }
    fn chain(&mut self, wanted: fn(Operator) -> bool, operand: Rule<'a>) -> Result<Expression<'a>> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.operator(wanted) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { self.spanning(first.span, Kind::Chain(first.into(), rest)) })
    }

    /// Reads the next operator, if it is `wanted`.
    pub(super) fn operator(&mut self, wanted: fn(Operator) -> bool) -> Option<Operator> {
        let operator = match (self.tokens.peek()?, self.tokens.peek_at(1)) {
            (Lexeme::Operator(operator), _) => *operator,
            (Lexeme::Keyword(Keyword::Not), Some(Lexeme::Operator(Operator::In))) => Operator::NotIn,
            _ => return None,
        };
        wanted(operator).then(|| {
            self.eat_keyword(Keyword::Not);
            self.tokens.advance();
            operator
        })
    }
}
