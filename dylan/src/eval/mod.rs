//! Tree → compiled code → value.

mod compile;
mod constants;

pub(crate) mod errors;

mod interpreter;

mod machine;
mod names;

mod program;

pub use interpreter::Interpreter;
pub(crate) use machine::{Keywords, Outcome};
pub use machine::{Machine, Signal};
pub use program::Program;
