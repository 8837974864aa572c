//! Operators, calls and literals.

use dialects_core::{Result, Span};

use super::Parser;
use crate::syntax::lexer::Lexeme;
use crate::syntax::tree::{Action, Expression, Form, Link, Literal, Name};

/// The left-associative operators, loosest first.
const LEVELS: [&[&str]; 4] = [&["&", "|"], &["=", "==", "~=", "~==", "<", ">", "<=", ">="], &["+", "-"], &["*", "/"]];

impl Parser<'_> {
    /// expression = binary [ ":=" expression ]
    pub(super) fn expression(&mut self) -> Result<Expression> {
        let place = self.binary(0)?;
        let Some(value) = self.after(":=", |parser| parser.nested(Self::expression))? else { return Ok(place) };
        if let Form::Name(name) = &place.form {
            self.assigned.insert(name.text.clone());
        }
        let span = place.span.to(value.span);
        Ok(Expression { form: Form::Assignment(Box::new(place), Box::new(value)), span })
    }

    /// binary = tighter { operator tighter }
    fn binary(&mut self, level: usize) -> Result<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.power() };
        let first = self.binary(level + 1)?;
        let mut links = Vec::new();
        while let Some(operator) = self.operator(operators) {
            let operand = self.binary(level + 1)?;
            let action = match &*operator.text {
                "&" => Action::And(operand),
                "|" => Action::Or(operand),
                _ => Action::Operator(operator, vec![operand]),
            };
            links.push(self.link(first.span, action));
        }
        Ok(chain(first, links))
    }

    /// power = unary [ "^" power ]
    fn power(&mut self) -> Result<Expression> {
        let base = self.unary()?;
        let Some(operator) = self.operator(&["^"]) else { return Ok(base) };
        let exponent = self.nested(Self::power)?;
        let link = self.link(base.span, Action::Operator(operator, vec![exponent]));
        Ok(chain(base, vec![link]))
    }

    /// unary = [ "-" | "~" ] operand
    fn unary(&mut self) -> Result<Expression> {
        let Some(mut operator) = self.operator(&["-", "~"]) else { return self.operand() };
        if &*operator.text == "-" {
            operator.text = "negative".into();
        }
        let operand = self.operand()?;
        let link = self.link(operator.span, Action::Operator(operator, Vec::new()));
        Ok(chain(operand, vec![link]))
    }

    /// operand = primary { "(" arguments ")" | "[" arguments "]" | "." name }
    pub(super) fn operand(&mut self) -> Result<Expression> {
        let first = self.primary()?;
        let mut links = Vec::new();
        loop {
            let span = self.tokens.span();
            let action = if self.eat("(") {
                Action::Call(self.nested(|parser| parser.arguments(")"))?)
            } else if self.eat("[") {
                Action::Postfix(Name { text: "element".into(), span }, self.nested(|parser| parser.arguments("]"))?)
            } else if self.eat(".") {
                Action::Postfix(self.name()?, Vec::new())
            } else {
                return Ok(chain(first, links));
            };
            links.push(self.link(first.span, action));
        }
    }

    /// arguments = [ [ keyword ] expression { "," [ keyword ] expression } ] closer
    pub(super) fn arguments(&mut self, closer: &str) -> Result<Vec<Expression>> {
        let mut arguments = Vec::new();
        while !self.eat(closer) {
            if !arguments.is_empty() {
                self.expect_comma(closer)?;
            }
            let is_alone = matches!(self.tokens.peek_at(1), Some(Lexeme::Mark("," | ")" | "]" | "=" | "==")));
            if matches!(self.tokens.peek(), Some(Lexeme::Keyword(_))) && !is_alone {
                arguments.push(self.primary()?);
            }
            arguments.push(self.expression()?);
        }
        arguments.shrink_to_fit();
        Ok(arguments)
    }

    /// primary = name | "(" expression ")" | statement | literal
    fn primary(&mut self) -> Result<Expression> {
        let start = self.tokens.span();
        let form = match self.tokens.peek() {
            Some(Lexeme::Name(_)) => Form::Name(self.name()?),
            Some(Lexeme::Mark("(")) => {
                let mut inside = self.nested(|parser| parser.parenthesized(Self::expression))?;
                inside.span = self.tokens.span_from(start);
                return Ok(inside);
            }
            Some(&Lexeme::Mark(word)) if !word.starts_with('#') => self.nested(|parser| parser.statement(word))?,
            _ => Form::Literal(self.literal("an expression")?),
        };
        Ok(Expression { form, span: self.tokens.span_from(start) })
    }

    /// literal = token | "#(" elements [ "." literal ] ")" | "#[" elements "]"
    fn literal(&mut self, wanted: &str) -> Result<Literal> {
        let literal = match self.tokens.peek() {
            Some(Lexeme::Literal(literal)) => literal.clone(),
            Some(Lexeme::Keyword(name)) => Literal::Symbol(name.clone()),
            Some(Lexeme::Mark("#(")) => return self.nested(Self::list),
            Some(Lexeme::Mark("#[")) => return self.nested(Self::vector),
            _ => return Err(self.expected(wanted)),
        };
        self.tokens.advance();
        Ok(literal)
    }

    fn list(&mut self) -> Result<Literal> {
        let elements = self.elements(")")?;
        let tail = self.after(".", |parser| parser.literal("a literal"))?;
        self.expect(")")?;
        Ok(Literal::List(elements.into(), tail.map(Box::new)))
    }

    fn vector(&mut self) -> Result<Literal> {
        let elements = self.elements("]")?;
        self.expect("]")?;
        Ok(Literal::Vector(elements.into()))
    }

    /// elements = opener [ literal { "," literal } ]
    fn elements(&mut self, closer: &str) -> Result<Vec<Literal>> {
        self.tokens.advance();
        if self.at(closer) { Ok(Vec::new()) } else { self.separated(|parser| parser.literal("a literal")) }
    }

    fn operator(&mut self, operators: &[&str]) -> Option<Name> {
        let &Lexeme::Mark(mark) = self.tokens.peek()? else { return None };
        let span = self.tokens.span();
        (operators.contains(&mark) && self.eat(mark)).then(|| Name { text: mark.into(), span })
    }

    fn link(&self, start: Span, action: Action) -> Link {
        Link { action, span: self.tokens.span_from(start) }
    }
}

fn chain(first: Expression, mut links: Vec<Link>) -> Expression {
    // Most chains have one link, and their spare room would be half of a long text's tree.
    links.shrink_to_fit();
    match links.last() {
        Some(last) => Expression { span: last.span, form: Form::Chain(Box::new(first), links) },
        None => first,
    }
}
