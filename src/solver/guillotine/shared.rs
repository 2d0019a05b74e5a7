//! What all methods and threads of one search share.

use std::sync::{Arc, Mutex, MutexGuard};

use twocut_problem::Direction;

use super::multipliers::Tables;
use crate::model::{Grid, Problem, Size};
use crate::search::threads::lock;
use crate::search::{BYTES_PER_CELL, SearchFn, SearchState, Tuning};

/// What the capped tables add for each cell.
const CAPS_BYTES_PER_CELL: usize = 12;

pub(super) struct Search<'a> {
    pub state: &'a SearchState<'a>,
    pub problem: &'a Problem<'a>,
    pub tuning: &'a Tuning,
    pub grid: Grid,
    /// What the tables leave of a thread's memory.
    pub list_bytes: usize,
    pub has_room_for_caps: bool,
    /// The search itself, for a part of the sheet.
    pub search_part: SearchFn,
    /// The latest that serve a beam.
    tables: Mutex<Option<Arc<Tables>>>,
}

impl<'a> Search<'a> {
    pub fn new(state: &'a SearchState, tuning: &'a Tuning, search_part: SearchFn) -> Self {
        let problem = state.problem;
        debug_assert_eq!(problem.views[0].direction, Direction::Length);
        let grid = Grid::new(
            Size::of_sheet(&problem.views[0]),
            tuning.guillotine.cells,
            tuning.guillotine.lines,
        );
        let left = tuning.guillotine.bytes.saturating_sub(BYTES_PER_CELL * grid.cells());
        let caps_bytes = CAPS_BYTES_PER_CELL * grid.cells();
        let has_room_for_caps = caps_bytes <= left / 2;
        let list_bytes = if has_room_for_caps { left - caps_bytes } else { left };
        Self {
            state,
            problem,
            tuning,
            grid,
            list_bytes,
            has_room_for_caps,
            search_part,
            tables: Mutex::default(),
        }
    }

    pub fn beam_tables(&self) -> MutexGuard<'_, Option<Arc<Tables>>> {
        lock(&self.tables)
    }
}
