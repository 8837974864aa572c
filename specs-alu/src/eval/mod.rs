//! Tree → code for a small stack machine → value.

mod code;
mod compile;
mod interpreter;
mod program;

pub(crate) use code::Code;
pub(crate) use compile::Compiler;
pub use interpreter::Interpreter;
pub use program::Program;
