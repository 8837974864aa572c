//! Runs the `console` blocks of the README and the docs.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::command::{BINARY, in_repository};

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md")).chain([in_repository("README.md")])
}

#[test]
fn shown_commands_print_what_is_shown() {
    let home = TempDir::new().unwrap();
    symlink(BINARY, home.path().join("dialects")).unwrap();
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
        for (command, shown) in blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(split_exchange) {
            let printed = run(command, home.path());
            if !printed.trim_end().lines().map(str::trim_end).eq(shown.trim_end().lines().map(str::trim_end)) {
                faults.push(format!("{}: $ {command}\n{printed}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    for page in pages().filter(|page| fs::read_to_string(page).unwrap().contains("```rust")) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(include_str!("../../../src/lib.rs").contains(&format!("/{name}\"")), "{name}");
    }
}

/// A command, which a backslash continues, and what is shown after it.
fn split_exchange(exchange: &str) -> (&str, &str) {
    let end = exchange.match_indices('\n').map(|(end, _)| end).find(|&end| !exchange[..end].ends_with('\\'));
    end.map_or((exchange, ""), |end| (&exchange[..end], &exchange[end + 1..]))
}

fn run(command: &str, home: &Path) -> String {
    let search_path = format!("{}:{}", home.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{command}")]).current_dir(in_repository(""));
    let output = shell.env_clear().env("PATH", search_path).env("HOME", home).env("TZ", "UTC").output().unwrap();
    String::from_utf8_lossy(&output.stdout).into_owned()
}
