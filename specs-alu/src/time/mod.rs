//! Times as microseconds since 1970, written and read in a time zone.

mod format;
mod parse;
mod zone;

pub use format::TimeFormat;
pub use zone::Zone;

pub(crate) const MICROSECONDS: i64 = 1_000_000;
