//! What the original's switches and configuration file set.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;

use dialects_core::{Error, NameKind, Result};

use crate::print::excerpt;
use crate::record::Separators;

/// How the input is cut into records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordFormat {
    /// At each delimiter.
    #[default]
    Delimited,
    /// Into blocks of so many bytes, dropping a shorter last one: `--recfm F`.
    Fixed(NonZeroUsize),
    /// At each delimiter, and then cut or padded to so many bytes: `--recfm FD`.
    FixedDelimited(NonZeroUsize),
}

/// The options that only specs has.
///
/// ```
/// use dialects_specs_alu::{Engine, Settings};
///
/// let engine = Engine::new().with_settings(Settings::new().with_value("rate", "1.5"));
/// assert_eq!(engine.session().eval_text("4 * @rate")?, "6");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    values: Option<Arc<BTreeMap<Vec<u8>, Vec<u8>>>>,
    pub(crate) word_separators: Separators,
    pub(crate) record_format: RecordFormat,
    pub(crate) delimiter: u8,
    pub(crate) forces_input: bool,
    guards_loops: bool,
}

impl Settings {
    /// Nothing configured, words parted by white space, and records ended by LF.
    pub fn new() -> Self {
        Self {
            values: None,
            word_separators: Separators::Whitespace,
            record_format: RecordFormat::Delimited,
            delimiter: b'\n',
            forces_input: false,
            guards_loops: true,
        }
    }

    /// Configures a string, as `--set` does, in place of any earlier value. An empty one is unset.
    ///
    /// These keys mean something to specs itself: `timezone`, `regexType`, `cols`, `while-guard-limit`,
    /// `SPECSPATH`, `EmptyFrequencyMapMessage` and `NO_WARN_REDEFINED_FID`. The original's `locale` is not supported.
    #[must_use]
    pub fn with_value(mut self, key: impl AsRef<[u8]>, value: impl AsRef<[u8]>) -> Self {
        Arc::make_mut(self.values.get_or_insert_default()).insert(key.as_ref().into(), value.as_ref().into());
        self
    }

    /// Adds the `key: value` lines of a configuration file, for keys that have no value yet.
    #[must_use]
    pub fn with_configuration(mut self, text: impl AsRef<[u8]>) -> Self {
        let values = Arc::make_mut(self.values.get_or_insert_default());
        for (key, value) in text.as_ref().split(|byte| matches!(byte, b'\n' | b'\r')).filter_map(definition) {
            values.entry(key.into()).or_insert_with(|| value.into());
        }
        self
    }

    /// Lets only the blank part words, as `--spaceWS` does.
    #[must_use]
    pub fn with_blank_words(self, only_blank: bool) -> Self {
        Self { word_separators: if only_blank { Separators::BLANK } else { Separators::Whitespace }, ..self }
    }

    /// Sets how the input is cut into records.
    #[must_use]
    pub fn with_record_format(self, record_format: RecordFormat) -> Self {
        Self { record_format, ..self }
    }

    /// Sets the byte that ends a record of input, as `--linedel` does.
    #[must_use]
    pub fn with_delimiter(self, delimiter: u8) -> Self {
        Self { delimiter, ..self }
    }

    /// Runs a specification once for each record, even if none of its units needs input.
    #[must_use]
    pub fn with_forced_input(self, forces_input: bool) -> Self {
        Self { forces_input, ..self }
    }

    /// Sets whether a `WHILE` loop that reads nothing is stopped after `while-guard-limit` turns.
    #[must_use]
    pub fn with_while_guard(self, guards_loops: bool) -> Self {
        Self { guards_loops, ..self }
    }

    /// The configured string of that key.
    pub fn value(&self, key: impl AsRef<[u8]>) -> Option<&[u8]> {
        match (self.values.as_ref().and_then(|values| values.get(key.as_ref())), key.as_ref()) {
            (Some(value), _) if !value.is_empty() => Some(value),
            (_, b"cols") => Some(b"80"),
            _ => None,
        }
    }

    pub(crate) fn required(&self, key: &[u8]) -> Result<&[u8]> {
        self.value(key).ok_or_else(|| {
            let (key, known) = (String::from_utf8_lossy(key), self.values.iter().flat_map(|values| values.keys()));
            let error = Error::unknown(NameKind::Any, &key, known.map(|key| String::from_utf8_lossy(key)));
            if error.hint().is_some() {
                error
            } else {
                error.with_hint(format!("configure it, as by `--set {key}=VALUE`"))
            }
        })
    }

    /// The width of the screen.
    pub(crate) fn columns(&self) -> Result<i64> {
        Ok(self.count("cols")?.map_or(0, i64::from))
    }

    pub(crate) fn most_turns(&self) -> Result<u64> {
        Ok(if self.guards_loops { self.count("while-guard-limit")?.unwrap_or(5000).into() } else { u64::MAX })
    }

    /// Whether `regexType` makes regular expressions ignore case.
    pub(crate) fn patterns_ignore_case(&self) -> Result<bool> {
        let options = self.value("regexType").unwrap_or_default().to_ascii_lowercase();
        options.split(|byte| *byte == b',').try_fold(false, |caseless, option| match option {
            b"icase" => Ok(true),
            b"" | b"ecmascript" | b"optimize" | b"collate" => Ok(caseless),
            b"basic" | b"extended" | b"awk" | b"grep" | b"egrep" | b"nosubs" => {
                Err(Error::unsupported(format!("regular expressions of the type {}", excerpt(option))))
            }
            _ => Err(Error::domain(format!("{} is no type of regular expression", excerpt(option)))),
        })
    }

    fn count(&self, key: &str) -> Result<Option<u32>> {
        let parse = |value: &[u8]| {
            let count = str::from_utf8(value).ok().and_then(|digits| digits.parse().ok());
            count
                .ok_or_else(|| Error::domain(format!("the configured `{key}` must be a count, not {}", excerpt(value))))
        };
        self.value(key).map(parse).transpose()
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::new()
    }
}

/// line = key ":" blanks ( word | delimiter text delimiter )
fn definition(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let line = line.trim_ascii();
    let (key, rest) = line.split_at(line.iter().position(u8::is_ascii_whitespace)?);
    let value = match rest.trim_ascii_start() {
        [delimiter @ (b'"' | b'\'' | b'/'), text @ ..] => &text[..memchr::memchr(*delimiter, text)?],
        words => words.split(u8::is_ascii_whitespace).next()?,
    };
    Some((key.strip_suffix(b":").filter(|key| !key.starts_with(b"#"))?, value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_definition_wins_and_an_empty_one_unsets() {
        let file = "a: 1 2\r\na: 3\nb: 'x y' z\n#c: 4\nd 5\ne: /open\nf: 6";
        let settings = Settings::new().with_value("f", "").with_configuration(file);
        assert_eq!([settings.value("a"), settings.value("b")], [Some(&b"1"[..]), Some(b"x y")]);
        assert!(["c", "#c", "d", "e", "f"].iter().all(|key| settings.value(key).is_none()));
    }
}
