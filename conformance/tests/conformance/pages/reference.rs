//! The function reference, from the libraries.

use std::fmt::Write;

use dialects::{AnyDialect, Description, Example};

use super::{code, keep_current};

#[test]
fn the_function_reference_is_current() {
    for &dialect in dialects::ALL {
        keep_current(&format!("docs/functions/{}.md", dialect.name()), &page(dialect));
    }
}

fn page(dialect: &dyn AnyDialect) -> String {
    let mut page = format!(
        "# {} functions\n\n`[x]` and `x=1` may be left out, and `x...` is any number of arguments. `⏎` is a line break and `⇥` a tab.\n\
         `dialects help {} NAME` shows one function.\n",
        dialect.title(),
        dialect.name(),
    );
    for family in dialect.functions().chunk_by(|one, next| one.family() == next.family()) {
        writeln!(page, "\n## {}\n\n| Function | Meaning | Examples |\n| --- | --- | --- |", family[0].family())
            .unwrap();
        page.extend(family.iter().map(|function| row(function)));
    }
    page
}

fn row(function: &Description) -> String {
    let names = [function.signature()].into_iter().chain(function.aliases().iter().copied());
    let names: Vec<String> = names.map(code).collect();
    let examples: Vec<String> = function.examples().iter().map(example).collect();
    format!("| {} | {} | {} |\n", names.join(", "), prose(function.summary()), examples.join("<br>"))
}

fn example(example: &Example) -> String {
    let input = example.input.map(|input| format!(" on {}", code(input))).unwrap_or_default();
    format!("{}{input} ⇒ {}", code(example.source), code(example.result))
}

/// Escapes what a table or HTML would take for its own, such as Dylan's `<integer>`.
fn prose(summary: &str) -> String {
    let pieces = summary.split('`').zip([false, true].into_iter().cycle());
    let pieces = pieces.map(|(piece, is_code)| if is_code { piece.to_owned() } else { piece.replace('<', "&lt;") });
    pieces.collect::<Vec<_>>().join("`").replace('|', "\\|")
}
