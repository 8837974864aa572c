//! What the command does alike for every dialect.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::harness::{Folder, Ran, run};

const DIALECTS: [&str; 5] = ["drel", "dylan", "specs", "calcpad", "glish"];

#[test]
fn a_text_may_begin_with_a_minus() {
    for dialect in DIALECTS {
        assert_eq!(run(&[dialect, "-e", "-2 + 5"]).output(), "3\n", "{dialect}");
    }
}

#[test]
fn without_a_terminal_the_program_is_standard_input() {
    for arguments in [&["glish"][..], &["glish", "-"]] {
        assert_eq!(Folder::new().run_on(arguments, "print 6 * 7").output(), "42\n");
    }
}

#[test]
fn a_wrong_call_is_exit_2_and_an_unreadable_file_exit_1() {
    run(&["fortran"]).assert_fails(2, "fortran");
    run(&["functions", "fortran"]).assert_fails(2, "unknown dialect");
    run(&["glish", "--max-memory", "much", "-e", "1"]).assert_fails(2, "64M");
    run(&["glish", "absent.g"]).assert_fails(1, "cannot read absent.g");
}

#[test]
fn an_error_shows_file_line_and_underlined_text_without_colour() {
    let ran = Folder::new().with("cell.drel", "a = 4\nb = Sqtr(a)\n").run(&["drel", "cell.drel"]);
    for part in ["cell.drel:2:5", "b = Sqtr(a)", "^^^^", "did you mean `Sqrt`?"] {
        ran.assert_fails(1, part);
    }
    assert!(!ran.stderr.contains('\u{1b}'));
}

#[test]
fn a_very_long_line_is_cut_around_the_fault() {
    let ran = run(&["drel", "-e", &format!("{}oops{}", "1 + ".repeat(2000), " + 1".repeat(2000))]);
    ran.assert_fails(1, "-e:1:8001");
    assert!(ran.stderr.len() < 1000, "{ran:?}");
}

#[test]
fn another_dialects_function_is_translated() {
    run(&["calcpad", "-e", "ceil(2.5)"]).assert_fails(1, "in calcpad it is `ceiling(x)`");
    run(&["dylan", "-e", "ceil(2.5)"]).assert_fails(1, "in dylan it is `ceiling(x)`");
    run(&["specs", "-e", "asin(1)"]).assert_fails(1, "in specs it is `arcsin(x)`");
    run(&["drel", "-e", "trunc(1)"]).assert_fails(1, "in drel it is `Integer(x)`");
    run(&["glish", "-e", "ucase('a')"]).assert_fails(0, "in glish it is `to_upper(text)`");
}

#[test]
fn a_seed_repeats_random_numbers() {
    for (dialect, text) in [("calcpad", "random(1)"), ("specs", "rand(1000000)"), ("glish", "random(3)")] {
        let draw = |seed| run(&[dialect, "--seed", seed, "-e", text]).output();
        assert!(draw("7") == draw("7") && draw("7") != draw("8"), "{dialect}");
    }
}

#[test]
fn each_limit_has_a_flag_that_its_message_names() {
    for (flag, setting, text) in [
        ("--max-steps", "1000", "Repeat { x = 1 }"),
        ("--max-memory", "1M", "s = 'ab' Do i = 1, 24 s = s + s"),
        ("--max-nesting", "3", "((((((1))))))"),
        ("--max-recursion", "5", "Function F(n :[Single, Integer]) { If (n == 0) F = 0 Else F = F(n - 1) } F(9)"),
    ] {
        run(&["drel", flag, setting, "-e", text]).assert_fails(1, flag);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut command = folder.command(&["glish", "-e", "while (T) print 'line'"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
}

#[test]
fn json_has_a_form_for_every_value() {
    for (dialect, text, value) in [
        ("drel", "[NULL, ?, 'a\"b', true]", json!([null, { "type": "missing" }, "a\"b", true])),
        ("drel", "2 ** 64", json!({ "type": "integer", "digits": "18446744073709551616" })),
        ("drel", "{'type': 1}", json!({ "type": "table", "entries": { "type": 1 } })),
        ("drel", "Sqrt(-4)", json!({ "type": "complex", "re": 0.0, "im": 2.0 })),
        ("dylan", "1 / 3", json!({ "type": "ratio", "numerator": 1, "denominator": 3 })),
        ("calcpad", "0/0", json!({ "type": "undefined" })),
        ("calcpad", "-1/0", json!({ "type": "infinity", "sign": -1 })),
        ("calcpad", "2.5kN", json!({ "type": "quantity", "value": 2.5, "unit": "kN" })),
        ("specs", "x2ch('ff')", json!({ "type": "bytes", "bytes": [255] })),
    ] {
        assert_eq!(run(&[dialect, "--json", "-e", text]).json()["value"], value, "{text}");
    }
}

#[test]
fn json_holds_what_was_printed_and_any_error() {
    let document = run(&["glish", "--json", "-e", "print '}'; 1:2"]).json();
    assert_eq!((&document["output"], &document["value"]), (&json!("}\n"), &json!([1, 2])));
    let ran = run(&["dylan", "--json", "-e", "1;\n1 / 0"]);
    ran.assert_fails(1, "division by zero");
    assert_eq!(ran.json()["error"]["line"], 2);
}

#[test]
fn functions_and_help_come_from_the_library() {
    assert!(run(&["functions"]).output().contains("glish: "));
    let functions = run(&["functions", "specs-alu", "--json"]).json();
    assert!(functions.as_array().unwrap().iter().any(|function| function["name"] == "substr"));
    let help = run(&["help", "drel", "sind"]).output();
    assert!(help.starts_with("Sind(") && help.contains(" ⇒ "), "{help}");
    assert!(run(&["help", "calcpad"]).output().contains("--values"));
    run(&["help", "calcpad", "ceil"]).assert_fails(1, "ceiling");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).output().contains("max-steps"), "{shell}");
    }
}
