//! The one error type of every dialect.

use std::{fmt, io};

use crate::source::{Location, Source, Span};

/// A result whose error is an [`Error`] unless stated.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong ([`kind`](Self::kind)) and where. One pointer wide, so results stay small.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    span: Option<Span>,
    text: Option<Source>,
    hint: Option<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the grammar.
    #[error("{0}")]
    Syntax(String),
    /// The text ends where more must follow, so another line could mend it.
    #[error("{0}")]
    Incomplete(String),
    /// A name that nothing defines.
    #[error("unknown {kind} `{name}`")]
    #[non_exhaustive]
    UnknownName {
        /// What the name was expected to be.
        kind: NameKind,
        /// The name as written.
        name: String,
        /// The nearest known name, if one is near.
        suggestion: Option<String>,
    },
    /// A call with too many, too few or wrongly named arguments.
    #[error("{0}")]
    Arguments(String),
    /// A value of the wrong type, shape or physical dimension.
    #[error("{0}")]
    Type(String),
    /// A value of the right type for which the operation has no result.
    #[error("{0}")]
    Domain(String),
    /// A division by zero, in a dialect that has no value for it.
    #[error("division by zero")]
    DivisionByZero,
    /// A result that its number type cannot hold.
    #[error("{0}")]
    Overflow(String),
    /// A subscript or key that selects nothing.
    #[error("{0}")]
    Index(String),
    /// A definition or assignment that the dialect forbids.
    #[error("{0}")]
    Definition(String),
    /// An error that the program, or a host's function, raised itself.
    #[error("{0}")]
    Raised(String),
    /// A part of the original language that is not implemented, by name.
    #[error("not supported: {0}")]
    Unsupported(String),
    /// A malformed data file.
    #[error("{0}")]
    Data(String),
    /// One of the [`Limits`](crate::Limits) was reached.
    #[error("{0}")]
    Limit(Limit),
    /// The host cancelled the evaluation.
    #[error("cancelled")]
    Cancelled,
    /// The program asked for something that the host's [`Access`](crate::Access) does not allow.
    #[error("the host does not allow {0}")]
    Denied(String),
    /// Reading or writing failed.
    #[error("{message}")]
    #[non_exhaustive]
    Io {
        /// The system's reason.
        kind: io::ErrorKind,
        /// What was tried, and that reason.
        message: String,
    },
}

/// What an unknown name was expected to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameKind {
    /// A variable or constant.
    #[error("variable")]
    Variable,
    /// A function.
    #[error("function")]
    Function,
    /// A physical unit.
    #[error("unit")]
    Unit,
    /// A data item, field or input.
    #[error("item")]
    Item,
    /// A name that could have been several of these.
    #[error("name")]
    Any,
}

/// The limit that was reached, with its setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// Levels of brackets, calls or blocks in a text, or of containers in a value.
    #[error("nested deeper than the nesting limit of {0} levels; raise it with --max-nesting or Limits::with_nesting")]
    Nesting(usize),
    /// Calls under way at once.
    #[error("calls go deeper than the recursion limit of {0}; raise it with --max-recursion or Limits::with_recursion")]
    Recursion(usize),
    /// Bytes.
    #[error("more is needed than the memory limit of {0} bytes; raise it with --max-memory or Limits::with_memory")]
    Memory(usize),
    /// Steps of work.
    #[error("stopped at the step limit of {0}; raise it with --max-steps or Limits::with_steps")]
    Steps(u64),
}

macro_rules! constructors {
    ($($name:ident => $kind:ident,)*) => {$(
        #[doc = concat!("An [`ErrorKind::", stringify!($kind), "`].")]
        #[cold]
        pub fn $name(message: impl Into<String>) -> Self {
            ErrorKind::$kind(message.into()).into()
        }
    )*};
}

impl Error {
    constructors! {
        syntax => Syntax,
        incomplete => Incomplete,
        arguments => Arguments,
        wrong_type => Type,
        domain => Domain,
        overflow => Overflow,
        index => Index,
        definition => Definition,
        raised => Raised,
        unsupported => Unsupported,
        data => Data,
    }

    /// An [`ErrorKind::UnknownName`] that suggests the nearest of the `known` names.
    #[cold]
    pub fn unknown(kind: NameKind, name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let suggestion = nearest(name, known);
        let hint = suggestion.as_ref().map(|near| format!("did you mean `{near}`?"));
        let mut error = Self::from(ErrorKind::UnknownName { kind, name: name.to_owned(), suggestion });
        error.0.hint = hint;
        error
    }

    /// An [`ErrorKind::Io`]; `action` completes "cannot …".
    #[cold]
    pub fn io(action: impl fmt::Display, cause: &io::Error) -> Self {
        ErrorKind::Io { kind: cause.kind(), message: format!("cannot {action}: {cause}") }.into()
    }

    /// Places the error, unless it has a place already: the innermost one is the most exact.
    #[must_use]
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Names the text that the span counts into, unless one is named already or there is no span.
    #[must_use]
    pub fn within(mut self, source: &Source) -> Self {
        if let (Some(span), None) = (self.0.span, &self.0.text) {
            self.0.text = Some(source.clone());
            if self.0.hint.is_none() && source.may_be_misread(span) {
                return self.with_hint("the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8");
            }
        }
        self
    }

    /// Adds advice on how to mend the fault.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The cause. It displays as the message without the place.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The offending bytes of [`text`](Self::text).
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// The text in which the fault lies, which may be an included file.
    pub fn text(&self) -> Option<&Source> {
        self.0.text.as_ref()
    }

    /// The line and column at which the fault starts.
    pub fn location(&self) -> Option<Location> {
        Some(self.text()?.locate(self.span()?.start()))
    }

    /// Advice on how to mend the fault.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Whether the host ends the evaluation, so that no program may catch the error.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind(), ErrorKind::Limit(_) | ErrorKind::Cancelled | ErrorKind::Io { .. })
    }
}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, span: None, text: None, hint: None }))
    }
}

impl From<Limit> for Error {
    #[cold]
    fn from(limit: Limit) -> Self {
        ErrorKind::Limit(limit).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { line, column }) = self.location() {
            match self.text().and_then(Source::name) {
                Some(name) => write!(f, "{name}:{line}:{column}: ")?,
                None => write!(f, "line {line}, column {column}: ")?,
            }
        }
        write!(f, "{}", self.kind())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for Error {}

/// The known name that a slip of a third of the letters, or of letter case, would explain.
fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    // The distance is quadratic in the length, and nobody mistypes a name this long.
    const LONGEST: usize = 100;
    if name.len() > LONGEST {
        return None;
    }
    let folded = name.to_lowercase();
    let allowed = folded.chars().count() / 3;
    known
        .into_iter()
        .filter(|other| other.as_ref() != name && other.as_ref().len().abs_diff(name.len()) <= allowed + 1)
        .map(|other| (strsim::osa_distance(&folded, &other.as_ref().to_lowercase()), other))
        .filter(|(distance, _)| *distance <= allowed)
        .map(|(distance, other)| (distance, other.as_ref().to_owned()))
        .min()
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_place_is_kept() {
        let (inner, outer) = (Source::new("a\nbc").named("inner.g"), Source::new("include"));
        let error = Error::domain("bad").at(Span::new(3, 4)).within(&inner).at(Span::new(0, 7)).within(&outer);
        assert_eq!(error.to_string(), "inner.g:2:2: bad");
    }

    #[test]
    fn only_a_near_name_is_suggested() {
        let known = ["sqrt", "sin", "x"];
        assert_eq!(nearest("sqtr", known).as_deref(), Some("sqrt"));
        assert_eq!(nearest("X", known).as_deref(), Some("x"));
        assert_eq!(nearest("y", known), None);
    }
}
