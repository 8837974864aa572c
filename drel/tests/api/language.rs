//! Rules of the language at their borders.

use dialects_drel::{ErrorKind, Session};

#[track_caller]
fn assert_prints(cases: &[(&str, &str)]) {
    for (text, printed) in cases {
        assert_eq!(
            Session::new().eval_text(*text).unwrap_or_else(|error| error.kind().to_string()),
            *printed,
            "{text}"
        );
    }
}

#[test]
fn a_newline_is_only_white_space() {
    assert_prints(&[("x = 5\n-2; x", "3"), ("x = 1 y = 2 x + y", "3"), ("7; x = 1", "7"), ("x = 1", "")]);
}

#[test]
fn statements_joined_by_semicolons_are_one_body() {
    assert_prints(&[("a = 0 b = 0 If (false) a = 1; b = 2; Else b = 3\nb", "3"), ("If (false) 1; If (true) 2", "2")]);
}

#[test]
fn a_void_condition_stops_the_whole_program() {
    assert_prints(&[
        ("Function F(x :[Single, Real]) { If (x > 0) F = 1 } y = F(?) 5", "missing"),
        ("Do i = 0.5, NULL { } 5", "NULL"),
        ("Do i = NULL, ? { } 5", "missing"),
    ]);
}

#[test]
fn signs_bind_looser_than_powers() {
    assert_prints(&[("-2 ** 2", "-4"), ("2 ** -1", "0.5"), ("1j ** 2", "-1.0+0.0j"), ("0 ** 0", "1")]);
}

#[test]
fn integers_stay_exact_at_any_size() {
    assert_prints(&[
        ("(-1) ** (10 ** 30 + 1)", "-1"),
        ("10 ** 400 / 10 ** 398", "100.0"),
        ("Sind(360 * 10 ** 30 + 30)", "0.5"),
        ("Int(Log(10 ** 400) + 0.5)", "400"),
        ("2 ** 53 + 1 == 2.0 ** 53", "false"),
        ("n = 0 Do i = 2 ** 63 - 2, 2 ** 63 + 1 n += 1\nn", "4"),
    ]);
}

#[test]
fn lists_combine_only_in_equal_shapes() {
    assert_prints(&[
        ("[[1, 2], [3, 4]] + [1, 2]", "`+` needs lists of the same shape"),
        ("[[1, ?], [NULL, 4]] * [1, 1]", "[missing, NULL]"),
        ("[1, ?, 3] ^ [4, 5, 6]", "[missing, 6, missing]"),
    ]);
}

#[test]
fn a_later_function_gives_way_to_a_definition() {
    assert_prints(&[("a = Upper('x') Function Upper(s :[Single, Text]) { Upper = 1 } [a, Upper('x')]", r#"["X", 1]"#)]);
}

#[test]
fn a_caseless_string_stays_so_in_parts_but_not_in_sums() {
    assert_prints(&[("s = Caseless('CuKa'); [s[0:2] == 'CU', s + '' == 'CUKA', {'cuka': 1}[s]]", "[true, false, 1]")]);
}

#[test]
fn slips_are_named() {
    assert_prints(&[
        ("n = 0 n++ m = 1", "dREL has no `++` operator"),
        ("a = [1]; a[0:1] = [2]", "not supported: assignment to a slice"),
        ("cell.volume", "`category.object` works only in a dictionary's method"),
        ("Repeat { Function F(x :[Single, Real]) { Break } }", "`Break` is outside a loop"),
        ("Table(?)", "`Table` takes a value for each key, so an even number of arguments"),
    ]);
}

#[test]
fn text_that_ends_early_is_incomplete() {
    for text in ["1 +", "If (true) {", "[1,", "'''a", "Function F(x :[Single, Real])"] {
        assert!(matches!(Session::new().eval(text).unwrap_err().kind(), ErrorKind::Incomplete(_)), "{text}");
    }
}

#[test]
fn an_integer_that_no_real_holds_is_still_in_the_domain() {
    assert_prints(&[("Sqrt(4 ** 601) == 2 ** 601", "true"), ("Imag(Sqrt(-9 * 4 ** 600)) / 2 ** 600", "3.0")]);
    assert_prints(&[("Atand(-10 ** 400)", "-90.0"), ("Sqrt(10 ** 700)", "NULL")]);
}
