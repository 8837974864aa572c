//! `dialects specs`.

use std::ffi::OsString;

use clap::Args;
use dialects::Error;
use dialects::specs_alu::Specs;

use crate::driver::{self, Input};
use crate::failure::Outcome;
use crate::options::Common;

#[derive(Args)]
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
    if !arguments.units.is_empty() {
        return Err(Error::unsupported("spec units").into());
    }
    let engine = arguments.common.engine::<Specs>();
    let program = Input { text: arguments.text.clone(), file: None }.read(&engine)?;
    driver::run(engine, &arguments.common, program)
}
