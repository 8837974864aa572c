//! Values are changed in place, and freed when only cycles hold them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dialects_glish::{Datum, Engine, ErrorKind, Limit, Limits, Session};

/// Copying a vector of this length in each turn would take far more steps than are allowed.
#[test]
fn changing_or_adding_one_element_copies_nothing() {
    let engine = Engine::new().with_limits(Limits::new().with_steps(200_000));
    for turn in [
        "x[i] := i",
        "x[i] +:= abs(x[i])",
        "x[len(x) + 1] := i",
        "x := [x, i]",
        "val x := [x, i]",
        "r.v := [r.v, i]",
        "r.v[i] := len(r.v)",
        "a[i, 2] := a[i, 1]",
        "set(x, i)",
        "push(i)",
    ] {
        let text = format!(
            "x := rep(0.5, 20000); r := [v=x]; a := array(0, 20000, 2); func set(ref v, i) {{ v[i] := 1 }}
             push := (func() {{ all := 1:20000; func(v) {{ wider all := [all, v] }} }})()
             for (i in 1:20000) {turn}"
        );
        engine.eval(text).unwrap_or_else(|error| panic!("{turn}: {error}"));
    }
}

#[test]
fn a_loop_of_small_values_is_stopped_by_the_gauge() {
    static IN_USE: AtomicUsize = AtomicUsize::new(0);
    let limits = Limits::new().with_steps(1_000_000).with_memory_gauge(|| IN_USE.fetch_add(1 << 30, Ordering::Relaxed));
    let error = Engine::new().with_limits(limits).eval("while (T) i +:= 1").unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Memory(1 << 30)));
}

/// A counter, and a value that holds it for as long as that lives.
fn counting() -> (Arc<()>, Datum) {
    let counter = Arc::new(());
    let held = counter.clone();
    let engine = Engine::new().with_function("token()", move || Arc::strong_count(&held) as i64);
    (counter, engine.session().get_datum("token").unwrap())
}

#[test]
fn a_dropped_session_frees_its_cycles() {
    for cycle in [
        "r := [held=token]; r.own := ref r",
        "func make() { self := [held=token]; self.get := func() self; return ref self }; kept := make()",
    ] {
        let (counter, token) = counting();
        let mut session = Session::new();
        session.set_datum("token", token).unwrap();
        session.eval(cycle).unwrap();
        assert_eq!(Arc::strong_count(&counter), 2);
        drop(session);
        assert_eq!(Arc::strong_count(&counter), 1, "{cycle}");
    }
}

#[test]
fn lost_cycles_are_freed_while_a_loop_runs() {
    let (counter, token) = counting();
    let mut session = Session::new();
    session.set_datum("token", token).unwrap();
    let text = "func make(held) { self := [held=held]; self.get := func() self.held; return self }
                kept := make(7); make(token); token := F
                for (i in 1:1000) make(i)
                kept.get()";
    assert_eq!(session.eval_text(text).unwrap(), "7");
    assert_eq!(Arc::strong_count(&counter), 1);
}
