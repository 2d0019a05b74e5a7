//! Settles a root under its own multipliers, with no further strip table: lists the strips that a pattern
//! worth a target could hold, and combines them.

use crate::knapsack::{Interrupted, Meter};
use crate::model::{FilledStrip, Lot, Problem};
use crate::search::listed::{Combination, Overrun, Partial, Sink, Terms};
use crate::search::{Descent, Incumbent, ListTuning, Worker, work};
use crate::two_stage::lagrangian::{Lagrangian, Precision};
use crate::two_stage::node::StripNode;
use crate::two_stage::workspace::{ListingSpace, Workspace};

/// An evaluation counts for this much more work in the lists' allowance, which matters for the smallest tables.
const EVALUATION_OVERHEAD: u64 = 2000;
/// A combination has at most this many strips.
const MOST_STRIPS: usize = 500;

/// Tries to settle a tightened root by lists of strips, for targets that fall from its bound to the cutoff.
pub(super) fn is_settled(root: &mut StripNode, worker: &mut Worker) -> Result<bool, Interrupted> {
    let Worker { state, problem, incumbent, ref mut meter, .. } = *worker;
    let tuning = &worker.tuning.list;
    let is_far = root.bound - incumbent.cutoff() > root.bound / tuning.most_gap_share;
    if state.goal.list.is_some() || !tuning.is_on || is_far {
        return Ok(false);
    }
    let Workspace { lagrangian, listing: space, .. } = worker.space;
    let start = meter.work();
    worker.statistics.evaluations += 1;
    if !lagrangian.load(problem, root)
        || !lagrangian.evaluate(incumbent.cutoff(), Precision::Exact, meter)?
    {
        return Ok(true);
    }
    let allowance = tuning.evaluations.saturating_mul(meter.work() - start + EVALUATION_OVERHEAD);
    Ok(meter.within(allowance, |meter| {
        let mut descent = Descent::default();
        let mut bound = lagrangian.bound();
        loop {
            let least = descent.target(bound, incumbent.cutoff(), problem.unit);
            let before = meter.work();
            let listing = RootListing { problem, incumbent, tuning, root, least };
            if listing.run(lagrangian, space, meter).is_err() {
                return false;
            } else if least <= incumbent.cutoff() {
                #[cfg(test)]
                support::reached::note("a list settles");
                return true;
            }
            descent.learn(Some(meter.work() - before), bound, problem.unit);
            bound = least - 1;
        }
    }))
}

struct RootListing<'a> {
    problem: &'a Problem<'a>,
    incumbent: &'a Incumbent,
    tuning: &'a ListTuning,
    /// It has no strips yet.
    root: &'a StripNode,
    /// Patterns below this are not searched for.
    least: i64,
}

impl Sink for RootListing<'_> {
    #[inline]
    fn target(&self) -> i64 {
        self.least.max(self.incumbent.cutoff())
    }

    #[inline]
    fn offer<'p>(&self, value: i64, strips: impl Iterator<Item = &'p [u32]>, _: &mut Meter) {
        let filled = |pieces: &[u32]| {
            let lot = |same: &[u32]| Lot { shape: same[0], count: same.len() as u32 };
            FilledStrip { lots: pieces.chunk_by(u32::eq).map(lot).collect(), repeat: 1 }
        };
        self.incumbent.keep(value, || self.root.layout_with(strips.map(filled)));
    }
}

impl RootListing<'_> {
    /// Offers the incumbent every pattern of the root that reaches the target.
    fn run(
        self,
        lagrangian: &Lagrangian,
        space: &mut ListingSpace,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let ListingSpace { listed, profits, left } = space;
        let Self { problem, tuning, root, .. } = self;
        let shapes = &problem.views[root.view].shapes;
        let item_types = &problem.item_types;
        let room = root.open_width;
        left.clear();
        left.extend(item_types.iter().map(|item_type| item_type.demand));
        profits.multipliers.clear();
        profits
            .multipliers
            .extend((0..item_types.len() as u32).map(|index| lagrangian.multiplier(index)));
        let cell = (room / tuning.cells).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut most_profit = 1;
        for (width, profit) in lagrangian.best_strips() {
            // A strip that is narrower than a cell would fit without end.
            let strips = (room >> cell).checked_div(width >> cell).ok_or(Overrun::Memory)?;
            most_profit = most_profit.max(profit as u128 * (1 + u128::from(strips)));
        }
        profits.choose_quantum(most_profit);
        listed.list.clear();
        lagrangian.list_strips(self.target(), meter, |pieces, profit, meter| {
            let width = shapes[pieces[0] as usize].width;
            let quanta = profits.profit_for(profit.into()) as i32;
            listed.list.add(width, quanta, pieces, |shape| shapes[shape as usize].item_type);
            meter.spend(work::LISTED_STRIP)?;
            if listed.list.bytes() > tuning.bytes { Err(Overrun::Memory) } else { Ok(()) }
        })?;
        let terms = Terms { item_types, profits, cell };
        listed.prepare(terms, room, tuning.bytes, meter)?;
        let constant_term = problem.constant_term(&profits.multipliers);
        let combination =
            Combination { terms, sink: self, most_strips: MOST_STRIPS, listed, left, meter };
        combination.run(Partial { room, value: 0, constant_term }, room)
    }
}
