//! Classifying the bytes of a block at once, with the vector instructions that the processor has.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

/// So many bytes are classified at once, one to a bit.
pub(crate) const BLOCK: usize = 64;

/// A bit for each byte of the block that is `wanted`.
#[inline(always)]
pub(crate) fn equal_bytes(simd: impl Simd, block: &[u8; BLOCK], wanted: u8) -> u64 {
    u8x64::from_slice(simd, block).simd_eq(wanted).to_bitmask()
}

/// A bit for each byte of the block that C's `isspace` holds for.
#[inline(always)]
pub(super) fn spaces(simd: impl Simd, block: &[u8; BLOCK]) -> u64 {
    let bytes = u8x64::from_slice(simd, block);
    (bytes.simd_eq(b' ') | (bytes - b'\t').simd_le(b'\r' - b'\t')).to_bitmask()
}

/// A bit for each byte of the block that passes the test.
#[inline(always)]
pub(super) fn passing(simd: impl Simd, block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
    equal_bytes(simd, &block.map(|byte| test(byte).into()), 1)
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::number::is_space;

    #[test]
    fn all_instructions_classify_every_byte_alike() {
        for (first, level) in (0..=u8::MAX).flat_map(|first| [(first, Level::baseline()), (first, Level::new())]) {
            let block = std::array::from_fn(|offset| first.wrapping_add(offset as u8));
            let expected =
                |test: fn(u8) -> bool| block.iter().rfold(0, |bits, byte| bits << 1 | u64::from(test(*byte)));
            assert_eq!(dispatch!(level, simd => spaces(simd, &block)), expected(is_space));
            assert_eq!(dispatch!(level, simd => passing(simd, &block, is_space)), expected(is_space));
            assert_eq!(dispatch!(level, simd => equal_bytes(simd, &block, 0xe9)), expected(|byte| byte == 0xe9));
        }
    }
}
