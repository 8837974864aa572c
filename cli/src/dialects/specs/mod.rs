//! `dialects specs`.

mod streams;
mod switches;

use std::ffi::{OsStr, OsString};

use clap::Args;
use dialects::specs_alu::{Engine, Specification, Specs, read_configuration};
use dialects::{Error, Result};
use serde_json::json;
use switches::Switches;

use crate::driver::{self, Input};
use crate::failure::Outcome;
use crate::options::Common;

#[derive(Args)]
#[command(after_help = switches::HELP)]
pub struct Arguments {
    /// Evaluate TEXT and print its last value
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
    /// The original's switches, then spec units
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    units: Vec<OsString>,
    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let common = &arguments.common;
    match prepare(arguments) {
        Ok((engine, switches)) if !switches.asks_for_a_run() => evaluate(engine, common, switches.text),
        prepared => {
            let outcome = prepared.and_then(|(engine, switches)| run_units(&engine, &switches, common.json));
            if common.json { driver::print_json(common, outcome.map(|()| json!({}))) } else { Ok(outcome?) }
        }
    }
}

fn prepare(arguments: &Arguments) -> Result<(Engine, Switches<'_>)> {
    let switches = Switches::read(&arguments.units, arguments.text.as_deref())?;
    let engine = arguments.common.engine::<Specs>().with_settings(switches.settings()?);
    let settings = read_configuration(&engine, switches.configuration)?;
    Ok((engine.with_settings(settings), switches))
}

fn run_units(engine: &Engine, switches: &Switches, holds_output: bool) -> Result<()> {
    let specification = match (switches.specification, switches.units, switches.text) {
        (.., Some(_)) => Err(Error::arguments("`-e` evaluates an expression by itself, without units or files")),
        (Some(path), [], _) => Specification::from_file(engine, path),
        (Some(_), [extra, ..], _) => Err(Error::arguments(format!("`{}` cannot follow a spec file", extra.display()))
            .with_hint("name an input file with `-i`")),
        (None, [], _) => Err(Error::arguments("there are no spec units").with_hint("`1-* 1` copies each record")),
        (None, units, _) => Specification::from_arguments(engine, units.iter().map(|unit| unit.as_encoded_bytes())),
    }?;
    streams::run(engine, &specification, switches, holds_output)
}

/// `-e`, a text on standard input, or the REPL.
fn evaluate(engine: Engine, common: &Common, text: Option<&OsStr>) -> Outcome {
    // The driver would decode these, and a quoted text must keep its bytes.
    let is_raw = |bytes: &&[u8]| bytes.contains(&b'\r') || str::from_utf8(bytes).is_err();
    let Some(bytes) = text.map(OsStr::as_encoded_bytes).filter(is_raw) else {
        let program = Input { text: text.map(OsStr::to_owned), file: None }.read(&engine)?;
        return driver::run(engine, common, program);
    };
    let mut session = engine.session();
    let result = session.interpreter().eval_bytes(bytes);
    driver::print_result(&mut session, common, result)
}
