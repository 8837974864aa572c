//! How Glish writes a value.

use std::fmt;
use std::rc::Rc;

use dialects_core::Result;
use dialects_core::kit::digits::Digits;
use dialects_core::kit::{Meter, Nesting};

use crate::value::{Data, Datum, Record};
use crate::vector::{Complex64, Number, Slice, Text, is_blank};

/// What `system.print` or a value's own `print` attribute asks for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Significant digits, if not the default.
    pub precision: Option<usize>,
    /// The most elements that an echo shows.
    pub limit: Option<usize>,
}

impl Style {
    const DEFAULT_PRECISION: usize = 6;
    /// No double has more significant digits, and `%g` writes no zeros after them.
    const MOST_PRECISION: usize = 770;

    /// This style with the settings in a `print` record.
    pub fn overridden_by(self, print: Option<Datum>) -> Self {
        let Some(print) = print else { return self };
        let setting = |name| print.field(name)?.slice()?.real_at(0).filter(|&number| number >= 0.0).map(|n| n as usize);
        let precision = setting("precision").map(|digits| digits.min(Self::MOST_PRECISION));
        Self {
            precision: precision.or(self.precision),
            limit: setting("limit").filter(|&limit| limit > 0).or(self.limit),
        }
    }
}

/// C's `%g`, without a sign on a NaN.
pub fn general(real: f64, precision: usize) -> String {
    match real {
        _ if real.is_finite() => Digits::rounded(real, precision).general(precision),
        f64::INFINITY => "inf".to_owned(),
        f64::NEG_INFINITY => "-inf".to_owned(),
        _ => "nan".to_owned(),
    }
}

/// As in `a=1, `.
pub const FEWEST_BYTES_PER_FIELD: usize = 5;

/// What the text is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Print,
    /// The command's echo, which obeys `print.limit`.
    Echo,
    /// `as_evalstr`.
    Source,
}

/// Builds a text within the limits.
pub struct Printer<'a> {
    pub text: Vec<u8>,
    meter: &'a Meter,
    style: Style,
    purpose: Purpose,
    /// The records that are being written, to notice one that holds itself.
    open: Vec<Rc<Record>>,
}

impl<'a> Printer<'a> {
    pub fn new(style: Style, purpose: Purpose, meter: &'a Meter) -> Self {
        Self { text: Vec::new(), meter, style, purpose, open: Vec::new() }
    }

    /// The text of one value.
    pub fn text_of(mut self, datum: &Datum) -> Result<Vec<u8>> {
        self.value(datum)?;
        Ok(self.text)
    }

    /// The values' texts with `separator` between them, or between the strings of an only value.
    pub fn paste(&mut self, values: &[Datum], separator: &[u8]) -> Result<()> {
        if let [only] = values
            && let Some(strings) = only.as_slice::<Text>()
        {
            return self.separated(strings, separator, |printer, text| printer.write(text));
        }
        let strings = values.iter().filter_map(|value| value.one_string().ok());
        self.meter.admit(strings.fold(Text::OVERHEAD, |bytes, text| bytes.saturating_add(text.len())))?;
        self.separated(values, separator, Self::value)
    }

    pub fn value(&mut self, datum: &Datum) -> Result<()> {
        datum.admit_fields(FEWEST_BYTES_PER_FIELD, self.meter)?;
        self.nested(datum, Nesting::new(self.meter.limits()))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.meter.admit(self.text.len() + bytes.len() + Text::OVERHEAD)?;
        self.meter.reserve(bytes.len(), 1)?;
        self.text.extend_from_slice(bytes);
        Ok(())
    }

    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &[u8],
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        for (position, item) in items.into_iter().enumerate() {
            self.meter.step()?;
            self.write(if position == 0 { b"" } else { separator })?;
            write(self, item)?;
        }
        Ok(())
    }

    fn nested(&mut self, datum: &Datum, nesting: Nesting) -> Result<()> {
        let outer = self.style;
        self.style = outer.overridden_by(datum.attribute("print"));
        let written = match (&datum.bare().0, datum.slice()) {
            (_, Some(items)) => self.vector(datum, items),
            (Data::Record(record), _) => nesting.descend(|nesting| self.record(record, nesting)),
            (Data::Regex(regexes), _) => {
                self.separated(&**regexes, b" ", |printer, regex| printer.write(&regex.written))
            }
            (Data::Fail(_), _) => nesting.descend(|nesting| self.failure(datum, nesting)),
            _ => self.write(b"<function>"),
        };
        self.style = outer;
        written
    }

    fn failure(&mut self, datum: &Datum, nesting: Nesting) -> Result<()> {
        self.write(b"<fail>: ")?;
        datum.attribute("message").map_or(Ok(()), |message| self.nested(&message, nesting))
    }

    fn record(&mut self, record: &Rc<Record>, nesting: Nesting) -> Result<()> {
        if record.len() == 0 {
            return self.write(b"[=]");
        }
        self.open.push(record.clone());
        self.write(b"[")?;
        self.separated(record.iter(), b", ", |printer, (name, field)| {
            printer.write(name)?;
            printer.write(b"=")?;
            let value = field.read();
            let is_open = |inner| printer.open.iter().any(|open| Rc::ptr_eq(open, inner));
            if value.record().is_some_and(is_open) { printer.write(b"***") } else { printer.nested(&value, nesting) }
        })?;
        self.open.pop();
        self.write(b"]")
    }

    fn vector(&mut self, datum: &Datum, items: Slice) -> Result<()> {
        match (self.purpose, items, datum.dimensions()) {
            (Purpose::Source, Slice::String(strings), _) => self.quoted(strings),
            (Purpose::Source, ..) if items.is_empty() => self.write(b"[]"),
            (Purpose::Source, ..) => self.flat(items, b", "),
            (_, _, Some(dimensions)) => self.array(items, &dimensions),
            (_, _, None) => self.flat(items, b" "),
        }
    }

    fn flat(&mut self, items: Slice, separator: &[u8]) -> Result<()> {
        let has_brackets = items.len() > 1 && items.element_type().is_numeric();
        let limit = self.style.limit.filter(|&limit| self.purpose == Purpose::Echo && limit < items.len());
        self.write(if has_brackets { b"[" } else { b"" })?;
        self.separated(0..limit.unwrap_or(items.len()), separator, |printer, at| printer.element(items, at))?;
        self.write(if limit.is_some() { b" ... " } else { b"" })?;
        self.write(if has_brackets { b"] " } else { b"" })
    }

    fn array(&mut self, items: Slice, dimensions: &[usize]) -> Result<()> {
        let [rows, columns, ref outer @ ..] = *dimensions else { return Ok(()) };
        if items.len() > 1 && items.element_type().is_numeric() {
            self.write(b"[")?;
        }
        self.separated(0..outer.iter().product(), b"\n", |printer, plane: usize| {
            printer.write(format!("[1:{rows},").as_bytes())?;
            let mut remaining = plane;
            for length in outer {
                printer.write(format!(",{}", remaining % length + 1).as_bytes())?;
                remaining /= length;
            }
            printer.write(b"]")?;
            printer.plane(items, plane * rows * columns, rows, columns)
        })?;
        self.write(b"]")
    }

    fn plane(&mut self, items: Slice, start: usize, rows: usize, columns: usize) -> Result<()> {
        self.meter.reserve(rows * columns, size_of::<usize>())?;
        let mut cells = Self::new(self.style, self.purpose, self.meter);
        let mut ends = vec![0];
        cells.separated(start..start + rows * columns, b"", |cells, at| {
            cells.element(items, at).map(|()| ends.push(cells.text.len()))
        })?;
        let cell = |row: usize, column: usize| &cells.text[ends[column * rows + row]..ends[column * rows + row + 1]];
        let widest = |column| (0..rows).map(|row| cell(row, column).len()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..columns).map(widest).collect();
        for row in 0..rows {
            self.write(b"\n    ")?;
            for (column, width) in widths.iter().enumerate() {
                self.write(cell(row, column))?;
                if column + 1 < columns {
                    self.write(&b" ".repeat(width + 1 - cell(row, column).len()))?;
                }
            }
        }
        Ok(())
    }

    fn quoted(&mut self, strings: &[Text]) -> Result<()> {
        let is_word = |text: &Text| !text.is_empty() && !text.iter().any(|&byte| is_blank(byte) || byte == b'"');
        let (open, separator, close): (&[u8], &[u8], &[u8]) = match strings {
            [] => (b"\"", b"", b"\""),
            _ if strings.iter().all(is_word) => (b"\"", b" ", b"\" "),
            [_] => (b"'", b"", b"'"),
            _ => (b"['", b"', '", b"'] "),
        };
        self.write(open)?;
        self.separated(strings, separator, |printer, text| {
            printer.meter.reserve(text.len(), size_of::<usize>())?;
            text.iter().try_for_each(|&byte| match byte {
                b'\n' => printer.write(b"\\n"),
                b'\r' => printer.write(b"\\r"),
                b'\\' => printer.write(b"\\\\"),
                b'\'' if open != b"\"" => printer.write(b"\\'"),
                _ => printer.write(&[byte]),
            })
        })?;
        self.write(close)
    }

    pub fn element(&mut self, items: Slice, position: usize) -> Result<()> {
        match items {
            Slice::Boolean(items) => self.write(if items[position] { b"T" } else { b"F" }),
            Slice::Byte(items) => self.integer(items[position].into()),
            Slice::Short(items) => self.integer(items[position].into()),
            Slice::Integer(items) => self.integer(items[position]),
            Slice::Float(items) => self.real(items[position].into()),
            Slice::Double(items) => self.real(items[position]),
            Slice::Complex(items) => self.complex(items[position].to_complex()),
            Slice::DComplex(items) => self.complex(items[position]),
            Slice::String(items) => self.write(&items[position]),
        }
    }

    fn integer(&mut self, integer: i32) -> Result<()> {
        self.write(itoa::Buffer::new().format(integer).as_bytes())
    }

    fn real(&mut self, real: f64) -> Result<()> {
        let text = general(real, self.style.precision.unwrap_or(Style::DEFAULT_PRECISION));
        self.write(text.as_bytes())?;
        self.write(if self.purpose == Purpose::Source && !text.contains(['.', 'e']) { b".0" } else { b"" })
    }

    fn complex(&mut self, number: Complex64) -> Result<()> {
        self.real(number.re)?;
        self.write(if number.im >= 0.0 { b"+" } else { b"" })?;
        self.real(number.im)?;
        self.write(b"i")
    }
}

/// A value as the command echoes it, without the blanks at the end of each line.
pub fn echo(datum: &Datum, style: Style, meter: &Meter) -> Result<Vec<u8>> {
    let text = Printer::new(style, Purpose::Echo, meter).text_of(datum)?;
    let mut trimmed = Vec::with_capacity(text.len());
    for line in text.split(|&byte| byte == b'\n') {
        trimmed.extend_from_slice(&line[..line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]);
        trimmed.push(b'\n');
    }
    trimmed.pop();
    Ok(trimmed)
}

/// The value as the command echoes it. One that the default limits refuse shows only its type.
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match echo(self, Style::default(), &Meter::default()) {
            Ok(text) => f.pad(&String::from_utf8_lossy(&text)),
            Err(_) => write!(f, "<{}>", self.type_name()),
        }
    }
}
