//! The ways in which a call of the command fails.

use dialects::Error;

/// How a call of the command ended.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why the exit status is not 0.
#[derive(Debug)]
pub enum Failure {
    /// A fault in the user's program or data, still to be shown: exit 1.
    Error(Error),
    /// Faults that were shown as they were found: exit 1.
    Reported,
    /// A wrong call of the command: exit 2.
    Usage(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
