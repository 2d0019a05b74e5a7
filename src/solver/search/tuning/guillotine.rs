//! The sizes and thresholds of the search for any number of stages.

/// The tables take this many bytes for each cell.
pub(crate) const BYTES_PER_CELL: usize = 24;

#[derive(Clone, Debug)]
pub struct GuillotineTuning {
    /// The most cells of a table.
    pub cells: usize,
    /// The most cells on one side of a table.
    pub lines: usize,
    /// The most cells where they only guide a beam.
    pub coarse_cells: usize,
    /// The memory for the tables, and for the blocks and the states of one pass.
    pub bytes: usize,
    /// The work for the first pattern, in each direction.
    pub start_work: u64,
    /// The work that any pass may take.
    pub least_allowance: u64,
    /// The least work of a turn at the multipliers.
    pub least_tightening: u64,
    /// The work before the first beam. The other heuristics wait a few times as long.
    pub heuristics_after: u64,
    /// The work of a pass from which the inside table is capped.
    pub caps_after: u64,
    /// What each cell adds to `caps_after`.
    pub caps_per_cell: u64,
    /// Whether parts of a pattern are solved again, which a search for such a part does not do.
    pub has_parts: bool,
}

impl GuillotineTuning {
    pub(super) fn new(memory: usize) -> Self {
        Self {
            cells: (memory / 3 / BYTES_PER_CELL).min(10_000_000),
            lines: (memory / 10_000).min(32_768),
            bytes: memory / 10 * 7,
            coarse_cells: (memory / 20 / BYTES_PER_CELL).min(400_000),
            start_work: 100_000,
            least_tightening: 300_000,
            heuristics_after: 1_000_000,
            caps_after: 3_000_000,
            caps_per_cell: 6,
            has_parts: true,
            least_allowance: 1_000_000,
        }
    }
}
