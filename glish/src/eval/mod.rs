//! Tree → compiled code → value.

mod compile;
mod interpreter;
mod machine;
mod program;
mod symbols;

pub use interpreter::Interpreter;
pub use machine::Machine;
pub use program::Program;
