//! Powers and logarithms over the whole range, worked out with 128 bits and rounded once.

use super::Extended;

/// ln 2 in 128 binary places.
const LN_2: u128 = 0xB172_17F7_D1CF_79AB_C9E3_B398_03F2_F6AF;

/// A magnitude of `bits` times two to `exponent`, with a sign.
#[derive(Clone, Copy)]
struct Wide {
    negative: bool,
    bits: u128,
    exponent: i32,
}

impl Wide {
    fn new(negative: bool, bits: u128, exponent: i32) -> Self {
        let shift = bits.leading_zeros() % 128;
        Self { negative, bits: bits << shift, exponent: exponent - shift as i32 }
    }

    fn times(self, other: Self) -> Self {
        let bits = high_product(self.bits, other.bits);
        Self::new(self.negative != other.negative, bits, self.exponent + other.exponent + 128)
    }

    /// The binary logarithm of a finite number's magnitude. Each squaring yields one more bit of it.
    fn log2(x: Extended) -> Self {
        let (mut rest, mut fraction) = (u128::from(x.significand) << 64, 0_u128);
        for _ in 0..128 {
            let square = high_product(rest, rest);
            let bit = square >> 127;
            fraction = fraction << 1 | bit;
            rest = std::hint::select_unpredictable(bit == 1, square, square << 1);
        }
        let floor = x.exponent + 63;
        let (whole, fraction) = match floor {
            0.. => (floor.unsigned_abs(), fraction),
            _ => (floor.unsigned_abs() - u32::from(fraction != 0), fraction.wrapping_neg()),
        };
        let width = u32::BITS - whole.leading_zeros();
        Self::new(floor < 0, u128::from(whole).unbounded_shl(128 - width) | fraction >> width, width as i32 - 128)
    }

    /// Two to this power, by the series of the exponential function.
    fn exp2(self) -> Extended {
        const PLACES: i32 = 112;
        const ONE: u128 = 1 << 127;
        if self.bits != 0 && self.exponent >= -PLACES {
            return if self.negative { Extended::ZERO } else { Extended::INFINITY };
        }
        let magnitude = self.bits.unbounded_shr((self.exponent + PLACES).unsigned_abs()) as i128;
        let fixed = if self.negative { -magnitude } else { magnitude };
        let x = high_product((fixed as u128) << (128 - PLACES), LN_2);
        let power = (1..=28).rev().fold(ONE, |sum, term| ONE + high_product(sum, x) / term);
        Extended::round(false, power, (fixed >> PLACES) as i32 - 127)
    }
}

/// The upper half of a product, rounded down.
fn high_product(x: u128, y: u128) -> u128 {
    let halves = |wide: u128| (wide >> 64, wide & u128::from(u64::MAX));
    let ((x1, x0), (y1, y0)) = (halves(x), halves(y));
    let (carry, middle) = halves(x1 * y0 + ((x0 * y0) >> 64));
    x1 * y1 + carry + ((x0 * y1 + middle) >> 64)
}

impl Extended {
    /// The natural logarithm.
    pub(crate) fn ln(self) -> Self {
        if self.is_zero() {
            return -Self::INFINITY;
        }
        if self.negative || self.significand == 0 {
            return if self.negative { Self::NAN } else { self };
        }
        let logarithm = Wide::log2(self).times(Wide::new(false, LN_2, -128));
        Self::round(logarithm.negative, logarithm.bits, logarithm.exponent)
    }

    /// C's `powl`.
    pub(crate) fn pow(self, y: Self) -> Self {
        let (x, is_odd) = (self.with_sign(false), y.is_whole() && !(y / 2.into()).is_whole());
        if y.is_zero() || self == Self::ONE || x == Self::ONE && y.is_infinite() {
            return Self::ONE;
        }
        if x.is_nan() || y.is_nan() {
            return Self::NAN;
        }
        let magnitude = if x.significand == 0 || y.is_infinite() {
            if (x > Self::ONE) == y.negative { Self::ZERO } else { Self::INFINITY }
        } else if let Some(small @ -3..=3) = y.truncate().filter(|_| y.is_whole()) {
            // The original's C library multiplies these out, and its roundings show in the 18th digit.
            let factor = if small < 0 { Self::ONE / x } else { x };
            (1..small.abs()).fold(factor, |product, _| product * factor)
        } else if self.negative && !y.is_whole() {
            return Self::NAN;
        } else {
            Wide::log2(x).times(Wide::new(y.negative, y.significand.into(), y.exponent)).exp2()
        };
        magnitude.with_sign(self.negative && is_odd)
    }
}
