//! Sets of bytes that part words or fields.

use fearless_simd::Simd;

use super::lanes::{BLOCK, equal_bytes, passing, spaces};
use crate::number::is_space;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Separators {
    /// What C's `isspace` holds for.
    Whitespace,
    One(u8),
    Any([u64; 4]),
}

impl Separators {
    pub const BLANK: Self = Self::One(b' ');
    pub const TAB: Self = Self::One(b'\t');

    pub fn of(bytes: &[u8]) -> Self {
        if let [only] = bytes {
            return Self::One(*only);
        }
        let mut members = [0; 4];
        bytes.iter().for_each(|byte| members[usize::from(byte / 64)] |= 1 << (byte % 64));
        Self::Any(members)
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        match self {
            Self::Whitespace => is_space(byte),
            Self::One(only) => byte == *only,
            Self::Any(members) => members[usize::from(byte / 64)] >> (byte % 64) & 1 == 1,
        }
    }

    /// A bit for each byte of the block that is a separator.
    #[inline(always)]
    pub(super) fn mask(&self, simd: impl Simd, block: &[u8; BLOCK]) -> u64 {
        match *self {
            Self::Whitespace => spaces(simd, block),
            Self::One(only) => equal_bytes(simd, block, only),
            Self::Any(_) => passing(simd, block, |byte| self.contains(byte)),
        }
    }
}
