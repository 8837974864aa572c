//! The syntax tree. A chain of operators, subscripts or `Else If`s is one node, however long.

use dialects_core::Span;
use dialects_core::kit::with_stack;

use crate::value::Datum;

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub written: &'a str,
    pub span: Span,
}

impl Name<'_> {
    pub fn key(&self) -> String {
        key(self.written)
    }
}

/// What identifies a name: neither letter case nor one leading `_` counts.
pub fn key(name: &str) -> String {
    name.strip_prefix('_').unwrap_or(name).to_ascii_lowercase()
}

pub type Body<'a> = Vec<Statement<'a>>;

pub enum Statement<'a> {
    Expression(Expression<'a>),
    Assign { targets: Vec<Expression<'a>>, values: Vec<Expression<'a>>, span: Span },
    Update { target: Expression<'a>, update: Update, value: Expression<'a>, span: Span },
    If { branches: Vec<(Expression<'a>, Body<'a>)>, otherwise: Body<'a> },
    For { names: Vec<Name<'a>>, sequence: Expression<'a>, body: Body<'a> },
    Do { counter: Name<'a>, bounds: Vec<Expression<'a>>, body: Body<'a> },
    Repeat(Body<'a>, Span),
    Break(Span),
    Next(Span),
    With { alias: Name<'a>, category: Name<'a>, body: Body<'a> },
    Loop(Loop<'a>),
    Function { name: Name<'a>, parameters: Vec<Name<'a>>, body: Body<'a> },
}

/// `Loop row as category :index operator bound`
pub struct Loop<'a> {
    pub row: Name<'a>,
    pub category: Name<'a>,
    pub index: Option<Name<'a>>,
    /// The comparison of the index with the bound.
    pub filter: Option<Expression<'a>>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Update {
    Add,
    Subtract,
    Multiply,
    Append,
    Remove,
}

pub struct Expression<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

/// One level of brackets can hold a node of every precedence, so a tree is deeper than its nesting.
impl Drop for Expression<'_> {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Kind::Literal(Datum::Null));
        with_stack(|| drop(kind));
    }
}

pub enum Kind<'a> {
    Literal(Datum),
    Name(Name<'a>),
    List(Vec<Expression<'a>>),
    Table(Vec<(Expression<'a>, Expression<'a>)>),
    Call(Name<'a>, Vec<Expression<'a>>),
    /// `category(.object = value, ...)`
    NewRow(Name<'a>, Vec<Field<'a>>),
    Prefix(Prefix, Box<Expression<'a>>),
    /// Operators of one precedence, applied from left to right.
    Chain(Box<Expression<'a>>, Vec<(Operator, Expression<'a>)>),
    Postfix(Box<Expression<'a>>, Vec<(Suffix<'a>, Span)>),
}

pub type Field<'a> = (Name<'a>, Expression<'a>);

pub enum Suffix<'a> {
    Attribute(Name<'a>),
    Subscripts(Vec<Subscript<'a>>),
    /// `[.object = value, ...]`
    Keys(Vec<Field<'a>>),
}

pub enum Subscript<'a> {
    Index(Expression<'a>),
    Slice(Box<[Option<Expression<'a>>; 3]>),
}

#[derive(Clone, Copy)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Add,
    Subtract,
    Multiply,
    Divide,
    Cross,
    Power,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | In | NotIn)
    }
}
