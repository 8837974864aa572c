//! Tests of the public API.

mod embedding;
mod limits;
mod shortcuts;
mod streams;
mod units;

use dialects_specs_alu::{Engine, Result, Specification};

/// What a specification writes for an input.
fn run_with(engine: &Engine, units: &str, input: &str) -> Result<String> {
    let mut output = Vec::new();
    Specification::new(engine, units)?.run(input.as_bytes(), &mut output)?;
    Ok(String::from_utf8_lossy(&output).into_owned())
}

#[track_caller]
fn run(units: &str, input: &str) -> String {
    run_with(&Engine::new(), units, input).unwrap()
}

#[track_caller]
fn failure(units: &str, input: &str) -> String {
    run_with(&Engine::new(), units, input).unwrap_err().to_string()
}
