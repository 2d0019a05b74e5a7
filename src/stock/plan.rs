//! The result of planning an order.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::problem::Pattern;

/// A pattern and the number of sheets to cut by it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch {
    pub(super) pattern: Pattern,
    pub(super) sheets: u64,
}

impl Batch {
    /// How each sheet is cut.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// How many sheets; at least one.
    pub fn sheets(&self) -> u64 {
        self.sheets
    }
}

pub(super) fn count_sheets(batches: &[Batch]) -> u64 {
    batches.iter().map(Batch::sheets).sum()
}

/// One batch for each pattern, in the order that they first come.
pub(super) fn merged(batches: impl Iterator<Item = Batch>) -> Vec<Batch> {
    let mut totals: HashMap<Pattern, (usize, u64)> = HashMap::with_capacity(batches.size_hint().0);
    for (position, batch) in batches.enumerate() {
        totals.entry(batch.pattern).or_insert((position, 0)).1 += batch.sheets;
    }
    let mut totals: Vec<_> = totals.into_iter().collect();
    totals.sort_unstable_by_key(|&(_, (position, _))| position);
    totals.into_iter().map(|(pattern, (_, sheets))| Batch { pattern, sheets }).collect()
}

/// A way to cut a whole order, and what is proved about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    batches: Vec<Batch>,
    bound: u64,
    lp_bound: f64,
}

impl Plan {
    /// The patterns must be distinct.
    pub(super) fn new(mut batches: Vec<Batch>, bound: u64, lp_bound: f64) -> Self {
        batches.sort_by_key(|batch| Reverse(batch.sheets));
        Self { batches, bound, lp_bound }
    }

    /// Distinct patterns, the most used first. Together they give exactly the demand.
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// The sheets that the plan takes.
    pub fn sheets(&self) -> u64 {
        count_sheets(&self.batches)
    }

    /// No plan takes fewer sheets: [`lp_bound`](Self::lp_bound), rounded up.
    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// A lower bound on the value of the LP relaxation. It is that value, to about nine digits, if
    /// column generation ran to its end, and lower if it was cut short.
    pub fn lp_bound(&self) -> f64 {
        self.lp_bound
    }

    /// Whether the plan meets its bound. If not, it may or may not be the best.
    pub fn is_optimal(&self) -> bool {
        self.sheets() == self.bound
    }
}
