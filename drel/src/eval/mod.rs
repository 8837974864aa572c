//! Tree → compiled code → value.

mod code;
mod compile;
pub mod data;
mod interpreter;
mod machine;
#[cfg(feature = "dictionary")]
mod method;
mod program;
#[cfg(feature = "dictionary")]
mod totals;

#[cfg(feature = "dictionary")]
pub use code::Function;
pub use interpreter::Interpreter;
#[cfg(feature = "dictionary")]
pub use method::Method;
pub use program::Program;
