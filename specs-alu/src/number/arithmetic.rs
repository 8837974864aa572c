//! The correctly rounded operations: `+ - * /` and the square root.

use std::hint::select_unpredictable;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Extended;

impl Neg for Extended {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.with_sign(!self.negative)
    }
}

impl Add for Extended {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        if self.significand == 0 || other.significand == 0 {
            return special_sum(self, other);
        }
        // Signs and sizes of samples are as good as random, so nothing here branches on them.
        let size = |x: Self| i128::from(x.exponent) << 64 | i128::from(x.significand);
        let swapped = size(self) < size(other);
        let large = select_unpredictable(swapped, other.significand, self.significand);
        let small = select_unpredictable(swapped, self.significand, other.significand);
        let negative = select_unpredictable(swapped, other.negative, self.negative);
        let (exponent, distance) = (self.exponent.max(other.exponent), self.exponent.abs_diff(other.exponent));
        let aligned = match distance {
            0..64 => u128::from(small) << (63 - distance),
            64..127 => u128::from(small >> (distance - 63) | u64::from(small << (127 - distance) != 0)),
            _ => 1,
        };
        let signed = select_unpredictable(self.negative == other.negative, aligned, aligned.wrapping_neg());
        match (u128::from(large) << 63).wrapping_add(signed) {
            0 => Self::ZERO,
            sum => Self::round(negative, sum, exponent - 63),
        }
    }
}

#[cold]
fn special_sum(x: Extended, y: Extended) -> Extended {
    if x.is_nan() || y.is_nan() || x.is_infinite() && y.is_infinite() && x.negative != y.negative {
        Extended::NAN
    } else if x.is_zero() && y.is_zero() {
        x.with_sign(x.negative && y.negative)
    } else if x.is_infinite() || y.is_zero() {
        x
    } else {
        y
    }
}

impl Sub for Extended {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Extended {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let negative = self.negative != other.negative;
        if self.significand == 0 || other.significand == 0 {
            let zero = self.is_zero() || other.is_zero();
            let infinite = self.is_infinite() || other.is_infinite();
            return special_product(self, other, zero, infinite);
        }
        let product = u128::from(self.significand) * u128::from(other.significand);
        let is_short = product >> 127 == 0;
        let product = select_unpredictable(is_short, product << 1, product);
        let exponent = self.exponent + other.exponent + 64 - i32::from(is_short);
        Self::pack(negative, (product >> 64) as u64, product as u64, exponent)
    }
}

impl Div for Extended {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        if self.significand == 0 || other.significand == 0 {
            let zero = self.is_zero() || other.is_infinite();
            let infinite = self.is_infinite() || other.is_zero();
            return special_product(self, other, zero, infinite);
        }
        let (divisor, is_less) = (other.significand, self.significand < other.significand);
        let dividend = u128::from(self.significand) << 63;
        let dividend = select_unpredictable(is_less, dividend << 1, dividend);
        let quotient = (dividend / u128::from(divisor)) as u64;
        let remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        // A quotient of two such significands never lies half-way.
        let excess = u64::from(remainder > divisor - remainder) << 63 | u64::from(remainder != 0);
        let exponent = self.exponent - other.exponent - 63 - i32::from(is_less);
        Self::pack(self.negative != other.negative, quotient, excess, exponent)
    }
}

/// A product or quotient in which an operand pulls to `zero`, or to infinity, or is NaN.
#[cold]
fn special_product(x: Extended, y: Extended, zero: bool, infinite: bool) -> Extended {
    if x.is_nan() || y.is_nan() || zero && infinite {
        return Extended::NAN;
    }
    if zero { Extended::ZERO } else { Extended::INFINITY }.with_sign(x.negative != y.negative)
}

impl Extended {
    pub(crate) fn sqrt(self) -> Self {
        if self.negative && !self.is_zero() {
            return Self::NAN;
        }
        if self.significand == 0 {
            return self;
        }
        let shift = 64 - (self.exponent & 1);
        let square = u128::from(self.significand) << shift;
        let root = square.isqrt();
        let excess = if square - root * root > root { u64::MAX } else { 0 };
        Self::pack(false, root as u64, excess, (self.exponent - shift) / 2)
    }
}
