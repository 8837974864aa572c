//! Tests of the built command.

// A build with only some of the dialects leaves parts of the harness unused.
#![cfg_attr(
    not(all(feature = "calcpad", feature = "drel", feature = "dylan", feature = "glish", feature = "specs-alu")),
    allow(dead_code)
)]

#[cfg(feature = "calcpad")]
mod calcpad;
#[cfg(feature = "drel")]
mod drel;
#[cfg(feature = "dylan")]
mod dylan;
#[cfg(feature = "glish")]
mod glish;
mod harness;
#[cfg(feature = "calcpad")]
mod html;
#[cfg(all(feature = "calcpad", feature = "drel", feature = "dylan", feature = "glish", feature = "specs-alu"))]
mod shared;
#[cfg(feature = "specs-alu")]
mod specs;
