//! Tests of the public API, and of the language through it.

mod host;
mod language;
mod memory;
mod speed_paths;
mod work;

use dialects_glish::Session;

/// What the command would echo for a text.
#[track_caller]
fn echo(text: &str) -> String {
    Session::new().eval_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn assert_echoes(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(echo(text), *expected, "{text}");
    }
}
