//! Integers as two's complement bits.

use dialects_core::{Error, Library, Rest, Result};

use crate::Dylan;
use crate::hint::Primitive;
use crate::number::integer;

/// The bitwise inclusive or; 0 of no integers.
pub fn logior(integers: &[i64]) -> i64 {
    integers.iter().fold(0, |bits, integer| bits | integer)
}

/// The bitwise exclusive or; 0 of no integers.
pub fn logxor(integers: &[i64]) -> i64 {
    integers.iter().fold(0, |bits, integer| bits ^ integer)
}

/// The bitwise and; -1 of no integers.
pub fn logand(integers: &[i64]) -> i64 {
    integers.iter().fold(-1, |bits, integer| bits & integer)
}

/// The bitwise complement.
pub fn lognot(integer: i64) -> i64 {
    !integer
}

/// `logbit?`: whether a bit is set. From 63 up, every bit is the sign.
pub fn is_logbit(index: i64, integer: i64) -> Result<bool> {
    if index < 0 {
        return Err(Error::domain(format!("there is no bit {index}")));
    }
    Ok((integer >> index.min(63)) & 1 == 1)
}

/// Shifts left, or for a negative `count` right, rounding down.
pub fn ash(integer: i64, count: i64) -> Result<i64> {
    integer::shift(integer, count).ok_or_else(integer::overflow)
}

/// The bits that an integer needs, without its sign.
pub fn integer_length(integer: i64) -> i64 {
    (i64::BITS - integer.max(!integer).leading_zeros()).into()
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Bits");
    library
        .add("logior(integers...)", |integers: Rest<i64>| logior(&integers))
        .hinted(Primitive::BitOr.into())
        .about("Bitwise inclusive or")
        .example("logior(12, 10)", "14");
    library
        .add("logxor(integers...)", |integers: Rest<i64>| logxor(&integers))
        .hinted(Primitive::BitXor.into())
        .about("Bitwise exclusive or")
        .example("logxor(1, 3, 7)", "5");
    library
        .add("logand(integers...)", |integers: Rest<i64>| logand(&integers))
        .hinted(Primitive::BitAnd.into())
        .about("Bitwise and")
        .example("logand(#xABCD, #xFF)", "205");
    library.add("lognot(integer)", lognot).about("Bitwise complement").example("lognot(5)", "-6");
    library.add("logbit?(index, integer)", is_logbit).about("Whether a bit is set").example("logbit?(3, -8)", "#t");
    library
        .add("ash(integer, count)", ash)
        .hinted(Primitive::Shift.into())
        .about("Shifts left, or right for a negative count")
        .example("ash(8, 1)", "16")
        .example("ash(-7, -1)", "-4");
    library
        .add("integer-length(integer)", integer_length)
        .about("The bits that an integer needs, without its sign")
        .example("integer-length(-256)", "8");
}
