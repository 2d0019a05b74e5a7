//! The search's sizes and thresholds. None of them changes a proved value, so tests set them to
//! extremes to make rare paths run on small cases.

mod guillotine;
mod stacks;

pub(crate) use guillotine::{BYTES_PER_CELL, GuillotineTuning};
pub(crate) use stacks::StackTuning;
use twocut_problem::{Options, Trial};

use super::bundle::Effort;
use crate::knapsack::Resolution;
use crate::model::Problem;

/// A thread holds at most this many bytes for each shape outside its tables.
const BYTES_PER_SHAPE: usize = 600;
/// A further thread starts only if it can have a list of strips of this many bytes.
const LEAST_LIST_BYTES: usize = 8_000_000;
/// Where any good patterns will do, beams on stacks get this many tries. Their patterns are far better than the search's first.
const FIRST_BEAMS: usize = 2;
/// Those beams get this many tries in any number of stages, where the tables cost far more.
const FIRST_BEAMS_IN_ANY_STAGES: usize = 4;
/// With fewer item types than this, the search is done before a beam would be.
const BEAMS_FROM_TYPES: usize = 12;

#[derive(Clone, Debug)]
pub struct Tuning {
    pub trial: Trial,
    pub resolution: Resolution,
    /// The fillings of a strip that are listed at a time.
    pub batch: usize,
    /// The steps after which a listing of fillings leaves the rest to another node.
    pub walk_steps: usize,
    pub heuristics: bool,
    /// The number of shapes from which a first pattern comes from a core of them.
    pub core_from: usize,
    /// The tree's work before strips are first solved again.
    pub resolve_after: u64,
    /// The work for solving some strips again.
    pub resolve_work: u64,
    /// The open nodes' memory above which the search goes depth first.
    pub heap_bytes: usize,
    /// The open nodes' memory at which the search stops.
    pub queue_bytes: usize,
    /// The memory for states that were reached before.
    pub memo_bytes: usize,
    /// The memory for the patterns that a pricer keeps between calls.
    pub pool_bytes: usize,
    /// The work between two looks at the clock and the stop signal.
    pub poll_work: u64,
    pub threads: usize,
    /// The work that one thread does alone, so that easy cases never start a second.
    pub solo_work: u64,
    /// The work of the first search in two stages that a search in another type runs.
    pub first_two_stage_work: u64,
    pub list: ListTuning,
    pub split_item: SplitItemTuning,
    pub stacks: StackTuning,
    pub groups: GroupTuning,
    pub guillotine: GuillotineTuning,
}

/// For settling a two-stage root by lists of strips.
#[derive(Clone, Copy, Debug)]
pub struct ListTuning {
    pub is_on: bool,
    /// The lists may take this many times the work of an evaluation.
    pub evaluations: u64,
    /// Lists seldom settle a root whose gap is more than its bound divided by this.
    pub most_gap_share: i64,
    /// The most cells across the sheet.
    pub cells: u32,
    /// The memory for a list.
    pub bytes: usize,
}

/// For the split-item relaxation of two stages.
#[derive(Clone, Copy, Debug)]
pub struct SplitItemTuning {
    /// The most cells on each side of a layer.
    pub cells: usize,
    /// The memory for all layers.
    pub bytes: usize,
    /// The tree's work before the relaxation is first considered.
    pub after: u64,
    /// The tree's work before each later phase, in halves of that phase's work.
    pub patience: u64,
    /// The subgradient steps for the multipliers of shared demands.
    pub steps: usize,
    /// The states in the first beam.
    pub first_beam: usize,
    /// The states of a beam that keep a thread busy between two barriers.
    pub states_per_thread: usize,
    /// A beam is shared between threads if its states cost this many times its layers.
    pub layer_weight: u64,
}

/// For patterns of groups.
#[derive(Clone, Debug)]
pub struct GroupTuning {
    /// For the multipliers of a root.
    pub root_effort: Effort,
    /// For the multipliers of any other node.
    pub node_effort: Effort,
    /// Up to so many equal lines are added one by one. More are first halved.
    pub single_lines: u32,
    /// The open nodes' memory above which the search goes depth first.
    pub heap_bytes: usize,
}

/// The threads that may join the first.
#[derive(Clone)]
pub(crate) struct Team {
    pub helpers: usize,
    /// It has one thread's share of the memory.
    pub tuning: Tuning,
}

impl Tuning {
    pub fn new(options: &Options) -> Self {
        let memory = usize::try_from(options.memory_limit).unwrap_or(usize::MAX / 2);
        #[cfg(feature = "threads")]
        let threads = options.threads;
        #[cfg(not(feature = "threads"))]
        let threads = 1;
        Self {
            trial: options.trial.clone(),
            resolution: Resolution {
                first_cells: 4096,
                cells_per_row: 16,
                max_bytes: memory / 12,
                min_steps: 20_000,
                rounds_from: 256,
            },
            batch: 32,
            walk_steps: 40_000,
            heuristics: true,
            core_from: 250,
            resolve_after: 10_000_000,
            resolve_work: 3_000_000,
            heap_bytes: memory / 12,
            queue_bytes: memory / 6,
            memo_bytes: memory / 40,
            pool_bytes: memory / 50,
            poll_work: 8_000,
            threads,
            solo_work: 2_000_000,
            first_two_stage_work: 1_000_000,
            list: ListTuning {
                is_on: true,
                evaluations: 60,
                most_gap_share: 120,
                cells: 4096,
                bytes: memory / 400,
            },
            split_item: SplitItemTuning {
                cells: 1300,
                bytes: memory / 4,
                after: 40_000_000,
                patience: 1,
                steps: 300,
                first_beam: 256,
                states_per_thread: 128,
                layer_weight: 1,
            },
            groups: GroupTuning {
                root_effort: Effort { evaluations: 100, worthwhile: 0.01 },
                node_effort: Effort { evaluations: 8, worthwhile: 0.3 },
                single_lines: 4,
                heap_bytes: memory / 25,
            },
            stacks: StackTuning::new(memory),
            guillotine: GuillotineTuning::new(memory),
        }
    }

    /// For one of a series of searches with other values, each of which wants some good patterns soon.
    pub fn improving(&self, problem: &Problem) -> Self {
        let first_beams = match problem.sizes.pattern_type.limits_stages() {
            _ if problem.item_types.len() < BEAMS_FROM_TYPES => 0,
            true => FIRST_BEAMS,
            false => FIRST_BEAMS_IN_ANY_STAGES,
        };
        let stacks = StackTuning {
            first_beams,
            is_warm: true,
            root_steps: 30,
            heuristics_after: 300_000,
            ..self.stacks.clone()
        };
        Self { stacks, ..self.clone() }
    }

    /// For a search inside another: on one thread, and in three stages without heuristics.
    pub(crate) fn nested(&self) -> Self {
        let stacks = StackTuning {
            heuristics_after: u64::MAX,
            two_stages_after: 0,
            root_steps: 30,
            first_beams: 0,
            is_warm: false,
            ..self.stacks.clone()
        };
        Self { threads: 1, first_two_stage_work: 100_000, stacks, ..self.clone() }
    }

    /// For a search in two stages by the tree alone.
    pub(crate) fn tree_alone(&self) -> Self {
        let list = ListTuning { is_on: false, ..self.list };
        let split_item = SplitItemTuning { after: u64::MAX, ..self.split_item };
        Self {
            threads: 1,
            core_from: usize::MAX,
            resolve_after: u64::MAX,
            list,
            split_item,
            ..self.clone()
        }
    }

    /// For a search that lists layouts: depth first, since nothing is gained by a good order.
    pub fn listing(&self) -> Self {
        Self { heuristics: false, heap_bytes: 0, ..self.tree_alone() }
    }

    /// The most threads, with 0 taken as one per core.
    pub fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }

    /// For two stages on so many shapes. Together the helpers get no more memory than the first thread.
    pub(crate) fn team_for_two_stages(&self, shapes: usize) -> Team {
        let affordable = self.queue_bytes / 4 / (BYTES_PER_SHAPE * shapes + 100_000);
        let helpers = (self.thread_count() - 1).min(affordable);
        let mut tuning = self.clone();
        tuning.resolution.max_bytes /= helpers.max(1);
        tuning.memo_bytes /= helpers.max(1);
        Team { helpers, tuning }
    }

    /// For three stages. The two-stage searches inside it have half of the memory.
    pub(crate) fn team_for_stacks(&self) -> Team {
        let threads = self.thread_count().min(1 + self.stacks.list_bytes / LEAST_LIST_BYTES);
        Team { helpers: threads - 1, tuning: self.with_memory_over(2 * threads, threads) }
    }

    /// For any number of stages. The searches inside it have a quarter of their usual memory.
    pub(crate) fn team_for_guillotine(&self) -> Team {
        // A helper may still hold tables that the first thread has replaced.
        let each = LEAST_LIST_BYTES + BYTES_PER_CELL * self.guillotine.cells;
        let threads = self.thread_count().min(self.guillotine.bytes / each).max(1);
        let mut tuning = self.with_memory_over(4 * threads, 4 * threads);
        tuning.guillotine.bytes /= threads;
        Team { helpers: threads - 1, tuning }
    }

    /// With one of so many parts of the memory for two stages, and of that for three.
    fn with_memory_over(&self, two_stage_parts: usize, three_stage_parts: usize) -> Self {
        let mut tuning = self.clone();
        tuning.resolution.max_bytes /= two_stage_parts;
        tuning.heap_bytes /= two_stage_parts;
        tuning.queue_bytes /= two_stage_parts;
        tuning.memo_bytes /= two_stage_parts;
        tuning.split_item.bytes /= two_stage_parts;
        tuning.stacks.table_bytes /= three_stage_parts;
        tuning.stacks.list_bytes /= three_stage_parts;
        tuning
    }
}
