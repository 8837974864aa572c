//! Tests of the public API.

#[cfg(feature = "dictionary")]
mod dictionary;
mod embedding;
#[cfg(feature = "dictionary")]
mod files;
mod language;
mod properties;
