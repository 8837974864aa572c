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
    #[inline(always)]
    pub(super) fn mask(&self, block: &[u8; BLOCK]) -> u64 {
        match *self {
            Self::Whitespace => mask(block, is_space),
            Self::One(only) => mask(block, move |byte| byte == only),
            Self::Any(_) => mask(block, |byte| self.contains(byte)),
        }
    }
}

/// In this form, and out of line, it all becomes vector instructions. They leave bit `k` of byte `j`
/// as the flag of byte `8k + j`.
#[inline(never)]
fn mask(block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
    const BITS: [[u8; 8]; 8] = [[1; 8], [2; 8], [4; 8], [8; 8], [16; 8], [32; 8], [64; 8], [128; 8]];
    let mut flags = [0; BLOCK];
    for ((flag, byte), bit) in flags.iter_mut().zip(block).zip(BITS.as_flattened()) {
        *flag = u8::from(test(*byte)).wrapping_neg() & bit;
    }
    transposed(flags.as_chunks().0.iter().fold(0, |matrix, group| matrix | u64::from_le_bytes(*group)))
}

/// Transposes 8 by 8 bits, by swapping ever larger squares.
#[inline(always)]
fn transposed(matrix: u64) -> u64 {
    const SWAPS: [(u32, u64); 3] =
        [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0x0000_0000_f0f0_f0f0)];
    SWAPS.iter().fold(matrix, |matrix, (distance, upper)| {
        let differences = (matrix ^ matrix >> distance) & upper;
        matrix ^ differences ^ differences << distance
    })
}
