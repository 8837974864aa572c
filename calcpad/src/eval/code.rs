//! Compiled code: the tree with its names resolved.

use std::sync::Arc;

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Source, Span};

use super::memory::{FunctionId, Slot};
use crate::Calcpad;
use crate::functions::Test;
use crate::functions::operators::Operator;
use crate::syntax::Task;
use crate::units::{Naming, Unit};
use crate::value::Datum;

#[derive(Debug)]
pub(super) enum Node {
    Constant(Datum),
    /// An input field that has no value.
    Blank(Span),
    Load(Slot, Span),
    Assign(Assignment),
    Negate(Box<Node>),
    Chain(Box<Node>, Vec<Link>),
    Library(Entry<Calcpad>, Vec<Node>, Span),
    Custom(FunctionId, Vec<Node>, Span),
    /// Conditions with their values, and perhaps a last value without one.
    Choose(Test, Vec<Node>),
    Sequence(Vec<Node>),
    Loop(Box<Loop>),
    /// A node that is evaluated and dropped with a fresh supply of stack.
    Deep(Deep),
}

#[derive(Debug)]
pub(super) struct Assignment {
    pub slot: Slot,
    pub must_exist: bool,
    pub value: Box<Node>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Link {
    pub operator: Operator,
    pub naming: Naming,
    pub operand: Node,
    pub span: Span,
}

/// A `$` command that evaluates its body many times, and is therefore worth specialising.
#[derive(Debug)]
pub(super) struct Loop {
    pub kind: LoopKind,
    pub body: Node,
    /// The command's variable. That of `$While` has no name, and serves to tell commands apart.
    pub variable: Slot,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum LoopKind {
    While(Node),
    Over(Range),
}

#[derive(Debug)]
pub(super) struct Range {
    pub task: Task,
    pub from: Node,
    pub to: Option<Node>,
    /// The right side of the equation of `$Root`.
    pub level: Option<Node>,
    /// The global that receives the place of an extremum.
    pub place: Option<Slot>,
}

#[derive(Debug)]
pub(super) struct Deep(pub Box<Node>);

impl Drop for Deep {
    fn drop(&mut self) {
        with_stack(|| *self.0 = Node::Blank(Span::default()));
    }
}

/// A custom function. There is no recursion, so each parameter has one slot for all calls.
#[derive(Debug)]
pub(super) struct Function {
    pub signature: String,
    pub parameters: Vec<Slot>,
    pub body: Node,
    pub target: Option<Unit>,
    pub callees: Vec<FunctionId>,
    pub source: Source,
    pub span: Span,
}

/// A statement, compiled.
#[derive(Debug)]
pub(super) enum Action {
    Evaluate { destination: Option<(Slot, bool)>, value: Node, target: Option<Unit>, span: Span },
    DefineFunction(FunctionId, Arc<Function>),
    DefineUnit { name: String, size: Node, target: Option<Unit>, span: Span },
}
