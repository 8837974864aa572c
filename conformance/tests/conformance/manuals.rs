//! Snapshots of the manuals' worked examples.

use std::fs;

use crate::command::Call;

pub fn check(dialect: &str) {
    insta::glob!("../../manuals", &format!("{dialect}/*.txt"), |path| {
        let topic = path.file_stem().unwrap().display();
        let transcript =
            fs::read_to_string(path).unwrap().split("\n\n").map(|block| transcribe(dialect, block)).collect::<Vec<_>>();
        insta::with_settings!({ snapshot_suffix => "", omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(format!("{dialect}-manual-{topic}"), transcript.join("\n"));
        });
    });
}

/// Line breaks and tabs as the inputs write them.
pub fn on_one_line(text: &str) -> String {
    text.replace('\n', "⏎").replace('\t', "⇥")
}

/// Runs the lines of one block under the block's directives.
fn transcribe(dialect: &str, block: &str) -> String {
    let expand = |text: &str| text.replace('⏎', "\n").replace('⇥', "\t");
    let (mut options, mut input, mut transcript) = ("", None, String::new());
    for line in block.lines() {
        transcript += line;
        if let Some(words) = line.strip_prefix(":options ") {
            options = words;
        } else if let Some(records) = line.strip_prefix(":input ") {
            input = Some(expand(records) + "\n");
        } else if !line.is_empty() && !line.starts_with("## ") {
            let source = expand(line);
            let arguments =
                [dialect].into_iter().chain(options.split_whitespace()).chain(input.is_none().then_some("-e"));
            let call = Call { stdin: input.clone().unwrap_or_default(), ..Call::new(arguments.chain([&*source])) };
            transcript += format!(" ⇒ {}", outcome(&call)).trim_end();
        }
        transcript.push('\n');
    }
    transcript
}

/// What was printed, then the first line of any message.
fn outcome(call: &Call) -> String {
    let output = call.run();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{:?}: {output:?}", call.args);
    let printed = String::from_utf8_lossy(&output.stdout);
    let printed = on_one_line(printed.strip_suffix('\n').unwrap_or(&printed));
    match String::from_utf8_lossy(&output.stderr).lines().next() {
        Some(message) if printed.is_empty() => message.to_owned(),
        Some(message) => format!("{printed}  ({message})"),
        None => printed,
    }
}
