//! The hidden switches by which a benchmark measures what each method gains. None of them is part of the API.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// What a method has done, over all searches and threads of a trial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MethodCount {
    /// How often it has run.
    pub turns: u64,
    /// Its work, with that of any search that it runs inside itself.
    pub work: u64,
    /// The turns that gave a better result.
    pub finds: u64,
}

/// A run without some methods, or with another seed. The default changes nothing and counts nothing.
#[derive(Clone, Debug, Default)]
pub struct Trial {
    /// The names of the methods that are switched off.
    pub without: Vec<&'static str>,
    /// Chooses the heuristics' random numbers.
    pub seed: u64,
    /// The work after which a search of one sheet ends.
    pub work_limit: Option<u64>,
    counts: Option<Arc<Mutex<BTreeMap<&'static str, MethodCount>>>>,
}

impl Trial {
    /// The name under which a whole run is counted.
    pub const WHOLE_RUN: &str = "whole run";

    /// A trial that keeps counts, which its clones share.
    pub fn counted(without: Vec<&'static str>, seed: u64) -> Self {
        Self { without, seed, work_limit: None, counts: Some(Arc::default()) }
    }

    /// Whether a method may run.
    #[inline]
    pub fn allows(&self, method: &str) -> bool {
        !self.without.contains(&method)
    }

    /// The seed for one thread's random numbers.
    pub fn seed_of(&self, thread: usize) -> u64 {
        (self.seed << 32) + thread as u64
    }

    /// Counts one turn of a method.
    #[inline]
    pub fn count(&self, method: &'static str, work: u64, has_found: bool) {
        if let Some(counts) = &self.counts {
            let mut counts = counts.lock().unwrap_or_else(PoisonError::into_inner);
            let count = counts.entry(method).or_default();
            count.turns += 1;
            count.work += work;
            count.finds += u64::from(has_found);
        }
    }

    /// What a method has done so far.
    pub fn count_of(&self, method: &str) -> MethodCount {
        let Some(counts) = &self.counts else { return MethodCount::default() };
        let counts = counts.lock().unwrap_or_else(PoisonError::into_inner);
        counts.get(method).copied().unwrap_or_default()
    }
}
