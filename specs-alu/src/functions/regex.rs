//! Regular expressions, in the ECMAScript syntax of C++.

use std::str::FromStr;
use std::sync::Arc;

use dialects_core::kit::pattern::{Captures, Options, Pattern, Syntax};
use dialects_core::kit::{FromDatum, Meter};
use dialects_core::{Error, Library, Result};

use super::adapter::{Constants, Hint, Prepared, Reads, wrong_option};
use crate::context::Context;
use crate::value::Datum;
use crate::{Engine, Specs};

/// The match flags. They are read from a list such as `"not_bol,first_only"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatchFlags {
    options: Options,
    sed: bool,
    no_copy: bool,
    first_only: bool,
}

impl MatchFlags {
    /// Lets letters match in either case, as `--regexType icase` does.
    #[must_use]
    pub fn with_caseless(self, caseless: bool) -> Self {
        Self { options: self.options.with_caseless(caseless), ..self }
    }

    fn read(list: &[u8]) -> Result<Self> {
        list.split(|byte| *byte == b',').try_fold(Self::default(), Self::with_flag)
    }

    fn with_flag(self, name: &[u8]) -> Result<Self> {
        const NAMES: &str = "`not_bol`, `not_eol`, `not_bow`, `not_eow`, `any`, `not_null`, `continuous`, \
                             `prev_avail`, `sed`, `no_copy` or `first_only`";
        let with = |set: fn(Options, bool) -> Options| Self { options: set(self.options, true), ..self };
        Ok(match name.to_ascii_lowercase().as_slice() {
            b"" | b"default" | b"any" | b"prev_avail" => self,
            b"not_bol" => with(Options::with_not_line_start),
            b"not_eol" => with(Options::with_not_line_end),
            b"not_bow" => with(Options::with_not_word_start),
            b"not_eow" => with(Options::with_not_word_end),
            b"not_null" => with(Options::with_not_empty),
            b"continuous" => with(Options::with_anchored),
            b"sed" => Self { sed: true, ..self },
            b"no_copy" => Self { no_copy: true, ..self },
            b"first_only" => Self { first_only: true, ..self },
            _ => return Err(wrong_option(name, "match flag", NAMES)),
        })
    }

    fn options(self, engine: &Engine, whole: bool) -> Result<Options> {
        Ok(self.options.with_caseless(engine.settings().patterns_ignore_case()?).with_whole(whole))
    }
}

impl Default for MatchFlags {
    fn default() -> Self {
        Self { options: Options::new(Syntax::EcmaScript), sed: false, no_copy: false, first_only: false }
    }
}

impl FromStr for MatchFlags {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        Self::read(list.as_bytes())
    }
}

impl FromDatum<Specs> for MatchFlags {
    fn from_datum(datum: &Datum) -> Result<Self> {
        Self::read(&datum.to_text())
    }
}

/// A compiled regular expression with its flags.
///
/// ```
/// use dialects_specs_alu::functions::{Regex, rreplace};
///
/// let digits = Regex::new("[0-9]+", "first_only".parse()?)?;
/// assert_eq!(rreplace(b"a1b22", &digits, b"<$&>")?, b"a<1>b22");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Debug)]
pub struct Regex {
    anywhere: Pattern,
    whole: Pattern,
    flags: MatchFlags,
}

impl Regex {
    /// Compiles a pattern.
    pub fn new(pattern: impl AsRef<[u8]>, flags: MatchFlags) -> Result<Self> {
        let compile = |whole| Pattern::new(pattern.as_ref(), flags.options.with_whole(whole));
        Ok(Self { anywhere: compile(false)?, whole: compile(true)?, flags })
    }
}

/// Whether the whole text matches.
pub fn rmatch(text: &[u8], regex: &Regex) -> Result<bool> {
    regex.whole.is_match(text, &Meter::default())
}

/// Whether any part of the text matches.
pub fn rsearch(text: &[u8], regex: &Regex) -> Result<bool> {
    regex.anywhere.is_match(text, &Meter::default())
}

/// The text with each match replaced by the template, in which `$1`, `$&`, `` $` ``, `$'` and `$$`
/// are special, or with the flag `sed` `\1`, `&` and `\&`.
pub fn rreplace(text: &[u8], regex: &Regex, template: &[u8]) -> Result<Vec<u8>> {
    replace(text, &regex.anywhere, template, regex.flags, &Meter::default())
}

fn replace(text: &[u8], pattern: &Pattern, template: &[u8], flags: MatchFlags, meter: &Meter) -> Result<Vec<u8>> {
    let (mut result, mut end) = (Vec::with_capacity(text.len()), 0);
    let mut write = |piece: &[u8]| {
        meter.admit(result.len() + piece.len())?;
        meter.reserve(piece.len(), 1).map(|()| result.extend_from_slice(piece))
    };
    for found in pattern.matches(text, meter).take(if flags.first_only { 1 } else { usize::MAX }) {
        let found = Found { captures: found?, text, last_end: end };
        if !flags.no_copy {
            write(found.before())?;
        }
        meter.steps(template.len() as u64 / 16)?;
        let mut rest = template;
        while !rest.is_empty() {
            let (piece, length) = if flags.sed { found.sed_piece(rest) } else { found.piece(rest) };
            write(piece)?;
            rest = &rest[length..];
        }
        end = found.captures.range().end;
    }
    write(if flags.no_copy { &[] } else { &text[end..] })?;
    Ok(result)
}

struct Found<'a> {
    captures: Captures,
    text: &'a [u8],
    last_end: usize,
}

impl<'a> Found<'a> {
    /// What the start of a template stands for, and the length of that start.
    fn piece(&self, template: &'a [u8]) -> (&'a [u8], usize) {
        match template {
            [b'$', b'$', ..] => (b"$", 2),
            [b'$', b'&', ..] => (self.group(0), 2),
            [b'$', b'`', ..] => (self.before(), 2),
            [b'$', b'\'', ..] => (&self.text[self.captures.range().end..], 2),
            [b'$', tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..] => (self.group((tens - b'0') * 10 + (ones - b'0')), 3),
            [b'$', digit @ b'0'..=b'9', ..] => (self.group(digit - b'0'), 2),
            _ => (&template[..1], 1),
        }
    }

    fn sed_piece(&self, template: &'a [u8]) -> (&'a [u8], usize) {
        match template {
            [b'&', ..] => (self.group(0), 1),
            [b'\\', digit @ b'0'..=b'9', ..] => (self.group(digit - b'0'), 2),
            [b'\\', _, ..] => (&template[1..2], 2),
            _ => (&template[..1], 1),
        }
    }

    fn before(&self) -> &'a [u8] {
        &self.text[self.last_end..self.captures.range().start]
    }

    fn group(&self, number: u8) -> &'a [u8] {
        self.captures.group(number.into()).map_or(&[], |range| &self.text[range])
    }
}

fn test_in<const WHOLE: bool>(
    context: &mut Context,
    text: Option<&[u8]>,
    source: &[u8],
    flags: Option<MatchFlags>,
) -> Result<bool> {
    let pattern = context.pattern(source, flags.unwrap_or_default().options(&context.engine, WHOLE)?)?;
    pattern.is_match(context.records.or(text)?, &context.meter)
}

fn replace_in(
    context: &mut Context,
    text: Option<&[u8]>,
    source: &[u8],
    template: &[u8],
    flags: Option<MatchFlags>,
) -> Result<Vec<u8>> {
    let flags = flags.unwrap_or_default();
    let pattern = context.pattern(source, flags.options(&context.engine, false)?)?;
    replace(context.records.or(text)?, &pattern, template, flags, &context.meter)
}

fn prepare_test<const WHOLE: bool>(engine: &Engine, constants: &mut Constants) -> Option<Prepared> {
    let (pattern, _) = take_pattern(engine, constants, 2, WHOLE)?;
    let pattern = Arc::new(pattern);
    let (search, size) = (Some(pattern.clone()), pattern.size());
    let test =
        move |context: &mut Context, text: Option<&[u8]>| pattern.is_match(context.records.or(text)?, &context.meter);
    Some(Prepared { search, size, ..Prepared::new(test) })
}

fn prepare_replace(engine: &Engine, constants: &mut Constants) -> Option<Prepared> {
    let (pattern, flags) = take_pattern(engine, constants, 3, false)?;
    let size = pattern.size();
    let function = move |context: &mut Context, text: Option<&[u8]>, _: Option<&Datum>, template: &[u8]| {
        replace(context.records.or(text)?, &pattern, template, flags, &context.meter)
    };
    Some(Prepared { size, ..Prepared::new(function) })
}

fn take_pattern(
    engine: &Engine,
    constants: &mut Constants,
    flags_at: usize,
    whole: bool,
) -> Option<(Pattern, MatchFlags)> {
    let flags = constants
        .get(flags_at)
        .map_or(Some(MatchFlags::default()), |list| MatchFlags::from_datum(list.as_ref()?).ok())?;
    let source = constants.get_mut(1)?.as_mut().filter(|source| !source.is_omitted())?;
    let pattern = Pattern::new(&source.to_text(), flags.options(engine, whole).ok()?).ok()?;
    *source = Datum::OMITTED;
    Some((pattern, flags))
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Regular expressions");
    let on_record = Hint::reading(Reads::Unless(0));
    library
        .add_with_context("rmatch([text], pattern, [flags])", test_in::<true>)
        .hinted(Hint { prepare: Some(prepare_test::<true>), ..on_record })
        .about("Whether the whole text or record matches")
        .example("rmatch('abc123', '[a-z]+[0-9]+')", "1");
    library
        .add_with_context("rsearch([text], pattern, [flags])", test_in::<false>)
        .hinted(Hint { prepare: Some(prepare_test::<false>), ..on_record })
        .about("Whether any part of the text or record matches")
        .example(r"rsearch('order 66', '\\d+')", "1")
        .example("rsearch('abc', '^a', 'not_bol')", "0");
    library
        .add_with_context("rreplace([text], pattern, template, [flags])", replace_in)
        .hinted(Hint { prepare: Some(prepare_replace), ..on_record })
        .about("The text or record with each match replaced; `$1` is a group and `$&` the match")
        .example("rreplace('a1b22', '[0-9]+', '<$&>')", "a<1>b<22>")
        .example("rreplace('a1b22', '[0-9]+', '&&', 'sed,first_only')", "a11b22");
}
