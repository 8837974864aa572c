//! No specification may crash, hang or exhaust its host.

use std::{io, thread};

use dialects_specs_alu::{Cancel, Engine, ErrorKind, Limit, Limits, Settings, Specification};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{run, run_with};

#[track_caller]
fn reached(limits: Limits, units: &str, input: &str) -> ErrorKind {
    let engine = Engine::new().with_limits(limits).with_settings(Settings::new().with_while_guard(false));
    run_with(&engine, units, input).unwrap_err().kind().clone()
}

#[test]
fn blocks_nest_200_deep_but_not_100_000() {
    for open in ["IF 1 THEN ", "WHILE #0=0 DO "] {
        assert_eq!(run(&format!("{}SET #0:=1 /in/", open.repeat(200)), ""), "in\n");
        assert_eq!(reached(Limits::new(), &open.repeat(100_000), ""), ErrorKind::Limit(Limit::Nesting(512)));
    }
}

#[test]
fn long_chains_are_not_nesting() {
    let chains = || {
        assert_eq!(run(&format!("IF 0 THEN {} ELSE /last/", "ELSEIF 0 THEN ".repeat(20_000)), ""), "last\n");
        assert_eq!(run(&format!("{}w2 1", "substr 1-* of ".repeat(20_000)), "a b\n"), "b\n");
    };
    thread::Builder::new().stack_size(2 << 20).spawn(chains).unwrap().join().unwrap();
}

#[test]
fn a_column_or_width_past_the_memory_limit_is_refused() {
    for units in ["/x/ 9000000000", "/x/ 1.9000000000", "/x/ nw.9000000000", "/x/ (pow(2,62),pow(2,62))"] {
        assert_eq!(reached(Limits::new(), units, ""), ErrorKind::Limit(Limit::Memory(1 << 30)), "{units}");
    }
}

#[test]
fn growth_in_a_loop_is_stopped() {
    let small = Limits::new().with_memory(100_000);
    for units in [
        "SET #0:='a' WHILE 1 DO SET #0||=#0",
        "/a/ 1 WHILE 1 DO REDO 1-* 1 1-* n",
        "/a/ 1 WHILE 1 DO REDO 1-* c2b 1",
        "WHILE 1 DO SET #1:=fmap_sample(a,#0);#0+=1",
        "1-* .",
    ] {
        assert_eq!(reached(small, units, &"x".repeat(200_000)), ErrorKind::Limit(Limit::Memory(100_000)), "{units}");
    }
}

#[test]
fn steps_and_cancelling_stop_endless_work() {
    for units in ["WHILE 1 DO", "w1 . UNREAD"] {
        assert_eq!(reached(Limits::new().with_steps(10_000), units, "a\n"), ErrorKind::Limit(Limit::Steps(10_000)));
    }
    let cancel = Cancel::new();
    let endless = Specification::new(&Engine::new().with_cancel(cancel.clone()), "w1 1").unwrap();
    let running = thread::spawn(move || endless.run(io::repeat(b'\n'), io::sink()));
    cancel.cancel();
    assert_eq!(running.join().unwrap().unwrap_err().kind(), &ErrorKind::Cancelled);
}

#[test]
fn a_long_product_costs_steps() {
    for units in ["?fact(1700)", "?permutations(2000,1500)", "?combinations(16000,8000)"] {
        assert_eq!(reached(Limits::new().with_steps(100), units, ""), ErrorKind::Limit(Limit::Steps(100)));
    }
}

#[test]
fn going_through_a_long_record_costs_steps() {
    for work in ["SET #0:=wordwithidx('z')", "WS a w-1 . WS b w-1 .", "a: w1 .", "2:1 .", "UNREAD READ"] {
        let units = format!("w1 . WHILE #1<100 DO SET #1+=1 {work}");
        let steps = reached(Limits::new().with_steps(5000), &units, &"x".repeat(100_000));
        assert_eq!(steps, ErrorKind::Limit(Limit::Steps(5000)), "{work}");
    }
}

const PIECES: &[&str] = &[
    "w1 1",
    "w-1 nw.3",
    "f2-3 nf",
    "3:1 5-6",
    "-9.20 n",
    "a: w2 .",
    "b: 1 a:",
    "ID a nw",
    "NUMBER strip 2",
    "/é/ 3.1 centre",
    "w1 (recno(),2,'c3')",
    "1-* (,,'r1')",
    "1-* (1,4,'l4')",
    "1-* (#0)",
    "substr ws a w2:1 of",
    "w2 x2d n",
    "1-* c2b n",
    "w1 s2tf %c n",
    "w1 tf2s %j n",
    "?sum(a) n",
    "PRINT fmap_dump(a,'lin') n",
    "PRINT split('',1) n",
    "PRINT wplus(2,-1,9) n",
    "SET #0+=word(1)",
    "IF a THEN",
    "IF eof() THEN",
    "ELSEIF #0 THEN",
    "ELSE",
    "ENDIF",
    "WHILE #0<2 DO",
    "DONE",
    "BREAK a",
    "EOF",
    "READ",
    "READSTOP",
    "UNREAD",
    "REDO",
    "WRITE",
    "NOWRITE",
    "CONTINUE",
    "SELECT SECOND",
    "SELECT FIRST",
    "SKIP-UNTIL #0",
    "PRINTONLY a KEEP",
    "WS a",
    "FS /",
    "PAD 0",
    "(",
    "'",
    "\\",
    "?",
    "é",
    "\n# ",
    "9223372036854775807",
    "-9223372036854775808.9 n",
    "w-9223372036854775808 n",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_units_on_any_input_end_in_output_or_a_placed_error(
        pieces in prop::collection::vec(select(PIECES), 0..7),
        input in prop::collection::vec(select(&b"12a. \t\n\n\0\xff"[..]), 0..40),
    ) {
        let engine = Engine::new().with_limits(Limits::new().with_steps(500).with_memory(1 << 16));
        let outcome = Specification::from_source(&engine, pieces.join(" ")).and_then(|units| units.run(&input[..], io::sink()));
        if let Err(error) = outcome && let Some((text, span)) = error.text().zip(error.span()) {
            prop_assert!(span.end() <= text.text().len(), "{error:?}");
        }
    }
}
