//! A CIF 1.1 or 2.0 file. Names and values stay in its text, and are converted only when they are used.

mod folding;
mod lexer;
mod parser;

use std::fmt;
use std::path::Path;

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result, Source, Span, Value};

use crate::Engine;

/// A CIF 1.1 or 2.0 file, with at least one data block.
pub struct Cif {
    source: Source,
    blocks: Vec<Section>,
    values: Vec<Raw>,
}

/// A data block or a save frame.
pub(super) struct Section {
    pub name: Span,
    pub columns: Vec<Column>,
    pub frames: Vec<Section>,
}

/// A data name and its values, one for each row of its loop.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub name: Span,
    pub count: u32,
    first: u32,
    stride: u32,
}

/// A value as it is written. A span leaves out the quotes.
pub(super) enum Raw {
    /// A bare `?`.
    Unknown,
    /// A bare `.`.
    Inapplicable,
    Text(Span),
    /// A text field with a prefix or folded lines, and the text that it stands for.
    Unfolded(Box<(Span, String)>),
    List(Box<[Raw]>),
    Table(Box<[(Span, Raw)]>),
}

impl Raw {
    /// Where a value that has characters stands.
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Text(span) => Some(*span),
            Self::Unfolded(field) => Some(field.0),
            _ => None,
        }
    }
}

impl Cif {
    /// Reads the text of a file, within the engine's limits. A first line of `#\#CIF_2.0` selects that version.
    pub fn parse(engine: &Engine, source: impl Into<Source>) -> Result<Self> {
        let source = source.into();
        let (blocks, values) = parser::parse(source.text(), &engine.meter()).map_err(|error| error.within(&source))?;
        Ok(Self { source, blocks, values })
    }

    /// Reads a file, which the engine's [`Access`](crate::Access) must allow.
    pub fn load(engine: &Engine, path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(engine, engine.read_source(path.as_ref())?)
    }

    /// The text, with its name.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The data blocks.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Block<'_>> {
        self.blocks.iter().map(|section| Block { file: self, section })
    }

    /// The first data block.
    pub fn first_block(&self) -> Block<'_> {
        Block { file: self, section: &self.blocks[0] }
    }

    /// The data block of this name, in any letter case and with or without `data_`.
    pub fn block(&self, name: &str) -> Result<Block<'_>> {
        let folded = name.to_lowercase();
        let find = |wanted: &str| self.blocks().find(|block| block.name().to_lowercase() == wanted);
        find(&folded).or_else(|| find(folded.strip_prefix("data_")?)).ok_or_else(|| {
            let mut names: Vec<&str> = self.blocks().take(11).map(|block| block.name()).collect();
            names.iter_mut().skip(10).for_each(|further| *further = "…");
            Error::data(format!("there is no data block `{name}`"))
                .with_hint(format!("the file has {}", names.join(", ")))
        })
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.source.text()[span.range()]
    }

    /// The value in a row of the column, if it has that row.
    pub(super) fn value(&self, column: Column, row: u32) -> Option<&Raw> {
        (row < column.count).then(|| &self.values[(column.first + row * column.stride) as usize])
    }

    pub(super) fn values(&self, column: Column) -> impl Iterator<Item = &Raw> {
        (0..column.count).filter_map(move |row| self.value(column, row))
    }

    /// The characters of a value that has some.
    pub(super) fn characters<'a>(&'a self, value: &'a Raw) -> Option<&'a str> {
        match value {
            Raw::Text(span) => Some(self.text(*span)),
            Raw::Unfolded(field) => Some(&field.1),
            _ => None,
        }
    }

    /// Whether the column is a single `?`.
    pub(super) fn is_blank(&self, column: Column) -> bool {
        column.count == 1 && matches!(self.value(column, 0), Some(Raw::Unknown))
    }

    /// Whether two columns have one name and different values, so that neither can be trusted.
    pub(super) fn contradicts(&self, first: Column, second: Column) -> bool {
        let values = |column| self.values(column).map(|value| self.export(value));
        self.text(first.name).eq_ignore_ascii_case(self.text(second.name))
            && !self.is_blank(first)
            && !self.is_blank(second)
            && (first.count != second.count || !values(first).eq(values(second)))
    }

    /// The error for the second of two columns that [contradict](Self::contradicts) each other.
    pub(super) fn contradiction(&self, second: Column) -> Error {
        self.fault(second.name, format!("`{:.80}` is given twice, with different values", self.text(second.name)))
    }

    /// The save frames of all blocks.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Section> {
        self.blocks.iter().flat_map(|block| &block.frames)
    }

    /// An error in the data at a place in this file.
    pub(super) fn fault(&self, span: Span, message: impl Into<String>) -> Error {
        Error::data(message).at(span).within(&self.source)
    }

    fn export(&self, value: &Raw) -> Value {
        with_stack(|| match value {
            Raw::Unknown => Value::Missing,
            Raw::Inapplicable => Value::Null,
            Raw::Text(span) => self.text(*span).into(),
            Raw::Unfolded(field) => field.1.as_str().into(),
            Raw::List(elements) => elements.iter().map(|element| self.export(element)).collect(),
            Raw::Table(entries) => {
                Value::table(entries.iter().map(|(key, value)| (self.text(*key), self.export(value))))
            }
        })
    }
}

impl fmt::Debug for Cif {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.blocks()).finish()
    }
}

/// One data block of a [`Cif`].
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub(super) file: &'a Cif,
    pub(super) section: &'a Section,
}

impl<'a> Block<'a> {
    /// The name after `data_`.
    pub fn name(&self) -> &'a str {
        self.file.text(self.section.name)
    }

    /// The data names, as they are written.
    pub fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let file = self.file;
        self.section.columns.iter().map(|column| file.text(column.name))
    }

    /// The values of a data name in any letter case, one for each row. Without a dictionary they are
    /// text, except that a bare `?` is [`Missing`](Value::Missing) and a bare `.` is [`Null`](Value::Null).
    /// Of a name that is repeated, the first that has a value counts.
    pub fn values(&self, name: &str) -> Option<Vec<Value>> {
        let named = self.section.columns.iter().filter(|column| self.file.text(column.name).eq_ignore_ascii_case(name));
        let column = named.min_by_key(|column| self.file.is_blank(**column))?;
        Some(self.file.values(*column).map(|value| self.file.export(value)).collect())
    }
}

impl fmt::Debug for Block<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "data_{}", self.name())
    }
}

#[cfg(test)]
mod tests;
