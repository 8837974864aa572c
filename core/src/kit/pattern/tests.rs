//! The rules of both syntaxes, on both engines.

use super::*;
use crate::{ErrorKind, Limit, Limits};

const ECMA: Options = Options::new(Syntax::EcmaScript);
const PERL: Options = Options::new(Syntax::Perl);

/// The text with each match in brackets. A look-ahead that always holds must change nothing.
fn marked(source: &str, options: Options, text: &[u8]) -> String {
    let [linear, backtracking] = [source.to_owned(), format!(r"(?![^\s\S])(?:{source})")].map(|source| {
        let (pattern, meter) = (Pattern::new(source.as_bytes(), options).unwrap(), Meter::default());
        let (mut shown, mut end) = (String::new(), 0);
        for found in pattern.matches(text, &meter) {
            let range = found.unwrap().range();
            shown += &format!("{}<{}>", text[end..range.start].escape_ascii(), text[range.clone()].escape_ascii());
            end = range.end;
        }
        assert_eq!(pattern.is_match(text, &meter).unwrap(), !shown.is_empty(), "{source}");
        format!("{shown}{}", text[end..].escape_ascii())
    });
    assert_eq!(linear, backtracking, "{source}");
    linear
}

#[test]
fn empty_matches_count_and_give_way_to_longer_ones() {
    assert_eq!(marked("b*", ECMA, b"abc"), "<>a<b><>c<>");
    assert_eq!(marked("a*?", PERL, b"aa"), "<><a><><a><>");
    assert_eq!(marked(r"\b", ECMA, b"a b"), "<>a<> <>b<>");
    assert_eq!(marked("|(b)+", ECMA.with_not_empty(true), b"abbc"), "a<bb>c");
}

#[test]
fn atoms_match_single_bytes() {
    assert_eq!(marked("é", ECMA, "aé".as_bytes()), r"a<\xc3\xa9>");
    assert_eq!(marked(r"\xff.[^a]", PERL, b"\xff\x80\xfe"), r"<\xff\x80\xfe>");
    assert_eq!(marked(r"(.)\1", ECMA, b"a\xe9\xe9"), r"a<\xe9\xe9>");
    assert_eq!(marked(".", ECMA, b"a\r\n"), r"<a>\r\n");
    assert_eq!(marked(r"[[:upper:]\d&&-]+", ECMA, b"aB1&-c"), "a<B1&->c");
    assert_eq!(marked(r"\<a{2}{2}", ECMA, b"<aaaaa"), "<<aaaa>a");
}

#[test]
fn flags_change_what_the_ends_of_the_text_are() {
    assert_eq!(marked("^a|b$", ECMA.with_not_line_start(true), b"ab"), "a<b>");
    assert_eq!(marked("^a|b$", ECMA.with_not_line_end(true), b"ab"), "<a>b");
    assert_eq!(marked(r"\b\w", ECMA.with_not_word_start(true), b"ab cd"), "ab <c>d");
    assert_eq!(marked(r"\w\b", ECMA.with_not_word_end(true), b"ab cd"), "a<b> cd");
    assert_eq!(marked("a", ECMA.with_anchored(true), b"aaba"), "<a><a>ba");
    assert_eq!(marked("a|ab", ECMA.with_whole(true), b"ab"), "<ab>");
    assert_eq!(marked(r"([^b])\1", ECMA.with_caseless(true), b"BBaA"), "BB<aA>");
}

#[test]
fn a_literal_in_the_middle_is_needed_but_not_enough() {
    assert_eq!(marked("(a|b)cde[0-9]", ECMA, b"cde1 bcde2"), "cde1 <bcde2>");
    assert_eq!(marked("(a|b)cde[0-9]", ECMA, b"cde1 bcd2"), "cde1 bcd2");
}

#[test]
fn perl_has_more_syntax() {
    assert_eq!(marked("a$", PERL, b"a\n"), r"<a>\n");
    assert_eq!(marked("a$", PERL, b"a\na\n"), r"a\n<a>\n");
    assert_eq!(marked("a$", ECMA, b"a\n"), r"a\n");
    assert_eq!(marked("(?<=a)(?i)b(?#why)", PERL, b"baB"), "ba<B>");
    assert_eq!(marked(r"(?x: a \ [] ] ){b\101", PERL, b"a ]{bA"), "<a ]{bA>");
}

#[test]
fn malformed_patterns_are_refused() {
    let deep = "(".repeat(50_000);
    for source in
        ["(", ")", "[a", "*", "a{2,1}", "a{", r"\1", "(?<=a)", "(?i)a", "[b-a]", "\\", "(a{999}){9999}", &deep]
    {
        assert!(Pattern::new(source.as_bytes(), ECMA).is_err(), "{source}");
    }
    let allowed = format!("{}a{}", "(b|".repeat(49), ")*".repeat(49));
    assert_eq!(marked(&allowed, ECMA, b"a"), "<a><>");
}

#[test]
fn only_backtracking_can_take_long_and_it_is_bounded() {
    let text = [b'a'; 60];
    let linear = Pattern::new(b"(a*)*b|", ECMA.with_not_empty(true)).unwrap();
    assert!(!linear.is_match(&text, &Meter::default()).unwrap());

    let hard = Pattern::new(br"^(a|aa)+\1[^a]", ECMA).unwrap();
    assert!(hard.is_match(&text, &Meter::default()).unwrap_err().to_string().contains("backtracking limit"));
    let meter = Meter::new(Limits::new().with_steps(5000));
    assert_eq!(hard.is_match(&text, &meter).unwrap_err().kind(), &ErrorKind::Limit(Limit::Steps(5000)));
}

#[test]
fn groups_nest_two_hundred_deep_unless_they_backtrack() {
    let deep = format!("{}a{}", "(b|c?".repeat(200), "){1}{1}{1}+".repeat(200));
    let pattern = Pattern::new(deep.as_bytes(), ECMA.with_not_empty(true)).unwrap();
    assert!(pattern.is_match(b"a", &Meter::default()).unwrap());
    assert!(Pattern::new(format!(r"{deep}\1").as_bytes(), ECMA).unwrap_err().to_string().contains("50 levels"));
}

#[test]
fn no_line_that_matches_by_itself_is_passed_over() {
    let text = b"one a\nb two\n\nPUT /x1 POST\nend";
    for (source, length) in [
        ("two", 6),
        (r"\bb", 6),
        ("a[^x]b", 0),
        ("a$", 0),
        ("^b two$", 6),
        ("x*", 0),
        ("(POST|PUT) /x[0-9]+", 13),
        (r"(o)\1", 0),
        ("absent", 26),
    ] {
        assert_eq!(Pattern::new(source.as_bytes(), ECMA).unwrap().unmatched_lines(text), length, "{source}");
    }
}

#[test]
fn a_search_with_a_large_automaton_is_charged_before_it_starts() {
    let (pattern, text) = (Pattern::new(b"a[ab]{5000}c", ECMA).unwrap(), b"ab".repeat(500_000));
    let meter = || Meter::new(Limits::new().with_steps(100_000));
    assert!(pattern.is_match(&text, &meter()).is_err() && pattern.captures_at(&text, 0, &meter()).is_err());
}
