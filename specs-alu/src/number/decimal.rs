//! Exact conversion between 80-bit floats and decimal digits.
//!
//! Everyday magnitudes need one 128-bit product or quotient. The others go through big integers.

use dialects_core::kit::digits::Digits;
use num_bigint::BigUint;

use super::{Extended, shift_rounding};

/// Every power of five that a significand can hold.
const POWERS_OF_FIVE: [u64; 28] = {
    let mut powers = [1; 28];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 5;
        index += 1;
    }
    powers
};

/// No 80-bit float has more decimal places, or more significant digits.
const MOST_DIGITS: usize = 16_445;

/// What a Float's text says: at most 18 digits, without zeros at their end, times a power of ten.
///
/// The original keeps each result as that text. Keeping this gives the same numbers without the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub digits: u64,
    pub exponent: i32,
    pub negative: bool,
    pub infinite: bool,
}

impl Decimal {
    pub const PRECISION: i32 = 18;

    pub fn new(negative: bool, mut digits: u64, mut exponent: i32) -> Self {
        if digits == 0 {
            exponent = 0;
        } else if digits.is_multiple_of(10) {
            for count in [16, 8, 4, 2, 1] {
                if digits.is_multiple_of(10_u64.pow(count)) {
                    digits /= 10_u64.pow(count);
                    exponent += count as i32;
                }
            }
        }
        Self { digits, exponent, negative, infinite: false }
    }

    /// The number rounded to 18 digits, unless it is NaN.
    pub fn nearest(x: Extended) -> Option<Self> {
        if x.significand == 0 {
            return (!x.is_nan()).then(|| Self { infinite: x.is_infinite(), ..Self::new(x.negative, 0, 0) });
        }
        let digits_at = |places| match x.scale_quickly(places) {
            Some(digits) => digits as u64,
            None => x.scale_slowly(places).iter_u64_digits().next().unwrap_or(0),
        };
        let places = Self::PRECISION - 1 - x.least_decimal_exponent();
        Some(match digits_at(places) {
            digits if digits <= 10_u64.pow(Self::PRECISION as u32) => Self::new(x.negative, digits, -places),
            _ => Self::new(x.negative, digits_at(places - 1), 1 - places),
        })
    }

    #[inline]
    pub fn value(self) -> Extended {
        if self.infinite {
            return Extended::INFINITY.with_sign(self.negative);
        }
        Extended::from_decimal(self.digits, self.exponent).with_sign(self.negative)
    }
}

impl Extended {
    /// The number nearest to `digits` times ten to `exponent`.
    #[inline]
    pub(super) fn from_decimal(digits: u64, exponent: i32) -> Self {
        if exponent == 0 {
            return digits.into();
        }
        let Some(&five) = POWERS_OF_FIVE.get(exponent.unsigned_abs() as usize) else {
            return Self::from_big_decimal(digits.into(), exponent);
        };
        let five = Self::from(five);
        let ten = Self { exponent: five.exponent + exponent.abs(), ..five };
        if exponent < 0 { Self::from(digits) / ten } else { Self::from(digits) * ten }
    }

    #[cold]
    pub(crate) fn from_big_decimal(digits: BigUint, exponent: i32) -> Self {
        let (numerator, denominator) = ratio(digits, exponent, 0);
        let shift = 127 + denominator.bits() as i32 - numerator.bits() as i32;
        let (numerator, denominator) = shifted(numerator, denominator, shift);
        let quotient = &numerator / &denominator;
        let is_inexact = &quotient * denominator != numerator;
        Self::round(false, u128::try_from(quotient).unwrap_or(0) | u128::from(is_inexact), exponent - shift)
    }

    /// A finite number's digits up to `places` after the point, without the point or the sign.
    pub(crate) fn digits_to_place(self, places: usize) -> String {
        let exact = places.min(MOST_DIGITS);
        let mut digits = self.scaled_text(exact as i32);
        digits.extend(std::iter::repeat_n('0', places - exact));
        digits
    }

    /// A finite number rounded to `count` significant digits, and at least one.
    pub(crate) fn significant_digits(self, count: usize) -> Digits {
        let exact = count.clamp(1, MOST_DIGITS);
        let mut exponent = if self.is_zero() { 0 } else { self.least_decimal_exponent() };
        let mut digits = self.scaled_text(exact as i32 - 1 - exponent);
        if digits.len() > exact {
            exponent += 1;
            digits = self.scaled_text(exact as i32 - 1 - exponent);
        }
        digits.extend(std::iter::repeat_n('0', count.saturating_sub(digits.len())));
        Digits { negative: self.negative, digits, exponent }
    }

    /// The power of ten of the first digit, or one less.
    #[inline]
    fn least_decimal_exponent(self) -> i32 {
        const LOG10_2: i64 = 1_292_913_986;
        ((i64::from(self.exponent + 63) * LOG10_2) >> 32) as i32
    }

    fn scaled_text(self, places: i32) -> String {
        match self.scale_quickly(places) {
            Some(digits) => itoa::Buffer::new().format(digits).to_owned(),
            None => self.scale_slowly(places).to_string(),
        }
    }

    /// The magnitude times ten to `places`, rounded to a whole number with ties to even.
    #[inline]
    fn scale_quickly(self, places: i32) -> Option<u128> {
        let five = *POWERS_OF_FIVE.get(usize::try_from(places).ok()?)?;
        let shift = u32::try_from(-self.exponent - places).ok().filter(|shift| (1..128).contains(shift))?;
        Some(shift_rounding(u128::from(self.significand) * u128::from(five), shift))
    }

    #[cold]
    fn scale_slowly(self, places: i32) -> BigUint {
        let (numerator, denominator) = ratio(self.significand.into(), places, self.exponent + places);
        let quotient = &numerator / &denominator;
        let twice_remainder = (numerator - &quotient * &denominator) << 1_u8;
        let rounds_up = twice_remainder > denominator || twice_remainder == denominator && quotient.bit(0);
        quotient + u8::from(rounds_up)
    }
}

/// `whole` times powers of five and two, as a fraction.
fn ratio(whole: BigUint, fives: i32, twos: i32) -> (BigUint, BigUint) {
    let power = BigUint::from(5_u8).pow(fives.unsigned_abs());
    if fives < 0 { shifted(whole, power, twos) } else { shifted(whole * power, 1_u8.into(), twos) }
}

fn shifted(numerator: BigUint, denominator: BigUint, twos: i32) -> (BigUint, BigUint) {
    if twos < 0 { (numerator, denominator << -twos) } else { (numerator << twos, denominator) }
}
