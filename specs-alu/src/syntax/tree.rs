//! The tree of an expression.

use std::cmp::Ordering;

use dialects_core::Span;
use dialects_core::kit::with_stack;

use crate::value::Datum;

/// An expression, or its assignment to a counter.
pub(crate) struct Statement<'a> {
    /// The counter, and the operator that combines its value with the new one.
    pub target: Option<(usize, Option<Binary>)>,
    pub value: Expression<'a>,
    pub span: Span,
}

pub(crate) struct Expression<'a> {
    pub node: Node<'a>,
    pub span: Span,
}

impl<'a> Expression<'a> {
    pub fn take_node(&mut self) -> Node<'a> {
        std::mem::replace(&mut self.node, Node::Record)
    }
}

/// One level of nesting can hold a chain for each precedence, so a tree may be seven times as deep as the limit.
impl Drop for Expression<'_> {
    fn drop(&mut self) {
        if let Node::Chain(..) = self.node {
            let chain = self.take_node();
            with_stack(|| drop(chain));
        }
    }
}

pub(crate) enum Node<'a> {
    /// A literal, or an argument that was left empty.
    Constant(Datum),
    Counter(usize),
    /// A field identifier, a host's variable, or else a bare word.
    Name(&'a str),
    /// `@key`
    Configured(&'a str),
    /// `@@`
    Record,
    Call(&'a str, Vec<Expression<'a>>),
    Unary(Unary, Box<Expression<'a>>),
    /// Operators applied from left to right.
    Chain(Box<Expression<'a>>, Vec<(Binary, Expression<'a>)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Binary {
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Add,
    Subtract,
    Concatenate,
    Compare(Relation),
    CompareStrictly(Relation),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Binary {
    pub fn spelled(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "//" => Self::Quotient,
            "%" => Self::Remainder,
            "+" => Self::Add,
            "-" => Self::Subtract,
            "||" => Self::Concatenate,
            "<" => Self::Compare(Relation::Less),
            "<=" => Self::Compare(Relation::AtMost),
            ">" => Self::Compare(Relation::Greater),
            ">=" => Self::Compare(Relation::AtLeast),
            "=" => Self::Compare(Relation::Equal),
            "!=" => Self::Compare(Relation::Unequal),
            "<<" => Self::CompareStrictly(Relation::Less),
            "<<=" => Self::CompareStrictly(Relation::AtMost),
            ">>" => Self::CompareStrictly(Relation::Greater),
            ">>=" => Self::CompareStrictly(Relation::AtLeast),
            "==" => Self::CompareStrictly(Relation::Equal),
            "!==" => Self::CompareStrictly(Relation::Unequal),
            "&" => Self::And,
            "|" => Self::Or,
            _ => return None,
        })
    }

    /// How tightly it binds.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Multiply | Self::Divide | Self::Quotient | Self::Remainder => 7,
            Self::Add | Self::Subtract => 6,
            Self::Concatenate => 5,
            Self::Compare(relation) | Self::CompareStrictly(relation) => match relation {
                Relation::Equal | Relation::Unequal => 3,
                _ => 4,
            },
            Self::And => 2,
            Self::Or => 1,
        }
    }
}

impl Relation {
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
        }
    }
}
