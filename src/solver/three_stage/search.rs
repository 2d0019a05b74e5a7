//! The state of a search: what its threads share, and what each has for itself.

use std::ops::RangeInclusive;
use std::sync::Mutex;

use super::listing::Space;
use super::shapes::Shapes;
use super::tables::Tables;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam::Beams;
use crate::knapsack::Meter;
use crate::model::{Problem, area_multipliers, is_near_full};
use crate::search::bundle::Bundle;
use crate::search::descent::Descent;
use crate::search::draws::Draws;
use crate::search::goal::Goal;
use crate::search::shell::Shell;
use crate::search::threads::lock;
use crate::search::tuning::Tuning;
use crate::two_stage::tree::Workspace;
use twocut_problem::{Direction, Pattern, Sizes, Statistics, StoppedBy};

/// The patterns of one view whose lead has a width in a range.
#[derive(Clone)]
pub(super) struct Node {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    pub bound: i64,
    /// The best so far, and the bundle's step size.
    pub multipliers: Vec<i64>,
    pub step: f64,
    /// The steps that the multipliers are still to get.
    pub steps: usize,
    pub descent: Descent,
    /// The most work for the next listing.
    pub allowance: u64,
}

pub(super) enum Task {
    Leads(Node),
    /// The whole sheet in two stages, with the work for the next try.
    TwoStages {
        direction: Direction,
        bound: i64,
        work: u64,
    },
}

impl Task {
    pub fn bound(&self) -> i64 {
        match self {
            Self::Leads(node) => node.bound,
            Self::TwoStages { bound, .. } => *bound,
        }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    pub open: Vec<Task>,
    /// The bounds of the tasks in workers' hands.
    pub lent: Vec<i64>,
    /// The best bound of those that have met a limit, and that limit.
    pub stuck: (i64, Option<StoppedBy>),
    /// By view: the bound and the multipliers of its root, once it has them.
    pub roots: [Option<(i64, Vec<i64>)>; 2],
    /// The work of all threads on nodes.
    pub node_work: u64,
}

/// A range of leads that is closed, and the multipliers that closed it.
pub struct Leaf {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    /// The sides of a cell of the tables.
    pub cell: (u32, u32),
    pub multipliers: Vec<i64>,
}

pub(super) struct Search<'a> {
    pub shell: Shell<'a, Pattern, Queue>,
    pub problem: &'a Problem<'a>,
    pub tuning: &'a Tuning,
    pub views: Vec<Shapes>,
    pub is_near_full: bool,
    /// Only for the prover.
    pub leaves: Option<Mutex<Vec<Leaf>>>,
}

pub(super) struct Worker<'w> {
    pub tables: Tables,
    pub bundle: Bundle,
    pub two_stages: &'w mut Workspace,
    pub statistics: Statistics,
    pub draws: Draws,
    pub space: Space,
    pub annealing: Annealing,
    pub beams: Beams,
    /// The parts of its meter's work that went into annealing, solving strips again, and beams.
    pub heuristic_work: [u64; 3],
}

impl<'w> Worker<'w> {
    pub fn new(two_stages: &'w mut Workspace, tuning: &Tuning, thread: usize) -> Self {
        let (tables, statistics, space, annealing, beams, heuristic_work) = Default::default();
        let (bundle, draws) =
            (Bundle::with_columns(tuning.stacks.columns), Draws::new(thread as u64));
        Self {
            tables,
            bundle,
            two_stages,
            statistics,
            draws,
            space,
            annealing,
            beams,
            heuristic_work,
        }
    }

    /// The rest of its meter's work.
    pub fn exact_work(&self, meter: &Meter) -> u64 {
        meter.work() - self.heuristic_work.iter().sum::<u64>()
    }
}

impl<'a> Search<'a> {
    pub fn new(
        problem: &'a Problem,
        goal: &'a Goal,
        tuning: &'a Tuning,
        keeps_leaves: bool,
    ) -> Self {
        let views = Vec::from_iter((0..problem.views.len()).map(|view| Shapes::new(problem, view)));
        let (multipliers, bound, is_listing) =
            (area_multipliers(problem), problem.ceiling, goal.list.is_some());
        // Whether the leads cover the patterns of one strip, which two stages in the other direction do otherwise.
        let has_one_strip = is_listing || problem.sizes.strips != Sizes::ANY_STRIP;
        let root = |(view, shapes): (usize, &Shapes)| {
            let (least, most) = shapes.strips;
            let leads = least..=if has_one_strip { most } else { shapes.width - least };
            let (multipliers, steps) = (multipliers.clone(), tuning.stacks.root_steps);
            let (step, descent, allowance) = Default::default();
            let node = Node { view, leads, bound, multipliers, step, steps, descent, allowance };
            (!node.leads.is_empty() && !shapes.all.is_empty()).then_some(Task::Leads(node))
        };
        let two_stages = [Direction::Width, Direction::Length].into_iter().filter(|own| {
            !is_listing
                && !keeps_leaves
                && (!has_one_strip || problem.sizes.directions.contains(own))
        });
        let two_stages = two_stages.map(|direction| Task::TwoStages { direction, bound, work: 0 });
        let open = views.iter().enumerate().filter_map(root).chain(two_stages).collect();
        let shell = Shell::new(problem, goal, Queue { open, ..Queue::default() });
        Self {
            shell,
            problem,
            tuning,
            views,
            is_near_full: is_near_full(problem),
            leaves: keeps_leaves.then(Mutex::default),
        }
    }

    /// The best bound of the tasks that are not closed.
    pub fn open_bound(&self) -> i64 {
        let queue = self.shell.queue();
        let open = queue.open.iter().map(Task::bound).chain(queue.lent.iter().copied());
        open.fold(queue.stuck.0, i64::max)
    }

    pub fn note_leaf(&self, view: usize, leads: RangeInclusive<u32>, tables: &Tables) {
        if let Some(leaves) = self.leaves.as_ref().filter(|_| !leads.is_empty()) {
            lock(leaves).push(Leaf {
                view,
                leads,
                cell: tables.grid.cell(),
                multipliers: tables.multipliers.clone(),
            });
        }
    }
}
