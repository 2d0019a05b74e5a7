//! The search's sizes and thresholds. None of them changes a proved value, so tests set them to
//! extremes to make rare paths run on small cases.

use crate::knapsack::Resolution;
use twocut_problem::{Options, Trial};

/// What a thread holds for each shape outside its tables, at most.
const BYTES_PER_SHAPE: usize = 600;

/// What the tables for any number of stages take for each cell.
pub(crate) const BYTES_PER_CELL: usize = 24;

/// A thread is not worth a shorter list of strips.
const LEAST_LIST_BYTES: usize = 8_000_000;

#[derive(Clone, Debug)]
pub struct Tuning {
    pub trial: Trial,
    pub resolution: Resolution,
    /// The fillings of a strip that are listed at a time.
    pub batch: usize,
    /// The steps after which a listing leaves the rest to another node.
    pub walk_steps: usize,
    /// The work that one profile gets before the others have their turn.
    pub first_allowance: u64,
    pub heuristics: bool,
    /// The shapes from which a first pattern comes from a few of them.
    pub core_from: usize,
    /// The work for that pattern, in one view.
    pub core_work: u64,
    /// The tree's work before strips are first re-solved.
    pub resolve_after: u64,
    /// The work for one such search.
    pub resolve_work: u64,
    /// The open nodes' memory above which the search goes depth first.
    pub heap_bytes: usize,
    /// That at which it stops.
    pub queue_bytes: usize,
    /// The memory for states that were reached before.
    pub memo_bytes: usize,
    /// The work between two looks at the clock and the stop signal.
    pub poll_work: u64,
    pub threads: usize,
    /// The work that one thread does alone, so that easy cases never start a second.
    pub solo_work: u64,
    /// The most cells on each side of a ribbon layer.
    pub ribbon_cells: usize,
    /// The memory for all layers.
    pub ribbon_bytes: usize,
    /// The tree's work before the ribbon is first considered.
    pub ribbon_after: u64,
    /// The tree's work between the ribbon's stages, in halves of a stage's work.
    pub ribbon_patience: u64,
    /// The subgradient steps for the multipliers of shared demands.
    pub ribbon_steps: usize,
    /// The states in the first beam.
    pub first_beam: usize,
    /// The states of a beam that keep a thread busy between two barriers.
    pub states_per_thread: usize,
    /// A beam is shared between threads if its states cost this many times its layers.
    pub layer_weight: u64,
    /// The bundle's columns for each block.
    pub columns: usize,
    pub list: ListTuning,
    pub stacks: StackTuning,
    pub groups: GroupTuning,
    pub guillotine: GuillotineTuning,
}

/// For any number of stages.
#[derive(Clone, Debug)]
pub struct GuillotineTuning {
    /// The most cells of a table, and the most on one side.
    pub cells: usize,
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
    /// The work of a pass from which the inside table is capped, and what each cell adds to that.
    pub caps_after: u64,
    pub caps_per_cell: u64,
    /// Whether parts of a pattern are solved again, which a search for such a part does not do.
    pub has_parts: bool,
}

/// For settling a two-stage root by a list of strips.
#[derive(Clone, Debug)]
pub struct ListTuning {
    pub is_on: bool,
    /// The lists may take so many times the work of an evaluation.
    pub evaluations: u64,
    /// Work that is added to that of the evaluation, for the smallest tables.
    pub least_evaluation: u64,
    /// The root's first target is below its bound by the bound over this.
    pub first_depth_share: i64,
    /// Lists seldom settle a root whose gap is more than its bound over this.
    pub most_gap_share: i64,
    /// A list's work rises about as this power of its target's depth below the bound.
    pub work_exponent: f64,
    /// The least and the most factor from one depth to the next.
    pub depth_growth: (f64, f64),
    /// The most cells across the sheet.
    pub cells: u32,
    /// The most pieces in a strip, or strips on a sheet.
    pub most_depth: usize,
    /// The memory for a list.
    pub bytes: usize,
}

impl ListTuning {
    pub fn allowance(&self, evaluation: u64) -> u64 {
        self.evaluations.saturating_mul(evaluation + self.least_evaluation)
    }

    /// The depth after a list that took `work`, towards `gap`, unless the work that is `left` promises
    /// too little.
    pub fn next_depth(&self, depth: i64, gap: i64, (work, left): (u64, u64)) -> Option<i64> {
        let affordable = (left as f64 / work.max(1) as f64).powf(self.work_exponent.recip());
        let next = (depth as f64 * affordable.min(self.depth_growth.1)) as i64;
        (next >= gap || (affordable >= self.depth_growth.0 && next > depth))
            .then_some(next.min(gap))
    }
}

/// For patterns of groups.
#[derive(Clone, Debug)]
pub struct GroupTuning {
    /// The most steps of the multipliers for a root.
    pub root_steps: usize,
    /// Those for another node.
    pub node_steps: usize,
    /// The share of the gap that a step must promise at a root.
    pub root_worthwhile: f64,
    /// That at another node.
    pub worthwhile: f64,
    /// Up to so many equal lines are added one by one. More are first halved.
    pub single_lines: u32,
    /// The open nodes' memory above which the search goes depth first.
    pub heap_bytes: usize,
}

/// For three stages and T-shapes.
#[derive(Clone, Debug)]
pub struct StackTuning {
    /// The most cells on a side of the tables, for most steps of the multipliers.
    pub rough_cells: u32,
    /// Those for the other steps, and for listings.
    pub cells: u32,
    /// There are so many steps on the rough grid for each on the finer.
    pub rough_share: usize,
    /// From this allowance on, a listing uses the finest grid that the memory allows.
    pub finest_from: u64,
    /// The memory for a thread's tables.
    pub table_bytes: usize,
    /// That for its list of strips.
    pub list_bytes: usize,
    /// The most pieces in a listed strip, and strips in a pattern. The walks recurse that deep.
    pub most_depth: usize,
    /// The bundle's columns.
    pub columns: usize,
    /// Its most steps for a root.
    pub root_steps: usize,
    /// Those for a half of a node.
    pub child_steps: usize,
    /// The share of the gap that a step must promise.
    pub worthwhile: f64,
    /// The work that a listing may take before its node is split, at least.
    pub least_allowance: u64,
    /// It may take so many times the work of its multipliers.
    pub allowance_per_bounding: u64,
    /// One for a half of its node may take so many times as much.
    pub child_allowance: f64,
    /// What cannot be split is tried again with so many times the work.
    pub retry_factor: u64,
    /// The work for the first two-stage searches.
    pub first_two_stage_work: u64,
    /// Each later one gets the nodes' work divided by this.
    pub two_stage_share: u64,
    /// The other work before heuristics start.
    pub heuristics_after: u64,
    /// That after which they no longer wait for a node's multipliers.
    pub long_bounding: u64,
    /// That after which they get a quarter as much, and no longer as much.
    pub heuristics_until: u64,
    /// The work for a turn of annealing.
    pub annealing_turn: u64,
    /// The beams that come before anything else.
    pub first_beams: usize,
}

impl StackTuning {
    /// What the heuristics are due beside so much other work.
    pub fn heuristic_work(&self, other: u64) -> u64 {
        let other = other.saturating_sub(self.heuristics_after);
        other.min(self.heuristics_until) / 4 * 3 + other / 4
    }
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
            first_allowance: 5_000_000,
            heuristics: true,
            core_from: 250,
            core_work: 400_000,
            resolve_after: 10_000_000,
            resolve_work: 3_000_000,
            heap_bytes: memory / 12,
            queue_bytes: memory / 6,
            memo_bytes: memory / 40,
            poll_work: 8_000,
            threads,
            solo_work: 2_000_000,
            ribbon_cells: 1300,
            ribbon_bytes: memory / 4,
            ribbon_after: 40_000_000,
            ribbon_patience: 1,
            ribbon_steps: 300,
            first_beam: 256,
            states_per_thread: 128,
            layer_weight: 1,
            columns: 16,
            list: ListTuning {
                is_on: true,
                evaluations: 60,
                least_evaluation: 2000,
                first_depth_share: 600,
                most_gap_share: 120,
                work_exponent: 3.0,
                depth_growth: (1.4, 2.5),
                cells: 4096,
                most_depth: 500,
                bytes: memory / 400,
            },
            groups: GroupTuning {
                root_steps: 100,
                node_steps: 8,
                root_worthwhile: 0.01,
                worthwhile: 0.3,
                single_lines: 4,
                heap_bytes: memory / 25,
            },
            stacks: StackTuning {
                rough_cells: 1024,
                cells: 4096,
                rough_share: 3,
                finest_from: 100_000_000,
                table_bytes: memory / 8,
                list_bytes: memory / 20,
                most_depth: 1000,
                columns: 64,
                root_steps: 200,
                child_steps: 60,
                worthwhile: 0.02,
                least_allowance: 1_000_000,
                allowance_per_bounding: 2,
                child_allowance: 1.3,
                retry_factor: 4,
                first_two_stage_work: 1_000_000,
                two_stage_share: 4,
                heuristics_after: 15_000_000,
                long_bounding: 500_000_000,
                heuristics_until: 100_000_000,
                annealing_turn: 1_000_000,
                first_beams: 0,
            },
            guillotine: GuillotineTuning {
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
            },
        }
    }

    /// For a search that a heuristic runs inside another: the tree alone, on one thread.
    pub fn nested(&self) -> Self {
        let (core_from, resolve_after, ribbon_after) = (usize::MAX, u64::MAX, u64::MAX);
        let list = ListTuning { is_on: false, ..self.list.clone() };
        Self { threads: 1, core_from, resolve_after, ribbon_after, list, ..self.clone() }
    }

    /// For a search that the search for stacks runs inside itself.
    pub fn inside_stacks(&self) -> Self {
        let stacks = StackTuning {
            heuristics_after: u64::MAX,
            root_steps: 30,
            first_beams: 0,
            first_two_stage_work: 100_000,
            ..self.stacks.clone()
        };
        Self { threads: 1, stacks, ..self.clone() }
    }

    /// For a search that lists layouts: depth first, since nothing is gained by a good order.
    pub fn listing(&self) -> Self {
        Self { heuristics: false, heap_bytes: 0, first_allowance: u64::MAX / 4, ..self.nested() }
    }

    /// The most threads, with 0 taken as one per core.
    pub fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }

    /// How many threads may join the first in a search for stacks, and the tuning that each of them has.
    pub fn for_stacks(&self) -> (usize, Self) {
        let threads = self.thread_count().min(1 + self.stacks.list_bytes / LEAST_LIST_BYTES);
        // The two-stage searches inside it have half of the memory.
        let mut own = self.with_memory_over(2 * threads);
        (own.stacks.table_bytes, own.stacks.list_bytes) =
            (own.stacks.table_bytes / threads, own.stacks.list_bytes / threads);
        (threads - 1, own)
    }

    /// The same for any number of stages. The searches inside it have a quarter of their usual memory.
    pub fn for_guillotine(&self) -> (usize, Self) {
        // A helper may still hold tables that the first thread has replaced.
        let each = LEAST_LIST_BYTES + BYTES_PER_CELL * self.guillotine.cells;
        let threads = self.thread_count().min(self.guillotine.bytes / each).max(1);
        let mut own = self.with_memory_over(4 * threads);
        (own.stacks.table_bytes, own.stacks.list_bytes) =
            (own.stacks.table_bytes / 4 / threads, own.stacks.list_bytes / 4 / threads);
        own.guillotine.bytes /= threads;
        (threads - 1, own)
    }

    /// With a share of the memory for two stages.
    fn with_memory_over(&self, parts: usize) -> Self {
        let mut own = self.clone();
        for bytes in [
            &mut own.resolution.max_bytes,
            &mut own.heap_bytes,
            &mut own.queue_bytes,
            &mut own.memo_bytes,
            &mut own.ribbon_bytes,
        ] {
            *bytes /= parts;
        }
        own
    }

    /// How many threads may join the first on `shapes` shapes, and their tuning. Together they get
    /// no more memory than the first.
    pub fn helpers(&self, shapes: usize) -> (usize, Self) {
        let affordable = self.queue_bytes / 4 / (BYTES_PER_SHAPE * shapes + 100_000);
        let (count, mut tuning) = ((self.thread_count() - 1).min(affordable), self.clone());
        tuning.resolution.max_bytes /= count.max(1);
        tuning.memo_bytes /= count.max(1);
        (count, tuning)
    }
}
