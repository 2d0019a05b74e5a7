//! How far the planning of an order goes.

use std::fmt;
use std::sync::Arc;

use twocut_problem::{Plan, PlanProgress};

use crate::tuning::EFFORT;

/// What [`plan`](crate::plan) does beyond its default effort.
#[derive(Clone, Default)]
pub struct PlanOptions {
    pub(super) prove: bool,
    pub(super) converge_lp: bool,
    pub(super) partial: bool,
    /// The work for each material and rule set, in place of the default.
    pub(super) work: Option<u64>,
    pub(super) observer: Option<Arc<dyn Fn(PlanProgress) + Send + Sync>>,
    pub(super) keeper: Option<Keeper>,
}

type Keeper = Arc<dyn Fn(&Plan) + Send + Sync>;

impl PlanOptions {
    /// The default effort: a fixed amount of work, or less if the plan is proved sooner.
    pub fn new() -> Self {
        Self::default()
    }

    /// Goes on until the plan is proved, the time limit or the stop signal ends the run, or the methods are
    /// [exhausted](twocut_problem::StoppedBy::Exhausted).
    #[must_use]
    pub fn with_prove(mut self, prove: bool) -> Self {
        self.prove = prove;
        self
    }

    /// With too little stock, plans what it can give in place of an error. [`Plan::uncut`] has the rest.
    #[must_use]
    pub fn with_partial(mut self, partial: bool) -> Self {
        self.partial = partial;
        self
    }

    /// Replaces the default effort by so much work for each material and rule set.
    #[doc(hidden)]
    #[must_use]
    pub fn with_work(mut self, work: u64) -> Self {
        self.work = Some(work);
        self
    }

    /// Solves the pattern LP to its end, even when the plan is already proved.
    #[must_use]
    pub fn with_converge_lp(mut self, converge: bool) -> Self {
        self.converge_lp = converge;
        self
    }

    /// Calls `observer`, on the caller's thread, when the plan or a bound has improved.
    #[must_use]
    pub fn with_progress(
        mut self,
        observer: impl Fn(PlanProgress) + Send + Sync + 'static,
    ) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Calls `keeper`, on the caller's thread, with each cheaper plan within the stock. Such a plan is
    /// valid, but its patterns are not yet made few, nor its offcut large.
    #[must_use]
    pub fn with_improvements(mut self, keeper: impl Fn(&Plan) + Send + Sync + 'static) -> Self {
        self.keeper = Some(Arc::new(keeper));
        self
    }

    /// The unit of the work for a step that plans parts of an order.
    pub(super) fn work_of_a_step(&self) -> u64 {
        self.work.unwrap_or(EFFORT)
    }
}

impl fmt::Debug for PlanOptions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = formatter.debug_struct("PlanOptions");
        shown
            .field("prove", &self.prove)
            .field("converge_lp", &self.converge_lp)
            .field("partial", &self.partial)
            .finish_non_exhaustive()
    }
}
