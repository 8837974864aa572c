//! Loops over blocks of numbers, compiled for the widest vector instructions that the processor has.

mod sine;

use fearless_simd::{Level, dispatch};
pub use sine::{cosines, sines};

/// Runs `work` with those instructions. They reach only what is inlined into it, so mark it `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(Level::new(), _ => work())
}

/// Whether `mul_add` is one instruction within [`vectorized`].
fn has_fused_multiply_add() -> bool {
    cfg_select! {
        any(target_arch = "x86", target_arch = "x86_64") => Level::new().as_avx2().is_some(),
        _ => cfg!(target_arch = "aarch64"),
    }
}
