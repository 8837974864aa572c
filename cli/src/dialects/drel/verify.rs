//! `dialects drel verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use dialects::drel::dictionary::{Cif, Dictionary, Disagreement, Unchecked, Verification};
use dialects::drel::{Datum, Engine};
use dialects::{Error, Result};
use indicatif::ProgressBar;
use serde_json::json;

use super::remarks::Remarks;
use super::{abandon, counted};
use crate::failure::{Failure, Outcome};
use crate::options::Common;
use crate::{console, diagnostics, driver};

/// From this many files on, a terminal gets a progress bar.
const MANY_FILES: usize = 10;

#[derive(Args)]
pub struct Arguments {
    /// The DDLm dictionary, with the files that it imports beside it
    #[arg(long, value_name = "DIC")]
    dictionary: PathBuf,
    /// The data block to verify in each file [default: all]
    #[arg(long, value_name = "NAME")]
    block: Option<String>,
    /// The CIF files; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// What was found in each data block of a file, after the block's name.
type Findings = Vec<(String, Verification)>;

pub fn run(engine: &Engine, common: &Common, Arguments { dictionary, block, files }: &Arguments) -> Outcome {
    let remarks = Remarks::default();
    let dictionary = match Dictionary::load(&engine.clone().with_sink(remarks.clone()), dictionary) {
        Ok(dictionary) => dictionary,
        Err(error) => return abandon(common, error),
    };
    // The bar hides itself where standard error is no terminal.
    let progress = if files.len() >= MANY_FILES { ProgressBar::new(files.len() as u64) } else { ProgressBar::hidden() };
    let (mut totals, mut documents) = (Totals::default(), Vec::new());
    for path in files {
        let outcome = verify(engine, &dictionary, path, block.as_deref());
        remarks.report(path, &progress);
        totals.add(&outcome);
        if common.json {
            documents.push(to_json(path, &outcome));
        }
        match &outcome {
            Err(error) => progress.suspend(|| report_bad_file(path, error)),
            Ok(findings) if !common.json && findings.iter().any(|(_, found)| has_news(found)) => {
                progress.suspend(|| findings.iter().try_for_each(|(_, found)| print(path, found)))?;
            }
            Ok(_) => (),
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    if common.json { console::json(&json!({ "files": documents })) } else { totals.print(files.len()) }?;
    if totals.disagreements + totals.bad_files == 0 { Ok(()) } else { Err(Failure::Reported) }
}

fn verify(engine: &Engine, dictionary: &Dictionary, path: &Path, block: Option<&str>) -> Result<Findings> {
    let file = Cif::parse(engine, driver::read_file(engine, path)?)?;
    let blocks = match block {
        Some(name) => vec![file.block(name)?],
        None => file.blocks().collect(),
    };
    blocks.into_iter().map(|block| Ok((block.name().to_owned(), dictionary.bind(block).verify()?))).collect()
}

fn report_bad_file(path: &Path, error: &Error) {
    diagnostics::error(error, None);
    console::aside(format!("{} was not verified\n", path.display()).as_bytes());
}

fn has_news(found: &Verification) -> bool {
    !found.disagreements.is_empty() || !found.unchecked.is_empty()
}

fn print(path: &Path, found: &Verification) -> Result<()> {
    let path = path.display();
    for Disagreement { name, row, line, stored, derived, tolerance, .. } in &found.disagreements {
        let row = row.map(|row| format!(" (row {row})")).unwrap_or_default();
        let derived = to_precision(*derived, *tolerance);
        console::line(format_args!("{path}:{line}: {name}{row} is {stored}, but derives as {derived}"))?;
    }
    for Unchecked { name, count, error, .. } in &found.unchecked {
        let reason = error.as_ref().map_or_else(|| "the method gives missing or NULL".to_owned(), ToString::to_string);
        console::line(format_args!("{path}: {} of {name} not checked: {reason}", counted(*count, "value")))?;
    }
    Ok(())
}

/// A number to one decimal more than the tolerance needs.
fn to_precision(number: f64, tolerance: f64) -> String {
    match 1.0 - tolerance.log10().floor() {
        decimals if decimals <= 15.0 => format!("{number:.*}", decimals.max(0.0) as usize),
        _ if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        _ => Datum::from(number).to_string(),
    }
}

fn to_json(path: &Path, outcome: &Result<Findings>) -> serde_json::Value {
    let file = path.display().to_string();
    match outcome {
        Ok(findings) => json!({ "file": file, "blocks": findings.iter().map(block_to_json).collect::<Vec<_>>() }),
        Err(error) => json!({ "file": file, "error": diagnostics::to_json(error) }),
    }
}

fn block_to_json((name, found): &(String, Verification)) -> serde_json::Value {
    let disagreement = |Disagreement { name, row, line, stored, derived, tolerance, .. }: &Disagreement| json!({ "name": name, "row": row, "line": line, "stored": stored, "derived": derived, "tolerance": tolerance });
    let unchecked = |Unchecked { name, count, error, .. }: &Unchecked| json!({ "name": name, "count": count, "error": error.as_ref().map(diagnostics::to_json) });
    json!({
        "block": name,
        "compared": found.compared,
        "disagreements": found.disagreements.iter().map(disagreement).collect::<Vec<_>>(),
        "unchecked": found.unchecked.iter().map(unchecked).collect::<Vec<_>>(),
    })
}

#[derive(Default)]
struct Totals {
    compared: usize,
    disagreements: usize,
    unchecked: usize,
    bad_files: usize,
}

impl Totals {
    fn add(&mut self, outcome: &Result<Findings>) {
        self.bad_files += usize::from(outcome.is_err());
        for (_, found) in outcome.iter().flatten() {
            self.compared += found.compared;
            self.disagreements += found.disagreements.len();
            self.unchecked += found.unchecked.iter().map(|item| item.count).sum::<usize>();
        }
    }

    fn print(&self, file_count: usize) -> Result<()> {
        let (files, compared) = (counted(file_count, "file"), counted(self.compared, "value"));
        let disagreements = counted(self.disagreements, "disagreement");
        let bad = if self.bad_files > 0 {
            format!("; {} not verified", counted(self.bad_files, "file"))
        } else {
            String::new()
        };
        console::line(format_args!(
            "{files}: {compared} compared, {disagreements}, {} not checked{bad}",
            self.unchecked
        ))
    }
}
