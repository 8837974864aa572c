//! The usual cases of the usual functions, without a call.
//!
//! Sealing makes this sound: no program can give these functions another meaning on these classes.
//! `None` leaves a case, and every error, to the function itself.

use crate::hint::{Primitive, Shortcut};
use crate::number::{Format, Rules, integer};
use crate::value::{Datum, Object};

impl Primitive {
    #[inline(always)]
    pub(super) fn apply(self, left: &Datum, right: &Datum, rules: Rules) -> Option<Datum> {
        match (&left.0, &right.0) {
            (Object::Integer(a), Object::Integer(b)) => self.on_integers(*a, *b, rules),
            _ if self == Self::Identical => Some(Datum::boolean(left.is_identical(right))),
            (Object::Instance(_), _) => None,
            _ => self.on_others(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn on_integers(self, a: i64, b: i64, rules: Rules) -> Option<Datum> {
        if self.is_comparison() { self.compare(a, b) } else { self.integer_result(a, b, rules).map(Datum::integer) }
    }

    #[inline(always)]
    fn is_comparison(self) -> bool {
        use Primitive::{Equal, Greater, GreaterOrEqual, Identical, Less, LessOrEqual, NotEqual};
        matches!(self, Identical | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    #[inline(always)]
    pub(super) fn integer_result(self, a: i64, b: i64, rules: Rules) -> Option<i64> {
        let result = match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Power => integer::power(a, b),
            Self::Minimum => Some(a.min(b)),
            Self::Maximum => Some(a.max(b)),
            Self::Modulo => integer::modulo(a, b),
            Self::Remainder => a.checked_rem(b),
            Self::FloorQuotient => integer::floor_quotient(a, b),
            Self::TruncateQuotient => a.checked_div(b),
            Self::Gcd => integer::gcd(a, b),
            Self::Shift => integer::shift(a, b),
            Self::BitAnd => Some(a & b),
            Self::BitOr => Some(a | b),
            Self::BitXor => Some(a ^ b),
            _ => None,
        };
        result.filter(|result| rules.fits(*result))
    }

    #[inline(never)]
    fn on_others(self, left: &Datum, right: &Datum) -> Option<Datum> {
        let (x, y, format) = match (&left.0, &right.0) {
            (Object::Double(x), _) => (x.get(), exactly(right, Format::Double)?, Format::Double),
            (_, Object::Double(y)) => (exactly(left, Format::Double)?, y.get(), Format::Double),
            (Object::Single(x), _) => (x.get(), exactly(right, Format::Single)?, Format::Single),
            (_, Object::Single(y)) => (exactly(left, Format::Single)?, y.get(), Format::Single),
            (Object::Vector(vector), Object::Integer(index)) if self == Self::Element => {
                return Some(vector.0.get(usize::try_from(*index).ok()?)?.get());
            }
            _ => return None,
        };
        let (result, is_zero) = match self {
            Self::Add => (x + y, x == -y),
            Self::Subtract => (x - y, x == y),
            Self::Multiply => (x * y, x == 0.0 || y == 0.0),
            Self::Divide => (x / y, x == 0.0 && y != 0.0),
            // The original raises no integer to a float power.
            Self::Power if x != 0.0 && !matches!(left.0, Object::Integer(_)) => (x.powf(y), false),
            Self::Minimum => return Some(if x < y { left } else { right }.copy()),
            Self::Maximum => return Some(if y < x { left } else { right }.copy()),
            _ => return self.compare(x, y),
        };
        float(result, is_zero, format)
    }

    #[inline(always)]
    fn compare<T: PartialOrd>(self, a: T, b: T) -> Option<Datum> {
        Some(Datum::boolean(match self {
            Self::Equal | Self::Identical => a == b,
            Self::NotEqual => a != b,
            Self::Less => a < b,
            Self::LessOrEqual => a <= b,
            Self::Greater => a > b,
            Self::GreaterOrEqual => a >= b,
            _ => return None,
        }))
    }
}

impl Shortcut {
    #[inline(always)]
    pub(super) fn apply(self, operand: &Datum, rules: Rules) -> Option<Datum> {
        match operand.0 {
            Object::Integer(integer) => self.on_integer(integer, rules),
            Object::Single(x) => self.on_float(x.get(), Format::Single),
            Object::Double(x) => self.on_float(x.get(), Format::Double),
            _ => None,
        }
    }

    fn on_integer(self, integer: i64, rules: Rules) -> Option<Datum> {
        let result = match self {
            Self::Negative => integer.checked_neg(),
            Self::Abs => integer.checked_abs(),
            Self::Sign(order) => return Some(Datum::boolean(integer.cmp(&0) == order)),
            Self::Parity(bit) => return Some(Datum::boolean(integer & 1 == bit)),
            Self::Float(_) => None,
        };
        result.filter(|result| rules.fits(*result)).map(Datum::integer)
    }

    fn on_float(self, x: f64, format: Format) -> Option<Datum> {
        match self {
            Self::Negative => float(-x, x == 0.0, format),
            Self::Abs => float(x.abs(), x == 0.0, format),
            Self::Sign(order) => Some(Datum::boolean(x.partial_cmp(&0.0) == Some(order))),
            Self::Parity(_) => None,
            Self::Float(function) => float(function(x), false, format),
        }
    }
}

/// A float, or an integer that the format holds exactly, which then computes and compares as that float does.
#[inline(always)]
fn exactly(number: &Datum, format: Format) -> Option<f64> {
    match number.0 {
        Object::Single(float) | Object::Double(float) => Some(float.get()),
        Object::Integer(integer) if integer.unsigned_abs() <= 1 << format.digits() => Some(integer as f64),
        _ => None,
    }
}

/// A result that is normal, or is known to be truly zero and not an underflow.
#[inline(always)]
fn float(result: f64, is_zero: bool, format: Format) -> Option<Datum> {
    match format {
        Format::Single => (is_zero || (result as f32).is_normal()).then(|| Datum::single(result as f32)),
        Format::Double => (is_zero || result.is_normal()).then(|| Datum::double(result)),
    }
}
