//! Resolves names, and notes what a text needs from its run.

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Error, Result, Span};
use foldhash::HashMap;

use super::code::{Code, Operand, Operation};
use crate::context::{Identifier, Watched};
use crate::functions::{Reads, Subject};
use crate::syntax::{Binary, Expression, Node, Parser, Passage, Statement};
use crate::value::Datum;
use crate::{Engine, Specs};

/// The slots of a host's variables.
pub(crate) type Variables = HashMap<String, usize>;

/// What the expressions so far ask of the run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    pub input: bool,
    pub run_out: bool,
    pub watched: Watched,
}

pub(crate) struct Compiler<'a> {
    engine: &'a Engine,
    variables: Option<&'a Variables>,
    pub needs: Needs,
    code: Code,
    preparations: usize,
}

/// A compiled pattern can be large, so only this many are kept with the code. Others are compiled when they are used.
const MOST_PREPARATIONS: usize = 100;

/// So many bytes count as one more.
const BYTES_PER_PREPARATION: usize = 128 << 10;

impl<'a> Compiler<'a> {
    pub fn new(engine: &'a Engine, variables: Option<&'a Variables>) -> Self {
        Self { engine, variables, needs: Needs::default(), code: Code::default(), preparations: 0 }
    }

    /// Code for a whole text of statements.
    pub fn script(&mut self, passage: Passage) -> Result<Code> {
        self.valued(&Parser::new(passage, self.engine.limits())?.script()?)
    }

    /// Code that gives the value of the last statement. That of an assignment is what it stored.
    pub fn valued(&mut self, statements: &[Statement]) -> Result<Code> {
        let Some((last, earlier)) = statements.split_last() else { return Ok(Code::default()) };
        earlier.iter().try_for_each(|statement| self.effect(statement))?;
        match last.target {
            Some((counter, _)) => self.effect(last).map(|()| self.push(Operand::Counter(counter), last.span))?,
            None => self.expression(&last.value)?,
        }
        Ok(self.finish())
    }

    /// Code that gives no value.
    pub fn effects(&mut self, statements: &[Statement]) -> Result<Code> {
        statements.iter().try_for_each(|statement| self.effect(statement))?;
        Ok(self.finish())
    }

    /// Code for an argument, unless it was left empty.
    pub fn argument(&mut self, argument: &Expression) -> Result<Option<Code>> {
        if is_omitted(argument) {
            return Ok(None);
        }
        self.expression(argument).map(|()| Some(self.finish()))
    }

    /// The code so far, without room to grow.
    fn finish(&mut self) -> Code {
        let record_reads = std::mem::take(&mut self.code.record_reads);
        Code { operations: self.code.operations.drain(..).collect(), record_reads }
    }

    fn effect(&mut self, statement: &Statement) -> Result<()> {
        self.expression(&statement.value)?;
        let operation =
            statement.target.map_or(Operation::Discard, |(counter, operator)| Operation::Assign(counter, operator));
        self.emit(operation, statement.span);
        Ok(())
    }

    fn expression(&mut self, expression: &Expression) -> Result<()> {
        let span = expression.span;
        match &expression.node {
            Node::Constant(datum) => self.push(Operand::Constant(datum.clone()), span),
            Node::Counter(number) => self.push(Operand::Counter(*number), span),
            Node::Name(name) => self.name(name, span),
            Node::Configured(key) => {
                self.push(Operand::Constant(self.configured(key).map_err(|error| error.at(span))?), span)
            }
            Node::Record => {
                self.needs.input = true;
                self.push(Operand::Record, span);
            }
            Node::Call(name, arguments) => {
                with_stack(|| self.call(name, arguments, span)).map_err(|error| error.at(span))?
            }
            Node::Unary(operator, operand) => {
                with_stack(|| self.expression(operand))?;
                self.emit(Operation::Unary(*operator), span);
            }
            Node::Chain(first, rest) => with_stack(|| self.chain(first, rest))?,
        }
        Ok(())
    }

    fn chain(&mut self, first: &Expression, rest: &[(Binary, Expression)]) -> Result<()> {
        self.expression(first)?;
        rest.iter().try_for_each(|(operator, operand)| {
            self.expression(operand).map(|()| self.emit(Operation::Binary(*operator), first.span.to(operand.span)))
        })
    }

    fn name(&mut self, name: &str, span: Span) {
        let identifier = Identifier::named(name.as_bytes());
        self.needs.watched.values |= identifier.map_or(0, Identifier::bit);
        let operand = match (identifier, self.variables.and_then(|variables| variables.get(name))) {
            (Some(identifier), _) => Operand::Identifier(identifier),
            (None, Some(slot)) => Operand::Variable(*slot),
            (None, None) => Operand::Constant(name.into()),
        };
        self.push(operand, span);
    }

    fn configured(&self, key: &str) -> Result<Datum> {
        self.engine.settings().required(key.as_bytes()).map(Datum::from)
    }

    fn call(&mut self, name: &str, arguments: &[Expression], span: Span) -> Result<()> {
        let entry = resolve(self.engine, name, arguments.len())?;
        let hint = entry.hint();
        let mut constants: Vec<_> = arguments.iter().map(|argument| self.constant(argument)).collect();
        if let (Some(subject), Some(first)) = (hint.subject, arguments.first()) {
            constants[0] = Some(self.watch(subject, first)?);
        }
        // The function then reads the record where it lies, not a copy.
        if let Reads::Unless(index) = hint.reads
            && arguments.get(index).is_some_and(|argument| self.is_record(argument))
        {
            constants[index] = Some(Datum::OMITTED);
        }
        let lacks =
            |index: usize| constants.get(index).is_none_or(|known| known.as_ref().is_some_and(Datum::is_omitted));
        self.needs.run_out |= hint.tests_run_out;
        let reads = match hint.reads {
            Reads::Never => false,
            Reads::Always => true,
            Reads::Unless(index) => lacks(index),
            Reads::UnlessText => lacks(0),
        };
        self.needs.input |= reads;
        self.code.record_reads += usize::from(reads);
        let prepared = hint.prepare.filter(|_| self.preparations < MOST_PREPARATIONS).and_then(|prepare| {
            let prepared = prepare(self.engine, &mut constants);
            self.preparations += 1 + prepared.as_ref().map_or(0, |prepared| prepared.size / BYTES_PER_PREPARATION);
            prepared
        });
        while constants.pop_if(|last| last.as_ref().is_some_and(Datum::is_omitted)).is_some() {}

        let count = constants.len();
        for (constant, argument) in constants.into_iter().zip(arguments) {
            match constant {
                Some(datum) => self.push(Operand::Constant(datum), argument.span),
                None => self.expression(argument)?,
            }
        }
        self.emit(
            prepared.map_or_else(
                || Operation::Call(entry.clone(), count),
                |prepared| Operation::Prepared(Box::new(prepared), count),
            ),
            span,
        );
        Ok(())
    }

    fn constant(&self, argument: &Expression) -> Option<Datum> {
        match &argument.node {
            Node::Constant(datum) => Some(datum.clone()),
            Node::Configured(key) => self.configured(key).ok(),
            _ => None,
        }
    }

    fn is_record(&self, argument: &Expression) -> bool {
        match &argument.node {
            Node::Record => true,
            // A host's function of that name has no hint.
            Node::Call(name, arguments) if arguments.is_empty() && name.eq_ignore_ascii_case("record") => {
                self.engine.function(name).is_some_and(|entry| entry.hint().reads == Reads::Always)
            }
            _ => false,
        }
    }

    /// The name of the bare field identifier that a function is about.
    fn watch(&mut self, subject: Subject, argument: &Expression) -> Result<Datum> {
        let name = if let Node::Name(name) = argument.node { name } else { "" };
        let identifier = Identifier::named(name.as_bytes()).ok_or_else(|| {
            Error::wrong_type("expected a field identifier, which is one bare letter").at(argument.span)
        })?;
        let watched = &mut self.needs.watched;
        match subject {
            Subject::Presence => {}
            Subject::Break => watched.breaks = true,
            Subject::Statistics => watched.statistics |= identifier.bit(),
            Subject::Frequencies => watched.frequencies |= identifier.bit(),
        }
        Ok(name.into())
    }

    fn push(&mut self, operand: Operand, span: Span) {
        self.emit(Operation::Push(operand), span);
    }

    fn emit(&mut self, operation: Operation, span: Span) {
        self.code.operations.push((operation, span));
    }
}

/// As [`Engine::resolve`], but the original's functions that are left out are refused by name.
pub(super) fn resolve<'a>(engine: &'a Engine, name: &str, argument_count: usize) -> Result<&'a Entry<Specs>> {
    if engine.function(name).is_some() {
        return engine.resolve(name, argument_count);
    }
    if ["pget", "pset", "pdefined", "pclear"].iter().any(|known| known.eq_ignore_ascii_case(name)) {
        return Err(Error::unsupported(format!("persistent variables (`{name}`)")));
    }
    engine.resolve(name, argument_count).map_err(|error| match error.hint() {
        Some(_) => error,
        None => error.with_hint("Python functions are not supported"),
    })
}

fn is_omitted(argument: &Expression) -> bool {
    matches!(&argument.node, Node::Constant(datum) if datum.is_omitted())
}
