//! Steps bound all work, and the memory limit bounds every list.

use dialects_dylan::{Engine, ErrorKind, Limit, Limits};

/// The turns that a loop makes in 20,000 steps.
fn turns(setup: &str, body: &str) -> i64 {
    let mut session = Engine::new().with_limits(Limits::new().with_steps(20_000)).session();
    let error = session.eval(format!("define variable n = 0; {setup}; while (#t) n := n + 1; {body} end")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit(Limit::Steps(_))), "{error}");
    session.eval_text("n").unwrap().parse().unwrap()
}

#[test]
fn long_code_counts_as_steps() {
    assert!(turns("0", &"n; ".repeat(6400)) < 250);
    assert!(turns("0", &format!("{}n", "n + ".repeat(6400))) < 250);
    assert!(turns(&format!("define function f () if (#f) {} end end", "let x = 1;".repeat(6400)), "f()") < 250);
    assert!(turns("0", &format!("block () {} exception (<error>) end", "a".repeat(25_600))) < 250);
}

#[test]
fn exact_complex_arithmetic_counts_as_steps() {
    assert!(turns("let z = make-rectangular(1/3, 1/7)", "z / z") < 400);
}

#[test]
fn a_call_looks_only_at_the_methods_of_its_classes() {
    let each =
        |i| format!("define class <c{i}> (<object>) end; define method f (x :: <c{i}>) {i} end; f(make(<c{i}>));");
    let mut session = Engine::new().with_limits(Limits::new().with_steps(20_000)).session();
    assert_eq!(session.eval_text((0..1000).map(each).collect::<String>()).unwrap(), "999");
}

#[test]
fn slot_types_that_name_later_classes_cost_no_search() {
    let each = |i| format!("define class <c{i}> (<object>) slot s{i} :: <c{}>; end;", i + 1);
    let engine = Engine::new().with_limits(Limits::new().with_steps(20_000));
    engine.eval((0..1000).map(each).collect::<String>()).unwrap();
}

#[test]
fn a_list_cannot_pass_the_memory_limit_pair_by_pair() {
    let engine = Engine::new().with_limits(Limits::new().with_memory(1 << 16));
    let growing = "let l = #(0); for (i from 1 to 10000) l := pair(i, l);";
    let error = engine.eval(format!("{growing} end")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit(Limit::Memory(_))));
    engine.eval(format!("{growing} l.tail.tail := #() end")).unwrap();
}

#[test]
fn a_call_looks_only_at_the_singletons_of_its_arguments() {
    let each = |i| format!("define method f (x == 0, y == {i}) {i} end; f(0, {i});");
    let mut session = Engine::new().with_limits(Limits::new().with_steps(20_000)).session();
    assert_eq!(session.eval_text((0..1000).map(each).collect::<String>()).unwrap(), "999");
}

#[test]
fn a_large_union_knows_each_kind_of_member() {
    let mut session = Engine::new().with_limits(Limits::new().with_steps(20_000)).session();
    let union =
        "let u = apply(type-union, <string>, singleton(0.0), singleton(1/3), limited(<integer>, min: -90, max: -10),
        limited(<integer>, min: -50, max: -40), map(singleton, range(below: 1000)));";
    let tests = "vector(map(rcurry(instance?, u), vector(999, \"a\", -0.0, 2/6, -20, -5, 1000, 0.0d0)),
        subtype?(u, u), subtype?(limited(<integer>, min: -45, max: -10), u), subtype?(<integer>, u))";
    assert_eq!(
        session.eval_text(format!("{union} {tests}")).unwrap(),
        "#[#[#t, #t, #t, #t, #t, #f, #f, #f], #t, #t, #f]"
    );
}

#[test]
fn a_class_with_many_slots_finds_each() {
    let slots: String = (0..40).map(|i| format!("slot s{i} = {i};")).collect();
    let text = format!("define class <c> (<object>) {slots} end; let c = make(<c>); c.s31 := -1; list(c.s30, c.s31)");
    assert_eq!(Engine::new().session().eval_text(text).unwrap(), "#(30, -1)");
}
