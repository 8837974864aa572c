//! `dialects glish`.

use crate::harness::{Folder, run};

#[test]
fn include_looks_beside_the_script_and_then_along_the_path() {
    let folder = Folder::new()
        .with("job/main.g", "include 'near.g'; include 'far.g'; include 'far.g'; print near, far, inner")
        .with("job/near.g", "near := 'job'")
        .with("first/near.g", "near := 'first'")
        .with("second/far.g", "pragma include once\nfar +:= 1; include 'parts/outer.g'")
        .with("second/parts/outer.g", "include 'inner.g'")
        .with("second/parts/inner.g", "inner := T");
    assert_eq!(folder.run(&["glish", "-I", "first", "-I", "second", "job/main.g"]).output(), "job 1 T\n");
}

#[test]
fn a_fault_in_an_included_file_names_that_file() {
    let folder = Folder::new().with("broken.g", "x := 1\ny := (").with("late.g", "\nfunc f() 1 + 'a'");
    folder.run(&["glish", "-e", "include 'broken.g'; 1"]).assert_fails(0, "broken.g:2");
    folder.run(&["glish", "-e", "include 'late.g'; f()"]).assert_fails(1, "late.g:2");
    folder.run(&["glish", "-e", "include 'absent.g'"]).assert_fails(1, "no file `absent.g`");
}

#[test]
fn check_runs_nothing_and_reports_each_bad_file() {
    let folder = Folder::new().with("good.g", "print 1; whenever a->b do shell('x')").with("bad.g", "\nx = 3");
    assert_eq!(folder.run(&["glish", "--check", "good.g"]).output(), "");
    let ran = folder.run(&["glish", "--json", "--check", "bad.g", "absent.g", "good.g"]);
    ran.assert_fails(1, "bad.g:2:3");
    ran.assert_fails(1, "cannot read absent.g");
    let verdicts: Vec<_> = ran.json()["files"].as_array().unwrap().iter().map(|file| file["ok"].clone()).collect();
    assert_eq!(verdicts, [false, false, true]);
}

#[test]
fn check_takes_no_program() {
    assert_eq!(run(&["glish", "-e", "1", "--check", "a.g"]).status, 2);
}

#[test]
fn json_gives_a_record_as_a_table_and_an_array_as_rows() {
    let value = &run(&["glish", "--json", "-e", "[a=array(1:4, 2, 2), s=\"x y\"]"]).json()["value"]["entries"];
    assert_eq!(*value, serde_json::json!({ "a": [[1, 3], [2, 4]], "s": ["x", "y"] }));
}
