//! Expressions of plain real numbers.

use dialects_core::{Error, Source, Span};

use crate::functions::Test;
use crate::functions::adapter::{Kernel, Mode, Simple};
use crate::functions::operators::Operator;
use crate::syntax::Task;

pub(super) type Register = usize;

#[derive(Debug)]
pub(super) enum Code {
    Leaf(Leaf),
    Simple(Simple, Box<Code>),
    Binary(Operator, Box<Code>, Box<Code>),
    Call(Call, Vec<Code>),
    /// A condition, the value if it holds, and the value if not.
    Choose(Test, Box<[Code; 3]>),
    /// Gives a register its first value.
    Let(Register, Box<Code>),
    /// Changes a register.
    Assign(Register, Box<Code>),
    Sequence(Vec<Code>),
    Random,
    /// A condition and a body, and the steps that a turn counts as.
    While(Box<[Code; 2]>, u64, Site),
    Command(Box<Command>),
    /// A costly body whose value depends only on these keys, and a number that tells it from others.
    Remember(usize, Vec<Leaf>, Box<Code>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Leaf {
    Constant(f64),
    Argument(usize),
    Register(Register),
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub kernel: Kernel,
    pub mode: Mode,
    pub site: Site,
}

#[derive(Debug)]
pub(super) struct Command {
    pub task: Task,
    pub variable: Register,
    pub body: Code,
    pub from: Code,
    pub to: Option<Code>,
    pub level: Option<Code>,
    pub place: Option<Register>,
    pub precision: f64,
    /// What one run of the body counts as.
    pub steps: u64,
    pub site: Site,
}

/// Where an error is to point.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub span: Span,
    /// The text of the function that the code came from, if it is not the text being run.
    pub source: Option<Source>,
}

impl Site {
    pub fn blame(&self, error: Error) -> Error {
        self.source.iter().fold(error.at(self.span), Error::within)
    }
}

impl From<f64> for Code {
    fn from(constant: f64) -> Self {
        Self::Leaf(Leaf::Constant(constant))
    }
}

impl Code {
    pub fn constant(&self) -> Option<f64> {
        if let Self::Leaf(Leaf::Constant(constant)) = self { Some(*constant) } else { None }
    }

    pub fn simple(simple: Simple, operand: Self) -> Self {
        operand.constant().map_or_else(|| Self::Simple(simple, Box::new(operand)), |x| simple.apply(x).into())
    }

    /// An operation, simplified only in ways that change no bit of the result.
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        match (operator, left.constant(), right.constant()) {
            (_, Some(a), Some(b)) => operator.on_reals(a, b).into(),
            (Operator::Multiply | Operator::Divide | Operator::Power, _, Some(1.0)) => left,
            (Operator::Power, _, Some(2.0)) => Self::simple(Simple::Square, left),
            (Operator::Divide, _, Some(b)) if is_power_of_two(b) => left.times(b.recip()),
            _ => Self::Binary(operator, Box::new(left), Box::new(right)),
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self::binary(Operator::Multiply, self, factor.into())
    }

    /// Statements of which the last gives the value.
    pub fn sequence(mut statements: Vec<Self>) -> Self {
        let last = statements.pop().unwrap_or(0.0.into());
        statements.retain(|statement| !matches!(statement, Self::Leaf(_)));
        if statements.is_empty() {
            return last;
        }
        statements.push(last);
        Self::Sequence(statements)
    }
}

fn is_power_of_two(number: f64) -> bool {
    number.is_normal() && number.recip().is_normal() && number.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1
}
