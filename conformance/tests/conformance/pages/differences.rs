//! The page of traps, from `dialects compare`.

use std::fmt::Write;

use super::keep_current;
use crate::command::Call;

/// A heading, what to notice, and the comparisons that show it.
const TRAPS: &[(&str, &str, &[&str])] = &[
    (
        "Halves",
        "Dylan rounds a half to the even neighbour and returns the remainder too. specs and Calcpad round it away from zero.",
        &["round 2.5"],
    ),
    (
        "Remainders",
        "dREL's `Mod` and Dylan's `modulo` take the sign of the divisor; the others take the sign of the dividend. specs and Glish first cut both sides to integers.",
        &["modulo -7 3", "remainder 7.5 2"],
    ),
    (
        "Division",
        "Two integers give a real, a ratio or an 18-digit float, and a zero divisor gives an infinity in only two dialects.",
        &["divide 1 3", "divide 1 0"],
    ),
    ("`log`", "It is to base 10 in three dialects and natural in two.", &["log 100"]),
    (
        "Angles",
        "Calcpad works in degrees unless told otherwise, and its `atan2` takes x first.",
        &["sin 90", "atan2 1 2"],
    ),
    (
        "Outside the domain",
        "The result is a complex number, an error, or one of several values that travel on silently.",
        &["sqrt -4", "ln 0"],
    ),
    (
        "Large integers",
        "They stay exact, overflow with an error, turn into floats, or wrap around.",
        &["multiply 100000 100000", "power 2 100"],
    ),
    ("Powers", "Dylan refuses zero to the power zero, and keeps a negative power exact.", &["power 0 0", "power 2 -1"]),
    (
        "Decimal fractions",
        "Dylan reads them as single floats, specs computes in 80 bits, and Glish shows six digits of a double.",
        &["add 0.1 0.2"],
    ),
    ("Truth", "Zero is true in Dylan, and neither true nor false in dREL.", &["not 0"]),
    ("Indexes", "dREL and Dylan count from 0, Calcpad and Glish from 1.", &["element 1 10 20 30"]),
    (
        "Text",
        "specs and Glish count bytes, and change the case of ASCII letters only.",
        &["length Ångström", "upper Ångström"],
    ),
    (
        "Digits as text",
        "specs compares text that looks like a number as a number, so any word equals zero.",
        &["equal abc 0"],
    ),
    (
        "The size of a vector",
        "dREL's manual defines `Norm` as the root mean square, and its dictionaries use it as the length.",
        &["hypot 3 4", "--follow original hypot 3 4"],
    ),
];

#[test]
fn the_page_of_differences_is_current() {
    let mut page = "# Differences between the dialects\n\n\
        What changes when a formula moves from one dialect to another. `dialects compare` lists the operations that it knows.\n"
        .to_owned();
    for (heading, remark, comparisons) in TRAPS {
        writeln!(page, "\n## {heading}\n\n{remark}\n\n```text").unwrap();
        for comparison in *comparisons {
            let output = Call::new(["compare"].into_iter().chain(comparison.split(' '))).run();
            assert!(output.status.success(), "{output:?}");
            write!(page, "$ dialects compare {comparison}\n{}", String::from_utf8_lossy(&output.stdout)).unwrap();
        }
        page.push_str("```\n");
    }
    keep_current("docs/differences.md", &page);
}
