//! The size and depth of a container, kept current as its elements come and go.

use super::Datum;

/// What one element adds to its container.
#[derive(Clone, Copy)]
pub(super) struct Share {
    size: usize,
    depth: usize,
}

impl Share {
    pub fn of(element: &Datum) -> Self {
        Self { size: element.size(), depth: element.depth() }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    element_size: usize,
    element_depth: usize,
    /// How many elements have that depth, so that removing one seldom needs a new count.
    deepest: usize,
}

impl Extent {
    /// The allocations of an empty container.
    const OVERHEAD: usize = 96;

    pub fn of<'a>(elements: impl IntoIterator<Item = &'a Datum>) -> Self {
        let mut extent = Self::default();
        elements.into_iter().for_each(|element| extent.add(element));
        extent
    }

    pub fn size(&self) -> usize {
        self.element_size.saturating_add(Self::OVERHEAD)
    }

    pub fn depth(&self) -> usize {
        self.element_depth + 1
    }

    pub fn add(&mut self, element: &Datum) {
        let Share { size, depth } = Share::of(element);
        self.grow(size);
        if depth > self.element_depth {
            (self.element_depth, self.deepest) = (depth, 0);
        }
        self.deepest += usize::from(depth == self.element_depth);
    }

    /// Counts bytes that belong to no element.
    pub fn grow(&mut self, bytes: usize) {
        self.element_size = self.element_size.saturating_add(bytes);
    }

    /// Takes out the share of an element that is gone. The `remaining` ones are read only if it was the deepest.
    pub fn remove<'a>(&mut self, gone: Share, remaining: impl IntoIterator<Item = &'a Datum>) {
        self.element_size = self.element_size.saturating_sub(gone.size);
        self.deepest -= usize::from(gone.depth == self.element_depth);
        if self.deepest == 0 {
            *self = Self { element_size: self.element_size, ..Self::of(remaining) };
        }
    }
}
