//! Strings.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A string, which may be caseless. It reads as a `str`, and a clone shares the characters.
///
/// `==` compares the characters exactly; [`matches`](Self::matches) is dREL's comparison.
#[derive(Clone)]
pub struct Text {
    characters: Arc<String>,
    is_caseless: bool,
    /// Kept so that subscripts and lengths take constant time for nearly all strings.
    is_ascii: bool,
}

impl Text {
    /// The same characters, compared without regard to letter case.
    #[must_use]
    pub fn into_caseless(self) -> Self {
        Self { is_caseless: true, ..self }
    }

    /// Whether comparisons ignore letter case.
    pub fn is_caseless(&self) -> bool {
        self.is_caseless
    }

    /// Whether the two are equal, in lower case if either is caseless.
    pub fn matches(&self, other: &Self) -> bool {
        match (self.is_caseless || other.is_caseless, self.is_ascii && other.is_ascii) {
            (false, _) => self == other,
            (true, true) => self.eq_ignore_ascii_case(other),
            // Lower case keeps at least a third of the bytes and adds at most half, so a long text need not be read.
            (true, false) => {
                self.len().max(other.len()) / 5 <= self.len().min(other.len()) && self.folded() == other.folded()
            }
        }
    }

    /// The order by code point, in lower case if either is caseless.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let (left, right) = self.comparable_with(other);
        left.cmp(&right)
    }

    /// Whether `part` occurs in it, in lower case if either is caseless.
    pub(crate) fn includes(&self, part: &Self) -> bool {
        let (whole, part) = self.comparable_with(part);
        whole.contains(&*part)
    }

    fn comparable_with<'a>(&'a self, other: &'a Self) -> (Cow<'a, str>, Cow<'a, str>) {
        if self.is_caseless || other.is_caseless {
            (self.folded(), other.folded())
        } else {
            (Cow::Borrowed(self), Cow::Borrowed(other))
        }
    }

    /// The characters in lower case.
    pub(crate) fn folded(&self) -> Cow<'_, str> {
        if self.is_ascii && !self.bytes().any(|byte| byte.is_ascii_uppercase()) {
            Cow::Borrowed(self)
        } else {
            self.to_lowercase().into()
        }
    }

    /// The number of code points.
    pub(crate) fn length(&self) -> usize {
        if self.is_ascii { self.len() } else { self.chars().count() }
    }

    /// The bytes that must be read to find a position or the length.
    pub(crate) fn bytes_to_scan(&self) -> usize {
        if self.is_ascii { 0 } else { self.len() }
    }

    /// The code points from a position on.
    pub(crate) fn tail(&self, position: usize) -> &str {
        let offset =
            if self.is_ascii { Some(position) } else { self.char_indices().nth(position).map(|found| found.0) };
        offset.and_then(|offset| self.get(offset..)).unwrap_or_default()
    }

    /// A string of some of these characters, caseless if this is.
    pub(crate) fn part(&self, characters: impl Into<Self>) -> Self {
        Self { is_caseless: self.is_caseless, ..characters.into() }
    }

    /// Joins `other` to the end. The result is never caseless.
    pub(crate) fn append(&mut self, other: &Self) {
        Arc::make_mut(&mut self.characters).push_str(other);
        self.is_ascii &= other.is_ascii;
        self.is_caseless = false;
    }

    /// The bytes that the next change must copy, because another value shares them.
    pub(crate) fn shared_bytes(&self) -> usize {
        if Arc::strong_count(&self.characters) > 1 { self.len() } else { 0 }
    }

    pub(crate) fn size(&self) -> usize {
        Self::OVERHEAD + self.len()
    }

    /// The allocations of a short string.
    pub(crate) const OVERHEAD: usize = 64;
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.characters
    }
}

impl From<String> for Text {
    fn from(characters: String) -> Self {
        Self { is_ascii: characters.is_ascii(), is_caseless: false, characters: Arc::new(characters) }
    }
}

impl From<&str> for Text {
    fn from(characters: &str) -> Self {
        characters.to_owned().into()
    }
}

impl From<char> for Text {
    fn from(character: char) -> Self {
        String::from(character).into()
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.characters == other.characters
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.characters.hash(state);
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
