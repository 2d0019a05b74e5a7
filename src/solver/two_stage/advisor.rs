//! Proposes multipliers for the nodes of a proof. The checker decides what they are worth.

use crate::knapsack::Meter;
use crate::model::{Problem, area_multipliers};
use crate::search::incumbent::Incumbent;
use crate::search::tuning::Tuning;
use crate::two_stage::ribbon;
use crate::two_stage::tree::{Effort, Live, Node, Worker, Workspace};

/// A node, in the numbering of the problem's kinds and shapes.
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

/// Multipliers by kind, and the step size that suited them.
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
    incumbent: Incumbent,
    space: Workspace,
}

impl<'a> Advisor<'a> {
    /// For a proof that no layout is worth more than `claim`, in the caller's units.
    pub fn new(problem: &'a Problem, tuning: &'a Tuning, claim: u64) -> Self {
        let incumbent = Incumbent::new(problem.to_fixed_point(claim), problem.unit, true);
        Self { problem, tuning, incumbent, space: Workspace::new(tuning) }
    }

    pub fn first_start(&self) -> Start {
        Start {
            multipliers: area_multipliers(self.problem)
                .into_iter()
                .map(|each| each as u64)
                .collect(),
            step: 0.0,
        }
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
        let live = |&shape: &usize| {
            let (kind, width) =
                (view.shapes[shape].kind as usize, u64::from(view.shapes[shape].width));
            let opens = subproblem.opens.binary_search_by(|other| width.cmp(other)).is_ok();
            Live {
                shape: shape as u32,
                opens,
                left: subproblem.left[kind],
                multiplier: start.multipliers[kind] as i64,
            }
        };
        let (shapes, profile) =
            (subproblem.shapes.iter().map(live), subproblem.profile.iter().map(class));
        let mut node = Node::of_parts(
            subproblem.view,
            shapes,
            subproblem.value,
            profile,
            subproblem.open_width as u32,
        );
        node.set_step(start.step);
        let mut worker = Worker::new(
            self.problem,
            &self.incumbent,
            self.tuning,
            &mut self.space,
            Meter::new(self.tuning.poll_work, stop),
        );
        let mut log =
            worker.tighten_logged(&mut node, if is_root { Effort::ROOT } else { Effort::INNER });
        let by_kind = |by_shape: &[(u32, i64)]| {
            let mut multipliers = start.multipliers.clone();
            by_shape.iter().for_each(|&(shape, each)| {
                multipliers[view.shapes[shape as usize].kind as usize] = each as u64
            });
            multipliers
        };
        let earlier = log
            .windows(2)
            .filter(|pair| pair[1].options < pair[0].options)
            .map(|pair| by_kind(&pair[0].multipliers))
            .collect();
        let (has_moved, last) = (log.len() > 1, log.pop().unwrap_or_default());
        Advice {
            earlier,
            last: Start { multipliers: by_kind(&last.multipliers), step: node.step() },
            has_moved,
            is_closed: node.bound() < self.incumbent.needed(),
            work: worker.work(),
        }
    }

    /// Multipliers for a ribbon on this view: 0 unless two shapes share a demand.
    pub fn for_ribbon(&self, view: usize, stop: &dyn Fn(u64) -> bool) -> Vec<u64> {
        let multipliers = ribbon::shared_demand_multipliers(
            self.problem,
            view,
            self.tuning,
            &mut Meter::new(self.tuning.poll_work, stop),
        );
        multipliers.map_or_else(
            || vec![0; self.problem.kinds.len()],
            |found| found.into_iter().map(|each| each as u64).collect(),
        )
    }
}
