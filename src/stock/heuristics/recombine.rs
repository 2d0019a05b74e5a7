//! Keeps most sheets of a plan, and searches the known patterns for the cheapest way to cut the rest.

use crate::problem::Batch;
use crate::stock::bounds::DualBound;
use crate::stock::cutter::Cutter;
use crate::stock::draft::{Draft, Partial, Score, merged};
use crate::stock::group::Group;
use crate::stock::proof::cover::Cover;

const WORK: u64 = 2_000_000;

/// One try. The sheets that are cut again are mostly those that lose the most against the duals. The
/// result may cost `slack` more than a better plan would.
pub(in crate::stock) fn step<'a>(
    group: &Group,
    cutter: &mut Cutter,
    draft: &Draft,
    slack: u128,
    bound: &DualBound,
    patterns: impl Iterator<Item = &'a Batch>,
) -> Option<Draft> {
    let (mut kept, mut taken, rate) =
        (merged(draft.batches.iter().cloned()), Vec::new(), bound.fractional().1);
    let (most, breadth) = (2 + cutter.draws.below(8), 0.15 + 0.6 * cutter.draws.share());
    for batch in &mut kept {
        let value: f64 = batch
            .pattern
            .uses()
            .map(|(kind, pieces)| bound.duals[kind] as f64 * pieces as f64)
            .sum();
        let loss = 1.0 - value * rate / bound.allowance(group, batch.size, rate);
        if cutter.draws.share() < breadth + 30.0 * loss {
            let sheets = batch.sheets.min(1 + cutter.draws.below(most) as u64);
            batch.sheets -= sheets;
            taken.push(Batch { sheets, ..batch.clone() });
        }
    }
    let start = Partial::of_part(group, &kept, &taken);
    let limit = Score::of(group, &start.stock, &taken).to_beat()?;
    // A plan of the same price, or of one a little higher, leads on to other neighbours.
    let limit = limit + slack;
    let mut seen = 0;
    let is_wanted = |batch: &&Batch| {
        seen += 1;
        batch.pattern.uses().all(|(kind, pieces)| pieces <= start.demands[kind])
    };
    let columns: Vec<&Batch> = patterns.filter(is_wanted).collect();
    cutter.spend(40 * seen);
    let mut cover = Cover::new(group, cutter, start.clone(), columns.into_iter().chain(&taken));
    let batches = cover.search(group, cutter, limit, cutter.work() + WORK).best?;
    Some(Draft::new(group, merged(kept.into_iter().chain(batches))))
}
