//! Keeps most sheets of a plan, and searches the known patterns for the cheapest way to cut the rest.

use crate::bounds::DualBound;
use crate::cutter::Cutter;
use crate::draft::{Draft, Partial, Score, merged};
use crate::material::Material;
use crate::proof::cover::Cover;
use crate::tuning::work;
use twocut_problem::Batch;

/// The patterns that one search gets. With few it reaches many more nodes.
const PATTERNS: usize = 200;
/// This share of the room is added to each reduced cost in the draw, so that those of 0 do not always win.
const EVENNESS: f64 = 0.02;
/// A try takes up to so many sheets from a batch, at least and at most.
const SHEETS: (usize, usize) = (2, 9);
/// A try's least chance of taking from a batch, how much more it may be, and what a sheet's loss adds to it.
const LEAST_CHANCE: f64 = 0.3;
const FURTHER_CHANCE: f64 = 0.6;
const CHANCE_PER_LOSS: f64 = 30.0;

/// One try. The sheets that are cut again are mostly those that lose the most against the duals. The
/// result may cost `slack` more than a better plan would.
pub(crate) fn step<'a>(
    material: &Material,
    cutter: &mut Cutter,
    draft: &Draft,
    slack: u128,
    bound: &DualBound,
    patterns: impl Iterator<Item = &'a Batch>,
) -> Option<Draft> {
    let (mut kept, mut taken, rate) =
        (merged(draft.batches.iter().cloned()), Vec::new(), bound.fractional().1);
    let allowance = |batch: &Batch| bound.allowance(material, batch.size, rate);
    let reduced_cost = |batch: &Batch| {
        let worth = |(kind, pieces): (usize, u64)| bound.duals[kind] as f64 * pieces as f64;
        allowance(batch) - rate * batch.pattern.uses().map(worth).sum::<f64>()
    };
    let most = SHEETS.0 + cutter.draws.below(SHEETS.1 - SHEETS.0 + 1);
    let chance = LEAST_CHANCE + FURTHER_CHANCE * cutter.draws.share();
    for batch in &mut kept {
        if cutter.draws.share() < chance + CHANCE_PER_LOSS * reduced_cost(batch) / allowance(batch)
        {
            let sheets = batch.sheets.min(1 + cutter.draws.below(most) as u64);
            batch.sheets -= sheets;
            taken.push(Batch { sheets, ..batch.clone() });
        }
    }
    let start = Partial::of_part(material, &kept, &taken);
    // A plan of the same price, or of one a little higher, leads on to other neighbours.
    let limit = Score::of(material, &start.stock, &taken).to_beat()? + slack;
    let lost: f64 = taken.iter().map(|batch| reduced_cost(batch) * batch.sheets as f64).sum();
    let drawn = draw(cutter, patterns, &start.demands, reduced_cost, lost + slack as f64);
    let mut cover = Cover::new(material, cutter, start, drawn.into_iter().chain(&taken));
    let batches = cover.search(material, cutter, limit, cutter.work() + work::RECOMBINATION).best?;
    Some(Draft::new(material, merged(kept.into_iter().chain(batches))))
}

/// Some of the patterns within the demands and with a reduced cost within `room`, mostly the cheap ones.
fn draw<'a>(
    cutter: &mut Cutter,
    patterns: impl Iterator<Item = &'a Batch>,
    demands: &[u64],
    reduced_cost: impl Fn(&Batch) -> f64,
    room: f64,
) -> Vec<&'a Batch> {
    let mut ranked = Vec::new();
    for batch in patterns {
        cutter.spend(work::KNOWN_PATTERN);
        if batch.pattern.uses().all(|(kind, pieces)| pieces <= demands[kind])
            && let cost = reduced_cost(batch)
            && cost <= room
        {
            ranked.push(((cost.max(0.0) + EVENNESS * room) * cutter.draws.share().sqrt(), batch));
        }
    }
    if ranked.len() > PATTERNS {
        ranked.select_nth_unstable_by(PATTERNS, |a, b| a.0.total_cmp(&b.0));
    }
    ranked.into_iter().take(PATTERNS).map(|own| own.1).collect()
}
