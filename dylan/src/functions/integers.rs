//! Divisors, multiples, roots and logarithms of integers.

use dialects_core::{Error, Library, Result};

use crate::Dylan;
use crate::classes::Builtin::Integer;
use crate::hint::{Hint, Primitive};
use crate::number::integer;

/// The greatest common divisor, which is never negative.
pub fn gcd(a: i64, b: i64) -> Result<i64> {
    integer::gcd(a, b).ok_or_else(integer::overflow)
}

/// The least common multiple, which is never negative.
pub fn lcm(a: i64, b: i64) -> Result<i64> {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let multiple = a.checked_div(integer::unsigned_gcd(a, b)).unwrap_or(0).checked_mul(b);
    multiple.and_then(|multiple| multiple.try_into().ok()).ok_or_else(integer::overflow)
}

/// The square root, rounded down.
pub fn isqrt(integer: i64) -> Result<i64> {
    integer.checked_isqrt().ok_or_else(|| Error::domain(format!("{integer} has no real square root")))
}

/// The logarithm to base 2, rounded down.
pub fn ilog2(integer: i64) -> Result<i64> {
    integer.checked_ilog2().map(i64::from).ok_or_else(|| Error::domain(format!("{integer} has no real logarithm")))
}

pub(super) fn register(library: &mut Library<Dylan>) {
    let open = Hint::sealed(&[&[Integer, Integer]]);
    library.family("Integers");
    library
        .add("gcd(a, b)", gcd)
        .hinted(open.with(Primitive::Gcd))
        .about("Greatest common divisor; open")
        .example("gcd(-12, 18)", "6");
    library.add("lcm(a, b)", lcm).hinted(open).about("Least common multiple; open").example("lcm(4, 6)", "12");
    library.add("isqrt(integer)", isqrt).about("Square root, rounded down").example("isqrt(99)", "9");
    library.add("ilog2(integer)", ilog2).about("Logarithm to base 2, rounded down").example("ilog2(1000)", "9");
}
