//! Arithmetic on numbers, strings and, element by element, lists.

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Error, Result};

pub(crate) use super::scalar::power;
use super::{Binary, scalar, void, void_or_mismatch};
use crate::value::{Datum, List};

pub(crate) fn add(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    if has_list(left, right) {
        elementwise("+", scalar::add, left, right, meter)
    } else {
        scalar::add(left, right, meter)
    }
}

pub(crate) fn subtract(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    if has_list(left, right) {
        elementwise("-", scalar::subtract, left, right, meter)
    } else {
        scalar::subtract(left, right, meter)
    }
}

pub(crate) fn divide(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    if has_list(left, right) {
        elementwise("/", scalar::divide, left, right, meter)
    } else {
        scalar::divide(left, right, meter)
    }
}

pub(crate) fn negate(operand: &Datum, meter: &Meter) -> Result<Datum> {
    operand.count_pass(meter)?;
    signed(operand, true)
}

/// Unary `+`.
pub(crate) fn affirm(operand: &Datum, meter: &Meter) -> Result<Datum> {
    operand.count_pass(meter)?;
    signed(operand, false)
}

fn signed(operand: &Datum, is_negated: bool) -> Result<Datum> {
    match operand {
        Datum::List(list) => with_stack(|| list.iter().map(|element| signed(element, is_negated)).collect()),
        Datum::Integer(integer) if is_negated => Ok((-integer).into()),
        Datum::Real(real) if is_negated => Ok((-real).into()),
        Datum::Complex(complex) if is_negated => Ok((-complex).into()),
        other if other.is_numeric() || other.is_void() => Ok(other.clone()),
        other => Err(Error::wrong_type(format!("{} cannot have a sign", other.describe()))),
    }
}

#[inline]
pub(super) fn has_list(left: &Datum, right: &Datum) -> bool {
    matches!(left, Datum::List(_)) || matches!(right, Datum::List(_))
}

/// Applies `operation` to two lists of one shape, or to a number and each element of a list.
pub(super) fn elementwise(
    symbol: &str,
    operation: Binary,
    left: &Datum,
    right: &Datum,
    meter: &Meter,
) -> Result<Datum> {
    // Each result may be as large as the number that went into it.
    let reserve = |list: &Datum, number: &Datum| meter.reserve(list.size() / Datum::SLOT, number.size());
    match (left, right) {
        (Datum::List(_), Datum::List(_)) => {
            meter.reserve(left.size().max(right.size()), 1)?;
            let result = in_pairs(symbol, operation, left, right, meter)?;
            result.admit(meter).map(|()| result)
        }
        (Datum::List(list), number) if number.is_numeric() => {
            reserve(left, number)?;
            to_each(list, &|element| operation(element, number, meter))
        }
        (number, Datum::List(list)) if number.is_numeric() => {
            reserve(right, number)?;
            to_each(list, &|element| operation(number, element, meter))
        }
        _ => void_or_mismatch(symbol, left, right),
    }
}

fn to_each(list: &List, operation: &dyn Fn(&Datum) -> Result<Datum>) -> Result<Datum> {
    let apply =
        |element: &Datum| element.as_list().map_or_else(|| operation(element), |inner| to_each(inner, operation));
    with_stack(|| list.iter().map(apply).collect())
}

fn in_pairs(symbol: &str, operation: Binary, left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match (left, right) {
        (Datum::List(left), Datum::List(right)) if left.len() == right.len() => with_stack(|| {
            left.iter().zip(right.iter()).map(|(left, right)| in_pairs(symbol, operation, left, right, meter)).collect()
        }),
        _ if has_list(left, right) => {
            void(left, right).ok_or_else(|| Error::wrong_type(format!("`{symbol}` needs lists of the same shape")))
        }
        _ => operation(left, right, meter),
    }
}
