//! The options that only Glish has.

use std::path::PathBuf;

/// Where `include` looks for files.
///
/// It tries the working directory, then the folder of the file that holds the `include`, then the
/// search path in order. No file is read unless the engine's [`Access`](crate::Access) allows it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    include_path: Vec<PathBuf>,
}

impl Settings {
    /// An empty search path.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a folder to the end of the search path.
    #[must_use]
    pub fn with_include_directory(mut self, directory: impl Into<PathBuf>) -> Self {
        self.include_path.push(directory.into());
        self
    }

    /// The search path.
    pub fn include_path(&self) -> &[PathBuf] {
        &self.include_path
    }
}
