//! The open branchings: best bound first, and depth first once they take too much memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::branching::Branching;

struct Waiting {
    /// The bound, then the order of arrival: of equals, the latest is usually the deepest.
    rank: (i64, u64),
    bytes: usize,
    branching: Box<Branching>,
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.cmp(&other.rank)
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl Eq for Waiting {}

pub(crate) struct NodeQueue {
    heap: BinaryHeap<Waiting>,
    /// Served before the heap. Each rank here is the largest bound up to that entry.
    stack: Vec<Waiting>,
    /// The bounds of the branchings that workers hold.
    lent: Vec<i64>,
    arrivals: u64,
    bytes: usize,
    heap_bytes: usize,
}

impl NodeQueue {
    /// An queue that turns to depth first above `heap_bytes`.
    pub fn new(heap_bytes: usize) -> Self {
        let (heap, stack, lent) = Default::default();
        Self { heap, stack, lent, arrivals: 0, bytes: 0, heap_bytes }
    }

    pub fn push(&mut self, branching: Box<Branching>) {
        let (bound, bytes) = (branching.bound(), branching.bytes());
        self.arrivals += 1;
        self.bytes += bytes;
        if self.bytes <= self.heap_bytes && self.stack.is_empty() {
            self.heap.push(Waiting { rank: (bound, self.arrivals), bytes, branching });
        } else {
            let below = self.stack.last().map_or(-1, |waiting| waiting.rank.0);
            self.stack.push(Waiting { rank: (bound.max(below), 0), bytes, branching });
        }
    }

    /// The next branching with a bound of at least `needed`. Its bound counts until it is released.
    pub fn lend(&mut self, needed: i64) -> Option<Box<Branching>> {
        loop {
            if self.stack.is_empty() && self.best_waiting() < needed {
                return None;
            }
            let waiting = self.stack.pop().or_else(|| self.heap.pop())?;
            self.bytes -= waiting.bytes;
            if waiting.branching.bound() >= needed {
                self.hold(waiting.branching.bound());
                return Some(waiting.branching);
            }
        }
    }

    pub fn hold(&mut self, bound: i64) {
        self.lent.push(bound);
    }

    pub fn release(&mut self, bound: i64) {
        if let Some(position) = self.lent.iter().position(|&lent| lent == bound) {
            self.lent.swap_remove(position);
        }
    }

    /// Whether a worker may still bring more branchings.
    pub fn has_lent(&self) -> bool {
        !self.lent.is_empty()
    }

    pub fn best_waiting(&self) -> i64 {
        let tops = self.heap.peek().into_iter().chain(self.stack.last());
        tops.map(|waiting| waiting.rank.0).fold(-1, i64::max)
    }

    /// No pattern that is still to be searched is worth more.
    pub fn bound(&self) -> i64 {
        self.lent.iter().copied().fold(self.best_waiting(), i64::max)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
