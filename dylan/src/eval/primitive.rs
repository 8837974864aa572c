//! The usual cases of the usual functions, without a call.
//!
//! Sealing makes this sound: no program can give these functions another meaning on these classes.
//! `None` leaves a case, and every error, to the function itself.

use crate::code::Primitive;
use crate::number::{Rules, integer};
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
        // An integer that a double holds exactly adds and compares as that double does.
        let exact = |integer: i64| i32::try_from(integer).ok().map(f64::from);
        match (&left.0, &right.0) {
            (Object::Double(x), Object::Double(y)) => self.on_doubles(x.get(), y.get()),
            (Object::Double(x), Object::Integer(n)) => self.on_doubles(x.get(), exact(*n)?),
            (Object::Integer(n), Object::Double(y)) => self.on_doubles(exact(*n)?, y.get()),
            (Object::Single(x), Object::Single(y)) => match self.arithmetic(x.get(), y.get()) {
                Some(result) => Some(result as f32).filter(|single| single.is_normal()).map(Datum::single),
                None => self.compare(x.get(), y.get()),
            },
            (Object::Vector(vector), Object::Integer(index)) if self == Self::Element => {
                Some(vector.0.get(usize::try_from(*index).ok()?)?.get())
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn on_doubles(self, x: f64, y: f64) -> Option<Datum> {
        match self.arithmetic(x, y) {
            Some(result) => result.is_normal().then(|| Datum::double(result)),
            None => self.compare(x, y),
        }
    }

    #[inline(always)]
    fn arithmetic(self, x: f64, y: f64) -> Option<f64> {
        match self {
            Self::Add => Some(x + y),
            Self::Subtract => Some(x - y),
            Self::Multiply => Some(x * y),
            Self::Divide => Some(x / y),
            _ => None,
        }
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
