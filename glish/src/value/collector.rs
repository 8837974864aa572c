//! Frees the values that only cycles keep alive.
//!
//! It needs no list of roots: a container with more owners than the traced containers account for
//! is held from outside, by a register or by the host.

use std::ops::Range;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::reference::Content;
use super::{Attributed, Closure, Data, Datum, Failure, Function, Record, Shared};
use crate::vector::pool;

/// Knows every [`Shared`] of one machine. Each cycle passes through one.
#[derive(Default)]
pub struct Collector {
    watched: Vec<Weak<Shared>>,
    /// How much the last collection traced, which is how much may be made before the next.
    last_work: usize,
    made_since: usize,
    bytes_at_last: usize,
}

const FEWEST_BETWEEN_COLLECTIONS: usize = 256;
const BYTES_PER_CELL: usize = 64 << 10;

impl Collector {
    pub(super) fn watch(&mut self, shared: &Rc<Shared>) {
        self.watched.push(Rc::downgrade(shared));
        self.made_since += 1;
    }

    /// Collects if enough cells, or large vectors that cells may hold, were made since the last time.
    pub fn collect_if_due(&mut self) {
        let vectors = pool::bytes_allocated().wrapping_sub(self.bytes_at_last) / BYTES_PER_CELL;
        if self.made_since > 0 && self.made_since + vectors > self.last_work.max(FEWEST_BETWEEN_COLLECTIONS) {
            self.collect();
        }
    }

    pub fn collect(&mut self) {
        self.watched.retain(|shared| shared.strong_count() > 0);
        if !self.watched.is_empty() {
            let graph = Graph::trace(self.watched.iter().filter_map(Weak::upgrade));
            self.last_work = graph.free_unreachable();
        }
        (self.made_since, self.bytes_at_last) = (0, pool::bytes_allocated());
    }
}

/// Something with a count of owners that can own others.
enum Container {
    Shared(Rc<Shared>),
    Record(Rc<Record>),
    Closure(Rc<Closure>),
    Attributed(Rc<Attributed>),
    Constant(Rc<Datum>),
    Failure(Rc<Failure>),
}

impl Container {
    fn of(datum: &Datum) -> Option<Self> {
        Some(match &datum.0 {
            Data::Reference(shared) | Data::Captured(shared) => Self::Shared(shared.clone()),
            Data::Record(record) => Self::Record(record.clone()),
            Data::Function(Function::Closure(closure)) => Self::Closure(closure.clone()),
            Data::Attributed(attributed) => Self::Attributed(attributed.clone()),
            Data::Constant(value) => Self::Constant(value.clone()),
            Data::Fail(failure) => Self::Failure(failure.clone()),
            _ => return None,
        })
    }

    fn address_and_owners(&self) -> (usize, usize) {
        fn of<T>(container: &Rc<T>) -> (usize, usize) {
            (Rc::as_ptr(container).addr(), Rc::strong_count(container))
        }
        match self {
            Self::Shared(shared) => of(shared),
            Self::Record(record) => of(record),
            Self::Closure(closure) => of(closure),
            Self::Attributed(attributed) => of(attributed),
            Self::Constant(value) => of(value),
            Self::Failure(failure) => of(failure),
        }
    }

    /// Besides this handle. A cell is always a node of its own.
    fn has_one_owner(&self) -> bool {
        !matches!(self, Self::Shared(_)) && self.address_and_owners().1 == 2
    }

    /// Adds the containers that this one owns, and gives the number of values that it looked at.
    fn add_children(&self, children: &mut Vec<Self>) -> usize {
        match self {
            Self::Shared(shared) => match shared.content.try_borrow().as_deref() {
                Ok(Content::Value(value)) => children.extend(Self::of(value)),
                Ok(Content::Part(whole, _)) => children.push(Self::Shared(whole.clone())),
                Err(_) => {}
            },
            Self::Record(record) => {
                children.extend(record.values().filter_map(Self::of));
                return 1 + record.len();
            }
            Self::Closure(closure) => children.extend(closure.captured.iter().cloned().map(Self::Shared)),
            Self::Attributed(attributed) => {
                children.extend(Self::of(&attributed.value));
                children.push(Self::Record(attributed.attributes.clone()));
            }
            Self::Constant(value) => children.extend(Self::of(value)),
            Self::Failure(failure) => children.push(Self::Record(failure.attributes.clone())),
        }
        1
    }
}

/// A cell, or a container with several owners. One with a single owner counts as part of that.
struct Node {
    container: Container,
    /// Its stretch of the graph's edges.
    children: Range<usize>,
    /// The owners that are in the graph, this node's own handle among them.
    known_owners: usize,
    work: usize,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    edges: Vec<usize>,
    /// By address, for all but the cells, which keep their own position.
    positions: HashMap<usize, usize>,
}

impl Graph {
    fn trace(cells: impl Iterator<Item = Rc<Shared>>) -> Self {
        let mut graph = Self::default();
        for cell in cells {
            graph.position_of(Container::Shared(cell));
        }
        let (mut next, mut owned) = (0, Vec::new());
        while let Some(node) = graph.nodes.get(next) {
            let (first_edge, mut work) = (graph.edges.len(), node.container.add_children(&mut owned));
            while let Some(child) = owned.pop() {
                if child.has_one_owner() {
                    work += child.add_children(&mut owned);
                } else {
                    graph.add_edge(child);
                }
            }
            let node = &mut graph.nodes[next];
            (node.children, node.work) = (first_edge..graph.edges.len(), work);
            next += 1;
        }
        graph
    }

    fn add_edge(&mut self, child: Container) {
        let child = self.position_of(child);
        self.nodes[child].known_owners += 1;
        self.edges.push(child);
    }

    fn position_of(&mut self, container: Container) -> usize {
        let (address, new) = (container.address_and_owners().0, self.nodes.len());
        let position = match &container {
            Container::Shared(cell) => {
                // The position may be left over from an earlier graph.
                if self.nodes.get(cell.node.get()).is_none_or(|node| node.container.address_and_owners().0 != address) {
                    cell.node.set(new);
                }
                cell.node.get()
            }
            _ => *self.positions.entry(address).or_insert(new),
        };
        if position == new {
            self.nodes.push(Node { container, children: 0..0, known_owners: 1, work: 0 });
        }
        position
    }

    /// Empties the cells that nothing outside leads to, and gives the work of tracing the rest.
    fn free_unreachable(self) -> usize {
        let is_held = |node: &Node| node.container.address_and_owners().1 > node.known_owners;
        let mut pending: Vec<usize> = (0..self.nodes.len()).filter(|&node| is_held(&self.nodes[node])).collect();
        let (mut is_reached, mut work) = (vec![false; self.nodes.len()], 0);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(&self.edges[self.nodes[node].children.clone()]);
                work += self.nodes[node].work;
            }
        }
        for (node, _) in self.nodes.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
            if let Container::Shared(shared) = &node.container {
                shared.with_variable(Datum::take);
            }
        }
        work
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cell whose record refers to the cell.
    fn cycle(collector: &mut Collector) -> Rc<Shared> {
        let shared = Shared::new(Content::Value(Datum::UNSET), collector);
        let record = Record::from_iter([("own", Datum(Data::Reference(shared.clone())))]);
        shared.with_variable(|variable| *variable = record.into());
        shared
    }

    #[test]
    fn only_a_cycle_that_nothing_holds_is_freed() {
        let mut collector = Collector::default();
        let (held, lost) = (cycle(&mut collector), Rc::downgrade(&cycle(&mut collector)));
        assert_eq!(lost.strong_count(), 1);
        collector.collect();
        assert_eq!(lost.strong_count(), 0);
        assert_eq!(Datum(Data::Reference(held)).read().type_name(), "record");
    }
}
