//! The limits of a check. They can end it, and never make it accept.

use super::fault::Fault;
use twocut_problem::{Options, Stop};

/// In units of about a nanosecond.
const MAX_WORK: u64 = 1_000_000_000_000;

pub struct Budget {
    pub work: u64,
    pub most_work: u64,
    next_poll: u64,
    /// For each of the tables, the open nodes, one node's children, and the ribbon's states.
    most_bytes: u64,
    pub stop: Stop,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        Self {
            work: 0,
            most_work: MAX_WORK,
            next_poll: 0,
            most_bytes: options.memory_limit / 3,
            stop: Stop::new(options),
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Fault> {
        self.work = self.work.saturating_add(work as u64);
        if self.work >= self.next_poll {
            self.next_poll = self.work.saturating_add(1_000_000);
            if self.work > self.most_work || self.stop.poll() {
                return Err(Fault::Limit(
                    "the limit on time or work was reached, or the run was stopped",
                ));
            }
        }
        Ok(())
    }

    pub fn hold(&self, bytes: usize) -> Result<(), Fault> {
        if bytes as u64 <= self.most_bytes {
            Ok(())
        } else {
            Err(Fault::Limit("it needs more than the memory limit"))
        }
    }
}
