//! Rules of the spec units at their borders.

use dialects_specs_alu::{Capture, Engine, ErrorKind, Follow, Specification};

use crate::{failure, run, run_with};

#[test]
fn keep_carries_the_line_to_the_next_break() {
    assert_eq!(run("PRINTONLY a KEEP a: w1 . w2 nw", "x 1\nx 2\ny 3\n"), "1\n2 3\n");
    assert_eq!(run("PRINTONLY EOF KEEP w1 nw EOF /end/ nw", "a\nb\n"), "a b end\n");
}

#[test]
fn a_break_does_not_skip_past_eof() {
    assert_eq!(run("a: w1 . BREAK a w1 1 EOF /end/ 1", "x\nx\ny\n"), "x\ny\nend\n");
}

#[test]
fn nowrite_ends_with_its_cycle() {
    assert_eq!(run("IF first() THEN NOWRITE ELSE w1 1 ENDIF", "a\nb\n"), "b\n");
}

#[test]
fn asking_for_eof_runs_all_units_in_the_run_out() {
    assert_eq!(run("w1 1 PRINT eof() nw EOF /end/ nw", "a\n"), "a 0\n1 end\n");
}

#[test]
fn nothing_after_redo_needs_input() {
    let reads = |units| Specification::new(&Engine::new(), units).unwrap().reads_input();
    assert!(!reads("/a b/ 1 REDO w2 1 PRINT record() nw"));
    assert!(reads("IF 0 THEN REDO ENDIF w2 1") && reads("PRINT left(,2) 1") && reads("/x/ (recno())"));
    assert_eq!(run("/a b/ 1 REDO w2 1", "unused\n"), "b\n");
}

#[test]
fn the_guard_allows_5000_turns_between_reads() {
    assert_eq!(run("WHILE #0<5000 DO SET #0+=1 DONE PRINT #0 1", ""), "5000\n");
    assert!(failure("WHILE #0<5001 DO SET #0+=1 DONE", "").contains("while-guard-limit"));
    assert_eq!(run("WHILE 1 DO READSTOP DONE EOF PRINT recno() 1", &"x\n".repeat(6000)), "6000\n");
    assert!(failure("WHILE 1 DO READ DONE", "x\n").contains("5000 turns"));
}

#[test]
fn a_second_setting_warns_once() {
    let warnings = Capture::new();
    assert_eq!(run_with(&Engine::new().with_sink(warnings.clone()), "a: w1 a:", "x\ny\n").unwrap(), "");
    assert_eq!(warnings.take_warnings().len(), 1);
}

#[test]
fn a_faulty_constant_pattern_fails_only_when_it_is_reached() {
    assert_eq!(run("w1 1 IF 0 THEN PRINT rsearch(,'[') 1 ENDIF", "a\n"), "a\n");
    assert!(failure("PRINT rsearch(,'[') 1", "a\n").contains("unclosed `[`"));
}

#[test]
fn errors_point_into_the_unit_and_name_the_record() {
    assert_eq!(
        failure("w1 1\nPRINT \"1 + word(word(1))\" nw", "1\n0\n"),
        "line 2, column 12: there is no position 0: the first is 1, and the last -1 (this happened at record 2 of the input)"
    );
    assert!(failure("w1 1 w2 w3", "").starts_with("line 1, column 9: expected a placement"));
    assert!(failure("IF 1 THEN ELSE ELSE", "").contains("`ELSE` cannot follow `ELSE`"));
    assert!(failure("SET #0", "").contains("only assignments"));
}

#[test]
fn what_is_left_out_is_refused_by_name() {
    for units in ["PRINT #name 1", "PRINT pget('a') 1", "SELECT 2", "OUTSTREAM 2", "TOD 1", "PRINT pretty(1,,,'de') 1"]
    {
        let error = run_with(&Engine::new(), units, "").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Unsupported(_)), "{units}: {error}");
    }
    assert!(Specification::from_source(&Engine::new(), "+IN ls\nw1 1").unwrap_err().to_string().contains("shell"));
    assert!(failure("PRINT my_own(1) 1", "").contains("Python"));
}

#[test]
fn a_pasted_character_is_kept_but_named_unless_it_is_meant() {
    let warnings = |follow, units: &[u8]| {
        let capture = Capture::new();
        let _ = Specification::new(&Engine::new().with_follow(follow).with_sink(capture.clone()), units);
        capture.take_warnings().iter().map(ToString::to_string).collect::<String>()
    };
    for follow in [Follow::Manual, Follow::Original] {
        for (units, name) in [
            ("w1\u{a0}1", "no-break space"),
            ("1–5 1", "dash"),
            ("#\u{a0}note", "no-break space"),
            ("w−1 1", "minus"),
            ("“a b” 1", "curly"),
        ] {
            assert!(warnings(follow, units.as_bytes()).contains(name), "{units}");
        }
        assert!(warnings(follow, b"1\x965 1").contains("dash"));
        assert_eq!(warnings(follow, "/1–5/ 1 — nw “ nw".as_bytes()), "");
    }
    assert_eq!(run("1–5 1 — nw “a nw", ""), "1–5 — “a\n");
}

#[test]
fn a_keyword_goes_before_a_hexadecimal_literal() {
    assert_eq!(run("w1 x2d 1 w1 x2D nw x2e nw", "ff\n"), "255 255 .\n");
}

#[test]
fn translate_without_tables_ignores_its_pad() {
    assert_eq!(run("?translate('abc','','','')", ""), "ABC\n");
}
