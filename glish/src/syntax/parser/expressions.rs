//! The rules for expressions.

use std::collections::HashSet;

use dialects_core::{Error, Result, Span};

use super::{Lexeme, Parser};
use crate::code::Passing;
use crate::syntax::tree::{
    Argument, Expression, Function, Infix, Kind, Literal, Parameter, REST, Statement, StatementKind, Suffix,
};
use crate::vector::Operator;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    OrElse,
    AndThen,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Range,
    Power,
    Match,
    Operand,
}

/// An operator's own level, and the loosest that its right operand may have.
fn levels(infix: Infix) -> (Level, Level) {
    use Operator::*;
    match infix {
        Infix::OrElse => (Level::OrElse, Level::AndThen),
        Infix::AndThen => (Level::AndThen, Level::Or),
        Infix::ElementWise(Or) => (Level::Or, Level::And),
        Infix::ElementWise(And) => (Level::And, Level::Comparison),
        Infix::ElementWise(Add | Subtract) => (Level::Sum, Level::Product),
        Infix::ElementWise(Multiply | Divide | Remainder) => (Level::Product, Level::Range),
        Infix::ElementWise(Power) => (Level::Power, Level::Power),
        Infix::ElementWise(_) => (Level::Comparison, Level::Sum),
        Infix::Range => (Level::Range, Level::Power),
        Infix::Apply | Infix::Match | Infix::Mismatch => (Level::Match, Level::Operand),
    }
}

impl<'a> Parser<'a> {
    /// expression = chain [ assignment-operator expression ]
    pub(super) fn expression(&mut self) -> Result<Expression<'a>> {
        let place = self.chain(Level::OrElse)?;
        let Some(&Lexeme::Assign(operator)) = self.tokens.peek() else { return Ok(place) };
        self.advance_over_effect();
        let (start, value) = (place.span, self.nested(Self::expression)?);
        Ok(self.node(start, Kind::Assign(Box::new(place), operator, Box::new(value))))
    }

    /// chain = prefixed { infix chain }, for the operators that bind at least as tightly as `loosest`
    fn chain(&mut self, loosest: Level) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let (first, mut links, mut last_level) = (self.prefixed()?, Vec::new(), None);
        while let Some(&Lexeme::Infix(infix)) = self.tokens.peek()
            && let (level, right) = levels(infix)
            && level >= loosest
        {
            if level == Level::Comparison && last_level == Some(level) {
                return Err(Error::syntax("comparisons cannot be chained").at(self.tokens.span()));
            }
            if matches!(infix, Infix::Match | Infix::Mismatch) {
                self.advance_over_effect();
            } else {
                self.tokens.advance();
            }
            let operand = if level == right { self.nested(|parser| parser.chain(right)) } else { self.chain(right) };
            links.push((infix, operand?));
            last_level = Some(level);
        }
        Ok(if links.is_empty() { first } else { self.node(start, Kind::Chain(Box::new(first), links)) })
    }

    /// prefixed = ( "-" | "+" | "!" | "ref" | "val" | "const" | "include" ) chain | "<" chain ">" | postfixed
    fn prefixed(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let kind = match self.tokens.peek() {
            Some(Lexeme::Infix(Infix::ElementWise(Operator::Add))) => return Ok(*self.after_prefix(Level::Power)?),
            Some(Lexeme::Infix(Infix::ElementWise(Operator::Subtract))) => {
                Kind::Negate(self.after_prefix(Level::Power)?)
            }
            Some(Lexeme::Infix(Infix::ElementWise(Operator::Less))) => self.line_of_file()?,
            Some(&Lexeme::Infix(infix @ (Infix::Apply | Infix::Match | Infix::Mismatch))) => {
                self.match_on_blank(infix)?
            }
            Some(Lexeme::Mark("!")) => Kind::Not(self.after_prefix(Level::Match)?),
            Some(Lexeme::Mark("include")) => {
                self.last_effect = Some(start.start());
                Kind::Include(self.after_prefix(Level::Match)?)
            }
            _ => match self.passing() {
                Some(passing) => Kind::Qualified(passing, self.after_prefix(Level::Match)?),
                None => return self.postfixed(),
            },
        };
        Ok(self.node(start, kind))
    }

    fn after_prefix(&mut self, level: Level) -> Result<Box<Expression<'a>>> {
        self.tokens.advance();
        self.nested(|parser| parser.chain(level)).map(Box::new)
    }

    fn passing(&self) -> Option<Passing> {
        match self.mark()? {
            "val" => Some(Passing::Value),
            "ref" => Some(Passing::Reference),
            "const" => Some(Passing::Constant),
            _ => None,
        }
    }

    fn line_of_file(&mut self) -> Result<Kind<'a>> {
        self.after_prefix(Level::Sum)?;
        self.tokens.expect(&Lexeme::Infix(Infix::ElementWise(Operator::Greater)), "`>`")?;
        Ok(Kind::Unsupported("reading a file (`<file>`)"))
    }

    /// A match without a left side applies to the variable `_`.
    fn match_on_blank(&mut self, infix: Infix) -> Result<Kind<'a>> {
        let span = self.tokens.span();
        self.last_effect = Some(span.start());
        let blank = Expression { kind: Kind::Name("_"), span, has_effects: false };
        Ok(Kind::Chain(Box::new(blank), vec![(infix, *self.after_prefix(Level::Operand)?)]))
    }

    /// postfixed = primary { "." name | "[" subscripts "]" | "::" attribute | "(" arguments ")" | "->" event }
    fn postfixed(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let (mut base, mut suffixes) = (self.primary()?, Vec::new());
        while let Some(mark @ ("." | "[" | "::" | "(" | "->")) = self.mark() {
            if mark == "(" {
                self.advance_over_effect();
            } else {
                self.tokens.advance();
            }
            let suffix = match mark {
                "." => Suffix::Field(self.name()?),
                "[" => Suffix::Index(self.subscripts()?),
                "::" => self.attribute()?,
                "(" => Suffix::Call(self.list(")", Self::argument_or_gap)?),
                _ => {
                    self.event()?;
                    (base, suffixes) = (self.node(start, Kind::Unsupported("events (`->`)")), Vec::new());
                    continue;
                }
            };
            suffixes.push((suffix, self.tokens.span_from(start)));
        }
        Ok(if suffixes.is_empty() { base } else { self.node(start, Kind::Postfix(Box::new(base), suffixes)) })
    }

    /// subscripts = [ expression ] { "," [ expression ] } "]", but not nothing at all
    fn subscripts(&mut self) -> Result<Vec<Option<Expression<'a>>>> {
        if self.at("]") {
            return Err(self.tokens.expected("a subscript"));
        }
        self.list("]", |parser| (!parser.at(",") && !parser.at("]")).then(|| parser.expression()).transpose())
    }

    /// attribute = [ name | string | "[" expression "]" ]
    fn attribute(&mut self) -> Result<Suffix<'a>> {
        let start = self.tokens.span();
        let name = match self.tokens.peek() {
            Some(&Lexeme::Name(name)) => name.into(),
            Some(Lexeme::Literal(Literal::String(name) | Literal::Words(name))) => name.clone(),
            Some(Lexeme::Mark("[")) => return self.enclosed("]").map(Suffix::Attribute),
            _ => return Ok(Suffix::Attributes),
        };
        self.tokens.advance();
        Ok(Suffix::Attribute(self.node(start, Kind::Literal(Literal::String(name)))))
    }

    /// event = ( name | "*" | "[" expression "]" ) [ "(" arguments ")" ]
    fn event(&mut self) -> Result<()> {
        if self.at("[") {
            self.enclosed("]")?;
        } else if !self.tokens.eat(&Lexeme::Infix(Infix::ElementWise(Operator::Multiply))) {
            self.name()?;
        }
        if self.at("(") || !self.reads_events {
            self.expect("(")?;
            self.list(")", Self::argument)?;
        }
        Ok(())
    }

    /// primary = literal | name | "(" expression ")" | brackets | function | "$m" | "$agent" | "$name" | "$value"
    fn primary(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let leaf = match self.tokens.peek() {
            Some(Lexeme::Literal(literal)) => Kind::Literal(literal.clone()),
            Some(&Lexeme::Name(name)) => Kind::Name(name),
            Some(Lexeme::Mark("$m")) => Kind::Groups,
            Some(Lexeme::Mark("$agent" | "$name" | "$value")) => {
                Kind::Unsupported("events (`$agent`, `$name`, `$value`)")
            }
            Some(Lexeme::Mark("(")) => return self.enclosed(")"),
            Some(Lexeme::Mark("[")) => return self.brackets().map(|kind| self.node(start, kind)),
            Some(Lexeme::Mark("func" | "function" | "subseq" | "subsequence")) => {
                return self.function().map(|function| self.node(start, Kind::Function(Box::new(function))));
            }
            _ => return Err(self.tokens.expected("a value")),
        };
        self.tokens.advance();
        Ok(self.node(start, leaf))
    }

    fn enclosed(&mut self, close: &'a str) -> Result<Expression<'a>> {
        self.tokens.advance();
        let expression = self.nested(Self::expression)?;
        self.expect(close)?;
        Ok(expression)
    }

    /// brackets = "[" "=" "]" | "[" [ item { "," item } ] "]"
    fn brackets(&mut self) -> Result<Kind<'a>> {
        self.expect("[")?;
        if self.eat("=") {
            return self.expect("]").map(|()| Kind::EmptyRecord);
        }
        self.list("]", Self::item).map(Kind::Brackets)
    }

    /// item = "const" name "=" expression | argument
    fn item(&mut self) -> Result<Argument<'a>> {
        if self.tokens.peek_at(2) == Some(&Lexeme::Mark("=")) && self.eat("const") {
            return self.named(true);
        }
        self.argument()
    }

    fn argument_or_gap(&mut self) -> Result<Argument<'a>> {
        if self.at(",") || self.at(")") { Ok(Argument::Empty) } else { self.argument() }
    }

    /// argument = "..." | name "=" expression | expression
    pub(super) fn argument(&mut self) -> Result<Argument<'a>> {
        match (self.tokens.peek(), self.tokens.peek_at(1)) {
            (Some(Lexeme::Name(_)), Some(Lexeme::Mark("="))) => self.named(false),
            (Some(Lexeme::Mark(REST)), _) => self.expect(REST).map(|()| Argument::Rest),
            _ => self.expression().map(Argument::Positional),
        }
    }

    fn named(&mut self, is_constant: bool) -> Result<Argument<'a>> {
        let name = self.name()?;
        self.expect("=")?;
        Ok(Argument::Named { name, value: self.expression()?, is_constant })
    }

    /// function = ( "func" | "subsequence" ) [ name ] "(" parameters ")" [ ":" brackets ] ( block | expression )
    fn function(&mut self) -> Result<Function<'a>> {
        let span = self.tokens.span();
        let mut unsupported = matches!(self.mark(), Some("subseq" | "subsequence")).then_some("agents (`subsequence`)");
        self.advance_over_effect();
        let name = self.optional_name();
        self.go_on();
        let parameters = self.parameters()?;
        self.go_on();
        if self.tokens.eat(&Lexeme::Infix(Infix::Range)) {
            self.brackets()?;
            self.go_on();
            unsupported.get_or_insert("a function with attributes in its head");
        }
        let mut body = if self.at("{") { self.block()? } else { vec![self.expression_as_body()?] };
        if let Some(feature) = unsupported {
            body = vec![Statement { kind: StatementKind::Unsupported(feature), span }];
        }
        Ok(Function { name, parameters, body })
    }

    fn expression_as_body(&mut self) -> Result<Statement<'a>> {
        let expression = self.nested(Self::expression)?;
        Ok(Statement { span: expression.span, kind: StatementKind::Expression(expression) })
    }

    /// parameters = "(" [ parameter { "," parameter } ] ")"
    fn parameters(&mut self) -> Result<Vec<Parameter<'a>>> {
        self.expect("(")?;
        let mut names = HashSet::new();
        self.list(")", |parser| {
            let (start, parameter) = (parser.tokens.span(), parser.parameter()?);
            let twice = || Error::syntax(format!("the parameter `{}` is named twice", parameter.name)).at(start);
            if names.insert(parameter.name) { Ok(parameter) } else { Err(twice()) }
        })
    }

    /// parameter = ( [ "val" | "ref" | "const" ] name | "..." ) [ "=" expression ]
    fn parameter(&mut self) -> Result<Parameter<'a>> {
        let passing = self.passing();
        if passing.is_some() {
            self.tokens.advance();
        }
        let name = if passing.is_none() && self.eat(REST) { REST } else { self.name()? };
        let default = self.eat("=").then(|| self.expression()).transpose()?;
        Ok(Parameter { name, passing: passing.unwrap_or(Passing::Value), default })
    }

    fn advance_over_effect(&mut self) {
        self.last_effect = Some(self.tokens.span().start());
        self.tokens.advance();
    }

    /// The expression that began at `start` and has just ended.
    pub(super) fn node(&self, start: Span, kind: Kind<'a>) -> Expression<'a> {
        Expression { kind, span: self.tokens.span_from(start), has_effects: self.last_effect >= Some(start.start()) }
    }
}
