//! Resolves the names of an expression.

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Error, NameKind, Result, Source, Span};
use foldhash::HashMap;
use num_complex::Complex64;

use super::code::{Assignment, Deep, Link, Loop, LoopKind, Node, Range};
use super::machine::Machine;
use super::memory::{FunctionId, Slot};
use crate::Calcpad;
use crate::functions::adapter::Form;
use crate::functions::operators::Operator;
use crate::functions::{LIBRARY, Test};
use crate::methods::Method;
use crate::syntax::{self, COMMA_HINT, Command, Destination, Expression, Kind, Name, Task};
use crate::units::Naming;
use crate::value::Datum;

/// The levels of a tree that one check of the stack is good for.
const LEVELS_PER_CHECK: usize = 16;

pub(super) struct Compiler<'a> {
    pub machine: &'a mut Machine,
    pub source: &'a Source,
    /// Whether a function may be called that is not defined yet.
    pub is_lenient: bool,
    /// The function whose body is being compiled.
    pub defining: Option<FunctionId>,
    pub callees: Vec<FunctionId>,
    /// Each use of a global.
    pub uses: Vec<(Slot, Span)>,
    scopes: Vec<Scope>,
    depth: usize,
    /// How many function bodies and `$` commands enclose the expression at hand.
    enclosures: usize,
}

#[derive(Default)]
struct Scope {
    slots: HashMap<String, Slot>,
    /// Whether `=` makes locals here. Otherwise it holds parameters, to which `=` assigns.
    is_block: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(machine: &'a mut Machine, source: &'a Source) -> Self {
        let (callees, uses, scopes) = (Vec::new(), Vec::new(), Vec::new());
        Self { machine, source, is_lenient: false, defining: None, callees, uses, scopes, depth: 0, enclosures: 0 }
    }

    pub fn expression(&mut self, expression: &Expression) -> Result<Node> {
        self.depth += 1;
        let node = if self.depth.is_multiple_of(LEVELS_PER_CHECK) {
            with_stack(|| self.node(expression)).map(|node| Node::Deep(Deep(Box::new(node))))
        } else {
            self.node(expression)
        };
        self.depth -= 1;
        node
    }

    /// Compiles with new parameters in scope, and gives their slots too.
    pub fn with_parameters<T>(
        &mut self,
        names: &[&Name],
        compile: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<Slot>, T)> {
        let (mut scope, mut slots) = (Scope::default(), Vec::new());
        for name in names {
            let slot = *slots.push_mut(self.machine.memory.local(&name.text));
            if scope.slots.insert(name.text.clone(), slot).is_some() {
                return Err(Error::definition(format!("the parameter `{}` is named twice", name.text)).at(name.span));
            }
        }
        Ok((slots, self.within(scope, compile)?))
    }

    fn within<T>(&mut self, scope: Scope, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(scope);
        let compiled = self.enclosed(compile);
        self.scopes.pop();
        compiled
    }

    fn enclosed<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enclosures += 1;
        let compiled = compile(self);
        self.enclosures -= 1;
        compiled
    }

    fn node(&mut self, expression: &Expression) -> Result<Node> {
        let (span, block) = (expression.span, || Scope { is_block: true, ..Scope::default() });
        Ok(match &expression.kind {
            Kind::Number(number) | Kind::Input(Some(number)) => Node::Constant((*number).into()),
            Kind::Imaginary(number) => Node::Constant(Datum::new(Complex64::new(0.0, *number), None)),
            Kind::Input(None) => Node::Blank(span),
            Kind::Unit(unit) => Node::Constant(Datum::new(1.0, Some(unit.clone()))),
            Kind::Variable(name) => Node::Load(self.variable(name, span), span),
            Kind::Group(inner) => self.expression(inner)?,
            Kind::Negation(inner) => Node::Negate(Box::new(self.expression(inner)?)),
            Kind::Factorial(inner) => self.factorial(inner, span)?,
            Kind::Power(base, exponent) => self.power(base, exponent, span)?,
            Kind::Chain(_, first, links) => self.chain(first, links)?,
            Kind::Call(name, arguments) => self.call(name, arguments, span)?,
            Kind::Assignment(destination, value) => self.assignment(destination, value)?,
            Kind::Block(statements) => Node::Sequence(self.within(block(), |inner| inner.all(statements))?),
            Kind::While(statements) => self.within(block(), |inner| inner.repetition(statements, span))?,
            Kind::Command(command) => self.enclosed(|inner| inner.command(command, span))?,
        })
    }

    fn all(&mut self, expressions: &[Expression]) -> Result<Vec<Node>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn variable(&mut self, name: &str, span: Span) -> Slot {
        self.scopes.iter().rev().find_map(|scope| scope.slots.get(name).copied()).unwrap_or_else(|| {
            let slot = self.machine.memory.global(name);
            self.uses.push((slot, span));
            slot
        })
    }

    fn naming(&self, deciding: &Expression) -> Naming {
        match deciding.is_bare_unit() {
            false => Naming::Computed,
            true if self.enclosures > 0 => Naming::Bare,
            true => Naming::Named,
        }
    }

    fn factorial(&mut self, operand: &Expression, span: Span) -> Result<Node> {
        let entry = self.machine.engine.resolve("!", 1)?.clone();
        Ok(Node::Library(entry, vec![self.expression(operand)?], span))
    }

    fn power(&mut self, base: &Expression, exponent: &Expression, span: Span) -> Result<Node> {
        let first = Box::new(self.expression(base)?);
        let link =
            Link { operator: Operator::Power, naming: self.naming(base), operand: self.expression(exponent)?, span };
        Ok(Node::Chain(first, vec![link]))
    }

    fn chain(&mut self, first: &Expression, links: &[syntax::Link]) -> Result<Node> {
        let start = Box::new(self.expression(first)?);
        let links = links.iter().map(|&syntax::Link { operator, ref operand, .. }| {
            let span = first.span.to(operand.span);
            operator.check_mode(self.machine.mode()).map_err(|error| error.at(span))?;
            Ok(Link { operator, naming: self.naming(operand), operand: self.expression(operand)?, span })
        });
        Ok(Node::Chain(start, links.collect::<Result<_>>()?))
    }

    fn call(&mut self, name: &Name, arguments: &[Expression], span: Span) -> Result<Node> {
        let written = self.source.text().get(span.range());
        let explain = |error: Error| match written {
            Some(call) if call.contains(',') => error.with_hint(COMMA_HINT).at(span),
            _ => error.at(span),
        };
        if let Some(entry) = self.library_function(&name.text).cloned() {
            entry.description().check_arity(arguments.len()).map_err(explain)?;
            let (arguments, original) = (self.all(arguments)?, self.machine.mode().original);
            return Ok(match entry.hint().0 {
                Form::If => Node::Choose(Test { takes_undefined: true, original }, arguments),
                Form::Switch => Node::Choose(Test { takes_undefined: false, original }, arguments),
                _ => Node::Library(entry, arguments, span),
            });
        }
        let id = self.machine.memory.function_id(&name.text);
        match self.machine.memory.function(id) {
            _ if self.is_lenient || self.defining == Some(id) => {}
            Some(function) => function.check_arity(arguments.len()).map_err(explain)?,
            None => return Err(self.unknown_function(&name.text).at(name.span)),
        }
        self.callees.push(id);
        Ok(Node::Custom(id, self.all(arguments)?, span))
    }

    /// The host's or the library's function. The original knows `log2` only as `log_2`.
    pub fn library_function(&self, name: &str) -> Option<&Entry<Calcpad>> {
        let entry = self.machine.engine.function(name)?;
        let is_built_in = || LIBRARY.get(name).is_some_and(|built_in| std::ptr::eq(built_in, entry));
        (!(self.machine.mode().original && name.eq_ignore_ascii_case("log2") && is_built_in())).then_some(entry)
    }

    #[cold]
    fn unknown_function(&self, name: &str) -> Error {
        if let Some(refusal) = super::unsupported::refusal(name) {
            return refusal;
        }
        let known = self.machine.engine.function_names().chain(self.machine.memory.function_names());
        let error = Error::unknown(NameKind::Function, name, known);
        if self.machine.memory.get(name).is_some() { error.with_hint("write `*` to multiply") } else { error }
    }

    fn assignment(&mut self, destination: &Destination, value: &Expression) -> Result<Node> {
        let Name { text, span } = &destination.name;
        let slot = if destination.is_update { self.variable(text, *span) } else { self.local(text, *span)? };
        self.machine.memory.mark_volatile(slot);
        let value = Box::new(self.expression(value)?);
        Ok(Node::Assign(Assignment { slot, must_exist: destination.is_update, value, span: *span }))
    }

    /// What `=` assigns to inside a block: a parameter, or else a local of that very block.
    fn local(&mut self, name: &str, span: Span) -> Result<Slot> {
        let mut parameters = self.scopes.iter().rev().filter(|scope| !scope.is_block);
        if let Some(&slot) = parameters.find_map(|scope| scope.slots.get(name)) {
            return Ok(slot);
        }
        let memory = &mut self.machine.memory;
        let block = self.scopes.last_mut().filter(|_| name != "π");
        let block = block.ok_or_else(|| Error::definition(format!("`{name}` is a constant")).at(span))?;
        Ok(*block.slots.entry(name.to_owned()).or_insert_with(|| memory.local(name)))
    }

    fn repetition(&mut self, statements: &[Expression], span: Span) -> Result<Node> {
        let kind = LoopKind::While(self.expression(&statements[0])?);
        let body = Node::Sequence(self.all(&statements[1..])?);
        Ok(Node::Loop(Box::new(Loop { kind, body, variable: self.machine.memory.local(""), span })))
    }

    fn command(&mut self, command: &Command, span: Span) -> Result<Node> {
        let from = self.expression(&command.from)?;
        let to = command.to.as_ref().map(|to| self.expression(to)).transpose()?;
        let (slots, (body, level)) = self.with_parameters(&[&command.variable], |inner| {
            let body = inner.expression(&command.body)?;
            Ok((body, command.level.as_ref().map(|level| inner.expression(level)).transpose()?))
        })?;
        let place = match command.task {
            Task::Solve(Method::Sup) => Some(self.place(&command.variable, "sup")?),
            Task::Solve(Method::Inf) => Some(self.place(&command.variable, "inf")?),
            _ => None,
        };
        let kind = LoopKind::Over(Range { task: command.task, from, to, level, place });
        Ok(Node::Loop(Box::new(Loop { kind, body, variable: slots[0], span })))
    }

    /// The global for the place of an extremum. Reading the command makes it, whether or not that ever runs.
    fn place(&mut self, variable: &Name, suffix: &str) -> Result<Slot> {
        let slot = self.machine.memory.declare(&format!("{}_{suffix}", variable.text));
        self.machine.memory.mark_volatile(slot);
        self.machine.store(slot, f64::NAN.into()).map_err(|error| error.at(variable.span))?;
        Ok(slot)
    }
}
