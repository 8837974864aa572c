//! Classifying the bytes of a block at once, with the vector instructions that the processor has.

#[cfg(target_arch = "x86_64")]
use pulp::{cast, x86::V3};

use crate::number::is_space;

/// So many bytes are classified at once, one to a bit.
pub(crate) const BLOCK: usize = 64;

/// The instructions to use.
#[derive(Clone, Copy)]
pub(crate) enum Lanes {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
}

impl Lanes {
    /// Runs `work` with the best instructions. Only what is inlined into it is compiled for them.
    #[inline(always)]
    pub fn with_best<T>(work: impl FnOnce(Self) -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = V3::try_new() {
            return simd.vectorize(
                #[inline(always)]
                || work(Self::Avx2(simd)),
            );
        }
        work(Self::Portable)
    }

    /// A bit for each byte of the block that is `wanted`.
    #[inline(always)]
    pub fn equal(self, block: &[u8; BLOCK], wanted: u8) -> u64 {
        match self {
            Self::Portable => mask(block, move |byte| byte == wanted),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => agreement(simd, cast(*block), [simd.avx._mm256_set1_epi8(wanted as i8); 2]),
        }
    }

    /// A bit for each byte of the block that C's `isspace` holds for.
    #[inline(always)]
    pub fn spaces(self, block: &[u8; BLOCK]) -> u64 {
        match self {
            Self::Portable => mask(block, is_space),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => {
                // No two spaces have the same low four bits, so those look up the one that a byte could be.
                let table = cast([*b" \0\0\0\0\0\0\0\0\t\n\x0b\x0c\r\0\0"; 2]);
                let [low, high]: Halves = cast(*block);
                let spaces = [simd.avx2._mm256_shuffle_epi8(table, low), simd.avx2._mm256_shuffle_epi8(table, high)];
                agreement(simd, [low, high], spaces)
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
type Halves = [std::arch::x86_64::__m256i; 2];

/// A bit for each byte that is the same in both.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn agreement(V3 { avx2, .. }: V3, left: Halves, right: Halves) -> u64 {
    let low = avx2._mm256_movemask_epi8(avx2._mm256_cmpeq_epi8(left[0], right[0]));
    let high = avx2._mm256_movemask_epi8(avx2._mm256_cmpeq_epi8(left[1], right[1]));
    u64::from(low as u32) | u64::from(high as u32) << 32
}

/// A bit for each byte that passes the test. In this form, and out of line, the compiler makes vector
/// instructions of it. They leave bit `k` of byte `j` as the flag of byte `8k + j`.
#[inline(never)]
pub(super) fn mask(block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_instructions_classify_every_byte_alike() {
        for first in 0..=u8::MAX {
            let block = std::array::from_fn(|offset| first.wrapping_add(offset as u8));
            let expected =
                |test: fn(u8) -> bool| block.iter().rfold(0, |bits, byte| bits << 1 | u64::from(test(*byte)));
            let masks = |lanes: Lanes| [lanes.spaces(&block), lanes.equal(&block, 0xe9)];
            assert_eq!(masks(Lanes::Portable), [expected(is_space), expected(|byte| byte == 0xe9)]);
            assert_eq!(Lanes::with_best(masks), masks(Lanes::Portable));
        }
    }
}
