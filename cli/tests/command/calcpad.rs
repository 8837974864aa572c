//! `dialects calcpad`.

use serde_json::json;

use crate::harness::{Folder, run};

fn folder() -> Folder {
    Folder::new().with("slab.cpd", "\"Slab\n'<b>Sides</b> -'b = ? {20}m','h = ?m\nA = b*h\n\u{b}20\t5\n")
}

#[test]
fn a_file_prints_its_note() {
    let note = folder().run(&["calcpad", "slab.cpd"]).output();
    assert_eq!(note, "Slab\nSides - b = 20 m, h = 5 m\nA = b·h = 20 m·5 m = 100 m^2\n");
}

#[test]
fn inputs_are_set_and_values_printed() {
    let values = folder().run(&["calcpad", "--set", "h=-0.5", "--values", "slab.cpd"]).output();
    assert_eq!(values, "b = 20 m\nh = -0.5 m\nA = -10 m^2\n");
}

#[test]
fn an_unknown_input_is_an_error_and_a_malformed_one_a_wrong_call() {
    folder().run(&["calcpad", "--set", "A=1", "slab.cpd"]).assert_fails(1, "`A`");
    folder().run(&["calcpad", "--set", "h=5m", "slab.cpd"]).assert_fails(2, "plain number");
}

#[test]
fn values_are_json_on_request() {
    let ran = Folder::new().run_on(&["calcpad", "--json", "--values", "-"], "b = 2\na = b/4");
    assert_eq!(ran.json(), json!({ "values": { "b": 2.0, "a": 0.5 } }));
}

#[test]
fn the_last_angle_option_counts() {
    assert_eq!(run(&["calcpad", "--rad", "--gra", "-e", "acos(0)"]).output(), "100\n");
    assert_eq!(run(&["calcpad", "--complex", "-e", "sqrt(-4)"]).output(), "2i\n");
}
