//! Keeps the docs true: generated pages are current, and shown commands print what is shown.

mod differences;
mod reference;
#[cfg(unix)]
mod transcripts;

use std::{env, fs};

use crate::command::in_repository;

/// Fails if the page differs from `text`, or rewrites it when snapshots are rewritten.
fn keep_current(page: &str, text: &str) {
    let text = format!("<!-- Generated: INSTA_UPDATE=always cargo test -p dialects-conformance pages -->\n\n{text}");
    let path = in_repository(page);
    if env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &text).unwrap();
    }
    assert!(
        fs::read_to_string(path).is_ok_and(|page| page == text),
        "{page} is out of date; its first line says how to renew it"
    );
}

/// Text as code in a cell of a Markdown table.
fn code(text: &str) -> String {
    match crate::manuals::on_one_line(text).replace('|', "\\|") {
        text if text.is_empty() => "(nothing)".to_owned(),
        text if text.contains('`') => format!("`` {text} ``"),
        text => format!("`{text}`"),
    }
}
