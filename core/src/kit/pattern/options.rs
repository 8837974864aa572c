//! How a pattern is read and matched.

/// The grammar of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// ECMAScript as C++ has it: with `[[:alpha:]]`, and without look-behind or `(?i)`.
    EcmaScript,
    /// Perl 5, with look-behind, `(?>`, `(?#`, `(?imsx)`, `\A`, `\Z` and `\z`.
    Perl,
}

/// A [`Syntax`] and the flags for matching, which are all off at first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub(super) syntax: Syntax,
    pub(super) caseless: bool,
    pub(super) whole: bool,
    pub(super) anchored: bool,
    pub(super) not_empty: bool,
    pub(super) not_line_start: bool,
    pub(super) not_line_end: bool,
    pub(super) not_word_start: bool,
    pub(super) not_word_end: bool,
}

macro_rules! flags {
    ($($(#[$doc:meta])* $method:ident => $field:ident,)*) => {
        impl Options {
            /// No flags.
            pub const fn new(syntax: Syntax) -> Self {
                Self { syntax, $($field: false),* }
            }

            $(
                $(#[$doc])*
                #[must_use]
                pub const fn $method(self, $field: bool) -> Self {
                    Self { $field, ..self }
                }
            )*
        }
    };
}

flags! {
    /// Letters match in either case.
    with_caseless => caseless,
    /// Only the whole text is a match.
    with_whole => whole,
    /// A match must begin where the search begins.
    with_anchored => anchored,
    /// An empty match does not count.
    with_not_empty => not_empty,
    /// `^` does not match.
    with_not_line_start => not_line_start,
    /// `$` does not match.
    with_not_line_end => not_line_end,
    /// The start of the text is no word boundary.
    with_not_word_start => not_word_start,
    /// The end of the text is no word boundary.
    with_not_word_end => not_word_end,
}
