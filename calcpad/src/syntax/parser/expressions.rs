//! The grammar of expressions.

use dialects_core::Result;

use super::Parser;
use crate::syntax::COMMA_HINT;
use crate::syntax::lexer::{Lexeme, MINUS};
use crate::syntax::tree::{Expression, Kind, Level, Link};
use crate::units::Unit;

impl Parser<'_> {
    /// expression = unary { operator unary }
    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.binary(None)
    }

    /// Operands with the operators that bind tighter than `above`. Each run of one level is one chain.
    fn binary(&mut self, above: Option<Level>) -> Result<Expression> {
        let mut left = self.unary()?;
        while let Some(&Lexeme::Binary(_, level, _)) = self.tokens.peek()
            && Some(level) > above
        {
            let (start, links) = (left.span, self.links(level)?);
            left = self.since(start, Kind::Chain(level, Box::new(left), links));
        }
        Ok(left)
    }

    fn links(&mut self, level: Level) -> Result<Vec<Link>> {
        let mut links = Vec::new();
        while let Some(&Lexeme::Binary(operator, next_level, is_inline)) = self.tokens.peek()
            && next_level == level
        {
            self.tokens.advance();
            links.push(Link { operator, is_inline, operand: self.binary(Some(level))? });
        }
        Ok(links)
    }

    /// unary = [ "-" ] power
    fn unary(&mut self) -> Result<Expression> {
        let start = self.tokens.span();
        if !self.tokens.eat(&MINUS) {
            return self.power();
        }
        let operand = self.power()?;
        Ok(self.since(start, Kind::Negation(Box::new(operand))))
    }

    /// power = factorial [ "^" unary ]
    fn power(&mut self) -> Result<Expression> {
        let base = self.factorial()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let (start, exponent) = (base.span, self.nested(Self::unary)?);
        Ok(self.since(start, Kind::Power(Box::new(base), Box::new(exponent))))
    }

    /// factorial = operand [ "!" ]
    fn factorial(&mut self) -> Result<Expression> {
        let start = self.tokens.span();
        let kind = self.operand()?;
        let operand = self.since(start, kind);
        Ok(if self.eat('!') { self.since(start, Kind::Factorial(Box::new(operand))) } else { operand })
    }

    /// operand = number | input | unit | name [ "(" arguments ] | "(" expression ")" | command
    fn operand(&mut self) -> Result<Kind> {
        let kind = match self.tokens.peek().copied() {
            Some(Lexeme::Number(number)) => Kind::Number(number),
            Some(Lexeme::Imaginary(number)) => Kind::Imaginary(number),
            Some(Lexeme::Input(value)) => Kind::Input(value),
            Some(Lexeme::Unit(name)) => Kind::Unit(self.unit(name)?),
            Some(Lexeme::Name(_)) => return self.variable_or_call(),
            Some(Lexeme::Command(name)) => return self.nested(|parser| parser.command(name)),
            Some(Lexeme::Mark('(')) => return self.nested(Self::group),
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        self.tokens.advance();
        Ok(kind)
    }

    fn group(&mut self) -> Result<Kind> {
        self.tokens.advance();
        let inner = self.expression()?;
        self.expect(')', "an operator or `)`")?;
        Ok(Kind::Group(Box::new(inner)))
    }

    fn variable_or_call(&mut self) -> Result<Kind> {
        let name = self.name("a name")?;
        if !self.eat('(') {
            return Ok(Kind::Variable(name.text));
        }
        let arguments = self.nested(|parser| parser.list(';', Self::expression))?;
        self.expect(')', "an operator, `;` or `)`")?;
        Ok(Kind::Call(name, arguments))
    }

    fn unit(&self, name: &str) -> Result<Unit> {
        self.names.unit(name).ok_or_else(|| {
            let is_exponent =
                name.strip_prefix(['e', 'E']).is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
            let error = Unit::unknown(name).at(self.tokens.span());
            match name {
                _ if self.names.is_variable(name) && !is_exponent => error.with_hint("write `*` to multiply"),
                _ if name.contains(',') => error.with_hint(COMMA_HINT),
                _ if is_exponent => error.with_hint("Calcpad has no exponent form: write 2*10^3 for 2e3"),
                _ => error,
            }
        })
    }
}
