//! A node's relaxation as the bundle method sees it.

use super::filling::Filling;
use super::node::{GroupNode, Setting};
use super::relaxation::{Tables, Traced};
use crate::knapsack::Interrupted;
use crate::search::{Bundle, Relaxation, Worker};

pub(super) struct RelaxedNode<'a> {
    pub setting: &'a Setting<'a>,
    pub node: &'a mut GroupNode,
    /// They have loaded the node.
    pub tables: &'a mut Tables,
    pub traced: &'a mut Traced,
    pub filling: &'a mut Filling,
}

impl Relaxation for RelaxedNode<'_> {
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted> {
        worker.statistics.evaluations += 1;
        let bound =
            self.tables.evaluate(self.setting, self.node, multipliers, &mut worker.meter)?;
        self.node.bound = self.node.bound.min(bound);
        Ok((self.node.bound >= worker.incumbent.cutoff()).then_some(bound))
    }

    fn multipliers(&self) -> &[i64] {
        &self.tables.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        self.tables.is_live[item_type]
    }

    fn trace(
        &mut self,
        is_best: bool,
        bundle: &mut Bundle,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        self.tables.trace(self.setting, self.node, self.traced, &mut worker.meter)?;
        bundle.add_pattern(self.setting.item_types, self.traced.uses.iter().copied());
        if is_best && worker.tuning.heuristics {
            self.filling.offer(self.setting, &self.traced.groups, worker)?;
        }
        Ok(())
    }
}
