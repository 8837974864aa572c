//! What methods print while files are verified.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dialects::{Error, Sink};
use indicatif::ProgressBar;

use crate::console;

/// What methods have printed about a file. They repeat themselves for every row, so each line is kept once.
#[derive(Clone, Default)]
pub struct Remarks(Arc<Mutex<BTreeSet<String>>>);

impl Remarks {
    const MOST: usize = 100;

    fn lines(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Shows the lines under the name of the file, and forgets them.
    pub fn report(&self, path: &Path, progress: &ProgressBar) {
        for line in std::mem::take(&mut *self.lines()) {
            progress.suspend(|| console::aside(format!("{}: a method says: {line}\n", path.display()).as_bytes()));
        }
    }
}

impl Sink for Remarks {
    fn print(&self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn warn(&self, warning: &Error) {
        self.trace(&warning.to_string());
    }

    fn trace(&self, text: &str) {
        let mut lines = self.lines();
        if lines.len() < Self::MOST {
            lines.insert(format!("{:.200}", text.trim_end()));
        }
    }
}
