//! How Dylan writes values.

use std::fmt::{self, Display, LowerExp, Write};

use dialects_core::kit::digits::{Digits, with_point};
use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Dialect, Limits, Result};
use foldhash::HashMap;

use crate::Dylan;
use crate::number::Number;
use crate::value::types::Derived;
use crate::value::{Cursor, Datum, Function, Object, Range};

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match *self {
            Self::Integer(integer) => return Display::fmt(&integer, f),
            Self::Ratio(ratio) => format!("{}/{}", ratio.numerator(), ratio.denominator()),
            Self::Single(single) => float(single, 'e', ""),
            Self::Double(double) => float(double, 'd', "d0"),
            Self::Complex(complex) => {
                let imaginary = complex.imag_part().to_string();
                format!("{}{}{imaginary}i", complex.real_part(), if imaginary.starts_with('-') { "" } else { "+" })
            }
        };
        f.pad_integral(!text.starts_with('-'), "", text.strip_prefix('-').unwrap_or(&text))
    }
}

fn float(value: impl LowerExp + Into<f64> + Copy, exponent_letter: char, plain_suffix: &str) -> String {
    if !value.into().is_finite() {
        return value.into().to_string();
    }

    let digits = Digits::shortest(value);
    if (-3..7).contains(&digits.exponent) {
        with_point(digits.plain()) + plain_suffix
    } else {
        format!("{}{exponent_letter}{}", with_point(digits.mantissa()), digits.exponent)
    }
}

/// The print form. The class stands in for an object that the default limits cannot write, such as a cycle.
impl Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_number() {
            Some(number) => Display::fmt(&number, f),
            None => f.pad(&show(self, &Meter::default()).unwrap_or_else(|_| instance_of(self))),
        }
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&brief(self))
    }
}

/// The print form, as results and `%=` have it.
pub(crate) fn show(datum: &Datum, meter: &Meter) -> Result<String> {
    /// An element with its comma and space.
    const LEAST_BYTES: usize = 3;
    admit_unshared(datum, LEAST_BYTES, meter)?;
    let mut printer = Printer { text: String::new(), meter };
    printer.datum(datum, Nesting::new(meter.limits()))?;
    Ok(printer.text)
}

/// The print form for a message: the class stands in for an object that is long.
pub(crate) fn brief(datum: &Datum) -> String {
    let meter = Meter::new(Limits::new().with_steps(64));
    let short = show(datum, &meter).ok().filter(|text| text.len() <= 80);
    short.unwrap_or_else(|| instance_of(datum))
}

fn instance_of(datum: &Datum) -> String {
    format!("{{instance of {}}}", datum.class().name())
}

/// Admits a value that is to be written out at `bytes_each` an object, with each shared part as often as it
/// occurs. The count visits a shared part only once, so that a value too large to write is refused at once.
pub(crate) fn admit_unshared(datum: &Datum, bytes_each: usize, meter: &Meter) -> Result<()> {
    let mut counter = Counter { sizes: HashMap::default(), bytes_each, meter };
    let nesting = Nesting::new(meter.limits());
    datum.values().iter().try_fold(0, |bytes, value| counter.add(bytes, value, nesting)).map(drop)
}

struct Counter<'a> {
    sizes: HashMap<usize, usize>,
    bytes_each: usize,
    meter: &'a Meter,
}

impl Counter<'_> {
    fn add(&mut self, bytes: usize, datum: &Datum, nesting: Nesting) -> Result<usize> {
        let size = match &datum.0 {
            Object::Pair(_) | Object::Vector(_) => nesting.descend(|nesting| self.container(datum, nesting))?,
            Object::Text(text) => self.bytes_each + text.0.len(),
            _ => self.bytes_each,
        };
        let total = bytes.saturating_add(size);
        self.meter.admit(total).map(|()| total)
    }

    fn container(&mut self, datum: &Datum, nesting: Nesting) -> Result<usize> {
        let Some((mut cursor, address)) = datum.cursor().zip(datum.address()) else { return Ok(0) };
        if let Some(known) = self.sizes.get(&address) {
            return Ok(*known);
        }
        let mut bytes = self.bytes_each;
        while let Some(element) = cursor.next(self.meter)? {
            bytes = self.add(bytes, &element, nesting)?;
            if let Some(tail) = cursor.dotted_tail() {
                bytes = self.add(bytes, tail, nesting)?;
                break;
            }
        }
        self.sizes.insert(address, bytes);
        Ok(bytes)
    }
}

struct Printer<'a> {
    text: String,
    meter: &'a Meter,
}

impl Printer<'_> {
    fn put(&mut self, piece: impl Display) -> Result<()> {
        // Only a host's `Display` can fail, and then what it wrote so far stands.
        let _ = write!(self.text, "{piece}");
        self.meter.admit(self.text.len())
    }

    fn datum(&mut self, datum: &Datum, nesting: Nesting) -> Result<()> {
        if let Some(number) = datum.as_number() {
            return self.put(number);
        }
        match &datum.0 {
            Object::False => self.put("#f"),
            Object::True => self.put("#t"),
            Object::Character(letter) => self.quoted("'", [letter.get()], '\''),
            Object::Symbol(name) => {
                self.meter.reserve(name.len(), 1).and_then(|()| self.quoted("#\"", name.chars(), '"'))
            }
            Object::Text(text) => {
                self.meter.reserve(text.0.len(), 1).and_then(|()| self.quoted("\"", text.characters(), '"'))
            }
            Object::EmptyList | Object::Pair(_) => self.sequence("#(", datum, ")", nesting),
            Object::Vector(_) => self.sequence("#[", datum, "]", nesting),
            Object::Range(range) => self.range(range),
            Object::Values(values) => self.separated(values.iter(), nesting),
            Object::Builtin(class) => self.put(format_args!("{{class {}}}", class.name())),
            Object::Class(class) => self.put(format_args!("{{class {}}}", class.name)),
            Object::Type(derived) => nesting.descend(|nesting| self.derived(derived, nesting)),
            Object::Native(position) => self.function(Dylan::library().entries()[*position].description().name()),
            Object::Generic(generic) => self.function(&generic.name),
            Object::Closure(closure) => self.function(&closure.code.name),
            Object::Function(function) if let Function::Host(entry) = &**function => {
                self.function(entry.description().name())
            }
            Object::Condition(caught) => self.put(format_args!("{{{}: {}}}", caught.class.name(), caught.error.kind())),
            Object::Host(object) => self.put(&object.value),
            _ => self.put(instance_of(datum)),
        }
    }

    fn function(&mut self, name: &str) -> Result<()> {
        self.put(format_args!("{{function {name}}}"))
    }

    fn quoted(&mut self, opener: &str, characters: impl IntoIterator<Item = char>, quote: char) -> Result<()> {
        self.text.push_str(opener);
        for character in characters {
            match character {
                '\n' => self.text.push_str("\\n"),
                '\t' => self.text.push_str("\\t"),
                '\r' => self.text.push_str("\\r"),
                _ if character == quote || character == '\\' => self.text.extend(['\\', character]),
                _ => self.text.push(character),
            }
        }
        self.put(quote)
    }

    fn sequence(&mut self, opener: &str, sequence: &Datum, closer: &str, nesting: Nesting) -> Result<()> {
        self.put(opener)?;
        sequence.cursor().map_or(Ok(()), |cursor| nesting.descend(|nesting| self.elements(cursor, nesting)))?;
        self.put(closer)
    }

    fn elements(&mut self, mut cursor: Cursor, nesting: Nesting) -> Result<()> {
        let mut separator = "";
        while let Some(element) = cursor.next(self.meter)? {
            self.text.push_str(separator);
            self.datum(&element, nesting)?;
            separator = ", ";
            if let Some(tail) = cursor.dotted_tail() {
                self.text.push_str(" . ");
                return self.datum(tail, nesting);
            }
        }
        Ok(())
    }

    fn separated<'a>(&mut self, parts: impl Iterator<Item = &'a Datum>, nesting: Nesting) -> Result<()> {
        for (index, part) in parts.enumerate() {
            self.meter.step()?;
            self.put(if index == 0 { "" } else { ", " })?;
            self.datum(part, nesting)?;
        }
        Ok(())
    }

    fn range(&mut self, range: &Range) -> Result<()> {
        let (from, by) = (Number::from(range.from), Number::from(range.by));
        match range.size() {
            Some(size) => self.put(format_args!("{{range from {from} by {by}, size {size}}}")),
            None => self.put(format_args!("{{range from {from} by {by}}}")),
        }
    }

    fn derived(&mut self, derived: &Derived, nesting: Nesting) -> Result<()> {
        match derived {
            Derived::Limited(min, max) => self.put(format_args!("{{limited <integer> {min} to {max}"))?,
            // In brief, so that types made of types made of types print in bounded space.
            Derived::Singleton(object) if object.address().is_some() => {
                self.put(format_args!("{{singleton {}", instance_of(object)))?;
            }
            Derived::Singleton(object) => self.put("{singleton ").and_then(|()| self.datum(object, nesting))?,
            Derived::Union(union) => {
                self.put("{union ")?;
                self.separated(union.members().iter().map(|member| &member.0), nesting)?;
            }
        }
        self.put("}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_take_an_exponent_outside_a_thousandth_to_ten_million() {
        let printed = [0.001_f32, 0.000_99, 9_999_999.0, 1e7, -0.0].map(|single| Number::Single(single).to_string());
        assert_eq!(printed, ["0.001", "9.9e-4", "9999999.0", "1.0e7", "-0.0"]);
        assert_eq!(Number::Double(-1.5e-4).to_string(), "-1.5d-4");
    }
}
