//! Tokens → expressions.

use dialects_core::kit::Tokens;
use dialects_core::{Error, Result, Span};

use super::COMMA_HINT;
use super::chains::Names;
use super::lexer::{MINUS, Token};
use super::tree::{Expression, Kind, Level, Link, Name};
use crate::units::Unit;

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a, Token<'a>>,
    pub names: &'a dyn Names,
    /// The whole source, which the spans count into.
    pub text: &'a str,
}

impl Parser<'_> {
    /// expression = unary { operator unary }
    pub fn expression(&mut self) -> Result<Expression> {
        self.binary(None)
    }

    /// Operands with the operators that bind tighter than `above`. Each run of one level is one chain.
    fn binary(&mut self, above: Option<Level>) -> Result<Expression> {
        let mut left = self.unary()?;
        while let Some(&Token::Binary(_, level, _)) = self.tokens.peek()
            && Some(level) > above
        {
            let (start, links) = (left.span, self.links(level)?);
            left = self.since(start, Kind::Chain(level, Box::new(left), links));
        }
        Ok(left)
    }

    fn links(&mut self, level: Level) -> Result<Vec<Link>> {
        let mut links = Vec::new();
        while let Some(&Token::Binary(operator, next_level, is_inline)) = self.tokens.peek()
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
            Some(Token::Number(number)) => Kind::Number(number),
            Some(Token::Imaginary(number)) => Kind::Imaginary(number),
            Some(Token::Input(value)) => Kind::Input(value),
            Some(Token::Unit(name)) => Kind::Unit(self.unit(name)?),
            Some(Token::Name(_)) => return self.variable_or_call(),
            Some(Token::Command(name)) => return self.nested(|parser| parser.command(name)),
            Some(Token::Mark('(')) => return self.nested(Self::group),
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

    pub fn name(&mut self, wanted: &str) -> Result<Name> {
        let Some(Token::Name(text)) = self.tokens.peek().copied() else { return Err(self.expected(wanted)) };
        self.tokens.advance();
        Ok(Name { text: text.to_owned(), span: self.tokens.previous_span() })
    }

    /// One item or more, parted by a mark.
    pub fn list<T>(&mut self, separator: char, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.tokens.eat(&Token::Mark(mark))
    }

    pub fn expect(&mut self, mark: char, wanted: &str) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// A formula ends with its line, so no fault in it is one that another line could mend.
    pub fn expected(&self, wanted: &str) -> Error {
        let Some(next) = self.tokens.peek() else {
            return Error::syntax(format!("expected {wanted}, but the formula ends")).at(self.tokens.span());
        };
        let previous = self.text.get(self.tokens.previous_span().range()).unwrap_or_default();
        let error = self.tokens.expected(wanted);
        match next {
            _ if previous.ends_with(',') => error.with_hint(COMMA_HINT),
            Token::Name(_) | Token::Unit(_) | Token::Mark('(') if wanted.starts_with("an operator") => {
                error.with_hint("write `*` to multiply")
            }
            Token::Mark('=') if wanted.starts_with("an operator") => {
                error.with_hint("`=` assigns to one name; to compare, write `≡` or `==`")
            }
            _ => error,
        }
    }

    pub fn since(&self, start: Span, kind: Kind) -> Expression {
        Expression { kind, span: self.tokens.span_from(start) }
    }

    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }
}
