//! The nodes of the search, and what its threads share.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use twocut_problem::StoppedBy;

use super::shapes::Shapes;
use crate::model::{Problem, area_multipliers};
use crate::search::threads::lock;
use crate::search::{Descent, Queue, Tuning};

/// The patterns of one view whose lead has a width in a range.
#[derive(Clone)]
pub(super) struct Node {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    pub bound: i64,
    pub next: Stage,
    /// The best so far.
    pub multipliers: Vec<i64>,
    /// The bundle's step size.
    pub step_size: f64,
    /// The work that its multipliers have had.
    pub bounding_work: u64,
    pub descent: Descent,
    /// The most work for the next listing, or 0 at a root that has no multipliers yet.
    pub allowance: u64,
}

/// What a node gets next.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// Up to so many evaluations for its multipliers, on a rough grid.
    Rough(usize),
    /// The same on the grid of the listings.
    Fine(usize),
    Listing,
}

/// What a beam needs of a view's root.
#[derive(Clone, Default)]
pub(super) struct Root {
    /// It is 0 until the root has been evaluated.
    pub bound: i64,
    pub multipliers: Vec<i64>,
}

/// All that is not closed.
pub(super) struct Open {
    pub nodes: Queue<Node>,
    /// The best bound of the two-stage searches that go on.
    pub two_stage_bound: i64,
    /// The best bound of whatever has met a limit, and that limit.
    stuck_bound: i64,
    pub limit: Option<StoppedBy>,
    /// By view.
    pub roots: [Root; 2],
}

impl Open {
    pub fn push(&mut self, node: Node) {
        self.nodes.push(node.bound, 0, node);
    }

    /// Gives up the patterns with this bound.
    pub fn give_up(&mut self, bound: i64, limit: StoppedBy) {
        self.stuck_bound = self.stuck_bound.max(bound);
        self.limit = Some(limit);
    }

    pub fn bound(&self) -> i64 {
        self.nodes.bound().max(self.two_stage_bound).max(self.stuck_bound)
    }
}

pub(super) struct Shared {
    pub views: Vec<Shapes>,
    open: Mutex<Open>,
}

impl Shared {
    /// The roots cover the patterns of only one strip too if `has_one_strip`.
    pub fn new(problem: &Problem, tuning: &Tuning, has_one_strip: bool) -> Self {
        Self::starting_from(|_| area_multipliers(problem), problem, tuning, has_one_strip)
    }

    /// The same, where each view's root starts from other multipliers.
    pub fn starting_from(
        multipliers: impl Fn(usize) -> Vec<i64>,
        problem: &Problem,
        tuning: &Tuning,
        has_one_strip: bool,
    ) -> Self {
        let views = Vec::from_iter((0..problem.views.len()).map(|view| Shapes::new(problem, view)));
        let nodes = Queue::new(usize::MAX);
        let mut open = Open {
            nodes,
            two_stage_bound: 0,
            stuck_bound: 0,
            limit: None,
            roots: Default::default(),
        };
        for (view, shapes) in views.iter().enumerate() {
            let (least, most) = shapes.strips;
            let leads = least..=if has_one_strip { most } else { shapes.width - least };
            if !leads.is_empty() && !shapes.all.is_empty() {
                open.push(Node {
                    view,
                    leads,
                    bound: problem.ceiling,
                    next: Stage::Rough(tuning.stacks.root_steps),
                    multipliers: multipliers(view),
                    step_size: 0.0,
                    bounding_work: 0,
                    descent: Descent::default(),
                    allowance: 0,
                });
            }
        }
        Self { views, open: Mutex::new(open) }
    }

    pub fn open(&self) -> MutexGuard<'_, Open> {
        lock(&self.open)
    }
}
