//! Proposes multipliers for the nodes of a proof. The checker decides what they are worth.

use super::node::{Live, Node};
use super::split_item::multipliers::optimise;
use super::split_item::pieces::{Limits, Pieces};
use super::tree::tightening::{INNER, ROOT};
use super::workspace::Workspace;
use crate::knapsack::Meter;
use crate::model::{Problem, area_multipliers};
use crate::search::{Goal, SearchState, Tuning, Worker};

/// A node, in the numbering of the problem's item types and shapes.
pub struct Subproblem<'a> {
    pub view: usize,
    pub shapes: &'a [usize],
    pub left: &'a [u64],
    pub value: i64,
    /// Widths, falling.
    pub profile: &'a [u64],
    pub opens: &'a [u64],
    pub open_width: u64,
}

/// Multipliers by item type, and the step size that suited them.
#[derive(Clone)]
pub struct Start {
    pub multipliers: Vec<u64>,
    step: f64,
}

pub struct Advice {
    /// Those that ruled something out on the way, in order.
    pub earlier: Vec<Vec<u64>>,
    pub last: Start,
    pub has_moved: bool,
    pub is_closed: bool,
    pub work: u64,
}

pub struct Advisor<'a> {
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    claim: i64,
    space: Workspace,
}

impl<'a> Advisor<'a> {
    /// For a proof that no layout is worth more than `claim`, in the caller's units.
    pub fn new(problem: &'a Problem, tuning: &'a Tuning, claim: u64) -> Self {
        Self {
            problem,
            tuning,
            claim: problem.to_fixed_point(claim),
            space: Workspace::new(tuning),
        }
    }

    pub fn first_start(&self) -> Start {
        Start { multipliers: unsigned(area_multipliers(self.problem)), step: 0.0 }
    }

    pub fn advise(
        &mut self,
        subproblem: &Subproblem,
        start: &Start,
        is_root: bool,
        stop: &dyn Fn(u64) -> bool,
    ) -> Advice {
        let view = &self.problem.views[subproblem.view];
        let class = |&width: &u64| {
            view.class_widths.partition_point(|&other| u64::from(other) > width) as u32
        };
        let live = |&number: &usize| {
            let shape = &view.shapes[number];
            let item_type = shape.item_type as usize;
            let opens = subproblem
                .opens
                .binary_search_by(|other| u64::from(shape.width).cmp(other))
                .is_ok();
            let multiplier = start.multipliers[item_type] as i64;
            Live { shape: number as u32, opens, left: subproblem.left[item_type], multiplier }
        };
        let Subproblem { shapes, value, profile, open_width, .. } = *subproblem;
        let profile = profile.iter().map(class);
        let mut node = Node::of_parts(
            subproblem.view,
            shapes.iter().map(live),
            value,
            profile,
            open_width as u32,
        );
        node.set_step(start.step);
        // As in a listing, the mark stays where it is.
        let goal = Goal { list: Some(&|_| {}), ..Goal::above(self.claim, u64::MAX, &|| false) };
        let state = SearchState::new(self.problem, &goal);
        let needed = state.incumbent.cutoff();
        let mut worker = Worker::new(&state, self.tuning, &mut self.space, stop);
        // The state of each evaluation, and then that of the best multipliers.
        let mut log = Vec::new();
        let effort = if is_root { ROOT } else { INNER };
        let tightened = worker
            .tighten_watched(&mut node, effort, |evaluated| log.push(evaluated.snapshot(needed)));
        if let Ok(Some(tightened)) = tightened
            && tightened.alive
        {
            log.push(tightened.loaded.snapshot(needed));
        }
        let by_type = |by_shape: &[(u32, i64)]| {
            let mut multipliers = start.multipliers.clone();
            by_shape.iter().for_each(|&(shape, each)| {
                multipliers[view.shapes[shape as usize].item_type as usize] = each as u64
            });
            multipliers
        };
        let earlier = log
            .windows(2)
            .filter(|pair| pair[1].options < pair[0].options)
            .map(|pair| by_type(&pair[0].multipliers))
            .collect();
        let (has_moved, last) = (log.len() > 1, log.pop().unwrap_or_default());
        Advice {
            earlier,
            last: Start { multipliers: by_type(&last.multipliers), step: node.step() },
            has_moved,
            is_closed: node.bound() < needed,
            work: worker.meter.work(),
        }
    }

    /// Multipliers for a ribbon on this view: 0 unless two shapes share a demand.
    pub fn for_split_item(&self, view: usize, stop: &dyn Fn(u64) -> bool) -> Vec<u64> {
        let Self { problem, tuning, .. } = *self;
        let limits = Limits { max_cells: tuning.ribbon_cells, max_bytes: tuning.ribbon_bytes };
        let meter = &mut Meter::new(tuning.poll_work, stop);
        if let Some(pieces) =
            Pieces::new(problem, view, |_| true, limits).filter(Pieces::share_a_demand)
            && let Ok((_, multipliers)) = optimise(problem, &pieces, tuning.ribbon_steps, meter)
        {
            return unsigned(multipliers);
        }
        vec![0; problem.item_types.len()]
    }
}

fn unsigned(multipliers: Vec<i64>) -> Vec<u64> {
    multipliers.into_iter().map(|multiplier| multiplier as u64).collect()
}
