//! Local variables: their slots, and how methods capture them.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::code::{Capture, Place};

#[derive(Clone, Copy)]
struct Local {
    id: usize,
    /// How many methods enclose it. The text itself counts as one, and earlier texts as none.
    depth: usize,
    slot: usize,
}

/// The frame of a method that is being compiled.
#[derive(Default)]
pub(super) struct Layout {
    slots_in_use: usize,
    pub frame_size: usize,
    pub captures: Vec<Capture>,
    captured: HashMap<usize, usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    declared: usize,
    slots_in_use: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    /// For each name its variables, the innermost last.
    visible: HashMap<Arc<str>, Vec<Local>>,
    declared: Vec<Arc<str>>,
    used: HashSet<usize>,
    next_id: usize,
    current: Layout,
    enclosing: Vec<Layout>,
}

impl Scopes {
    pub fn allocate(&mut self) -> usize {
        self.current.slots_in_use += 1;
        self.current.frame_size = self.current.frame_size.max(self.current.slots_in_use);
        self.current.slots_in_use - 1
    }

    /// Lets a name mean a slot until the scope ends, and gives an id for [`is_used`](Self::is_used).
    pub fn declare(&mut self, name: &Arc<str>, slot: usize) -> usize {
        self.declared.push(name.clone());
        self.add(name, self.enclosing.len() + 1, slot)
    }

    /// Lets a name that means nothing here mean a variable of an earlier text, the `index`th so far.
    pub fn import(&mut self, name: &Arc<str>, index: usize) {
        self.add(name, 0, index);
    }

    fn add(&mut self, name: &Arc<str>, depth: usize, slot: usize) -> usize {
        self.next_id += 1;
        self.visible.entry(name.clone()).or_default().push(Local { id: self.next_id, depth, slot });
        self.next_id
    }

    pub fn is_used(&self, id: usize) -> bool {
        self.used.contains(&id)
    }

    /// Where the current method finds a variable. Every method between it and the variable captures it.
    pub fn resolve(&mut self, name: &str, is_assigned: bool) -> Option<Place> {
        let local = *self.visible.get(name)?.last()?;
        self.used.insert(local.id);
        let mut source = if is_assigned { Capture::Share(local.slot) } else { Capture::Copy(local.slot) };
        let mut place = Place::Local(local.slot);
        for layout in self.enclosing.iter_mut().chain([&mut self.current]).skip(local.depth) {
            let index = *layout.captured.entry(local.id).or_insert_with(|| {
                layout.captures.push(source);
                layout.captures.len() - 1
            });
            (source, place) = (Capture::Inherit(index), Place::Captured(index));
        }
        Some(place)
    }

    pub fn mark(&self) -> Mark {
        Mark { declared: self.declared.len(), slots_in_use: self.current.slots_in_use }
    }

    /// Ends the scopes that began after the mark.
    pub fn release(&mut self, mark: Mark) {
        for name in self.declared.drain(mark.declared..) {
            self.visible.get_mut(&name).and_then(Vec::pop);
        }
        self.current.slots_in_use = mark.slots_in_use;
    }

    pub fn enter_method(&mut self) -> Mark {
        self.enclosing.push(std::mem::take(&mut self.current));
        self.mark()
    }

    pub fn leave_method(&mut self, mark: Mark) -> Layout {
        self.release(mark);
        std::mem::replace(&mut self.current, self.enclosing.pop().unwrap_or_default())
    }

    /// The size of the text's own frame, and the names of all local variables.
    pub fn finish(self) -> (usize, Vec<Arc<str>>) {
        (self.current.frame_size, self.visible.into_keys().collect())
    }
}
