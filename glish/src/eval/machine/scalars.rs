//! Arithmetic on plain scalars, which writes each result straight to where it is kept.

use std::mem;

use crate::value::{Data, Datum};
use crate::vector::{Operator, kernel, wrap_to_integer};

/// A scalar of the types that most arithmetic is done in.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    /// Also stands for any other value. Nothing is done with it.
    Unset,
    Boolean(bool),
    Integer(i32),
    Double(f64),
}

/// Where a scalar can be kept.
pub(super) trait Holder: From<bool> + From<i32> + From<f64> {}

impl Holder for Scalar {}
impl Holder for Datum {}

macro_rules! scalars {
    ($($rust:ty => $variant:ident),*) => {$(
        impl From<$rust> for Scalar {
            #[inline(always)]
            fn from(value: $rust) -> Self {
                Self::$variant(value)
            }
        }
    )*};
}

scalars!(bool => Boolean, i32 => Integer, f64 => Double);

impl Scalar {
    #[inline(always)]
    pub fn of(value: &Datum) -> Self {
        match value.0 {
            Data::Integer(integer) => Self::Integer(integer),
            Data::Double(real) => Self::Double(real),
            Data::Boolean(flag) => Self::Boolean(flag),
            _ => Self::Unset,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, value: &Datum) -> Option<()> {
        Self::of(value).write_to(self)
    }

    #[inline(always)]
    pub fn flag(self) -> Option<bool> {
        if let Self::Boolean(flag) = self { Some(flag) } else { None }
    }

    /// The position from 0 that it names as a subscript.
    #[inline(always)]
    pub fn position(self) -> Option<usize> {
        match self {
            Self::Integer(index) => usize::try_from(index).ok()?.checked_sub(1),
            Self::Double(index) => (index as usize).checked_sub(1),
            _ => None,
        }
    }

    /// Overwrites a value that owns nothing.
    #[inline(always)]
    pub fn write_to(self, plain: &mut impl Holder) -> Option<()> {
        match self {
            Self::Integer(integer) => overwrite(plain, integer),
            Self::Double(real) => overwrite(plain, real),
            Self::Boolean(flag) => overwrite(plain, flag),
            Self::Unset => return None,
        }
        Some(())
    }
}

/// Building the value where it is kept spares a copy through memory, and the look at what was there.
#[inline(always)]
pub(super) fn overwrite<T>(plain: &mut T, value: impl Into<T>) {
    mem::forget(mem::replace(plain, value.into()));
}

#[inline(always)]
pub(super) fn negate(value: Scalar, result: &mut impl Holder) -> Option<()> {
    match value {
        Scalar::Integer(integer) => overwrite(result, integer.wrapping_neg()),
        Scalar::Double(real) => overwrite(result, -real),
        _ => return None,
    }
    Some(())
}

/// Writes the result of an operator over a value that owns nothing. Errors and rarer types are left
/// to the general case.
#[inline(always)]
pub(super) fn apply(operator: Operator, left: Scalar, right: Scalar, result: &mut impl Holder) -> Option<()> {
    if let (Scalar::Integer(a), Scalar::Integer(b)) = (left, right) {
        return on_integers(operator, a, b, result);
    }
    let real = |scalar| match scalar {
        Scalar::Double(real) => Some(real),
        Scalar::Integer(integer) => Some(integer.into()),
        _ => None,
    };
    on_doubles(operator, real(left)?, real(right)?, result)
}

#[inline(always)]
fn on_integers(operator: Operator, a: i32, b: i32, result: &mut impl Holder) -> Option<()> {
    match operator {
        Operator::Add => overwrite(result, a.wrapping_add(b)),
        Operator::Subtract => overwrite(result, a.wrapping_sub(b)),
        Operator::Multiply => overwrite(result, a.wrapping_mul(b)),
        Operator::Divide => overwrite(result, f64::from(a) / f64::from(b)),
        Operator::Remainder => overwrite(result, a.checked_rem(b)?),
        Operator::Power => overwrite(result, kernel::power(a.into(), b.into())),
        _ => compare(operator, a, b, result)?,
    }
    Some(())
}

#[inline(always)]
fn on_doubles(operator: Operator, a: f64, b: f64, result: &mut impl Holder) -> Option<()> {
    match operator {
        Operator::Add => overwrite(result, a + b),
        Operator::Subtract => overwrite(result, a - b),
        Operator::Multiply => overwrite(result, a * b),
        Operator::Divide => overwrite(result, a / b),
        Operator::Remainder => overwrite(result, wrap_to_integer(a).checked_rem(wrap_to_integer(b))?),
        Operator::Power => overwrite(result, kernel::power(a, b)),
        _ => compare(operator, a, b, result)?,
    }
    Some(())
}

#[inline(always)]
fn compare<T: PartialOrd>(operator: Operator, a: T, b: T, result: &mut impl Holder) -> Option<()> {
    match operator {
        Operator::Equal => overwrite(result, a == b),
        Operator::NotEqual => overwrite(result, a != b),
        Operator::Less => overwrite(result, a < b),
        Operator::LessOrEqual => overwrite(result, a <= b),
        Operator::Greater => overwrite(result, a > b),
        Operator::GreaterOrEqual => overwrite(result, a >= b),
        _ => return None,
    }
    Some(())
}
