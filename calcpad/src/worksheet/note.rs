//! The calculation note as data.

use super::math::Math;
use crate::value::Datum;

/// What a run of a worksheet shows. It displays as plain text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Note {
    /// The visible lines in the order in which they were run, so a loop's lines come once for each turn.
    pub lines: Vec<Line>,
}

/// One line of a worksheet, with the lines that continue it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// Where it starts in the worksheet, from 1.
    pub number: usize,
    /// Whether `#md on` is in force, so that comments are Markdown as well as HTML.
    pub is_markdown: bool,
    /// Whether `#val` is in force. Authors use it to compose tables and drawings, so the line is no paragraph.
    pub is_bare: bool,
    /// What it shows, left to right.
    pub parts: Vec<Part>,
}

/// A piece of a line.
///
/// Headings and comments are HTML as the author wrote it, which is not to be trusted. An element or
/// even a tag may open in one and close in a later one, with formulas between. All else is plain text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Part {
    /// Text in double quotes.
    Heading(String),
    /// Text in single quotes.
    Comment(String),
    /// A formula.
    Equation(Equation),
    /// A result alone, under `#val`.
    #[non_exhaustive]
    Value {
        /// The rounded number, in a form that SVG and CSS can read: `-12.5`, `1.5E-7`.
        number: String,
        /// Its unit.
        unit: Option<String>,
    },
    /// A `$Plot` or `$Map`.
    Figure(Figure),
}

/// A formula as a note shows it: `A = b·h = 20·5 = 100`.
///
/// A step is left out if it would repeat another, or if `#noc`, `#nosub` or `#novar` says so.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Equation {
    /// The variable, function or unit that is defined.
    pub subject: Option<Math>,
    /// The formula as written.
    pub written: Option<Math>,
    /// The formula with values in place of its variables.
    pub substituted: Option<Math>,
    /// The result, rounded or formatted, with its unit.
    pub result: Option<Math>,
    /// The result in full. The definition of a function has none, nor has a formula under `#noc`.
    pub value: Option<Datum>,
}

impl Equation {
    /// The steps that are there, to be joined by `=`.
    pub fn steps(&self) -> impl Iterator<Item = &Math> {
        [&self.subject, &self.written, &self.substituted, &self.result].into_iter().flatten()
    }
}

/// A `$Plot` or `$Map`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// What it shows, in words: `Plot of f(x) for x from 0 to l`.
    pub caption: String,
    /// The width of the drawing area in pixels: the variable `PlotWidth`, or 500.
    pub width: f64,
    /// The height of the drawing area in pixels: the variable `PlotHeight`, or 300.
    pub height: f64,
    /// Its data.
    pub drawing: Drawing,
}

/// The data of a figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Drawing {
    /// The host did not ask for figures.
    NotSampled,
    /// It could not be sampled, for this reason. That does not stop the worksheet.
    Failed(String),
    /// Curves.
    Plot(Plot),
    /// Values on a grid.
    Map(Map),
}

/// Curves over common axes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The curves, in the order in which they were written.
    pub curves: Vec<Curve>,
}

/// One curve of a plot.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// Its formula as text: `f(x)`, or `x(t) | y(t)`.
    pub label: String,
    /// Whether both coordinates are formulas.
    pub is_parametric: bool,
    /// Points in the units of the axes. One with a NaN is a gap. A curve that stands still has one point.
    pub points: Vec<(f64, f64)>,
}

/// A function of two variables, sampled on an even grid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// The horizontal axis. The first column is at its `min`, and the last at its `max`.
    pub x: Axis,
    /// The vertical axis. The first row is at its `min`, and the last at its `max`.
    pub y: Axis,
    /// The range of the values.
    pub z: Axis,
    /// The number of columns, at least 2.
    pub columns: usize,
    /// The number of rows, at least 2.
    pub rows: usize,
    /// The values row by row, NaN where there is none.
    pub values: Vec<f64>,
}

/// The extent of one quantity in a figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Axis {
    /// The variable or formula along it, as text. It is empty if the curves differ in that.
    pub label: String,
    /// The unit of its numbers.
    pub unit: Option<String>,
    /// The least finite value, or 0 if there is none.
    pub min: f64,
    /// The greatest finite value, which may equal `min`.
    pub max: f64,
}
