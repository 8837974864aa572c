//! The trees that the parser builds.

use dialects_core::Span;
use dialects_core::kit::with_stack;

use crate::functions::operators::Operator;
use crate::methods::{Counter, Method};
use crate::units::Unit;

/// One stretch of a line between comments.
#[derive(Debug)]
pub(crate) struct Statement {
    pub head: Head,
    pub value: Expression,
    /// The unit after `|`.
    pub target: Option<Unit>,
    /// The number format after `:`.
    pub format: Option<(String, Span)>,
}

/// What stands left of `=`.
#[derive(Debug)]
pub(crate) enum Head {
    None,
    Variable(Destination),
    Function(Name, Vec<Name>),
    Unit(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Destination {
    pub name: Name,
    /// Whether the sign is `←`, which needs an existing variable.
    pub is_update: bool,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Number(f64),
    Imaginary(f64),
    /// A `?` field, with its value if it has one.
    Input(Option<f64>),
    Variable(String),
    Unit(Unit),
    Group(Box<Expression>),
    Negation(Box<Expression>),
    Factorial(Box<Expression>),
    Power(Box<Expression>, Box<Expression>),
    /// Operators of one level, applied left to right.
    Chain(Level, Box<Expression>, Vec<Link>),
    Call(Name, Vec<Expression>),
    Assignment(Destination, Box<Expression>),
    Block(Vec<Expression>),
    /// The condition, then the statements.
    While(Vec<Expression>),
    Command(Box<Command>),
}

/// How tightly a binary operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Difference,
    Product,
    Polar,
    /// Between a number and its unit.
    Quantity,
    /// `*` and `/` between units.
    UnitChain,
}

#[derive(Debug)]
pub(crate) struct Link {
    pub operator: Operator,
    /// Whether a division was written `÷`, which a note does not turn into a fraction.
    pub is_inline: bool,
    pub operand: Expression,
}

/// A `$` command that has a variable.
#[derive(Debug)]
pub(crate) struct Command {
    pub task: Task,
    pub body: Expression,
    /// The right side of the equation of `$Root`.
    pub level: Option<Expression>,
    pub variable: Name,
    pub from: Expression,
    pub to: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    Solve(Method),
    Count(Counter),
}

/// `name = from : to`.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub variable: Name,
    pub from: Expression,
    pub to: Expression,
}

#[derive(Debug)]
pub(crate) enum Figure {
    /// Curves of an optional x and a y.
    Plot(Vec<(Option<Expression>, Expression)>, Sweep),
    Map(Expression, Sweep, Sweep),
}

impl Expression {
    /// Whether it is a unit, or a product, quotient or power of such.
    pub fn is_bare_unit(&self) -> bool {
        with_stack(|| match &self.kind {
            Kind::Unit(_) => true,
            Kind::Group(inner) | Kind::Power(inner, _) => inner.is_bare_unit(),
            Kind::Chain(Level::Product | Level::UnitChain, first, links) => {
                first.is_bare_unit() && links.iter().all(|link| link.operand.is_bare_unit())
            }
            _ => false,
        })
    }
}

/// Each level of brackets may hold one level of the tree for each [`Level`], which a small stack cannot.
impl Drop for Expression {
    fn drop(&mut self) {
        if matches!(self.kind, Kind::Chain(..) | Kind::Command(_)) {
            with_stack(|| self.kind = Kind::Number(0.0));
        }
    }
}
