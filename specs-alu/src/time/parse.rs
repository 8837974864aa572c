//! Reading a time by a format, as leniently as the original does.

use std::ops::RangeInclusive;
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Timelike};
use dialects_core::{Error, Result};

use super::format::Piece;
use super::{MICROSECONDS, TimeFormat, Zone};
use crate::number::{is_space, skip_spaces};

const MONTHS: &str = "january february march april may june july august september october november december";
const DAYS: &str = "sunday monday tuesday wednesday thursday friday saturday";
const READABLE: &[u8] = b"YymdejHIpMSbBhaAnt%";

impl TimeFormat {
    /// The microseconds since 1970, or 0 for a text that does not fit.
    pub(crate) fn read(&self, text: &[u8], zone: &Zone) -> Result<i64> {
        let mut reader = Reader { rest: text, ..Reader::default() };
        for piece in &self.pieces {
            let fits = match piece {
                Piece::Byte(byte) => reader.byte(*byte),
                Piece::Field(field) if READABLE.contains(&field.letter) => reader.field(field.letter),
                Piece::Field(field) => {
                    return Err(Error::unsupported(format!("`%{}` in a format for reading", char::from(field.letter))));
                }
            };
            if fits.is_none() {
                return Ok(0);
            }
        }
        let digits = reader.rest.iter().take(self.fraction_digits).take_while(|digit| digit.is_ascii_digit());
        let fraction = digits.chain(&[b'0'; 6]).take(6).fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        Ok(reader.seconds(zone).map_or(0, |seconds| seconds * MICROSECONDS + fraction))
    }
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a [u8],
    year: Option<u32>,
    month: Option<u32>,
    day: Option<u32>,
    day_of_year: Option<u32>,
    hour: Option<u32>,
    minute: Option<u32>,
    second: Option<u32>,
    has_twelve_hours: bool,
    is_afternoon: bool,
}

impl Reader<'_> {
    fn byte(&mut self, expected: u8) -> Option<()> {
        if is_space(expected) {
            self.rest = skip_spaces(self.rest);
            return Some(());
        }
        self.rest.split_off_first()?.eq_ignore_ascii_case(&expected).then_some(())
    }

    fn field(&mut self, letter: u8) -> Option<()> {
        match letter {
            b'Y' => self.year = Some(self.number(0..=9999)?),
            b'y' => self.year = Some(1969 + (self.number(0..=99)? + 31) % 100),
            b'm' => self.month = Some(self.number(1..=12)?),
            b'b' | b'B' | b'h' => self.month = Some(self.name(MONTHS)? + 1),
            b'd' | b'e' => self.day = Some(self.byte(b' ').and_then(|()| self.number(1..=31))?),
            b'j' => self.day_of_year = Some(self.number(1..=366)?),
            b'H' => (self.hour, self.has_twelve_hours) = (Some(self.number(0..=23)?), false),
            b'I' => (self.hour, self.has_twelve_hours) = (Some(self.number(1..=12)? % 12), true),
            b'p' => self.is_afternoon = self.name("am pm")? == 1,
            b'M' => self.minute = Some(self.number(0..=59)?),
            b'S' => self.second = Some(self.number(0..=60)?),
            b'a' | b'A' => _ = self.name(DAYS)?,
            b'%' => self.byte(b'%')?,
            _ => self.byte(b' ')?,
        }
        Some(())
    }

    fn number(&mut self, range: RangeInclusive<u32>) -> Option<u32> {
        let most_digits = range.end().ilog10() as usize + 1;
        let count = self.rest.iter().take(most_digits).take_while(|digit| digit.is_ascii_digit()).count();
        let number = self.rest.split_off(..count)?.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
        (count > 0 && range.contains(&number)).then_some(number)
    }

    /// Reads one of the names, whole or by its first three letters, and gives its position.
    fn name(&mut self, names: &str) -> Option<u32> {
        let comes_next =
            |name: &&str| self.rest.get(..name.len()).is_some_and(|next| next.eq_ignore_ascii_case(name.as_bytes()));
        let (position, spelling) = (0..).zip(names.split(' ')).find_map(|(position, name)| {
            Some((position, [name, &name[..name.len().min(3)]].into_iter().find(comes_next)?))
        })?;
        self.rest = &self.rest[spelling.len()..];
        Some(position)
    }

    /// Days past the end of a month roll over into the next, and missing fields come from the clock.
    fn seconds(&self, zone: &Zone) -> Option<i64> {
        let (month, day) = match (self.month, self.day, self.day_of_year) {
            (None, _, Some(day)) | (_, None, Some(day)) => (Some(1), Some(day)),
            (month, day, _) => (month, day),
        };
        let now = std::cell::LazyCell::new(|| local_now(zone).unwrap_or_default());
        let year = self.year.map_or_else(|| now.year(), |year| year as i32);
        let first = NaiveDate::from_ymd_opt(year, month.unwrap_or_else(|| now.month()), 1)?;
        let afternoon = if self.has_twelve_hours && self.is_afternoon { 12 } else { 0 };
        let hours = (day.unwrap_or_else(|| now.day()) - 1) * 24 + self.hour.unwrap_or_else(|| now.hour()) + afternoon;
        let minutes = hours * 60 + self.minute.unwrap_or_else(|| now.minute());
        let seconds = minutes * 60 + self.second.unwrap_or_else(|| now.second());
        zone.instant(NaiveDateTime::from(first).and_utc().timestamp() + i64::from(seconds))
    }
}

fn local_now(zone: &Zone) -> Option<NaiveDateTime> {
    let seconds = i64::try_from(SystemTime::now().duration_since(UNIX_EPOCH).ok()?.as_secs()).ok()?;
    Some(DateTime::from_timestamp(seconds + i64::from(zone.at(seconds)?.ut_offset()), 0)?.naive_utc())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Engine, Settings};

    #[test]
    fn names_days_of_the_year_and_twelve_hours_are_read() {
        let read =
            |text: &str, format| TimeFormat::new(format).read(text.as_bytes(), &Zone::utc()).unwrap() / MICROSECONDS;
        assert_eq!(read("70 032 12:0:1 am", "%y %j %I:%M:%S %p"), 31 * 86_400 + 1);
        assert_eq!(read("FRI jan  2 1970 0:0:0", "%A %B %e %Y %T"), 86_400);
        assert_eq!(read("1970-01-02 24:00:00", "%F %T"), 0);
    }

    #[test]
    fn a_skipped_time_is_read_by_the_earlier_offset() {
        let settings = Settings::new().with_value("timezone", "EST5EDT,M3.2.0,M11.1.0");
        let (zone, format) = (Zone::of(&Engine::new().with_settings(settings)).unwrap(), TimeFormat::new("%F %T"));
        for (text, again) in [("01:59:59", "01:59:59"), ("02:30:00", "03:30:00"), ("03:00:00", "03:00:00")] {
            let time = format.read(format!("2021-03-14 {text}").as_bytes(), &zone).unwrap();
            assert_eq!(format.write(time, &zone).unwrap(), format!("2021-03-14 {again}").as_bytes());
        }
    }
}
