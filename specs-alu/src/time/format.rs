//! Time formats, and writing by them as C's `strftime` does.

use chrono::format::{Item, StrftimeItems};
use chrono::{DateTime, Datelike, FixedOffset};
use dialects_core::{Error, Result};

use super::{MICROSECONDS, Zone};

/// A `strftime` format, which may end in `%0f` to `%6f` for so many digits of a second.
#[derive(Clone, Debug)]
pub struct TimeFormat {
    pub(super) pieces: Vec<Piece>,
    pub(super) fraction_digits: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Byte(u8),
    Field(Box<Field>),
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub letter: u8,
    items: Vec<Item<'static>>,
    upper_case: bool,
}

/// The conversions of C that chrono writes alike, and the two that it does not: `%Y` and `%Z`.
const LETTERS: &[u8] = b"aAbBcCdeGghHIjklmMnpPrsStuUVwWxXyYzZ%";

impl TimeFormat {
    /// Reads a format. What is no conversion stands for itself.
    pub fn new(format: impl AsRef<[u8]>) -> Self {
        let (format, fraction_digits) = match format.as_ref() {
            [before @ .., b'%', digits @ b'0'..=b'6', b'f'] => (before, usize::from(digits - b'0')),
            format => (format, 0),
        };
        let mut pieces = Vec::new();
        read_pieces(format, &mut pieces);
        Self { pieces, fraction_digits }
    }

    pub(crate) fn write(&self, microseconds: i64, zone: &Zone) -> Result<Vec<u8>> {
        let seconds = microseconds.div_euclid(MICROSECONDS);
        let beyond = || Error::domain(format!("the time {seconds} lies beyond the calendar"));
        let kind = zone.at(seconds).ok_or_else(beyond)?;
        let offset = FixedOffset::east_opt(kind.ut_offset()).ok_or_else(beyond)?;
        let time = DateTime::from_timestamp(seconds, 0).ok_or_else(beyond)?.with_timezone(&offset);
        time.naive_utc().checked_add_offset(offset).ok_or_else(beyond)?;

        let (mut text, mut written) = (Vec::with_capacity(32), String::new());
        for piece in &self.pieces {
            match piece {
                Piece::Byte(byte) => text.push(*byte),
                Piece::Field(field) => {
                    field.write(&time, kind.time_zone_designation(), &mut written).map_err(|_| beyond())?;
                    text.extend_from_slice(written.as_bytes());
                }
            }
        }
        let mut buffer = itoa::Buffer::new();
        let fraction = buffer.format(MICROSECONDS + microseconds.rem_euclid(MICROSECONDS));
        text.extend_from_slice(&fraction.as_bytes()[1..][..self.fraction_digits]);
        Ok(text)
    }
}

impl Field {
    /// field = "%" { "-" | "_" | "0" | "^" | "E" | "O" } letter
    fn new(flags: &[u8], letter: u8) -> Option<Self> {
        let items =
            |padding: &str| StrftimeItems::new(&format!("%{padding}{}", char::from(letter))).parse_to_owned().ok();
        let padding = flags.iter().rfind(|flag| b"-_0".contains(flag)).map(|flag| char::from(*flag).to_string());
        let items = padding.and_then(|padding| items(&padding)).or_else(|| items(""))?;
        LETTERS.contains(&letter).then(|| Self { letter, items, upper_case: flags.contains(&b'^') })
    }

    fn write(&self, time: &DateTime<FixedOffset>, zone_name: &str, text: &mut String) -> std::fmt::Result {
        text.clear();
        match self.letter {
            b'Y' => text.push_str(itoa::Buffer::new().format(time.year())),
            b'Z' => text.push_str(zone_name),
            b's' => text.push_str(itoa::Buffer::new().format(time.timestamp())),
            b'z' => time.format_with_items(self.items.iter()).write_to(text)?,
            _ => time.naive_local().format_with_items(self.items.iter()).write_to(text)?,
        }
        if self.upper_case {
            text.make_ascii_uppercase();
        }
        Ok(())
    }
}

fn read_pieces(mut format: &[u8], pieces: &mut Vec<Piece>) {
    while let Some(&byte) = format.split_off_first() {
        let flags = format.iter().take(3).take_while(|flag| b"-_0^EO".contains(flag)).count();
        match format.get(flags).filter(|_| byte == b'%') {
            Some(b'D') => read_pieces(b"%m/%d/%y", pieces),
            Some(b'F') => read_pieces(b"%Y-%m-%d", pieces),
            Some(b'R') => read_pieces(b"%H:%M", pieces),
            Some(b'T') => read_pieces(b"%H:%M:%S", pieces),
            Some(&letter) if let Some(field) = Field::new(&format[..flags], letter) => {
                pieces.push(Piece::Field(Box::new(field)));
            }
            _ => {
                pieces.push(Piece::Byte(byte));
                continue;
            }
        }
        format = &format[flags + 1..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(microseconds: i64, format: &str) -> String {
        String::from_utf8(TimeFormat::new(format).write(microseconds, &Zone::utc()).unwrap()).unwrap()
    }

    #[test]
    fn conversions_are_those_of_the_c_locale() {
        assert_eq!(
            written(0, "%c|%x|%r|%-d|%^b|%Z|%s|%%|%q"),
            "Thu Jan  1 00:00:00 1970|01/01/70|12:00:00 AM|1|JAN|UTC|0|%|%q"
        );
    }

    #[test]
    fn a_fraction_counts_only_at_the_end() {
        assert_eq!(written(1_250_000, "%3f %S.%3f"), "%3f 01.250");
        assert_eq!(written(-250_000, "%Y %T.%2f"), "1969 23:59:59.75");
    }
}
