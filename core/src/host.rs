//! What a host gives a program: somewhere to write, and leave to read.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Error;

/// Receives what a program prints, and its warnings. An engine without one discards both.
pub trait Sink: Send + Sync {
    /// Takes printed bytes. An error ends the evaluation.
    fn print(&self, bytes: &[u8]) -> io::Result<()>;

    /// Takes a fault that the dialect reports and then goes on from.
    fn warn(&self, warning: &Error);

    /// Takes text that the program writes to standard error.
    fn trace(&self, _text: &str) {}
}

/// A [`Sink`] that keeps up to 64 MiB of output and 1,000 warnings. Clones share what is kept.
#[derive(Clone, Debug, Default)]
pub struct Capture(Arc<Mutex<Captured>>);

#[derive(Debug, Default)]
struct Captured {
    output: Vec<u8>,
    warnings: Vec<Error>,
}

impl Capture {
    const MOST_BYTES: usize = 64 << 20;
    const MOST_WARNINGS: usize = 1000;

    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes and returns what was printed.
    pub fn take_bytes(&self) -> Vec<u8> {
        std::mem::take(&mut self.lock().output)
    }

    /// Removes and returns what was printed, with U+FFFD for bytes that are not UTF-8.
    pub fn take_text(&self) -> String {
        String::from_utf8_lossy(&self.take_bytes()).into_owned()
    }

    /// Removes and returns the warnings.
    pub fn take_warnings(&self) -> Vec<Error> {
        std::mem::take(&mut self.lock().warnings)
    }

    fn lock(&self) -> MutexGuard<'_, Captured> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sink for Capture {
    fn print(&self, bytes: &[u8]) -> io::Result<()> {
        let output = &mut self.lock().output;
        if output.len() + bytes.len() > Self::MOST_BYTES {
            return Err(io::Error::new(io::ErrorKind::StorageFull, "more than 64 MiB were captured"));
        }
        output.extend_from_slice(bytes);
        Ok(())
    }

    fn warn(&self, warning: &Error) {
        let warnings = &mut self.lock().warnings;
        if warnings.len() < Self::MOST_WARNINGS {
            warnings.push(warning.clone());
        }
    }
}

/// What a program may read outside itself. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Access {
    files: bool,
    environment: bool,
}

impl Access {
    /// No files and no environment.
    pub const NONE: Self = Self { files: false, environment: false };
    /// Any file that the process can read: included scripts, imported dictionaries, configuration.
    pub const FILES: Self = Self { files: true, environment: false };
    /// Environment variables, and with them the local time zone.
    pub const ENVIRONMENT: Self = Self { files: false, environment: true };
    /// Both, as the command has it.
    pub const ALL: Self = Self { files: true, environment: true };

    /// Whether files may be read.
    pub fn allows_files(self) -> bool {
        self.files
    }

    /// Whether the environment may be read.
    pub fn allows_environment(self) -> bool {
        self.environment
    }
}
