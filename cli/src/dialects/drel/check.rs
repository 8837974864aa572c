//! `dialects drel --check`.

use std::path::Path;

use dialects::drel::Engine;
use dialects::drel::dictionary::Dictionary;
use serde_json::json;

use super::{abandon, counted};
use crate::failure::{Failure, Outcome};
use crate::options::Common;
use crate::{console, diagnostics, driver};

pub fn run(engine: &Engine, common: &Common, path: &Path) -> Outcome {
    let methods = match driver::read_file(engine, path).and_then(|source| Dictionary::parse(engine, source)) {
        Ok(dictionary) => dictionary.check(),
        Err(error) => return abandon(common, error),
    };
    let faults: Vec<_> = methods.iter().filter_map(|method| Some((&method.owner, method.fault.as_ref()?))).collect();
    if common.json {
        let faults = faults.iter().map(|(name, fault)| json!({ "name": name, "error": diagnostics::to_json(fault) }));
        console::json(&json!({ "methods": methods.len(), "faults": faults.collect::<Vec<_>>() }))?;
    } else {
        for (name, fault) in &faults {
            console::line(format_args!("{name}: {fault}"))?;
        }
        console::line(format_args!("{} checked, {} faulty", counted(methods.len(), "method"), faults.len()))?;
    }
    if faults.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
