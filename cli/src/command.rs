//! The command line, and the exit status.

use std::env;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use dialects::{Error, ErrorKind};

use crate::failure::{Failure, Outcome};
use crate::{catalogue, compare, console, diagnostics};

/// The exact semantics of five small formula languages: dREL, Dylan arithmetic, specs, Calcpad and Glish.
#[derive(Parser)]
#[command(name = "dialects", version, disable_help_subcommand = true, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    #[command(flatten)]
    Dialect(crate::dialects::Job),
    /// Evaluate one operation in every dialect, side by side
    Compare(compare::Arguments),
    /// List the functions of one dialect or of all
    Functions(catalogue::ListArguments),
    /// Show a function's signature, meaning and examples, or how to call a command
    Help(catalogue::HelpArguments),
    /// Print a script of completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command with the arguments of the process.
pub fn main() -> ExitCode {
    let matches = Arguments::command().get_matches_from(command_line());
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = run(arguments.job);
    match outcome.and(console::flush().map_err(Failure::Error)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Error(error)) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(Failure::Error(error)) => {
            diagnostics::error(&error, matches.subcommand_name());
            ExitCode::FAILURE
        }
        Err(Failure::Reported) => ExitCode::FAILURE,
        Err(Failure::Usage(message)) => {
            diagnostics::error(&Error::arguments(message), None);
            ExitCode::from(2)
        }
    }
}

fn run(job: Job) -> Outcome {
    match job {
        Job::Dialect(job) => job.run(),
        Job::Compare(arguments) => compare::run(&arguments),
        Job::Functions(arguments) => catalogue::list(&arguments),
        Job::Help(arguments) => catalogue::help(&arguments, Arguments::command()),
        Job::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "dialects", &mut script);
            Ok(console::write(&script)?)
        }
    }
}

/// The arguments, with those that the name `specs` stands for.
fn command_line() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = env::args_os().collect();
    if arguments.first().and_then(|program| Path::new(program).file_stem()).is_some_and(|name| name == "specs") {
        arguments.splice(..1, ["dialects", "specs", "--follow", "original"].map(OsString::from));
    }
    arguments
}

fn is_closed_pipe(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Io { kind: io::ErrorKind::BrokenPipe, .. })
}
