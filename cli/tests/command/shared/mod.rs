//! What does not belong to one dialect.

mod compare;
mod driver;
#[cfg(unix)]
mod repl;
