//! The open generic arithmetic of the Dylan language.
