//! Regular expressions on bytes, in ECMAScript's or Perl's syntax.
//!
//! A pattern runs in linear time on the regex crate's engine wherever that can express it.
//! Back-references and look-around run on fancy-regex, whose backtracking is bounded and metered.
//!
//! ```
//! use dialects_core::kit::Meter;
//! use dialects_core::kit::pattern::{Options, Pattern, Syntax};
//!
//! let pattern = Pattern::new(br"(\w)\1", Options::new(Syntax::Perl))?;
//! let found = pattern.captures_at(b"a book", 0, &Meter::default())?;
//! assert_eq!(found.map(|found| found.range()), Some(3..5));
//! # Ok::<(), dialects_core::Error>(())
//! ```

mod backtracking;
mod class;
mod linear;
mod options;
mod translate;

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use backtracking::Backtracking;
use linear::Linear;
pub use options::{Options, Syntax};
use translate::{Ending, Translation, translate};

use crate::error::Result;
use crate::limits::Meter;

/// A compiled regular expression. Letter case and the classes `\w`, `\d` and `\s` are ASCII's.
pub struct Pattern {
    source: Box<[u8]>,
    options: Options,
    groups: usize,
    size: usize,
    plain: Matcher,
    /// Perl's `$` also matches before a final newline. These serve the texts where that matters.
    before_newline: Option<Box<[OnceLock<Result<Matcher>>; 2]>>,
}

impl Pattern {
    /// Compiles a pattern. One that is malformed or too large is an error without a place.
    pub fn new(source: &[u8], options: Options) -> Result<Self> {
        let translation = translate(source, options, Ending::Text)?;
        let (groups, has_soft_end) = (translation.groups, translation.has_soft_end);
        let size_of_text = translation.text.len() * 16;
        let plain = Matcher::new(translation)?;
        let size = if let Matcher::Linear(linear) = &plain { linear.size() } else { size_of_text };
        let before_newline = has_soft_end.then(Box::default);
        Ok(Self { source: source.into(), options, groups, size, plain, before_newline })
    }

    /// The pattern as it was written.
    pub fn source(&self) -> &[u8] {
        &self.source
    }

    /// The number of capturing groups, without the whole match.
    pub fn group_count(&self) -> usize {
        self.groups
    }

    /// Roughly the bytes that it takes, which is also a measure of the work of compiling it.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The length of some first lines of `text`, each with its LF, of which none would match by itself.
    /// It is much faster than a search in each, but may stop short of the first line that matches.
    pub fn unmatched_lines(&self, text: &[u8]) -> usize {
        let (Matcher::Linear(linear), ..LARGE) = (&self.plain, self.size) else { return 0 };
        memchr::memrchr(b'\n', &text[..linear.first_candidate(text)]).map_or(0, |end| end + 1)
    }

    /// Whether the pattern matches anywhere in `text`.
    #[inline]
    pub fn is_match(&self, text: &[u8], meter: &Meter) -> Result<bool> {
        meter.steps(steps_to_scan(text.len()))?;
        match self.matcher(text)? {
            Matcher::Linear(linear) if !self.options.not_empty => {
                meter.steps(steps_at_worst(linear.size(), text.len()))?;
                Ok(linear.is_match(text, self.options.anchored))
            }
            matcher => Ok(matcher.search(self.search_from(text, 0), meter)?.is_some()),
        }
    }

    /// The first match that starts at `start` or later. `^` and `\b` still see the whole text.
    pub fn captures_at(&self, text: &[u8], start: usize, meter: &Meter) -> Result<Option<Captures>> {
        self.matcher(text)?.search(self.search_from(text, start), meter)
    }

    /// All matches, from left to right. An empty match may follow a longer one directly, and
    /// after an empty match a longer one is sought at the same place: `b*` matches `abc` four times.
    pub fn matches<'a>(&'a self, text: &'a [u8], meter: &'a Meter) -> impl Iterator<Item = Result<Captures>> + 'a {
        let matcher = self.matcher(text);
        let first = matcher.clone().and_then(|matcher| matcher.search(self.search_from(text, 0), meter));
        let mut pending = Some(first);
        let mut last: Option<Range<usize>> = None;
        std::iter::from_fn(move || {
            let found = match pending.take() {
                Some(first) => first,
                None => self.match_after(matcher.as_ref().ok()?, text, last.take()?, meter),
            };
            last = found.as_ref().ok().and_then(|found| found.as_ref().map(Captures::range));
            found.transpose()
        })
    }

    fn match_after(
        &self,
        matcher: &Matcher,
        text: &[u8],
        last: Range<usize>,
        meter: &Meter,
    ) -> Result<Option<Captures>> {
        let search = self.search_from(text, last.end);
        if !last.is_empty() {
            return matcher.search(search, meter);
        }
        match matcher.search(Search { anchored: true, not_empty: true, ..search }, meter)? {
            None => matcher.search(Search { start: last.end + 1, ..search }, meter),
            longer => Ok(longer),
        }
    }

    fn search_from<'a>(&self, text: &'a [u8], start: usize) -> Search<'a> {
        Search { text, start, anchored: self.options.anchored, not_empty: self.options.not_empty }
    }

    #[inline]
    fn matcher(&self, text: &[u8]) -> Result<&Matcher> {
        let (Some(matchers), [before @ .., b'\n']) = (&self.before_newline, text) else { return Ok(&self.plain) };
        let (cell, ending) =
            if before.contains(&b'\n') { (&matchers[0], Ending::LastLine) } else { (&matchers[1], Ending::AnyLine) };
        cell.get_or_init(|| Matcher::new(translate(&self.source, self.options, ending)?)).as_ref().map_err(Clone::clone)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pattern({})", self.source.escape_ascii())
    }
}

/// Where a match and its groups lie in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Captures(Vec<Option<Range<usize>>>);

impl Captures {
    /// The whole match.
    pub fn range(&self) -> Range<usize> {
        self.group(0).unwrap_or_default()
    }

    /// A group, if it exists and took part in the match. Group 0 is the whole match.
    pub fn group(&self, number: usize) -> Option<Range<usize>> {
        self.0.get(number).cloned().flatten()
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    text: &'a [u8],
    start: usize,
    anchored: bool,
    not_empty: bool,
}

enum Matcher {
    Linear(Box<Linear>),
    Backtracking(Box<Backtracking>),
}

impl Matcher {
    fn new(translation: Translation) -> Result<Self> {
        match translation.backtracks {
            true => Ok(Self::Backtracking(Box::new(Backtracking::new(translation.text)?))),
            false => Ok(Self::Linear(Box::new(Linear::new(translation.text, translation.depth)?))),
        }
    }

    fn search(&self, search: Search, meter: &Meter) -> Result<Option<Captures>> {
        if search.start > search.text.len() {
            return Ok(None);
        }
        let found = match self {
            Self::Linear(linear) => {
                meter.steps(steps_at_worst(linear.size(), search.text.len() - search.start))?;
                linear.search(search)?
            }
            Self::Backtracking(backtracking) => backtracking.search(search, meter)?,
        };
        let end = found.as_ref().map_or(search.text.len(), |found| found.range().end);
        meter.steps(if search.anchored { 1 } else { steps_to_scan(end.saturating_sub(search.start)) })?;
        Ok(found)
    }
}

#[inline]
fn steps_to_scan(bytes: usize) -> u64 {
    1 + (bytes / Meter::BYTES_PER_STEP) as u64
}

/// The engine does not report its work. It may read all of the text to settle even a short match,
/// and may visit all of a large automaton at each byte.
#[inline]
fn steps_at_worst(size: usize, bytes: usize) -> u64 {
    if size < LARGE { bytes as u64 >> 14 } else { (size as u64 >> 10).saturating_mul(bytes as u64) >> 8 }
}

/// The size of an automaton from which a search is charged by it.
const LARGE: usize = 64 << 10;

/// The most memory that the automaton of one pattern may take.
const SIZE_LIMIT: usize = 10 << 20;

#[cold]
fn too_large() -> crate::Error {
    crate::Error::syntax("the regular expression is too large")
}

#[cfg(test)]
mod tests;
