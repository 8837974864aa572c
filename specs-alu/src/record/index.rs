//! Finds the words or fields of a text, 64 bytes at a time and only as far as is asked.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::Part;
use super::head::Head;
use super::lanes::BLOCK;
use super::separators::Separators;

/// What is known so far of one text's words or fields. Every call must pass that same text.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    part: Part,
    separators: Separators,
    blocks: Vec<Block>,
    found: usize,
    head: Head,
    /// Whether the head is known, and is all of the text.
    is_short: bool,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    /// Bytes past the end of the text count as separators.
    separators: u64,
    starts: u64,
    starts_before: usize,
}

impl Index {
    pub fn new(part: Part, separators: Separators) -> Self {
        Self { part, separators, blocks: Vec::new(), found: 0, head: Head::new(), is_short: false }
    }

    pub fn separators(&self) -> Separators {
        self.separators
    }

    /// Makes ready for another text.
    #[inline]
    pub fn forget(&mut self) {
        self.blocks.clear();
        self.found = 0;
        self.is_short = false;
    }

    /// Makes ready for another text, to be split in another way.
    pub fn reset(&mut self, part: Part, separators: Separators) {
        (self.part, self.separators) = (part, separators);
        self.forget();
    }

    pub fn count(&mut self, text: &[u8]) -> usize {
        while self.scan(text) {}
        self.found
    }

    /// As [`item`](Self::item), for the text that is the first `length` bytes of `window`.
    #[inline(always)]
    pub fn item_within(&mut self, window: &[u8], length: usize, number: i64) -> Option<Range<usize>> {
        if self.is_short || self.scan_short(window, length) {
            self.head.item(number)
        } else {
            self.item(&window[..length], number)
        }
    }

    #[inline(never)]
    fn scan_short(&mut self, window: &[u8], length: usize) -> bool {
        let (Some(blocks), true) = (window.as_chunks().0.first_chunk(), length < Head::LENGTH) else { return false };
        dispatch!(Level::new(), simd => self.head.split(simd, blocks, length, self.part, &self.separators));
        self.is_short = true;
        true
    }

    /// Where an item lies. They count from 1 at the start, and from -1 at the end.
    #[inline(never)]
    pub fn item(&mut self, text: &[u8], number: i64) -> Option<Range<usize>> {
        let distance = usize::try_from(number.unsigned_abs()).ok()?;
        let position = if number < 0 { self.count(text).checked_sub(distance)? } else { distance.checked_sub(1)? };
        while self.found <= position {
            if !self.scan(text) {
                return None;
            }
        }
        let at = self.blocks.partition_point(|block| block.starts_before <= position) - 1;
        let block = self.blocks[at];
        let offset =
            (block.starts_before..position).fold(block.starts, |starts, _| starts & (starts - 1)).trailing_zeros();
        let start = at * BLOCK + offset as usize;
        Some(match block.separators >> offset {
            0 => start..self.first_separator(text, at + 1),
            later => start..start + later.trailing_zeros() as usize,
        })
    }

    fn first_separator(&mut self, text: &[u8], mut at: usize) -> usize {
        while at < self.blocks.len() || self.scan(text) {
            match self.blocks[at].separators {
                0 => at += 1,
                separators => return at * BLOCK + separators.trailing_zeros() as usize,
            }
        }
        text.len()
    }

    /// Takes in the next block, if there is one.
    fn scan(&mut self, text: &[u8]) -> bool {
        let Some(rest @ [_, ..]) = text.get(self.blocks.len() * BLOCK..) else { return false };
        let missing = BLOCK.saturating_sub(rest.len());
        let within = u64::MAX >> missing;
        let separators = !within
            | match rest.first_chunk().or(text.last_chunk()) {
                Some(block) => self.mask(block) >> missing,
                None => {
                    let mut block = [0; BLOCK];
                    block[..rest.len()].copy_from_slice(rest);
                    self.mask(&block)
                }
            };
        let after_separator = separators << 1 | self.blocks.last().map_or(1, |last| last.separators >> 63);
        let starts = after_separator & if self.part == Part::Word { !separators } else { within };
        self.blocks.push(Block { separators, starts, starts_before: self.found });
        self.found += starts.count_ones() as usize;
        true
    }

    #[inline(never)]
    fn mask(&self, block: &[u8; BLOCK]) -> u64 {
        dispatch!(Level::new(), simd => self.separators.mask(simd, block))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn items_are_those_of_a_plain_split(runs in prop::collection::vec((0..3_usize, prop_oneof![1..4_usize, 60..70_usize]), 0..12)) {
            let text: Vec<u8> = runs.iter().flat_map(|&(kind, length)| vec![b"a\xff "[kind]; length]).collect();
            for separators in [Separators::Whitespace, Separators::BLANK, Separators::of(b" ,")] {
                for part in [Part::Word, Part::Field] {
                    let mut expected: Vec<&[u8]> = text.split(|byte| *byte == b' ').collect();
                    expected.pop_if(|last| last.is_empty());
                    expected.retain(|item| part == Part::Field || !item.is_empty());
                    let mut index = Index::new(part, separators);
                    let found: Vec<&[u8]> = (1..).map_while(|number| Some(&text[index.item(&text, number)?])).collect();
                    prop_assert_eq!(&found, &expected);
                    let window = [&text[..], &b"x y".repeat(50)].concat();
                    for number in (-14..14).filter(|number| *number != 0) {
                        prop_assert_eq!(index.item_within(&window, text.len(), number), index.item(&text, number));
                    }
                    prop_assert_eq!(index.item(&text, -1).map(|range| &text[range]), expected.last().copied());
                }
            }
        }
    }
}
