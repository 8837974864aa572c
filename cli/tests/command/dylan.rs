//! `dialects dylan`.

use crate::harness::{Folder, run};

#[test]
fn all_values_are_printed_and_no_values_print_nothing() {
    assert_eq!(run(&["dylan", "-e", "-7 / 2; floor/(-7, 2)"]).output(), "-4, 1\n");
    assert_eq!(run(&["dylan", "-e", "values()"]).output(), "");
}

#[test]
fn a_file_has_a_header_and_prints_only_by_format_out() {
    let program = "Module: sum\r\nSynopsis: it's 1 + 2\r\n \r\nformat-out(\"%d\", 1 + 2);\r\n99\r\n";
    assert_eq!(Folder::new().with("sum.dylan", program).run(&["dylan", "sum.dylan"]).output(), "3");
    assert_eq!(Folder::new().run_on(&["dylan", "-"], program).output(), "3");
}

#[test]
fn lines_are_counted_from_the_top_of_the_header() {
    let folder = Folder::new().with("bad.dylan", "Module: bad\n\nlet x = 0;\n1 / x\n");
    folder.run(&["dylan", "bad.dylan"]).assert_fails(1, "bad.dylan:4:1");
}

#[test]
fn the_example_runs() {
    let folder = Folder::new().with("intervals.dylan", include_str!("../../../examples/dylan/intervals.dylan"));
    assert!(folder.run(&["dylan", "intervals.dylan"]).output().starts_with("nominal: 275/4 ohms\n"));
}
