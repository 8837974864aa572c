//! The texts that probe the limits in dylan.

use super::Probes;

pub const PROBES: Probes = Probes {
    nested: &[["(", "1", ")"]],
    flat: &[["1", " + 1", "", "100000"]],
    deep_values: &[],
    deep_recursion: &[],
    endless_recursion: &[],
    too_large: &[],
    growing: &[],
    endless: &[],
    outside: &[],
    file: ("", ""),
    words: &["1", "+", "(", ")"],
    arguments: &["0", "1", "-1", "0.5"],
    separator: ", ",
    special: &[],
};
