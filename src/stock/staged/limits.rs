//! Runs the tree for limits on the price that rise from the bound by growing margins.

use super::search::{Event, Tree};
use crate::common::Common;
use crate::oracle::Oracle;
use crate::solution::Solution;

/// The tree has turns of this much work.
const TURN_WORK: u64 = 2_000_000;
/// The first margin is one part in this many of the highest price. With one size, the first limit is so the bound.
const FIRST_MARGIN_PARTS: u64 = 200;

#[derive(Default)]
pub(crate) struct BranchAndPrice {
    tree: Option<Tree>,
    /// The limit of the tree's last step.
    limit: u128,
    /// How far above the bound that limit was set.
    margin: u128,
    /// Whether the order is too large, or a tree has ended without a proof.
    pub has_failed: bool,
}

impl BranchAndPrice {
    /// One turn. Returns a plan if it has met one.
    pub fn step(&mut self, common: &Common, oracle: &mut Oracle, end: u64) -> Option<Solution> {
        let material = common.material;
        self.tree = self.tree.take().or_else(|| Tree::new(material, oracle));
        self.has_failed = self.tree.is_none();
        let tree = self.tree.as_mut()?;
        let bound = common.bound();
        if self.limit < bound {
            self.margin =
                self.margin.max(u128::from(material.highest_price() / FIRST_MARGIN_PARTS));
            self.limit = bound.saturating_add(self.margin);
            tree.restart(material);
        }
        self.limit = self.limit.min(common.limit());
        let end = end.min(oracle.work() + TURN_WORK);
        let mut plan = None;
        while !oracle.is_past(end) {
            match tree.step(material, oracle, self.limit) {
                Event::Priced | Event::Split(_) | Event::Leaf(_) | Event::Restart => continue,
                Event::Plan(solution) => plan = Some(solution),
                Event::Refuted => {
                    common.raise(self.limit + 1);
                    self.margin += self.margin * u128::from(tree.has_branched());
                }
                Event::Failed => self.has_failed = true,
            }
            break;
        }
        common.incumbent.lock().offer_duals(&tree.root_bound);
        plan
    }
}
