//! The sizes and thresholds of the search for three stages and T-shapes.

#[derive(Clone, Debug)]
pub struct StackTuning {
    /// The most cells on a side of the tables, for most steps of the multipliers.
    pub rough_cells: u32,
    /// The most cells on a side for the other steps, and for listings.
    pub cells: u32,
    /// The memory for a thread's tables.
    pub table_bytes: usize,
    /// The memory for a thread's list of strips.
    pub list_bytes: usize,
    /// The most steps of a root's multipliers.
    pub root_steps: usize,
    /// The most steps for a half of a node.
    pub child_steps: usize,
    /// The work that a listing may take before its node is split, at least.
    pub least_allowance: u64,
    /// A listing may take this many times the work of its multipliers.
    pub allowance_per_bounding: u64,
    /// The other work before heuristics start.
    pub heuristics_after: u64,
    /// The heuristics have this many times their usual shares.
    pub heuristics_weight: f64,
    /// While there are nodes, the searches in two stages wait until those have had this work.
    pub two_stages_after: u64,
    /// The beams that come before anything else.
    pub first_beams: usize,
    /// Whether the roots start from the reduced profits that the last such search has left in the workspace.
    pub is_warm: bool,
}

impl StackTuning {
    pub(super) fn new(memory: usize) -> Self {
        Self {
            rough_cells: 1024,
            cells: 4096,
            table_bytes: memory / 8,
            list_bytes: memory / 20,
            root_steps: 200,
            child_steps: 60,
            least_allowance: 1_000_000,
            allowance_per_bounding: 2,
            heuristics_after: 15_000_000,
            heuristics_weight: 1.0,
            two_stages_after: 0,
            first_beams: 0,
            is_warm: false,
        }
    }
}
