//! The x87's 80-bit floats in software, so that every platform gives the same digits.

mod arithmetic;
mod decimal;
mod numeral;
mod power;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub(crate) use decimal::Decimal;
pub(crate) use numeral::{Form, Number, is_space, leading_integer, skip_spaces};

/// A floating-point number with a 64-bit significand and the range of the x87's `long double`.
///
/// Arithmetic rounds to nearest, ties to even. It displays with 18 digits, as specs prints it.
///
/// ```
/// use dialects_specs_alu::Extended;
///
/// assert_eq!((Extended::from(22) / Extended::from(7)).to_string(), "3.14285714285714286");
/// ```
#[derive(Clone, Copy)]
pub struct Extended {
    /// The top bit is set, also in a subnormal number. Zero, infinity and NaN have no bits.
    significand: u64,
    /// The power of two of the significand's lowest bit, or which of those three this is.
    exponent: i32,
    negative: bool,
}

const HALF: u64 = 1 << 63;
const LEAST_EXPONENT: i32 = -16382 - 63;
const GREATEST_EXPONENT: i32 = 16383 - 63;

impl Extended {
    /// Zero.
    pub const ZERO: Self = Self { significand: 0, exponent: 0, negative: false };
    /// Positive infinity.
    pub const INFINITY: Self = Self { exponent: 1, ..Self::ZERO };
    /// Not a number.
    pub const NAN: Self = Self { exponent: 2, ..Self::ZERO };
    pub(crate) const ONE: Self = Self { significand: HALF, exponent: -63, negative: false };

    /// Whether it is NaN.
    #[inline]
    pub fn is_nan(self) -> bool {
        self.significand == 0 && self.exponent == Self::NAN.exponent
    }

    /// Whether it is an infinity.
    #[inline]
    pub fn is_infinite(self) -> bool {
        self.significand == 0 && self.exponent == Self::INFINITY.exponent
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.significand == 0 && self.exponent == 0
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.negative
    }

    #[inline]
    pub(crate) fn is_whole(self) -> bool {
        self.is_zero() || self.significand != 0 && self.significand.trailing_zeros() as i32 + self.exponent >= 0
    }

    #[inline]
    pub(crate) fn with_sign(self, negative: bool) -> Self {
        Self { negative, ..self }
    }

    /// The whole part, if it fits.
    #[inline]
    pub(crate) fn truncate(self) -> Option<i64> {
        let magnitude = match (self.significand, self.exponent) {
            (_, 1..) => return None,
            (significand, exponent) => significand.checked_shr(exponent.unsigned_abs()).unwrap_or(0),
        };
        if self.negative { 0_i64.checked_sub_unsigned(magnitude) } else { i64::try_from(magnitude).ok() }
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        const LEAST: i32 = -1074;
        let last_bit = (self.exponent + 11).max(LEAST);
        let magnitude = if self.is_nan() {
            f64::NAN
        } else if self.is_infinite() || last_bit > 1023 - 52 {
            f64::INFINITY
        } else if self.is_zero() {
            0.0
        } else {
            // The leading bit, and a carry out of it, add into the exponent field.
            let kept = shift_rounding(self.significand.into(), (last_bit - self.exponent).min(127) as u32);
            f64::from_bits((((last_bit - LEAST) as u64) << 52) + kept as u64)
        };
        if self.negative { -magnitude } else { magnitude }
    }

    /// The number whose x87 encoding is the low 80 bits.
    pub(crate) fn from_bits(bits: u128) -> Self {
        let (significand, biased, negative) = (bits as u64, (bits >> 64) as i32 & 0x7fff, bits >> 79 & 1 == 1);
        match biased {
            0x7fff if significand == HALF => Self::INFINITY.with_sign(negative),
            _ if biased == 0x7fff || biased != 0 && significand < HALF => Self::NAN,
            _ => Self::round(negative, significand.into(), LEAST_EXPONENT + biased.max(1) - 1),
        }
    }

    /// The number nearest to `wide` times two to `exponent`. A set bit far down may stand for all below it.
    #[inline]
    fn round(negative: bool, wide: u128, exponent: i32) -> Self {
        if wide == 0 {
            return Self::ZERO.with_sign(negative);
        }
        let shift = wide.leading_zeros();
        let wide = wide << shift;
        Self::pack(negative, (wide >> 64) as u64, wide as u64, exponent - shift as i32 + 64)
    }

    /// Rounds a significand whose top bit is set by the `excess` bits that follow it.
    #[inline]
    fn pack(negative: bool, significand: u64, excess: u64, exponent: i32) -> Self {
        if !(LEAST_EXPONENT..GREATEST_EXPONENT).contains(&exponent) {
            return Self::pack_extreme(negative, u128::from(significand) << 64 | u128::from(excess), exponent);
        }
        let (rounded, carry) = significand.overflowing_add(u64::from(excess | significand & 1 > HALF));
        Self { significand: rounded | HALF, exponent: exponent + i32::from(carry), negative }
    }

    #[cold]
    fn pack_extreme(negative: bool, wide: u128, exponent: i32) -> Self {
        let last_bit = exponent.max(LEAST_EXPONENT);
        let kept = shift_rounding(wide >> 8 | u128::from(wide as u8 != 0), (last_bit - exponent + 56).min(127) as u32);
        let zeros = kept.leading_zeros();
        let exponent = last_bit + 64 - zeros as i32;
        match kept {
            0 => Self::ZERO.with_sign(negative),
            _ if exponent > GREATEST_EXPONENT => Self::INFINITY.with_sign(negative),
            _ => Self { significand: (kept << zeros >> 64) as u64, exponent, negative },
        }
    }

    #[inline]
    fn from_magnitude(negative: bool, magnitude: u64) -> Self {
        match magnitude.leading_zeros() {
            64 => Self::ZERO.with_sign(negative),
            zeros => Self { significand: magnitude << zeros, exponent: -(zeros as i32), negative },
        }
    }

    /// A key that orders numbers other than NaN.
    #[inline]
    fn rank(self) -> i128 {
        let magnitude = match self.significand {
            0 => i128::from(self.exponent) << 100,
            significand => i128::from(self.exponent - 2 * LEAST_EXPONENT) << 64 | i128::from(significand),
        };
        if self.negative { -magnitude } else { magnitude }
    }
}

/// Divides by two to a `shift` from 1 to 127, with ties to even.
#[inline]
fn shift_rounding(wide: u128, shift: u32) -> u128 {
    let kept = wide >> shift;
    kept + u128::from(wide << (128 - shift) | kept & 1 > 1 << 127)
}

impl Default for Extended {
    fn default() -> Self {
        Self::ZERO
    }
}

impl PartialEq for Extended {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Extended {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (!self.is_nan() && !other.is_nan()).then(|| self.rank().cmp(&other.rank()))
    }
}

impl From<i32> for Extended {
    fn from(integer: i32) -> Self {
        i64::from(integer).into()
    }
}

impl From<i64> for Extended {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::from_magnitude(integer < 0, integer.unsigned_abs())
    }
}

impl From<u64> for Extended {
    #[inline]
    fn from(integer: u64) -> Self {
        Self::from_magnitude(false, integer)
    }
}

impl From<i128> for Extended {
    fn from(integer: i128) -> Self {
        Self::round(integer < 0, integer.unsigned_abs(), 0)
    }
}

/// The very same binary number: `0.1` becomes 0.100000000000000006. Parse text to get the nearest to a decimal.
impl From<f64> for Extended {
    fn from(real: f64) -> Self {
        let (negative, biased) = (real.is_sign_negative(), (real.to_bits() >> 52) as i32 & 0x7ff);
        let fraction = real.to_bits() & ((1 << 52) - 1);
        match biased {
            0x7ff if fraction == 0 => Self::INFINITY.with_sign(negative),
            0x7ff => Self::NAN,
            0 => Self::round(negative, fraction.into(), -1074),
            _ => Self::round(negative, (fraction | 1 << 52).into(), biased - 1075),
        }
    }
}
