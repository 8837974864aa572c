//! Frees the reference-counted values that only cycles keep alive.
//!
//! It needs no list of roots: a container with more owners than the search has met is held from
//! outside, by a running program or by the host.

use std::mem;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

/// A value that can hold others.
pub trait Container {
    /// Shows the tracer each value that it holds, once.
    fn trace(&self, tracer: &mut Tracer);

    /// Lets go of what can be assigned, because nothing but a cycle keeps it.
    fn clear(&self) {}
}

/// Clears what the `suspects` reach and nothing else holds. Each cycle must pass through a suspect.
///
/// Gives the number of values found alive. Waiting for as many new ones keeps the cost linear.
pub fn free_cycles(suspects: impl IntoIterator<Item = Rc<dyn Container>>) -> usize {
    let suspects = suspects.into_iter();
    let mut tracer = Tracer::default();
    tracer.positions.reserve(suspects.size_hint().1.unwrap_or(0));
    for suspect in suspects {
        tracer.position_of(suspect);
    }
    tracer.explore();
    tracer.mark_living();
    tracer.nodes.iter().filter(|node| !node.is_alive).for_each(|node| node.container.clear());
    tracer.nodes.iter().filter(|node| node.is_alive).map(|node| 1 + node.parts).sum()
}

/// The graph of all that the suspects reach. A container with one owner lives and dies with that,
/// and so counts as a part of it: a long list is one node.
#[derive(Default)]
pub struct Tracer {
    nodes: Vec<Node>,
    positions: HashMap<usize, usize>,
    edges: Vec<usize>,
    /// The parts of the present node that have yet to be traced.
    owned: Vec<Rc<dyn Container>>,
    parts: usize,
}

struct Node {
    container: Rc<dyn Container>,
    owners_met: usize,
    edges: Range<usize>,
    parts: usize,
    is_alive: bool,
}

impl Tracer {
    /// Notes one value that is held, with a new reference to it if it is a container.
    pub fn visit(&mut self, container: Option<Rc<dyn Container>>) {
        self.parts += 1;
        let Some(container) = container else { return };
        // The second reference is this one. A suspect has a third, in its node.
        if Rc::strong_count(&container) == 2 {
            return self.owned.push(container);
        }
        let position = self.position_of(container);
        self.nodes[position].owners_met += 1;
        self.edges.push(position);
    }

    fn position_of(&mut self, container: Rc<dyn Container>) -> usize {
        *self.positions.entry(Rc::as_ptr(&container).addr()).or_insert_with(|| {
            self.nodes.push(Node { container, owners_met: 0, edges: 0..0, parts: 0, is_alive: false });
            self.nodes.len() - 1
        })
    }

    fn explore(&mut self) {
        let mut position = 0;
        while let Some(container) = self.nodes.get(position).map(|node| node.container.clone()) {
            let first_edge = self.edges.len();
            container.trace(self);
            while let Some(part) = self.owned.pop() {
                part.trace(self);
            }
            self.nodes[position].edges = first_edge..self.edges.len();
            self.nodes[position].parts = mem::take(&mut self.parts);
            position += 1;
        }
    }

    fn mark_living(&mut self) {
        // One reference to each container is its node's.
        let is_held_outside = |node: &Node| Rc::strong_count(&node.container) > node.owners_met + 1;
        let mut reached: Vec<usize> = (0..self.nodes.len()).filter(|&at| is_held_outside(&self.nodes[at])).collect();
        while let Some(position) = reached.pop() {
            let node = &mut self.nodes[position];
            if !mem::replace(&mut node.is_alive, true) {
                reached.extend(&self.edges[node.edges.clone()]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[derive(Default)]
    struct Link(RefCell<Option<Rc<Link>>>);

    impl Container for Link {
        fn trace(&self, tracer: &mut Tracer) {
            tracer.visit(self.0.borrow().clone().map(|next| next as _));
        }

        fn clear(&self) {
            self.0.take();
        }
    }

    #[test]
    fn a_ring_is_freed_only_once_nothing_outside_holds_any_of_it() {
        let first = Rc::new(Link::default());
        let second = Rc::new(Link(Some(first.clone()).into()));
        first.0.replace(Some(second.clone()));
        let suspect = Rc::downgrade(&first);
        drop(first);

        free_cycles(suspect.upgrade().map(|link| link as _));
        assert!(suspect.upgrade().is_some_and(|first| first.0.borrow().is_some()));
        drop(second);
        free_cycles(suspect.upgrade().map(|link| link as _));
        assert!(suspect.upgrade().is_none());
    }
}
