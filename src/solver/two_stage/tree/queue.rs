//! The open branchings, in rounds.
//!
//! Filling one profile is bin packing, and may take very long while another profile would give as
//! good a pattern at once. So the search goes in rounds. A profile that has used up the round's
//! allowance waits for the next, which doubles it, and a round lasts until new ground has had as
//! much work as the profiles that were resumed.

use std::sync::atomic::Ordering::Relaxed;

use super::branching::Branching;
use crate::model::{Problem, area_multipliers};
use crate::search::{Queue, Tuning};
use crate::two_stage::node::Node;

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
    open: Queue<Box<Branching>>,
    /// Those whose profile has used up its allowance.
    deferred: Queue<Box<Branching>>,
    round: Round,
    heap_bytes: usize,
}

impl NodeQueue {
    pub fn of_roots(problem: &Problem, tuning: &Tuning) -> Self {
        let mut queue = Self {
            open: Queue::new(tuning.heap_bytes),
            deferred: Queue::new(usize::MAX),
            round: Round {
                allowance: {
                    tuning.trial.count("two/rounds", 0, false);
                    if tuning.trial.allows("two/rounds") {
                        tuning.first_allowance
                    } else {
                        u64::MAX / 4
                    }
                },
                ..Round::default()
            },
            heap_bytes: tuning.heap_bytes,
        };
        let multipliers = area_multipliers(problem);
        for view in (0..problem.views.len()).rev() {
            queue.push(Box::new(Branching::of_root(Node::root(problem, view, &multipliers))));
        }
        queue
    }

    pub(super) fn push(&mut self, branching: Box<Branching>) {
        self.open.push(branching.bound(), branching.bytes(), branching);
    }

    /// Lends a new branching at once if it is about as good as any. Staying on one path finds patterns, and the
    /// parent's tables are still warm.
    pub(super) fn plunge_or_push(
        &mut self,
        branching: Branching,
        needed: i64,
    ) -> Option<Box<Branching>> {
        let is_good = branching.bound() >= needed.midpoint(self.open.best_waiting()).max(needed);
        if is_good && self.bytes() < self.heap_bytes && !self.must_wait(&branching) {
            self.open.hold(branching.bound());
            return Some(Box::new(branching));
        }
        self.push(Box::new(branching));
        None
    }

    /// The next branching with a bound of at least `needed`. Its bound counts until it is released.
    pub(super) fn lend(&mut self, needed: i64) -> Option<Box<Branching>> {
        loop {
            let Round { allowance, resumed_work, fresh_work, .. } = self.round;
            let is_round_over =
                self.open.best_waiting() < needed || fresh_work >= resumed_work.max(allowance);
            if is_round_over && self.deferred.best_waiting() >= needed {
                self.start_round(needed);
            }
            let branching = self.open.pop(needed)?;
            if !self.must_wait(&branching) {
                self.open.hold(branching.bound());
                return Some(branching);
            }
            self.deferred.push(branching.bound(), branching.bytes(), branching);
        }
    }

    fn start_round(&mut self, needed: i64) {
        #[cfg(test)]
        support::reached::note("a second round");
        let last = self.round.allowance;
        self.round = Round {
            allowance: last.saturating_mul(2),
            last_allowance: Some(last),
            ..Round::default()
        };
        while let Some(branching) = self.deferred.pop(needed) {
            self.push(branching);
        }
    }

    /// Whether the branching's profile has had its share. Near the memory limit none waits, as only
    /// finishing a subtree frees memory.
    fn must_wait(&self, branching: &Branching) -> bool {
        branching.spent().is_some_and(|spent| spent.load(Relaxed) > self.round.allowance)
            && self.deferred.bytes() <= self.heap_bytes / 2
    }

    /// Books the work on a child of `branching`.
    pub(super) fn charge(&mut self, branching: &Branching, work: u64) {
        let before = branching.spent().map_or(0, |spent| spent.fetch_add(work, Relaxed));
        match self.round.last_allowance {
            Some(last) if before > last => self.round.resumed_work += work,
            _ => self.round.fresh_work += work,
        }
    }

    pub(super) fn release(&mut self, bound: i64) {
        self.open.release(bound);
    }

    pub(super) fn has_waiting(&self, needed: i64) -> bool {
        self.open.best_waiting().max(self.deferred.best_waiting()) >= needed
    }

    /// No pattern that is still to be searched is worth more.
    pub(super) fn bound(&self) -> i64 {
        self.open.bound().max(self.deferred.bound())
    }

    pub(super) fn bytes(&self) -> usize {
        self.open.bytes() + self.deferred.bytes()
    }
}
