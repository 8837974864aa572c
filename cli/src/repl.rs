//! The interactive loop.

use std::path::PathBuf;
use std::{env, fs, io};

use dialects::{Cancel, Dialect, Engine, Error, ErrorKind, NameKind, Result, Session, Source};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::failure::Outcome;
use crate::{catalogue, console, diagnostics};

const HELP: &str = "\
:help NAME   what a function does
:functions   all functions
:quit        leave, as Ctrl-D does
Tab completes a name. Ctrl-C ends an evaluation or drops a line, and keeps the variables.";

/// Reads, evaluates and prints until the user leaves.
pub fn run<D: Dialect>(engine: Engine<D>) -> Outcome {
    let cancel = Cancel::new();
    let on_interrupt = cancel.clone();
    ctrlc::set_handler(move || on_interrupt.cancel())
        .map_err(|cause| Error::io("catch Ctrl-C", &io::Error::other(cause)))?;
    let config = Config::builder().completion_type(CompletionType::List).build();
    let mut repl = Repl {
        session: engine.with_cancel(cancel.clone()).session(),
        editor: Editor::with_config(config).map_err(terminal_failed)?,
        history: history_file(D::NAME),
        cancel,
    };
    if let Some(path) = &repl.history {
        // There is none on the first run.
        let _ = repl.editor.load_history(path);
    }
    console::line(format_args!("{} (dialects {}). Type :help for help.", D::TITLE, env!("CARGO_PKG_VERSION")))?;
    Ok(repl.converse()?)
}

struct Repl<D: Dialect> {
    session: Session<D>,
    editor: Editor<Names, FileHistory>,
    history: Option<PathBuf>,
    cancel: Cancel,
}

impl<D: Dialect> Repl<D> {
    fn converse(&mut self) -> Result<()> {
        let mut text = String::new();
        // Why the lines so far could not run yet.
        let mut unfinished = None;
        loop {
            match self.read_line(unfinished.is_some()) {
                Ok(line) if unfinished.is_some() => text = format!("{text}\n{line}"),
                Ok(line) if line.trim().is_empty() => continue,
                Ok(line) if matches!(line.trim(), ":quit" | ":q") => return Ok(()),
                Ok(line) => text = line,
                Err(ReadlineError::Interrupted) => {
                    unfinished = None;
                    continue;
                }
                Err(ReadlineError::Eof) => return unfinished.map_or(Ok(()), Err),
                Err(cause) => return Err(terminal_failed(cause)),
            }
            unfinished = match self.answer(&text) {
                Err(error) if matches!(error.kind(), ErrorKind::Incomplete(_)) => Some(error),
                result if self.session.exit_status().is_some() => return result,
                result => {
                    self.remember(&text);
                    result.unwrap_or_else(|error| diagnostics::error(&error, Some(D::NAME)));
                    None
                }
            };
            console::flush()?;
        }
    }

    fn read_line(&mut self, is_continuation: bool) -> rustyline::Result<String> {
        let functions = D::library().descriptions().flat_map(|function| function.names()).map(str::to_owned);
        let names = functions.chain(self.session.names()).collect();
        self.editor.set_helper(Some(Names { names, is_caseless: D::CASELESS }));
        let mark = if is_continuation { ".".repeat(D::NAME.len()) } else { D::NAME.to_owned() };
        self.editor.readline(&format!("{mark}> "))
    }

    fn answer(&mut self, text: &str) -> Result<()> {
        if let Some(command) = text.trim().strip_prefix(':') {
            return obey::<D>(command);
        }
        self.cancel.reset();
        if let Some(datum) = self.session.eval_datum(Source::new(text).named("<input>"))? {
            console::write(&self.session.show_datum(&datum)?)?;
            console::write(b"\n")?;
        }
        Ok(())
    }

    /// History is a convenience, so a folder that cannot be written does not stop the user.
    fn remember(&mut self, text: &str) {
        let _ = self.editor.add_history_entry(text);
        if let Some(path) = &self.history {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}

fn obey<D: Dialect>(command: &str) -> Result<()> {
    let (word, name) = command.split_once(' ').map_or((command, ""), |(word, name)| (word, name.trim()));
    match (word, catalogue::find(D::NAME)) {
        ("help", _) if name.is_empty() => console::line(HELP),
        ("help", Some(dialect)) => catalogue::explain(dialect, name),
        ("functions", Some(dialect)) => catalogue::list_functions(dialect),
        _ => Err(Error::unknown(NameKind::Any, &format!(":{word}"), [":help", ":functions", ":quit"])),
    }
}

fn history_file(dialect: &str) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let state = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("dialects").join(format!("{dialect}.history")))
}

fn terminal_failed(cause: ReadlineError) -> Error {
    Error::io("read from the terminal", &io::Error::other(cause))
}

/// The names that Tab completes.
struct Names {
    names: Vec<String>,
    is_caseless: bool,
}

impl Names {
    fn starting_with(&self, prefix: &str) -> Vec<String> {
        let matches = |start: &str| start == prefix || self.is_caseless && start.eq_ignore_ascii_case(prefix);
        let mut found: Vec<String> =
            self.names.iter().filter(|name| name.get(..prefix.len()).is_some_and(matches)).cloned().collect();
        found.sort();
        found.dedup();
        found
    }
}

impl Completer for Names {
    type Candidate = String;

    /// Dialects differ in what a name may hold (`a-b` is one in Dylan), so the longest word that
    /// begins a known name is the one to complete.
    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..cursor];
        let is_within_word =
            |&start: &usize| typed[..start].ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let starts = typed.char_indices().map(|(start, _)| start).filter(|start| !is_within_word(start));
        let mut completions = starts.map(|start| (start, self.starting_with(&typed[start..])));
        Ok(completions.find(|(_, names)| !names.is_empty()).unwrap_or((cursor, Vec::new())))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}

impl Validator for Names {}

impl Helper for Names {}
