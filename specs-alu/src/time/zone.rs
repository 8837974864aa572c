//! Time zones, and which one an engine may use.

use dialects_core::{Error, ErrorKind, Result};
use tz::{LocalTimeType, TimeZone, TimeZoneSettings};

use crate::Engine;

/// The rules of a time zone.
#[derive(Clone, Debug)]
pub struct Zone(TimeZone);

impl Zone {
    /// Universal time.
    pub fn utc() -> Self {
        Self::from_rule("UTC0").unwrap_or_else(|| Self(TimeZone::utc()))
    }

    /// The engine's zone: the configured `timezone`, else `TZ`, else the system's.
    ///
    /// An engine that may not read the environment has UTC for the last two. One that may read
    /// nothing at all can be configured only with `UTC` or a POSIX rule such as `CET-1CEST,M3.5.0,M10.5.0/3`.
    pub fn of(engine: &Engine) -> Result<Self> {
        let access = engine.access();
        let Some(name) = engine.settings().value("timezone").map(String::from_utf8_lossy) else {
            let zone = match engine.environment_variable("TZ") {
                Some(name) => name.to_str().and_then(|name| TimeZone::from_posix_tz(name).ok()),
                None => access.allows_environment().then(TimeZone::local).and_then(Result::ok),
            };
            return Ok(zone.map_or_else(Self::utc, Self));
        };
        if name == "UTC" {
            Ok(Self::utc())
        } else if access.allows_environment() || access.allows_files() {
            TimeZone::from_posix_tz(&name).map(Self).map_err(|_| Error::domain(format!("unknown time zone `{name}`")))
        } else {
            Self::from_rule(&name).ok_or_else(|| ErrorKind::Denied(format!("reading the time zone {name}")).into())
        }
    }

    fn from_rule(rule: &str) -> Option<Self> {
        TimeZoneSettings::new(&[], |_| Err("no files".into())).parse_posix_tz(rule).ok().map(Self)
    }

    /// The offset and the abbreviation at a number of seconds since 1970.
    pub(super) fn at(&self, seconds: i64) -> Option<&LocalTimeType> {
        let last = || {
            let zone = self.0.as_ref();
            zone.local_time_types().get(zone.transitions().last()?.local_time_type_index())
        };
        self.0.find_local_time_type(seconds).ok().or_else(last)
    }

    /// The instant at which the clocks show `local`. A time that they skip is read by the offset before the change.
    pub(super) fn instant(&self, local: i64) -> Option<i64> {
        let offset_at = |seconds| self.at(seconds).map(|kind| i64::from(kind.ut_offset()));
        let guess = offset_at(local - offset_at(local)?)?;
        Some(local - guess.min(offset_at(local - guess)?))
    }
}
