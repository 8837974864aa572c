//! Tree → compiled code → value.

mod call;
mod compile;
mod constants;
mod control;
mod define;
mod dispatch;
pub(crate) mod errors;
mod instances;
mod integers;
mod interpreter;
mod loops;
mod machine;
mod names;
mod primitive;
mod program;
mod run;
mod signal;
mod unknown;
mod variables;

pub(crate) use call::Keywords;
pub use interpreter::Interpreter;
pub use machine::Machine;
pub use program::Program;
pub(crate) use signal::Outcome;
pub use signal::Signal;
