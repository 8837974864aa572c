//! Errors and warnings on standard error, with the offending text underlined.

use std::env;
use std::io::{self, IsTerminal};
use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use dialects::{Error, ErrorKind, NameKind, Source, Span};
use serde_json::json;

use crate::{console, operations};

/// Shows an error. With the name of its `dialect`, another dialect's function name is translated.
pub fn error(error: &Error, dialect: Option<&str>) {
    show(Severity::Error, error, dialect);
}

/// Shows a fault that the program goes on from.
pub fn warning(warning: &Error, dialect: Option<&str>) {
    show(Severity::Warning, warning, dialect);
}

/// An error as a JSON object.
pub fn to_json(error: &Error) -> serde_json::Value {
    let location = error.location();
    json!({
        "message": error.kind().to_string(),
        "hint": error.hint(),
        "file": error.text().and_then(Source::name),
        "line": location.map(|location| location.line),
        "column": location.map(|location| location.column),
    })
}

fn show(severity: Severity, error: &Error, dialect: Option<&str>) {
    let translation = match (error.kind(), dialect) {
        (ErrorKind::UnknownName { kind, name, .. }, Some(dialect))
            if *kind == NameKind::Function || is_called(error) =>
        {
            operations::translate(name, dialect)
        }
        _ => None,
    };
    let excerpt = error.text().zip(error.span()).map(|(source, span)| Excerpt::new(source, span)).unwrap_or_default();
    let diagnostic = Diagnostic::new(severity)
        .with_message(printable(&error.kind().to_string()))
        .with_labels_iter(error.text().map(|_| Label::primary((), excerpt.marked.clone())))
        .with_notes_iter(translation.as_deref().or(error.hint()).map(printable));

    let is_coloured = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut rendered = if is_coloured { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut rendered, &Config::default(), &excerpt, &diagnostic) {
        Ok(()) => console::aside(&[rendered.as_slice().trim_ascii_end(), b"\n"].concat()),
        Err(_) => console::aside(format!("error: {}\n", printable(&error.to_string())).as_bytes()),
    }
}

/// Whether a bracket follows the fault: where functions are variables, that tells the two apart.
fn is_called(error: &Error) -> bool {
    let after = error.text().zip(error.span()).and_then(|(source, span)| source.text().get(span.end()..));
    after.is_some_and(|after| after.starts_with('('))
}

/// Keeps a stranger's text from steering the terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{fffd}")
}

/// The line on which a fault starts, cut to what a screen can show.
#[derive(Default)]
struct Excerpt {
    name: String,
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    const CONTEXT_BYTES: usize = 100;

    fn new(source: &Source, span: Span) -> Self {
        let (before, rest) = source.text().split_at(source.text().floor_char_boundary(span.start()));
        // A line may be megabytes long, and have a warning in each statement.
        let window = 3 * Self::CONTEXT_BYTES;
        let before = &before[before.floor_char_boundary(before.len().saturating_sub(window))..];
        let rest = &rest[..rest.floor_char_boundary(window)];
        let (before, rest) = (before.rsplit('\n').next().unwrap_or(""), rest.split('\n').next().unwrap_or(""));
        let (marked, after) = rest.split_at(rest.floor_char_boundary(span.range().len().min(Self::CONTEXT_BYTES)));
        let before = match before.ceil_char_boundary(before.len().saturating_sub(Self::CONTEXT_BYTES)) {
            0 => printable(before),
            cut => format!("…{}", printable(&before[cut..])),
        };
        let kept = after.floor_char_boundary(Self::CONTEXT_BYTES);
        let after = printable(&after[..kept]) + if kept < after.len() { "…" } else { "" };
        let (marked, location) = (printable(marked), source.locate(span.start()));
        Self {
            name: printable(source.name().unwrap_or("<text>")),
            line: location.line,
            column: location.column,
            marked: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
        }
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _offset: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _index: usize) -> Result<usize, files::Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _index: usize, _offset: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), _index: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.text.len())
    }
}
