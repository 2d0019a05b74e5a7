//! Level 2: with the profile complete, branches on the pieces of the widest empty strip.
//!
//! A strip can have billions of fillings. So a node lists a batch of the best, in a limited number
//! of steps, and leaves the others to children that go on from there.

use std::cmp::Reverse;

use super::branching::{Branch, Child};
use super::filling_walk::{FillingWalk, Stretch};
use super::unlisted::Unlisted;
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Lots, Problem};
use crate::search::Tuning;
use crate::two_stage::lagrangian::Evaluated;
use crate::two_stage::node::Node;

/// Children for the best of the `unlisted` fillings that can reach `needed`, and up to two for the
/// rest. The tables must be exact and have the node's own multipliers, so that ranks repeat.
pub(super) fn children(
    problem: &Problem,
    node: &Node,
    evaluated: &Evaluated,
    unlisted: &Unlisted,
    needed: i64,
    tuning: &Tuning,
    meter: &mut Meter,
) -> Result<Vec<Child>, Interrupted> {
    let (table, span) = evaluated.widest_strips();
    let walk = FillingWalk::new(&problem.views[node.view()], node, table, span, &unlisted.stretch);
    let batch = tuning.batch * if unlisted.after.is_some() { 8 } else { 1 };
    let mut best = BestFillings { found: Vec::new(), batch, overflowed: false };
    let mut floor = evaluated.filling_floor(needed);
    let stop = walk.run(floor, tuning.walk_steps, meter, |lots, gain| {
        if !unlisted.is_listed(lots, gain) {
            floor = best.add(gain, lots.clone()).unwrap_or(floor);
        }
        floor
    })?;
    best.trim();

    let child = |gain, branch| Child::new(evaluated.bound_with(gain).min(node.bound()), branch);
    let rest = |stretch, after| Branch::Rest(Box::new(Unlisted { stretch, after }));
    let Stretch { below, from } = unlisted.stretch.clone();
    let mut children = Vec::with_capacity(best.found.len() + 2);
    if stop.is_some() {
        let unwalked = Stretch { below: stop.clone(), from: from.clone() };
        let gain = unlisted.after.as_ref().map_or(evaluated.best_filling(), |after| after.0);
        children.push(child(gain, rest(unwalked, unlisted.after.clone())));
    }
    if let Some(last) = best.found.last().filter(|_| best.overflowed) {
        children
            .push(child(last.0, rest(Stretch { below, from: stop.or(from) }, Some(last.clone()))));
    }
    let fillings = best.found.into_iter().rev().map(|(gain, lots)| child(gain, Branch::Fill(lots)));
    children.extend(fillings);
    Ok(children)
}

struct BestFillings {
    found: Vec<(i64, Lots)>,
    batch: usize,
    overflowed: bool,
}

impl BestFillings {
    /// Returns a gain that later fillings must exceed, when that has risen.
    fn add(&mut self, gain: i64, lots: Lots) -> Option<i64> {
        self.found.push((gain, lots));
        (self.found.len() == 2 * self.batch).then(|| {
            self.trim();
            self.found[self.batch - 1].0
        })
    }

    fn trim(&mut self) {
        // Stable, and the walk runs in lexicographic order.
        self.found.sort_by_key(|&(gain, _)| Reverse(gain));
        self.overflowed |= self.found.len() > self.batch;
        self.found.truncate(self.batch);
    }
}
