//! What all methods and threads of one search in any number of stages share.

use std::sync::{Arc, Mutex, MutexGuard};

use twocut_problem::Direction;

use super::relaxation::Tables;
use crate::model::{Grid, Problem, Shape, common_divisor};
use crate::search::threads::lock;
use crate::search::{BYTES_PER_CELL, SearchState, Tuning};

/// The capped tables add this many bytes for each cell.
const CAPS_BYTES_PER_CELL: usize = 12;

pub(super) struct Context<'a> {
    pub state: &'a SearchState<'a>,
    pub problem: &'a Problem<'a>,
    pub tuning: &'a Tuning,
    pub grid: Grid,
    /// Whether the sizes are too fine for the tables even without the kerf. Few blocks then share a size, so a proof is
    /// unlikely and the heuristics get more of the work.
    pub has_fine_sizes: bool,
    /// The memory of a thread that the tables leave for blocks and states.
    pub list_bytes: usize,
    pub has_room_for_caps: bool,
    beam_tables: Mutex<Option<Arc<Tables>>>,
}

impl<'a> Context<'a> {
    pub fn new(state: &'a SearchState, tuning: &'a Tuning) -> Self {
        let problem = state.problem;
        let view = &problem.views[0];
        debug_assert_eq!(view.direction, Direction::Length);
        let grid = Grid::fitted(view, tuning.guillotine.cells, tuning.guillotine.lines);
        // The differences between the sides do not include the kerf.
        let step = |side: fn(&Shape) -> u32| {
            let pairs = view.shapes.windows(2);
            common_divisor(pairs.map(|pair| side(&pair[0]).abs_diff(side(&pair[1])).into()))
        };
        let cell_without_kerf = step(|shape| shape.length) * step(|shape| shape.width);
        let has_fine_sizes = !grid.is_exact()
            && grid.sheet.area() / cell_without_kerf > tuning.guillotine.cells as u64;
        let bytes_left = tuning.guillotine.bytes.saturating_sub(BYTES_PER_CELL * grid.cells());
        let caps_bytes = CAPS_BYTES_PER_CELL * grid.cells();
        let has_room_for_caps = caps_bytes <= bytes_left / 2;
        let list_bytes = if has_room_for_caps { bytes_left - caps_bytes } else { bytes_left };
        let beam_tables = Mutex::default();
        Self {
            state,
            problem,
            tuning,
            grid,
            has_fine_sizes,
            list_bytes,
            has_room_for_caps,
            beam_tables,
        }
    }

    /// The latest tables that are valid for every pattern which beats the incumbent. The beams of all threads use them.
    pub fn beam_tables(&self) -> MutexGuard<'_, Option<Arc<Tables>>> {
        lock(&self.beam_tables)
    }
}
