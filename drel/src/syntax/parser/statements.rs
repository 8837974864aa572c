//! The grammar of statements.

use dialects_core::{Error, ErrorKind, Result};

use super::Parser;
use crate::syntax::lexer::{Keyword, Lexeme};
use crate::syntax::tree::{Body, Expression, Kind, Loop, Name, Operator, Statement};

impl<'a> Parser<'a> {
    /// statements = { statement | ";" }
    fn statements(&mut self) -> Result<Body<'a>> {
        let mut statements = Vec::new();
        while !matches!(self.tokens.peek(), None | Some(Lexeme::Mark('}'))) {
            if !self.eat(';') {
                self.statement(&mut statements)?;
            }
        }
        Ok(statements)
    }

    /// body = "{" statements "}" | statement
    fn body(&mut self) -> Result<Body<'a>> {
        self.nested(|parser| {
            if parser.eat('{') {
                let statements = parser.statements()?;
                return parser.expect('}').map(|()| statements);
            }
            let mut statements = Vec::new();
            parser.statement(&mut statements).map(|()| statements)
        })
    }

    /// statement = compound | simple { ";" simple } [";"]
    pub(super) fn statement(&mut self, statements: &mut Body<'a>) -> Result<()> {
        if let Some(rule) = self.compound_rule() {
            self.tokens.advance();
            statements.push(rule(self)?);
            return Ok(());
        }
        loop {
            self.increment = None;
            statements.push(self.simple().map_err(|error| self.blame_increment(error))?);
            if !(self.eat(';') && self.starts_simple()) {
                return Ok(());
            }
        }
    }

    fn compound_rule(&self) -> Option<fn(&mut Self) -> Result<Statement<'a>>> {
        let Lexeme::Keyword(keyword) = self.tokens.peek()? else { return None };
        Some(match keyword {
            Keyword::If => Self::if_statement,
            Keyword::For => Self::for_statement,
            Keyword::Do => Self::do_statement,
            Keyword::Repeat => Self::repeat_statement,
            Keyword::With => Self::with_statement,
            Keyword::Loop => Self::loop_statement,
            Keyword::Function => Self::function_statement,
            _ => return None,
        })
    }

    fn starts_simple(&self) -> bool {
        match self.tokens.peek() {
            None | Some(Lexeme::Mark('}' | ';')) => false,
            Some(Lexeme::Keyword(keyword)) => matches!(keyword, Keyword::Not | Keyword::Break | Keyword::Next),
            Some(_) => true,
        }
    }

    /// simple = "Break" | "Next" | expressions "=" expressions | expression [update expression]
    fn simple(&mut self) -> Result<Statement<'a>> {
        let start = self.tokens.span();
        if self.eat_keyword(Keyword::Break) {
            return Ok(Statement::Break(start));
        } else if self.eat_keyword(Keyword::Next) {
            return Ok(Statement::Next(start));
        } else if self.eat_keyword(Keyword::Where) {
            return Err(Error::unsupported("the keyword `Where`").at(start));
        }
        let first = self.expression()?;
        match self.tokens.peek() {
            Some(Lexeme::Mark(',' | '=')) => self.assignment(first),
            Some(&Lexeme::Update(update)) => {
                self.tokens.advance();
                let (target, value) = (assignable(first)?, self.expression()?);
                Ok(Statement::Update { target, update, value, span: self.tokens.span_from(start) })
            }
            _ => Ok(Statement::Expression(first)),
        }
    }

    fn assignment(&mut self, first: Expression<'a>) -> Result<Statement<'a>> {
        let start = first.span;
        let mut targets = vec![assignable(first)?];
        while self.eat(',') {
            targets.push(assignable(self.expression()?)?);
        }
        self.expect('=')?;
        let values = self.separated(Self::expression)?;
        Ok(Statement::Assign { targets, values, span: self.tokens.span_from(start) })
    }

    fn blame_increment(&self, error: Error) -> Error {
        match (self.increment, error.kind()) {
            (Some(span), ErrorKind::Syntax(_) | ErrorKind::Incomplete(_)) => {
                Error::syntax("dREL has no `++` operator").at(span).with_hint("write `+= 1`")
            }
            _ => error,
        }
    }

    /// "If" branch { ("Else" "If" | "ElseIf") branch } ["Else" body], where branch = "(" expression ")" body
    fn if_statement(&mut self) -> Result<Statement<'a>> {
        let mut branches = Vec::new();
        loop {
            self.expect('(')?;
            let condition = self.expression()?;
            self.expect(')')?;
            branches.push((condition, self.body()?));
            if self.eat_keyword(Keyword::ElseIf) {
                continue;
            } else if !self.eat_keyword(Keyword::Else) {
                return Ok(Statement::If { branches, otherwise: Vec::new() });
            } else if !self.eat_keyword(Keyword::If) {
                return Ok(Statement::If { branches, otherwise: self.body()? });
            }
        }
    }

    /// "For" pattern "in" expression { "," expression } body
    fn for_statement(&mut self) -> Result<Statement<'a>> {
        let names = self.pattern()?;
        self.tokens.expect(&Lexeme::Operator(Operator::In), "`in`")?;
        let start = self.tokens.span();
        let sequence = match <[Expression; 1]>::try_from(self.separated(Self::expression)?) {
            Ok([sequence]) => sequence,
            Err(elements) => self.spanning(start, Kind::List(elements)),
        };
        Ok(Statement::For { names, sequence, body: self.body()? })
    }

    /// pattern = names | "[" names "]"
    fn pattern(&mut self) -> Result<Vec<Name<'a>>> {
        let is_bracketed = self.eat('[');
        let names = self.separated(Self::name)?;
        if is_bracketed {
            self.expect(']')?;
        }
        Ok(names)
    }

    /// "Do" name "=" expression "," expression ["," expression] body
    fn do_statement(&mut self) -> Result<Statement<'a>> {
        let counter = self.name()?;
        self.expect('=')?;
        let mut bounds = vec![self.expression()?];
        self.expect(',')?;
        bounds.push(self.expression()?);
        if self.eat(',') {
            bounds.push(self.expression()?);
        }
        Ok(Statement::Do { counter, bounds, body: self.body()? })
    }

    /// "Repeat" body
    fn repeat_statement(&mut self) -> Result<Statement<'a>> {
        let span = self.tokens.previous_span();
        Ok(Statement::Repeat(self.body()?, span))
    }

    /// "With" alias body
    fn with_statement(&mut self) -> Result<Statement<'a>> {
        let (alias, category) = self.alias()?;
        Ok(Statement::With { alias, category, body: self.body()? })
    }

    /// "Loop" alias [":" name [comparison name]] body
    fn loop_statement(&mut self) -> Result<Statement<'a>> {
        let (row, category) = self.alias()?;
        let index = self.eat(':').then(|| self.name()).transpose()?;
        let filter = index.map_or(Ok(None), |index| self.row_filter(index))?;
        Ok(Statement::Loop(Loop { row, category, index, filter, body: self.body()? }))
    }

    fn row_filter(&mut self, index: Name<'a>) -> Result<Option<Expression<'a>>> {
        let variable = |name: Name<'a>| Expression { kind: Kind::Name(name), span: name.span };
        let Some(comparison) = self.operator(Operator::is_comparison) else { return Ok(None) };
        let bound = variable(self.name()?);
        Ok(Some(self.spanning(index.span, Kind::Chain(variable(index).into(), vec![(comparison, bound)]))))
    }

    /// alias = name "as" name
    fn alias(&mut self) -> Result<(Name<'a>, Name<'a>)> {
        let alias = self.name()?;
        self.tokens.expect(&Lexeme::Keyword(Keyword::As), "`as`")?;
        Ok((alias, self.name()?))
    }

    /// "Function" name "(" [parameter { "," parameter }] ")" body
    fn function_statement(&mut self) -> Result<Statement<'a>> {
        let name = self.name()?;
        self.expect('(')?;
        let parameters = self.enclosed(')', Self::parameter)?;
        Ok(Statement::Function { name, parameters, body: self.body()? })
    }

    /// parameter = name ":" "[" expression "," expression "]"
    fn parameter(&mut self) -> Result<Name<'a>> {
        let name = self.name()?;
        self.tokens.expect(&Lexeme::Mark(':'), "the parameter's type, such as `:[Single, Real]`")?;
        self.expect('[')?;
        self.expression()?;
        self.expect(',')?;
        self.expression()?;
        self.expect(']').map(|()| name)
    }
}

fn assignable(target: Expression<'_>) -> Result<Expression<'_>> {
    let base = if let Kind::Postfix(base, _) = &target.kind { base } else { &target };
    if let Kind::Name(_) = base.kind {
        Ok(target)
    } else {
        Err(Error::syntax("only a variable, an element or an item can be assigned to").at(target.span))
    }
}
