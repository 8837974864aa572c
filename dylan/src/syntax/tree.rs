//! The syntax tree.

use std::mem;
use std::sync::Arc;

use dialects_core::Span;
use dialects_core::kit::with_stack;
use foldhash::HashSet;

use crate::number::Real;

/// A whole text.
pub(crate) struct Text {
    pub body: Body,
    /// Every name that stands before a `:=`. A closure may copy any other variable instead of sharing it.
    pub assigned: HashSet<Arc<str>>,
}

pub(crate) type Body = Vec<Constituent>;

pub(crate) enum Constituent {
    Expression(Expression),
    Let(Box<Bindings>),
    Local(Vec<(Name, Method)>),
    Definition(Box<Definition>),
}

/// A name in lower case.
#[derive(Clone)]
pub(crate) struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Boolean(bool),
    Number(Real),
    Character(char),
    Text(Arc<str>),
    Symbol(Arc<str>),
    /// The elements, and what follows a dot.
    List(Arc<[Literal]>, Option<Box<Literal>>),
    Vector(Arc<[Literal]>),
}

pub(crate) struct Expression {
    pub form: Form,
    pub span: Span,
}

impl Drop for Expression {
    fn drop(&mut self) {
        let form = mem::replace(&mut self.form, Form::Begin(Vec::new()));
        with_stack(|| drop(form));
    }
}

pub(crate) enum Form {
    Literal(Literal),
    Name(Name),
    /// An operand and what is applied to it from left to right, so that a long chain is not deep.
    Chain(Box<Expression>, Vec<Link>),
    Assignment(Box<Expression>, Box<Expression>),
    Begin(Body),
    /// `if`, `unless` and `case`. An arm without a body gives the value of its test.
    Conditional(Vec<(Expression, Option<Body>)>, Body),
    Select(Box<Select>),
    For(Box<For>),
    Block(Box<Block>),
    Method(Box<Method>),
}

pub(crate) struct Link {
    pub action: Action,
    /// From the start of the chain to the end of this link.
    pub span: Span,
}

pub(crate) enum Action {
    /// `(a, b)`: calls what came before.
    Call(Vec<Expression>),
    /// `[i]` or `.f`: passes what came before to the named function.
    Postfix(Name, Vec<Expression>),
    /// `+ b` or a unary operator, which does the same and cannot be assigned to.
    Operator(Name, Vec<Expression>),
    And(Expression),
    Or(Expression),
}

pub(crate) struct Variable {
    pub name: Name,
    pub declared: Option<Declared>,
}

pub(crate) enum Declared {
    /// `:: type`
    Type(Expression),
    /// `== value`
    Singleton(Expression),
}

/// `a, b, #rest more`
#[derive(Default)]
pub(crate) struct Variables {
    pub required: Vec<Variable>,
    pub rest: Option<Variable>,
}

pub(crate) struct Bindings {
    pub variables: Variables,
    pub value: Expression,
}

pub(crate) struct Select {
    pub target: Expression,
    pub test: Option<Expression>,
    pub arms: Vec<(Vec<Expression>, Body)>,
    pub otherwise: Option<Body>,
}

/// `for`, and `while` and `until`, which have no clauses.
pub(crate) struct For {
    pub clauses: Vec<(Variable, Clause<Expression>)>,
    /// A test, and the truth value that lets the loop go on.
    pub test: Option<(Expression, bool)>,
    pub body: Body,
    pub finally: Body,
}

pub(crate) enum Clause<E> {
    In(E),
    Then { first: E, next: E },
    From { start: E, bound: Option<(Bound, E)>, step: Option<E> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bound {
    To,
    Below,
    Above,
}

pub(crate) struct Block {
    pub exit: Option<Name>,
    pub body: Body,
    pub afterwards: Body,
    pub cleanup: Body,
    pub handlers: Vec<Handler>,
}

pub(crate) struct Handler {
    pub name: Option<Name>,
    pub class: Expression,
    pub body: Body,
}

pub(crate) struct Method {
    pub parameters: Parameters,
    pub results: Option<Variables>,
    pub body: Body,
    /// The parameter and result lists.
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Parameters {
    pub required: Vec<Variable>,
    pub next: Option<Name>,
    pub rest: Option<Name>,
    pub keys: Option<Vec<KeyParameter>>,
    pub all_keys: bool,
}

pub(crate) struct KeyParameter {
    pub keyword: Arc<str>,
    pub variable: Variable,
    pub default: Option<Expression>,
}

pub(crate) enum Definition {
    Constant(Bindings),
    Variable(Bindings),
    Function(Name, Method),
    Method(Name, Method),
    Generic(Name, Method),
    Class(Class),
    /// `define sealed domain`, which restricts nothing: the function and the types.
    Domain(Vec<Expression>),
}

pub(crate) struct Class {
    pub name: Name,
    pub is_abstract: bool,
    pub superclasses: Vec<Expression>,
    pub slots: Vec<Slot>,
}

pub(crate) struct Slot {
    pub name: Name,
    pub is_constant: bool,
    pub declared: Option<Expression>,
    pub keyword: Option<Arc<str>>,
    pub is_required: bool,
    pub initial: Option<Initial>,
}

pub(crate) enum Initial {
    /// `init-value:`, evaluated once.
    Value(Expression),
    /// `= expression`, evaluated for each instance.
    Expression(Expression),
    /// `init-function:`, called for each instance.
    Function(Expression),
}
