//! A compiled specification: a flat list of units, in which blocks have become jumps.

use dialects_core::Span;

use super::conversion::Converter;
use crate::context::{Identifier, Watched};
use crate::eval::Code;
use crate::functions::Alignment;
use crate::record::{Interval, Part, Separators};

#[derive(Default)]
pub(super) struct Plan {
    pub units: Vec<(Unit, Span)>,
    pub reads_input: bool,
    /// The unit at which the run-out cycle starts, if there is one.
    pub run_out: Option<usize>,
    pub print_only: Option<PrintOnly>,
    pub watched: Watched,
    /// How many units keep a count from one cycle to the next.
    pub tallies: usize,
}

impl Plan {
    /// What a cycle costs, apart from its expressions and long texts.
    #[inline]
    pub fn steps(&self) -> u64 {
        1 + self.units.len() as u64 / 16
    }
}

#[derive(Clone, Copy)]
pub(super) struct PrintOnly {
    /// The break level at which lines are written. With none, only the run-out writes.
    pub level: Option<Identifier>,
    pub keeps: bool,
}

/// A plain tag is quicker to branch on than one that hides in a field.
#[repr(u8)]
pub(super) enum Unit {
    Field(Box<Field>),
    Item(Item),
    Set(Code),
    Separate(Part, Separators),
    Pad(u8),
    Jump(usize),
    /// Jumps if the condition is false.
    If {
        condition: Code,
        otherwise: usize,
    },
    While {
        condition: Code,
        otherwise: usize,
        tally: usize,
        most_turns: u64,
    },
    /// Jumps unless the level is established.
    Break {
        level: Identifier,
        otherwise: usize,
    },
    /// Ends the cycle until the condition has once had the value `until`.
    Skip {
        condition: Code,
        until: bool,
        tally: usize,
    },
    Assert {
        condition: Code,
        text: String,
    },
    Abend(String),
    Read {
        stops: bool,
    },
    Unread,
    Write,
    NoWrite,
    Continue,
    Redo,
    Select {
        second: bool,
    },
    Eof,
}

pub(super) struct Field {
    pub label: Option<Identifier>,
    pub source: Source,
    /// The ranges of `SUBSTRING`, the innermost first.
    pub cuts: Vec<Selection>,
    pub strips: bool,
    pub converter: Option<Converter>,
    pub placement: Placement,
    pub alignment: Alignment,
}

/// The commonest data field, which has a shorter path: one word or field of the record, as it is.
pub(super) struct Item {
    pub label: Option<Identifier>,
    pub part: Part,
    pub number: i64,
    pub position: Option<Position>,
}

impl Field {
    /// Its position or that it has none, if it takes its source as it is and computes nothing to place it.
    pub fn plain_position(&self) -> Option<Option<Position>> {
        match self.placement {
            _ if !self.cuts.is_empty() || self.strips || self.converter.is_some() => None,
            Placement::Nowhere => Some(None),
            Placement::At(start, width) => Some(Some(Position { start, width, alignment: self.alignment })),
            Placement::Label(_) | Placement::Composed(_) => None,
        }
    }
}

impl From<Field> for Unit {
    fn from(field: Field) -> Self {
        match (&field.source, field.plain_position()) {
            (&Source::Selection(Selection { part: Some(part), interval, separators: None }), Some(position))
                if interval.first == interval.last =>
            {
                Self::Item(Item { label: field.label, part, number: interval.first, position })
            }
            _ => Self::Field(Box::new(field)),
        }
    }
}

/// Where a text goes, and how.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub start: Start,
    pub width: Option<usize>,
    pub alignment: Alignment,
}

pub(super) enum Source {
    Selection(Selection),
    Literal(Vec<u8>),
    Print(Code),
    Id(Identifier),
    Number { tally: usize },
}

/// A range of bytes, or of words or fields with separators that may be its own.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    pub part: Option<Part>,
    pub interval: Interval,
    pub separators: Option<Separators>,
}

pub(super) enum Placement {
    /// `.`
    Nowhere,
    Label(Identifier),
    At(Start, Option<usize>),
    Composed(Box<Composed>),
}

#[derive(Clone, Copy)]
pub(super) enum Start {
    Offset(usize),
    Next,
    NextWord,
    NextField,
}

/// `(start, width, alignment)`
pub(super) struct Composed {
    pub start: Option<Code>,
    pub width: Width,
    pub alignment: Option<Code>,
}

pub(super) enum Width {
    Natural,
    /// Up to the configured last column.
    Rest,
    Computed(Code),
}
