//! Exact integers of any size.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use dialects_core::Result;
use dialects_core::kit::Meter;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, Pow, Signed, ToPrimitive};

/// An exact integer of any size. One that fits an `i64` allocates nothing.
#[derive(Clone, PartialEq, Eq)]
pub struct Integer(Form);

#[derive(Clone, PartialEq, Eq)]
enum Form {
    Small(i64),
    /// Never one that fits `Small`.
    Big(Arc<BigInt>),
}

use Form::{Big, Small};

impl Integer {
    pub(crate) const ZERO: Self = Self(Small(0));
    pub(crate) const ONE: Self = Self(Small(1));

    /// The integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(small) => Some(small),
            Big(_) => None,
        }
    }

    /// The nearest `f64`, which is infinite beyond that type's range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(small) => *small as f64,
            // The conversion would read every digit.
            Big(big) if big.bits() > f64::MAX_EXP as u64 => f64::INFINITY * if big.is_negative() { -1.0 } else { 1.0 },
            Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The integer, or the nearer end of `i64`'s range.
    pub(crate) fn clamped(&self) -> i64 {
        self.to_i64().unwrap_or(if self.is_negative() { i64::MIN } else { i64::MAX })
    }

    /// The whole part of a finite number.
    pub(crate) fn truncating(real: f64) -> Option<Self> {
        real.to_i64().map(Self::from).or_else(|| BigInt::from_f64(real).map(Self::narrowed))
    }

    /// Reads an optional sign and ASCII digits.
    pub(crate) fn parse(text: &str, radix: u32) -> Option<Self> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let big = || BigInt::parse_bytes(text.as_bytes(), radix).map(Self::narrowed);
        i64::from_str_radix(text, radix).ok().map(Self::from).or_else(big)
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Small(small) => *small < 0,
            Big(big) => big.is_negative(),
        }
    }

    pub(crate) fn is_odd(&self) -> bool {
        match &self.0 {
            Small(small) => small.is_odd(),
            Big(big) => big.is_odd(),
        }
    }

    /// The bits of the magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()).into(),
            Big(big) => big.bits(),
        }
    }

    /// The bytes that it allocates.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        const OVERHEAD: usize = 64;
        match &self.0 {
            Small(_) => 0,
            Big(big) => OVERHEAD + (big.bits() / 8) as usize,
        }
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        let small = self.to_i64().zip(u32::try_from(exponent).ok()).and_then(|(base, power)| base.checked_pow(power));
        small.map_or_else(|| Self::narrowed(Pow::pow(&*self.widened(), exponent)), Self::from)
    }

    /// The floored quotient and remainder, unless the divisor is zero.
    pub(crate) fn divide_floored(&self, divisor: &Self) -> Option<(Self, Self)> {
        match (&self.0, &divisor.0) {
            (_, Small(0)) => None,
            (_, Small(-1)) => Some((-self, Self::ZERO)),
            (Small(left), Small(right)) => {
                let (quotient, remainder) = left.div_mod_floor(right);
                Some((quotient.into(), remainder.into()))
            }
            _ => {
                let (quotient, remainder) = self.widened().div_mod_floor(&divisor.widened());
                Some((Self::narrowed(quotient), Self::narrowed(remainder)))
            }
        }
    }

    /// The nearest real to the quotient, even of two integers that no real can hold.
    pub(crate) fn ratio(&self, divisor: &Self) -> f64 {
        const QUOTIENT_BITS: i64 = 66;
        if self.bits().max(divisor.bits()) <= f64::MANTISSA_DIGITS.into() || *divisor == Self::ZERO {
            return self.to_f64() / divisor.to_f64();
        }
        let excess = self.bits() as i64 - divisor.bits() as i64 - QUOTIENT_BITS;
        let numerator = self.widened().abs() << (-excess).max(0);
        let (quotient, remainder) = numerator.div_rem(&(divisor.widened().abs() << excess.max(0)));
        // The lowest bit records that more follows, so that a near tie rounds the right way.
        let quotient = (quotient | BigInt::from(remainder.is_positive())).to_f64().unwrap_or(f64::NAN);
        let excess = excess.clamp(-2000, 2000) as i32;
        let size = quotient * 2f64.powi(excess / 2) * 2f64.powi(excess - excess / 2);
        if self.is_negative() == divisor.is_negative() { size } else { -size }
    }

    /// A real and a power of two whose product is near the integer. The real is finite.
    pub(crate) fn scaled(&self) -> (f64, u64) {
        match self.bits().saturating_sub(1000) {
            0 => (self.to_f64(), 0),
            shift => (Self::narrowed(&*self.widened() >> shift).to_f64(), shift),
        }
    }

    /// Admits a product or power of about `bits`, and counts its work, before it is computed.
    ///
    /// The time for a product grows much faster than its size, and nothing can interrupt it. So a
    /// large one counts against the memory limit by the square of its size: 1 GiB admits 4 MiB.
    #[inline]
    pub(crate) fn admit_product(bits: u64, meter: &Meter) -> Result<()> {
        const BYTES_AT_FACE_VALUE: usize = 16 << 10;
        if bits <= u128::BITS.into() {
            return Ok(());
        }
        let bytes = usize::try_from(bits / 8).unwrap_or(usize::MAX);
        meter.admit(bytes.saturating_mul((bytes / BYTES_AT_FACE_VALUE).max(1)))?;
        meter.steps(Self::product_steps(bits))
    }

    /// The steps of a product of `bits`.
    pub(crate) fn product_steps(bits: u64) -> u64 {
        let words = bits / 64;
        words.saturating_mul(words.isqrt()) / 16
    }

    /// Counts the work of a division, or a change of base, on an integer of `bytes`.
    pub(crate) fn count_division(bytes: usize, meter: &Meter) -> Result<()> {
        let words = bytes as u64 / 8;
        meter.steps(words.saturating_mul(words) / 256)
    }

    /// Admits reading the decimal digits that a text starts with, and counts the work.
    pub(crate) fn admit_digits(text: &str, meter: &Meter) -> Result<()> {
        let bytes = text.bytes().skip(1).take_while(u8::is_ascii_digit).count() * 5 / 12;
        Self::admit_product(bytes as u64 * 8, meter)?;
        Self::count_division(bytes, meter)
    }

    fn widened(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(small) => Cow::Owned((*small).into()),
            Big(big) => Cow::Borrowed(big),
        }
    }

    fn narrowed(big: BigInt) -> Self {
        Self(big.to_i64().map_or_else(|| Big(Arc::new(big)), Small))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident,)*) => {$(
        impl $operator for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Self) -> Integer {
                let small = self.to_i64().zip(other.to_i64()).and_then(|(left, right)| left.$checked(right));
                small.map_or_else(|| Integer::narrowed((&*self.widened()).$method(&*other.widened())), Integer::from)
            }
        }
    )*};
}

operators! {
    Add add checked_add,
    Sub sub checked_sub,
    Mul mul checked_mul,
}

impl Neg for &Integer {
    type Output = Integer;

    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(left), Small(right)) => left.cmp(right),
            _ => self.widened().cmp(&other.widened()),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(small: i64) -> Self {
        Self(Small(small))
    }
}

impl From<i32> for Integer {
    fn from(small: i32) -> Self {
        Self(Small(small.into()))
    }
}

impl From<usize> for Integer {
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| Self::narrowed(count.into()), Self::from)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(small) => small.fmt(f),
            Big(big) => big.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overflow_widens_and_a_small_result_narrows() {
        let least = Integer::from(i64::MIN);
        assert_eq!((-&least).to_string(), "9223372036854775808");
        assert_eq!((-&-&least).to_i64(), Some(i64::MIN));
        assert_eq!(least.divide_floored(&(-1).into()), Some((-&least, Integer::ZERO)));
    }

    #[test]
    fn a_ratio_of_huge_integers_is_finite() {
        let ten = Integer::from(10);
        assert_eq!(ten.pow(400).ratio(&-&ten.pow(399)), -10.0);
        assert_eq!(Integer::ONE.ratio(&ten.pow(25)), 1e-25);
        assert_eq!(Integer::ONE.ratio(&ten.pow(4000)), 0.0);
    }

    #[test]
    fn only_a_sign_and_digits_are_read() {
        for text in ["", "-", "1_000_000_000_000_000_000_000", "+-1", " 1"] {
            assert_eq!(Integer::parse(text, 10), None, "{text}");
        }
    }
}
