//! Compiled code: instructions for a register machine. It holds no value, so threads can share it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use dialects_core::{Error, Source, Span};
use indexmap::IndexMap;

use crate::vector::{Complex64, LazyRegex, Operator, Text, Vector};

/// A function's body, or a whole text.
#[derive(Debug)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The place of each instruction in `source`.
    pub spans: Vec<Span>,
    pub source: Source,
    pub registers: usize,
    /// Parameter `n` is register `n`.
    pub parameters: Parameters,
    pub captures: Vec<Capture>,
    /// The position of `...` among the parameters.
    pub rest: Option<usize>,
    /// Whether a call leaves a record of its arguments, for `...`, `missing` and `parameters`.
    pub keeps_arguments: bool,
    /// The fewest positional arguments that can go straight to their registers, if any can.
    pub fewest_direct: Option<usize>,
    pub leaf: Option<Leaf>,
}

/// The short form of a function without loops, calls or effects, for scalar arguments. It runs on a
/// few registers of its own, and can give up at any point for the call to be made in full.
#[derive(Debug)]
pub struct Leaf {
    pub steps: Box<[LeafStep]>,
    /// Each global or number that it reads, and the register for that.
    pub inputs: Box<[(u32, u8)]>,
    pub arguments: RangeInclusive<usize>,
}

pub const LEAF_REGISTERS: usize = 16;

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum LeafStep {
    Move { target: u8, value: u8 },
    Binary { target: u8, operator: Operator, left: u8, right: u8 },
    Negate { target: u8, value: u8 },
    Jump { to: u8 },
    JumpIf { value: u8, is: bool, to: u8 },
    JumpIfGiven { parameter: u8, to: u8 },
    Return { value: u8 },
    GiveUp,
}

pub type Parameters = IndexMap<Text, Parameter, foldhash::fast::RandomState>;

#[derive(Debug)]
pub struct Parameter {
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
    /// A number in the text, kept among the globals so that all operands are read alike.
    Number,
}

impl Bank {
    #[inline(always)]
    pub fn is_register(self) -> bool {
        matches!(self, Self::Temporary | Self::Local)
    }

    #[inline(always)]
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Local | Self::Global)
    }
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub bank: Bank,
    pub index: u32,
}

#[derive(Debug)]
pub enum Constant {
    Boolean(bool),
    Integer(i32),
    Double(f64),
    Complex(Complex64),
    String(Text),
    Vector(Arc<Vector>),
    Regex(Box<LazyRegex>),
}

/// One step from a value to a part of it.
#[derive(Clone, Debug)]
pub enum Selector {
    Field(Text),
    /// An omitted subscript is `None`.
    Index(Box<[Option<Slot>]>),
    Attributes,
    Attribute(Slot),
}

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub struct Place {
    pub root: Slot,
    pub path: Vec<Selector>,
}

/// An argument of a call, or an item in square brackets.
#[derive(Debug)]
pub enum Argument {
    Positional(Slot),
    Named(Text, Slot),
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
    pub value: Slot,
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
        value: Slot,
    },
    Clear {
        slot: Slot,
    },
    Binary {
        target: Slot,
        operator: Operator,
        left: Slot,
        right: Slot,
        defers: bool,
        /// Where the operands of `==` or `!=` were read from, which tells a record from its copy.
        places: Option<Box<[Place; 2]>>,
    },
    Negate {
        target: Slot,
        value: Slot,
        defers: bool,
    },
    Not {
        target: Slot,
        value: Slot,
    },
    Range {
        target: Slot,
        first: Slot,
        last: Slot,
    },
    Concatenate {
        target: Slot,
        items: Box<[Argument]>,
        /// The assignment that follows, if its place is a variable or a field.
        destination: Option<Box<(Place, Option<Passing>)>>,
    },
    Record {
        target: Slot,
        fields: Box<[Field]>,
    },
    /// `const value`
    Seal {
        target: Slot,
        value: Slot,
    },
    Element {
        target: Slot,
        value: Slot,
        subscript: Slot,
    },
    Select {
        target: Slot,
        value: Slot,
        selector: Selector,
    },
    Refer {
        target: Slot,
        place: Box<Place>,
    },
    /// Reads a place, or refers to it, as the callee's parameter requires.
    Pass {
        target: Slot,
        callee: Slot,
        position: Position,
        place: Box<Place>,
    },
    /// `passing` is `Value` for `val place := value`, and `None` for a plain assignment.
    Assign {
        target: Option<Slot>,
        place: Box<Place>,
        value: Slot,
        passing: Option<Passing>,
    },
    Closure {
        target: Slot,
        code: Arc<Code>,
    },
    Call {
        target: Slot,
        callee: Slot,
        arguments: Box<[Argument]>,
        defers: bool,
    },
    /// `~`
    Apply {
        target: Slot,
        strings: Slot,
        regex: Slot,
    },
    /// `=~`, with the place that a substitution changes.
    Match {
        target: Slot,
        strings: Slot,
        regex: Slot,
        place: Option<Box<Place>>,
    },
    /// `$m`
    Groups {
        target: Slot,
    },
    Include {
        target: Slot,
        file: Slot,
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
        message: Option<Slot>,
    },
    Jump {
        to: Address,
    },
    /// Goes to `broken` if the condition is neither true nor false.
    JumpUnless {
        condition: Slot,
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
        first: Slot,
        last: Slot,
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
        items: Slot,
        broken: Address,
    },
    Walk {
        state: u32,
        variable: Slot,
        body: Address,
    },
    /// Counts one step of work, and jumps.
    Step {
        to: Address,
    },
    Return {
        value: Option<Slot>,
    },
    /// Returns the value if it is a fail, and otherwise nothing.
    ReturnFail {
        value: Slot,
    },
    Exit {
        status: Option<Slot>,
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
