//! The grammar of the `$` commands.

use dialects_core::{Error, NameKind, Result};

use super::Parser;
use crate::methods::{Counter, Method};
use crate::syntax::lexer::Lexeme;
use crate::syntax::tree::{Command, Destination, Expression, Figure, Kind, Sweep, Task};

#[derive(Clone, Copy)]
enum Form {
    Task(Task),
    Block,
    While,
}

const COMMANDS: &[(&str, Form)] = &[
    ("$Root", Form::Task(Task::Solve(Method::Root))),
    ("$Find", Form::Task(Task::Solve(Method::Find))),
    ("$Sup", Form::Task(Task::Solve(Method::Sup))),
    ("$Inf", Form::Task(Task::Solve(Method::Inf))),
    ("$Area", Form::Task(Task::Solve(Method::Area))),
    ("$Integral", Form::Task(Task::Solve(Method::Integral))),
    ("$Slope", Form::Task(Task::Solve(Method::Slope))),
    ("$Derivative", Form::Task(Task::Solve(Method::Derivative))),
    ("$Sum", Form::Task(Task::Count(Counter::Sum))),
    ("$Product", Form::Task(Task::Count(Counter::Product))),
    ("$Repeat", Form::Task(Task::Count(Counter::Repeat))),
    ("$Block", Form::Block),
    ("$Inline", Form::Block),
    ("$While", Form::While),
];

impl Parser<'_> {
    /// command = "$" name "{" ( statements | task ) "}"
    pub(super) fn command(&mut self, name: &str) -> Result<Kind> {
        let Some(&(_, form)) = COMMANDS.iter().find(|(known, _)| known[1..].eq_ignore_ascii_case(name)) else {
            let known = COMMANDS.iter().map(|(known, _)| known);
            return Err(Error::unknown(NameKind::Any, &format!("${name}"), known).at(self.tokens.span()));
        };
        self.tokens.advance();
        self.expect('{', "`{`")?;
        let kind = match form {
            Form::Block => Kind::Block(self.statements()?),
            Form::While => Kind::While(self.statements()?),
            Form::Task(task) => Kind::Command(Box::new(self.task(task)?)),
        };
        self.expect('}', "an operator or `}`")?;
        Ok(kind)
    }

    /// task = body [ "=" expression ] "@" name "=" expression [ ":" expression ]
    fn task(&mut self, task: Task) -> Result<Command> {
        let start = self.tokens.span();
        let body = match task {
            Task::Count(Counter::Repeat) => self.statements().map(|block| self.since(start, Kind::Block(block)))?,
            _ => self.expression()?,
        };
        let level = (task == Task::Solve(Method::Root) && self.eat('=')).then(|| self.expression()).transpose()?;
        self.expect('@', "an operator or `@`")?;
        if matches!(task, Task::Solve(Method::Slope | Method::Derivative)) {
            let variable = self.name("the name of a variable")?;
            self.expect('=', "`=`")?;
            return Ok(Command { task, body, level, variable, from: self.expression()?, to: None });
        }
        let Sweep { variable, from, to } = self.sweep()?;
        Ok(Command { task, body, level, variable, from, to: Some(to) })
    }

    /// sweep = name "=" expression ":" expression
    pub(super) fn sweep(&mut self) -> Result<Sweep> {
        let variable = self.name("the name of a variable")?;
        self.expect('=', "`=`")?;
        let from = self.expression()?;
        self.expect(':', "`:` and an upper limit")?;
        Ok(Sweep { variable, from, to: self.expression()? })
    }

    /// statements = statement { ";" statement } [ ";" ]
    fn statements(&mut self) -> Result<Vec<Expression>> {
        let mut statements = vec![self.statement()?];
        while self.eat(';') && !matches!(self.tokens.peek(), Some(Lexeme::Mark('}' | '@'))) {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    /// statement = [ destination ] expression
    fn statement(&mut self) -> Result<Expression> {
        let start = self.tokens.span();
        let Some(destination) = self.destination()? else { return self.expression() };
        let value = self.expression()?;
        Ok(self.since(start, Kind::Assignment(destination, Box::new(value))))
    }

    /// destination = name ( "=" | "←" )
    pub(super) fn destination(&mut self) -> Result<Option<Destination>> {
        let (Some(Lexeme::Name(_)), Some(&Lexeme::Mark(sign @ ('=' | '←')))) =
            (self.tokens.peek(), self.tokens.peek_at(1))
        else {
            return Ok(None);
        };
        let name = self.name("a name")?;
        self.tokens.advance();
        Ok(Some(Destination { name, is_update: sign == '←' }))
    }

    /// figure = "$Plot" "{" curve { "&" curve } "@" sweep "}" | "$Map" "{" expression "@" sweep "&" sweep "}"
    pub(super) fn figure(&mut self) -> Result<Figure> {
        let is_map = matches!(self.tokens.peek(), Some(Lexeme::Command(name)) if name.eq_ignore_ascii_case("map"));
        self.tokens.advance();
        self.expect('{', "`{`")?;
        let figure = if is_map {
            let height = self.expression()?;
            self.expect('@', "an operator or `@`")?;
            let across = self.sweep()?;
            self.expect('&', "`&` and a second variable")?;
            Figure::Map(height, across, self.sweep()?)
        } else {
            let curves = self.list('&', Self::curve)?;
            self.expect('@', "an operator, `&` or `@`")?;
            Figure::Plot(curves, self.sweep()?)
        };
        self.expect('}', "an operator or `}`")?;
        Ok(figure)
    }

    /// curve = expression [ "|" expression ]
    fn curve(&mut self) -> Result<(Option<Expression>, Expression)> {
        let first = self.expression()?;
        Ok(if self.eat('|') { (Some(first), self.expression()?) } else { (None, first) })
    }
}
