//! Compiling branches, loops and blocks.

use dialects_core::{Result, Span};

use super::Compiler;
use crate::code::{self, Binding, Conditional, Loop, Node};
use crate::syntax::tree::{Block, Body, Clause, Expression, For, Handler, Select};

impl Compiler<'_> {
    pub(super) fn conditional(&mut self, arms: &[(Expression, Option<Body>)], otherwise: &Body) -> Result<Node> {
        let arms = arms.iter().map(|(test, body)| Ok((self.operand(test)?, self.optional_body(body.as_ref())?)));
        let arms = arms.collect::<Result<_>>()?;
        Ok(Node::Conditional(Box::new(Conditional { arms, otherwise: self.body(otherwise)? })))
    }

    pub(super) fn select(&mut self, select: &Select) -> Result<Node> {
        let (target, test) = (self.operand(&select.target)?, self.optional(select.test.as_ref())?);
        let arms = select.arms.iter().map(|(labels, body)| Ok((self.operands(labels)?, self.body(body)?)));
        let arms = arms.collect::<Result<_>>()?;
        let otherwise = self.optional_body(select.otherwise.as_ref())?;
        Ok(Node::Select(Box::new(code::Select { target, test, arms, otherwise, span: select.target.span })))
    }

    pub(super) fn repetition(&mut self, repetition: &For, span: Span) -> Result<Node> {
        self.scoped(|compiler| {
            let slots: Vec<usize> = repetition.clauses.iter().map(|_| compiler.scopes.allocate()).collect();
            let clauses = repetition.clauses.iter().zip(slots);
            let clauses = clauses
                .map(|((variable, clause), slot)| Ok((compiler.binding(variable, slot)?, compiler.clause(clause)?)));
            let mut clauses = clauses.collect::<Result<Vec<_>>>()?;
            compiler.declare_clauses(&clauses, false);
            let (test, body) = compiler.scoped(|compiler| compiler.round(repetition, &mut clauses))?;
            let finally = compiler.body(&repetition.finally)?;
            Ok(Node::Loop(Box::new(Loop { clauses, test, body, finally, span })))
        })
    }

    /// The parts of a clause that lie outside the loop's variables. The round fills in what follows `then`.
    fn clause(&mut self, clause: &Clause<Expression>) -> Result<Clause<Node>> {
        Ok(match clause {
            Clause::In(sequence) => Clause::In(self.operand(sequence)?),
            Clause::Then { first, .. } => Clause::Then { first: self.operand(first)?, next: Node::Boolean(false) },
            Clause::From { start, bound, step } => Clause::From {
                start: self.operand(start)?,
                bound: bound
                    .as_ref()
                    .map(|(bound, limit)| self.operand(limit).map(|limit| (*bound, limit)))
                    .transpose()?,
                step: self.optional(step.as_ref())?,
            },
        })
    }

    fn declare_clauses(&mut self, clauses: &[(Binding<Node>, Clause<Node>)], over_sequences: bool) {
        for (binding, _) in clauses.iter().filter(|(_, clause)| matches!(clause, Clause::In(_)) == over_sequences) {
            self.scopes.declare(&binding.name, binding.slot);
        }
    }

    /// The test and the body: with what follows each `then`, all that sees the `in` variables.
    fn round(
        &mut self,
        repetition: &For,
        clauses: &mut [(Binding<Node>, Clause<Node>)],
    ) -> Result<(Option<(Node, bool)>, Node)> {
        self.declare_clauses(clauses, true);
        for ((_, written), (_, compiled)) in repetition.clauses.iter().zip(clauses) {
            if let (Clause::Then { next: written, .. }, Clause::Then { next, .. }) = (written, compiled) {
                *next = self.operand(written)?;
            }
        }
        let test =
            repetition.test.as_ref().map(|(test, goes_on_if)| self.operand(test).map(|test| (test, *goes_on_if)));
        Ok((test.transpose()?, self.body(&repetition.body)?))
    }

    pub(super) fn block(&mut self, block: &Block) -> Result<Node> {
        self.scoped(|compiler| {
            Ok(Node::Block(Box::new(code::Block {
                exit: block.exit.as_ref().map(|name| compiler.declare(name)),
                body: compiler.body(&block.body)?,
                afterwards: compiler.body(&block.afterwards)?,
                cleanup: compiler.body(&block.cleanup)?,
                handlers: block.handlers.iter().map(|handler| compiler.handler(handler)).collect::<Result<_>>()?,
            })))
        })
    }

    fn handler(&mut self, handler: &Handler) -> Result<code::Handler> {
        self.scoped(|compiler| {
            Ok(code::Handler {
                class: compiler.operand(&handler.class)?,
                slot: handler.name.as_ref().map(|name| compiler.declare(name)),
                body: compiler.body(&handler.body)?,
                span: handler.class.span,
            })
        })
    }

    pub(super) fn optional(&mut self, expression: Option<&Expression>) -> Result<Option<Node>> {
        expression.map(|expression| self.operand(expression)).transpose()
    }

    fn optional_body(&mut self, body: Option<&Body>) -> Result<Option<Node>> {
        body.map(|body| self.body(body)).transpose()
    }
}
