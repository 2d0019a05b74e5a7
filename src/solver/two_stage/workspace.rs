//! The buffers of one thread. The pricer keeps them from call to call, and a search inside another borrows them.

use super::lagrangian::Lagrangian;
use crate::model::{Problem, ReducedProfits, WarmStart, area_multipliers};
use crate::search::listed::Listed;
use crate::search::{Bundle, Tuning};

/// The bundle keeps this many columns for each component.
const BUNDLE_COLUMNS: usize = 16;

pub struct Workspace {
    pub(super) lagrangian: Lagrangian,
    pub(super) bundle: Bundle,
    pub(super) listing: ListingSpace,
    /// For each view: what the last warm search in three stages has learned.
    pub(crate) warm: [WarmStart; 2],
}

/// The buffers for settling a root by lists.
#[derive(Default)]
pub(super) struct ListingSpace {
    pub listed: Listed,
    pub profits: ReducedProfits,
    /// The demand that is left, by item type.
    pub left: Vec<u64>,
}

impl Workspace {
    pub fn new(tuning: &Tuning) -> Self {
        Self {
            lagrangian: Lagrangian::new(tuning.resolution),
            bundle: Bundle::with_columns(BUNDLE_COLUMNS),
            listing: ListingSpace::default(),
            warm: Default::default(),
        }
    }

    /// The multipliers that a view starts from in three stages: the last search's if this one is warm.
    pub(crate) fn first_multipliers(
        &self,
        view: usize,
        problem: &Problem,
        tuning: &Tuning,
    ) -> Vec<i64> {
        match tuning.stacks.is_warm {
            true => self.warm[view].multipliers(problem),
            false => area_multipliers(problem),
        }
    }
}
