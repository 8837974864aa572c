//! The public API, as a host uses it.

mod formulas;
mod language;
mod notes;

use dialects_calcpad::{Error, Session};

#[track_caller]
fn shown(text: &str) -> String {
    Session::new().eval_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn refused(text: &str) -> Error {
    Session::new().eval_text(text).expect_err(text)
}
