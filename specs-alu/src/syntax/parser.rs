//! The grammar of expressions, and of the lists in which they stand.

use dialects_core::kit::Tokens;
use dialects_core::{Error, Limits, Result};

use super::Passage;
use super::lexer::{Lexeme, lex};
use super::tree::{Binary, Expression, Node, Statement, Unary};
use crate::value::Datum;

pub(crate) struct Parser<'a> {
    text: &'a str,
    tokens: Tokens<'a, Lexeme<'a>>,
}

/// What a whole passage can be.
impl<'a> Parser<'a> {
    pub fn new(passage: Passage<'a>, limits: &Limits) -> Result<Self> {
        let text = passage.source.text();
        Ok(Self { text, tokens: Tokens::new(text, lex(passage)?, limits) })
    }

    /// script = { statement | ";" }, where a line break serves for `;` if the expression cannot go on
    pub fn script(mut self) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        while self.tokens.peek().is_some() {
            if self.eat(b';') {
                continue;
            }
            statements.push(self.statement()?);
            let gap = self.text.get(self.tokens.previous_span().end()..self.tokens.span().start());
            if !self.eat(b';') && !gap.is_some_and(|gap| gap.contains('\n')) {
                self.end()?;
            }
        }
        Ok(statements)
    }

    /// One statement.
    pub fn single(mut self) -> Result<Statement<'a>> {
        let statement = self.statement()?;
        self.end().map(|()| statement)
    }

    /// assignments = "(" assignments ")" | assignment { ";" assignment } [ ";" ]
    pub fn assignments(mut self) -> Result<Vec<Statement<'a>>> {
        let brackets = std::iter::repeat_with(|| self.eat(b'(')).take_while(|found| *found).count();
        let mut statements = Vec::new();
        loop {
            let statement = statements.push_mut(self.statement()?);
            if statement.target.is_none() {
                return Err(Error::syntax("`SET` takes only assignments, such as `#0+=1`").at(statement.span));
            }
            if !self.eat(b';') || matches!(self.tokens.peek(), None | Some(Lexeme::Mark(b')'))) {
                break;
            }
        }
        (0..brackets).try_for_each(|_| self.close("`)`"))?;
        self.end().map(|()| statements)
    }

    /// placement = "(" arguments
    pub fn placement(mut self) -> Result<Vec<Expression<'a>>> {
        self.tokens.expect(&Lexeme::Mark(b'('), "`(`")?;
        let arguments = self.arguments()?;
        self.end().map(|()| arguments)
    }
}

/// The rules.
impl<'a> Parser<'a> {
    /// statement = [ counter assign ] expression
    fn statement(&mut self) -> Result<Statement<'a>> {
        let start = self.tokens.span();
        let target = match (self.tokens.peek(), self.tokens.peek_at(1)) {
            (Some(&Lexeme::Counter(number)), Some(&Lexeme::Assign(operator))) => Some((number, operator)),
            _ => None,
        };
        if target.is_some() {
            self.tokens.advance();
            self.tokens.advance();
        }
        Ok(Statement { target, value: self.expression(0)?, span: self.tokens.span_from(start) })
    }

    /// expression = unary { operator expression }, with operators that bind tighter than `above`
    fn expression(&mut self, above: u8) -> Result<Expression<'a>> {
        let (first, mut rest) = (self.unary()?, Vec::new());
        while let Some(&Lexeme::Operator(operator)) = self.tokens.peek()
            && operator.precedence() > above
        {
            self.tokens.advance();
            rest.push((operator, self.expression(operator.precedence())?));
        }
        let span = self.tokens.span_from(first.span);
        Ok(if rest.is_empty() { first } else { Expression { node: Node::Chain(Box::new(first), rest), span } })
    }

    /// unary = ( "+" | "-" | "!" ) unary | operand
    fn unary(&mut self) -> Result<Expression<'a>> {
        let start = self.tokens.span();
        let operator = match self.tokens.peek() {
            Some(Lexeme::Operator(Binary::Add)) => Unary::Plus,
            Some(Lexeme::Operator(Binary::Subtract)) => Unary::Minus,
            Some(Lexeme::Mark(b'!')) => Unary::Not,
            _ => return Ok(Expression { node: self.operand()?, span: self.tokens.span_from(start) }),
        };
        self.tokens.advance();
        let node = Node::Unary(operator, Box::new(self.nested(Self::unary)?));
        Ok(Expression { node, span: self.tokens.span_from(start) })
    }

    /// operand = number | text | counter | "@" key | "@@" | name [ "(" arguments ] | "(" expression ")"
    fn operand(&mut self) -> Result<Node<'a>> {
        if self.eat(b'(') {
            let mut inner = self.nested(|parser| parser.expression(0))?;
            return self.close("an operator or `)`").map(|()| inner.take_node());
        }
        let node = match self.tokens.peek() {
            Some(Lexeme::Number(spelling)) => Node::Constant(Datum::literal(spelling)),
            Some(Lexeme::Quoted(text)) => Node::Constant(text.as_slice().into()),
            Some(Lexeme::Counter(number)) => Node::Counter(*number),
            Some(Lexeme::Configured(key)) => Node::Configured(key),
            Some(Lexeme::Record) => Node::Record,
            Some(Lexeme::Name(name)) => Node::Name(name),
            _ => return Err(self.tokens.expected("an operand")),
        };
        self.tokens.advance();
        match node {
            Node::Name(name) if self.eat(b'(') => Ok(Node::Call(name, self.nested(Self::arguments)?)),
            node => Ok(node),
        }
    }

    /// arguments = [ expression ] { "," [ expression ] } ")"
    fn arguments(&mut self) -> Result<Vec<Expression<'a>>> {
        let mut arguments = Vec::new();
        if self.eat(b')') {
            return Ok(arguments);
        }
        loop {
            arguments.push(match self.tokens.peek() {
                Some(Lexeme::Mark(b',' | b')')) => {
                    Expression { node: Node::Constant(Datum::OMITTED), span: self.tokens.span() }
                }
                _ => self.expression(0)?,
            });
            if !self.eat(b',') {
                return self.close("`,` or `)`").map(|()| arguments);
            }
        }
    }

    fn eat(&mut self, mark: u8) -> bool {
        self.tokens.eat(&Lexeme::Mark(mark))
    }

    fn close(&mut self, wanted: &str) -> Result<()> {
        if self.eat(b')') { Ok(()) } else { Err(self.misplaced(wanted)) }
    }

    fn end(&self) -> Result<()> {
        if self.tokens.peek().is_none() { Ok(()) } else { Err(self.misplaced("an operator")) }
    }

    fn misplaced(&self, wanted: &str) -> Error {
        let error = self.tokens.expected(wanted);
        let before = self.text.get(..self.tokens.span().start()).unwrap_or_default();
        let follows_digit = before.ends_with(|last: char| last.is_ascii_digit());
        match self.tokens.peek() {
            Some(Lexeme::Assign(_)) => {
                error.with_hint("only a counter such as `#0` is assigned, and only as a whole expression")
            }
            Some(Lexeme::Name(name)) if name.starts_with(['e', 'E']) && follows_digit => {
                error.with_hint("a number literal has no exponent; quote it, as in `'1e3'`")
            }
            _ => error,
        }
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Tokens::nested(self, |parser| &mut parser.tokens, rule)
    }
}
