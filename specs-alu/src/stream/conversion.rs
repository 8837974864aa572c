//! The conversions that a data field can apply before it is placed.

use dialects_core::Result;

use crate::context::Context;
use crate::functions::{self, TimeFormat, whole_microseconds};
use crate::number::{Extended, Number};
use crate::time::MICROSECONDS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Conversion {
    Text(Text),
    /// It takes a format.
    Time(Time),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Text {
    Ucase,
    Lcase,
    Rot13,
    Bswap,
    C2x,
    X2ch,
    D2x,
    X2d,
    C2b,
    B2c,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Time {
    S2tf,
    Mcs2tf,
    Ti2f,
    Tf2s,
    Tf2mcs,
    Tf2i,
}

impl Conversion {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "ucase" => Self::Text(Text::Ucase),
            "lcase" => Self::Text(Text::Lcase),
            "rot13" => Self::Text(Text::Rot13),
            "bswap" => Self::Text(Text::Bswap),
            "c2x" => Self::Text(Text::C2x),
            "x2ch" => Self::Text(Text::X2ch),
            "d2x" => Self::Text(Text::D2x),
            "x2d" => Self::Text(Text::X2d),
            "c2b" => Self::Text(Text::C2b),
            "b2c" => Self::Text(Text::B2c),
            "s2tf" => Self::Time(Time::S2tf),
            "mcs2tf" => Self::Time(Time::Mcs2tf),
            "ti2f" => Self::Time(Time::Ti2f),
            "tf2s" => Self::Time(Time::Tf2s),
            "tf2mcs" => Self::Time(Time::Tf2mcs),
            "tf2i" => Self::Time(Time::Tf2i),
            _ => return None,
        })
    }
}

/// A conversion with all that it needs.
pub(super) enum Converter {
    Text(Text),
    Time(Time, TimeFormat),
}

impl Converter {
    pub fn apply(&self, text: &[u8], context: &Context) -> Result<Vec<u8>> {
        let growth = match self {
            Self::Text(Text::C2b) => 8,
            Self::Text(Text::C2x) => 2,
            _ => 1,
        };
        context.meter.reserve(text.len(), growth)?;
        match self {
            Self::Text(conversion) => conversion.apply(text),
            Self::Time(conversion, format) => conversion.apply(text, format, context),
        }
    }
}

impl Text {
    fn apply(self, text: &[u8]) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Ucase => functions::ucase(text),
            Self::Lcase => functions::lcase(text),
            Self::Rot13 => functions::rot13(text),
            Self::Bswap => functions::reverse(text),
            Self::C2x => functions::c2x(text),
            Self::X2ch => functions::x2ch(text)?,
            Self::D2x => functions::d2x(text)?.into(),
            Self::X2d => functions::x2u(text)?.to_string().into(),
            Self::C2b => functions::c2b(text),
            Self::B2c => functions::b2c(text)?,
        })
    }
}

impl Time {
    fn apply(self, text: &[u8], format: &TimeFormat, context: &Context) -> Result<Vec<u8>> {
        let zone = context.zone()?;
        let write_rounded = |scale: i64| {
            let microseconds = Number::read(text).value * scale.into();
            let half = Extended::from(0.5).with_sign(microseconds.is_negative());
            format.write(whole_microseconds(microseconds + half)?, zone)
        };
        Ok(match self {
            Self::S2tf => write_rounded(MICROSECONDS)?,
            Self::Mcs2tf => write_rounded(1)?,
            Self::Ti2f => match text.try_into() {
                Ok(bytes) => format.write(i64::from_le_bytes(bytes), zone)?,
                Err(_) => Vec::new(),
            },
            Self::Tf2s => seconds(format.read(text, zone)?).into(),
            Self::Tf2mcs => format.read(text, zone)?.to_string().into(),
            Self::Tf2i => format.read(text, zone)?.to_le_bytes().into(),
        })
    }
}

fn seconds(microseconds: i64) -> String {
    let sign = if microseconds < 0 { "-" } else { "" };
    format!("{sign}{}.{:06}", (microseconds / MICROSECONDS).abs(), (microseconds % MICROSECONDS).abs())
}
