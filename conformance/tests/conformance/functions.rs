//! Snapshots of every function's examples.

use std::fmt::Write;

use dialects::AnyDialect;

use crate::manuals::on_one_line;

pub fn check(dialect: &dyn AnyDialect) {
    let (mut transcript, mut faults) = (String::new(), Vec::new());
    for function in dialect.functions() {
        if function.examples().is_empty() || function.summary().is_empty() || function.family().is_empty() {
            faults.push(format!("{} needs a family, a summary and an example", function.name()));
        }
        writeln!(transcript, "## {}", function.signature()).unwrap();
        for example in function.examples() {
            let printed = dialect.run_example(example).unwrap_or_else(|error| format!("error: {}", error.kind()));
            if printed != example.result {
                faults.push(format!("{} gives {printed:?}, not {:?}", example.source, example.result));
            }
            let input = example.input.map(|input| format!("  (on {})", on_one_line(input))).unwrap_or_default();
            let line = format!("{}{input} ⇒ {}", on_one_line(example.source), on_one_line(&printed));
            writeln!(transcript, "{}", line.trim_end()).unwrap();
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(format!("{}-functions", dialect.name()), transcript);
    });
}
