//! `dialects drel derive`.

use std::path::PathBuf;

use clap::Args;
use dialects::drel::dictionary::{Block, Cif, Dataset, Dictionary, Explanation, Origin, Step};
use dialects::drel::{Datum, Engine};
use dialects::{Error, Result, Value};
use serde_json::json;

use super::abandon;
use crate::failure::{Failure, Outcome};
use crate::options::Common;
use crate::{console, diagnostics, driver};

#[derive(Args)]
pub struct Arguments {
    /// The DDLm dictionary, with the files that it imports beside it
    #[arg(long, value_name = "DIC")]
    dictionary: PathBuf,
    /// The data block to use [default: the first]
    #[arg(long, value_name = "NAME")]
    block: Option<String>,
    /// Show each item that a value was worked out from, and what a missing one lacks
    #[arg(long)]
    explain: bool,
    /// The CIF file; `-` is standard input
    file: PathBuf,
    /// Data names or their aliases, such as _cell.volume
    #[arg(value_name = "NAME", required = true)]
    names: Vec<String>,
}

pub fn run(engine: &Engine, common: &Common, arguments: &Arguments) -> Outcome {
    match derive(engine, common, arguments) {
        Ok(true) => Ok(()),
        Ok(false) => Err(Failure::Reported),
        Err(error) => abandon(common, error),
    }
}

/// Prints every item that can be worked out, and says whether all could.
fn derive(engine: &Engine, common: &Common, arguments: &Arguments) -> Result<bool> {
    let dictionary = Dictionary::load(engine, &arguments.dictionary)?;
    let file = Cif::parse(engine, driver::read_file(engine, &arguments.file)?)?;
    let block = arguments.block.as_deref().map_or_else(|| Ok(first_block(&file)), |name| file.block(name))?;
    let dataset = dictionary.bind(block);
    let (mut items, mut is_complete) = (Vec::new(), true);
    for name in &arguments.names {
        let outcome = Answer::find(&dataset, name, arguments.explain);
        match &outcome {
            Err(error) => diagnostics::error(error, None),
            Ok(answer) if !common.json => answer.print(name)?,
            Ok(_) => (),
        }
        is_complete &= outcome.is_ok();
        if common.json {
            let failed = |error| json!({ "name": name, "error": diagnostics::to_json(&error) });
            items.push(outcome.and_then(|answer| answer.to_json(name)).unwrap_or_else(failed));
        }
    }
    if common.json {
        console::json(&json!({ "block": block.name(), "items": items }))?;
    }
    Ok(is_complete)
}

fn first_block(file: &Cif) -> Block<'_> {
    let (block, count) = (file.first_block(), file.blocks().len());
    if count > 1 {
        let warning = Error::data(format!("the file has {count} data blocks; the first, `{}`, is used", block.name()));
        diagnostics::warning(&warning.with_hint("pick one with `--block NAME`"), None);
    }
    block
}

enum Answer {
    Plain(Datum),
    Explained(Explanation),
}

impl Answer {
    fn find(dataset: &Dataset, name: &str, explain: bool) -> Result<Self> {
        if explain { dataset.explain(name).map(Self::Explained) } else { dataset.derive(name).map(Self::Plain) }
    }

    fn value(&self) -> &Datum {
        match self {
            Self::Plain(value) | Self::Explained(Explanation { value, .. }) => value,
        }
    }

    fn print(&self, name: &str) -> Result<()> {
        console::line(format_args!("{name} {}", self.value()))?;
        let Self::Explained(Explanation { steps, lacking, .. }) = self else { return Ok(()) };
        steps.iter().try_for_each(print_step)?;
        lacking.iter().try_for_each(|name| console::line(format_args!("  lacking: {name}")))
    }

    fn to_json(&self, name: &str) -> Result<serde_json::Value> {
        let value = Value::try_from(self.value().clone())?;
        let mut object = json!({ "name": name, "value": value, "text": self.value().to_string() });
        if let Self::Explained(Explanation { steps, lacking, .. }) = self {
            object["steps"] = steps.iter().map(step_to_json).collect::<Result<_>>()?;
            object["lacking"] = json!(lacking);
        }
        Ok(object)
    }
}

fn print_step(Step { depth, name, row, value, origin, is_repeat, .. }: &Step) -> Result<()> {
    // A long chain of items would otherwise print blanks by the square of its length.
    const DEEPEST: usize = 40;
    let indent = "  ".repeat(1 + DEEPEST.min(*depth));
    let row = row.map(|row| format!(" (row {row})")).unwrap_or_default();
    let value = if matches!(origin, Origin::Missing | Origin::Circular) { String::new() } else { format!(" {value}") };
    console::line(format_args!("{indent}{name}{row}: {origin}{value}{}", if *is_repeat { ", as above" } else { "" }))
}

fn step_to_json(step: &Step) -> Result<serde_json::Value> {
    Ok(json!({
        "depth": step.depth,
        "name": step.name,
        "row": step.row,
        "origin": step.origin.to_string(),
        "value": Value::try_from(step.value.clone())?,
        "repeat": step.is_repeat,
    }))
}
