//! Bounds on what a text may use, and the guards that hold them.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, ErrorKind, Limit, Result};

/// Bounds on one evaluation. Passing one is an [`ErrorKind::Limit`].
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    nesting: usize,
    recursion: usize,
    memory: usize,
    steps: Option<u64>,
    gauge: Option<fn() -> usize>,
}

impl Limits {
    /// The highest nesting limit. Trees are dropped by recursion, and this many levels fit a 2 MiB stack.
    pub const MAX_NESTING: usize = 2048;

    /// 512 levels of nesting, 10,000 calls, 1 GiB, and any number of steps.
    pub const fn new() -> Self {
        Self { nesting: 512, recursion: 10_000, memory: 1 << 30, steps: None, gauge: None }
    }

    /// Sets how deep brackets, calls and blocks may nest, up to [`MAX_NESTING`](Self::MAX_NESTING).
    #[must_use]
    pub fn with_nesting(self, levels: usize) -> Self {
        Self { nesting: levels.min(Self::MAX_NESTING), ..self }
    }

    /// Sets how many calls may be under way at once.
    #[must_use]
    pub fn with_recursion(self, calls: usize) -> Self {
        Self { recursion: calls, ..self }
    }

    /// Sets the size of the largest value.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Bounds the work. A step is about one turn of a loop, one call or one point of a numerical method.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Bounds all values together too. `bytes_in_use` reads the host's allocator or process, and an
    /// evaluation stops when that has grown by twice the memory limit and 64 MiB.
    #[must_use]
    pub fn with_memory_gauge(self, bytes_in_use: fn() -> usize) -> Self {
        Self { gauge: Some(bytes_in_use), ..self }
    }

    /// The nesting limit, in levels.
    pub fn nesting(&self) -> usize {
        self.nesting
    }

    /// The recursion limit, in calls.
    pub fn recursion(&self) -> usize {
        self.recursion
    }

    /// The memory limit, in bytes.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The step limit, if there is one.
    pub fn steps(&self) -> Option<u64> {
        self.steps
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// A switch that stops evaluations from another thread. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends running and later evaluations with [`ErrorKind::Cancelled`], until [`reset`](Self::reset).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets evaluations run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the switch is on.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Counts one evaluation's steps, calls and allocations against the [`Limits`].
///
/// A step costs a decrement and a branch: the slower checks run only when a batch of steps is used up.
#[derive(Debug)]
pub struct Meter {
    limits: Limits,
    cancel: Option<Cancel>,
    steps_left_in_batch: Cell<u64>,
    steps_granted: Cell<u64>,
    calls: Cell<usize>,
    bytes_since_gauging: Cell<usize>,
    first_gauge_reading: Cell<Option<usize>>,
}

impl Meter {
    const STEPS_PER_BATCH: u64 = 4096;
    /// So many bytes, filled or read, are one step.
    pub const BYTES_PER_STEP: usize = 256;
    const BYTES_PER_GAUGING: usize = 16 << 20;
    const GAUGE_SLACK: usize = 64 << 20;

    /// A meter that nobody can cancel.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            cancel: None,
            steps_left_in_batch: Cell::new(0),
            steps_granted: Cell::new(0),
            calls: Cell::new(0),
            bytes_since_gauging: Cell::new(0),
            first_gauge_reading: Cell::new(None),
        }
    }

    pub(crate) fn cancelled_by(self, cancel: Option<Cancel>) -> Self {
        Self { cancel, ..self }
    }

    /// The limits that it holds.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Forgets all that was counted, for the next evaluation.
    pub fn restart(&self) {
        self.steps_left_in_batch.set(0);
        self.steps_granted.set(0);
        self.calls.set(0);
        self.first_gauge_reading.set(None);
    }

    /// Counts one step.
    #[inline]
    pub fn step(&self) -> Result<()> {
        self.steps(1)
    }

    /// Counts the steps of work that is done in bulk, before it is done.
    #[inline]
    pub fn steps(&self, count: u64) -> Result<()> {
        match self.steps_left_in_batch.get().checked_sub(count) {
            Some(left) => {
                self.steps_left_in_batch.set(left);
                Ok(())
            }
            None => self.start_batch(count),
        }
    }

    /// Admits a value of `count` items of `item_size` bytes, before it is allocated.
    /// Filling it is work, so it counts as steps too.
    #[inline]
    pub fn reserve(&self, count: usize, item_size: usize) -> Result<()> {
        let bytes = count.saturating_mul(item_size);
        self.admit(bytes)?;
        if bytes >= Self::BYTES_PER_GAUGING {
            self.check_gauge(bytes)?;
        }
        self.scan(bytes)
    }

    /// Counts the steps of reading `bytes` of values that exist already.
    #[inline]
    pub fn scan(&self, bytes: usize) -> Result<()> {
        self.steps((bytes / Self::BYTES_PER_STEP) as u64)
    }

    /// Admits a value that grows in place to `bytes` in all, without counting work.
    #[inline]
    pub fn admit(&self, bytes: usize) -> Result<()> {
        if bytes > self.limits.memory { Err(Limit::Memory(self.limits.memory).into()) } else { Ok(()) }
    }

    /// Begins a call of a function of the program: one step, and one level of recursion.
    #[inline]
    pub fn enter_call(&self) -> Result<()> {
        if self.calls.get() >= self.limits.recursion {
            return Err(Limit::Recursion(self.limits.recursion).into());
        }
        self.step()?;
        self.calls.set(self.calls.get() + 1);
        Ok(())
    }

    /// Ends the call that a successful [`enter_call`](Self::enter_call) began.
    #[inline]
    pub fn leave_call(&self) {
        self.calls.set(self.calls.get().saturating_sub(1));
    }

    /// The calls under way.
    #[inline]
    pub fn calls(&self) -> usize {
        self.calls.get()
    }

    #[cold]
    fn start_batch(&self, count: u64) -> Result<()> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Err(ErrorKind::Cancelled.into());
        }
        let used = (self.steps_granted.get() - self.steps_left_in_batch.get()).saturating_add(count);
        let allowed = self.limits.steps.unwrap_or(u64::MAX);
        let batch = allowed.checked_sub(used).ok_or(Limit::Steps(allowed))?.min(Self::STEPS_PER_BATCH);
        self.steps_granted.set(used + batch);
        self.steps_left_in_batch.set(batch);

        // Any step may have made a small value, so steps bring the next gauging nearer.
        let steps = usize::try_from(count.saturating_add(batch)).unwrap_or(usize::MAX);
        let bytes = self.bytes_since_gauging.get().saturating_add(steps.saturating_mul(Self::BYTES_PER_STEP));
        self.bytes_since_gauging.set(bytes);
        if bytes >= Self::BYTES_PER_GAUGING { self.check_gauge(0) } else { Ok(()) }
    }

    #[cold]
    fn check_gauge(&self, wanted: usize) -> Result<()> {
        self.bytes_since_gauging.set(0);
        let Some(gauge) = self.limits.gauge else { return Ok(()) };
        let reading = gauge();
        let first = self.first_gauge_reading.get().unwrap_or(reading);
        self.first_gauge_reading.set(Some(first));
        let allowed = self.limits.memory.saturating_mul(2).saturating_add(Self::GAUGE_SLACK);
        if reading.saturating_sub(first).saturating_add(wanted) > allowed {
            return Err(Limit::Memory(self.limits.memory).into());
        }
        Ok(())
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(Limits::new())
    }
}

/// The depth that a recursive walk over a text or a value has reached.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    depth: usize,
    limit: usize,
}

impl Nesting {
    /// The outermost level.
    pub fn new(limits: &Limits) -> Self {
        Self { depth: 0, limit: limits.nesting }
    }

    /// The next level, or the error that there is none.
    #[inline]
    pub(crate) fn deeper(self) -> Result<Self> {
        if self.depth < self.limit {
            Ok(Self { depth: self.depth + 1, ..self })
        } else {
            Err(Limit::Nesting(self.limit).into())
        }
    }

    /// Runs `walk` on the next level, with stack to run on.
    #[inline]
    pub fn descend<T, E: From<Error>>(self, walk: impl FnOnce(Self) -> Result<T, E>) -> Result<T, E> {
        let next = self.deeper()?;
        with_stack(|| walk(next))
    }
}

impl Default for Nesting {
    fn default() -> Self {
        Self::new(&Limits::new())
    }
}

/// Runs `work` with at least 256 KiB of free stack, on a new piece of stack if need be.
///
/// Every recursion over a tree, a value or a program's calls passes through here, so that the
/// limits decide how deep it goes and the size of the host's thread does not.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    #[test]
    fn exactly_the_allowed_steps_run() {
        let meter = Meter::new(Limits::new().with_steps(10_000));
        assert_eq!((0..20_000).take_while(|_| meter.step().is_ok()).count(), 10_000);
        meter.restart();
        assert!(meter.steps(10_000).is_ok());
        assert_eq!(meter.step().unwrap_err().kind(), &ErrorKind::Limit(Limit::Steps(10_000)));
    }

    #[test]
    fn a_size_that_overflows_is_refused() {
        let meter = Meter::default();
        assert!(meter.reserve(1 << 27, 8).is_ok());
        assert!(meter.reserve(usize::MAX / 2, 8).is_err());
    }

    #[test]
    fn the_gauge_bounds_many_values_that_each_fit() {
        static IN_USE: AtomicUsize = AtomicUsize::new(0);
        let meter = Meter::new(Limits::new().with_memory(8 << 20).with_memory_gauge(|| IN_USE.load(Ordering::Relaxed)));
        let admitted = (0..1000).take_while(|_| {
            IN_USE.fetch_add(1 << 20, Ordering::Relaxed);
            meter.reserve(1 << 20, 1).is_ok()
        });
        assert!((80..120).contains(&admitted.count()));
    }

    #[test]
    fn cancelling_stops_within_a_batch() {
        let cancel = Cancel::new();
        let meter = Meter::default().cancelled_by(Some(cancel.clone()));
        meter.step().unwrap();
        cancel.cancel();
        assert_eq!(meter.steps(Meter::STEPS_PER_BATCH + 1).unwrap_err().kind(), &ErrorKind::Cancelled);
    }
}
