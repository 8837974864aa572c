//! What one argument of a specification is: a keyword, a range, or else a literal.

use dialects_core::Span;

use super::conversion::Conversion;
use crate::Engine;
use crate::context::Identifier;
use crate::functions::{Alignment, x2ch};
use crate::record::{Interval, Part};

pub(super) struct Token {
    pub kind: Kind,
    /// What a literal stands for, or else the token as it was written.
    pub text: Vec<u8>,
    /// Where the text stands, without any delimiters.
    pub span: Span,
    /// Whether it is a literal only because it is nothing else.
    pub is_bare: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Literal,
    Keyword(Keyword),
    /// A number alone, which as a placement has no width.
    Column(i64),
    Range(Option<Part>, Interval),
    /// `WORD` or `FIELD`, before its range.
    Part(Part),
    /// `WS` or `FS`.
    Separator(Part),
    Label(Identifier),
    /// `n`, `nw` or `nf`, with its width.
    Next(Option<Part>, Option<usize>),
    Alignment(Alignment),
    Conversion(Conversion),
    /// `(...)`
    Bracketed,
    /// A keyword of a part of the original that is left out.
    Unsupported(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Abend,
    Assert,
    Break,
    Continue,
    Do,
    Done,
    Else,
    ElseIf,
    EndIf,
    Eof,
    First,
    Id,
    If,
    Keep,
    NoWrite,
    Number,
    Of,
    Pad,
    Period,
    Print,
    PrintOnly,
    Read,
    ReadStop,
    Redo,
    Requires,
    Second,
    Select,
    Set,
    SkipUntil,
    SkipWhile,
    Strip,
    Substring,
    Then,
    Unread,
    While,
    Write,
}

impl Token {
    /// The token that an argument is, and for `?x` a second one.
    pub fn read(engine: &Engine, argument: &[u8], span: Span) -> (Self, Option<Self>) {
        let Some(rest @ [_, ..]) = argument.strip_prefix(b"?").map(<[u8]>::trim_ascii_start) else {
            return (Self::new(engine, argument, span), None);
        };
        let expression = Self::new(engine, rest, Span::new(span.start() + argument.len() - rest.len(), span.end()));
        (Self::new(engine, b"?", span), Some(expression))
    }

    /// A literal that was written between two delimiters.
    pub fn delimited(text: Vec<u8>, span: Span) -> Self {
        let span = Span::new(span.start() + 1, span.end().saturating_sub(1));
        Self { kind: Kind::Literal, text, span, is_bare: false }
    }

    fn new(engine: &Engine, argument: &[u8], span: Span) -> Self {
        let meaning = match argument {
            [open @ (b'/' | b'"' | b'\''), text @ .., close] if open == close => {
                return Self::delimited(text.to_vec(), span);
            }
            // The conversion `x2d` is no literal.
            [b'x', digits @ ..] if !digits.is_empty() && classify(argument) == Kind::Literal => x2ch(digits).ok(),
            [b'@', key @ ..] => engine.settings().value(key).map(<[u8]>::to_vec),
            _ => None,
        };
        let kind = if meaning.is_some() { Kind::Literal } else { classify(argument) };
        let is_bare = meaning.is_none() && kind == Kind::Literal;
        Self { kind, text: meaning.unwrap_or_else(|| argument.to_vec()), span, is_bare }
    }
}

pub(super) fn classify(argument: &[u8]) -> Kind {
    const LONGEST_KEYWORD: usize = 48;
    match argument {
        [letter, b':'] if let Some(identifier) = Identifier::named(&[*letter]) => Kind::Label(identifier),
        [b'(', .., b')'] => Kind::Bracketed,
        _ if let (..=LONGEST_KEYWORD, Ok(text)) = (argument.len(), str::from_utf8(argument)) => {
            let word = text.to_ascii_lowercase();
            keyword(&word)
                .or_else(|| abbreviated(&word))
                .or_else(|| range(&word))
                .or_else(|| next(&word))
                .unwrap_or(Kind::Literal)
        }
        _ => Kind::Literal,
    }
}

fn keyword(word: &str) -> Option<Kind> {
    Some(Kind::Keyword(match word {
        "abend" => Keyword::Abend,
        "assert" => Keyword::Assert,
        "break" => Keyword::Break,
        "continue" => Keyword::Continue,
        "do" => Keyword::Do,
        "done" => Keyword::Done,
        "else" => Keyword::Else,
        "elseif" => Keyword::ElseIf,
        "endif" => Keyword::EndIf,
        "eof" => Keyword::Eof,
        "first" => Keyword::First,
        "id" => Keyword::Id,
        "if" => Keyword::If,
        "keep" => Keyword::Keep,
        "nowrite" | "noprint" => Keyword::NoWrite,
        "number" => Keyword::Number,
        "of" => Keyword::Of,
        "pad" => Keyword::Pad,
        "." => Keyword::Period,
        "print" | "?" => Keyword::Print,
        "printonly" => Keyword::PrintOnly,
        "read" => Keyword::Read,
        "readstop" => Keyword::ReadStop,
        "redo" => Keyword::Redo,
        "requires" => Keyword::Requires,
        "second" => Keyword::Second,
        "select" => Keyword::Select,
        "set" => Keyword::Set,
        "skip-until" => Keyword::SkipUntil,
        "skip-while" => Keyword::SkipWhile,
        "strip" => Keyword::Strip,
        "then" => Keyword::Then,
        "unread" => Keyword::Unread,
        "while" => Keyword::While,
        "write" => Keyword::Write,
        _ => return Conversion::named(word).map(Kind::Conversion),
    }))
}

/// Spellings whose capitals are the shortest form.
const ABBREVIATED: [(&str, Kind); 16] = [
    ("Words", Kind::Part(Part::Word)),
    ("Fields", Kind::Part(Part::Field)),
    ("SUBSTRing", Kind::Keyword(Keyword::Substring)),
    ("WS", Kind::Separator(Part::Word)),
    ("WORDSEParator", Kind::Separator(Part::Word)),
    ("FS", Kind::Separator(Part::Field)),
    ("FIELDSEParator", Kind::Separator(Part::Field)),
    ("LEFT", Kind::Alignment(Alignment::Left)),
    ("RIGHT", Kind::Alignment(Alignment::Right)),
    ("CENTER", Kind::Alignment(Alignment::Centre)),
    ("CENTRE", Kind::Alignment(Alignment::Centre)),
    ("OUTSTREAM", Kind::Unsupported("secondary streams")),
    ("STOP", Kind::Unsupported("secondary streams")),
    ("TODclock", Kind::Unsupported("clock sources")),
    ("DTODclock", Kind::Unsupported("clock sources")),
    ("TIMEDIFF", Kind::Unsupported("clock sources")),
];

fn abbreviated(word: &str) -> Option<Kind> {
    ABBREVIATED.iter().find(|(spelling, _)| abbreviates(word, spelling)).map(|(_, kind)| *kind)
}

fn abbreviates(word: &str, spelling: &str) -> bool {
    spelling.split_at_checked(word.len()).is_some_and(|(start, dropped)| {
        start.eq_ignore_ascii_case(word) && !dropped.starts_with(|first: char| first.is_ascii_uppercase())
    })
}

/// next = ( "n" | "nw" | "nf" ) [ "." width ]
fn next(word: &str) -> Option<Kind> {
    let (name, width) = match word.split_once('.') {
        Some((name, width)) => (name, Some(usize::try_from(position(width)?).ok()?)),
        None => (word, None),
    };
    let is = |spellings: &[&str]| spellings.iter().any(|spelling| abbreviates(name, spelling));
    let part = if is(&["NW", "NWORD", "NEXTWord"]) {
        Some(Part::Word)
    } else if is(&["NF", "NFIELD", "NEXTField"]) {
        Some(Part::Field)
    } else {
        is(&["Next"]).then_some(None)?
    };
    Some(Kind::Next(part, width))
}

/// range = [ "w" | "f" ] ( n | a "-" b | a ":" b | a ";" b | a "-*" | a "." length )
fn range(word: &str) -> Option<Kind> {
    let (part, text) = match word.split_at_checked(1)? {
        ("w", text) => (Some(Part::Word), text),
        ("f", text) => (Some(Part::Field), text),
        _ => (None, word),
    };
    if let Some(only) = position(text) {
        return Some(if part.is_none() {
            Kind::Column(only)
        } else {
            Kind::Range(part, Interval { first: only, last: only })
        });
    }
    let (first, rest) = text.split_at(text.get(1..)?.find(['-', ':', ';', '.'])? + 1);
    let first = position(first)?;
    let last = match rest.split_at(1) {
        (".", length) => match first.checked_add(position(length).filter(|length| *length > 0)? - 1)? {
            last @ 0.. if first < 0 => last + 1,
            last => last,
        },
        (_, "*") => -1,
        ("-", last) => position(last).filter(|last| (1..=*last).contains(&first))?,
        (_, last) => position(last)?,
    };
    Some(Kind::Range(part, Interval { first, last }))
}

/// An integer other than 0, without `+` or a leading zero.
fn position(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| !text.trim_start_matches('-').starts_with(['0', '+']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_no_range_is_a_literal() {
        for text in
            ["0", "05", "+5", "5-3", "-3--1", "1-0", "1.0", "1.-2", "w0", "1-2-3", "é-1", "1.*", "nw.0", "subst", ""]
        {
            assert_eq!(classify(text.as_bytes()), Kind::Literal, "{text}");
        }
    }

    #[test]
    fn a_length_skips_position_zero() {
        assert_eq!(classify(b"-2.4"), Kind::Range(None, Interval { first: -2, last: 2 }));
        assert_eq!(classify(b"W-3.3"), Kind::Range(Some(Part::Word), Interval { first: -3, last: -1 }));
    }

    #[test]
    fn keywords_may_be_cut_to_their_shortest_form() {
        assert_eq!(classify(b"NextW.8"), Kind::Next(Some(Part::Word), Some(8)));
        assert_eq!(classify(b"nex"), Kind::Next(None, None));
        assert_eq!(classify(b"wordsep"), Kind::Separator(Part::Word));
        assert_eq!(classify(b"words"), Kind::Part(Part::Word));
    }
}
