//! What the manual calls a number: an integer or a real.

use std::cmp::Ordering;
use std::ops::Neg;

use super::Integer;

/// An integer or a real. Two numbers compare exactly by value, whatever their kinds.
#[derive(Clone, Debug)]
pub enum Number {
    /// An exact integer.
    Integer(Integer),
    /// A real.
    Real(f64),
}

impl Number {
    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(integer) => integer.to_f64(),
            Self::Real(real) => *real,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<&Integer> {
        match self {
            Self::Integer(integer) => Some(integer),
            Self::Real(_) => None,
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Self::Integer(integer) => integer.is_negative(),
            Self::Real(real) => *real < 0.0,
        }
    }
}

fn compare_exactly(integer: &Integer, real: f64) -> Option<Ordering> {
    match integer.to_f64().partial_cmp(&real)? {
        // Rounding may have hidden a difference, and the real is then whole.
        Ordering::Equal => Some(integer.cmp(&Integer::truncating(real)?)),
        order => Some(order),
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => left.partial_cmp(right),
            (Self::Real(left), Self::Real(right)) => left.partial_cmp(right),
            (Self::Integer(left), Self::Real(right)) => compare_exactly(left, *right),
            (Self::Real(left), Self::Integer(right)) => compare_exactly(right, *left).map(Ordering::reverse),
        }
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Integer(integer) => Self::Integer(-&integer),
            Self::Real(real) => Self::Real(0.0 - real),
        }
    }
}

impl From<Integer> for Number {
    fn from(integer: Integer) -> Self {
        Self::Integer(integer)
    }
}

impl From<i32> for Number {
    fn from(integer: i32) -> Self {
        Self::Integer(integer.into())
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Integer(integer.into())
    }
}

impl From<f64> for Number {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_and_a_real_compare_exactly() {
        let real = Number::from(2f64.powi(53));
        assert!(Number::from((1_i64 << 53) + 1) > real);
        assert!(Number::from(1_i64 << 53) == real);
    }
}
