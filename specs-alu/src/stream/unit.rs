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
    /// Bytes without which a record has no effect but to be counted, as in a specification that is one search.
    pub fn needle(&self) -> Option<&[u8]> {
        let (Unit::If { condition, otherwise }, _) = self.units.first()? else { return None };
        let ends_cycle = matches!(self.units.get(*otherwise), None | Some((Unit::Eof, _)));
        let looks_back = self.units.iter().any(|(unit, _)| matches!(unit, Unit::Select { .. }));
        condition.needle().filter(|_| ends_cycle && !looks_back)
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

impl From<Field> for Unit {
    fn from(field: Field) -> Self {
        let position = match field.placement {
            Placement::Nowhere => Some(None),
            Placement::At(start, width) => Some(Some(Position { start, width, alignment: field.alignment })),
            Placement::Label(_) | Placement::Composed(_) => None,
        };
        let is_plain = field.cuts.is_empty() && !field.strips && field.converter.is_none();
        match (&field.source, position) {
            (&Source::Selection(Selection { part: Some(part), interval, separators: None }), Some(position))
                if is_plain && interval.first == interval.last =>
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
