//! Compiled code: a tree whose names are resolved. It holds no values, so threads can share it.

use std::mem;
use std::sync::Arc;

use dialects_core::kit::{Entry, with_stack};
use dialects_core::{Source, Span};

use crate::Dylan;
use crate::classes::Builtin;
use crate::hint::{Primitive, Shortcut};
use crate::syntax::tree::{Clause, Literal};

/// A whole text.
pub(crate) struct Compiled {
    pub body: Node,
    pub frame_size: usize,
    /// The top-level `let` variables of earlier texts that this one captures.
    pub imports: Vec<Arc<str>>,
    pub constants: Vec<Constant>,
    pub site_count: usize,
    pub filling_count: usize,
    pub source: Source,
    /// The names of its local variables, to suggest for an unknown one.
    pub local_names: Vec<Arc<str>>,
}

/// What each run makes a value of, once.
pub(crate) enum Constant {
    Literal(Literal),
    HostFunction(Entry<Dylan>),
    NoValues,
}

pub(crate) enum Node {
    Boolean(bool),
    Integer(i64),
    Class(Builtin),
    /// A built-in function, by its position in the library.
    Native(usize),
    Constant(usize),
    Local(usize),
    Captured(usize),
    Global(usize, Span),
    Assign(Box<Assign>),
    Unary(Box<Unary>),
    Binary(Box<Binary>),
    Call(Box<Call>),
    Make(Box<Make>),
    Sequence(Box<[Node]>, Box<Node>),
    /// Keeps a value in a slot that has no name.
    Store(usize, Box<Node>),
    Let(Box<Let>),
    /// `local`: methods that see each other, and whether the session keeps them.
    Recursive(Box<[(Binding<Node>, Node)]>, bool),
    Conditional(Box<Conditional>),
    Select(Box<Select>),
    Loop(Box<Loop>),
    Block(Box<Block>),
    Method(Box<Lambda>),
    Define(Box<Definition>),
    Guard(Guard),
}

/// Stands every few levels of a tree, so that running and dropping it can move to a new piece of stack.
pub(crate) struct Guard {
    pub node: Box<Node>,
    /// What the node counts as, since a long piece of code is work even without a loop or a call.
    pub steps: u64,
}

impl Drop for Guard {
    fn drop(&mut self) {
        let node = mem::replace(&mut *self.node, Node::Boolean(false));
        with_stack(|| drop(node));
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Place {
    Local(usize),
    Captured(usize),
    Global(usize),
}

pub(crate) struct Assign {
    pub place: Place,
    pub name: Arc<str>,
    pub value: Node,
    pub span: Span,
}

pub(crate) struct Unary {
    pub shortcut: Shortcut,
    pub native: usize,
    pub operand: Node,
    pub site: usize,
    pub span: Span,
}

pub(crate) struct Binary {
    pub primitive: Primitive,
    pub native: usize,
    pub left: Node,
    pub right: Node,
    pub site: usize,
    pub span: Span,
}

pub(crate) struct Call {
    pub function: Node,
    pub arguments: Box<[Node]>,
    pub site: usize,
    pub span: Span,
}

/// `make(class, keyword: value, …)`.
pub(crate) struct Make {
    pub class: Node,
    pub keywords: Vec<Arc<str>>,
    pub values: Vec<Node>,
    pub filling: usize,
    pub span: Span,
}

/// A variable to bind. Its type is code, or for a parameter an index into the closure's types.
pub(crate) struct Binding<T> {
    pub slot: usize,
    pub name: Arc<str>,
    pub declared: Option<T>,
    /// Whether it lives in a box from the start. Others move into one when a closure shares them.
    pub is_boxed: bool,
    pub span: Span,
}

/// The variables that several values go to.
pub(crate) struct Pattern<T> {
    pub required: Vec<Binding<T>>,
    pub rest: Option<Binding<T>>,
}

pub(crate) struct Let {
    pub pattern: Pattern<Node>,
    pub value: Node,
    pub extent: Extent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Body,
    /// A top-level `let`, which later texts see.
    Session,
    Constant,
    Variable,
}

pub(crate) struct Conditional {
    /// An arm without a body gives the value of its test.
    pub arms: Vec<(Node, Option<Node>)>,
    pub otherwise: Node,
}

pub(crate) struct Select {
    pub target: Node,
    pub test: Option<Node>,
    pub arms: Vec<(Vec<Node>, Node)>,
    pub otherwise: Option<Node>,
    pub span: Span,
}

pub(crate) struct Loop {
    pub clauses: Vec<(Binding<Node>, Clause<Node>)>,
    /// A test, and the truth value that lets the loop go on.
    pub test: Option<(Node, bool)>,
    pub body: Node,
    pub finally: Node,
    pub span: Span,
}

pub(crate) struct Block {
    pub exit: Option<usize>,
    pub body: Node,
    pub afterwards: Node,
    pub cleanup: Node,
    pub handlers: Vec<Handler>,
}

pub(crate) struct Handler {
    pub slot: Option<usize>,
    pub class: Node,
    pub body: Node,
    pub span: Span,
}

/// Makes a closure.
pub(crate) struct Lambda {
    pub code: Arc<Code>,
    pub captures: Vec<Capture>,
    pub types: Vec<(Node, Span)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Capture {
    /// A slot that nothing assigns to.
    Copy(usize),
    Share(usize),
    /// A capture of the enclosing method.
    Inherit(usize),
}

/// A method. Its required parameters have the first slots.
pub(crate) struct Code {
    pub name: Arc<str>,
    pub required: Vec<Binding<usize>>,
    pub next_method: Option<usize>,
    pub rest: Option<usize>,
    pub keys: Option<Vec<Key>>,
    pub all_keys: bool,
    pub results: Option<Pattern<usize>>,
    /// Whether a call has only to check the required arguments.
    pub is_plain: bool,
    pub frame_size: usize,
    pub body: Node,
}

pub(crate) struct Key {
    pub keyword: Arc<str>,
    pub binding: Binding<usize>,
    pub default: Node,
}

/// Where a generic function lives.
#[derive(Clone, Copy)]
pub(crate) enum Home {
    Native(usize),
    Global(usize),
}

pub(crate) enum Definition {
    Method(Home, Lambda, Span),
    Generic(usize, Lambda, Span),
    Class(Class),
}

pub(crate) struct Class {
    pub global: usize,
    pub name: Arc<str>,
    pub is_abstract: bool,
    pub superclasses: Vec<Node>,
    pub slots: Vec<Slot>,
    pub span: Span,
}

pub(crate) struct Slot {
    pub name: Arc<str>,
    pub getter: Home,
    pub setter: Option<Home>,
    /// A method that gives the type, since that may name a class that is not defined yet.
    pub declared: Option<Node>,
    pub keyword: Option<Arc<str>>,
    pub is_required: bool,
    /// The initial value, or if the flag is set a function that gives it.
    pub initial: Option<(Node, bool)>,
    pub span: Span,
}
