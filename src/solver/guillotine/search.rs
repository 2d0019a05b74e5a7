//! What all methods and threads of one search share.

use std::sync::Arc;

use super::grid::Grid;
use super::pass::Tables;
use crate::model::Problem;
use crate::search::goal::Goal;
use crate::search::shell::Shell;
use crate::search::tuning::BYTES_PER_CELL;
use crate::search::tuning::Tuning;
use twocut_problem::{Direction, Pattern};

/// What the capped tables add for each cell.
const CAPS_BYTES_PER_CELL: usize = 12;

pub(super) struct Shared {
    bound: i64,
    /// The latest that serve a beam.
    pub tables: Option<Arc<Tables>>,
}

pub(super) struct Search<'a> {
    pub shell: Shell<'a, Pattern, Shared>,
    pub problem: &'a Problem<'a>,
    pub tuning: &'a Tuning,
    pub grid: Grid,
    /// What the tables leave of a thread's memory.
    pub list_bytes: usize,
    pub has_room_for_caps: bool,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, goal: &'a Goal, tuning: &'a Tuning) -> Self {
        debug_assert_eq!(problem.views[0].direction, Direction::Length);
        let grid = Grid::new(&problem.views[0], tuning.guillotine.cells, tuning.guillotine.lines);
        let left = tuning.guillotine.bytes.saturating_sub(BYTES_PER_CELL * grid.cells());
        let caps = Some(CAPS_BYTES_PER_CELL * grid.cells()).filter(|&own| own <= left / 2);
        Self {
            shell: Shell::new(problem, goal, Shared { bound: problem.ceiling, tables: None }),
            problem,
            tuning,
            grid,
            list_bytes: left - caps.unwrap_or(0),
            has_room_for_caps: caps.is_some(),
        }
    }

    pub fn bound(&self) -> i64 {
        self.shell.queue().bound
    }

    pub fn lower_bound_to(&self, bound: i64) {
        let mut shared = self.shell.queue();
        shared.bound = shared.bound.min(bound / self.problem.unit * self.problem.unit);
        drop(shared);
        self.shell.report(|| self.bound());
    }

    pub fn should_stop(&self, work: u64) -> bool {
        self.shell.should_stop(work) || self.bound() < self.shell.incumbent.needed()
    }
}
