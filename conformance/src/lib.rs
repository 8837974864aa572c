//! Checks the dialects against their manuals and recorded cases. This file runs the Rust in the docs.

#[cfg(all(
    doctest,
    feature = "calcpad",
    feature = "drel",
    feature = "dylan",
    feature = "glish",
    feature = "specs-alu"
))]
mod pages {
    #[doc = include_str!("../../README.md")]
    mod readme {}
    #[doc = include_str!("../../docs/architecture.md")]
    mod architecture {}
    #[doc = include_str!("../../docs/calcpad.md")]
    mod calcpad {}
    #[doc = include_str!("../../docs/calcpad-html.md")]
    mod calcpad_html {}
    #[doc = include_str!("../../docs/drel.md")]
    mod drel {}
    #[doc = include_str!("../../docs/dylan.md")]
    mod dylan {}
    #[doc = include_str!("../../docs/embedding.md")]
    mod embedding {}
    #[doc = include_str!("../../docs/glish.md")]
    mod glish {}
    #[doc = include_str!("../../docs/limits.md")]
    mod limits {}
    #[doc = include_str!("../../docs/specs.md")]
    mod specs {}
}
