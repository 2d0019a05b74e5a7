//! The buffers of one thread. The pricer keeps them from call to call, and a search inside another borrows them.

use super::lagrangian::Relaxation;
use crate::model::{Problem, ReducedProfits, WarmStart, area_multipliers};
use crate::search::bundle::Bundle;
use crate::search::listed::Listed;
use crate::search::tuning::Tuning;

/// The bundle keeps so many columns for each block.
const BUNDLE_COLUMNS: usize = 16;

pub struct Workspace {
    pub(super) relaxation: Relaxation,
    pub(super) bundle: Bundle,
    pub(super) listing: ListingSpace,
    /// For each view: what the last warm search in three stages has learned.
    pub(crate) warm: [WarmStart; 2],
}

/// For settling a root by lists.
#[derive(Default)]
pub(super) struct ListingSpace {
    pub listed: Listed,
    pub gains: ReducedProfits,
    /// The demand of each item type.
    pub left: Vec<u64>,
    pub pieces: Vec<u32>,
}

impl Workspace {
    pub fn new(tuning: &Tuning) -> Self {
        Self {
            relaxation: Relaxation::new(tuning.resolution),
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
