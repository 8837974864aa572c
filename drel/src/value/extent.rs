//! The size and depth of a container, kept current as its elements come and go.

use std::cmp::Ordering;
use std::collections::BTreeMap;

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

#[derive(Clone, Debug, Default)]
pub(super) struct Extent {
    element_size: usize,
    element_depth: usize,
    /// How many elements have that depth, unless it is 0.
    deepest: usize,
    /// How many have each lesser depth but 0, so that a removal needs no new count. Empty for a vector or matrix.
    shallower: BTreeMap<usize, usize>,
}

impl Extent {
    /// The allocations of an empty container.
    const OVERHEAD: usize = 112;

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
        match depth.cmp(&self.element_depth) {
            _ if depth == 0 => (),
            Ordering::Less => *self.shallower.entry(depth).or_default() += 1,
            Ordering::Equal => self.deepest += 1,
            Ordering::Greater => {
                self.shallower.extend((self.deepest > 0).then_some((self.element_depth, self.deepest)));
                (self.element_depth, self.deepest) = (depth, 1);
            }
        }
    }

    /// Counts bytes that belong to no element.
    pub fn grow(&mut self, bytes: usize) {
        self.element_size = self.element_size.saturating_add(bytes);
    }

    /// Takes out the share of an element that is gone.
    pub fn remove(&mut self, Share { size, depth }: Share) {
        self.element_size = self.element_size.saturating_sub(size);
        if depth == 0 {
            return;
        }
        if depth < self.element_depth {
            let others = self.shallower.remove(&depth).filter(|&count| count > 1);
            self.shallower.extend(others.map(|count| (depth, count - 1)));
        } else if self.deepest > 1 {
            self.deepest -= 1;
        } else {
            (self.element_depth, self.deepest) = self.shallower.pop_last().unwrap_or_default();
        }
    }
}
