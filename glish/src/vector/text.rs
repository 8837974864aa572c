//! A string, which in Glish is bytes.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use dialects_core::Result;
use dialects_core::kit::Meter;

use super::pool;

/// One string: bytes that need not be UTF-8. Clones share them.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(Arc<[u8]>);

impl Text {
    /// About what a string takes besides its bytes.
    pub(crate) const OVERHEAD: usize = 48;
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Borrow<[u8]> for Text {
    fn borrow(&self) -> &[u8] {
        &self.0
    }
}

impl From<&[u8]> for Text {
    fn from(bytes: &[u8]) -> Self {
        pool::note(bytes.len());
        Self(bytes.into())
    }
}

impl From<Vec<u8>> for Text {
    fn from(bytes: Vec<u8>) -> Self {
        bytes.as_slice().into()
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

/// Bytes that are not UTF-8 show as U+FFFD.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self))
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.escape_ascii())
    }
}

/// A vector of new strings, which the memory limit bounds together.
#[derive(Default)]
pub struct Strings {
    pub items: Vec<Text>,
    bytes: usize,
}

impl Strings {
    pub fn push(&mut self, text: &[u8], meter: &Meter) -> Result<()> {
        self.bytes += text.len() + Text::OVERHEAD;
        meter.admit(self.bytes)?;
        meter.reserve(text.len() + Text::OVERHEAD, 1)?;
        meter.step()?;
        self.items.push(text.into());
        Ok(())
    }
}

/// Whether C's `isspace` holds.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The pieces between blanks, tabs and newlines.
pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(|byte| b" \t\n".contains(byte)).filter(|word| !word.is_empty())
}
