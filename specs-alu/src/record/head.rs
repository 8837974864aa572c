//! The words or fields in the first two blocks of a text, which is all of most lines. They are found without a search.

use std::ops::Range;

use fearless_simd::Simd;

use super::Part;
use super::lanes::BLOCK;
use super::separators::Separators;

/// For each byte, the numbers of its set bits, one to a byte.
static SET_BITS: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 1_usize);
    while byte < table.len() {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// The items that end in a text's first bytes.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    /// For words, the offset of each one's start and end. For fields, -1 and then that of each one's end.
    /// It is so long that any `u8` is a place for eight more.
    edges: [u8; 256 + 8],
    has_words: bool,
    count: u8,
}

impl Head {
    /// All of a text that is shorter than this is in its head.
    pub const LENGTH: usize = 2 * BLOCK;

    pub fn new() -> Self {
        Self { edges: [0; _], has_words: true, count: 0 }
    }

    /// Splits the text of that `length` which starts in the blocks.
    #[inline(always)]
    pub fn split(
        &mut self,
        simd: impl Simd,
        [low, high]: &[[u8; BLOCK]; 2],
        length: usize,
        part: Part,
        set: &Separators,
    ) {
        let high = if length > BLOCK { set.mask(simd, high) } else { 0 };
        let beyond = if length < Self::LENGTH { u128::MAX << length } else { 0 };
        let separators = u128::from(set.mask(simd, low)) | u128::from(high) << BLOCK | beyond;
        let after_separator = separators << 1 | 1;
        let (edges, first) = match part {
            Part::Word => (separators ^ after_separator, 0),
            Part::Field => (separators & !(beyond & after_separator), 1),
        };
        self.edges[0] = u8::MAX;
        let mut end = self.list(edges as u64, 0, first);
        if length >= BLOCK {
            end = self.list((edges >> BLOCK) as u64, BLOCK, end);
        }
        self.has_words = part == Part::Word;
        self.count = if self.has_words { end / 2 } else { end - 1 };
    }

    /// Lists the edges in the block at `offset` from place `end` on, without a branch, and gives the place after them.
    #[inline(always)]
    fn list(&mut self, edges: u64, offset: usize, mut end: u8) -> u8 {
        for (group, bits) in edges.to_le_bytes().into_iter().enumerate() {
            let offsets = SET_BITS[usize::from(bits)] + u64::from_le_bytes([(offset + 8 * group) as u8; 8]);
            self.edges[usize::from(end)..][..8].copy_from_slice(&offsets.to_le_bytes());
            end += bits.count_ones() as u8;
        }
        end
    }

    /// Where an item lies. They count from 1 at the start of the head, and from -1 at its end.
    #[inline(always)]
    pub fn item(&self, number: i64) -> Option<Range<usize>> {
        let position = (if number < 0 { i64::from(self.count) + number } else { number - 1 }) as u64;
        if position >= self.count.into() {
            return None;
        }
        let place = usize::from((position as u8) << u8::from(self.has_words));
        Some(self.edges[place].wrapping_add(u8::from(!self.has_words)).into()..self.edges[place + 1].into())
    }
}
