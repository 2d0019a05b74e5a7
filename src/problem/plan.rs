//! The result of planning an order.

use super::{Batch, Offcut, StoppedBy};

/// How far a running plan has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanProgress {
    /// The sheets of the best plan so far.
    pub sheets: u64,
    /// A proved lower limit on the sheets.
    pub bound: u64,
    /// The cost of the best plan so far.
    pub cost: u128,
    /// A proved lower limit on the cost.
    pub cost_bound: u128,
}

/// A way to cut a whole order, and what is proved about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    #[doc(hidden)]
    pub batches: Vec<Batch>,
    /// The most sheets that the saw cuts at once.
    #[doc(hidden)]
    pub book: u64,
    #[doc(hidden)]
    pub totals: PlanProgress,
    #[doc(hidden)]
    pub any_cut_bound: u64,
    /// Whether it is proved that no way of cutting takes fewer sheets, even if the options allowed rotation.
    #[doc(hidden)]
    pub has_fewest_sheets: bool,
    #[doc(hidden)]
    pub is_optimal: bool,
    #[doc(hidden)]
    pub lp_bound: f64,
    #[doc(hidden)]
    pub lp_converged: bool,
    #[doc(hidden)]
    pub lengths: Option<(u64, u64)>,
    #[doc(hidden)]
    pub uncut: Vec<(usize, u64)>,
    /// Whether a partial plan was allowed.
    #[doc(hidden)]
    pub may_be_partial: bool,
    #[doc(hidden)]
    pub offcut: Option<Offcut>,
    #[doc(hidden)]
    pub stopped_by: Option<StoppedBy>,
    /// For each item: its dual in the best bound of its material.
    #[doc(hidden)]
    pub duals: Vec<u64>,
    /// For each material and each of the order's sizes: the most that a sheet holds under those.
    #[doc(hidden)]
    pub caps: Vec<Vec<u64>>,
    /// For each material: its bound as a price, if that is above what those duals prove.
    #[doc(hidden)]
    pub searched_bounds: Vec<Option<u128>>,
    /// The work of the search's first thread.
    #[doc(hidden)]
    pub work: u64,
}

impl Plan {
    /// The plan of an order without items, to which others can be appended.
    #[doc(hidden)]
    pub fn of_nothing() -> Self {
        Self { is_optimal: true, lp_converged: true, ..Self::default() }
    }

    /// Adds the plan of other materials, without what its certificate is made from.
    #[doc(hidden)]
    pub fn append(&mut self, mut other: Self) {
        self.batches.append(&mut other.batches);
        self.uncut.append(&mut other.uncut);
        self.totals.sheets += other.totals.sheets;
        self.totals.bound += other.totals.bound;
        self.totals.cost += other.totals.cost;
        self.totals.cost_bound += other.totals.cost_bound;
        self.any_cut_bound += other.any_cut_bound;
        self.is_optimal &= other.is_optimal;
        self.lp_bound += other.lp_bound;
        self.lp_converged &= other.lp_converged;
        self.stopped_by = self.stopped_by.or(other.stopped_by);
        self.work += other.work;
        if let Some((other_length, other_bound)) = other.lengths {
            let (length, bound) = self.lengths.get_or_insert_default();
            *length += other_length;
            *bound += other_bound;
        }
    }

    /// Distinct patterns, material by material, in an order that keeps few stacks open. Together they give exactly
    /// the demand, less what is [uncut](Self::uncut).
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// `(item, pieces)` that a partial plan leaves out. If there are any, it is not
    /// optimal, and its bounds are for the pieces that it cuts.
    pub fn uncut(&self) -> &[(usize, u64)] {
        &self.uncut
    }

    /// The length that it takes of rolls, with their margins, if it has any.
    pub fn length(&self) -> Option<u64> {
        self.lengths.map(|(length, _)| length)
    }

    /// No plan of its pattern type takes less of them.
    pub fn length_bound(&self) -> Option<u64> {
        self.lengths.map(|(_, bound)| bound)
    }

    /// The sheets that the plan takes. A bar counts as one, and so does a roll.
    pub fn sheets(&self) -> u64 {
        self.totals.sheets
    }

    /// No plan of its pattern type takes fewer sheets. It is at least [`lp_bound`](Self::lp_bound),
    /// rounded up.
    pub fn bound(&self) -> u64 {
        self.totals.bound
    }

    /// No way of cutting takes fewer sheets, in any number of stages or without guillotine cuts.
    pub fn any_cut_bound(&self) -> u64 {
        self.any_cut_bound
    }

    /// What its sheets cost.
    pub fn cost(&self) -> u128 {
        self.totals.cost
    }

    /// No plan costs less.
    pub fn cost_bound(&self) -> u128 {
        self.totals.cost_bound
    }

    /// A lower bound, in sheets, on the value of the LP relaxation.
    pub fn lp_bound(&self) -> f64 {
        self.lp_bound
    }

    /// Whether [`lp_bound`](Self::lp_bound) is the LP's value, to about eight digits. It never is
    /// with several sizes for a material, where the LP is about cost.
    pub fn lp_converged(&self) -> bool {
        self.lp_converged
    }

    /// Whether the plan meets its bound: in sheets for one size, and in cost for several. If not,
    /// it may or may not be the best.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// The largest piece that one first cut leaves over.
    pub fn offcut(&self) -> Option<Offcut> {
        self.offcut
    }

    /// The saw's cycles. In each it cuts up to a [book](super::Options::with_book) of equal sheets.
    pub fn cycles(&self) -> u64 {
        super::cycles(&self.batches, self.book)
    }

    /// The most items that are begun and unfinished at once, if the batches are cut in their order.
    pub fn open_stacks(&self) -> usize {
        super::open_stacks(&self.batches)
    }

    /// What ended the run, if the plan is not proved and the run did not end with its default effort.
    pub fn stopped_by(&self) -> Option<StoppedBy> {
        self.stopped_by
    }
}
