//! `dialects glish`.

use clap::Args;
use dialects::glish::Glish;

use crate::driver::{self, Input};
use crate::failure::Outcome;
use crate::options::Common;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let engine = arguments.common.engine::<Glish>();
    let program = arguments.input.read(&engine)?;
    driver::run(engine, &arguments.common, program)
}
