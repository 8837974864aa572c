//! Five small formula languages, each with its exact semantics and each behind a feature.
//!
//! ```
//! # #[cfg(all(feature = "calcpad", feature = "glish"))] {
//! // The same name means different things in each.
//! assert_eq!(dialects::calcpad::eval("sin(90)")?.as_f64(), Some(1.0));
//! assert_eq!(dialects::glish::eval("sin(90)")?.as_f64(), Some(90_f64.sin()));
//! # }
//! for dialect in dialects::ALL {
//!     println!("{} has {} functions", dialect.title(), dialect.functions().len());
//! }
//! # Ok::<(), dialects::Error>(())
//! ```
//!
//! | Feature | Gives |
//! | --- | --- |
//! | `calcpad`, `drel`, `dylan`, `glish`, `specs-alu` | that dialect's module; all five are the default |
//! | `calcpad-html` | calculation notes as HTML pages |
//! | `drel-dictionary` | CIF files, DDLm dictionaries, and deriving values from them |
//! | `serde` | `Serialize` for [`Value`] |

#[cfg(feature = "calcpad")]
pub use dialects_calcpad as calcpad;
pub use dialects_core::common::*;
pub use dialects_core::{AnyDialect, Dialect, Engine, Formula, Session};
#[cfg(feature = "drel")]
pub use dialects_drel as drel;
#[cfg(feature = "dylan")]
pub use dialects_dylan as dylan;
#[cfg(feature = "glish")]
pub use dialects_glish as glish;
#[cfg(feature = "specs-alu")]
pub use dialects_specs_alu as specs_alu;

/// The dialects whose features are enabled.
pub const ALL: &[&dyn AnyDialect] = &[
    #[cfg(feature = "drel")]
    &drel::Drel,
    #[cfg(feature = "dylan")]
    &dylan::Dylan,
    #[cfg(feature = "specs-alu")]
    &specs_alu::Specs,
    #[cfg(feature = "calcpad")]
    &calcpad::Calcpad,
    #[cfg(feature = "glish")]
    &glish::Glish,
];
