//! The nodes of the search, and what its threads share.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use twocut_problem::StoppedBy;

use super::shapes::StackView;
use crate::model::Problem;
use crate::search::threads::lock;
use crate::search::{Descent, Queue, Tuning};

/// The patterns of one view whose lead has a width in a range.
#[derive(Clone)]
pub(super) struct LeadNode {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    pub bound: i64,
    pub next: Phase,
    /// The multipliers that have given its least bound.
    pub multipliers: Vec<i64>,
    /// The bundle's step size.
    pub step_size: f64,
    /// The work that has gone into its multipliers.
    pub bounding_work: u64,
    pub descent: Descent,
    /// The most work for the next listing, or 0 at a root whose multipliers are not yet chosen.
    pub allowance: u64,
}

/// What a node gets next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Up to so many steps of its multipliers, on a rough grid.
    Rough(usize),
    /// Up to so many steps on the grid of the listings.
    Fine(usize),
    Listing,
}

/// What a beam needs of a view's root.
#[derive(Clone, Default)]
pub(super) struct Root {
    /// The bound is 0 until the root has been evaluated.
    pub bound: i64,
    pub multipliers: Vec<i64>,
}

/// The part of the search that is not closed.
pub(super) struct Frontier {
    pub nodes: Queue<LeadNode>,
    /// The best bound of the two-stage searches that go on.
    pub two_stage_bound: i64,
    /// The best bound of whatever has been given up.
    abandoned_bound: i64,
    /// The limit at which something was given up.
    pub limit: Option<StoppedBy>,
    /// Each view has one root.
    pub roots: [Root; 2],
}

impl Frontier {
    pub fn push(&mut self, node: LeadNode) {
        self.nodes.push(node.bound, 0, node);
    }

    pub fn give_up(&mut self, bound: i64, limit: StoppedBy) {
        self.abandoned_bound = self.abandoned_bound.max(bound);
        self.limit = Some(limit);
    }

    pub fn bound(&self) -> i64 {
        self.nodes.bound().max(self.two_stage_bound).max(self.abandoned_bound)
    }
}

pub(super) struct LeadTree {
    pub views: Vec<StackView>,
    frontier: Mutex<Frontier>,
}

impl LeadTree {
    /// A root for each view, which starts from the multipliers that `first_multipliers` gives for that view.
    /// The roots leave out the leads beside which no other strip fits, unless `covers_one_strip` is set.
    pub fn new(
        problem: &Problem,
        tuning: &Tuning,
        covers_one_strip: bool,
        first_multipliers: impl Fn(usize) -> Vec<i64>,
    ) -> Self {
        let views = (0..problem.views.len()).map(|number| StackView::new(problem, number));
        let views = Vec::from_iter(views);
        let mut frontier = Frontier {
            nodes: Queue::new(usize::MAX),
            two_stage_bound: 0,
            abandoned_bound: 0,
            limit: None,
            roots: Default::default(),
        };
        for (number, view) in views.iter().enumerate() {
            let widest = if covers_one_strip {
                view.widest_strip
            } else {
                view.width - view.narrowest_strip
            };
            if view.narrowest_strip <= widest && !view.shapes.is_empty() {
                frontier.push(LeadNode {
                    view: number,
                    leads: view.narrowest_strip..=widest,
                    bound: problem.ceiling,
                    next: Phase::Rough(tuning.stacks.root_steps),
                    multipliers: first_multipliers(number),
                    step_size: 0.0,
                    bounding_work: 0,
                    descent: Descent::default(),
                    allowance: 0,
                });
            }
        }
        Self { views, frontier: Mutex::new(frontier) }
    }

    pub fn frontier(&self) -> MutexGuard<'_, Frontier> {
        lock(&self.frontier)
    }
}
