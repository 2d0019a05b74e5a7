//! The steps `bound` and `list`.

use std::collections::BTreeSet;

use super::budget::Budget;
use super::fault::{Fault, ensure};
use super::fillings;
use super::model::Model;
use super::node::Node;
use super::relaxation::Relaxation;

impl Node {
    /// Bounds the node and its children. With `lists`, it first lists the fillings.
    pub fn bound(
        &mut self,
        model: &Model,
        multipliers: &[u64],
        lists: bool,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let relaxation = Relaxation::new(model, self, multipliers, budget)?;
        let Some(relaxation) = relaxation.filter(|relaxation| relaxation.admits_any(model, self))
        else {
            self.children = Some(BTreeSet::new());
            return Ok(());
        };
        if lists {
            ensure(
                self.children.is_none() && !self.profile.is_empty(),
                "there is no strip whose fillings could be listed",
            )?;
            self.children = Some(fillings::list(model, self, &relaxation, budget)?);
        }
        if let Some(mut children) = self.children.take() {
            budget.spend(60 * children.len())?;
            children.retain(|child| relaxation.admits(model, self, child));
            self.children = Some(children);
        }
        relaxation.rule_out(model, self, budget)
    }
}
