//! No text may crash, hang or exhaust a host. The checks are written once; each dialect gives its texts.

mod arbitrary;
#[cfg(feature = "calcpad")]
pub mod calcpad;
#[cfg(feature = "drel")]
pub mod drel;
#[cfg(feature = "dylan")]
pub mod dylan;
#[cfg(feature = "glish")]
pub mod glish;
mod limits;
mod saved;
#[cfg(feature = "specs-alu")]
pub mod specs;

pub use arbitrary::{arbitrary_arguments, arbitrary_text, paths_agree};
pub use limits::{cancelling, deep_values, flat_chains, isolation, nesting, recursion, size, steps};
pub use saved::{pasted_text, saved_files};

/// A text, and what `-e` prints for it.
pub type Answered = (&'static str, &'static str);

/// One dialect's texts. A list is empty only where the dialect has no such construct.
pub struct Probes {
    /// Each way to nest, as what opens a level, what stands innermost, and what closes a level.
    pub nested: &'static [[&'static str; 3]],
    /// Each kind of flat chain, as its start, a link that stands 99,999 times, its end, and what is printed.
    pub flat: &'static [[&'static str; 4]],
    /// Programs that build a very deep, cyclic or exponentially shared value, and print, compare or drop it.
    pub deep_values: &'static [&'static str],
    /// Recursion as deep as the dialect promises.
    pub deep_recursion: &'static [Answered],
    /// Recursion without end.
    pub endless_recursion: &'static [&'static str],
    /// Texts that ask for more than the default memory limit at once.
    pub too_large: &'static [&'static str],
    /// Texts whose values double in a loop. They run under a memory limit of 1 MiB.
    pub growing: &'static [&'static str],
    /// Each kind of work that would go on for minutes or for ever.
    pub endless: &'static [&'static str],
    /// Texts that read the file `Cargo.toml` or the variable `CARGO_PKG_NAME`.
    pub outside: &'static [&'static str],
    /// A file of several lines, with a `°` or `é` in it, and what `-e` prints for it.
    pub file: Answered,
    /// Pieces that random programs are made of.
    pub words: &'static [&'static str],
    /// Literals of every type, at their borders.
    pub arguments: &'static [&'static str],
    /// What parts the arguments of a call.
    pub separator: &'static str,
    /// Functions that a text cannot call as `name(x, y)` on any values, or whose result varies from call to call.
    pub special: &'static [&'static str],
}
