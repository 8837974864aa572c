//! Compiling operators, calls and assignments.

use std::sync::Arc;

use dialects_core::{Error, Result, Span};

use super::{Compiler, sequence};
use crate::code::{Assign, Binary, Call, Conditional, Constant, Make, Node, Place, Unary};
use crate::eval::names::{KNOWN, Predefined};
use crate::hint::Primitive;
use crate::syntax::tree::{Action, Declared, Expression, Form, Link, Literal, Name};

impl Compiler<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Result<Node> {
        let span = expression.span;
        self.uncounted += 1;
        match &expression.form {
            Form::Literal(literal) => Ok(self.literal(literal)),
            Form::Name(name) => Ok(self.name(name)),
            Form::Chain(first, links) => self.guarded(|compiler| compiler.chain(first, links)),
            Form::Assignment(place, value) => self.guarded(|compiler| compiler.assignment(place, value, span)),
            Form::Begin(body) => self.guarded(|compiler| compiler.body(body)),
            Form::Conditional(arms, otherwise) => self.guarded(|compiler| compiler.conditional(arms, otherwise)),
            Form::Select(select) => self.guarded(|compiler| compiler.select(select)),
            Form::For(repetition) => self.guarded(|compiler| compiler.repetition(repetition, span)),
            Form::Block(block) => self.guarded(|compiler| compiler.block(block)),
            Form::Method(method) => self.guarded(|compiler| compiler.method_node("method", method)),
        }
    }

    /// An expression of which only the first value is used.
    pub(super) fn operand(&mut self, expression: &Expression) -> Result<Node> {
        self.expression(expression).map(|node| self.first_value(node))
    }

    pub(super) fn operands(&mut self, expressions: &[Expression]) -> Result<Vec<Node>> {
        expressions.iter().map(|expression| self.operand(expression)).collect()
    }

    pub(super) fn declared(&mut self, declared: &Declared) -> Result<Node> {
        match declared {
            Declared::Type(expression) => self.operand(expression),
            Declared::Singleton(object) => {
                let arguments = vec![self.operand(object)?];
                Ok(self.call(Node::Native(KNOWN.singleton), arguments, object.span))
            }
        }
    }

    /// A long chain passes its value through a slot every few links, so that the code is not deep.
    fn chain(&mut self, first: &Expression, links: &[Link]) -> Result<Node> {
        const LINKS_PER_PIECE: usize = 4;
        self.uncounted += links.len();
        self.scoped(|compiler| {
            let carrier = (links.len() > LINKS_PER_PIECE).then(|| compiler.scopes.allocate());
            let (mut pieces, mut node) = (Vec::new(), compiler.expression(first)?);
            for (index, link) in links.iter().enumerate() {
                node = compiler.first_value(node);
                if let Some(slot) = carrier.filter(|_| index > 0 && index % LINKS_PER_PIECE == 0) {
                    pieces.push(Node::Store(slot, Box::new(node)));
                    node = Node::Local(slot);
                }
                node = compiler.link(node, link)?;
            }
            pieces.push(node);
            Ok(sequence(pieces))
        })
    }

    fn link(&mut self, before: Node, Link { action, span }: &Link) -> Result<Node> {
        Ok(match action {
            Action::Call(arguments) => {
                let arguments = self.operands(arguments)?;
                self.call(before, arguments, *span)
            }
            Action::Postfix(function, others) | Action::Operator(function, others) => {
                let function = self.name(function);
                let arguments = [before].into_iter().chain(self.operands(others)?).collect();
                self.call(function, arguments, *span)
            }
            Action::And(right) => branch(before, Some(self.expression(right)?), Node::Boolean(false)),
            Action::Or(right) => branch(before, None, self.expression(right)?),
        })
    }

    fn call(&mut self, function: Node, mut arguments: Vec<Node>, span: Span) -> Node {
        if matches!(function, Node::Native(native) if native == KNOWN.not) && arguments.len() == 1 {
            return branch(arguments.remove(0), Some(Node::Boolean(false)), Node::Boolean(true));
        }
        if matches!(function, Node::Native(native) if native == KNOWN.make)
            && let Some(keywords) = self.constant_keywords(&arguments)
        {
            self.filling_count += 1;
            let (class, filling) = (arguments.remove(0), self.filling_count - 1);
            let values = arguments.into_iter().skip(1).step_by(2).collect();
            return Node::Make(Box::new(Make { class, keywords, values, filling, span }));
        }
        self.site_count += 1;
        let call = Box::new(Call { function, arguments: arguments.into(), site: self.site_count - 1, span });
        self.as_primitive(call, |primitive| {
            !matches!(primitive, Primitive::FloorQuotient | Primitive::TruncateQuotient)
        })
    }

    /// The keywords after the first argument, if they are all written out, and few enough to match without counting.
    fn constant_keywords(&self, arguments: &[Node]) -> Option<Vec<Arc<str>>> {
        const MOST_KEYWORDS: usize = 32;
        let keyword = |pair: &[Node]| match pair {
            [Node::Constant(index), _] if let Constant::Literal(Literal::Symbol(name)) = &self.constants[*index] => {
                Some(name.clone())
            }
            _ => None,
        };
        arguments.get(1..).filter(|pairs| pairs.len() <= 2 * MOST_KEYWORDS)?.chunks(2).map(keyword).collect()
    }

    fn first_value(&self, node: Node) -> Node {
        if let Node::Call(call) = node { self.as_primitive(call, |_| true) } else { node }
    }

    fn as_primitive(&self, mut call: Box<Call>, is_enough: fn(Primitive) -> bool) -> Node {
        let Call { function: Node::Native(native), site, span, .. } = *call else { return Node::Call(call) };
        let hint = self.machine.natives[native].hint();
        let take = |operand: &mut Node| std::mem::replace(operand, Node::Boolean(false));
        match (hint.shortcut, hint.primitive, &mut *call.arguments) {
            (Some(shortcut), _, [operand]) => {
                Node::Unary(Box::new(Unary { shortcut, native, operand: take(operand), site, span }))
            }
            (_, Some(primitive), [left, right]) if is_enough(primitive) => {
                Node::Binary(Box::new(Binary { primitive, native, left: take(left), right: take(right), site, span }))
            }
            _ => Node::Call(call),
        }
    }

    fn assignment(&mut self, place: &Expression, value: &Expression, span: Span) -> Result<Node> {
        match &place.form {
            Form::Name(name) => {
                let (place, value) = (self.place(name)?, self.operand(value)?);
                Ok(Node::Assign(Box::new(Assign { place, name: name.text.clone(), value, span })))
            }
            _ => self.scoped(|compiler| {
                let slot = compiler.scopes.allocate();
                let store = Node::Store(slot, Box::new(compiler.operand(value)?));
                let (getter, arguments) = compiler.accessor(place)?.ok_or_else(|| unassignable(place.span))?;
                let setter = compiler.name(&setter_of(getter));
                let call = compiler.call(setter, [Node::Local(slot)].into_iter().chain(arguments).collect(), span);
                Ok(sequence(vec![store, call, Node::Local(slot)]))
            }),
        }
    }

    fn place(&mut self, name: &Name) -> Result<Place> {
        if let Some(place) = self.local(name) {
            return Ok(place);
        }
        Predefined::protect(&name.text, &self.machine.engine).map_err(|error| error.at(name.span))?;
        Ok(Place::Global(self.global(name)))
    }

    /// The function and the arguments of `f(x)`, `x.f` or `s[i]`.
    fn accessor<'e>(&mut self, place: &'e Expression) -> Result<Option<(&'e Name, Vec<Node>)>> {
        let Form::Chain(first, links) = &place.form else { return Ok(None) };
        Ok(match (&first.form, links.split_last().map(|(last, before)| (&last.action, before))) {
            (Form::Name(getter), Some((Action::Call(arguments), []))) => Some((getter, self.operands(arguments)?)),
            (_, Some((Action::Postfix(getter, others), before))) => {
                let object = self.chain(first, before)?;
                Some((getter, [object].into_iter().chain(self.operands(others)?).collect()))
            }
            _ => None,
        })
    }
}

pub(super) fn setter_of(getter: &Name) -> Name {
    Name { text: format!("{}-setter", getter.text).into(), span: getter.span }
}

fn unassignable(span: Span) -> Error {
    Error::syntax("only a name, `f(x)`, `x.f` or `s[i]` can stand before `:=`").at(span)
}

fn branch(test: Node, body: Option<Node>, otherwise: Node) -> Node {
    Node::Conditional(Box::new(Conditional { arms: vec![(test, body)], otherwise }))
}
