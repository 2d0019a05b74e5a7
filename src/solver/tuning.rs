//! The search's sizes and thresholds. None of them changes a proved value, so tests set them to
//! extremes to make rare paths run on small cases.

use crate::knapsack::Resolution;
use crate::problem::Options;

/// What a thread holds for each shape outside its tables, at most.
const BYTES_PER_SHAPE: usize = 600;

#[derive(Clone, Debug)]
pub(crate) struct Tuning {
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
    /// The tree's work before strips are first re-solved, and the work allowed for one such search.
    pub resolve_after: u64,
    pub resolve_work: u64,
    /// The open nodes' memory above which the search goes depth first, and at which it stops.
    pub heap_bytes: usize,
    pub queue_bytes: usize,
    pub memo_bytes: usize,
    /// The work between two looks at the clock and the stop signal.
    pub poll_work: u64,
    pub threads: usize,
    /// The work that one thread does alone, so that easy cases never start a second.
    pub solo_work: u64,
    /// The most cells on each side of a ribbon layer, and the memory for all layers.
    pub ribbon_cells: usize,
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
}

impl Tuning {
    pub fn new(options: &Options) -> Self {
        let memory = usize::try_from(options.memory_limit).unwrap_or(usize::MAX / 2);
        #[cfg(feature = "threads")]
        let threads = options.threads;
        #[cfg(not(feature = "threads"))]
        let threads = 1;
        Self {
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
            resolve_after: 4_000_000,
            resolve_work: 3_000_000,
            heap_bytes: memory / 12,
            queue_bytes: memory / 6,
            memo_bytes: memory / 40,
            poll_work: 8_000,
            threads,
            solo_work: 2_000_000,
            ribbon_cells: 1300,
            ribbon_bytes: memory / 4,
            ribbon_after: 20_000_000,
            ribbon_patience: 1,
            ribbon_steps: 300,
            first_beam: 256,
            states_per_thread: 128,
            layer_weight: 1,
        }
    }

    /// For a search that a heuristic runs inside another: the tree alone, on one thread.
    pub fn nested(&self) -> Self {
        let (core_from, resolve_after, ribbon_after) = (usize::MAX, u64::MAX, u64::MAX);
        Self { threads: 1, core_from, resolve_after, ribbon_after, ..self.clone() }
    }

    /// For a search that lists layouts: depth first, since nothing is gained by a good order.
    #[cfg(feature = "stock")]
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
