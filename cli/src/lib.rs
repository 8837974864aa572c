//! The `dialects` command. To embed a dialect, use the `dialects` crate instead.
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     dialects_cli::main()
//! }
//! ```

// A build with only some of the dialects leaves parts of the shared code unused.
#![cfg_attr(
    not(all(feature = "calcpad", feature = "drel", feature = "dylan", feature = "glish", feature = "specs-alu")),
    allow(dead_code)
)]

mod catalogue;
mod command;
mod compare;
mod console;
mod diagnostics;
mod dialects;
mod driver;
mod failure;
mod operations;
mod options;
mod repl;

pub use command::main;
