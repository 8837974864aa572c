//! A step is little work, however long the text or its values are.

use dialects_glish::{Engine, ErrorKind, Limit, Limits};

use crate::echo;

/// Each of these turns is far more than the ten steps that are allowed for it.
#[test]
fn a_long_turn_counts_as_many_steps() {
    let engine = Engine::new().with_limits(Limits::new().with_steps(10_000));
    let many = |part: &str| part.repeat(2000);
    let locals: String = (0..2000).map(|number| format!("v{number} := 1;")).collect();
    for (setup, turn) in [
        (String::new(), format!("{{ {} }}", many("x := 1;"))),
        (format!("func f(x) x{}", many(" + x")), "f(1)".to_owned()),
        (format!("func f() {{ return 'a'; {locals} }}"), "f()".to_owned()),
        (String::new(), format!("num_args(1{})", many(", 1"))),
        (String::new(), format!("r{} := 1", many(".a"))),
        ("x := 1:5000; part := ref x[1:5000]".to_owned(), "y := part".to_owned()),
        ("r := [=]; for (i in 1:200) r[i] := i".to_owned(), "y := const r".to_owned()),
        (String::new(), format!("r.{} := 1", many("abcdefghij"))),
        (String::new(), "eval('m/a{99}/')".to_owned()),
        (format!("text :=  '{}'", many("ab")), "as_evalstr(text)".to_owned()),
        (format!("format := '%{}d'", many("----")), "sprintf(format, 1)".to_owned()),
    ] {
        let error = engine.eval(format!("{setup}; for (i in 1:1000) {turn}")).expect_err(&turn);
        assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Steps(10_000)), "{turn}");
    }
}

#[test]
fn a_long_path_of_attributes_is_assigned_in_linear_space() {
    assert_eq!(echo(&format!("x{} := 1; len(x::)", "::a".repeat(50_000))), "1");
}

#[test]
fn a_jump_lands_wherever_a_step_is_counted() {
    for padding in 0..70 {
        let padding = "y := 1;".repeat(padding);
        let text = format!("n := 0; for (i in 1:9) {{ {padding} if (i == 2) next; if (i > 4) break; n +:= i }}; n");
        assert_eq!(echo(&text), "8");
    }
}
