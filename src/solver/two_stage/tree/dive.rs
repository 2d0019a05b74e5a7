//! A diving heuristic: keep the widest strip of the relaxed pattern, adjust the multipliers, and repeat.

use super::tightening::{INNER, tighten};
use crate::knapsack::Interrupted;
use crate::model::{Lots, Problem};
use crate::search::{Effort, Worker};
use crate::two_stage::node::StripNode;

/// Each node of a dive after the first gets this many evaluations.
const EVALUATIONS: usize = 3;

/// Offers the incumbent what it finds on one path down from `start`, and adds its work to `dive_work`.
pub(super) fn dive(
    worker: &mut Worker,
    start: &StripNode,
    dive_work: &mut u64,
) -> Result<(), Interrupted> {
    let before = worker.meter.work();
    worker.run_method("two/dive", |worker| follow(worker, start.clone())).transpose()?;
    *dive_work += worker.meter.work() - before;
    Ok(())
}

fn follow(worker: &mut Worker, mut node: StripNode) -> Result<(), Interrupted> {
    let problem = worker.problem;
    let mut effort = Effort { evaluations: 1, ..INNER };
    while tighten(worker, &mut node, effort)?.is_alive
        && let Some((class, mut strip)) = worker.space.lagrangian.relaxed_strips().next()
    {
        effort.evaluations = EVALUATIONS;
        let repeat = fit_to_demand(problem, &node, &mut strip.lots).min(strip.repeat.div_ceil(2));
        worker.space.lagrangian.store(&mut node);
        if repeat == 0 || strip.lots.is_empty() {
            break;
        }
        node.fill_strips(problem, class, strip.lots, repeat);
    }
    Ok(())
}

/// Trims a strip that has too many of an item type, turned and unturned, and returns how often the
/// demands allow it.
fn fit_to_demand(problem: &Problem, node: &StripNode, lots: &mut Lots) -> u32 {
    let shapes = &problem.views[node.view].shapes;
    let mut repeat = u64::from(u32::MAX);
    for index in 0..lots.len() {
        let shape = lots[index].shape;
        let left = node.position(shape).map_or(0, |position| node.shapes[position].left);
        let twin = lots[..index].iter().find(|lot| Some(lot.shape) == shapes[shape as usize].twin);
        let taken = twin.map_or(0, |lot| u64::from(lot.count));
        let count = u64::from(lots[index].count).min(left - taken);
        lots[index].count = count as u32;
        repeat = repeat.min(left.checked_div(taken + count).unwrap_or(repeat));
    }
    lots.retain(|lot| lot.count > 0);
    repeat as u32
}
