//! Writing floating-point numbers.

use std::fmt::LowerExp;

/// A finite number in decimal: `digits`, with the point after the first, times ten to `exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digits {
    /// Whether a minus sign is written.
    pub negative: bool,
    /// The significant digits, at least one.
    pub digits: String,
    /// The power of ten of the first digit.
    pub exponent: i32,
}

impl Digits {
    /// The fewest digits that read back as this `f32` or `f64`.
    pub fn shortest(number: impl LowerExp) -> Self {
        Self::parse(&format!("{number:e}"))
    }

    /// The number correctly rounded to `count` significant digits, and at least one.
    pub fn rounded(number: f64, count: usize) -> Self {
        // No double has more significant digits than this; the rest are zeros.
        const MOST: usize = 770;
        let mut rounded = Self::parse(&format!("{number:.*e}", count.clamp(1, MOST) - 1));
        rounded.digits.extend(std::iter::repeat_n('0', count.saturating_sub(MOST)));
        rounded
    }

    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        Self {
            negative: mantissa.starts_with('-'),
            digits: mantissa.chars().filter(char::is_ascii_digit).collect(),
            exponent: exponent.parse().unwrap_or(0),
        }
    }

    /// Drops the zeros at the end of the digits.
    #[must_use]
    pub fn trimmed(mut self) -> Self {
        self.digits.truncate(self.digits.trim_end_matches('0').len().max(1));
        self
    }

    /// The number without an exponent: `1500`, `-0.015`.
    pub fn plain(&self) -> String {
        let (sign, digits) = (self.sign(), &self.digits);
        match usize::try_from(self.exponent) {
            Err(_) => format!("{sign}0.{}{digits}", "0".repeat(self.exponent.unsigned_abs() as usize - 1)),
            Ok(last) if last + 1 >= digits.len() => format!("{sign}{digits}{}", "0".repeat(last + 1 - digits.len())),
            Ok(last) => format!("{sign}{}.{}", &digits[..=last], &digits[last + 1..]),
        }
    }

    /// What stands before the exponent: `1.5`, `-2`.
    pub fn mantissa(&self) -> String {
        Self { exponent: 0, ..self.clone() }.plain()
    }

    /// The form of C's `%e`: `1.5e+03`.
    pub fn exponential(&self) -> String {
        format!("{}e{:+03}", self.mantissa(), self.exponent)
    }

    /// The form of C's `%g`, for digits that were rounded to `precision`.
    pub fn general(self, precision: usize) -> String {
        let is_plain = (-4..precision.max(1) as i64).contains(&self.exponent.into());
        if is_plain { self.trimmed().plain() } else { self.trimmed().exponential() }
    }

    fn sign(&self) -> &'static str {
        if self.negative { "-" } else { "" }
    }
}

/// Adds `.0` to digits that have no point.
pub fn with_point(digits: String) -> String {
    if digits.contains('.') { digits } else { digits + ".0" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_general_form_is_that_of_c() {
        for (number, text) in [
            (100_000.0, "100000"),
            (999_999.5, "1e+06"),
            (1.234e-5, "1.234e-05"),
            (0.0001, "0.0001"),
            (-0.0, "-0"),
            (2.5, "2.5"),
        ] {
            assert_eq!(Digits::rounded(number, 6).general(6), text);
        }
    }

    #[test]
    fn the_shortest_digits_depend_on_the_width() {
        assert_eq!(Digits::shortest(0.1_f32).plain(), "0.1");
        assert_eq!(Digits::shortest(f64::from(0.1_f32)).plain(), "0.10000000149011612");
    }
}
