//! A series of beams, each with more stacks and more breadth than the last. Half of the work goes to beams that
//! keep some strips of the best pattern.

use twocut_problem::{Pattern, arranged};

use super::beam::Beam;
use super::guide::Guide;
use super::list::StackList;
use crate::knapsack::Interrupted;
use crate::model::{Problem, favouring_large, is_near_full};
use crate::search::{Draws, Incumbent, Worker};

/// The breadth and the stacks at a scale of 1. The stacks grow as the root of the scale.
const BREADTH: f64 = 12.0;
const STACKS: f64 = 400.0;
/// The scale grows by this factor from one whole sheet to the next.
const GROWTH: f64 = 1.5;
/// That of the first beam on a part. It grows as the root of their number.
const PART_SCALE: f64 = 2.0;
/// The first beams of a search start at this run of the series.
const FIRST_RUN: i32 = 3;
/// The work on whole sheets before the first part.
const PARTS_AFTER: u64 = 3_000_000;
/// The least and the most share of the width that a part keeps, and the most strips that it gives up.
const KEPT: (f64, f64) = (0.35, 0.8);
const MOST_TAKEN: usize = 20;
/// So that large pieces go first, a gain is weighted by its piece's area to about this power, or in a near-full
/// list to that. For variety each beam has up to this share more or less of it, and each gain loses up to that.
const AREA_POWERS: (f64, f64) = (0.005, 0.012);
const POWER_NOISE: f64 = 0.7;
const GAIN_NOISE: f64 = 0.005;
/// A stack may lose this share of what the sheet may.
const STACK_LOSS: f64 = 0.5;
/// Around defects the guide is no bound, so a state may promise less than is needed, by this share of the sheet.
const DEFECT_ALLOWANCE: f64 = 0.01;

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

    /// One beam, under multipliers that are good for this view.
    pub fn turn(
        &mut self,
        view: usize,
        multipliers: &[i64],
        incumbent: &Incumbent,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let problem = worker.problem;
        let part_is_due = self.on_parts.work + PARTS_AFTER < self.on_sheets.work;
        let best = part_is_due.then(|| incumbent.best_pattern(problem)).flatten();
        let (scale, kept, tally) = match best
            .and_then(|best| some_strips(problem, best, &mut worker.draws))
        {
            Some(kept) => {
                (PART_SCALE * f64::from(1 + self.on_parts.runs).sqrt(), kept, &mut self.on_parts)
            }
            None => {
                let empty = Pattern::of(problem.views[view].direction, []);
                (GROWTH.powi(self.on_sheets.runs), empty, &mut self.on_sheets)
            }
        };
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
    let needed = incumbent.cutoff() - problem.value_of(kept);
    let most = list.density * f64::from(list.sheet.length) * f64::from(list.room);
    let need = ((needed as f64 - list.owed) / list.quantum).max(0.0);
    list.fill(((STACKS * scale.sqrt()) as usize, bytes), STACK_LOSS * (most - need), meter)?;
    let mut guide = Guide::new(&list, tuning, meter)?;
    let need = if list.has_defects() { need - DEFECT_ALLOWANCE * most } else { need };
    let room = ((BREADTH * scale) as usize, bytes);
    let mut beam = Beam::new(&list, &mut guide, room, (needed, need as i32));
    beam.keep_at_least(state.goal.harvest.unwrap_or(0));
    let outcome = beam.run(meter);
    for rest in beam.patterns() {
        let whole = Pattern::of(kept.first_cut(), kept.panels.iter().cloned().chain(rest.panels));
        incumbent.offer(problem, arranged(&whole, problem.sizes, problem.fit()));
    }
    outcome
}

fn large_first(problem: &Problem, multipliers: &[i64], draws: &mut Draws) -> Vec<i64> {
    let power = if is_near_full(problem) { AREA_POWERS.1 } else { AREA_POWERS.0 };
    let power = power * (1.0 + POWER_NOISE * (2.0 * draws.share() - 1.0));
    favouring_large(problem, multipliers, power, || 1.0 - GAIN_NOISE * draws.share())
}

/// Some of a pattern's strips. Where defects hold them in their places, they are the first.
fn some_strips(problem: &Problem, mut pattern: Pattern, draws: &mut Draws) -> Option<Pattern> {
    let (sizes, share) = (problem.sizes, KEPT.0 + (KEPT.1 - KEPT.0) * draws.share());
    let is_fixed = sizes.site.as_ref().is_some_and(|site| !site.defects.is_empty());
    let width = |kept: &Pattern| kept.extent(sizes.kerf.into()) as f64;
    let most = share * width(&pattern);
    for taken in 0..MOST_TAKEN {
        if taken > 1 && width(&pattern) <= most {
            break;
        }
        let last = pattern.panels.len().checked_sub(1)?;
        pattern.take_strip(if is_fixed { last } else { draws.below(last + 1) });
    }
    Some(pattern).filter(|kept| !kept.panels.is_empty())
}
