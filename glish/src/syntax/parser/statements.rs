//! The rules for statements.

use dialects_core::Result;

use super::{Lexeme, Parser};
use crate::syntax::tree::{self, Expression, Reach, Statement, StatementKind as Kind};

impl<'a> Parser<'a> {
    /// statements = { statement }, without the empty ones
    pub(super) fn statements(&mut self) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        while self.tokens.peek().is_some() && !self.at("}") {
            if !self.eat(";") && !self.tokens.eat(&Lexeme::Newline) {
                statements.push(self.statement()?);
            }
        }
        Ok(statements)
    }

    /// block = "{" statements "}"
    pub(super) fn block(&mut self) -> Result<Vec<Statement<'a>>> {
        self.expect("{")?;
        let statements = self.nested(Self::statements)?;
        self.expect("}")?;
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement<'a>> {
        let start = self.tokens.span();
        let kind = match self.mark() {
            Some("{") => Kind::Block(self.block()?),
            Some(";") => self.expect(";").map(|()| Kind::Block(Vec::new()))?,
            Some("if") => self.conditional()?,
            Some("while") => Kind::While(self.condition("while")?, self.body()?),
            Some("for") => self.for_loop()?,
            Some("whenever") => self.whenever()?,
            _ => {
                let kind = self.simple_statement()?;
                let span = self.tokens.span_from(start);
                return self.end_statement().map(|()| Statement { kind, span });
            }
        };
        Ok(Statement { kind, span: start })
    }

    fn body(&mut self) -> Result<Box<Statement<'a>>> {
        self.nested(Self::statement).map(Box::new)
    }

    /// condition = keyword "(" expression ")"
    fn condition(&mut self, keyword: &'a str) -> Result<Expression<'a>> {
        self.expect(keyword)?;
        self.expect("(")?;
        self.end_of_head()
    }

    fn end_of_head(&mut self) -> Result<Expression<'a>> {
        let expression = self.nested(Self::expression)?;
        self.expect(")")?;
        self.go_on();
        Ok(expression)
    }

    /// conditional = "if" condition statement { "else" "if" condition statement } [ "else" statement ]
    fn conditional(&mut self) -> Result<Kind<'a>> {
        let mut branches = Vec::new();
        loop {
            branches.push((self.condition("if")?, *self.body()?));
            if self.tokens.peek_at(1) == Some(&Lexeme::Mark("else")) {
                self.go_on();
            }
            if !self.eat("else") {
                return Ok(Kind::If(branches, None));
            }
            if !self.at("if") {
                return Ok(Kind::If(branches, Some(self.body()?)));
            }
        }
    }

    /// for = "for" "(" name "in" expression ")" statement
    fn for_loop(&mut self) -> Result<Kind<'a>> {
        self.expect("for")?;
        self.expect("(")?;
        let variable = self.name()?;
        self.expect("in")?;
        Ok(Kind::For(variable, self.end_of_head()?, self.body()?))
    }

    /// whenever = "whenever" events "do" statement
    fn whenever(&mut self) -> Result<Kind<'a>> {
        self.expect("whenever")?;
        self.events()?;
        self.go_on();
        self.expect("do")?;
        self.body()?;
        Ok(Kind::Unsupported("events (`whenever`)"))
    }

    /// events = event { "," event }
    fn events(&mut self) -> Result<()> {
        let outer = std::mem::replace(&mut self.reads_events, true);
        self.nested(|parser| parser.separated(Self::expression))?;
        self.reads_events = outer;
        Ok(())
    }

    fn simple_statement(&mut self) -> Result<Kind<'a>> {
        let rule: fn(&mut Self) -> Result<Kind<'a>> = match self.mark() {
            Some("local") => |parser| parser.declarations(Reach::Local),
            Some("global") => |parser| parser.declarations(Reach::Global),
            Some("wider") => |parser| parser.declarations(Reach::Wider),
            Some("print") => Self::print,
            Some("return") => |parser| parser.optional_value().map(Kind::Return),
            Some("fail") => |parser| parser.optional_value().map(Kind::Fail),
            Some("exit") => |parser| parser.optional_value().map(Kind::Exit),
            Some("next" | "continue") => |_| Ok(Kind::Next),
            Some("break") => |_| Ok(Kind::Break),
            Some("await") => Self::await_events,
            Some("link") => |parser| parser.link("events (`link`)"),
            Some("unlink") => |parser| parser.link("events (`unlink`)"),
            Some("activate") => |parser| parser.optional_value().map(|_| Kind::Unsupported("events (`activate`)")),
            Some("deactivate") => |parser| parser.optional_value().map(|_| Kind::Unsupported("events (`deactivate`)")),
            _ => return self.expression().map(Kind::Expression),
        };
        self.tokens.advance();
        rule(self)
    }

    /// declarations = declaration { "," declaration }
    fn declarations(&mut self, reach: Reach) -> Result<Kind<'a>> {
        Ok(Kind::Declare(reach, self.separated(Self::declaration)?))
    }

    /// declaration = name [ assignment-operator expression ]
    fn declaration(&mut self) -> Result<(&'a str, Option<Expression<'a>>)> {
        let (start, name) = (self.tokens.span(), self.name()?);
        let Some(&Lexeme::Assign(operator)) = self.tokens.peek() else { return Ok((name, None)) };
        let current = Box::new(self.node(start, tree::Kind::Name(name)));
        self.tokens.advance();
        let value = self.expression()?;
        let Some(infix) = operator else { return Ok((name, Some(value))) };
        Ok((name, Some(self.node(start, tree::Kind::Chain(current, vec![(infix, value)])))))
    }

    /// print = [ argument { "," argument } ]
    fn print(&mut self) -> Result<Kind<'a>> {
        Ok(Kind::Print(if self.at_end_of_statement() { Vec::new() } else { self.separated(Self::argument)? }))
    }

    /// await = [ "only" ] events [ "except" events ]
    fn await_events(&mut self) -> Result<Kind<'a>> {
        self.eat("only");
        self.events()?;
        if self.eat("except") {
            self.events()?;
        }
        Ok(Kind::Unsupported("events (`await`)"))
    }

    /// link = events "to" events
    fn link(&mut self, name: &'static str) -> Result<Kind<'a>> {
        self.events()?;
        self.expect("to")?;
        self.events()?;
        Ok(Kind::Unsupported(name))
    }

    fn optional_value(&mut self) -> Result<Option<Expression<'a>>> {
        (!self.at_end_of_statement()).then(|| self.expression()).transpose()
    }

    fn at_end_of_statement(&self) -> bool {
        matches!(self.tokens.peek(), None | Some(Lexeme::Newline | Lexeme::Mark(";" | "}")))
    }

    fn end_statement(&mut self) -> Result<()> {
        if !self.at_end_of_statement() {
            let error = self.tokens.expected("an operator, `;` or the end of the line");
            return Err(if self.at("=") { error.with_hint("assign with `:=`, and compare with `==`") } else { error });
        }
        if !self.at("}") {
            self.tokens.advance();
        }
        Ok(())
    }
}
