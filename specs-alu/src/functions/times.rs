//! Times as seconds or microseconds since 1970. A text that does not fit its format reads as 0.

use dialects_core::kit::{Entry, FromDatum};
use dialects_core::{Error, Library, Result};

use super::adapter::{Constants, Hint, Prepared};
use crate::Specs;
use crate::context::Context;
use crate::number::Extended;
use crate::time::{MICROSECONDS, TimeFormat, Zone};
use crate::value::Datum;

/// The microseconds of a written time.
pub fn tf2mcs(text: &[u8], format: &TimeFormat, zone: &Zone) -> Result<i64> {
    format.read(text, zone)
}

/// The seconds of a written time.
pub fn tf2s(text: &[u8], format: &TimeFormat, zone: &Zone) -> Result<Extended> {
    let microseconds = format.read(text, zone)?;
    let fraction = Extended::from(microseconds % MICROSECONDS) / MICROSECONDS.into();
    Ok(Extended::from(microseconds / MICROSECONDS) + fraction)
}

/// A time in microseconds, written.
pub fn mcs2tf(microseconds: i64, format: &TimeFormat, zone: &Zone) -> Result<Vec<u8>> {
    format.write(microseconds, zone)
}

/// A time in seconds, written.
///
/// ```
/// use dialects_specs_alu::functions::{TimeFormat, Zone, s2tf};
///
/// assert_eq!(s2tf(86_400.into(), &TimeFormat::new("%a %F"), &Zone::utc())?, b"Fri 1970-01-02");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
pub fn s2tf(seconds: Extended, format: &TimeFormat, zone: &Zone) -> Result<Vec<u8>> {
    format.write(whole_microseconds(seconds * MICROSECONDS.into())?, zone)
}

pub(crate) fn whole_microseconds(microseconds: Extended) -> Result<i64> {
    microseconds.truncate().ok_or_else(|| Error::domain(format!("{microseconds} microseconds lie beyond the calendar")))
}

impl FromDatum<Specs> for TimeFormat {
    fn from_datum(datum: &Datum) -> Result<Self> {
        // A format takes many times its length once it is read, and no real one comes near this.
        const LONGEST: usize = 1 << 16;
        if datum.size() > LONGEST {
            return Err(Error::domain(format!("a time format has at most {LONGEST} bytes")));
        }
        Ok(Self::new(&*datum.to_text()))
    }
}

/// One of the four functions, on a value as it comes.
type Conversion = fn(&Datum, &TimeFormat, &Zone) -> Result<Datum>;

const CONVERSIONS: [(&str, Conversion); 4] = [
    ("tf2mcs(text, format)", |text, format, zone| tf2mcs(&text.to_text(), format, zone).map(Datum::from)),
    ("tf2s(text, format)", |text, format, zone| tf2s(&text.to_text(), format, zone).map(Datum::from)),
    ("mcs2tf(microseconds, format)", |time, format, zone| mcs2tf(time.to_integer()?, format, zone).map(Datum::from)),
    ("s2tf(seconds, format)", |time, format, zone| s2tf(time.to_extended(), format, zone).map(Datum::from)),
];

fn prepare(convert: Conversion, constants: &Constants) -> Option<Prepared> {
    let format = TimeFormat::from_datum(constants.get(1)?.as_ref().filter(|format| !format.is_omitted())?).ok()?;
    let function = move |context: &mut Context, x: &Datum| convert(x, &format, context.zone()?);
    Some(Prepared::new(function))
}

/// The position is a constant so that the hint can be a plain function.
fn add<const POSITION: usize>(library: &mut Library<Specs>) -> &mut Entry<Specs> {
    let (signature, convert) = CONVERSIONS[POSITION];
    let function = move |context: &mut Context, x: &Datum, format: TimeFormat| convert(x, &format, context.zone()?);
    let hint = Hint { prepare: Some(|_, constants| prepare(CONVERSIONS[POSITION].1, constants)), ..Hint::default() };
    library.add_with_context(signature, function).hinted(hint)
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Times");
    add::<0>(library)
        .about("Microseconds since 1970 of a time in a `strftime` format, or 0 if it does not fit")
        .example("tf2mcs('1970-01-01 00:01:00.5', '%Y-%m-%d %T.%3f')", "60500000");
    add::<1>(library)
        .about("Seconds since 1970 of a time in a `strftime` format, or 0 if it does not fit")
        .example("tf2s('17/Nov/1999:23:59:01', '%d/%b/%Y:%T')", "942883141");
    add::<2>(library)
        .about("Microseconds since 1970 in a `strftime` format, which may end in `%1f` to `%6f` for a fraction")
        .example("mcs2tf(1614834367123456, '%T.%3f')", "05:06:07.123");
    add::<3>(library)
        .about("Seconds since 1970 in a `strftime` format, which may end in `%1f` to `%6f` for a fraction")
        .example("s2tf(0, '%A %d %B %Y')", "Thursday 01 January 1970");
}
