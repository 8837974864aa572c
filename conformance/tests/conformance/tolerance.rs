//! Compares outputs whose numbers may differ in their last digits.

use std::sync::LazyLock;

use regex::Regex;

const DIGITS: &str = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdDsS][-+]?[0-9]+)?";
static NUMBER: LazyLock<Regex> = LazyLock::new(|| Regex::new(&format!("-?{DIGITS}")).unwrap());
static COMPLEX: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(&format!("^(?:(-?{DIGITS})(?:([-+]{DIGITS})[ij])?|([-+]?{DIGITS})[ij])$")).unwrap());

/// Whether the texts are the same but for a relative `tolerance` in their numbers, which is absolute
/// at zero. With `typed`, `3`, `3.0` and `3.0d0` differ.
pub fn agree(printed: &str, wanted: &str, tolerance: f64, typed: bool) -> bool {
    // A lone complex number is judged as a whole, since one part may be rounding residue.
    if let (Some(printed), Some(number)) = (complex(printed), complex(wanted))
        && (!typed || wanted.trim_end().ends_with(['i', 'j']))
    {
        return is_near(printed, number, tolerance);
    }
    let numbers = |text| NUMBER.find_iter(text).map(|number| number.as_str());
    NUMBER.split(printed).eq(NUMBER.split(wanted))
        && numbers(printed).zip(numbers(wanted)).all(|(printed, wanted)| {
            is_near((real(printed), 0.0), (real(wanted), 0.0), tolerance) && (!typed || kind(printed) == kind(wanted))
        })
}

fn is_near(printed: (f64, f64), wanted: (f64, f64), tolerance: f64) -> bool {
    let size = wanted.0.hypot(wanted.1);
    let allowed = tolerance * if size == 0.0 { 1.0 } else { size };
    printed == wanted || size.is_finite() && (printed.0 - wanted.0).hypot(printed.1 - wanted.1) <= allowed
}

fn real(token: &str) -> f64 {
    token.replace(['d', 'D', 's', 'S'], "e").parse().unwrap()
}

fn complex(text: &str) -> Option<(f64, f64)> {
    let text = text.trim().replace(' ', "");
    let parts = COMPLEX.captures(&text)?;
    let part = |index| parts.get(index).map_or(0.0, |part| real(part.as_str()));
    Some((part(1), part(2) + part(3)))
}

/// Whether a number is written as a double, and whether as an integer.
fn kind(token: &str) -> (bool, bool) {
    (token.contains(['d', 'D']), token.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()))
}

#[test]
fn only_numbers_may_differ_and_only_a_little() {
    assert!(agree("a = 1.0000001\n", "a = 1\n", 1e-6, false));
    assert!(agree("1e-17 + 2i\n", "2i\n", 1e-12, false));
    assert!(!agree("a = 1.1\n", "a = 1\n", 1e-6, false));
    assert!(!agree("b = 1\n", "a = 1\n", 1e-6, false));
    assert!(!agree("3.0\n", "3.0d0\n", 1e-6, true));
}
