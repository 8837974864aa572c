//! Resolves the names in statements.

mod expressions;
mod names;

use std::sync::Arc;

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result, Source, Span};

use names::Scope;
pub use names::check_variable_name;

use super::code::{Action, Block, Body, Do, For, Function, Loop, Node, Operation, Root, Slots, Target};
use super::data::Schema;
use crate::functions::adapter::Context;
use crate::syntax::Parser;
use crate::syntax::tree::{self, Expression, Kind, Name, Statement, Subscript, Suffix};

/// Running this many statements and expressions counts as one step.
const PARTS_PER_STEP: u64 = 64;

/// When a fault other than one of syntax is reported.
#[derive(Clone, Copy, PartialEq)]
pub enum Faults {
    /// When the code that holds it runs, as the language has it.
    WhenRun,
    /// At once, for the faults that are certain without running it.
    Early,
}

/// The slots that compiled code refers to. They last through a session.
#[derive(Default)]
pub struct Symbols {
    pub variables: Slots,
    pub functions: Slots,
}

/// A text to compile.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub source: &'a Source,
    pub part: Span,
    pub schema: Option<&'a dyn Schema>,
    pub faults: Faults,
}

impl<'a> Unit<'a> {
    /// A whole text, without a dictionary.
    pub fn whole(source: &'a Source, faults: Faults) -> Self {
        Self { source, part: Span::new(0, source.text().len()), schema: None, faults }
    }

    /// Parses and compiles the text, and adds its names to the `symbols`.
    pub fn compile(self, context: &Context, symbols: &mut Symbols) -> Result<Body> {
        let parser = Parser::new(self.source.text(), self.part, &context.meter);
        let mut compiler = Compiler {
            context,
            unit: self,
            scope: Scope::with_variables(std::mem::take(&mut symbols.variables)),
            functions: &mut symbols.functions,
            definitions: Vec::new(),
            calls: Vec::new(),
            parts: 0,
        };
        let body = parser.and_then(|parser| compiler.whole(parser));
        symbols.variables = compiler.scope.variables;
        body.map_err(|error| error.within(self.source))
    }
}

struct Compiler<'a, 'text> {
    context: &'a Context,
    unit: Unit<'a>,
    scope: Scope<'text>,
    functions: &'a mut Slots,
    /// The slot and number of parameters of each `Function` statement.
    definitions: Vec<(usize, usize)>,
    /// Each call, with its number of arguments, while faults are reported early.
    calls: Vec<(Name<'text>, usize, Span)>,
    /// How many statements, expressions and suffixes have been compiled.
    parts: u64,
}

impl<'text> Compiler<'_, 'text> {
    /// Each statement's tree is dropped before the next is read, since it is far larger than its code.
    fn whole(&mut self, mut parser: Parser<'text>) -> Result<Body> {
        let mut actions = Vec::new();
        while let Some(statements) = parser.next_statements()? {
            actions.append(&mut self.block(&statements)?);
        }
        self.check_calls()?;
        self.check_reads().map(|()| Body { actions, steps: self.parts / PARTS_PER_STEP })
    }

    /// Compiles each of the `items` into a vector with no room to spare.
    fn each<T, C>(&mut self, items: &[T], compile: impl Fn(&mut Self, &T) -> Result<C>) -> Result<Vec<C>> {
        let mut compiled = Vec::with_capacity(items.len());
        for item in items {
            compiled.push(compile(self, item)?);
        }
        Ok(compiled)
    }

    fn block(&mut self, statements: &[Statement<'text>]) -> Result<Block> {
        with_stack(|| self.each(statements, Self::statement))
    }

    fn body(&mut self, statements: &[Statement<'text>]) -> Result<Body> {
        let before = self.parts;
        Ok(Body { actions: self.block(statements)?, steps: (self.parts - before) / PARTS_PER_STEP })
    }

    fn loop_body(&mut self, statements: &[Statement<'text>]) -> Result<Body> {
        self.scope.loops += 1;
        let body = self.body(statements);
        self.scope.loops -= 1;
        body
    }

    fn statement(&mut self, statement: &Statement<'text>) -> Result<Action> {
        self.parts += 1;
        Ok(match statement {
            Statement::Expression(expression) => Action::Evaluate(self.expression(expression)?),
            Statement::Assign { targets, values, span } => self.assignment(targets, values, *span)?,
            Statement::Update { target, update, value, span } => {
                let value = self.expression(value)?;
                self.expression(target)?;
                Action::Update(Target { span: *span, ..self.target(target)? }, *update, value)
            }
            Statement::If { branches, otherwise } => {
                let branches =
                    self.each(branches, |this, (test, body)| Ok((this.expression(test)?, this.block(body)?)))?;
                Action::If(branches, self.block(otherwise)?)
            }
            Statement::For { names, sequence, body } => self.for_loop(names, sequence, body)?,
            Statement::Do { counter, bounds, body } => self.do_loop(*counter, bounds, body)?,
            Statement::Repeat(body, span) => Action::Repeat(self.loop_body(body)?, *span),
            Statement::Break(span) => self.jump(Action::Break, "Break", *span)?,
            Statement::Next(span) => self.jump(Action::Next, "Next", *span)?,
            Statement::With { alias, category, body } => {
                let (alias, category) = self.alias("`With`", *alias, *category)?;
                Action::With { alias, category, body: self.block(body)? }
            }
            Statement::Loop(rows) => self.row_loop(rows)?,
            Statement::Function { name, parameters, body } => self.function(*name, parameters, body)?,
        })
    }

    fn assignment(
        &mut self,
        targets: &[Expression<'text>],
        values: &[Expression<'text>],
        span: Span,
    ) -> Result<Action> {
        let value = match values {
            [value] => self.expression(value)?,
            _ if values.len() != targets.len() => {
                return Err(wrong_count(targets.len(), values.len()).at(span));
            }
            _ => Node { operation: Operation::List(self.expressions(values)?), span },
        };
        Ok(match targets {
            [target] => Action::Assign(self.target(target)?, value),
            _ => Action::Unpack(self.each(targets, Self::target)?, value),
        })
    }

    fn target(&mut self, target: &Expression<'text>) -> Result<Target> {
        let (base, suffixes) = match &target.kind {
            Kind::Postfix(base, suffixes) => (&**base, &suffixes[..]),
            _ => (target, &[][..]),
        };
        let last_attribute = suffixes.iter().enumerate().rev().find_map(|(position, suffix)| match suffix {
            (Suffix::Attribute(object), _) => Some((position, *object)),
            _ => None,
        });
        let (root, subscripts) = match (last_attribute, &base.kind) {
            (Some((position, object)), _) => {
                (self.item(base, &suffixes[..position], object)?, &suffixes[position + 1..])
            }
            (None, Kind::Name(name)) => (Root::Variable(self.assigned(*name)?), suffixes),
            (None, _) => return Err(Error::syntax("this cannot be assigned to").at(target.span)),
        };
        self.parts += 1;
        Ok(Target { root, indices: self.indices(subscripts)?, is_decisive: false, span: target.span })
    }

    fn item(&mut self, base: &Expression<'text>, path: &[(Suffix<'text>, Span)], object: Name<'text>) -> Result<Root> {
        if let Some(variable) = self.definition_attribute(base, object).filter(|_| path.is_empty()) {
            return Ok(Root::Variable(variable));
        }
        let category = self.category_of(base).filter(|_| path.is_empty());
        Ok(Root::Item(self.path(base, path, base.span)?, self.object(category, object)?))
    }

    fn indices(&mut self, suffixes: &[(Suffix<'text>, Span)]) -> Result<Vec<Node>> {
        let mut indices = Vec::new();
        for (suffix, span) in suffixes {
            let Suffix::Subscripts(subscripts) = suffix else {
                return Err(Error::syntax("a row cannot be assigned to").at(*span));
            };
            for subscript in subscripts {
                let Subscript::Index(index) = subscript else {
                    return Err(Error::unsupported("assignment to a slice").at(*span));
                };
                indices.push(self.expression(index)?);
            }
        }
        Ok(indices)
    }

    fn for_loop(
        &mut self,
        names: &[Name<'text>],
        sequence: &Expression<'text>,
        body: &[Statement<'text>],
    ) -> Result<Action> {
        self.check_unpacking(names.len(), sequence)?;
        let sequence = self.expression(sequence)?;
        let slots = self.each(names, |this, name| Ok(this.assigned(*name)?.slot))?;
        Ok(Action::For(For { slots, sequence, body: self.loop_body(body)? }))
    }

    /// Finds a list that is written out with a wrong number of elements for the names of a `For`.
    fn check_unpacking(&self, names: usize, sequence: &Expression) -> Result<()> {
        let (Faults::Early, 2.., Kind::List(elements)) = (self.unit.faults, names, &sequence.kind) else {
            return Ok(());
        };
        elements.iter().try_for_each(|element| match &element.kind {
            Kind::List(values) if values.len() != names => Err(wrong_count(names, values.len()).at(element.span)),
            _ => Ok(()),
        })
    }

    fn do_loop(
        &mut self,
        counter: Name<'text>,
        bounds: &[Expression<'text>],
        body: &[Statement<'text>],
    ) -> Result<Action> {
        let span = bounds.iter().fold(counter.span, |span, bound| span.to(bound.span));
        let bounds = self.expressions(bounds)?;
        Ok(Action::Do(Do { counter: self.assigned(counter)?.slot, bounds, body: self.loop_body(body)?, span }))
    }

    fn row_loop(&mut self, rows: &tree::Loop<'text>) -> Result<Action> {
        let (row, category) = self.alias("`Loop`", rows.row, rows.category)?;
        let index = rows.index.map(|index| self.assigned(index)).transpose()?.map(|index| index.slot);
        let filter = rows.filter.as_ref().map(|filter| self.expression(filter)).transpose()?;
        Ok(Action::Loop(Loop { row, category, index, filter, body: self.loop_body(&rows.body)? }))
    }

    fn jump(&self, action: Action, keyword: &str, span: Span) -> Result<Action> {
        if self.scope.loops > 0 {
            Ok(action)
        } else {
            Err(Error::syntax(format!("`{keyword}` is outside a loop")).at(span))
        }
    }

    fn function(&mut self, name: Name<'text>, parameters: &[Name<'text>], body: &[Statement<'text>]) -> Result<Action> {
        let slot = self.defined_function(name, parameters.len())?;
        let outer = std::mem::take(&mut self.scope);
        let body = self.function_body(parameters, body);
        let mut variables = std::mem::replace(&mut self.scope, outer).variables;
        let function = Function {
            name: name.written.to_owned(),
            parameter_count: parameters.len(),
            result: variables.insert_full(name.key()).0,
            variables,
            body: body?,
            source: self.unit.source.clone(),
        };
        Ok(Action::Define(slot, Arc::new(function)))
    }

    fn function_body(&mut self, parameters: &[Name<'text>], body: &[Statement<'text>]) -> Result<Body> {
        for (position, parameter) in parameters.iter().enumerate() {
            if self.assigned(*parameter)?.slot != position {
                let message = format!("the parameter `{}` is named twice", parameter.written);
                return Err(Error::definition(message).at(parameter.span));
            }
        }
        let body = self.body(body)?;
        self.check_reads().map(|()| body)
    }
}

#[cold]
pub(super) fn wrong_count(names: usize, values: usize) -> Error {
    let plural = |count| if count == 1 { "" } else { "s" };
    Error::wrong_type(format!("{names} name{} cannot take {values} value{}", plural(names), plural(values)))
}
