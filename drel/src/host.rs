//! Conversions to and from the value that a host uses.

use dialects_core::kit::{Nesting, with_stack};
use dialects_core::{Error, Limits, Result, Value};

use crate::value::{Complex, Datum, Integer, Table};

/// A ratio becomes a real, and an infinity or NaN becomes `NULL`.
impl TryFrom<Value> for Datum {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        import(value, Nesting::new(&Limits::new().with_nesting(Limits::MAX_NESTING)))
    }
}

fn import(value: Value, nesting: Nesting) -> Result<Datum> {
    Ok(match value {
        Value::Null => Datum::Null,
        Value::Missing => Datum::Missing,
        Value::Boolean(boolean) => boolean.into(),
        Value::Integer(integer) => integer.into(),
        Value::BigInteger(digits) => {
            Integer::parse(&digits, 10).ok_or_else(|| Error::domain(format!("`{digits}` is not an integer")))?.into()
        }
        Value::Ratio(..) | Value::Real(_) => value.as_f64().into(),
        Value::Complex(re, im) => Complex::new(re, im).into(),
        Value::Text(text) => text.into(),
        Value::List(items) => {
            nesting.descend(|inner| items.into_iter().map(|item| import(item, inner)).collect::<Result<_>>())?
        }
        Value::Table(entries) => nesting.descend(|inner| import_table(entries, inner))?.into(),
        other => return Err(Error::wrong_type(format!("dREL has no value for {}", other.describe()))),
    })
}

fn import_table(entries: Vec<(String, Value)>, nesting: Nesting) -> Result<Table> {
    entries.into_iter().map(|(key, value)| Ok((key, import(value, nesting)?))).collect()
}

/// A caseless string becomes ordinary text.
impl TryFrom<Datum> for Value {
    type Error = Error;

    fn try_from(datum: Datum) -> Result<Self> {
        Ok(export(&datum))
    }
}

fn export(datum: &Datum) -> Value {
    match datum {
        Datum::Null => Value::Null,
        Datum::Missing => Value::Missing,
        Datum::Boolean(boolean) => Value::Boolean(*boolean),
        Datum::Integer(integer) => integer.to_i64().map_or_else(|| Value::BigInteger(integer.to_string()), Value::from),
        Datum::Real(real) => Value::Real(*real),
        Datum::Complex(complex) => Value::Complex(complex.re, complex.im),
        Datum::Text(text) => Value::from(&**text),
        Datum::List(list) => with_stack(|| list.iter().map(export).collect()),
        Datum::Table(table) => with_stack(|| Value::table(table.iter().map(|(key, value)| (&**key, export(value))))),
        Datum::Reference(_) => Value::Opaque(datum.describe().to_owned()),
    }
}
