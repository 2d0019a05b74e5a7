//! The open nodes: best bound first, and depth first once they fill their share of memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::node::Node;
use twocut_problem::FastMap;

struct ByBound(Node);

impl Ord for ByBound {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.bound.cmp(&other.0.bound)
    }
}

impl PartialOrd for ByBound {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByBound {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ByBound {}

#[derive(Default)]
pub(super) struct Queue {
    heap: BinaryHeap<ByBound>,
    /// Each with the best bound of it and those below it.
    stack: Vec<(i64, Node)>,
    /// How many nodes have the multipliers at each address.
    sharers: FastMap<usize, usize>,
    pub bytes: usize,
}

impl Queue {
    pub fn push(&mut self, node: Node, heap_bytes: usize) {
        let sharers = self.sharers.entry(node.multipliers.as_ptr().addr()).or_default();
        (self.bytes, *sharers) = (self.bytes + node.bytes(*sharers == 0), *sharers + 1);
        match self.stack.last() {
            None if self.bytes <= heap_bytes => self.heap.push(ByBound(node)),
            below => self.stack.push((below.map_or(0, |below| below.0).max(node.bound), node)),
        }
    }

    pub fn pop(&mut self) -> Option<Node> {
        #[cfg(test)]
        if !self.stack.is_empty() {
            support::reached::note("grids go depth first");
        }
        let node = self.stack.pop().map(|top| top.1).or_else(|| Some(self.heap.pop()?.0))?;
        let address = node.multipliers.as_ptr().addr();
        let others = self.sharers.remove(&address)? - 1;
        self.sharers.extend((others > 0).then_some((address, others)));
        self.bytes -= node.bytes(others == 0);
        Some(node)
    }

    pub fn bound(&self) -> i64 {
        let stacked = self.stack.last().map_or(0, |top| top.0);
        stacked.max(self.heap.peek().map_or(0, |top| top.0.bound))
    }
}
