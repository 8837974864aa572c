//! The words or fields in the first two blocks of a text, which is all of most lines. They are found without a search.

use std::num::NonZero;
use std::ops::Range;

use super::Part;
use super::lanes::{BLOCK, Lanes};
use super::separators::Separators;

/// A bit for each of a text's first bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Head {
    /// Bytes past the end of the text count as separators.
    separators: u128,
    starts: u128,
    /// The starts without the first `skipped`, as the last look-up left them.
    later_starts: u128,
    skipped: u64,
}

impl Head {
    /// All of a text that is shorter than this is in its head.
    pub const LENGTH: usize = 2 * BLOCK;

    /// Splits the text of that `length` which starts in the blocks.
    #[inline(always)]
    pub fn new(lanes: Lanes, [low, high]: &[[u8; BLOCK]; 2], length: usize, part: Part, set: &Separators) -> Self {
        let high = if length > BLOCK { set.mask(lanes, high) } else { 0 };
        let beyond = if length < Self::LENGTH { u128::MAX << length } else { 0 };
        let separators = u128::from(set.mask(lanes, low)) | u128::from(high) << BLOCK | beyond;
        let starts = (separators << 1 | 1) & !if part == Part::Word { separators } else { beyond };
        Self { separators, starts, later_starts: starts, skipped: 0 }
    }

    /// Where an item lies within the head. They count from 1 at its start, and from -1 at its end.
    #[inline(always)]
    pub fn item(&mut self, number: i64) -> Option<Range<usize>> {
        let position = (if number < 0 { i64::from(self.starts.count_ones()) + number } else { number - 1 }) as u64;
        let (mut starts, skipped) =
            if position < self.skipped { (self.starts, 0) } else { (self.later_starts, self.skipped) };
        if position >= u128::BITS.into() {
            return None;
        }
        for _ in skipped..position {
            starts &= starts.wrapping_sub(1);
        }
        (self.later_starts, self.skipped) = (starts, position);
        let start = NonZero::new(starts)?.trailing_zeros();
        let end = (self.separators & (starts | starts.wrapping_neg())).trailing_zeros();
        Some(start as usize..end as usize)
    }
}
