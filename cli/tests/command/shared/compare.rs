//! `dialects compare`.

use crate::harness::run;

/// Each dialect's result, or its error, or `-`.
fn results(words: &[&str]) -> Vec<String> {
    let rows = run(&[&["compare", "--json"], words].concat()).json();
    let result =
        |row: &serde_json::Value| row["text"].as_str().or(row["error"]["message"].as_str()).unwrap_or("-").to_owned();
    rows.as_array().unwrap().iter().map(result).collect()
}

#[test]
fn each_dialect_answers_in_its_own_way() {
    assert_eq!(results(&["round", "2.5"]), ["-", "2, 0.5", "3", "3", "-"]);
    assert_eq!(results(&["remainder", "-7", "3"]), ["2", "-1", "-1", "-1", "-1"]);
    assert_eq!(results(&["power", "-2", "2"]), ["4"; 5]);
    assert_eq!(results(&["add", "1e3", "1"]), ["1001.0", "1001.0", "1001", "1001", "1001"]);
}

#[test]
fn the_table_says_where_an_operation_is_lacking() {
    let table = run(&["compare", "round", "2.5"]).output();
    assert!(
        table.lines().count() == 5 && table.contains("round(2.5)") && table.contains("no such operation"),
        "{table}"
    );
}

#[test]
fn words_stay_text() {
    assert_eq!(results(&["length", "a\"'\\)\nb"]), ["7", "7", "7", "-", "7"]);
}

#[test]
fn every_listed_operation_is_well_spelled_in_every_dialect() {
    for operation in run(&["compare", "--json"]).json().as_array().unwrap() {
        let (name, count) = (operation["name"].as_str().unwrap(), operation["parameters"].as_array().unwrap().len());
        let results = results(&[&[name], &["1", "2"][..count]].concat());
        assert!(results.iter().filter(|result| *result != "-").count() >= 2, "{name}");
        let is_slip = |result: &String| {
            ["unknown", "unexpected", ", found `", " takes "].iter().any(|sign| result.contains(sign))
        };
        assert!(!results.iter().any(is_slip), "{name}: {results:?}");
    }
}

#[test]
fn a_wrong_call_says_what_is_right() {
    run(&["compare", "rounf", "1"]).assert_fails(2, "did you mean `round`?");
    run(&["compare", "atan2", "1"]).assert_fails(2, "atan2 FIRST SECOND");
}
