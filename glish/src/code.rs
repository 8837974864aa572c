//! Compiled code: instructions for a register machine. It holds no value, so threads can share it.

use std::sync::Arc;

use dialects_core::{Error, Source, Span};

use crate::operator::Operator;
use crate::vector::{Complex64, Regex, Text, Vector};

/// A function's body, or a whole text.
#[derive(Debug)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The place of each instruction in `source`.
    pub spans: Vec<Span>,
    pub source: Source,
    pub registers: usize,
    /// Parameter `n` is register `n`.
    pub parameters: Vec<Parameter>,
    pub captures: Vec<Capture>,
    /// The position of `...` among the parameters.
    pub rest: Option<usize>,
    /// Whether a call leaves a record of its arguments, for `...`, `missing` and `parameters`.
    pub keeps_arguments: bool,
    /// The fewest positional arguments that can go straight to their registers, if any can.
    pub fewest_direct: Option<usize>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Text,
    pub passing: Passing,
    pub has_default: bool,
}

/// `val`, `ref` or `const`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    Reference,
    Constant,
}

/// A variable that a function shares with the call that defined it.
#[derive(Clone, Copy, Debug)]
pub struct Capture {
    pub outer: u32,
    pub own: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    /// A register that one instruction writes and one empties, so that it keeps no vector shared.
    Temporary,
    Local,
    Global,
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub bank: Bank,
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Slot(Slot),
    Integer(i32),
}

#[derive(Debug)]
pub enum Constant {
    Boolean(bool),
    Double(f64),
    Complex(Complex64),
    String(Text),
    Vector(Arc<Vector>),
    Regex(Arc<[Arc<Regex>]>),
}

/// One step from a value to a part of it.
#[derive(Clone, Debug)]
pub enum Selector {
    Field(Text),
    /// An omitted subscript is `None`.
    Index(Box<[Option<Operand>]>),
    Attributes,
    Attribute(Operand),
}

/// A variable, or a part of one.
#[derive(Debug)]
pub struct Place {
    pub root: Slot,
    pub path: Vec<Selector>,
}

/// An argument of a call, or an item in square brackets.
#[derive(Debug)]
pub enum Argument {
    Positional(Operand),
    Named(Text, Operand),
    Empty,
    /// `...`
    Rest,
}

/// Which parameter an argument is meant for.
#[derive(Debug)]
pub enum Position {
    Number(usize),
    Name(Text),
}

#[derive(Debug)]
pub struct Field {
    pub name: Text,
    pub value: Operand,
    pub is_constant: bool,
}

/// The number of an instruction.
pub type Address = u32;

/// Where `defers` is set, the next user of the result can take a chain that has not yet been run.
#[derive(Debug)]
pub enum Instruction {
    Load {
        target: Slot,
        constant: Constant,
    },
    Move {
        target: Slot,
        value: Operand,
    },
    Clear {
        slot: Slot,
    },
    Binary {
        target: Slot,
        operator: Operator,
        left: Operand,
        right: Operand,
        defers: bool,
    },
    Negate {
        target: Slot,
        value: Operand,
        defers: bool,
    },
    Not {
        target: Slot,
        value: Operand,
    },
    Range {
        target: Slot,
        first: Operand,
        last: Operand,
    },
    Concatenate {
        target: Slot,
        items: Box<[Argument]>,
    },
    Record {
        target: Slot,
        fields: Box<[Field]>,
    },
    /// `const value`
    Seal {
        target: Slot,
        value: Operand,
    },
    Element {
        target: Slot,
        value: Operand,
        subscript: Operand,
    },
    Select {
        target: Slot,
        value: Operand,
        selector: Selector,
    },
    Refer {
        target: Slot,
        place: Box<Place>,
    },
    /// Reads a place, or refers to it, as the callee's parameter requires.
    Pass {
        target: Slot,
        callee: Operand,
        position: Position,
        place: Box<Place>,
    },
    /// `passing` is `Value` for `val place := value`, and `None` for a plain assignment.
    Assign {
        target: Option<Slot>,
        place: Box<Place>,
        value: Operand,
        passing: Option<Passing>,
    },
    Closure {
        target: Slot,
        code: Arc<Code>,
    },
    Call {
        target: Slot,
        callee: Operand,
        arguments: Box<[Argument]>,
        defers: bool,
    },
    /// `~`
    Apply {
        target: Slot,
        strings: Operand,
        regex: Operand,
    },
    /// `=~`, with the place that a substitution changes.
    Match {
        target: Slot,
        strings: Operand,
        regex: Operand,
        place: Option<Box<Place>>,
    },
    /// `$m`
    Groups {
        target: Slot,
    },
    Include {
        target: Slot,
        file: Operand,
    },
    Print {
        arguments: Box<[Argument]>,
    },
    /// Gives a fail value, or stops the program if the error is one that no program can catch.
    Raise {
        target: Slot,
        error: Error,
    },
    /// `fail`, which without a message gives the latest fail value again.
    Fail {
        target: Slot,
        message: Option<Operand>,
    },
    Jump {
        to: Address,
    },
    /// Goes to `broken` if the condition is neither true nor false.
    JumpUnless {
        condition: Operand,
        to: Address,
        broken: Address,
    },
    /// `&&` (which goes on if true) and `||`: jumps if `value` decides the result, and leaves that there.
    ShortCircuit {
        value: Slot,
        goes_on_if: bool,
        to: Address,
    },
    JumpIfGiven {
        parameter: Slot,
        to: Address,
    },
    /// Gives the empty positions of `...` their default.
    FillRest {
        default: Slot,
    },
    /// Begins a `for` over `first:last`, with its state in two registers from `state`.
    StartCounting {
        state: u32,
        first: Operand,
        last: Operand,
        broken: Address,
    },
    Count {
        state: u32,
        variable: Slot,
        body: Address,
    },
    /// Begins a `for` over any other value.
    StartWalking {
        state: u32,
        items: Operand,
        broken: Address,
    },
    Walk {
        state: u32,
        variable: Slot,
        body: Address,
    },
    /// Jumps back, as one step of work.
    Repeat {
        to: Address,
    },
    Return {
        value: Option<Operand>,
    },
    /// Returns the value if it is a fail, and otherwise nothing.
    ReturnFail {
        value: Slot,
    },
    Exit {
        status: Option<Operand>,
    },
}

impl Instruction {
    /// The slot that takes the result, and so the fail value or `F` that stands in for it.
    pub fn target(&self) -> Option<Slot> {
        use Instruction::*;
        match *self {
            Load { target, .. } | Move { target, .. } | Binary { target, .. } | Negate { target, .. } => Some(target),
            Not { target, .. } | Range { target, .. } | Concatenate { target, .. } => Some(target),
            Record { target, .. } | Seal { target, .. } | Element { target, .. } | Select { target, .. } => {
                Some(target)
            }
            Refer { target, .. } | Pass { target, .. } | Closure { target, .. } | Call { target, .. } => Some(target),
            Apply { target, .. } | Match { target, .. } | Groups { target } | Include { target, .. } => Some(target),
            Raise { target, .. } | Fail { target, .. } | ShortCircuit { value: target, .. } => Some(target),
            Assign { target, .. } => target,
            _ => None,
        }
    }

    /// Where to go on after the instruction has failed, if not with the next.
    pub fn detour(&self) -> Option<Address> {
        use Instruction::*;
        match *self {
            JumpUnless { broken, .. } | StartCounting { broken, .. } | StartWalking { broken, .. } => Some(broken),
            ShortCircuit { to, .. } => Some(to),
            _ => None,
        }
    }
}
