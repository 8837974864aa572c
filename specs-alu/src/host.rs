//! Conversion between a host's values and those of specs.

use std::io::Write;

use dialects_core::{Error, Result, Value};

use crate::number::{Extended, Form};
use crate::value::{Datum, Kind};

/// The Float with the shortest digits that denote this `f64`, so that `0.1` is `0.1`.
impl From<f64> for Datum {
    fn from(real: f64) -> Self {
        let mut buffer = [0; 32];
        let mut room = &mut buffer[..];
        if !real.is_finite() || write!(room, "{real:e}").is_err() {
            return Extended::from(real).into();
        }
        let unused = room.len();
        crate::number::Number::read(&buffer[..buffer.len() - unused]).value.into()
    }
}

/// [`Value::Null`] stands for an argument that is left empty.
impl TryFrom<Value> for Datum {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        Ok(match value {
            Value::Null => Self::OMITTED,
            Value::Boolean(truth) => truth.into(),
            Value::Integer(integer) => integer.into(),
            Value::Real(real) => real.into(),
            Value::Ratio(numerator, denominator) => (Extended::from(numerator) / denominator.into()).into(),
            Value::BigInteger(digits) => digits.parse::<Extended>()?.into(),
            Value::Text(text) => text.into_bytes().into(),
            Value::Bytes(bytes) => bytes.into(),
            other => return Err(Error::wrong_type(format!("specs has numbers and text, not {}", other.describe()))),
        })
    }
}

impl TryFrom<Datum> for Value {
    type Error = Error;

    fn try_from(datum: Datum) -> Result<Self> {
        Ok(match &datum.0 {
            Kind::Omitted => Self::Null,
            Kind::Int(integer) => Self::Integer(*integer),
            Kind::Str(text) => Self::from_bytes(&**text),
            Kind::Spelled(_) if datum.number().form == Form::Integer => {
                datum.to_integer().map_or_else(|_| Self::BigInteger(without_leading_zeros(&datum)), Self::Integer)
            }
            Kind::NaN | Kind::Float(_) | Kind::Spelled(_) => Self::Real(datum.to_f64()),
        })
    }
}

fn without_leading_zeros(integer: &Datum) -> String {
    let text = integer.to_string();
    let sign = if text.starts_with('-') { "-" } else { "" };
    format!("{sign}{}", text.trim_start_matches(['-', '0']))
}

impl Datum {
    /// The `f64` nearest to the value as a float, or NaN for NaN.
    pub fn to_f64(&self) -> f64 {
        // Going from the digits rounds once, where going through 80 bits would round twice.
        let from_digits = || str::from_utf8(&self.to_text()).ok()?.parse().ok();
        if self.is_str() { None } else { from_digits() }.unwrap_or_else(|| self.to_extended().to_f64())
    }
}
