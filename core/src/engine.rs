//! A dialect as one host has set it up.

use std::ffi::OsString;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::{env, fmt};

use crate::adapter::IntoFunction;
use crate::error::{Error, ErrorKind, Result};
use crate::function::Language;
use crate::host::{Access, Sink};
use crate::library::Library;
use crate::limits::{Cancel, Limits, Meter};
use crate::source::Source;

/// Whose answer to give where a dialect's manual and its original implementation disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Follow {
    /// The manual's.
    #[default]
    Manual,
    /// The original implementation's.
    Original,
}

/// A dialect with a host's options and functions. Cheap to clone, and shared freely between threads.
///
/// It holds no variables: those live in a [`Session`](crate::Session). A new engine follows the
/// manual, has the default [`Limits`], reads nothing outside the text and discards what is printed.
pub struct Engine<L: Language> {
    follow: Follow,
    limits: Limits,
    access: Access,
    seed: Option<u64>,
    cancel: Option<Cancel>,
    sink: Option<Arc<dyn Sink>>,
    settings: L::Settings,
    pub(crate) host_functions: Option<Arc<Library<L>>>,
}

/// Setting up.
impl<L: Language> Engine<L> {
    /// An engine with every default.
    pub fn new() -> Self {
        Self {
            follow: Follow::Manual,
            limits: Limits::new(),
            access: Access::NONE,
            seed: None,
            cancel: None,
            sink: None,
            settings: L::Settings::default(),
            host_functions: None,
        }
    }

    /// Chooses between the manual and the original.
    #[must_use]
    pub fn with_follow(self, follow: Follow) -> Self {
        Self { follow, ..self }
    }

    /// Bounds each evaluation.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets programs read files or the environment.
    #[must_use]
    pub fn with_access(self, access: Access) -> Self {
        Self { access, ..self }
    }

    /// Makes the random functions repeatable.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Lets `cancel` stop evaluations.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel: Some(cancel), ..self }
    }

    /// Sends output and warnings to `sink`.
    #[must_use]
    pub fn with_sink(self, sink: impl Sink + 'static) -> Self {
        Self { sink: Some(Arc::new(sink)), ..self }
    }

    /// Sets the options that only this dialect has.
    #[must_use]
    pub fn with_settings(self, settings: L::Settings) -> Self {
        Self { settings, ..self }
    }

    /// Adds a function under a signature such as `"clamp(x, low, high)"`. It hides a library
    /// function of that name.
    ///
    /// Every dialect can pass `f64`, `i64`, `bool`, `String`, [`Value`](crate::Value) and an `Option`
    /// or [`Rest`](crate::Rest) of these, and take back any of the five or a [`Result`] of one.
    #[must_use]
    pub fn with_function<Shape>(self, signature: &str, function: impl IntoFunction<L, Shape>) -> Self {
        let known = self.host_functions.map_or_else(|| Library::build(|_| ()), Arc::unwrap_or_clone);
        let library = known.extended(|library| {
            library.add(signature, function);
        });
        Self { host_functions: Some(Arc::new(library)), ..self }
    }
}

/// What an evaluator asks of its engine.
impl<L: Language> Engine<L> {
    /// Whether the original's answers are wanted.
    #[inline]
    pub fn follows_original(&self) -> bool {
        self.follow == Follow::Original
    }

    /// The limits.
    #[inline]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// What programs may read.
    pub fn access(&self) -> Access {
        self.access
    }

    /// The dialect's own options.
    #[inline]
    pub fn settings(&self) -> &L::Settings {
        &self.settings
    }

    /// The host's seed, or else a new unpredictable one.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    /// A fresh meter for the limits and the cancel switch.
    pub fn meter(&self) -> Meter {
        Meter::new(self.limits).cancelled_by(self.cancel.clone())
    }

    /// Writes a program's output.
    pub fn print(&self, bytes: &[u8]) -> Result<()> {
        self.sink
            .as_ref()
            .map_or(Ok(()), |sink| sink.print(bytes))
            .map_err(|cause| Error::io("write the output", &cause))
    }

    /// Reports a fault that the program goes on from.
    pub fn warn(&self, warning: &Error) {
        if let Some(sink) = &self.sink {
            sink.warn(warning);
        }
    }

    /// Writes text that a program sends to standard error.
    pub fn trace(&self, text: &str) {
        if let Some(sink) = &self.sink {
            sink.trace(text);
        }
    }

    /// Reads a file, if that is allowed and it fits the memory limit.
    pub fn read_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        if !self.access.allows_files() {
            return Err(ErrorKind::Denied(format!("reading the file {}", path.display())).into());
        }
        let failed = |cause| Error::io(format_args!("read {}", path.display()), &cause);
        let file = File::open(path).map_err(failed)?;
        let meter = self.meter();
        let size = file.metadata().map_or(0, |metadata| usize::try_from(metadata.len()).unwrap_or(usize::MAX));
        meter.admit(size)?;
        // A pipe or device states no size, so the read is bounded too.
        let mut bytes = Vec::with_capacity(size);
        file.take((self.limits.memory() as u64).saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
        meter.admit(bytes.len())?;
        Ok(bytes)
    }

    /// Reads and [decodes](Source::decode) a text file, if that is allowed.
    pub fn read_source(&self, path: &Path) -> Result<Source> {
        Ok(Source::decode(&self.read_bytes(path)?).named(path.display()))
    }

    /// An environment variable. Without leave to read them, all are unset.
    pub fn environment_variable(&self, name: &str) -> Option<OsString> {
        self.access.allows_environment().then(|| env::var_os(name)).flatten()
    }
}

impl<L: Language> Default for Engine<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Language> Clone for Engine<L> {
    fn clone(&self) -> Self {
        Self {
            cancel: self.cancel.clone(),
            sink: self.sink.clone(),
            settings: self.settings.clone(),
            host_functions: self.host_functions.clone(),
            ..*self
        }
    }
}

impl<L: Language> fmt::Debug for Engine<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine")
            .field("follow", &self.follow)
            .field("limits", &self.limits)
            .field("access", &self.access)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
