//! How specs writes numbers: C's `%Lg`, `%Lf` and `%Le`.

use std::fmt;

use crate::number::{Decimal, Extended};

/// Hands the pieces of a Float's text, which is `%.18Lg`, to `write`.
pub(crate) fn decimal(number: Decimal, mut write: impl FnMut(&[u8])) {
    const ZEROS: &[u8] = b"000000000000000000";
    if number.negative {
        write(b"-");
    }
    if number.infinite {
        return write(b"inf");
    }
    let (mut buffer, mut exponent_buffer) = (itoa::Buffer::new(), itoa::Buffer::new());
    let digits = buffer.format(number.digits).as_bytes();
    let first = number.exponent + digits.len() as i32 - 1;
    let pieces: &[&[u8]] = if !(-4..Decimal::PRECISION).contains(&first) {
        let point: &[u8] = if digits.len() > 1 { b"." } else { b"" };
        let mark: &[u8] = if first < 0 { b"e-" } else { b"e+" };
        let exponent = exponent_buffer.format(first.unsigned_abs()).as_bytes();
        &[&digits[..1], point, &digits[1..], mark, &ZEROS[..usize::from(exponent.len() == 1)], exponent]
    } else if number.exponent >= 0 {
        &[digits, &ZEROS[..number.exponent as usize]]
    } else if first >= 0 {
        &[&digits[..=first as usize], b".", &digits[first as usize + 1..]]
    } else {
        &[b"0.", &ZEROS[..(-first - 1) as usize], digits]
    };
    pieces.iter().for_each(|piece| write(piece));
}

/// The form in which [`fmt`](crate::functions::fmt) writes a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// So many significant digits, with an exponent only where needed: C's `%g`.
    #[default]
    General,
    /// So many digits after the point: `%f`.
    Fixed,
    /// So many digits after the point, and an exponent: `%e`.
    Scientific,
}

pub(crate) fn notated(x: Extended, notation: Notation, precision: usize) -> String {
    if x.is_nan() || x.is_infinite() {
        return x.to_string();
    }
    match notation {
        Notation::General => x.significant_digits(precision).general(precision),
        Notation::Scientific => x.significant_digits(precision + 1).exponential(),
        Notation::Fixed => fixed(x, precision),
    }
}

fn fixed(x: Extended, places: usize) -> String {
    let mut text = x.digits_to_place(places);
    if text.len() <= places {
        text.insert_str(0, &"0".repeat(places + 1 - text.len()));
    }
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    if x.is_negative() {
        text.insert(0, '-');
    }
    text
}

/// A written number with another decimal `point`, and its whole part grouped by three.
pub(crate) fn punctuated(number: &str, point: u8, separator: Option<u8>) -> Vec<u8> {
    let (sign, unsigned) = number.as_bytes().split_at(usize::from(number.starts_with('-')));
    let (whole, rest) = unsigned.split_at(unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let mut text = Vec::with_capacity(number.len() + whole.len() / 3);
    text.extend(sign);
    for (index, group) in whole.rchunks(3).rev().enumerate() {
        text.extend(separator.filter(|_| index > 0));
        text.extend(group);
    }
    text.extend(rest.iter().map(|&byte| if byte == b'.' { point } else { byte }));
    text
}

/// The start of a user's text, for a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LONGEST: usize = 60;
    let shown = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]).replace(char::is_control, "\u{fffd}");
    format!("`{shown}{}`", if text.len() > LONGEST { "..." } else { "" })
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(nearest) = Decimal::nearest(*self) else { return f.write_str("NaN") };
        let mut text = Vec::new();
        decimal(nearest, |piece| text.extend(piece));
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

/// With the 21 digits that tell any two apart.
impl fmt::Debug for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&notated(*self, Notation::General, 21))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_appears_below_a_ten_thousandth_and_from_19_digits() {
        for text in ["0.0001", "1e-05", "-1.5e-300", "123456789012345678", "1e+18", "1200", "-0", "12.5", "1e+4000"] {
            assert_eq!(text.parse::<Extended>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn notations_agree_with_the_standard_library_on_doubles() {
        for x in [0.5, 2.5, 0.125, -0.001, 999.9996, 1e22, 5e-324, 0.0] {
            for places in [0, 2, 3, 40] {
                assert_eq!(notated(x.into(), Notation::Fixed, places), format!("{x:.places$}"));
                let scientific = dialects_core::kit::digits::Digits::rounded(x, places + 1).exponential();
                assert_eq!(notated(x.into(), Notation::Scientific, places), scientific);
            }
        }
    }
}
