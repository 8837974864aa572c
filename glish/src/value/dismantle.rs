//! Drops values of any depth on a bounded stack. A loop can nest records, references and closures without end.

use std::cell::{Cell, RefCell};

use dialects_core::kit::with_stack;

use super::Datum;

const DEEPEST: usize = 32;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    /// What lay too deep, and waits for the outermost drop.
    static WAITING: RefCell<Vec<Datum>> = const { RefCell::new(Vec::new()) };
}

/// Drops what a container held.
pub fn dismantle(contents: impl Iterator<Item = Datum>) {
    let (depth, mut contents) = (DEPTH.get(), contents);
    if depth >= DEEPEST && WAITING.try_with(|waiting| waiting.borrow_mut().extend(&mut contents)).is_ok() {
        return;
    }
    DEPTH.set(depth + 1);
    // Only a thread that is ending has nowhere to put things off, and goes deeper.
    with_stack(|| contents.for_each(drop));
    if depth == 0 {
        while let Ok(Some(value)) = WAITING.try_with(|waiting| waiting.borrow_mut().pop()) {
            drop(value);
        }
    }
    DEPTH.set(depth);
}
