//! Drops values of any depth on a bounded stack. A loop can nest containers without end.

use std::cell::{Cell, RefCell};
use std::thread::LocalKey;

use crate::limits::with_stack;

/// One thread's drops of a dialect's values. It lives in a `thread_local!`.
pub struct Dismantler<T> {
    depth: Cell<usize>,
    /// What lay too deep, and waits for the outermost drop.
    waiting: RefCell<Vec<T>>,
}

impl<T> Dismantler<T> {
    /// One with no drop under way.
    pub const fn idle() -> Self {
        Self { depth: Cell::new(0), waiting: RefCell::new(Vec::new()) }
    }

    #[inline]
    fn drop_all(&self, contents: impl Iterator<Item = T>) {
        const DEEPEST: usize = 32;
        let depth = self.depth.get();
        if depth >= DEEPEST {
            return self.waiting.borrow_mut().extend(contents);
        }
        self.depth.set(depth + 1);
        contents.for_each(drop);
        let next_waiting = || self.waiting.borrow_mut().pop();
        if depth == 0 {
            std::iter::from_fn(next_waiting).for_each(drop);
        }
        self.depth.set(depth);
    }
}

/// Drops what a container held. Each container's `Drop` must come through here.
#[inline]
pub fn dismantle<T>(dismantler: &'static LocalKey<Dismantler<T>>, contents: impl IntoIterator<Item = T>) {
    let mut contents = contents.into_iter();
    if dismantler.try_with(|dismantler| dismantler.drop_all(&mut contents)).is_err() {
        // Only a thread that is ending has nowhere to put things off, and goes deeper.
        with_stack(|| contents.for_each(drop));
    }
}
