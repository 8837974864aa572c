//! How Calcpad writes a value.

use std::fmt;

use dialects_core::kit::digits::Digits;
use num_complex::Complex64;

use crate::value::{Datum, as_real, is_negligible};

/// What a number consists of once negligible parts are left out.
pub(crate) enum Shape {
    /// `Undefined` or an infinity.
    Word(&'static str),
    Real(f64),
    Imaginary(f64),
    Complex(f64, f64),
}

impl Shape {
    pub fn of(number: Complex64) -> Self {
        match as_real(number) {
            _ if number.is_nan() => Self::Word("Undefined"),
            _ if number.im.is_infinite() => Self::Word("∞"),
            Some(f64::INFINITY) => Self::Word("+∞"),
            Some(f64::NEG_INFINITY) => Self::Word("-∞"),
            Some(real) => Self::Real(real),
            None if is_negligible(number.re, number) => Self::Imaginary(number.im),
            None => Self::Complex(number.re, number.im),
        }
    }
}

/// The shortest text that reads back as this finite number.
pub(crate) fn shortest(number: f64) -> String {
    let digits = Digits::shortest(number + 0.0);
    if (-4..16).contains(&digits.exponent) {
        digits.plain()
    } else {
        format!("{}e{}", digits.mantissa(), digits.exponent)
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Shape::of(self.number) {
            Shape::Word(word) => f.write_str(word),
            Shape::Real(re) => f.write_str(&shortest(re)),
            Shape::Imaginary(im) => write!(f, "{}i", shortest(im)),
            Shape::Complex(re, im) => {
                let sum = format!("{} {} {}i", shortest(re), if im < 0.0 { '-' } else { '+' }, shortest(im.abs()));
                if self.unit.is_some() { write!(f, "({sum})") } else { f.write_str(&sum) }
            }
        }?;
        self.unit.as_ref().map_or(Ok(()), |unit| write!(f, " {unit}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_is_written_outside_the_plain_range() {
        let texts = [1e-4, 1.5e-7, 9e15, 1e16, -0.0].map(shortest);
        assert_eq!(texts, ["0.0001", "1.5e-7", "9000000000000000", "1e16", "0"]);
    }
}
