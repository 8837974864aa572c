//! Resolves the names and operators in expressions.

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result, Span};

use super::names::constant;
use super::{Compiler, Faults};
use crate::eval::code::{Access, Node, Object, Operation, Selection};
use crate::functions::adapter::Hint;
use crate::functions::operators::{self, Binary, Connective, Unary};
use crate::syntax::tree::{Expression, Field, Kind, Name, Operator, Prefix, Subscript, Suffix};

impl<'text> Compiler<'_, 'text> {
    pub fn expression(&mut self, expression: &Expression<'text>) -> Result<Node> {
        self.parts += 1;
        with_stack(|| self.node(&expression.kind, expression.span))
    }

    pub fn expressions(&mut self, expressions: &[Expression<'text>]) -> Result<Vec<Node>> {
        self.each(expressions, Self::expression)
    }

    fn node(&mut self, kind: &Kind<'text>, span: Span) -> Result<Node> {
        let operation = match kind {
            Kind::Literal(datum) => Operation::Constant(datum.clone()),
            Kind::Name(name) => {
                constant(&name.key()).map_or_else(|| Operation::Variable(self.read(*name)), Operation::Constant)
            }
            Kind::List(elements) => Operation::List(self.expressions(elements)?),
            Kind::Table(entries) => Operation::Table(
                self.each(entries, |this, (key, value)| Ok((this.expression(key)?, this.expression(value)?)))?,
            ),
            Kind::Call(name, arguments) => self.call(*name, arguments, span)?,
            Kind::NewRow(name, fields) => {
                Operation::NewRow(self.read(*name), self.fields(self.category_named(*name), fields)?)
            }
            Kind::Prefix(prefix, operand) => Operation::Unary(unary(*prefix), self.expression(operand)?.into()),
            Kind::Chain(first, rest) => self.chain(first, rest)?,
            Kind::Postfix(base, suffixes) => return self.path(base, suffixes, span),
        };
        Ok(Node { operation, span })
    }

    fn call(&mut self, name: Name<'text>, arguments: &[Expression<'text>], span: Span) -> Result<Operation> {
        let callee = self.callee(name, arguments.len(), span);
        let hint = callee.in_library.as_ref().filter(|_| callee.in_dictionary.is_none()).map(|entry| *entry.hint());
        if let (Some(Hint::CurrentRow), [Expression { kind: Kind::Postfix(owner, suffixes), span }]) = (hint, arguments)
            && let [(Suffix::Attribute(object), _)] = suffixes[..]
        {
            self.object(self.category_of(owner), object)?;
            let row = Node { operation: Operation::CurrentRow(self.expression(owner)?.into()), span: *span };
            return Ok(Operation::Call(callee.into(), vec![row]));
        }
        Ok(Operation::Call(callee.into(), self.expressions(arguments)?))
    }

    fn chain(&mut self, first: &Expression<'text>, rest: &[(Operator, Expression<'text>)]) -> Result<Operation> {
        let first = self.expression(first)?;
        let connective = match rest {
            [(Operator::And, _), ..] => Some(Connective::And),
            [(Operator::Or, _), ..] => Some(Connective::Or),
            _ => None,
        };
        let rest = self.each(rest, |this, (operator, operand)| Ok((binary(*operator), this.expression(operand)?)))?;
        Ok(match connective {
            Some(connective) => {
                Operation::Logic(connective, [first].into_iter().chain(rest.into_iter().map(|link| link.1)).collect())
            }
            None => Operation::Chain(first.into(), rest),
        })
    }

    pub fn path(&mut self, base: &Expression<'text>, suffixes: &[(Suffix<'text>, Span)], span: Span) -> Result<Node> {
        self.check_attributes(suffixes)?;
        let attribute = match suffixes {
            [(Suffix::Attribute(attribute), _), ..] => self.definition_attribute(base, *attribute),
            _ => None,
        };
        let (start, suffixes, mut category) = match attribute {
            Some(variable) => (Node { operation: Operation::Variable(variable), span }, &suffixes[1..], None),
            None => (self.expression(base)?, suffixes, self.category_of(base)),
        };
        self.parts += suffixes.len() as u64;
        let mut accesses = Vec::with_capacity(suffixes.len());
        for (suffix, span) in suffixes {
            let access = match suffix {
                Suffix::Attribute(name) => Access::Attribute(self.object(category.take(), *name)?),
                Suffix::Keys(fields) => Access::Keys(self.fields(category, fields)?),
                Suffix::Subscripts(subscripts) => self.subscripts(subscripts)?,
            };
            accesses.push((access, *span));
        }
        Ok(Node { operation: Operation::Path(start.into(), accesses), span })
    }

    /// Finds `row.a.b`, which is well formed, but can never have a value: no item holds a row.
    fn check_attributes(&self, suffixes: &[(Suffix, Span)]) -> Result<()> {
        suffixes.windows(2).try_for_each(|pair| match pair {
            [(Suffix::Attribute(item), _), (Suffix::Attribute(next), _)] if self.unit.faults == Faults::Early => {
                let message = format!("the item `{}` is no row, so `.{}` cannot follow it", item.written, next.written);
                Err(Error::syntax(message).at(next.span).with_hint("was the `.` meant to be a `,`?"))
            }
            _ => Ok(()),
        })
    }

    fn subscripts(&mut self, subscripts: &[Subscript<'text>]) -> Result<Access> {
        if let [Subscript::Index(index)] = subscripts {
            return self.expression(index).map(Access::Index);
        }
        self.each(subscripts, Self::selection).map(Access::Selection)
    }

    fn selection(&mut self, subscript: &Subscript<'text>) -> Result<Selection> {
        self.parts += 1;
        match subscript {
            Subscript::Index(index) => self.expression(index).map(Selection::Index),
            Subscript::Slice(bounds) => {
                let [start, end, step] =
                    (**bounds).each_ref().map(|bound| bound.as_ref().map(|bound| self.expression(bound)).transpose());
                Ok(Selection::Slice(Box::new([start?, end?, step?])))
            }
        }
    }

    fn fields(&mut self, category: Option<u32>, fields: &[Field<'text>]) -> Result<Vec<(Object, Node)>> {
        self.each(fields, |this, (name, value)| Ok((this.object(category, *name)?, this.expression(value)?)))
    }
}

fn unary(prefix: Prefix) -> Unary {
    match prefix {
        Prefix::Plus => operators::affirm,
        Prefix::Minus => operators::negate,
        Prefix::Not => operators::not,
    }
}

fn binary(operator: Operator) -> Binary {
    match operator {
        Operator::Or => operators::or,
        Operator::And => operators::and,
        Operator::Equal => operators::equal,
        Operator::NotEqual => operators::not_equal,
        Operator::Less => operators::less,
        Operator::LessOrEqual => operators::less_or_equal,
        Operator::Greater => operators::greater,
        Operator::GreaterOrEqual => operators::greater_or_equal,
        Operator::In => operators::is_in,
        Operator::NotIn => operators::not_in,
        Operator::Add => operators::add,
        Operator::Subtract => operators::subtract,
        Operator::Multiply => operators::multiply,
        Operator::Divide => operators::divide,
        Operator::Cross => operators::cross,
        Operator::Power => operators::power,
    }
}
