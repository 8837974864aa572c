//! The operators, each under a meter.

mod arithmetic;
mod comparison;
mod products;
mod scalar;
mod subscripts;
pub(super) mod typed;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

pub(crate) use arithmetic::*;
pub(crate) use comparison::*;
pub(crate) use products::*;
pub(crate) use subscripts::*;

use crate::value::Datum;

pub(crate) type Unary = fn(&Datum, &Meter) -> Result<Datum>;
pub(crate) type Binary = fn(&Datum, &Datum, &Meter) -> Result<Datum>;

/// The result where an operand is `missing` or, failing that, `NULL`.
#[inline]
fn void(left: &Datum, right: &Datum) -> Option<Datum> {
    match (left, right) {
        (Datum::Missing, _) | (_, Datum::Missing) => Some(Datum::Missing),
        (Datum::Null, _) | (_, Datum::Null) => Some(Datum::Null),
        _ => None,
    }
}

/// The outcome for operands that an operator has no rule for.
fn void_or_mismatch(symbol: &str, left: &Datum, right: &Datum) -> Result<Datum> {
    void(left, right).ok_or_else(|| mismatch(symbol, left, right))
}

#[cold]
fn mismatch(symbol: &str, left: &Datum, right: &Datum) -> Error {
    Error::wrong_type(format!("`{symbol}` cannot take {} and {}", left.describe(), right.describe()))
}
