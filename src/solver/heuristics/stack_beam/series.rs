//! A series of beams, each with more stacks and more breadth than the last. Half of the work goes to beams that keep
//! some strips of the best pattern, and fill only the part of the sheet beside them.

use twocut_problem::{Pattern, arranged};

use super::beam::{Beam, BeamLimits};
use super::guide::Guide;
use super::list::StackList;
use crate::knapsack::Interrupted;
use crate::model::{Problem, favouring_large, is_near_full};
use crate::search::{Draws, Incumbent, Worker};

/// At a scale of 1, a beam keeps so many states in each band. The breadth grows with the scale.
const BREADTH: f64 = 12.0;
/// At a scale of 1, so many stacks are listed. Their number grows with the root of the scale.
const STACKS: f64 = 400.0;
/// The scale grows by this factor from one whole sheet to the next.
const GROWTH: f64 = 1.5;
/// The first beam on a part has this scale. It grows with the root of the number of such beams.
const PART_SCALE: f64 = 2.0;
/// The beams that come before any other method start at this run of the series.
const FIRST_RUN: i32 = 3;
/// Whole sheets get this work before the first part.
const PARTS_AFTER: u64 = 3_000_000;
/// The strips that are kept have at most a random share of the pattern's width, which is no less than this.
const LEAST_KEPT: f64 = 0.35;
/// That share is no more than this.
const MOST_KEPT: f64 = 0.8;
/// At most so many strips are taken out for a part.
const MOST_TAKEN: usize = 20;
/// A profit is weighted by its piece's area to about this power, so that large pieces go first.
const AREA_POWER: f64 = 0.005;
/// Where nearly all pieces must fit, the large ones matter more, and the power is about this.
const NEAR_FULL_AREA_POWER: f64 = 0.012;
/// For variety, each beam's power is higher or lower by up to this share.
const POWER_NOISE: f64 = 0.7;
/// For variety, each profit loses up to this share.
const PROFIT_NOISE: f64 = 0.005;
/// One stack may lose this share of what the whole sheet may lose.
const STACK_LOSS: f64 = 0.5;
/// Around defects the guide is no bound, so a state may promise less than the cutoff, by this share of the sheet.
const DEFECT_ALLOWANCE: f64 = 0.01;
/// A beam hands over so many of its best patterns, or more if a harvest wants more.
const PATTERNS: usize = 10;

#[derive(Default)]
pub(crate) struct Beams {
    on_sheets: Tally,
    on_parts: Tally,
}

/// The beams of one sort so far.
#[derive(Default)]
struct Tally {
    runs: i32,
    work: u64,
}

impl Beams {
    /// The beams that come before any other method, in a pricing call that wants any column.
    pub fn first(worker: &mut Worker) {
        let Worker { problem, incumbent, tuning, .. } = *worker;
        if tuning.stacks.first_beams == 0 {
            return;
        }
        let mut beams = Self { on_sheets: Tally { runs: FIRST_RUN, work: 0 }, ..Self::default() };
        let views = (0..problem.views.len()).cycle().take(tuning.stacks.first_beams);
        worker.run_method("three/first-beams", |worker| {
            for view in views {
                let multipliers = worker.space.first_multipliers(view, problem, tuning);
                if worker.is_satisfied()
                    || beams.turn(view, &multipliers, incumbent, worker).is_err()
                {
                    break;
                }
            }
        });
    }

    /// Runs one beam, under multipliers that are good for this view.
    pub fn turn(
        &mut self,
        view: usize,
        multipliers: &[i64],
        incumbent: &Incumbent,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let problem = worker.problem;
        let mut kept = Pattern::of(problem.views[view].direction, []);
        let mut scale = GROWTH.powi(self.on_sheets.runs);
        let mut tally = &mut self.on_sheets;
        if self.on_parts.work + PARTS_AFTER < tally.work
            && let Some(best) = incumbent.best_pattern(problem)
            && let Some(strips) = some_strips(problem, best, &mut worker.draws)
        {
            kept = strips;
            scale = PART_SCALE * f64::from(1 + self.on_parts.runs).sqrt();
            tally = &mut self.on_parts;
        }
        let start = worker.meter.work();
        let multipliers = large_first(problem, multipliers, &mut worker.draws);
        let outcome = complete(&kept, &multipliers, scale, incumbent, worker);
        tally.runs += 1;
        tally.work += worker.meter.work() - start;
        outcome
    }
}

/// Offers the best patterns that a beam finds with the strips of `kept`.
fn complete(
    kept: &Pattern,
    multipliers: &[i64],
    scale: f64,
    incumbent: &Incumbent,
    Worker { state, problem, tuning, meter, .. }: &mut Worker,
) -> Result<(), Interrupted> {
    #[cfg(test)]
    support::reached::note("a beam of stacks");
    let mut list = StackList::new(problem, kept, multipliers);
    let bytes = tuning.stacks.list_bytes;
    let least_value = incumbent.cutoff() - problem.value_of(kept);
    let most_profit = list.density * f64::from(list.sheet.length) * f64::from(list.room);
    let mut cutoff = ((least_value as f64 - list.constant_term) / list.quantum).max(0.0);
    list.fill((STACKS * scale.sqrt()) as usize, bytes, STACK_LOSS * (most_profit - cutoff), meter)?;
    let mut guide = Guide::new(&list, tuning, meter)?;
    if !guide.defects.is_empty() {
        cutoff -= DEFECT_ALLOWANCE * most_profit;
    }
    let limits = BeamLimits {
        breadth: (BREADTH * scale) as usize,
        bytes,
        patterns: PATTERNS.max(state.goal.harvest.unwrap_or(0)),
        least_value: incumbent.least_kept() - problem.value_of(kept),
        cutoff: cutoff as i32,
    };
    let mut beam = Beam::new(&list, &mut guide, limits);
    let outcome = beam.run(meter);
    for rest in beam.patterns() {
        let whole = Pattern::of(kept.first_cut(), kept.panels.iter().cloned().chain(rest.panels));
        incumbent.offer(problem, arranged(&whole, problem.sizes, problem.fit()));
    }
    outcome
}

fn large_first(problem: &Problem, multipliers: &[i64], draws: &mut Draws) -> Vec<i64> {
    let power = if is_near_full(problem) { NEAR_FULL_AREA_POWER } else { AREA_POWER };
    let power = power * (1.0 + POWER_NOISE * (2.0 * draws.share() - 1.0));
    favouring_large(problem, multipliers, power, || 1.0 - PROFIT_NOISE * draws.share())
}

/// Takes at least two strips out of a pattern, and returns what is left, if anything. Defects hold strips in their
/// places, so there it takes the last ones.
fn some_strips(problem: &Problem, mut pattern: Pattern, draws: &mut Draws) -> Option<Pattern> {
    let has_defects = problem
        .sizes
        .constraints
        .as_ref()
        .is_some_and(|constraints| !constraints.defects.is_empty());
    let width = |kept: &Pattern| kept.extent(problem.sizes.kerf.into()) as f64;
    let most_width = (LEAST_KEPT + (MOST_KEPT - LEAST_KEPT) * draws.share()) * width(&pattern);
    for taken in 0..MOST_TAKEN {
        if taken > 1 && width(&pattern) <= most_width {
            break;
        }
        let last = pattern.panels.len().checked_sub(1)?;
        pattern.take_strip(if has_defects { last } else { draws.below(last + 1) });
    }
    Some(pattern).filter(|kept| !kept.panels.is_empty())
}
