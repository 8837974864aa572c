//! Loops over blocks of numbers, compiled for the widest vector instructions that the processor has.

mod sine;

pub use sine::{cosines, sines};

/// Runs `work` with those instructions. They reach only what is inlined into it, so mark it `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// Whether `mul_add` is one instruction within [`vectorized`].
fn has_fused_multiply_add() -> bool {
    !matches!(pulp::Arch::new(), pulp::Arch::Scalar)
}
