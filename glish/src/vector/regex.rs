//! A regular expression as a value: a match or a substitution.

use std::mem;
use std::sync::{Arc, OnceLock};

use dialects_core::Result;
use dialects_core::kit::Meter;
use dialects_core::kit::pattern::{Captures, Options, Pattern, Syntax};

use super::{Strings, Text};

/// `m/pattern/flags` or `s/pattern/replacement/flags`, in its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct RegexLiteral {
    pub written: Text,
    pub pattern: Vec<u8>,
    pub replacement: Option<Vec<u8>>,
    pub is_global: bool,
    pub ignores_case: bool,
}

/// A literal that is compiled when it is first reached, so that the limits bound that too.
#[derive(Debug)]
pub struct LazyRegex {
    literal: RegexLiteral,
    compiled: OnceLock<Result<Arc<[Arc<Regex>]>>>,
}

impl LazyRegex {
    pub fn new(literal: RegexLiteral) -> Self {
        Self { literal, compiled: OnceLock::new() }
    }

    /// The vector that holds only this expression.
    pub fn get(&self, meter: &Meter) -> Result<Arc<[Arc<Regex>]>> {
        if self.compiled.get().is_none() {
            // A counted repeat makes a short pattern a large one.
            let fixed_steps = if self.literal.pattern.contains(&b'{') { 1024 } else { 32 };
            meter.steps(fixed_steps + self.literal.pattern.len() as u64)?;
        }
        self.compiled.get_or_init(|| Ok([Arc::new(Regex::new(&self.literal)?)].into())).clone()
    }
}

/// A compiled [`RegexLiteral`].
#[derive(Debug)]
pub struct Regex {
    pub written: Text,
    pub is_global: bool,
    pattern: Pattern,
    replacement: Option<Vec<Part>>,
}

#[derive(Debug, PartialEq)]
enum Part {
    Byte(u8),
    Group(usize),
    /// `$$`, which ends one string and begins the next.
    Cut,
}

impl Regex {
    fn new(literal: &RegexLiteral) -> Result<Self> {
        let options = Options::new(Syntax::Perl).with_caseless(literal.ignores_case);
        Ok(Self {
            written: literal.written.clone(),
            is_global: literal.is_global,
            pattern: Pattern::new(&literal.pattern, options)?,
            replacement: literal.replacement.as_deref().map(parts),
        })
    }

    pub fn is_substitution(&self) -> bool {
        self.replacement.is_some()
    }

    /// Counts the matches, one at most without `g`, and adds their groups to `groups`.
    pub fn count(&self, text: &[u8], groups: &mut Strings, meter: &Meter) -> Result<usize> {
        let mut count = 0;
        for found in self.matches(text, meter) {
            self.add_groups(text, &found?, groups, meter)?;
            count += 1;
        }
        Ok(count)
    }

    /// As [`count`](Self::count), and adds the strings that `text` becomes to `results`.
    pub fn substitute(&self, text: &[u8], results: &mut Strings, groups: &mut Strings, meter: &Meter) -> Result<usize> {
        let (mut piece, mut copied, mut count) = (Vec::new(), 0, 0);
        for found in self.matches(text, meter) {
            let found = found?;
            piece.extend_from_slice(&text[copied..found.range().start.max(copied)]);
            for part in self.replacement.iter().flatten() {
                match *part {
                    Part::Byte(byte) => piece.push(byte),
                    Part::Group(number) => piece.extend_from_slice(&text[found.group(number).unwrap_or_default()]),
                    Part::Cut => results.push(&mem::take(&mut piece), meter)?,
                }
                meter.admit(piece.len())?;
            }
            self.add_groups(text, &found, groups, meter)?;
            (copied, count) = (found.range().end, count + 1);
        }
        piece.extend_from_slice(&text[copied..]);
        results.push(&piece, meter)?;
        Ok(count)
    }

    fn matches<'a>(&'a self, text: &'a [u8], meter: &'a Meter) -> impl Iterator<Item = Result<Captures>> {
        self.pattern.matches(text, meter).take(if self.is_global { usize::MAX } else { 1 })
    }

    fn add_groups(&self, text: &[u8], found: &Captures, groups: &mut Strings, meter: &Meter) -> Result<()> {
        (1..=self.pattern.group_count())
            .try_for_each(|number| groups.push(&text[found.group(number).unwrap_or_default()], meter))
    }
}

fn parts(mut replacement: &[u8]) -> Vec<Part> {
    let mut parts = Vec::new();
    loop {
        let (part, length) = match replacement {
            [] => return parts,
            [b'\\', escaped, ..] => (Part::Byte(*escaped), 2),
            [b'$', b'$', ..] => (Part::Cut, 2),
            [b'$', b'0'..=b'9', ..] => {
                let digits = replacement[1..].iter().take_while(|byte| byte.is_ascii_digit());
                let append =
                    |number: usize, digit: &u8| number.saturating_mul(10).saturating_add((digit - b'0').into());
                (Part::Group(digits.clone().fold(0, append)), 1 + digits.count())
            }
            [byte, ..] => (Part::Byte(*byte), 1),
        };
        parts.push(part);
        replacement = &replacement[length..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replacement_has_groups_cuts_and_escapes() {
        assert_eq!(parts(br"$12$$\$$"), [Part::Group(12), Part::Cut, Part::Byte(b'$'), Part::Byte(b'$')]);
    }
}
