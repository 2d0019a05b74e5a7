//! Proposes multipliers for the nodes of a proof. The checker decides what they are worth.

use super::lagrangian::Lagrangian;
use super::node::{EmptyStrips, LiveShape, StripNode};
use super::split_item::multipliers::optimise;
use super::split_item::pieces::Pieces;
use super::tree::tightening::{INNER, ROOT, tighten_watched};
use super::workspace::Workspace;
use crate::knapsack::{MOST_PROFIT, Meter};
use crate::model::{Problem, View, area_multipliers};
use crate::search::{Goal, SearchState, Tuning, Worker};

/// A node of a proof, in the numbering of the problem's item types and shapes.
pub struct Subproblem<'a> {
    pub view: usize,
    pub shapes: &'a [usize],
    /// The demand that is left, by item type.
    pub left: &'a [u64],
    pub value: i64,
    /// The widths of the empty strips, falling.
    pub profile: &'a [u64],
    /// The widths that further strips may have, falling.
    pub opens: &'a [u64],
    pub open_width: u64,
}

/// Multipliers by item type, and the step size that suited them.
#[derive(Clone)]
pub struct Start {
    pub multipliers: Vec<u64>,
    step_size: f64,
}

pub struct Advice {
    /// The multipliers that ruled something out on the way, in order.
    pub earlier: Vec<Vec<u64>>,
    pub last: Start,
    pub has_moved: bool,
    pub is_closed: bool,
    pub work: u64,
}

/// The multipliers of one evaluation, and how many choices had not been ruled out before it.
struct Snapshot {
    multipliers: Vec<u64>,
    choices: usize,
}

pub struct Advisor<'a> {
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    claim: i64,
    space: Workspace,
}

impl<'a> Advisor<'a> {
    /// For a proof that no pattern is worth more than `claim`, in the caller's units.
    pub fn new(problem: &'a Problem, tuning: &'a Tuning, claim: u64) -> Self {
        let claim = problem.to_fixed_point(claim);
        Self { problem, tuning, claim, space: Workspace::new(tuning) }
    }

    pub fn first_start(&self) -> Start {
        Start { multipliers: unsigned(area_multipliers(self.problem)), step_size: 0.0 }
    }

    pub fn advise(
        &mut self,
        subproblem: &Subproblem,
        start: &Start,
        is_root: bool,
        stop: &dyn Fn(u64) -> bool,
    ) -> Advice {
        let mut node = subproblem.to_node(&self.problem.views[subproblem.view], start);
        // As in a listing, the cutoff does not rise.
        let goal = Goal { list: Some(&|_| {}), ..Goal::above(self.claim, u64::MAX, &|| false) };
        let state = SearchState::new(self.problem, &goal);
        let cutoff = state.incumbent.cutoff();
        let mut worker = Worker::new(&state, self.tuning, &mut self.space, stop);
        // The log has each evaluation, and then the best multipliers.
        let mut log = Vec::new();
        let mut note = |lagrangian: &Lagrangian| {
            let mut multipliers = start.multipliers.clone();
            for (item_type, multiplier) in lagrangian.multipliers() {
                multipliers[item_type as usize] = multiplier as u64;
            }
            log.push(Snapshot { multipliers, choices: lagrangian.choices(cutoff) });
        };
        let effort = if is_root { ROOT } else { INNER };
        if tighten_watched(&mut worker, &mut node, effort, &mut note).is_ok_and(|end| end.is_alive)
        {
            note(&worker.space.lagrangian);
        }
        let ruling_out = log.windows(2).filter(|pair| pair[1].choices < pair[0].choices);
        let earlier = ruling_out.map(|pair| pair[0].multipliers.clone()).collect();
        let has_moved = log.len() > 1;
        let multipliers =
            log.pop().map_or_else(|| start.multipliers.clone(), |last| last.multipliers);
        let last = Start { multipliers, step_size: node.step_size };
        Advice {
            earlier,
            last,
            has_moved,
            is_closed: node.bound < cutoff,
            work: worker.meter.work(),
        }
    }

    /// Multipliers for the split-item relaxation of this view: 0 unless two shapes share a demand.
    pub fn for_split_item(&self, view: usize, stop: &dyn Fn(u64) -> bool) -> Vec<u64> {
        let Self { problem, tuning, .. } = *self;
        let meter = &mut Meter::new(tuning.poll_work, stop);
        if let Some(pieces) =
            Pieces::all(problem, view, &tuning.split_item).filter(Pieces::share_a_demand)
            && let Ok((_, multipliers)) = optimise(problem, &pieces, tuning.split_item.steps, meter)
        {
            return unsigned(multipliers);
        }
        vec![0; problem.item_types.len()]
    }
}

impl Subproblem<'_> {
    /// The node's filled strips are known only by their value.
    fn to_node(&self, view: &View, start: &Start) -> StripNode {
        let live = |&number: &usize| {
            let shape = &view.shapes[number];
            LiveShape {
                shape: number as u32,
                opens: self
                    .opens
                    .binary_search_by(|other| u64::from(shape.width).cmp(other))
                    .is_ok(),
                left: self.left[shape.item_type as usize],
                multiplier: start.multipliers[shape.item_type as usize] as i64,
            }
        };
        let empty_strips = |widths: &[u64]| {
            let class = view.class_widths.partition_point(|&other| u64::from(other) > widths[0]);
            EmptyStrips { class: class as u32, count: widths.len() as u32 }
        };
        StripNode {
            view: self.view,
            shapes: self.shapes.iter().map(live).collect(),
            filled: Vec::new(),
            value: self.value,
            profile: self.profile.chunk_by(u64::eq).map(empty_strips).collect(),
            open_width: self.open_width as u32,
            bound: MOST_PROFIT,
            step_size: start.step_size,
        }
    }
}

fn unsigned(multipliers: Vec<i64>) -> Vec<u64> {
    multipliers.into_iter().map(|multiplier| multiplier as u64).collect()
}
