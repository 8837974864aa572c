//! Lists.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::Datum;
use super::extent::{Extent, Share};

/// A list of any values. It reads as a slice, and a clone shares the elements.
#[derive(Clone, Default)]
pub struct List(Arc<Contents>);

#[derive(Clone, Default)]
struct Contents {
    elements: Vec<Datum>,
    extent: Extent,
}

impl List {
    /// Appends an element.
    pub fn push(&mut self, element: Datum) {
        let Contents { elements, extent } = Arc::make_mut(&mut self.0);
        extent.add(&element);
        elements.push(element);
    }

    /// Removes the element at a position within the list.
    pub(crate) fn remove(&mut self, position: usize) {
        let Contents { elements, extent } = Arc::make_mut(&mut self.0);
        extent.remove(Share::of(&elements.remove(position)));
    }

    /// Changes the element at a position within the list.
    pub(crate) fn update<R>(&mut self, position: usize, change: impl FnOnce(&mut Datum) -> R) -> R {
        let Contents { elements, extent } = Arc::make_mut(&mut self.0);
        let before = Share::of(&elements[position]);
        let outcome = change(&mut elements[position]);
        extent.add(&elements[position]);
        extent.remove(before);
        outcome
    }

    /// The bytes that the next change must copy, because another value shares them.
    pub(crate) fn shared_bytes(&self) -> usize {
        if Arc::strong_count(&self.0) > 1 { self.len() * Datum::SLOT } else { 0 }
    }

    pub(super) fn extent(&self) -> &Extent {
        &self.0.extent
    }
}

impl Deref for List {
    type Target = [Datum];

    #[inline]
    fn deref(&self) -> &[Datum] {
        &self.0.elements
    }
}

impl From<Vec<Datum>> for List {
    fn from(elements: Vec<Datum>) -> Self {
        Self(Arc::new(Contents { extent: Extent::of(&elements), elements }))
    }
}

impl<T: Into<Datum>> FromIterator<T> for List {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        elements.into_iter().map(Into::into).collect::<Vec<Datum>>().into()
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn size_and_depth_follow_the_elements() {
        let mut list: List = [1, 2].into_iter().collect();
        let flat = (list.extent().size(), list.extent().depth());
        list.update(0, |element| *element = [[3]].into());
        list.push([4].into());
        assert_eq!(list.extent().depth(), 3);
        list.update(0, |element| *element = 1.into());
        assert_eq!(list.extent().depth(), 2);
        list.push([[5]].into());
        list.push([6].into());
        list.remove(2);
        list.remove(2);
        assert_eq!(list.extent().depth(), 2);
        list.remove(2);
        assert_eq!((list.extent().size(), list.extent().depth()), flat);
    }
}
