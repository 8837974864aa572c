//! `[a, b, ...]`.

use std::sync::Arc;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::{Data, Datum, Record};
use crate::vector::{Stored, Type, pool, with_type};

/// What some values give when they are put end to end, known to be possible and within the limits.
pub enum Concatenation {
    Vector(Type, usize),
    Record,
    Regex,
}

impl Concatenation {
    pub fn plan(values: &[Datum], meter: &Meter) -> Result<Self> {
        let length = values.iter().fold(0usize, |length, value| length.saturating_add(value.len()));
        let has_strings = values.iter().any(|value| value.element_type() == Some(Type::String));
        // `[]` is an integer vector that may stand among anything.
        let is_filler = |value: &&Datum| value.is_empty() && value.element_type().is_some_and(Type::is_numeric);
        let mut others = values.iter().filter(|value| !is_filler(value));
        let (plan, width, wanted) = match others.clone().next().map(|first| &first.bare().0) {
            Some(Data::Record(_)) => (Self::Record, Record::FIELD_BYTES, "record"),
            Some(Data::Regex(_)) => (Self::Regex, size_of::<usize>(), "regex"),
            _ if has_strings => (Self::Vector(Type::String, length), Type::String.width(), "string"),
            _ => {
                let highest = values.iter().try_fold(None, |highest, value| {
                    Ok::<_, Error>(highest.max(Some(value.numbers()?.element_type())))
                })?;
                let highest = highest.unwrap_or(Type::Integer);
                meter.admit(length.saturating_mul(highest.width()))?;
                return Ok(Self::Vector(highest, length));
            }
        };
        if let Some(other) = others.find(|value| value.type_name() != wanted) {
            let other = other.type_name();
            return Err(Error::wrong_type(format!("values of the types {wanted} and {other} cannot be joined")));
        }
        meter.admit(length.saturating_mul(width))?;
        Ok(plan)
    }

    /// Joins the values. The first grows in place if nothing else holds it.
    pub fn build(self, values: &mut [Datum], meter: &Meter) -> Result<Datum> {
        match self {
            Self::Vector(element_type, length) => with_type!(element_type, T => join::<T>(values, length, meter)),
            Self::Record => {
                let fields = values.iter().filter_map(Datum::record).flat_map(|record| record.iter());
                meter.reserve(values.iter().map(Datum::len).sum(), Record::FIELD_BYTES)?;
                Ok(fields.map(|(name, value)| (name.clone(), value.clone())).collect::<Record>().into())
            }
            Self::Regex => {
                let lists =
                    values.iter().map(|value| if let Data::Regex(list) = &value.bare().0 { &**list } else { &[] });
                meter.reserve(values.iter().map(Datum::len).sum(), size_of::<usize>())?;
                Ok(Datum(Data::Regex(lists.flatten().cloned().collect())))
            }
        }
    }
}

fn join<T: Stored>(values: &mut [Datum], length: usize, meter: &Meter) -> Result<Datum> {
    let own = match values.first_mut() {
        Some(Datum(Data::Vector(first))) => Arc::get_mut(first).and_then(T::within_mut),
        _ => None,
    };
    meter.reserve(length - own.as_ref().map_or(0, |own| own.len()), size_of::<T>())?;
    let mut items = own.map_or_else(|| pool::allocate(length), std::mem::take);
    for slice in values.iter().filter_map(Datum::slice) {
        T::extend_converted(&mut items, slice);
    }
    Ok(items.into())
}
