//! One thread's buffers, and the account of its work.

use super::Incumbent;
use super::dominance::Memo;
use crate::knapsack::Meter;
use crate::model::{Layout, Problem};
use crate::search::bundle::Bundle;
use crate::search::goal::{Found, Outcome};
use crate::search::listed::Listed;
use crate::search::tuning::Tuning;
use crate::two_stage::lagrangian::Relaxation;
use twocut_problem::Statistics;

/// The buffers of one thread. The pricer keeps them from call to call.
pub struct Workspace {
    pub(super) relaxation: Relaxation,
    pub(super) bundle: Bundle,
    pub(super) memo: Memo,
    pub(super) listing: Space,
}

/// For settling a root by lists.
#[derive(Default)]
pub(super) struct Space {
    pub listed: Listed,
    /// By kind.
    pub multipliers: Vec<i64>,
    pub left: Vec<u64>,
    pub pieces: Vec<u32>,
}

impl Workspace {
    pub fn new(tuning: &Tuning) -> Self {
        let relaxation = Relaxation::new(tuning.resolution);
        let (memo, listing) = Default::default();
        Self { relaxation, bundle: Bundle::with_columns(tuning.columns), memo, listing }
    }
}

pub(crate) struct Worker<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) incumbent: &'a Incumbent,
    pub(super) tuning: &'a Tuning,
    pub(super) space: &'a mut Workspace,
    pub(super) meter: Meter<'a>,
    pub(super) statistics: Statistics,
    pub(super) list: Option<&'a (dyn Fn(Found) + Sync)>,
    /// The parts of the meter's work that went into dives, nested searches and the ribbon.
    pub(super) dive_work: u64,
    nested_work: u64,
    ribbon_work: u64,
}

impl<'a> Worker<'a> {
    pub fn new(
        problem: &'a Problem,
        incumbent: &'a Incumbent,
        tuning: &'a Tuning,
        space: &'a mut Workspace,
        meter: Meter<'a>,
    ) -> Self {
        space.memo.clear();
        let (statistics, dive_work, nested_work, ribbon_work) = Default::default();
        Self {
            problem,
            incumbent,
            tuning,
            space,
            meter,
            statistics,
            list: None,
            dive_work,
            nested_work,
            ribbon_work,
        }
    }

    /// Hands every complete layout to `list`.
    pub fn listing_to(self, list: Option<&'a (dyn Fn(Found) + Sync)>) -> Self {
        Self { list, ..self }
    }

    pub fn problem(&self) -> &'a Problem<'a> {
        self.problem
    }

    pub fn tuning(&self) -> &'a Tuning {
        self.tuning
    }

    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    pub fn tree_work(&self) -> u64 {
        self.work_without_ribbon() - self.nested_work
    }

    pub fn work_without_ribbon(&self) -> u64 {
        self.meter.work() - self.ribbon_work
    }

    /// Runs a stage of the ribbon on this worker's meter.
    pub fn for_ribbon<T>(&mut self, job: impl FnOnce(&mut Meter) -> T) -> T {
        let before = self.meter.work();
        let result = job(&mut self.meter);
        self.ribbon_work += self.meter.work() - before;
        result
    }

    /// Lends this worker's buffers to a search of its own.
    pub fn nest(
        &mut self,
        search: impl FnOnce(&mut Workspace) -> Outcome<Layout>,
    ) -> Outcome<Layout> {
        // The memo's states mean something else under other demands.
        let memo = std::mem::take(&mut self.space.memo);
        let outcome = search(self.space);
        self.space.memo = memo;
        self.statistics.add(outcome.statistics);
        self.nested_work += outcome.work;
        self.meter.add(outcome.work);
        outcome
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
