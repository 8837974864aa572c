//! The serde form of a [`Value`]: what JSON has stays plain, and the rest is a map with a `type`.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::value::Value;

macro_rules! tagged {
    ($serializer:expr, $tag:literal $(, $key:literal: $field:expr)*) => {{
        let mut map = $serializer.serialize_map(Some(["type" $(, $key)*].len()))?;
        map.serialize_entry("type", $tag)?;
        $(map.serialize_entry($key, $field)?;)*
        map.end()
    }};
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Missing => tagged!(serializer, "missing"),
            Self::Boolean(boolean) => boolean.serialize(serializer),
            Self::Integer(integer) => integer.serialize(serializer),
            Self::BigInteger(digits) => tagged!(serializer, "integer", "digits": digits),
            Self::Ratio(numerator, denominator) => {
                tagged!(serializer, "ratio", "numerator": numerator, "denominator": denominator)
            }
            Self::Real(real) if real.is_nan() => tagged!(serializer, "undefined"),
            Self::Real(real) if real.is_infinite() => tagged!(serializer, "infinity", "sign": &(real.signum() as i8)),
            Self::Real(real) => real.serialize(serializer),
            Self::Complex(re, im) => tagged!(serializer, "complex", "re": &Self::Real(*re), "im": &Self::Real(*im)),
            Self::Quantity(number, unit) => tagged!(serializer, "quantity", "value": number, "unit": unit),
            Self::Text(text) => text.serialize(serializer),
            Self::Bytes(bytes) => tagged!(serializer, "bytes", "bytes": bytes),
            Self::List(items) => items.serialize(serializer),
            // Wrapped, so that a user's key named `type` cannot pass for a tag.
            Self::Table(entries) => tagged!(serializer, "table", "entries": &Entries(entries)),
            Self::Opaque(text) => tagged!(serializer, "opaque", "text": text),
        }
    }
}

struct Entries<'a>(&'a [(String, Value)]);

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
