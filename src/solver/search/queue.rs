//! The open nodes of a search: best bound first, and depth first once they fill their share of memory.

use std::collections::BTreeMap;

/// A queue that has no node has this bound.
const NO_BOUND: i64 = -1;

struct Waiting<T> {
    node: T,
    bound: i64,
    bytes: usize,
    /// On the stack, the best bound of this node and of those below it.
    best_so_far: i64,
}

pub(crate) struct Queue<T> {
    /// By bound, and then by the order of arrival: of equals, the latest is usually the deepest.
    by_bound: BTreeMap<(i64, u64), Waiting<T>>,
    /// The nodes that have come since memory ran short. They are served first, and the latest first.
    stack: Vec<Waiting<T>>,
    /// The bounds of the nodes that workers hold.
    lent: Vec<i64>,
    arrivals: u64,
    bytes: usize,
    /// The memory above which nodes go on the stack.
    heap_bytes: usize,
}

impl<T> Queue<T> {
    pub fn new(heap_bytes: usize) -> Self {
        let by_bound = BTreeMap::new();
        Self { by_bound, stack: Vec::new(), lent: Vec::new(), arrivals: 0, bytes: 0, heap_bytes }
    }

    /// Adds a node with this bound, which takes so much memory.
    pub fn push(&mut self, bound: i64, bytes: usize, node: T) {
        self.arrivals += 1;
        self.bytes += bytes;
        let best_so_far = self.stack.last().map_or(bound, |below| below.best_so_far.max(bound));
        let waiting = Waiting { node, bound, bytes, best_so_far };
        if self.bytes <= self.heap_bytes && self.stack.is_empty() {
            self.by_bound.insert((bound, self.arrivals), waiting);
        } else {
            self.stack.push(waiting);
        }
    }

    /// Takes out the next node with a bound of at least `cutoff`, and drops those before it.
    pub fn pop(&mut self, cutoff: i64) -> Option<T> {
        self.next(cutoff).map(|waiting| waiting.node)
    }

    /// The same, but the node's bound counts until it is released.
    pub fn lend(&mut self, cutoff: i64) -> Option<T> {
        let Waiting { node, bound, .. } = self.next(cutoff)?;
        self.hold(bound);
        Some(node)
    }

    fn next(&mut self, cutoff: i64) -> Option<Waiting<T>> {
        loop {
            let best = || self.by_bound.pop_last().map(|(_, waiting)| waiting);
            let waiting = self.stack.pop().or_else(best)?;
            self.bytes -= waiting.bytes;
            if waiting.bound >= cutoff {
                return Some(waiting);
            }
        }
    }

    /// Counts the bound of a node that a worker has taken out, until it is released.
    pub fn hold(&mut self, bound: i64) {
        self.lent.push(bound);
    }

    pub fn release(&mut self, bound: i64) {
        if let Some(position) = self.lent.iter().position(|&lent| lent == bound) {
            self.lent.swap_remove(position);
        }
    }

    /// The best bound of the nodes that no worker holds.
    pub fn best_waiting(&self) -> i64 {
        let stacked = self.stack.last().map_or(NO_BOUND, |top| top.best_so_far);
        self.by_bound.last_key_value().map_or(stacked, |(_, best)| best.bound.max(stacked))
    }

    /// No pattern that is still to be searched is worth more.
    pub fn bound(&self) -> i64 {
        self.lent.iter().copied().fold(self.best_waiting(), i64::max)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
