//! What the five dialects share: values, errors, limits, the function trait and the engine.
//!
//! A host names a dialect crate, which re-exports these types. They behave alike in all five.
//!
//! ```
//! use dialects_core::{Limits, Value};
//!
//! let cell = Value::from(vec![5.4, 5.4, 7.1]);
//! assert_eq!(Vec::<f64>::try_from(cell)?, [5.4, 5.4, 7.1]);
//!
//! let limits = Limits::new().with_steps(1_000_000).with_memory(16 << 20);
//! assert_eq!(limits.steps(), Some(1_000_000));
//! # Ok::<(), dialects_core::Error>(())
//! ```
//!
//! The [`kit`] module is for those who write a dialect.

mod adapter;
mod dialect;
mod engine;
mod error;
mod formula;
mod front;
mod function;
mod host;
pub mod kit;
mod library;
mod limits;
#[cfg(feature = "serde")]
mod serialize;
mod session;
mod signature;
mod source;
mod value;

pub use common::*;
pub use dialect::Dialect;
pub use engine::Engine;
pub use formula::Formula;
pub use function::Function;
pub use session::{AnyDialect, Session};

/// The types that every dialect crate re-exports as they are.
pub mod common {
    pub use crate::adapter::Rest;
    pub use crate::engine::Follow;
    pub use crate::error::{Error, ErrorKind, Limit, NameKind, Result};
    pub use crate::host::{Access, Capture, Sink};
    pub use crate::library::{Description, Example, Library};
    pub use crate::limits::{Cancel, Limits};
    pub use crate::source::{Location, Source, Span};
    pub use crate::value::Value;
}
