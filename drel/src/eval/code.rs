//! Compiled code: the tree with its names resolved.

use std::sync::Arc;

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Source, Span};
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::Drel;
use crate::functions::operators::{Binary, Connective, Unary};
use crate::syntax::tree::Update;
use crate::value::Datum;

/// The keys of variables or of functions, each at the position of its slot.
pub type Slots = IndexSet<String, RandomState>;

pub type Block = Vec<Action>;

/// Statements that may run many times.
pub struct Body {
    pub actions: Block,
    /// What one run counts for beyond the turn or call itself, so that a long body is no way round the step limit.
    pub steps: u64,
}

pub enum Action {
    Evaluate(Node),
    Assign(Target, Node),
    /// The node gives a list with one element for each target.
    Unpack(Vec<Target>, Node),
    Update(Target, Update, Node),
    If(Vec<(Node, Block)>, Block),
    For(For),
    Do(Do),
    Repeat(Body, Span),
    Break,
    Next,
    With {
        alias: usize,
        category: Variable,
        body: Block,
    },
    Loop(Loop),
    Define(usize, Arc<Function>),
}

pub struct For {
    /// Several unpack each element.
    pub slots: Vec<usize>,
    pub sequence: Node,
    pub body: Body,
}

pub struct Do {
    pub counter: usize,
    /// The first value, the last, and perhaps the step.
    pub bounds: Vec<Node>,
    pub body: Body,
    pub span: Span,
}

pub struct Loop {
    pub row: usize,
    pub category: Variable,
    pub index: Option<usize>,
    pub filter: Option<Node>,
    pub body: Body,
}

/// A function that a text defines. Its parameters have the first slots.
pub struct Function {
    pub(super) name: String,
    pub(super) parameter_count: usize,
    pub(super) variables: Slots,
    pub(super) result: usize,
    pub(super) body: Body,
    pub(super) source: Source,
}

/// What an assignment changes: a root, or an element at some depth in it.
pub struct Target {
    pub root: Root,
    pub indices: Vec<Node>,
    /// Whether the method's result is sure to be `missing` once this variable is.
    pub is_decisive: bool,
    pub span: Span,
}

pub enum Root {
    Variable(Variable),
    Item(Node, Object),
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub slot: usize,
    /// What the name means while the variable is not set.
    pub category: Option<u32>,
    pub span: Span,
}

/// The name after the point in `category.object`.
pub struct Object {
    /// Its number in the dictionary, if any category there has it.
    pub id: Option<u32>,
    pub name: String,
}

pub struct Node {
    pub operation: Operation,
    pub span: Span,
}

/// One level of brackets can hold a node of every precedence, so the code is deeper than its nesting.
impl Drop for Node {
    fn drop(&mut self) {
        let operation = std::mem::replace(&mut self.operation, Operation::Constant(Datum::Null));
        with_stack(|| drop(operation));
    }
}

pub enum Operation {
    Constant(Datum),
    Variable(Variable),
    List(Vec<Node>),
    Table(Vec<(Node, Node)>),
    Call(Box<Callee>, Vec<Node>),
    /// The row of a category that the running method is about.
    CurrentRow(Box<Node>),
    NewRow(Variable, Vec<(Object, Node)>),
    Unary(Unary, Box<Node>),
    Chain(Box<Node>, Vec<(Binary, Node)>),
    Logic(Connective, Vec<Node>),
    Path(Box<Node>, Vec<(Access, Span)>),
}

/// What a called name may mean. The first of the three that exists wins.
pub struct Callee {
    pub name: String,
    /// The slot that a `Function` statement fills when it runs.
    pub slot: usize,
    pub in_dictionary: Option<u32>,
    pub in_library: Option<Entry<Drel>>,
}

pub enum Access {
    Attribute(Object),
    Index(Node),
    /// Several subscripts, or a slice.
    Selection(Vec<Selection>),
    Keys(Vec<(Object, Node)>),
}

pub enum Selection {
    Index(Node),
    Slice(Box<[Option<Node>; 3]>),
}
