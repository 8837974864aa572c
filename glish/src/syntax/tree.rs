//! The syntax tree. Chains of operators, suffixes and `else if` are flat, so only nesting adds depth.

use std::mem;

use dialects_core::Span;
use dialects_core::kit::with_stack;

use crate::code::Passing;
use crate::vector::{Operator, RegexLiteral, Text};

pub struct Script<'a> {
    pub statements: Vec<Statement<'a>>,
    /// Whether it has `pragma include once`.
    pub runs_once: bool,
}

pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

pub enum StatementKind<'a> {
    Expression(Expression<'a>),
    Block(Vec<Statement<'a>>),
    If(Vec<(Expression<'a>, Statement<'a>)>, Option<Box<Statement<'a>>>),
    While(Expression<'a>, Box<Statement<'a>>),
    For(&'a str, Expression<'a>, Box<Statement<'a>>),
    Declare(Reach, Vec<(&'a str, Option<Expression<'a>>)>),
    Print(Vec<Argument<'a>>),
    Return(Option<Expression<'a>>),
    Fail(Option<Expression<'a>>),
    Exit(Option<Expression<'a>>),
    Next,
    Break,
    /// A statement about events, by its name.
    Unsupported(&'static str),
}

/// `local`, `global` or `wider`.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Local,
    Global,
    Wider,
}

pub struct Expression<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
    /// Whether evaluating it may change a variable.
    pub has_effects: bool,
}

pub enum Kind<'a> {
    Literal(Literal),
    Name(&'a str),
    /// `$m`
    Groups,
    /// Operators that apply from left to right.
    Chain(Box<Expression<'a>>, Vec<(Infix, Expression<'a>)>),
    Negate(Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    /// `val x`, `ref x` or `const x`.
    Qualified(Passing, Box<Expression<'a>>),
    Include(Box<Expression<'a>>),
    Postfix(Box<Expression<'a>>, Vec<(Suffix<'a>, Span)>),
    Assign(Box<Expression<'a>>, Option<Infix>, Box<Expression<'a>>),
    /// `[a, b]` or `[a=1, b=2]`.
    Brackets(Vec<Argument<'a>>),
    EmptyRecord,
    Function(Box<Function<'a>>),
    /// An expression about events or files, by its name.
    Unsupported(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Boolean(bool),
    Integer(i32),
    Double(f64),
    Imaginary(f64),
    /// `'a b'`
    String(Text),
    /// `"a b"`, not yet split.
    Words(Text),
    Regex(Box<RegexLiteral>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Infix {
    ElementWise(Operator),
    Range,
    AndThen,
    OrElse,
    /// `~`
    Apply,
    /// `=~`
    Match,
    /// `!~`
    Mismatch,
}

pub enum Suffix<'a> {
    Field(&'a str),
    Index(Vec<Option<Expression<'a>>>),
    Attributes,
    Attribute(Expression<'a>),
    Call(Vec<Argument<'a>>),
}

pub enum Argument<'a> {
    Positional(Expression<'a>),
    Named { name: &'a str, value: Expression<'a>, is_constant: bool },
    Empty,
    Rest,
}

pub struct Function<'a> {
    pub name: Option<&'a str>,
    pub parameters: Vec<Parameter<'a>>,
    pub body: Vec<Statement<'a>>,
}

pub struct Parameter<'a> {
    /// [`REST`] for `...`.
    pub name: &'a str,
    pub passing: Passing,
    pub default: Option<Expression<'a>>,
}

pub const REST: &str = "...";

impl<'a> Argument<'a> {
    pub fn value(&self) -> Option<&Expression<'a>> {
        match self {
            Self::Positional(value) | Self::Named { value, .. } => Some(value),
            Self::Empty | Self::Rest => None,
        }
    }
}

/// One level of nesting can hold a node for each level of precedence.
impl Drop for Expression<'_> {
    fn drop(&mut self) {
        let kind = mem::replace(&mut self.kind, Kind::Groups);
        with_stack(|| drop(kind));
    }
}
