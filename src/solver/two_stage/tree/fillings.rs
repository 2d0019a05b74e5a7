//! Level 2: with the profile complete, branches on the pieces of the widest empty strip.
//!
//! A strip can have billions of fillings. So a node lists a batch of the best, in a limited number
//! of steps, and leaves the others to children that go on from there.

use std::cmp::Reverse;

use super::branching::{Branch, Child};
use super::filling_walk::{Filling, FillingWalk, Unlisted};
use crate::knapsack::Interrupted;
use crate::search::Worker;
use crate::two_stage::lagrangian::Precision;
use crate::two_stage::node::StripNode;

/// A batch after the first has this many times as many fillings.
const LATER_BATCH: usize = 8;

/// Children for the best of the `unlisted` fillings that can reach the cutoff, and up to two for the rest.
pub(super) fn fillings(
    node: &mut StripNode,
    unlisted: &Unlisted,
    worker: &mut Worker,
) -> Result<Vec<Child>, Interrupted> {
    let Worker { problem, tuning, ref mut meter, .. } = *worker;
    let lagrangian = &mut worker.space.lagrangian;
    let cutoff = worker.incumbent.cutoff();
    worker.statistics.evaluations += 1;
    // The tables are exact and have the node's own multipliers, so that ranks repeat.
    if !lagrangian.load(problem, node)
        || !lagrangian.evaluate(cutoff, Precision::Exact, meter)?
        || node.profile.is_empty()
    {
        return Ok(Vec::new());
    }
    let (table, span) = lagrangian.widest_strips();
    let walk = FillingWalk::new(&problem.views[node.view], node, table, span, unlisted);
    let size = tuning.batch * if unlisted.after.is_some() { LATER_BATCH } else { 1 };
    let mut batch = Batch { best: Vec::new(), size, has_overflowed: false };
    let mut floor = lagrangian.filling_floor(cutoff);
    let stop = walk.run(floor, tuning.walk_steps, meter, |filling| {
        floor = batch.add(filling).unwrap_or(floor);
        floor
    })?;
    batch.trim();

    let bound = |filling: &Filling| lagrangian.bound_with(filling.profit).min(node.bound);
    let mut children = Vec::with_capacity(batch.best.len() + 2);
    if stop.is_some() {
        let unwalked = Unlisted { below: stop.clone(), ..unlisted.clone() };
        let bound = unlisted.after.as_ref().map_or(lagrangian.bound().min(node.bound), bound);
        children.push(Child::new(bound, Branch::Rest(Box::new(unwalked))));
    }
    if let Some(last) = batch.best.last().filter(|_| batch.has_overflowed) {
        let from = stop.or_else(|| unlisted.from.clone());
        let left_out = Unlisted { below: unlisted.below.clone(), from, after: Some(last.clone()) };
        children.push(Child::new(bound(last), Branch::Rest(Box::new(left_out))));
    }
    let child = |filling: Filling| Child::new(bound(&filling), Branch::Fill(filling.lots));
    children.extend(batch.best.into_iter().rev().map(child));
    Ok(children)
}

/// The best fillings so far.
struct Batch {
    best: Vec<Filling>,
    size: usize,
    has_overflowed: bool,
}

impl Batch {
    /// Returns a profit that later fillings must exceed, when that has risen.
    fn add(&mut self, filling: Filling) -> Option<i64> {
        self.best.push(filling);
        (self.best.len() == 2 * self.size).then(|| {
            self.trim();
            self.best[self.size - 1].profit
        })
    }

    fn trim(&mut self) {
        // The sort is stable and the walk runs in lexicographic order, so this is the order of their ranks.
        self.best.sort_by_key(|filling| Reverse(filling.profit));
        self.has_overflowed |= self.best.len() > self.size;
        self.best.truncate(self.size);
    }
}
