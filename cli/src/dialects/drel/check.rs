//! `dialects drel --check`.

use std::path::Path;

use dialects::drel::Engine;
use dialects::drel::dictionary::{Dictionary, MethodCheck};
use dialects::{Error, Result, Source};
use serde_json::json;

use super::{abandon, counted};
use crate::failure::{Failure, Outcome};
use crate::options::Common;
use crate::{console, driver};

pub fn run(engine: &Engine, common: &Common, path: &Path) -> Outcome {
    let methods = match driver::read_file(engine, path).and_then(|source| Dictionary::parse(engine, source)) {
        Ok(dictionary) => dictionary.check(),
        Err(error) => return abandon(common, error),
    };
    let faults: Vec<_> = methods.iter().filter_map(|method| Some((method, method.fault.as_ref()?))).collect();
    if common.json {
        console::json(&json!({ "methods": methods.len(), "faults": faults.iter().map(to_json).collect::<Vec<_>>() }))?;
    } else {
        faults.iter().try_for_each(print)?;
        console::line(format_args!("{} checked, {} faulty", counted(methods.len(), "method"), faults.len()))?;
    }
    if faults.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

type Fault<'a> = (&'a MethodCheck, &'a Error);

fn print((MethodCheck { owner, line, .. }, error): &Fault) -> Result<()> {
    let file = error.text().and_then(Source::name).unwrap_or_default();
    let hint = error.hint().map(|hint| format!(" ({hint})")).unwrap_or_default();
    console::line(format_args!("{file}:{line}: {owner}: {}{hint}", error.kind()))
}

fn to_json((MethodCheck { owner, line, .. }, error): &Fault) -> serde_json::Value {
    let file = error.text().and_then(Source::name);
    json!({ "name": owner, "file": file, "line": line, "message": error.kind().to_string(), "hint": error.hint() })
}
