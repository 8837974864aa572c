//! How an item's `_type.contents` turns what is written into a value.

use dialects_core::kit::with_stack;

use super::cif::{Cif, Raw};
use crate::functions::numb;
use crate::value::{Datum, Integer, Number, Table, Text};

#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    Real,
    Integer,
    Complex,
    Caseless,
    Symop,
    Text,
}

impl Contents {
    pub fn named(name: &str) -> Self {
        const NAMES: [(&str, Contents); 7] = [
            ("Real", Contents::Real),
            ("Integer", Contents::Integer),
            ("Complex", Contents::Complex),
            ("Code", Contents::Caseless),
            ("Name", Contents::Caseless),
            ("Tag", Contents::Caseless),
            ("Symop", Contents::Symop),
        ];
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map_or(Self::Text, |found| found.1)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Real | Self::Integer)
    }

    /// The value of what is written in a file, where a bare `.` stands for `inapplicable`.
    pub fn convert(self, file: &Cif, value: &Raw, inapplicable: &Datum) -> Datum {
        let inner =
            |value| self.convert(file, value, if inapplicable.depth() > 0 { &Datum::Null } else { inapplicable });
        match value {
            Raw::Unknown => Datum::Missing,
            Raw::Inapplicable => inapplicable.clone(),
            Raw::Text(span) => self.read(file.text(*span)),
            Raw::Unfolded(field) => self.read(&field.1),
            Raw::List(elements) => with_stack(|| elements.iter().map(inner).collect()),
            Raw::Table(entries) => with_stack(|| {
                Table::from_iter(entries.iter().map(|(key, value)| (file.text(*key), inner(value)))).into()
            }),
        }
    }

    fn read(self, text: &str) -> Datum {
        match self {
            Self::Real | Self::Integer => self.fit(&Measured::read(text).map(|measured| measured.value).into()),
            Self::Caseless => Text::from(text).into_caseless().into(),
            Self::Symop => regular_symop(text).into(),
            Self::Complex | Self::Text => text.into(),
        }
    }

    /// A method's result with its numbers in the item's own kind.
    pub fn fit(self, value: &Datum) -> Datum {
        match (self, value) {
            (Self::Caseless | Self::Symop | Self::Text, _) => value.clone(),
            (_, Datum::List(list)) => with_stack(|| list.iter().map(|element| self.fit(element)).collect()),
            (_, Datum::Table(table)) => {
                with_stack(|| Table::from_iter(table.iter().map(|(key, value)| (key.clone(), self.fit(value)))).into())
            }
            (Self::Real, Datum::Integer(integer)) => integer.to_f64().into(),
            (Self::Integer, Datum::Real(real)) if real.fract() == 0.0 => Integer::truncating(*real).into(),
            (Self::Complex, Datum::Integer(_) | Datum::Real(_)) => value.as_complex().into(),
            _ => value.clone(),
        }
    }

    /// The standard uncertainty in the brackets of a written number, or of each in a list.
    pub fn uncertainty(self, file: &Cif, value: &Raw) -> Datum {
        if let Raw::List(elements) = value {
            return with_stack(|| elements.iter().map(|element| self.uncertainty(file, element)).collect());
        }
        let uncertainty = file.characters(value).and_then(Measured::read).and_then(|measured| measured.uncertainty);
        uncertainty.map_or(Datum::Missing, |uncertainty| self.fit(&uncertainty.into()))
    }
}

/// `2` and `2 555` are both `2_555`.
fn regular_symop(text: &str) -> String {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let mut parts = text.split_ascii_whitespace();
    match (parts.next(), parts.next().unwrap_or("555"), parts.next()) {
        (Some(operator), cell, None) if is_digits(operator) && is_digits(cell) => format!("{operator}_{cell}"),
        _ => text.to_owned(),
    }
}

/// A number as a CIF file writes it, such as `7.30(12)`.
pub struct Measured {
    pub value: Number,
    /// What one in the last digit is worth.
    pub last_digit: f64,
    pub uncertainty: Option<f64>,
}

impl Measured {
    pub fn read(text: &str) -> Option<Self> {
        // Far more than any real holds, and few enough that reading them is no work.
        const MOST_DIGITS: usize = 10_000;
        let text = text.trim().replace(['−', '–'], "-");
        let (digits, bracket) = match text.strip_suffix(')').and_then(|text| text.split_once('(')) {
            Some((digits, bracket)) => (digits, Some(bracket.parse::<u64>().ok()?)),
            None => (&*text, None),
        };
        let value = numb(Some(digits).filter(|digits| digits.len() <= MOST_DIGITS)?)?;
        let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let place = exponent.parse::<i64>().ok()?.saturating_sub(decimals as i64);
        // Read from decimal text, so that 12 in the second place is the nearest real to 0.12.
        let worth = |units: u64| format!("{units}e{place}").parse().ok();
        Some(Self { value, last_digit: worth(1)?, uncertainty: bracket.and_then(worth) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_uncertainty_is_in_units_of_the_last_digit() {
        let read = |text| Measured::read(text).map(|read| (read.value.to_f64(), read.last_digit, read.uncertainty));
        assert_eq!(read("+7.30(12)"), Some((7.3, 0.01, Some(0.12))));
        assert_eq!(read("0.61E1(3)"), Some((6.1, 0.1, Some(0.3))));
        assert_eq!(read("−1012e-1"), Some((-101.2, 0.1, None)));
        assert_eq!(read("7.3(a)"), None);
    }

    #[test]
    fn a_symmetry_code_is_made_regular() {
        assert_eq!(["2", "2 655", "2_655", "x"].map(regular_symop), ["2_555", "2_655", "2_655", "x"]);
    }
}
