//! Comparison, membership and logic.

use std::cmp::Ordering;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::void_or_mismatch;
use crate::value::Datum;

pub(crate) fn equal(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    meter.scan(left.size().min(right.size()))?;
    Ok(if left.is_missing() || right.is_missing() { Datum::Missing } else { (left == right).into() })
}

pub(crate) fn not_equal(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    not(&equal(left, right, meter)?, meter)
}

pub(crate) fn less(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    ordered("<", Ordering::is_lt, left, right, meter)
}

pub(crate) fn less_or_equal(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    ordered("<=", Ordering::is_le, left, right, meter)
}

pub(crate) fn greater(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    ordered(">", Ordering::is_gt, left, right, meter)
}

pub(crate) fn greater_or_equal(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    ordered(">=", Ordering::is_ge, left, right, meter)
}

#[inline]
fn ordered(symbol: &str, holds: fn(Ordering) -> bool, left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    meter.scan(left.size().max(right.size()))?;
    let order = match (left, right) {
        (Datum::Text(left), Datum::Text(right)) => Some(left.compare(right)),
        _ => left.as_number().zip(right.as_number()).and_then(|(left, right)| left.partial_cmp(&right)),
    };
    order.map_or_else(|| void_or_mismatch(symbol, left, right), |order| Ok(holds(order).into()))
}

pub(crate) fn is_in(member: &Datum, container: &Datum, meter: &Meter) -> Result<Datum> {
    let searched = if let Datum::Table(_) = container { 0 } else { container.size() };
    meter.scan(searched.saturating_add(member.size()))?;
    match (member, container) {
        (_, Datum::List(list)) if !member.is_missing() => Ok(list.contains(member).into()),
        (Datum::Text(part), Datum::Text(whole)) => Ok(whole.includes(part).into()),
        (Datum::Text(key), Datum::Table(table)) => Ok(table.get(key).is_some().into()),
        _ => void_or_mismatch("in", member, container),
    }
}

pub(crate) fn not_in(member: &Datum, container: &Datum, meter: &Meter) -> Result<Datum> {
    not(&is_in(member, container, meter)?, meter)
}

pub(crate) fn not(operand: &Datum, _: &Meter) -> Result<Datum> {
    Ok(truth("not", operand)?.map_or_else(|| operand.clone(), |truth| (!truth).into()))
}

/// `and` or `or`, which look at their right side only if the left does not settle the result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Connective {
    And,
    Or,
}

impl Connective {
    /// Whether this operand is the result, whatever follows it.
    #[inline]
    pub fn is_settled_by(self, operand: &Datum) -> Result<bool> {
        Ok(match self {
            Self::And => truth("and", operand)? != Some(true),
            Self::Or => truth("or", operand)? != Some(false),
        })
    }

    fn apply(self, left: &Datum, right: &Datum) -> Result<Datum> {
        if self.is_settled_by(left)? { Ok(left.clone()) } else { self.is_settled_by(right).map(|_| right.clone()) }
    }
}

pub(crate) fn and(left: &Datum, right: &Datum, _: &Meter) -> Result<Datum> {
    Connective::And.apply(left, right)
}

pub(crate) fn or(left: &Datum, right: &Datum, _: &Meter) -> Result<Datum> {
    Connective::Or.apply(left, right)
}

/// The truth of an operand, which `missing` and `NULL` lack.
#[inline]
fn truth(keyword: &str, operand: &Datum) -> Result<Option<bool>> {
    match operand {
        Datum::Boolean(boolean) => Ok(Some(*boolean)),
        Datum::Missing | Datum::Null => Ok(None),
        other => Err(Error::wrong_type(format!("`{keyword}` needs a boolean, not {}", other.describe()))),
    }
}
