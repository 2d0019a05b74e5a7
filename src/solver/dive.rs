//! A heuristic: keep the widest strip of the relaxed pattern, adjust the multipliers, repeat.

use super::layout::Lots;
use super::node::Node;
use super::worker::{Effort, Worker};
use crate::knapsack::Interrupted;

impl Worker<'_> {
    /// Offers the incumbent what it finds on one path down from `start`.
    pub fn dive(&mut self, start: &Node) -> Result<(), Interrupted> {
        let work_before = self.meter.work();
        let mut node = start.clone();
        let mut effort = Effort { evaluations: 1, ..Effort::DIVE };
        while self.tighten(&mut node, effort)? {
            effort = Effort::DIVE;
            let relaxation = &self.space.relaxation;
            let Some((class, mut strip)) = relaxation.relaxed_strips().next() else { break };
            let repeat = self.fit_to_demand(&node, &mut strip.lots).min(strip.repeat.div_ceil(2));
            relaxation.store(&mut node);
            if repeat == 0 || strip.lots.is_empty() {
                break;
            }
            node.fill_strips(self.problem, class, strip.lots, repeat);
        }
        self.dive_work += self.meter.work() - work_before;
        Ok(())
    }

    /// Trims a strip that has too many of a kind, turned and unturned, and returns how often the
    /// demands allow it.
    fn fit_to_demand(&self, node: &Node, lots: &mut Lots) -> u32 {
        let shapes = &self.problem.views[node.view].shapes;
        let mut repeat = u64::from(u32::MAX);
        for index in 0..lots.len() {
            let shape = lots[index].shape;
            let left = node.position(shape).map_or(0, |position| node.shapes[position].left);
            let twin =
                lots[..index].iter().find(|lot| Some(lot.shape) == shapes[shape as usize].twin);
            let taken = twin.map_or(0, |lot| u64::from(lot.count));
            let count = u64::from(lots[index].count).min(left - taken);
            lots[index].count = count as u32;
            repeat = repeat.min(left.checked_div(taken + count).unwrap_or(repeat));
        }
        lots.retain(|lot| lot.count > 0);
        repeat as u32
    }
}
