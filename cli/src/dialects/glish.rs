//! `dialects glish`.

use std::path::{Path, PathBuf};

use clap::Args;
use dialects::glish::{self, Engine, Glish, Settings};
use serde_json::json;

use crate::driver::{self, Input};
use crate::failure::{Failure, Outcome};
use crate::options::Common;
use crate::{console, diagnostics};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Look for included files in DIR too; may be given several times
    #[arg(short = 'I', value_name = "DIR")]
    include_path: Vec<PathBuf>,
    /// Only parse the files, and report the first syntax error of each
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["text", "file"])]
    check: Vec<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let own_folder = arguments.input.file.as_deref().and_then(Path::parent);
    let folders = own_folder.into_iter().chain(arguments.include_path.iter().map(PathBuf::as_path));
    let settings = folders.fold(Settings::new(), Settings::with_include_directory);
    let engine = arguments.common.engine::<Glish>().with_settings(settings);
    if !arguments.check.is_empty() {
        return check(&engine, &arguments.check, arguments.common.json);
    }
    let program = arguments.input.read(&engine)?;
    driver::run(engine, &arguments.common, program)
}

fn check(engine: &Engine, files: &[PathBuf], as_json: bool) -> Outcome {
    let (mut reports, mut outcome) = (Vec::new(), Ok(()));
    for file in files {
        let mut report = json!({ "file": file.to_string_lossy(), "ok": true });
        if let Err(error) = driver::read_file(engine, file).and_then(|source| glish::check(source, engine.limits())) {
            diagnostics::error(&error, None);
            (report["ok"], report["error"]) = (false.into(), diagnostics::to_json(&error));
            outcome = Err(Failure::Reported);
        }
        reports.push(report);
    }
    if as_json {
        console::json(&json!({ "files": reports }))?;
    }
    outcome
}
