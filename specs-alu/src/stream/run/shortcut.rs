//! Taking many buffered lines at once, where that comes to the same as a cycle for each.

use dialects_core::Result;
use dialects_core::kit::pattern::Pattern;

use super::Run;
use super::input::Lines;
use super::layout::Layout;
use crate::stream::unit::{Plan, Unit};

pub(super) enum Shortcut<'a> {
    Layout(Layout),
    /// A record that does not match has no effect but to be counted.
    Search(&'a Pattern),
}

impl<'a> Shortcut<'a> {
    pub fn of(plan: &'a Plan) -> Option<Self> {
        // A shortcut does not keep the previous record.
        if plan.units.iter().any(|(unit, _)| matches!(unit, Unit::Select { .. })) {
            return None;
        }
        let cycle = plan.units.split(|(unit, _)| matches!(unit, Unit::Eof)).next()?;
        match cycle.first()? {
            (Unit::If { condition, otherwise }, _) if *otherwise == cycle.len() => condition.search().map(Self::Search),
            _ if plan.print_only.is_none() => Layout::of(cycle).map(Self::Layout),
            _ => None,
        }
    }
}

impl Run<'_> {
    /// Goes as far as the shortcut leads, after at least one ordinary cycle, and gives the number of lines.
    #[inline(never)]
    pub(super) fn take(&mut self, shortcut: &Shortcut) -> Result<u64> {
        let Some((window, length)) = self.input.buffered_lines() else { return Ok(0) };
        let mut done = Lines::default();
        let outcome = match shortcut {
            Shortcut::Layout(layout) => {
                layout.run((window, length), self.plan.steps(), &mut self.context, &mut self.output, &mut done)
            }
            Shortcut::Search(pattern) => {
                let passed = &window[..pattern.unmatched_lines(&window[..length])];
                done = Lines { count: memchr::memchr_iter(b'\n', passed).count() as u64, bytes: passed.len() };
                self.context.meter.steps(done.count)
            }
        };
        self.input.pass(done);
        self.context.records.cycles += done.count;
        outcome.map(|()| done.count)
    }
}
