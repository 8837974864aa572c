//! The `#` keywords.

use crate::settings::Angle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    If,
    ElseIf,
    Else,
    EndIf,
    Repeat,
    For,
    While,
    Loop,
    Break,
    Continue,
    Const,
    Round,
    Angle(Angle),
    Directive(Directive),
    /// Text substitution, which would change the lines before any is run.
    Preprocessor(&'static str),
    /// Refused if it is reached.
    Unsupported(&'static str),
    Unknown,
}

/// A keyword that says how the note shows what follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    Show,
    Hide,
    Equations,
    Values,
    NoCalculation,
    NamesAndValues,
    NamesOnly,
    ValuesOnly,
    Format,
    Markdown,
    Phasor,
    Algebraic,
    /// One that concerns only the original's editor or page layout.
    Layout,
}

/// A keyword is matched as a prefix, so of two that start alike the longer comes first.
const KEYWORDS: &[(&str, Keyword)] = &[
    ("#if", Keyword::If),
    ("#else if", Keyword::ElseIf),
    ("#else", Keyword::Else),
    ("#end if", Keyword::EndIf),
    ("#repeat", Keyword::Repeat),
    ("#format", Keyword::Directive(Directive::Format)),
    ("#for", Keyword::For),
    ("#while", Keyword::While),
    ("#loop", Keyword::Loop),
    ("#break", Keyword::Break),
    ("#continue", Keyword::Continue),
    ("#const", Keyword::Const),
    ("#deg", Keyword::Angle(Angle::Degrees)),
    ("#rad", Keyword::Angle(Angle::Radians)),
    ("#gra", Keyword::Angle(Angle::Grads)),
    ("#show", Keyword::Directive(Directive::Show)),
    ("#post", Keyword::Directive(Directive::Show)),
    ("#hide", Keyword::Directive(Directive::Hide)),
    ("#pre", Keyword::Directive(Directive::Hide)),
    ("#equ", Keyword::Directive(Directive::Equations)),
    ("#val", Keyword::Directive(Directive::Values)),
    ("#noc", Keyword::Directive(Directive::NoCalculation)),
    ("#varsub", Keyword::Directive(Directive::NamesAndValues)),
    ("#nosub", Keyword::Directive(Directive::NamesOnly)),
    ("#novar", Keyword::Directive(Directive::ValuesOnly)),
    ("#round", Keyword::Round),
    ("#md", Keyword::Directive(Directive::Markdown)),
    ("#phasor", Keyword::Directive(Directive::Phasor)),
    ("#complex", Keyword::Directive(Directive::Algebraic)),
    ("#split", Keyword::Directive(Directive::Layout)),
    ("#wrap", Keyword::Directive(Directive::Layout)),
    ("#local", Keyword::Directive(Directive::Layout)),
    ("#global", Keyword::Directive(Directive::Layout)),
    ("#def", Keyword::Preprocessor("macros (`#def`)")),
    ("#end def", Keyword::Preprocessor("macros (`#end def`)")),
    ("#include", Keyword::Preprocessor("`#include`")),
    ("#input", Keyword::Unsupported("`#input`")),
    ("#pause", Keyword::Unsupported("`#pause`")),
    ("#read", Keyword::Unsupported("vectors and matrices (`#read`)")),
    ("#write", Keyword::Unsupported("vectors and matrices (`#write`)")),
    ("#append", Keyword::Unsupported("vectors and matrices (`#append`)")),
];

impl Keyword {
    /// The keyword that a line starts with, and its length.
    pub fn starting(line: &str) -> Option<(Self, usize)> {
        line.starts_with('#').then(|| {
            let known = KEYWORDS.iter().find(|(spelling, _)| starts_caseless(line, spelling));
            known.map_or((Self::Unknown, 0), |&(spelling, keyword)| (keyword, spelling.len()))
        })
    }

    pub fn spellings() -> impl Iterator<Item = &'static str> {
        KEYWORDS.iter().map(|&(spelling, _)| spelling)
    }
}

pub(super) fn starts_caseless(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}
