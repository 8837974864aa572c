//! The `#if` and loop blocks that are open at a line, and whether that line runs.

use dialects_core::{Error, Limit, Limits, Result};

use super::memory::Slot;
use crate::units::Unit;

#[derive(Debug, Default)]
pub(super) struct Blocks {
    open: Vec<Block>,
    /// The position of the outermost block that is being skipped.
    skipped: Option<usize>,
    loops: usize,
}

#[derive(Debug)]
struct Block {
    /// The index of the line that opens it.
    line: usize,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Condition { is_decided: bool, has_else: bool },
    Loop(Turns),
}

/// What a loop has still to do.
#[derive(Debug, Default)]
pub(super) struct Turns {
    /// The turns after this one.
    pub left: u64,
    pub counter: Option<Counter>,
}

/// The hidden counter of `#for`.
#[derive(Debug)]
pub(super) struct Counter {
    pub slot: Slot,
    pub value: f64,
    pub step: f64,
    pub unit: Option<Unit>,
}

impl Blocks {
    pub fn is_running(&self) -> bool {
        self.skipped.is_none()
    }

    pub fn is_in_loop(&self) -> bool {
        self.loops > 0
    }

    /// Refuses to open one more block than the limit allows.
    pub fn check_room(&self, limits: &Limits) -> Result<()> {
        if self.open.len() < limits.nesting() { Ok(()) } else { Err(Limit::Nesting(limits.nesting()).into()) }
    }

    /// The line of the innermost open block.
    pub fn innermost(&self) -> Option<usize> {
        self.open.last().map(|block| block.line)
    }

    /// Opens an `#if`, whose first branch [`enter_branch`](Self::enter_branch) then decides on.
    pub fn open_condition(&mut self, line: usize) {
        self.open.push(Block { line, kind: Kind::Condition { is_decided: false, has_else: false } });
    }

    /// Leaves a branch of the innermost `#if`, and says whether the next may be taken.
    pub fn leave_branch(&mut self, is_else: bool) -> Result<bool> {
        let Some(Block { kind: Kind::Condition { is_decided, has_else }, .. }) = self.open.last_mut() else {
            return Err(self.misplaced("`#if`"));
        };
        if std::mem::replace(has_else, is_else) {
            return Err(Error::syntax("this `#if` has had its `#else` already"));
        }
        let (is_decided, position) = (*is_decided, self.open.len() - 1);
        Ok(*self.skipped.get_or_insert(position) == position && !is_decided)
    }

    pub fn enter_branch(&mut self) {
        if let Some(Block { kind: Kind::Condition { is_decided, .. }, .. }) = self.open.last_mut() {
            (*is_decided, self.skipped) = (true, None);
        }
    }

    pub fn close_condition(&mut self) -> Result<()> {
        match self.open.last() {
            Some(Block { kind: Kind::Condition { .. }, .. }) => self.close().map(drop),
            _ => None,
        }
        .ok_or_else(|| self.misplaced("`#if`"))
    }

    /// Opens a loop, which is skipped if it has no turns.
    pub fn open_loop(&mut self, line: usize, turns: Option<Turns>) {
        if turns.is_none() {
            self.skipped.get_or_insert(self.open.len());
        }
        self.loops += 1;
        self.open.push(Block { line, kind: Kind::Loop(turns.unwrap_or_default()) });
    }

    /// Ends a turn, and gives the loop's first line and what it has still to do.
    pub fn close_loop(&mut self) -> Result<(usize, Turns)> {
        if let Some(Block { kind: Kind::Loop(_), .. }) = self.open.last()
            && let Some(Block { line, kind: Kind::Loop(turns) }) = self.close()
        {
            self.loops -= 1;
            return Ok((line, turns));
        }
        Err(self.misplaced("loop"))
    }

    /// Skips the rest of the innermost loop's turn, and the later turns too for a `#break`.
    pub fn interrupt(&mut self, is_break: bool) {
        for (position, block) in self.open.iter_mut().enumerate().rev() {
            if let Kind::Loop(turns) = &mut block.kind {
                turns.left = if is_break { 0 } else { turns.left };
                self.skipped = Some(position);
                return;
            }
        }
    }

    fn close(&mut self) -> Option<Block> {
        let block = self.open.pop();
        self.skipped = self.skipped.filter(|&position| position < self.open.len());
        block
    }

    #[cold]
    fn misplaced(&self, wanted: &str) -> Error {
        Error::syntax(match self.open.last().map(|block| &block.kind) {
            None => format!("no {wanted} is open here"),
            Some(Kind::Condition { .. }) => "expected `#end if` first".to_owned(),
            Some(Kind::Loop(_)) => "expected `#loop` first".to_owned(),
        })
    }
}
