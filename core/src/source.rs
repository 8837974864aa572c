//! Program text, and places in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// A text with an optional name, such as its file's. Cloning shares the text.
///
/// A leading byte-order mark is dropped and every line end becomes LF, so that no parser meets them.
#[derive(Clone)]
pub struct Source {
    name: Option<Arc<str>>,
    text: Arc<str>,
    /// Whether it was taken for Windows-1252, for want of being anything else.
    is_guessed: bool,
    /// Made when a place is first asked for.
    index: Arc<OnceLock<Index>>,
}

/// What finds a place without reading the text up to it, however many warnings one long line has.
struct Index {
    /// Where each line after the first starts.
    line_starts: Vec<usize>,
    /// The characters before each stretch of bytes.
    characters_before: Vec<usize>,
}

impl Index {
    const STRETCH: usize = 1024;

    fn new(text: &str) -> Self {
        let mut characters_before = vec![0];
        for (number, stretch) in text.as_bytes().chunks(Self::STRETCH).enumerate() {
            characters_before.push(characters_before[number] + count_characters(stretch));
        }
        Self { line_starts: text.match_indices('\n').map(|(end, _)| end + 1).collect(), characters_before }
    }

    fn characters_up_to(&self, text: &str, offset: usize) -> usize {
        let stretch = offset / Self::STRETCH;
        self.characters_before[stretch] + count_characters(&text.as_bytes()[stretch * Self::STRETCH..offset])
    }
}

/// The bytes that start a character.
fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|byte| !matches!(byte, 0x80..0xc0)).count()
}

impl Source {
    /// An unnamed text.
    pub fn new(text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text =
            if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() };
        Self { name: None, text, is_guessed: false, index: Arc::default() }
    }

    /// The text of a saved file: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.
    ///
    /// In a file that is mostly UTF-8, only the stray bytes are read as Windows-1252.
    pub fn decode(bytes: &[u8]) -> Self {
        match (str::from_utf8(bytes), Encoding::for_bom(bytes)) {
            (Ok(text), _) => Self::new(text),
            (_, Some((encoding, _))) if encoding != UTF_8 => Self::new(&encoding.decode_with_bom_removal(bytes).0),
            (_, mark) if mark.is_some() || is_mostly_utf8(bytes) => {
                let pieces =
                    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), windows_1252(chunk.invalid())]);
                Self::new(&pieces.collect::<String>())
            }
            _ => Self { is_guessed: true, ..Self::new(&windows_1252(bytes)) },
        }
    }

    /// Gives the text the name that errors show for it.
    #[must_use]
    pub fn named(self, name: impl fmt::Display) -> Self {
        Self { name: Some(name.to_string().into()), ..self }
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The text that spans count into.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset.
    pub fn locate(&self, offset: usize) -> Location {
        let offset = self.text.floor_char_boundary(offset);
        let index = self.index.get_or_init(|| Index::new(&self.text));
        let lines_before = index.line_starts.partition_point(|&start| start <= offset);
        let line_start = index.line_starts[..lines_before].last().copied().unwrap_or(0);
        let before = index.characters_up_to(&self.text, offset) - index.characters_up_to(&self.text, line_start);
        Location { line: lines_before + 1, column: before + 1 }
    }

    /// Whether the span has characters that another guess at the encoding would have changed.
    pub(crate) fn may_be_misread(&self, span: Span) -> bool {
        self.is_guessed && self.text.get(span.range()).is_some_and(|text| !text.is_ascii())
    }
}

/// Whether more of its characters beyond ASCII are in UTF-8 than are not. Windows-1252 makes one only by accident.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (valid, stray) = bytes.utf8_chunks().fold((0, 0), |(valid, stray), chunk| {
        (valid + chunk.valid().chars().filter(|next| !next.is_ascii()).count(), stray + chunk.invalid().len())
    });
    valid > stray
}

fn windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.text == other.text
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({}, {} bytes)", self.name().unwrap_or("unnamed"), self.text.len())
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<&String> for Source {
    fn from(text: &String) -> Self {
        Self::new(text)
    }
}

impl From<String> for Source {
    fn from(text: String) -> Self {
        Self::new(&text)
    }
}

impl From<&Source> for Source {
    fn from(source: &Source) -> Self {
        source.clone()
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`. Offsets past 4 GiB stick there.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(start), end: narrow(end.max(start)) }
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range to slice the text with.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A place as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let text = "a = 5 ° €\nb";
        let utf16 = |order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("\u{feff}{text}").encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            b"a = 5 \xb0 \x80\r\nb".to_vec(),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(Source::decode(&bytes).text(), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest_of_a_file() {
        assert_eq!(Source::decode(&["σ ≤ 5".as_bytes(), b"\xb0"].concat()).text(), "σ ≤ 5°");
        assert_eq!(Source::decode(b"\xef\xbb\xbf5\xb0 \xb5m").text(), "5° µm");
        // The first two bytes happen to be UTF-8.
        assert_eq!(Source::decode(b"\xd7\xb2 5\xb0").text(), "×² 5°");
    }

    #[test]
    fn an_error_in_a_guessed_character_says_so() {
        let hint = |bytes: &[u8], span| {
            crate::Error::syntax("wrong").at(span).within(&Source::decode(bytes)).hint().map(str::to_owned)
        };
        assert!(hint(b"a \xa1", Span::new(2, 4)).is_some_and(|hint| hint.contains("Windows-1252")));
        assert_eq!(hint(b"a \xa1", Span::new(0, 1)), None);
        assert_eq!(hint("a ¡".as_bytes(), Span::new(2, 4)), None);
    }

    #[test]
    fn columns_count_characters() {
        let source = Source::new("x\nπ + y");
        assert_eq!(source.locate(1), Location { line: 1, column: 2 });
        assert_eq!(source.locate(2), Location { line: 2, column: 1 });
        assert_eq!(source.locate(7), Location { line: 2, column: 5 });
        assert_eq!(source.locate(99), Location { line: 2, column: 6 });
    }

    #[test]
    fn columns_count_characters_along_a_long_line() {
        let source = Source::new(&format!("°\n{}", "€".repeat(1023)));
        for (column, (offset, _)) in source.text().char_indices().skip(2).chain([(3072, ' ')]).enumerate() {
            assert_eq!(source.locate(offset), Location { line: 2, column: column + 1 });
        }
    }
}
