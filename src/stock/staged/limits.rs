//! Runs the tree for limits on the price that rise from the bound in growing steps.

use super::search::{Step, Tree};
use super::tuning::{FIRST_STEP_PARTS, TURN_WORK};
use crate::common::Common;
use crate::cutter::Cutter;
use crate::draft::Draft;

#[derive(Default)]
pub(crate) struct BranchAndPrice {
    tree: Option<Tree>,
    /// The limit of the tree's last step.
    limit: u128,
    /// How far above the bound that limit was set.
    step: u128,
    /// Whether the order is too large, or a tree has ended without a proof.
    pub has_failed: bool,
}

impl BranchAndPrice {
    /// One turn. Returns a plan if it has met one.
    pub fn step(&mut self, common: &Common, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = common.material;
        self.tree = self.tree.take().or_else(|| Tree::new(material, cutter));
        self.has_failed = self.tree.is_none();
        let tree = self.tree.as_mut()?;
        let bound = common.bound();
        if self.limit < bound {
            self.step = self.step.max(u128::from(material.highest_price() / FIRST_STEP_PARTS));
            self.limit = bound.saturating_add(self.step);
            tree.restart(material);
        }
        self.limit = self.limit.min(common.limit());
        let end = end.min(cutter.work() + TURN_WORK);
        let mut plan = None;
        while !cutter.is_past(end) {
            match tree.step(material, cutter, self.limit) {
                Step::Priced | Step::Split(_) | Step::Leaf(_) | Step::Restart => continue,
                Step::Plan(draft) => plan = Some(draft),
                Step::Refuted => {
                    common.raise(self.limit + 1);
                    self.step += self.step * u128::from(tree.has_branched());
                }
                Step::Failed => self.has_failed = true,
            }
            break;
        }
        common.record.lock().offer_duals(tree.root_bound());
        plan
    }
}
