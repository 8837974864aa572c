//! The rules of CIF syntax.

use dialects_core::{ErrorKind, Limit, Value};

use super::Cif;
use crate::Engine;

const VERSION_2: &str = "#\\#CIF_2.0\n";

fn values(text: &str, name: &str) -> Vec<Value> {
    Cif::parse(&Engine::new(), text).unwrap().first_block().values(name).unwrap()
}

#[test]
fn in_version_1_a_quote_closes_only_before_white_space_and_brackets_are_ordinary() {
    let expected = ["O'Neil".into(), "[1]#".into(), Value::Missing, "?".into(), Value::Null];
    assert_eq!(values("DATA_x LOOP_ _A 'O'Neil' [1]# ? '?' . # comment", "_a"), expected);
}

#[test]
fn in_version_2_lists_and_tables_nest() {
    let table = Value::table([("k", Value::from(["a'b", "c"]))]);
    assert_eq!(
        values(&format!("{VERSION_2}data_x _a [1 {{'k':['''a'b''' c]}}]"), "_a"),
        [vec!["1".into(), table].into()]
    );
}

#[test]
fn a_text_field_ends_only_at_a_semicolon_in_the_first_column() {
    assert_eq!(values("data_x _a\n;;one ; _b\ndata_y\n; _c\n;\n;", "_a"), [";one ; _b\ndata_y".into()]);
}

#[test]
fn a_malformed_file_gets_its_line_and_cause() {
    for (text, message) in [
        ("_a 1", "line 1, column 1: expected a data block"),
        ("data_x\n_a\n_b 1", "line 2, column 1: `_a` has no value"),
        ("data_x\nloop_ _a _b 1 2 3", "line 2, column 1: the loop's 3 values do not fill rows of 2"),
        ("data_x\n_a 'b\nc'", "line 2, column 4: the quote is not closed"),
        ("data_x _a\n;b", "line 2, column 1: the text field is never closed"),
        ("data_x\n_a P 1", "line 2, column 6: a value has no data name"),
        ("data_x\nsave_y _a 1", "line 2, column 6: the save frame is not closed"),
        ("data_x\n_a\u{a0}1", "line 2, column 3: unexpected no-break space"),
        ("data_x\n_a ‘P 1’", "line 2, column 4: unexpected curly single quote"),
        ("#\\#CIF_2.0\ndata_x _a [1", "line 2, column 11: the list is not closed"),
    ] {
        let error = Cif::parse(&Engine::new(), text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    let nested = |levels| format!("{VERSION_2}data_x _a {}1{}", "[{'k':".repeat(levels), "}]".repeat(levels));
    assert_eq!(values(&nested(200), "_a").len(), 1);
    assert_eq!(Cif::parse(&Engine::new(), nested(100_000)).unwrap_err().kind(), &ErrorKind::Limit(Limit::Nesting(512)));
    assert_eq!(values(&format!("data_x loop_ _a {}", "'1' ".repeat(100_000)), "_a").len(), 100_000);
}

#[test]
fn folded_lines_are_joined() {
    assert_eq!(values("data_x _a\n;\\ \none \\\ntwo\\\\ \n\nthree\\\n;", "_a"), ["one two\\\nthree".into()]);
    assert_eq!(values("data_x _a\n;\none \\\ntwo\n;", "_a"), ["\none \\\ntwo".into()]);
}

#[test]
fn in_version_2_a_prefix_that_every_line_has_is_removed() {
    let field = |version, text| values(&format!("{version}data_x _a\n;{text}\n;"), "_a");
    assert_eq!(field(VERSION_2, "> \\\n> one\\\n> ;two"), ["one\\\n;two".into()]);
    assert_eq!(field(VERSION_2, "> \\\\\n> one\\\n> ;two"), ["one;two".into()]);
    assert_eq!(field(VERSION_2, "C:\\\nD:\\"), ["C:\\\nD:\\".into()]);
    assert_eq!(field("", "> \\\n> one"), ["> \\\n> one".into()]);
}

#[test]
fn a_loop_without_values_stores_nothing() {
    let file = Cif::parse(&Engine::new(), "data_x loop_ _a _b loop_ _c 1 loop_ _d").unwrap();
    assert!(file.first_block().names().eq(["_c"]));
}

#[test]
fn the_end_of_file_mark_of_dos_is_no_value() {
    assert_eq!(values("data_x loop_ _a 1 2\r\n\u{1a}\r\n\0\0", "_a"), ["1".into(), "2".into()]);
}
