//! Conversions between [`Datum`], Rust's types and the host's [`Value`].

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Error, Result, Value};

use crate::value::{Concatenation, Data, Datum, Record};
use crate::vector::{Complex32, Complex64, Element, Number, Slice, Text, pool};

macro_rules! from_scalars {
    ($($rust:ty => $variant:ident,)*) => {$(
        impl From<$rust> for Datum {
            #[inline]
            fn from(scalar: $rust) -> Self {
                Self(Data::$variant(scalar.into()))
            }
        }
    )*};
}

from_scalars! {
    bool => Boolean,
    u8 => Byte,
    i16 => Short,
    i32 => Integer,
    f32 => Float,
    f64 => Double,
    Complex32 => Complex,
    Complex64 => DComplex,
    Text => String,
    &str => String,
    String => String,
}

/// Takes over the buffer.
impl<T: Element> From<Vec<T>> for Datum {
    fn from(items: Vec<T>) -> Self {
        match items.as_slice() {
            [only] => Self::scalar(only.clone()),
            _ => Self(Data::Vector(Arc::new(T::wrap(items)))),
        }
    }
}

/// Copies the elements in one block.
impl<T: Element> From<&[T]> for Datum {
    fn from(items: &[T]) -> Self {
        pool::copy(items).into()
    }
}

/// A record of these fields.
impl<Name: Into<Text>> FromIterator<(Name, Datum)> for Datum {
    fn from_iter<I: IntoIterator<Item = (Name, Datum)>>(fields: I) -> Self {
        Record::from_iter(fields).into()
    }
}

#[doc(hidden)]
impl From<Record> for Datum {
    fn from(record: Record) -> Self {
        Self(Data::Record(Rc::new(record)))
    }
}

/// A list becomes a vector, equally shaped lists become the rows of an array, and a table becomes a record.
impl TryFrom<Value> for Datum {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        import(value, Nesting::default())
    }
}

fn import(value: Value, nesting: Nesting) -> Result<Datum> {
    Ok(match value {
        Value::Boolean(boolean) => boolean.into(),
        Value::Integer(integer) => i32::try_from(integer).map_or((integer as f64).into(), Datum::from),
        Value::Complex(real, imaginary) => Complex64::new(real, imaginary).into(),
        Value::Text(text) => text.into(),
        Value::Bytes(bytes) => Text::from(bytes).into(),
        Value::List(items) => nesting.descend(|nesting| import_list(items, nesting))?,
        Value::Table(entries) => nesting.descend(|nesting| {
            entries.into_iter().map(|(name, value)| Ok((name, import(value, nesting)?))).collect::<Result<_>>()
        })?,
        other => other
            .as_f64()
            .ok_or_else(|| Error::wrong_type(format!("Glish has no value for {}", other.describe())))?
            .into(),
    })
}

fn import_list(items: Vec<Value>, nesting: Nesting) -> Result<Datum> {
    let lists = items.iter().filter(|item| matches!(item, Value::List(_))).count();
    let mut rows = items.into_iter().map(|item| import(item, nesting)).collect::<Result<Vec<_>>>()?;
    let shape_of = |row: &Datum| row.dimensions().map_or_else(|| vec![row.len()], |shape| shape.to_vec());
    let row_shape = rows.first().map(shape_of).unwrap_or_default();
    let is_regular = rows.iter().all(|row| row.slice().is_some() && (lists == 0 || shape_of(row) == row_shape));
    if !is_regular || (lists != 0 && lists != rows.len()) {
        return Err(Error::wrong_type("a list for Glish must hold numbers, strings, or lists of one shape"));
    }
    let meter = Meter::default();
    let joined = Concatenation::plan(&rows, &meter)?.build(&mut rows, &meter)?;
    if lists == 0 || joined.is_empty() {
        return Ok(joined);
    }
    let row_length = joined.len() / lists;
    let by_column: Vec<f64> = (0..joined.len()).map(|at| (at % lists * row_length + at / lists + 1) as f64).collect();
    Ok(joined.index(&[by_column.into()], &meter)?.shaped(&[&[lists], &row_shape[..]].concat()))
}

/// One element becomes a scalar, other vectors a list, an array a list of rows, and a record a table.
/// Other attributes are left behind, and a fail becomes its error.
impl TryFrom<Datum> for Value {
    type Error = Error;

    fn try_from(datum: Datum) -> Result<Self> {
        if let Some(failure) = datum.failure() {
            return Err(failure.error.clone());
        }
        let meter = Meter::default();
        datum.admit_fields(Record::FIELD_BYTES, &meter)?;
        Export { meter, bytes: 0 }.value(&datum, Nesting::default())
    }
}

/// Shared parts are copied each time that they are met, so their total is bounded.
struct Export {
    meter: Meter,
    bytes: usize,
}

impl Export {
    fn value(&mut self, datum: &Datum, nesting: Nesting) -> Result<Value> {
        if let Some(items) = datum.slice() {
            return match datum.dimensions() {
                Some(dimensions) => self.rows(items, &dimensions, 0, 1, nesting),
                None if items.len() == 1 => self.element(items, 0),
                None => self.rows(items, &[items.len()], 0, 1, nesting),
            };
        }
        let Some(record) = datum.record() else { return Ok(Value::Opaque(format!("<{}>", datum.type_name()))) };
        let field = |export: &mut Self, name: &Text, value: &Datum, nesting| {
            export.count(name.len() + Record::FIELD_BYTES)?;
            Ok((name.to_string(), export.value(&value.read(), nesting)?))
        };
        nesting
            .descend(|nesting| {
                record.iter().map(|(name, value)| field(self, name, value, nesting)).collect::<Result<_>>()
            })
            .map(Value::Table)
    }

    fn rows(&mut self, items: Slice, shape: &[usize], start: usize, stride: usize, nesting: Nesting) -> Result<Value> {
        let Some((&length, inner)) = shape.split_first() else { return self.element(items, start) };
        self.count(length.saturating_mul(size_of::<Value>()))?;
        nesting.descend(|nesting| {
            (0..length).map(|row| self.rows(items, inner, start + row * stride, stride * length, nesting)).collect()
        })
    }

    fn element(&mut self, items: Slice, position: usize) -> Result<Value> {
        let complex = |number: Complex64| Value::Complex(number.re, number.im);
        Ok(match items {
            Slice::Boolean(items) => items[position].into(),
            Slice::Byte(items) => items[position].to_integer().into(),
            Slice::Short(items) => items[position].to_integer().into(),
            Slice::Integer(items) => items[position].into(),
            Slice::Float(items) => items[position].into(),
            Slice::Double(items) => items[position].into(),
            Slice::Complex(items) => complex(items[position].to_complex()),
            Slice::DComplex(items) => complex(items[position]),
            Slice::String(items) => {
                self.count(items[position].len())?;
                Value::from_bytes(&*items[position])
            }
        })
    }

    fn count(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.meter.admit(self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_become_a_column_major_array_and_back() {
        let rows = Value::from(vec![vec![1, 2, 3], vec![4, 5, 6]]);
        let array = Datum::try_from(rows.clone()).unwrap();
        assert_eq!(array.as_slice(), Some(&[1, 4, 2, 5, 3, 6][..]));
        assert_eq!(Value::try_from(array).unwrap(), rows);
    }

    #[test]
    fn a_ragged_list_is_refused() {
        assert!(Datum::try_from(Value::from(vec![vec![1, 2], vec![3]])).is_err());
    }
}
