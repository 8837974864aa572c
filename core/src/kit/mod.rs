//! Parts for writing a dialect. A host that only embeds one needs none of them.

pub mod cycles;
pub mod degrees;
pub mod digits;
mod dismantle;
#[cfg(feature = "pattern")]
pub mod pattern;
mod scanner;
#[cfg(feature = "simd")]
pub mod simd;
mod tokens;

pub use crate::adapter::{BorrowDatum, FromDatum, IntoContextFunction, IntoDatum, IntoFunction};
pub use crate::dialect::{Interpreter, Program};
pub use crate::function::Language;
pub use crate::library::Entry;
pub use crate::limits::{Meter, Nesting, with_stack};
pub use crate::signature::wrong_arity;
pub use dismantle::{Dismantler, dismantle};
pub use scanner::{Scanner, unexpected_character};
pub use tokens::{Token, Tokens};
