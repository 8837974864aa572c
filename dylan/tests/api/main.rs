//! Tests of the public API.

mod embedding;
mod language;
mod laws;
mod limits;
mod memory;
mod openness;
mod shortcuts;

use dialects_dylan::{Error, Session};

/// What `-e` prints.
#[track_caller]
fn printed(text: &str) -> String {
    Session::new().eval_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn failure(text: &str) -> Error {
    Session::new().eval_text(text).expect_err(text)
}
