//! Suits an improving call to the phase of its column generation, which the calls before it show.
//!
//! Early on, any method finds columns far above the threshold, so the cheapest method should go first. In the tail,
//! patterns of two stages and of narrow beams still come cheaply, but they barely move the master LP, and only delay the
//! listings that do.

use twocut_problem::Column;

use super::options::PriceOptions;
use crate::model::Problem;
use crate::search::Tuning;

/// The tail begins where the best column exceeds the threshold by less than this share.
const TAIL_SURPLUS: f64 = 0.01;
/// In the tail, the searches in two stages wait until the nodes have had this work.
const TWO_STAGES_IN_TAIL_AFTER: u64 = 20_000_000;
/// The work of an earlier call counts by this factor less with each further call.
const FORGETTING: f64 = 0.7;
/// A root's multipliers get one step for so much work of the recent calls, as they pay only before a long listing.
const WORK_PER_ROOT_STEP: u64 = 100_000;
/// A root gets at least so many steps.
const LEAST_ROOT_STEPS: u64 = 10;
/// A root gets at most so many steps.
const MOST_ROOT_STEPS: u64 = 100;
/// Warm multipliers need only small corrections, so their rough grid has so many cells on a side.
const ROUGH_CELLS: u32 = 512;
/// A listing may take this work before its node is halved, however little its warm multipliers have taken.
const LEAST_ALLOWANCE: u64 = 30_000_000;
/// Where the first beam has failed, the later heuristics mostly fail too. So they get this part of their shares.
const HEURISTICS_WEIGHT: f64 = 0.1;
/// A T-shape's listings are short and harvest more than annealing does, so that waits for this work.
const ANNEALING_IN_T_SHAPE_AFTER: u64 = 5_000_000;
/// In three stages, the tail has first beams only while the recent calls take less than this work.
const FIRST_BEAMS_UNTIL: u64 = 10_000_000;
/// A search collects one pattern for so much work of the recent calls, which is about what keeping it takes.
const WORK_PER_PATTERN: u64 = 12_000;

#[derive(Default)]
pub(super) struct Pace {
    /// The most work of a call, where older calls count less.
    recent_work: u64,
    pub is_in_tail: bool,
}

impl Pace {
    /// Takes in the work and the best column of a call's main search.
    pub fn learn(&mut self, work: u64, best: Option<&Column>, options: &PriceOptions) {
        self.recent_work = work.max((self.recent_work as f64 * FORGETTING) as u64);
        let tail_value = options.threshold.unwrap_or(0.0) * (1.0 + TAIL_SURPLUS);
        self.is_in_tail = best.is_none_or(|best| best.value() < tail_value);
    }

    /// How many patterns the next search should collect, for its own call and for later ones.
    pub fn worthwhile_harvest(&self) -> usize {
        (self.recent_work / WORK_PER_PATTERN).try_into().unwrap_or(usize::MAX)
    }

    /// The tuning for the next improving call.
    pub fn tuning(&self, usual: &Tuning, problem: &Problem) -> Tuning {
        let mut tuning = usual.improving(problem);
        let limits_stages = problem.sizes.pattern_type.limits_stages();
        if self.is_in_tail && (!limits_stages || self.recent_work > FIRST_BEAMS_UNTIL) {
            tuning.stacks.first_beams = 0;
        }
        if limits_stages {
            let root_steps = self.recent_work / WORK_PER_ROOT_STEP;
            let stacks = &mut tuning.stacks;
            stacks.root_steps = root_steps.clamp(LEAST_ROOT_STEPS, MOST_ROOT_STEPS) as usize;
            stacks.rough_cells = ROUGH_CELLS;
            stacks.least_allowance = LEAST_ALLOWANCE;
            stacks.heuristics_weight = HEURISTICS_WEIGHT;
            if problem.sizes.pattern_type.has_head() {
                stacks.heuristics_after = ANNEALING_IN_T_SHAPE_AFTER;
            }
            stacks.first_beams = stacks.first_beams.min(problem.views.len());
            stacks.two_stages_after = if self.is_in_tail { TWO_STAGES_IN_TAIL_AFTER } else { 0 };
        }
        tuning
    }
}
