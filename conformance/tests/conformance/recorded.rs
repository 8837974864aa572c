//! The recorded cases: one run of the command for each line of `cases/*.jsonl`.

use std::fs;

use serde::Deserialize;

use crate::command::{Call, from_json, in_repository, to_bytes};
use crate::tolerance;

#[derive(Deserialize)]
struct Case {
    name: String,
    #[serde(flatten)]
    call: Call,
    stdout: Option<String>,
    tolerance: Option<f64>,
    #[serde(default)]
    typed: bool,
    #[serde(default)]
    fails: bool,
    #[serde(default)]
    warns: bool,
}

pub fn check(dialect: &str) {
    let file = |ending| fs::read_to_string(in_repository(format!("conformance/cases/{dialect}.{ending}")));
    let disputes = file("disputed.tsv").unwrap_or_default();
    let disputed: Vec<&str> = disputes.lines().filter_map(|line| Some(line.split_once('\t')?.0)).collect();
    let cases: Vec<Case> = file("jsonl").unwrap().lines().map(from_json).collect();
    let faults: Vec<String> = (cases.iter())
        .filter_map(|case| match (case.fault(), disputed.contains(&case.name.as_str())) {
            (Some(fault), false) => Some(format!("{} {:?}: {fault}", case.name, case.call.args)),
            (None, true) => Some(format!("{} is listed as disputed, but passes", case.name)),
            _ => None,
        })
        .collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{} of {} fail:\n{}", faults.len(), cases.len(), faults.join("\n"));
}

impl Case {
    fn fault(&self) -> Option<String> {
        let output = self.call.run();
        let (printed, message) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        if output.status.code() != Some(self.fails.into()) {
            return Some(format!("{}, with {printed:?} and {message:?}", output.status));
        }
        if (self.fails || self.warns) && message.trim().is_empty() {
            return Some("no message".to_owned());
        }
        let wanted = self.stdout.as_ref()?;
        let is_near = |tolerance| tolerance::agree(&printed, wanted, tolerance, self.typed);
        (output.stdout != to_bytes(wanted) && !self.tolerance.is_some_and(is_near))
            .then(|| format!("{printed:?}, not {wanted:?}"))
    }
}
