//! The open branchings: best bound first, and depth first once they take too much memory.
//!
//! Filling one profile is bin packing, and may take very long while another profile would give as
//! good a pattern at once. So the search goes in rounds. A profile that has used up the round's
//! allowance waits for the next, which doubles it, and a round lasts until new ground has had as
//! much work as the profiles that were resumed.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;

use super::branching::Branching;
use crate::search::tuning::Tuning;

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

#[derive(Default)]
struct Round {
    /// The work that one profile may have had in all, in this round and in the last.
    allowance: u64,
    last_allowance: Option<u64>,
    /// This round's work on profiles that had used up the last allowance, and on everything else.
    resumed_work: u64,
    fresh_work: u64,
}

pub(crate) struct NodeQueue {
    heap: BinaryHeap<Waiting>,
    /// Served before the heap. Each rank here is the largest bound up to that entry.
    stack: Vec<Waiting>,
    /// Those whose profile has used up its allowance.
    deferred: BinaryHeap<Waiting>,
    round: Round,
    /// The bounds of the branchings that workers hold.
    lent: Vec<i64>,
    arrivals: u64,
    bytes: usize,
    heap_bytes: usize,
}

impl NodeQueue {
    pub fn new(tuning: &Tuning) -> Self {
        let (heap, stack, deferred, lent) = Default::default();
        let round = Round { allowance: tuning.first_allowance, ..Round::default() };
        Self {
            heap,
            stack,
            deferred,
            round,
            lent,
            arrivals: 0,
            bytes: 0,
            heap_bytes: tuning.heap_bytes,
        }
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
            let is_exhausted = self.stack.is_empty() && top(self.heap.peek()) < needed;
            let Round { allowance, resumed_work, fresh_work, .. } = self.round;
            if top(self.deferred.peek()) >= needed
                && (is_exhausted || fresh_work >= resumed_work.max(allowance))
            {
                self.start_round();
            } else if is_exhausted {
                return None;
            }
            let mut waiting = self.stack.pop().or_else(|| self.heap.pop())?;
            let bound = waiting.branching.bound();
            if bound >= needed && self.must_wait(&waiting.branching) {
                waiting.rank.0 = bound;
                self.deferred.push(waiting);
                continue;
            }
            self.bytes -= waiting.bytes;
            if bound >= needed {
                self.hold(bound);
                return Some(waiting.branching);
            }
        }
    }

    fn start_round(&mut self) {
        #[cfg(test)]
        support::reached::note("a second round");
        let last = self.round.allowance;
        self.round = Round {
            allowance: last.saturating_mul(2),
            last_allowance: Some(last),
            ..Round::default()
        };
        self.heap.append(&mut self.deferred);
    }

    /// Whether the branching's profile has had its share. Near the memory limit none waits, as only
    /// finishing a subtree frees memory.
    pub fn must_wait(&self, branching: &Branching) -> bool {
        branching.spent().is_some_and(|spent| spent.load(Relaxed) > self.round.allowance)
            && self.bytes <= self.heap_bytes / 2 * 3
    }

    /// Books the work on a child of `branching`.
    pub fn charge(&mut self, branching: &Branching, work: u64) {
        let before = branching.spent().map_or(0, |spent| spent.fetch_add(work, Relaxed));
        match self.round.last_allowance {
            Some(last) if before > last => self.round.resumed_work += work,
            _ => self.round.fresh_work += work,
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

    /// The best bound of those that may be lent in this round.
    pub fn best_waiting(&self) -> i64 {
        top(self.heap.peek()).max(top(self.stack.last()))
    }

    /// No pattern that is still to be searched is worth more.
    pub fn bound(&self) -> i64 {
        self.lent.iter().copied().fold(self.best_waiting().max(top(self.deferred.peek())), i64::max)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

fn top(waiting: Option<&Waiting>) -> i64 {
    waiting.map_or(-1, |waiting| waiting.rank.0)
}
