//! Reading text as a number.

use std::str::FromStr;

use dialects_core::{Error, Result};
use num_bigint::BigUint;

use super::Extended;

/// How a value reads as a number, which decides the type of what is computed from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// An Int, or text with a whole value and no point.
    Integer,
    /// Text with a point and a whole value, such as `2.0`.
    Whole,
    /// A Float, or text whose value has a fraction.
    Float,
    /// Not numeric. The value is that of the longest numeric prefix, or 0.
    Text,
}

/// A value as arithmetic sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number {
    pub value: Extended,
    pub form: Form,
}

impl Number {
    pub const NONE: Self = Self { value: Extended::ZERO, form: Form::Text };

    /// Reads `[blanks] [sign] digits [. digits] [e [sign] digits]`.
    #[inline]
    pub fn read(text: &[u8]) -> Self {
        match short_integer(text) {
            Some(integer) => Self { value: integer.into(), form: Form::Integer },
            None => Self::read_any(text),
        }
    }

    fn read_any(text: &[u8]) -> Self {
        let (negative, rest) = split_sign(skip_spaces(text));
        let (whole, rest) = split_digits(rest);
        let has_point = rest.first() == Some(&b'.');
        let (fraction, rest) = split_digits(&rest[usize::from(has_point)..]);
        if whole.is_empty() && fraction.is_empty() {
            return Self::NONE;
        }
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        let value = magnitude(whole, fraction, exponent).with_sign(negative);
        let form = match (rest.is_empty(), value.is_whole(), has_point) {
            (false, ..) => Form::Text,
            (_, false, _) => Form::Float,
            (.., true) => Form::Whole,
            _ => Form::Integer,
        };
        Self { value, form }
    }

    #[inline]
    pub fn is_numeric(self) -> bool {
        self.form != Form::Text
    }

    /// Whether it can take part in integer arithmetic.
    #[inline]
    pub fn is_whole(self) -> bool {
        matches!(self.form, Form::Integer | Form::Whole)
    }

    /// The whole part.
    #[inline]
    pub fn integer(self) -> Result<i64> {
        self.value.truncate().ok_or_else(|| beyond_integers(self.value))
    }
}

#[cold]
fn beyond_integers(value: Extended) -> Error {
    let shown = if value.is_infinite() { "infinity".to_owned() } else { value.significant_digits(18).general(18) };
    Error::overflow(format!("{shown} does not fit a 64-bit integer"))
}

/// Reads text that is numeric to specs, such as `-1.5e3`.
impl FromStr for Extended {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = Number::read(text.as_bytes());
        if number.is_numeric() { Ok(number.value) } else { Err(Error::domain(format!("`{text}` is not a number"))) }
    }
}

/// Whether C's `isspace` holds.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    (byte == b' ') | (byte.wrapping_sub(b'\t') < 5)
}

pub(crate) fn skip_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| is_space(**byte)).count()..]
}

/// The value of the blanks, sign and digits that a text starts with, if it has such digits.
/// It sticks at the ends of its type.
pub(crate) fn leading_integer(text: &[u8]) -> Option<i128> {
    let (negative, rest) = split_sign(skip_spaces(text));
    let (digits, _) = split_digits(rest);
    let magnitude =
        digits.iter().fold(0_i128, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()));
    (!digits.is_empty()).then_some(if negative { -magnitude } else { magnitude })
}

#[inline]
fn short_integer(text: &[u8]) -> Option<u64> {
    if !(1..20).contains(&text.len()) {
        return None;
    }
    text.iter().try_fold(0, |sum, byte| byte.is_ascii_digit().then(|| sum * 10 + u64::from(byte - b'0')))
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn split_exponent(text: &[u8]) -> Option<(i64, &[u8])> {
    const FAR: i128 = 1 << 60;
    let [b'e' | b'E', signed @ ..] = text else { return None };
    let (digits, rest) = split_digits(split_sign(signed).1);
    let exponent = leading_integer(signed).filter(|_| !digits.is_empty())?;
    Some((exponent.clamp(-FAR, FAR) as i64, rest))
}

#[inline]
fn magnitude(whole: &[u8], fraction: &[u8], exponent: i64) -> Extended {
    let digits = whole.iter().chain(fraction).map(|digit| digit - b'0');
    let exponent = exponent - fraction.len() as i64;
    if whole.len() + fraction.len() < 20 && exponent.abs() < 1000 {
        return Extended::from_decimal(digits.fold(0, |sum, digit| sum * 10 + u64::from(digit)), exponent as i32);
    }
    long_magnitude(digits, whole.len() + fraction.len(), exponent)
}

#[cold]
fn long_magnitude(digits: impl Iterator<Item = u8> + Clone, count: usize, exponent: i64) -> Extended {
    // No point half-way between two floats has this many digits, so the rest only break ties.
    const DECISIVE: usize = 11_600;
    const RANGE: i64 = 5000;
    let zeros = digits.clone().take_while(|digit| *digit == 0).count();
    let mut digits = digits.skip(zeros);
    let mut kept: Vec<u8> = digits.by_ref().take(DECISIVE).collect();
    if digits.any(|digit| digit != 0) {
        kept.push(1);
    }
    match (exponent + (count - zeros) as i64, BigUint::from_radix_be(&kept, 10)) {
        (RANGE.., _) if !kept.is_empty() => Extended::INFINITY,
        (size, Some(big)) if size.abs() < RANGE => Extended::from_big_decimal(big, size as i32 - kept.len() as i32),
        _ => Extended::ZERO,
    }
}
