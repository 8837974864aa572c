//! Sets of bytes that part words or fields.

use crate::number::is_space;

/// So many bytes are classified at once, one to a bit.
pub(super) const BLOCK: usize = 64;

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
    #[inline]
    pub(super) fn mask(&self, block: &[u8; BLOCK]) -> u64 {
        match *self {
            Self::Whitespace => mask(block, is_space),
            Self::One(only) => mask(block, |byte| byte == only),
            Self::Any(_) => mask(block, |byte| self.contains(byte)),
        }
    }
}

/// The first loop becomes vector instructions, and the product gathers eight of its flags into a byte.
#[inline(always)]
fn mask(block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; BLOCK];
    for (flag, byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(test(*byte));
    }
    let groups = flags.as_chunks().0.iter().map(|group| u64::from_le_bytes(*group).wrapping_mul(GATHER) >> 56);
    groups.enumerate().fold(0, |mask, (index, bits)| mask | bits << (8 * index))
}
