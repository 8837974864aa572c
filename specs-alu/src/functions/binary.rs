//! Numbers as bytes, which are little-endian, and as hexadecimal digits.

use dialects_core::{Error, Library, Result};

use super::adapter::clamped;
use crate::Specs;
use crate::context::Context;
use crate::number::{Extended, leading_integer, skip_spaces};
use crate::print::excerpt;
use crate::value::Datum;

/// The unsigned number in 1 to 8 bytes.
pub fn c2u(bytes: &[u8]) -> Result<u64> {
    if !(1..=8).contains(&bytes.len()) {
        return Err(Error::domain(format!("a binary integer has 1 to 8 bytes, not {}", bytes.len())));
    }
    Ok(little_endian(bytes) as u64)
}

/// The signed number in 1 to 8 bytes.
pub fn c2d(bytes: &[u8]) -> Result<i64> {
    Ok(sign_extended(c2u(bytes)?, 8 * bytes.len()))
}

/// The number in 1 to 8 bytes, which is negative only if there are 8.
pub fn frombin(bytes: &[u8]) -> Result<i64> {
    c2u(bytes).map(u64::cast_signed)
}

/// The `float`, `double` or `long double` in 4, 8 or 16 bytes.
pub fn c2f(bytes: &[u8]) -> Result<Extended> {
    match bytes.len() {
        4 => Ok(f64::from(f32::from_bits(little_endian(bytes) as u32)).into()),
        8 => Ok(f64::from_bits(little_endian(bytes) as u64).into()),
        16 => Ok(Extended::from_bits(little_endian(bytes))),
        length => Err(Error::domain(format!("a binary float has 4, 8 or 16 bytes, not {length}"))),
    }
}

/// An integer in the first of 1, 2, 4 and 8 bytes that fits it. A negative one takes 8.
pub fn tobin(integer: i64) -> Vec<u8> {
    let length = [1, 2, 4].into_iter().find(|length| integer >> (8 * length) == 0).unwrap_or(8);
    integer.to_le_bytes()[..length].to_vec()
}

/// The low 1 to 8 bytes of an integer.
pub fn tobine(integer: i64, length: i64) -> Result<Vec<u8>> {
    match length {
        1..=8 => Ok(integer.to_le_bytes()[..clamped(length)].to_vec()),
        _ => Err(Error::domain(format!("a binary integer has 1 to 8 bytes, not {length}"))),
    }
}

/// The unsigned number in the hexadecimal digits that a text starts with.
pub fn x2u(text: &[u8]) -> Result<u64> {
    let (sign, unsigned) = match skip_spaces(text) {
        [b'-', rest @ ..] => (u64::MAX, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let digits = match unsigned {
        [b'0', b'x' | b'X', rest @ ..] if rest.first().is_some_and(u8::is_ascii_hexdigit) => rest,
        _ => unsigned,
    };
    let mut values = digits.iter().map_while(|digit| char::from(*digit).to_digit(16)).map(u64::from);
    let first = values.next().ok_or_else(|| not_hexadecimal(text))?;
    let magnitude = values.try_fold(first, |sum, value| Some(sum.checked_mul(16)? + value));
    Ok(magnitude.ok_or_else(|| beyond_64_bits(text))?.wrapping_mul(sign))
}

/// With a positive `length`, the two's complement in the first so many digits; else [`x2u`] as a Str.
pub fn x2d(text: &[u8], length: Option<i64>) -> Result<Datum> {
    let Some(length @ 1..) = length else { return Ok(x2u(text)?.to_string().into_bytes().into()) };
    match &text[..text.len().min(clamped(length)).min(16)] {
        [] => Ok(Datum::ZERO),
        digits if digits.iter().all(u8::is_ascii_hexdigit) => Ok(sign_extended(x2u(digits)?, 4 * digits.len()).into()),
        _ => Err(not_hexadecimal(text)),
    }
}

/// The integer that a text starts with, as 64 bits in lower-case hexadecimal.
pub fn d2x(text: &[u8]) -> Result<String> {
    let integer = leading_integer(text).ok_or_else(|| Error::domain(format!("{} is no integer", excerpt(text))))?;
    u64::try_from(integer.unsigned_abs()).map_err(|_| beyond_64_bits(text))?;
    Ok(format!("{:x}", integer as u64))
}

/// Two hexadecimal digits for each byte.
pub fn c2x(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])).collect()
}

/// A byte for each two hexadecimal digits.
pub fn x2ch(digits: &[u8]) -> Result<Vec<u8>> {
    let value = |digit: Option<&u8>| char::from(*digit?).to_digit(16);
    let bytes = digits.chunks(2).map(|pair| Some((value(pair.first())? * 16 + value(pair.get(1))?) as u8));
    let bytes: Option<_> = bytes.collect();
    bytes.ok_or_else(|| Error::domain(format!("{} is not pairs of hexadecimal digits", excerpt(digits))))
}

/// Eight binary digits for each byte: the conversion `C2B`.
pub fn c2b(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| b'0' + (byte >> bit & 1))).collect()
}

/// A byte for each eight binary digits, and one for those left over: the conversion `B2C`.
pub fn b2c(digits: &[u8]) -> Result<Vec<u8>> {
    if digits.iter().any(|digit| !matches!(digit, b'0' | b'1')) {
        return Err(Error::domain(format!("{} is not binary digits", excerpt(digits))));
    }
    Ok(digits.chunks(8).map(|group| group.iter().fold(0, |byte, digit| byte << 1 | digit & 1)).collect())
}

/// The bitwise AND of two texts, as long as the shorter.
pub fn bitand(x: &[u8], y: &[u8]) -> Vec<u8> {
    x.iter().zip(y).map(|(x, y)| x & y).collect()
}

/// The bitwise OR of two texts, as long as the shorter.
pub fn bitor(x: &[u8], y: &[u8]) -> Vec<u8> {
    x.iter().zip(y).map(|(x, y)| x | y).collect()
}

/// The bitwise exclusive OR of two texts, as long as the shorter.
pub fn bitxor(x: &[u8], y: &[u8]) -> Vec<u8> {
    x.iter().zip(y).map(|(x, y)| x ^ y).collect()
}

fn little_endian(bytes: &[u8]) -> u128 {
    bytes.iter().rfold(0, |sum, byte| sum << 8 | u128::from(*byte))
}

fn sign_extended(value: u64, bits: usize) -> i64 {
    (value << (64 - bits)).cast_signed() >> (64 - bits)
}

fn not_hexadecimal(text: &[u8]) -> Error {
    Error::domain(format!("{} is not hexadecimal", excerpt(text)))
}

fn beyond_64_bits(text: &[u8]) -> Error {
    Error::overflow(format!("{} does not fit 64 bits", excerpt(text)))
}

fn c2u_in(context: &mut Context, bytes: &[u8]) -> Result<Datum> {
    let unsigned = c2u(bytes)?;
    match i64::try_from(unsigned) {
        Ok(integer) => Ok(integer.into()),
        Err(_) if context.engine.follows_original() => {
            Err(Error::overflow(format!("{unsigned} does not fit a 64-bit integer")))
        }
        Err(_) => Ok(unsigned.to_string().into_bytes().into()),
    }
}

fn c2d_in(context: &mut Context, bytes: &[u8]) -> Result<i64> {
    if context.engine.follows_original() && !bytes.len().is_power_of_two() { frombin(bytes) } else { c2d(bytes) }
}

fn tobine_in(context: &mut Context, integer: i64, length: i64) -> Result<Vec<u8>> {
    match length {
        _ if !context.engine.follows_original() => tobine(integer, length),
        8 | 16 | 32 | 64 => tobine(integer, length / 8),
        _ => Err(Error::domain(format!("the original takes 8, 16, 32 or 64 bits, not {length}"))),
    }
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Bytes and hexadecimal");
    library
        .add_with_context("c2u(bytes)", c2u_in)
        .about("Unsigned number in 1 to 8 bytes, lowest first")
        .example("c2u(tobin(200))", "200");
    library
        .add_with_context("c2d(bytes)", c2d_in)
        .about("Signed number in 1 to 8 bytes, lowest first")
        .example("c2d(tobin(200))", "-56");
    library.add("c2f(bytes)", c2f).about("Float in 4, 8 or 16 bytes").example("c2f(x2ch('0000c03f'))", "1.5");
    library
        .add("frombin(bytes)", frombin)
        .about("Number in 1 to 8 bytes, lowest first; negative only if there are 8")
        .example("frombin('AB')", "16961");
    library
        .add("tobin(n)", tobin)
        .about("An integer in the first of 1, 2, 4 and 8 bytes that fits")
        .example("tobin(16961)", "AB");
    library
        .add_with_context("tobine(n, length)", tobine_in)
        .about("The low 1 to 8 bytes of an integer")
        .example("c2x(tobine(258, 3))", "020100");
    library
        .add("x2d(digits, [length])", x2d)
        .about("Value of hexadecimal digits: unsigned, or the two's complement in the first so many")
        .example("x2d('ff')", "255")
        .example("x2d('ff', 2)", "-1");
    library.add("d2x(n)", d2x).about("An integer in hexadecimal").example("d2x(48879)", "beef");
    library
        .add_with_context("c2x(bytes)", |context: &mut Context, bytes: &[u8]| {
            context.meter.reserve(bytes.len(), 2).map(|()| c2x(bytes))
        })
        .about("Two hexadecimal digits for each byte")
        .example("c2x('Hi!')", "486921");
    library.add("x2ch(digits)", x2ch).about("A byte for each two hexadecimal digits").example("x2ch('4f6B')", "Ok");
    library
        .add("bitand(x, y)", bitand)
        .about("Bitwise AND of two texts, as long as the shorter")
        .example("bitand('abc', '__')", "AB");
    library
        .add("bitor(x, y)", bitor)
        .about("Bitwise OR of two texts, as long as the shorter")
        .example("bitor('AB', '  ')", "ab");
    library
        .add("bitxor(x, y)", bitxor)
        .about("Bitwise exclusive OR of two texts, as long as the shorter")
        .example("bitxor('aB', '  ')", "Ab");
}
