//! Keeps the last few large buffers of an evaluation, since the page faults of a fresh one cost
//! more than most arithmetic on it.

use std::cell::RefCell;
use std::mem;

use super::{Stored, Vector};

const LARGE_BYTES: usize = 128 << 10;
const MOST_BUFFERS: usize = 3;

#[derive(Default)]
struct Pool {
    evaluations: usize,
    spare: Vec<Vector>,
    bytes_allocated: usize,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// Buffers are kept only while this lives, so that none outlasts an evaluation.
pub struct Recycling(());

impl Recycling {
    pub fn start() -> Self {
        with_pool(|pool| pool.evaluations += 1);
        Self(())
    }
}

impl Drop for Recycling {
    fn drop(&mut self) {
        with_pool(|pool| {
            pool.evaluations -= 1;
            pool.spare.clear();
        });
    }
}

/// Does nothing while the pool is in use, which is how the buffers that it drops get freed.
fn with_pool<R>(work: impl FnOnce(&mut Pool) -> R) -> Option<R> {
    POOL.try_with(|pool| pool.try_borrow_mut().ok().map(|mut pool| work(&mut pool))).ok().flatten()
}

/// An empty buffer with room for `count` elements.
#[inline]
pub fn allocate<T: Stored>(count: usize) -> Vec<T> {
    let bytes = count.saturating_mul(size_of::<T>());
    note(bytes);
    (bytes >= LARGE_BYTES).then(|| reuse(count)).flatten().unwrap_or_else(|| Vec::with_capacity(count))
}

/// The elements in a buffer from [`allocate`].
#[inline(always)]
pub fn collect<T: Stored>(elements: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut items = allocate(elements.len());
    items.extend(elements);
    items
}

/// A copy in a buffer from [`allocate`].
pub fn copy<T: Stored>(original: &[T]) -> Vec<T> {
    let mut items = allocate(original.len());
    items.extend_from_slice(original);
    items
}

/// An empty buffer for a result whose length is not known yet.
pub fn allocate_growing<T: Stored>() -> Vec<T> {
    take_nearest(0).unwrap_or_default()
}

fn reuse<T: Stored>(count: usize) -> Option<Vec<T>> {
    let mut items = take_nearest(count)?;
    items.shrink_to(count);
    items.reserve_exact(count);
    Some(items)
}

fn take_nearest<T: Stored>(count: usize) -> Option<Vec<T>> {
    with_pool(|pool| {
        let fitting = pool.spare.iter_mut().enumerate().filter_map(|(at, spare)| Some((at, T::within_mut(spare)?)));
        let Some((nearest, _)) = fitting.min_by_key(|(_, items)| items.capacity().abs_diff(count)) else {
            // Spare buffers must not add to the peak.
            pool.spare.clear();
            return None;
        };
        T::within_mut(&mut pool.spare.remove(nearest)).map(mem::take)
    })?
}

/// Takes the buffer if it is worth keeping.
#[inline]
pub fn recycle<T: Stored>(items: &mut Vec<T>) {
    if items.capacity() * size_of::<T>() >= LARGE_BYTES {
        with_pool(|pool| {
            if pool.evaluations > 0 && pool.spare.len() < MOST_BUFFERS {
                items.clear();
                pool.spare.push(T::wrap(mem::take(items)));
            }
        });
    }
}

/// Adds a large allocation to [`bytes_allocated`].
#[inline]
pub fn note(bytes: usize) {
    if bytes >= LARGE_BYTES {
        with_pool(|pool| pool.bytes_allocated = pool.bytes_allocated.wrapping_add(bytes));
    }
}

/// A running total of the large buffers that this thread has asked for.
pub fn bytes_allocated() -> usize {
    with_pool(|pool| pool.bytes_allocated).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_buffer_is_reused_only_during_an_evaluation() {
        let recycling = Recycling::start();
        let first = allocate::<f64>(LARGE_BYTES);
        let address = first.as_ptr();
        drop(Vector::Double(first));
        assert_eq!(with_pool(|pool| pool.spare.len()), Some(1));
        let second = Vector::Double(allocate(LARGE_BYTES));
        assert_eq!(f64::within(second.slice()).map(<[f64]>::as_ptr), Some(address));
        drop(recycling);
        drop(second);
        assert_eq!(with_pool(|pool| pool.spare.len()), Some(0));
    }
}
