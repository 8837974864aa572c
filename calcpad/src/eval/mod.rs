//! Trees → compiled nodes → values.
//!
//! The [`Machine`] evaluates any node, with units and complex numbers. Compiled formulas, `$`
//! commands and plots are specialised further, by [`fast`], to code that sees only `f64`.

mod blocks;
mod calls;
mod code;
mod commands;
mod compile;
mod fast;
mod interpreter;
mod machine;
mod memory;
mod program;
mod runner;
mod sampling;
mod statement;
mod unsupported;

pub use interpreter::Interpreter;
pub(crate) use machine::Machine;
pub use program::Program;
pub(crate) use runner::{Observer, run};
pub(crate) use sampling::Samples;
