//! Division to a whole quotient and a remainder.

use std::cmp::Ordering;

use dialects_core::{ErrorKind, Result};

use super::real::Common;
use super::{Format, Real, integer};

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    Nearest,
    Truncate,
}

impl Rounding {
    /// The quotient, which may not fit an integer, and the remainder.
    pub fn divide(self, dividend: Real, divisor: Real) -> Result<(i128, Real)> {
        if divisor.is_zero() {
            return Err(ErrorKind::DivisionByZero.into());
        }
        match dividend.with(divisor) {
            Common::Rational((a, b), (c, d)) => {
                let (quotient, rest) = self.divide_integers(a * d, c * b);
                Ok((quotient, Real::fraction(rest, b * d)?))
            }
            Common::Float(x, y, format) => self.divide_floats(x, y, format),
        }
    }

    fn divide_integers(self, x: i128, y: i128) -> (i128, i128) {
        let (quotient, rest) = (x / y, x % y);
        let against_half = (2 * rest.abs()).cmp(&y.abs());
        let step = if rest == 0 { 0 } else { self.step((x < 0) == (y < 0), against_half, quotient) };
        (quotient + step, rest - step * y)
    }

    fn divide_floats(self, x: f64, y: f64, format: Format) -> Result<(i128, Real)> {
        let quotient = format.round(x / y) as i128;
        // Past this the remainder would be rounding noise.
        i64::try_from(quotient).map_err(|_| integer::overflow())?;
        let rest = format.round(x - format.round(quotient as f64 * y));
        let against_half = rest.abs().total_cmp(&(y.abs() / 2.0));
        match if rest == 0.0 { 0 } else { self.step((x < 0.0) == (y < 0.0), against_half, quotient) } {
            0 => Ok((quotient, format.result(rest)?)),
            step => Ok((quotient + step, format.result(rest - step as f64 * y)?)),
        }
    }

    /// What to add to a quotient that was cut toward zero and left a remainder.
    fn step(self, signs_alike: bool, rest_against_half: Ordering, quotient: i128) -> i128 {
        let moves_away = match self {
            Self::Floor => !signs_alike,
            Self::Ceiling => signs_alike,
            Self::Nearest => rest_against_half.is_gt() || (rest_against_half.is_eq() && quotient % 2 != 0),
            Self::Truncate => false,
        };
        match (moves_away, signs_alike) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => -1,
        }
    }
}
