//! What a program lets go of is freed. A host's value that counts its instances is the witness.

use std::fmt;
use std::sync::Arc;

use dialects_dylan::{Engine, Host, HostClass, Session};

use crate::printed;

struct Witness(#[expect(dead_code, reason = "it is only counted")] Arc<()>);

impl HostClass for Witness {
    const NAME: &str = "<witness>";
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("witness")
    }
}

/// A session with `witness()`, and the count of those alive.
fn watched() -> (Session, impl Fn() -> usize) {
    let counter = Arc::new(());
    let source = Arc::downgrade(&counter);
    let engine = Engine::new().with_function("witness()", move || Host(Witness(source.upgrade().unwrap())));
    (engine.session(), move || Arc::strong_count(&counter) - 1)
}

const CYCLES: [&str; 6] = [
    "let w = witness(); local method f () w; f() end",
    "let w = witness(); local method f () g() end, method g () w; f() end",
    "let f = witness(); f := list(f, method () f end)",
    "let v = vector(witness(), 0); v[1] := v",
    "let l = list(witness()); l.tail := l",
    "let n = make(<node>); n.link := list(witness(), curry(list, singleton(n)))",
];

#[test]
fn a_loop_that_makes_cycles_runs_in_constant_memory() {
    for cycle in CYCLES {
        let (mut session, alive) = watched();
        session
            .eval(format!("define class <node> (<object>) slot link; end; for (i from 1 to 10000) {cycle} end"))
            .unwrap();
        assert!(alive() < 1500, "{cycle}: {}", alive());
    }
}

#[test]
fn cycles_that_are_still_in_use_are_kept() {
    let text = "define function counter () let n = 0; local method up () n := n + 1; up end, method read () n end; pair(up, read) end;
        let kept = map(method (i) counter() end, range(below: 3000));
        for (c in kept) counter(); c.head()() end;
        reduce(method (sum, c) sum + c.tail() end, 0, kept)";
    assert_eq!(printed(text), "6000");
}

#[test]
fn a_dropped_session_frees_all_its_values() {
    let definitions = [
        r"let w = witness(); let plus = \+; define method \+ (a :: <string>, b) w; plus end",
        "let g = witness(); let w = g; define method f (x) w; g end; g := f",
        "let w = witness(); define class <a> (<object>) slot s :: false-or(<a>), init-value: w; end; block () make(<a>) exception (<error>) end",
        "define function f () #[0, 0] end; f()[0] := f; f()[1] := witness()",
    ];
    for text in CYCLES.iter().chain(&definitions) {
        let (mut session, alive) = watched();
        session.eval(format!("define class <node> (<object>) slot link; end; {text}; #t")).unwrap();
        assert_eq!(alive(), 1, "{text}");
        drop(session);
        assert_eq!(alive(), 0, "{text}");
    }
}

#[test]
fn a_long_list_prints_compares_and_drops_on_a_small_stack() {
    let text = "let l = make(<list>, size: 1000000, fill: 0); values(l = reverse(l), l)";
    let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(move || printed(text)).unwrap();
    assert_eq!(thread.join().unwrap().len(), "#t, #()".len() + 3 * 1_000_000 - 2);
}
