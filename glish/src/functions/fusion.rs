//! Decides which operations on long vectors join a chain, in place of making a vector each.

use dialects_core::Result;
use dialects_core::kit::Meter;

use super::adapter::Fusion;
use crate::value::{Data, Datum, Deferred};
use crate::vector::chain::{Chain, Flags, MOST_OPERATIONS, Reals, Root, SHORTEST};
use crate::vector::{Operator, Type};

/// Whether the operator gives the same elements when both operands are first made doubles.
pub fn joins(operator: Operator, left: Type, right: Type) -> bool {
    let highest = left.max(right);
    match operator {
        Operator::Add | Operator::Subtract | Operator::Multiply => highest == Type::Double,
        Operator::Divide | Operator::Power => highest.is_real(),
        Operator::Remainder => false,
        Operator::And | Operator::Or => highest == Type::Boolean,
        _ => highest.is_real() && highest != Type::Float,
    }
}

/// An operator that [`joins`], on operands of that length or scalars.
pub fn binary(operator: Operator, left: Datum, right: Datum, length: usize) -> Datum {
    let operations = operations(&left) + operations(&right) + 1;
    let root = match operator {
        _ if operator.is_logical() => Root::Flags(Flags::Logic(operator, [left, right].map(flags).into(), Vec::new())),
        _ if operator.is_comparison() => {
            Root::Flags(Flags::Comparison(operator, [left, right].map(reals).into(), Vec::new()))
        }
        _ => Root::Reals(Reals::Arithmetic(operator, [left, right].map(reals).into(), Vec::new())),
    };
    deferred(Chain { root, length, operations })
}

/// The result of a function of one argument, which is taken, if the call joins a chain.
#[inline]
pub fn call(fusion: Fusion, argument: &mut Datum, meter: &Meter) -> Result<Option<Datum>> {
    let length = argument.len();
    let Some(element) = argument.element_type().filter(|_| length >= SHORTEST) else { return Ok(None) };
    let function = match fusion {
        Fusion::Map(function) if element.is_real() => function,
        Fusion::MapDoubles(function) if element == Type::Double => function,
        Fusion::Sum => return Ok(take_chain(argument).map(|chain| chain.sum().into())),
        _ => return Ok(None),
    };
    meter.reserve(length, size_of::<f64>())?;
    let (attributes, operations) = (argument.attributes().cloned(), operations(argument) + 1);
    let root = Root::Reals(Reals::Map(function, Box::new(reals(argument.take())), Vec::new()));
    Ok(Some(deferred(Chain { root, length, operations }).with_attributes(attributes)))
}

fn deferred(chain: Chain) -> Datum {
    let is_full = chain.operations >= MOST_OPERATIONS;
    let datum = Datum(Data::Deferred(Box::new(Deferred { chain, attributes: None })));
    if is_full { datum.forced() } else { datum }
}

fn operations(operand: &Datum) -> usize {
    if let Data::Deferred(deferred) = &operand.0 { deferred.chain.operations } else { 0 }
}

fn take_chain(operand: &mut Datum) -> Option<Chain> {
    match operand.take().0 {
        Data::Deferred(deferred) => return Some(deferred.chain),
        other => operand.0 = other,
    }
    None
}

fn reals(mut operand: Datum) -> Reals {
    match take_chain(&mut operand) {
        Some(Chain { root: Root::Reals(reals), .. }) => reals,
        Some(flags) => Reals::Stored(flags.evaluate().into(), Vec::new()),
        None => match operand.into_bare() {
            Datum(Data::Vector(vector)) if vector.slice().len() != 1 => Reals::Stored(vector, Vec::new()),
            scalar => Reals::Scalar(scalar.one_real().unwrap_or(f64::NAN)),
        },
    }
}

fn flags(mut operand: Datum) -> Flags {
    match (take_chain(&mut operand), operand.into_bare()) {
        (Some(Chain { root: Root::Flags(flags), .. }), _) => flags,
        (_, Datum(Data::Vector(vector))) if vector.slice().len() != 1 => Flags::Stored(vector),
        (_, scalar) => Flags::Scalar(scalar.truth().unwrap_or(false)),
    }
}
