//! The limits of a check. They can end it, and never make it accept.

use std::cell::Cell;

use crate::fault::{Fault, Result};
use twocut_problem::{Options, Stop};

/// A check gives up after this much work, in units of about a nanosecond.
const MAX_WORK: u64 = 1_000_000_000_000;
/// The limits on time and work are looked at once in this much work.
const WORK_BETWEEN_POLLS: u64 = 1_000_000;

pub struct Budget {
    pub work: Cell<u64>,
    pub most_work: Cell<u64>,
    next_poll: Cell<u64>,
    /// The limit for each one of these: the tables, the open nodes, a node's children, and a list of states.
    most_bytes: u64,
    pub stop: Stop,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        Self {
            work: Cell::new(0),
            most_work: Cell::new(MAX_WORK),
            next_poll: Cell::new(0),
            most_bytes: options.memory_limit / 3,
            stop: Stop::new(options),
        }
    }

    pub fn spend(&self, work: usize) -> Result<()> {
        let total = self.work.get().saturating_add(work as u64);
        self.work.set(total);
        if total < self.next_poll.get() {
            return Ok(());
        }
        self.next_poll.set(total.saturating_add(WORK_BETWEEN_POLLS));
        let may_go_on = total <= self.most_work.get() && !self.stop.poll();
        within_limit(may_go_on, "the limit on time or work was reached, or the run was stopped")
    }

    /// Fails if one structure may not be so large.
    pub fn hold(&self, bytes: usize) -> Result<()> {
        within_limit(bytes as u64 <= self.most_bytes, "it needs more than the memory limit")
    }
}

pub(crate) fn within_limit(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Fault::Limit(otherwise)) }
}
