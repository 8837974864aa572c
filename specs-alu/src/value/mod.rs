//! The values of specs: text with a type.

mod text;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use dialects_core::Result;
pub(crate) use text::Text;

use crate::number::{Decimal, Extended, Form, Number, leading_integer};
use crate::print;

/// A value: an Int, a Float, a Str or NaN. Each has a text, and each can be read as a number.
///
/// A Float is what its 18 digits say, so making one from an [`Extended`] rounds it.
///
/// ```
/// use dialects_specs_alu::{Datum, functions};
///
/// let sum = functions::add(&Datum::from("12 apples"), &Datum::from(0.5))?;
/// assert_eq!(sum.to_string(), "12.5");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone)]
pub struct Datum(pub(crate) Kind);

#[derive(Clone)]
pub(crate) enum Kind {
    /// An argument that was left empty.
    Omitted,
    NaN,
    Int(i64),
    Float(Decimal),
    /// A number with a spelling of its own, such as `007` or `1.50`: a Float if it has a point, else an Int.
    Spelled(Arc<[u8]>),
    Str(Text),
}

impl Datum {
    /// The result of an operation outside its domain.
    pub const NAN: Self = Self(Kind::NaN);
    pub(crate) const OMITTED: Self = Self(Kind::Omitted);
    pub(crate) const ZERO: Self = Self(Kind::Int(0));

    /// A number literal, which keeps its text.
    pub(crate) fn literal(spelling: &[u8]) -> Self {
        let spelled = Self(Kind::Spelled(spelling.into()));
        let mut plain = spelled.clone();
        if plain.normalize().is_ok() && *plain.to_text() == *spelling { plain } else { spelled }
    }

    /// An Int if it fits, else a Float.
    #[inline]
    pub(crate) fn exact(integer: i128) -> Self {
        i64::try_from(integer).map_or_else(|_| Extended::from(integer).into(), Self::from)
    }

    /// Whether it is NaN.
    #[inline]
    pub fn is_nan(&self) -> bool {
        matches!(self.0, Kind::NaN)
    }

    /// Whether it is an Int, a Float, or a Str that is a number and nothing more.
    pub fn is_numeric(&self) -> bool {
        self.number().is_numeric()
    }

    /// Whether it is neither NaN, nor empty, nor a numeric zero.
    #[inline]
    pub fn is_true(&self) -> bool {
        match &self.0 {
            Kind::Int(integer) => *integer != 0,
            Kind::Omitted | Kind::NaN => false,
            Kind::Str(text) if text.is_empty() => false,
            _ => !matches!(self.number(), number if number.is_numeric() && number.value.is_zero()),
        }
    }

    /// The text.
    #[inline]
    pub fn to_bytes(&self) -> Cow<'_, [u8]> {
        match &self.0 {
            Kind::Str(text) => Cow::Borrowed(text),
            Kind::Spelled(text) => Cow::Borrowed(text),
            _ => Cow::Owned(self.to_text().to_vec()),
        }
    }

    /// The value as a float: that of a Str's longest numeric prefix, or 0.
    #[inline]
    pub fn to_extended(&self) -> Extended {
        self.number().value
    }

    /// The value as an integer: truncated if numeric, else its leading digits, or 0.
    /// One beyond 64 bits is an error.
    #[inline]
    pub fn to_integer(&self) -> Result<i64> {
        if let Kind::Int(integer) = self.0 {
            return Ok(integer);
        }
        match (self.number(), &self.0) {
            (Number { form: Form::Text, .. }, Kind::Str(text)) => {
                Number { value: leading_integer(text).unwrap_or(0).into(), form: Form::Integer }.integer()
            }
            (number, _) => number.integer(),
        }
    }

    #[inline]
    pub(crate) fn is_omitted(&self) -> bool {
        matches!(self.0, Kind::Omitted)
    }

    #[inline]
    pub(crate) fn is_str(&self) -> bool {
        matches!(self.0, Kind::Str(_))
    }

    /// The length of a text that it holds, which is what working on it costs.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        match &self.0 {
            Kind::Str(Text::Long(text)) => text.len(),
            Kind::Spelled(text) => text.len(),
            _ => 0,
        }
    }

    #[inline]
    pub(crate) fn number(&self) -> Number {
        match &self.0 {
            Kind::Omitted | Kind::NaN => Number::NONE,
            Kind::Int(integer) => Number { value: (*integer).into(), form: Form::Integer },
            Kind::Float(decimal) => Number { value: decimal.value(), form: Form::Float },
            Kind::Str(text) => Number::read(text),
            Kind::Spelled(text) => match Number::read(text) {
                Number { value, form: Form::Whole } => Number { value, form: Form::Float },
                number => number,
            },
        }
    }

    /// The text, which for a number takes no allocation.
    #[inline]
    pub(crate) fn to_text(&self) -> Text {
        match &self.0 {
            Kind::Omitted => Text::EMPTY,
            Kind::NaN => b"NaN"[..].into(),
            Kind::Int(integer) => itoa::Buffer::new().format(*integer).as_bytes().into(),
            Kind::Float(decimal) => {
                let mut text = Text::EMPTY;
                print::decimal(*decimal, |piece| text.push(piece));
                text
            }
            Kind::Spelled(text) => text[..].into(),
            Kind::Str(text) => text.clone(),
        }
    }

    #[inline]
    pub(crate) fn into_text(self) -> Text {
        match self.0 {
            Kind::Str(text) => text,
            _ => self.to_text(),
        }
    }

    /// Makes it what an assignment stores: numeric text becomes a number, and a number loses its spelling.
    #[inline]
    pub(crate) fn normalize(&mut self) -> Result<()> {
        if matches!(self.0, Kind::Str(_) | Kind::Spelled(_)) {
            let number = self.number();
            match number.form {
                Form::Integer => *self = number.integer()?.into(),
                Form::Whole | Form::Float => *self = number.value.into(),
                Form::Text => {}
            }
        }
        Ok(())
    }
}

impl From<i64> for Datum {
    #[inline]
    fn from(integer: i64) -> Self {
        Self(Kind::Int(integer))
    }
}

impl From<i32> for Datum {
    fn from(integer: i32) -> Self {
        i64::from(integer).into()
    }
}

impl From<bool> for Datum {
    #[inline]
    fn from(truth: bool) -> Self {
        i64::from(truth).into()
    }
}

impl From<Extended> for Datum {
    #[inline]
    fn from(x: Extended) -> Self {
        Self(Decimal::nearest(x).map_or(Kind::NaN, Kind::Float))
    }
}

impl From<&[u8]> for Datum {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        Self(Kind::Str(bytes.into()))
    }
}

impl From<Vec<u8>> for Datum {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Kind::Str(bytes.into()))
    }
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

/// The text, with U+FFFD for bytes that are not UTF-8.
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.to_text()))
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quote = if self.is_str() { "'" } else { "" };
        write!(f, "{quote}{}{quote}", self.to_text().escape_ascii())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numeric_text_is_a_decimal_number_and_nothing_more() {
        for text in [" 12", "+.5", "5.", "-1E+3", "\t7"] {
            assert!(Datum::from(text).is_numeric(), "{text}");
        }
        for text in ["", ".", "12 ", "1e", "1e 2", "0x1f", "inf", "nan", "- 1"] {
            assert!(!Datum::from(text).is_numeric(), "{text}");
        }
    }

    #[test]
    fn other_text_gives_its_leading_digits_as_an_integer() {
        assert_eq!(Datum::from("1e3").to_integer().unwrap(), 1000);
        assert_eq!(Datum::from("1e3x").to_integer().unwrap(), 1);
        assert_eq!(Datum::from("-9223372036854775808x").to_integer().unwrap(), i64::MIN);
        assert!(Datum::from("9223372036854775808x").to_integer().is_err());
    }
}
