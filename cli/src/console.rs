//! Standard output: buffered unless it is a terminal, and never a panic when it fails.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use dialects::{Error, Result};

fn stdout() -> MutexGuard<'static, BufWriter<Stdout>> {
    static STDOUT: LazyLock<Mutex<BufWriter<Stdout>>> = LazyLock::new(|| {
        let capacity = if io::stdout().is_terminal() { 0 } else { 64 << 10 };
        Mutex::new(BufWriter::with_capacity(capacity, io::stdout()))
    });
    STDOUT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// As [`write`], with the system's own error.
pub fn write_raw(bytes: &[u8]) -> io::Result<()> {
    stdout().write_all(bytes)
}

/// Writes bytes as they are.
pub fn write(bytes: &[u8]) -> Result<()> {
    write_raw(bytes).map_err(failed)
}

/// Writes a line.
pub fn line(text: impl Display) -> Result<()> {
    writeln!(stdout(), "{text}").map_err(failed)
}

/// Writes a JSON document on one line.
pub fn json(document: &serde_json::Value) -> Result<()> {
    line(document)
}

/// Writes rows in columns as wide as their widest cells.
pub fn table<const N: usize>(rows: &[[String; N]]) -> Result<()> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    rows.iter().try_for_each(|row| {
        let cells =
            row.iter().zip(widths).map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.chars().count()));
        line(cells.collect::<Vec<_>>().join("  ").trim_end())
    })
}

/// Hands over what is buffered.
pub fn flush() -> Result<()> {
    stdout().flush().map_err(failed)
}

/// Writes to standard error, after what is buffered, so that the two keep their order.
pub fn aside(bytes: &[u8]) {
    // A failed flush fails again at the end, and there is nowhere to report a failure of standard error.
    let _ = flush();
    let _ = io::stderr().write_all(bytes);
}

fn failed(cause: io::Error) -> Error {
    Error::io("write the output", &cause)
}
