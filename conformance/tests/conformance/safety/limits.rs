//! Each limit holds, on a thread with a small stack.

use std::thread;

use dialects::{Access, Cancel, Dialect, Engine, ErrorKind, Limit, Limits, Result};

use super::Probes;

const FAR_TOO_MANY: usize = 100_000;

/// Evaluates, prints and drops on a 2 MiB stack.
fn evaluate<D: Dialect>(engine: &Engine<D>, text: &str) -> Result<String> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(2 << 20);
        thread.spawn_scoped(scope, || engine.session().eval_text(text)).unwrap().join().unwrap()
    })
}

#[track_caller]
fn assert_reaches<D: Dialect>(limits: Limits, text: &str, limit: Limit) {
    let outcome =
        evaluate(&Engine::<D>::new().with_limits(limits), text).map(|_| ()).map_err(|error| error.kind().clone());
    assert_eq!(outcome, Err(ErrorKind::Limit(limit)), "{text:.200}");
}

pub fn nesting<D: Dialect>(probes: &Probes) {
    let highest = Engine::<D>::new().with_limits(Limits::new().with_nesting(Limits::MAX_NESTING));
    for [open, innermost, close] in probes.nested {
        let nested = |levels| open.repeat(levels) + innermost + &close.repeat(levels);
        evaluate(&Engine::<D>::new(), &nested(200)).unwrap_or_else(|error| panic!("{open}: {error}"));
        assert_reaches::<D>(Limits::new(), &nested(FAR_TOO_MANY), Limit::Nesting(Limits::new().nesting()));
        // Either outcome is right here: the point is that the stack holds.
        let _ = evaluate(&highest, &nested(Limits::MAX_NESTING - 8));
    }
}

pub fn flat_chains<D: Dialect>(probes: &Probes) {
    for [start, link, end, printed] in probes.flat {
        let text = format!("{start}{}{end}", link.repeat(FAR_TOO_MANY - 1));
        let outcome = evaluate(&Engine::<D>::new(), &text).map_err(|error| error.to_string());
        assert_eq!(outcome.as_deref(), Ok(*printed), "{start}{link}");
    }
}

pub fn deep_values<D: Dialect>(probes: &Probes) {
    let engine = Engine::<D>::new().with_limits(Limits::new().with_memory(64 << 20).with_steps(20_000_000));
    for text in probes.deep_values {
        let as_text = evaluate(&engine, text).map(|_| ());
        let as_value = engine.eval(*text).map(|_| ());
        for error in [as_text, as_value].into_iter().filter_map(Result::err) {
            let is_slip =
                matches!(error.kind(), ErrorKind::Syntax(_) | ErrorKind::Incomplete(_) | ErrorKind::UnknownName { .. });
            assert!(!is_slip, "{text}: {error}");
        }
    }
}

pub fn recursion<D: Dialect>(probes: &Probes) {
    for (text, printed) in probes.deep_recursion {
        assert_eq!(evaluate(&Engine::<D>::new(), text).unwrap(), *printed);
    }
    for text in probes.endless_recursion {
        let error = evaluate(&Engine::<D>::new(), text).unwrap_err();
        assert!(error.to_string().contains("recurs"), "{text}: {error}");
    }
}

pub fn size<D: Dialect>(probes: &Probes) {
    for text in probes.too_large {
        assert_reaches::<D>(Limits::new(), text, Limit::Memory(1 << 30));
    }
    for text in probes.growing {
        assert_reaches::<D>(Limits::new().with_memory(1 << 20), text, Limit::Memory(1 << 20));
    }
}

pub fn steps<D: Dialect>(probes: &Probes) {
    for text in probes.endless {
        assert_reaches::<D>(Limits::new().with_steps(10_000), text, Limit::Steps(10_000));
    }
}

pub fn cancelling<D: Dialect>(probes: &Probes) {
    for text in probes.endless {
        let cancel = Cancel::new();
        let engine = Engine::<D>::new().with_cancel(cancel.clone());
        let outcome = thread::scope(|scope| {
            let running = scope.spawn(|| engine.session().eval_text(*text));
            cancel.cancel();
            running.join().unwrap()
        });
        assert_eq!(outcome.unwrap_err().kind(), &ErrorKind::Cancelled, "{text}");
    }
}

pub fn isolation<D: Dialect>(probes: &Probes) {
    for text in probes.outside {
        let outcome =
            |access| evaluate(&Engine::<D>::new().with_access(access), text).map_err(|error| error.to_string());
        let closed = outcome(Access::NONE);
        assert_ne!(closed, outcome(Access::ALL), "{text}");
        assert!(!format!("{closed:?}").contains(env!("CARGO_PKG_NAME")), "{text}: {closed:?}");
    }
}
