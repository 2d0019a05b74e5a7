//! A large neighbourhood search for long orders on several sizes. It keeps most sheets of a plan, and searches some of
//! the known patterns for the cheapest way to cut the rest.

use twocut_problem::Batch;

use crate::common::Common;
use crate::oracle::Oracle;
use crate::proof::cover::Cover;
use crate::solution::{Partial, Score, Solution, merged};

/// One search gets this many patterns, since with few it reaches many more nodes.
const PATTERNS: usize = 200;
/// One search gets this much work.
const SEARCH_WORK: u64 = 1_500_000;
/// Looking at a known pattern costs this much work.
const PATTERN_WORK: usize = 40;
/// In the draw of patterns, this share of the room is added to each reduced cost, so that those of 0 do not always win.
const EVENNESS: f64 = 0.02;
/// A try takes at most a number of sheets from each batch, which it draws from this range.
const MOST_SHEETS: std::ops::Range<usize> = 2..10;
/// A try takes sheets from a batch with at least this chance.
const LEAST_CHANCE: f64 = 0.3;
/// Each try draws a further chance of up to this.
const FURTHER_CHANCE: f64 = 0.6;
/// A batch's reduced cost, as a share of its price, adds this many times itself to that chance.
const CHANCE_PER_LOSS: f64 = 30.0;
/// The plan that it works on may be dearer than the incumbent by one part in this many of the gap.
const GAP_PARTS: u128 = 6;
/// One try in this many accepts a dearer plan.
const TRIES_PER_DETOUR: usize = 3;

#[derive(Default)]
pub(crate) struct Recombination {
    /// The plan that it works on.
    solution: Option<Solution>,
}

impl Recombination {
    /// One try. Returns the plan that it leads to.
    pub fn step(&mut self, common: &Common, oracle: &mut Oracle) -> Option<Solution> {
        let bounds = common.incumbent.lock();
        let price = bounds.best.score.price;
        let most = price + (price.saturating_sub(bounds.price_bound) / GAP_PARTS).max(1);
        let goes_on =
            |solution: &Solution| solution.score.is_feasible() && solution.score.price <= most;
        let current = self.solution.take().filter(goes_on).unwrap_or_else(|| bounds.best.clone());
        drop(bounds);
        // A plan of the same price, or of one a little higher, leads on to other neighbours.
        let is_detour = oracle.draws.below(TRIES_PER_DETOUR) == 0;
        let rise = if is_detour { most - current.score.price } else { 0 };
        let next = neighbour(common, oracle, &current, rise);
        self.solution = Some(next.clone().unwrap_or(current));
        next
    }
}

/// A plan that is dearer by at most `rise`. The sheets that are cut again are mostly those of a high reduced cost.
fn neighbour(
    common: &Common,
    oracle: &mut Oracle,
    solution: &Solution,
    rise: u128,
) -> Option<Solution> {
    let material = common.material;
    let generation = common.generation.as_ref()?;
    let bound = generation.bound();
    let rate = bound.fractional().rate;
    let allowance = |batch: &Batch| bound.allowance(material, batch.size, rate);
    let reduced_cost = |batch: &Batch| {
        let worth =
            |(item_type, pieces): (usize, u64)| bound.duals[item_type] as f64 * pieces as f64;
        allowance(batch) - rate * batch.pattern.uses().map(worth).sum::<f64>()
    };

    let most_sheets = MOST_SHEETS.start + oracle.draws.below(MOST_SHEETS.len());
    let chance = LEAST_CHANCE + FURTHER_CHANCE * oracle.draws.share();
    let mut kept = merged(solution.batches.iter().cloned());
    let mut taken = Vec::new();
    for batch in &mut kept {
        if oracle.draws.share() < chance + CHANCE_PER_LOSS * reduced_cost(batch) / allowance(batch)
        {
            let sheets = batch.sheets.min(1 + oracle.draws.below(most_sheets) as u64);
            batch.sheets -= sheets;
            taken.push(Batch { sheets, ..batch.clone() });
        }
    }
    let part = Partial::of_part(material, &kept, &taken);
    let limit = Score::of(material, &part.stock, &taken).to_beat()? + 1 + rise;

    // No pattern of a plan within the limit has a reduced cost above this room.
    let lost: f64 = taken.iter().map(|batch| reduced_cost(batch) * batch.sheets as f64).sum();
    let room = lost + (rise + 1) as f64;
    let mut ranked = Vec::new();
    for batch in generation.master().columns.iter().chain(&common.listed) {
        oracle.spend(PATTERN_WORK);
        if batch.pattern.uses().all(|(item_type, pieces)| pieces <= part.demands[item_type])
            && let cost = reduced_cost(batch)
            && cost <= room
        {
            ranked.push(((cost.max(0.0) + EVENNESS * room) * oracle.draws.share().sqrt(), batch));
        }
    }
    ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let drawn = ranked.into_iter().take(PATTERNS).map(|(_, batch)| batch);

    let mut cover = Cover::new(material, oracle, part, drawn.chain(&taken));
    let batches = cover.search(material, oracle, limit, oracle.work() + SEARCH_WORK).best?;
    Some(Solution::new(material, merged(kept.into_iter().chain(batches))))
}
