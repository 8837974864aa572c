//! How dREL writes a value.

use std::fmt::{self, Display, Formatter, Write};

use dialects_core::Result;
use dialects_core::kit::digits::{Digits, with_point};
use dialects_core::kit::{Meter, with_stack};

use crate::value::{Datum, Integer, List, Table};

/// Counts the work of writing a value, or of handing it to the host, before that is done.
pub(crate) fn count_writing(datum: &Datum, meter: &Meter) -> Result<()> {
    datum.count_pass(meter)?;
    count_long_integers(datum, meter)
}

fn count_long_integers(datum: &Datum, meter: &Meter) -> Result<()> {
    match datum {
        Datum::Integer(integer) => Integer::count_division(integer.size(), meter),
        Datum::List(list) => with_stack(|| list.iter().try_for_each(|element| count_long_integers(element, meter))),
        Datum::Table(table) => with_stack(|| table.iter().try_for_each(|(_, value)| count_long_integers(value, meter))),
        _ => Ok(()),
    }
}

impl Display for Datum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null | Self::Missing => f.write_str(self.describe()),
            Self::Boolean(boolean) => write!(f, "{boolean}"),
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Real(number) => f.write_str(&real(*number)),
            Self::Complex(z) => write!(f, "{}{}{}j", real(z.re), if z.im < 0.0 { '-' } else { '+' }, real(z.im.abs())),
            Self::Text(text) => string(text, f),
            Self::List(elements) => with_stack(|| list(elements, f)),
            Self::Table(entries) => with_stack(|| table(entries, f)),
            Self::Reference(_) => write!(f, "<{}>", self.describe()),
        }
    }
}

/// The shortest digits that read back as the number, always with a point.
fn real(number: f64) -> String {
    if !number.is_finite() {
        return Datum::Null.to_string();
    }

    let digits = shortest(number + 0.0);
    match digits.exponent {
        -4..16 => with_point(digits.plain()),
        exponent => format!("{}e{exponent}", with_point(digits.mantissa())),
    }
}

/// Of two spellings that are equally short and near, the one that ends in an even digit.
fn shortest(number: f64) -> Digits {
    let digits = Digits::shortest(number);
    if digits.digits.len() <= f64::DIGITS as usize {
        return digits;
    }
    let nearest = Digits::rounded(number, digits.digits.len());
    if format!("{}e{}", nearest.mantissa(), nearest.exponent).parse() == Ok(number) { nearest } else { digits }
}

fn string(text: &str, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            '\u{8}' => f.write_str("\\b"),
            '\u{c}' => f.write_str("\\f"),
            '\0'..' ' => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        }?;
    }
    f.write_char('"')
}

fn list(elements: &List, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_char('[')?;
    for (position, element) in elements.iter().enumerate() {
        write!(f, "{}{element}", separator(position))?;
    }
    f.write_char(']')
}

fn table(entries: &Table, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_char('{')?;
    for (position, (key, value)) in entries.iter().enumerate() {
        f.write_str(separator(position))?;
        string(key, f)?;
        write!(f, ": {value}")?;
    }
    f.write_char('}')
}

fn separator(position: usize) -> &'static str {
    if position == 0 { "" } else { ", " }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponent_form_starts_below_a_ten_thousandth_and_at_ten_to_the_sixteenth() {
        let written = [1e-4, 9e-5, 1e15, 1e16, 0.0].map(real);
        assert_eq!(written, ["0.0001", "9.0e-5", "1000000000000000.0", "1.0e16", "0.0"]);
    }

    #[test]
    fn a_tie_in_the_last_digit_goes_to_the_even_one() {
        assert_eq!([0.25, 0.75].map(|part| real(2e15 + part)), ["2000000000000000.2", "2000000000000000.8"]);
    }
}
