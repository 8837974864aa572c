//! The fast ways to compute give exactly what the general way gives.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::echo;

/// An expression in `a`, `b` and `c`.
fn expression() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "b", "c", "2", "0", "0.5", "2147483647"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 16, 2, |inner| {
        let operator = select(&["+", "-", "*", "/", "%", "^", "<", ">=", "==", "!=", "&", "|"][..]);
        let function = select(&["-", "!", "sqrt", "sin", "cos", "abs", "floor"][..]);
        prop_oneof![
            3 => (inner.clone(), operator, inner.clone())
                .prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            1 => (function, inner).prop_map(|(function, operand)| format!("({function}({operand}))")),
        ]
    })
}

const SHOW: &str = "system.print.precision := 17
    func show(r) { if (is_fail(r.v)) return 'fail'; return paste(type_name(r.v), r.v[1:min(7, len(r.v))]) }";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_long_vector_gets_what_a_short_one_gets(expression in expression()) {
        let [short, long] = [1, 600].map(|copies| echo(&format!(
            "{SHOW}; a := rep(-3:3, {copies}); b := rep([0.1, -2.5, 1e9, 0/0, -0.0, 7, 1], {copies}); c := a > 0
             show([v={expression}])"
        )));
        prop_assert_eq!(short, long);
    }

    #[test]
    fn a_plain_scalar_gets_what_one_with_attributes_gets(expression in expression()) {
        let start = format!("{SHOW}; a := -7; b := 2.5; c := T; func f(a, c) {expression}");
        let general = echo(&format!("{start}; a::x := b::x := c::x := 1; show([v={expression}])"));
        prop_assert_eq!(&echo(&format!("{start}; show([v={expression}])")), &general);
        prop_assert_eq!(&echo(&format!("{start}; show([v=f(a, c)])")), &general);
    }
}

#[test]
fn a_long_chain_keeps_attributes_and_sums_from_left_to_right() {
    assert_eq!(echo("a := array(1.5, 100, 100); shape(1 + sqrt(a) * 2 > 1)"), "[100 100]");
    assert_eq!(echo("x := 1 / (1:9999); t := 0; for (v in x) t +:= v * v; t == sum(x * x)"), "T");
    assert_eq!(echo(&format!("x := (1:5000) / 1; sum(x{})", " + 1".repeat(100))), "1.30025e+07");
}

#[test]
fn scalar_subscripts_of_an_array_are_checked_one_by_one() {
    let start = "a := array(1:24, 2, 3, 4); b := a; i := 2";
    assert_eq!(echo(&format!("{start}; a[i, 3, i] := 0; a[3, 1, 1] := 0; a[i, i] := 0; ind(a)[a != b]")), "12");
    assert_eq!(
        echo(&format!("{start}; x := a[1, i, 4]; y := a[3, 1, 1]; z := a[i, i]; [x, is_fail(y), is_fail(z)]")),
        "[21 1 1]"
    );
}

#[test]
fn a_mask_that_is_never_made_acts_like_one_that_is() {
    for (setup, mask) in [("y := x", "y > 2 & x < 9"), ("y := x + 0", "y > 2"), ("y := array(x, 50, 100)", "y / 2 < 7")]
    {
        for value in ["0", "2.5", "1i", "'a'", "1:2"] {
            let [fused, made] = [mask.to_owned(), format!("[{mask}]")].map(|mask| {
                echo(&format!(
                    "x := 1:5000; {setup}; z := y; kept := y[{mask}]; y[{mask}] := {value}
                               paste(sum(kept), sum(x), sum(z), sum(y), shape(y), type_name(y))"
                ))
            });
            assert_eq!(fused, made, "{setup}; y[{mask}] := {value}");
        }
    }
}

#[test]
fn a_masked_assignment_leaves_the_copy_alone() {
    assert_eq!(echo("x := (1:5000) / 1; y := x; y[y > 2] := 0; [sum(y), x[5000], len(x[x > 4990])]"), "[3 5000 10]");
}

#[test]
fn appending_in_a_loop_leaves_the_copy_alone_and_keeps_to_the_types() {
    let grow = |start, item| {
        echo(&format!("x := {start}; y := x; for (i in 1:3) x[len(x) + 1] := {item}; paste(type_name(x), [x, y])"))
    };
    assert_eq!(grow("[7, 8]", "i"), "integer [7 8 1 2 3 7 8]");
    assert_eq!(grow("[7, 8]", "i / 2"), "double [7 8 0.5 1 1.5 7 8]");
    assert_eq!(grow("[0.5, 8]", "i"), "double [0.5 8 1 2 3 0.5 8]");
    assert_eq!(grow("[T, F]", "i > 1"), "boolean [T F F T T T F]");
    assert_eq!(echo("x := 1:2; for (i in 1:2) x[len(x) + 2] := i; x"), "[1 2 0 1 0 2]");
}

#[test]
fn a_loop_sees_the_length_function_that_the_program_defines() {
    assert_eq!(echo("func f(len) { x := 1:5; for (i in 1:2) n := len(x); return n }; f(sum)"), "15");
}
