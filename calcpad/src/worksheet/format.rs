//! How a note rounds and formats its numbers.

use dialects_core::kit::digits::Digits;
use dialects_core::{Error, Result};

use super::math::{Binding, Math, Number, Sign};
use crate::functions::complex;
use crate::print::Shape;
use crate::settings::Angle;
use crate::value::Datum;

/// What `#round`, `#format` and `#phasor` have set.
#[derive(Clone, Debug)]
pub(super) struct Style {
    pub decimals: usize,
    pub format: Option<Format>,
    /// The unit of the phase, if complex numbers are shown by size and phase.
    pub phasor: Option<Angle>,
}

/// A number format as .NET has them, in its invariant culture.
#[derive(Clone, Debug)]
pub(super) enum Format {
    /// A letter and a precision: `F2`, `N1`, `e3`.
    Standard(char, Option<usize>),
    /// A picture: `0.00`, `#,##0.0#`, `0.00E+0`.
    Picture(Picture),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Picture {
    whole_zeros: usize,
    is_grouped: bool,
    fewest_decimals: usize,
    most_decimals: usize,
    is_scientific: bool,
}

impl Format {
    pub fn parse(text: &str) -> Result<Self> {
        let malformed = || {
            Error::syntax(format!("`{text}` is not a number format"))
                .with_hint("write one of the letters C D E F G N P and a precision, or a picture such as 0.00")
        };
        let mut characters = text.chars();
        match (characters.next().map(|letter| letter.to_ascii_uppercase()), characters.as_str()) {
            (Some(letter @ ('C'..='G' | 'N' | 'P')), "") => Ok(Self::Standard(letter, None)),
            (Some(letter @ ('C'..='G' | 'N' | 'P')), digits) if digits.len() <= 2 => {
                digits.parse().map(|precision| Self::Standard(letter, Some(precision))).map_err(|_| malformed())
            }
            _ => Picture::parse(text).map(Self::Picture).ok_or_else(malformed),
        }
    }

    fn apply(&self, number: f64) -> Number {
        let picture = |decimals, is_grouped, is_scientific| Picture {
            whole_zeros: 1,
            is_grouped,
            fewest_decimals: decimals,
            most_decimals: decimals,
            is_scientific,
        };
        match *self {
            Self::Picture(ref picture) => picture.apply(number),
            Self::Standard('D', width) => {
                Picture { whole_zeros: width.unwrap_or(1).max(1), ..Picture::default() }.apply(number)
            }
            Self::Standard('E', decimals) => picture(decimals.unwrap_or(6), false, true).apply(number),
            Self::Standard('G', count) => significant(number, count.filter(|&count| count > 0).unwrap_or(15)),
            Self::Standard('P', decimals) => {
                let percent =
                    picture(decimals.unwrap_or(2), true, false).apply((number * 100.0).clamp(f64::MIN, f64::MAX));
                Number { digits: percent.digits + " %", ..percent }
            }
            Self::Standard(letter, decimals) => picture(decimals.unwrap_or(2), letter != 'F', false).apply(number),
        }
    }
}

impl Picture {
    fn parse(text: &str) -> Option<Self> {
        let consists_of = |part: &str, allowed: &str| part.chars().all(|next| allowed.contains(next));
        let (mantissa, exponent) =
            text.split_once(['E', 'e']).map_or((text, None), |(left, right)| (left, Some(right)));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let is_valid = (1..=40).contains(&mantissa.len())
            && consists_of(whole, "0#,")
            && consists_of(fraction, "0#")
            && exponent.is_none_or(|exponent| exponent.ends_with('0') && consists_of(exponent, "+-0"));
        is_valid.then(|| Self {
            whole_zeros: whole.matches('0').count(),
            is_grouped: whole.contains(','),
            fewest_decimals: fraction.rfind('0').map_or(0, |last| last + 1),
            most_decimals: fraction.len(),
            is_scientific: exponent.is_some(),
        })
    }

    fn apply(&self, number: f64) -> Number {
        let (digits, exponent) = if self.is_scientific {
            let digits = rounded(number, self.most_decimals + 1);
            (digits.mantissa(), Some(digits.exponent))
        } else {
            (fixed(number, self.most_decimals), None)
        };
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let whole = format!("{:0>1$}", whole.trim_start_matches(['-', '0']), self.whole_zeros);
        let fraction = format!("{:0<1$}", fraction.trim_end_matches('0'), self.fewest_decimals);
        let sign = if number < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "-" } else { "" };
        let whole = if self.is_grouped { in_thousands(&whole) } else { whole };
        let digits = match (whole.is_empty(), fraction.is_empty()) {
            (true, true) => "0".to_owned(),
            (false, true) => format!("{sign}{whole}"),
            _ => format!("{sign}{whole}.{fraction}"),
        };
        Number { digits, exponent }
    }
}

/// Rounds to a count of significant digits as on paper: from the shortest decimal form, with ties outwards.
fn rounded(number: f64, count: usize) -> Digits {
    let mut shortest = Digits::shortest(number + 0.0);
    if let Some(missing) = count.checked_sub(shortest.digits.len()) {
        shortest.digits += &"0".repeat(missing);
        return shortest;
    }
    let is_tie = &shortest.digits[count..] == "5";
    Digits::rounded(if is_tie { number.abs().next_up().copysign(number) } else { number }, count)
}

/// As [`rounded`], to a count of decimals.
fn fixed(number: f64, decimals: usize) -> String {
    let count = Digits::shortest(number).exponent + 1 + decimals as i32;
    match usize::try_from(count) {
        Ok(count @ 1..) => rounded(number, count).plain(),
        _ => format!("{:.decimals$}", number.abs().next_up()),
    }
}

fn in_thousands(whole: &str) -> String {
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Rounds to a count of significant digits, with a power of ten only for a very large or small number.
fn significant(number: f64, count: usize) -> Number {
    let digits = rounded(number, count).trimmed();
    if (-5..count as i32).contains(&digits.exponent) { digits.plain().into() } else { scientific(&digits) }
}

fn scientific(digits: &Digits) -> Number {
    Number { digits: digits.mantissa(), exponent: Some(digits.exponent) }
}

impl From<String> for Number {
    fn from(digits: String) -> Self {
        Self { digits, exponent: None }
    }
}

/// A number of the text, with all its digits.
pub(super) fn literal(number: f64) -> Number {
    if number.is_finite() { Digits::shortest(number + 0.0).plain() } else { Datum::from(number).to_string() }.into()
}

impl Default for Style {
    fn default() -> Self {
        Self { decimals: 2, format: None, phasor: None }
    }
}

impl Style {
    /// A finite number. Below 1 it keeps one significant digit more than `decimals`, and from
    /// 10,000 it loses a decimal for each further digit.
    fn number(&self, number: f64) -> Number {
        if let Some(format) = &self.format {
            return format.apply(number);
        }
        let (magnitude, decimals) = (Digits::shortest(number).exponent, self.decimals as i32);
        let few_digits = || rounded(number, self.decimals + 1).trimmed();
        match magnitude {
            _ if magnitude >= 16 || magnitude < -2 * decimals - 2 => scientific(&few_digits()),
            ..0 => few_digits().plain().into(),
            _ => {
                let most_decimals = (decimals - (magnitude - 3).max(0)).clamp(0, (14 - magnitude).max(0)) as usize;
                Picture { whole_zeros: 1, most_decimals, ..Picture::default() }.apply(number)
            }
        }
    }

    /// A value with its unit.
    pub fn value(&self, value: &Datum) -> Math {
        let number = self.unitless(value);
        match value.unit() {
            Some(unit) => {
                let is_row = matches!(number, Math::Row(..));
                Math::Quantity(Box::new(number.grouped_if(is_row)), unit)
            }
            None => number,
        }
    }

    /// The number alone, as drawings and style sheets can read it.
    pub fn bare(&self, value: &Datum) -> String {
        match self.unitless(value) {
            Math::Number(Number { digits, exponent: Some(exponent) }) => format!("{digits}E{exponent}"),
            other => other.to_string(),
        }
    }

    fn unitless(&self, value: &Datum) -> Math {
        let real = |number| Math::Number(self.number(number));
        let row = |first, symbol, binding, second| Math::Row(Box::new(first), vec![(Sign { symbol, binding }, second)]);
        let imaginary = |number| {
            let Number { digits, exponent } = self.number(number);
            Math::Number(Number { digits: digits + "i", exponent })
        };
        match (Shape::of(value.number), self.phasor) {
            (Shape::Word(word), _) => Math::Number(word.to_owned().into()),
            (Shape::Real(re), _) => real(re),
            (_, Some(angle)) => {
                let phase = real(complex::phase(value.number) * angle.per_radian());
                let phase = Math::Quantity(Box::new(phase), angle.unit_name().to_owned());
                row(real(complex::abs(value.number).min(f64::MAX)), "∠", Binding::Product, phase)
            }
            (Shape::Imaginary(im), None) => imaginary(im),
            (Shape::Complex(re, im), None) => {
                row(real(re), if im < 0.0 { "-" } else { "+" }, Binding::Sum, imaginary(im.abs()))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_three_digits_of_a_small_number_and_fewer_decimals_of_a_large_one() {
        let numbers = [0.0, 2.675, -0.0012345, 1234.567, 12345.67, 1234567.8, 1.5e-9, 2e20, 0.9999];
        let shown = numbers.map(|number| Style::default().number(number).to_string());
        assert_eq!(shown, ["0", "2.68", "-0.00123", "1234.57", "12345.7", "1234568", "1.5×10^-9", "2×10^20", "1"]);
    }

    #[test]
    fn formats_are_those_of_dot_net() {
        for (format, number, shown) in [
            ("F4", 141.42135, "141.4214"),
            ("F1", -0.01, "0.0"),
            ("F20", 0.5, "0.50000000000000000000"),
            ("N1", -3146264.37, "-3,146,264.4"),
            ("e3", 173.205, "1.732×10^2"),
            ("G3", 31462.0, "3.15×10^4"),
            ("D4", 42.0, "0042"),
            ("0.00##E+00", 141.0, "1.41×10^2"),
            ("#.0#", 0.5, ".5"),
        ] {
            assert_eq!(Format::parse(format).unwrap().apply(number).to_string(), shown, "{format}");
        }
        assert!(["", "5", "F100", "0.0.0", "Q2"].into_iter().all(|format| Format::parse(format).is_err()));
    }
}
