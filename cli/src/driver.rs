//! What every dialect's command does: `-e TEXT`, a file, standard input or the REPL.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use dialects::{Dialect, Engine, Error, Result, Session, Source, Value};
use serde_json::json;

use crate::failure::Outcome;
use crate::options::Common;
use crate::{console, diagnostics, repl};

/// Where the program comes from.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Input {
    /// Evaluate TEXT and print its last value
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<OsString>,
    /// The program to run; `-` is standard input. With none, a terminal gets a REPL
    pub file: Option<PathBuf>,
}

/// A program that was read.
pub enum Program {
    /// The text of `-e`.
    Expression(Source),
    /// A file, or standard input.
    File(Source),
    /// Nothing yet: someone is at the terminal.
    Interactive,
}

impl Input {
    /// Reads the program.
    pub fn read<D: Dialect>(&self, engine: &Engine<D>) -> Result<Program> {
        match (&self.text, &self.file) {
            (Some(text), _) => Ok(Program::Expression(Source::decode(text.as_encoded_bytes()).named("-e"))),
            (None, Some(path)) => read_file(engine, path).map(Program::File),
            (None, None) if io::stdin().is_terminal() => Ok(Program::Interactive),
            (None, None) => read_file(engine, Path::new("-")).map(Program::File),
        }
    }
}

/// Reads and decodes a text file; `-` is standard input.
pub fn read_file<D: Dialect>(engine: &Engine<D>, path: &Path) -> Result<Source> {
    if path != Path::new("-") {
        return engine.read_source(path);
    }
    let mut bytes = Vec::new();
    let mut bounded = io::stdin().take((engine.limits().memory() as u64).saturating_add(1));
    bounded.read_to_end(&mut bytes).map_err(|cause| Error::io("read standard input", &cause))?;
    engine.meter().admit(bytes.len())?;
    Ok(Source::decode(&bytes).named("<stdin>"))
}

/// Runs a program, and prints the value that the dialect shows for it.
pub fn run<D: Dialect>(engine: Engine<D>, common: &Common, program: Program) -> Outcome {
    // The process ends next, which frees gigabytes of small values faster than dropping them does.
    let mut session = ManuallyDrop::new(engine.session());
    let result = match program {
        Program::Expression(source) => session.eval_datum(source),
        Program::File(source) => session.run(source),
        Program::Interactive => return repl::run(engine),
    };
    print_result(&mut session, common, result)
}

/// Prints the value that a program gave, if any.
pub fn print_result<D: Dialect>(
    session: &mut Session<D>,
    common: &Common,
    result: Result<Option<D::Datum>>,
) -> Outcome {
    if common.json {
        return print_json(common, result.and_then(|datum| describe(session, datum)));
    }
    if let Some(datum) = result? {
        console::write(&session.show_datum(&datum)?)?;
        console::write(b"\n")?;
    }
    Ok(())
}

/// Prints a result as a JSON object, with what the program printed. An error is printed in its place.
pub fn print_json(common: &Common, result: Result<serde_json::Value>) -> Outcome {
    let (mut object, outcome) = match result {
        Ok(object) => (object, Ok(())),
        Err(error) => (json!({ "error": diagnostics::to_json(&error) }), Err(error.into())),
    };
    let printed = common.printed.take_bytes();
    if let Some(object) = object.as_object_mut().filter(|_| !printed.is_empty()) {
        object.insert("output".to_owned(), json!(Value::from_bytes(printed)));
    }
    console::json(&object)?;
    outcome
}

fn describe<D: Dialect>(session: &mut Session<D>, datum: Option<D::Datum>) -> Result<serde_json::Value> {
    let Some(datum) = datum else { return Ok(json!({})) };
    let text = session.show_datum(&datum)?;
    let value: Value = datum.try_into()?;
    Ok(json!({ "value": value, "text": String::from_utf8_lossy(&text) }))
}
