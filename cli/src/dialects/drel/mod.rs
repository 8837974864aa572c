//! `dialects drel`.

mod check;
mod derive;
mod remarks;
mod verify;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use dialects::drel::Drel;

use crate::driver::{self, Input};
use crate::failure::{Failure, Outcome};
use crate::options::Common;

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    job: Option<Job>,
    /// Parse every method of a dictionary, and report the faulty ones
    #[arg(long, value_name = "DIC", conflicts_with_all = ["text", "file"])]
    check: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Job {
    /// Work out data items of a CIF file from a dictionary's methods
    Derive(Box<derive::Arguments>),
    /// List the stored numbers that disagree with what a dictionary's methods give
    Verify(Box<verify::Arguments>),
}

pub fn run(Arguments { job, check, input, common }: &Arguments) -> Outcome {
    let engine = common.engine::<Drel>();
    match (job, check) {
        (Some(_), _) if check.is_some() || input.text.is_some() || input.file.is_some() => {
            Err(Failure::Usage("`derive` and `verify` cannot be combined with a program or `--check`".to_owned()))
        }
        (Some(Job::Derive(arguments)), _) => derive::run(&engine, common, arguments),
        (Some(Job::Verify(arguments)), _) => verify::run(&engine, common, arguments),
        (None, Some(dictionary)) => check::run(&engine, common, dictionary),
        (None, None) => driver::run(engine.clone(), common, input.read(&engine)?),
    }
}

/// Ends a job that cannot start. With `--json`, the error is printed as the result too.
fn abandon(common: &Common, error: dialects::Error) -> Outcome {
    if common.json { driver::print_json(common, Err(error)) } else { Err(error.into()) }
}

/// `1 method`, `2 methods`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
