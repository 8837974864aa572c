//! Makes the note of a run.

use std::cell::Cell;
use std::fmt::{self, Write};

use dialects_core::Result;

use super::figure;
use super::format::{Format, Style};
use super::math::Math;
use super::note::{Drawing, Equation, Line, Note, Part};
use super::typeset::{EQUALS, Typesetter, row};
use crate::eval::{Machine, Observer};
use crate::syntax::{self, Directive, Expression, Head, Kind, Level, Reader, SegmentKind, Statement};
use crate::value::Datum;

/// About the bytes of a note for one byte of a formula.
const BYTES_PER_CHARACTER: usize = 64;

pub(super) struct Recorder {
    pub note: Note,
    samples_figures: bool,
    is_visible: bool,
    is_markdown: bool,
    is_phasor: bool,
    /// The last of `#equ`, `#val` and `#noc`, and the last of `#varsub`, `#nosub` and `#novar`.
    output: Directive,
    substitution: Directive,
    style: Style,
    parts: Vec<Part>,
    /// The formula that is being evaluated, and the style for its result.
    pending: Option<(Equation, Style)>,
    bytes: usize,
}

impl Recorder {
    pub fn new(samples_figures: bool) -> Self {
        Self {
            note: Note::default(),
            samples_figures,
            is_visible: true,
            is_markdown: false,
            is_phasor: false,
            output: Directive::Equations,
            substitution: Directive::NamesAndValues,
            style: Style::default(),
            parts: Vec::new(),
            pending: None,
            bytes: 0,
        }
    }

    /// Counts what the note grows by, since a loop can make one of any size.
    fn grow(&mut self, machine: &Machine, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes + size_of::<Part>());
        machine.meter().admit(self.bytes)
    }

    fn equation(&mut self, machine: &Machine, reader: Reader, statement: &Statement, style: &Style) -> Equation {
        let typesetter = Typesetter::new(&reader.sheet.source);
        let mut equation = Equation { subject: subject(&statement.head), ..Equation::default() };
        let value_bytes = Cell::new(0);
        let value_of = |name: &str| {
            let value = machine.memory.get(name).filter(|_| name != "π")?;
            let shown = style.value(value);
            value_bytes.set(value_bytes.get() + text_bytes(&shown));
            Some(shown)
        };
        if self.substitution != Directive::NamesOnly && !matches!(statement.head, Head::Function(..)) {
            equation.substituted =
                Some(typesetter.with_values(&value_of).set(&statement.value)).filter(|_| value_bytes.get() > 0);
        }
        let is_name = matches!(statement.value.kind, Kind::Variable(_));
        equation.substituted.take_if(|_| is_name && statement.target.is_none());
        if self.substitution != Directive::ValuesOnly || equation.substituted.is_none() || is_name {
            equation.written = Some(typesetter.set(&statement.value));
        }
        self.bytes += value_bytes.get();
        equation
    }

    /// A formula under `#noc`.
    fn unevaluated(machine: &Machine, reader: Reader) -> Equation {
        let typesetter = Typesetter::new(&reader.sheet.source);
        let sides = reader.equation(&machine.memory, machine.engine.limits()).unwrap_or_default();
        let mut sides = sides.iter().map(|side| typesetter.set(side));
        let written = match sides.next() {
            Some(first) => row(first, sides.map(|side| (EQUALS, side)).collect()),
            None => Math::Verbatim(reader.passage().text.to_owned()),
        };
        Equation { written: Some(written), ..Equation::default() }
    }
}

impl Observer for Recorder {
    fn directive(&mut self, directive: Directive, line: &syntax::Line) -> Result<()> {
        match directive {
            Directive::Show | Directive::Hide => self.is_visible = directive == Directive::Show,
            Directive::Equations | Directive::Values | Directive::NoCalculation => self.output = directive,
            Directive::NamesAndValues | Directive::NamesOnly | Directive::ValuesOnly => self.substitution = directive,
            Directive::Format => self.style.format = line.setting().map(Format::parse).transpose()?,
            Directive::Markdown => {
                self.is_markdown = !line.setting().is_some_and(|text| text.eq_ignore_ascii_case("off"))
            }
            Directive::Phasor | Directive::Algebraic => self.is_phasor = directive == Directive::Phasor,
            Directive::Layout => {}
        }
        Ok(())
    }

    fn round(&mut self, decimals: Option<f64>) {
        self.style.decimals =
            decimals.map_or(Style::default().decimals, |count| count.round().clamp(0.0, 15.0) as usize);
    }

    fn is_watching(&self) -> bool {
        self.is_visible
    }

    fn passage(&mut self, machine: &mut Machine, reader: Reader) -> Result<()> {
        let length = reader.line.passage(reader.segment).text.len();
        let (part, bytes) = match reader.segment.kind {
            SegmentKind::Heading => (Part::Heading(prose(reader)), length),
            SegmentKind::Comment => (Part::Comment(prose(reader)), length),
            SegmentKind::Formula => (Part::Equation(Self::unevaluated(machine, reader)), length * BYTES_PER_CHARACTER),
            SegmentKind::Figure => {
                let figure =
                    figure::read(machine, reader, self.samples_figures && self.output != Directive::NoCalculation)?;
                let numbers = match &figure.drawing {
                    Drawing::Plot(plot) => plot.curves.iter().map(|curve| 2 * curve.points.len()).sum(),
                    Drawing::Map(map) => map.values.len(),
                    Drawing::NotSampled | Drawing::Failed(_) => 0,
                };
                (Part::Figure(figure), length + numbers * size_of::<f64>())
            }
        };
        self.parts.push(part);
        self.grow(machine, bytes)
    }

    fn before(&mut self, machine: &Machine, reader: Reader, statement: &Statement) -> Result<()> {
        self.grow(machine, reader.passage().text.len() * BYTES_PER_CHARACTER)?;
        let mut style = Style { phasor: self.is_phasor.then(|| machine.mode().angle), ..self.style.clone() };
        let mut equation = if self.output == Directive::Values {
            Equation::default()
        } else {
            self.equation(machine, reader, statement, &style)
        };
        if let Some((format, span)) = &statement.format {
            style.format = Some(Format::parse(format).map_err(|error| error.at(*span))?);
        }
        // A literal is its own result, unless it is to be converted or formatted.
        if is_literal(&statement.value) && statement.target.is_none() && equation.subject.is_some() {
            let is_input = reader.passage().text.contains('?');
            equation.result = equation.written.take().filter(|_| style.format.is_none() || is_input);
        }
        self.pending = Some((equation, style));
        Ok(())
    }

    fn after(&mut self, value: Option<&Datum>) {
        let Some((mut equation, style)) = self.pending.take() else { return };
        if self.output == Directive::Values {
            let Some((number, unit)) = value.map(|value| (style.bare(value), value.unit())) else { return };
            self.bytes += number.len() + unit.as_ref().map_or(0, String::len);
            self.parts.push(Part::Value { number, unit });
            return;
        }
        equation.result = equation.result.or_else(|| value.map(|value| style.value(value)));
        equation.value = value.cloned();
        let result = equation.result.as_ref().map(Math::to_string);
        self.bytes += result.as_ref().map_or(0, String::len);
        for step in [&mut equation.written, &mut equation.substituted] {
            step.take_if(|step| result.as_ref().is_some_and(|result| reads_as(step, result)));
        }
        self.parts.push(Part::Equation(equation));
    }

    fn end_line(&mut self, machine: &Machine, line: &syntax::Line) -> Result<()> {
        let (is_markdown, is_bare) = (self.is_markdown, self.output == Directive::Values);
        let mut parts = std::mem::take(&mut self.parts);
        parts.shrink_to_fit();
        if !parts.is_empty() {
            self.note.lines.push(Line { number: line.number, is_markdown, is_bare, parts });
        }
        self.grow(machine, 0)
    }
}

/// In a comment, `%u` stands for the length unit that goes with the variable `Units`, which is 1 for metres.
fn prose(reader: Reader) -> String {
    reader.segment.prose(reader.line).replace("%u", "m")
}

/// The bytes of a shown value's digits and unit, of which a format can make hundreds.
fn text_bytes(value: &Math) -> usize {
    match value {
        Math::Number(number) => number.digits.len(),
        Math::Quantity(number, unit) => text_bytes(number) + unit.len(),
        Math::Group(inner) => text_bytes(inner),
        Math::Row(first, rest) => text_bytes(first) + rest.iter().map(|(_, part)| text_bytes(part)).sum::<usize>(),
        _ => 0,
    }
}

/// Whether a formula displays as this text. It stops at the first difference, which mostly comes at once.
fn reads_as(math: &Math, text: &str) -> bool {
    struct Expected<'a>(&'a str);

    impl fmt::Write for Expected<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0.strip_prefix(piece).map(|rest| self.0 = rest).ok_or(fmt::Error)
        }
    }

    let mut expected = Expected(text);
    write!(expected, "{math}").is_ok() && expected.0.is_empty()
}

fn subject(head: &Head) -> Option<Math> {
    match head {
        Head::None => None,
        Head::Variable(destination) => Some(Math::Variable(destination.name.text.clone())),
        Head::Unit(name) => Some(Math::Unit(name.text.clone())),
        Head::Function(name, parameters) => {
            let parameters = parameters.iter().map(|parameter| Math::Variable(parameter.text.clone()));
            Some(Math::Call(name.text.clone(), parameters.collect()))
        }
    }
}

/// Whether it is a number or an input field, perhaps with a minus and a unit.
fn is_literal(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Number(_) | Kind::Input(_) => true,
        Kind::Negation(operand) => is_literal(operand),
        Kind::Chain(Level::Quantity, number, units) => {
            is_literal(number) && units.iter().all(|unit| unit.operand.is_bare_unit())
        }
        _ => false,
    }
}
