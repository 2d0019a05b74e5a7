//! Settles a root under its own multipliers, with no further strip table: lists the strips that a pattern
//! worth a target could hold, and combines them.

use crate::knapsack::{Interrupted, Meter};
use crate::model::{FilledStrip, Lot, Problem, View};
use crate::search::listed::{Combination, Overrun, Partial, Sink, Terms};
use crate::search::{Descent, Incumbent, ListTuning, Worker, work};
use crate::two_stage::lagrangian::{Evaluated, Precision};
use crate::two_stage::node::Node;
use crate::two_stage::workspace::{ListingSpace, Workspace};

/// Each evaluation counts for so much more work, which matters for the smallest tables.
const EVALUATION_OVERHEAD: u64 = 2000;
/// A strip has at most so many pieces, and a sheet so many strips.
const MOST_DEPTH: usize = 500;

struct Listing<'a> {
    problem: &'a Problem<'a>,
    incumbent: &'a Incumbent,
    tuning: &'a ListTuning,
    /// It has no strips yet.
    root: &'a Node,
    /// Patterns below this are not searched for.
    least: i64,
}

impl Worker<'_> {
    /// Tries to settle a tightened root by lists of strips, for targets that fall step by step from its
    /// bound to the needed value.
    pub(super) fn is_settled(&mut self, root: &mut Node) -> Result<bool, Interrupted> {
        let Self { problem, incumbent, tuning, ref mut meter, .. } = *self;
        let (tuning, start) = (&tuning.list, meter.work());
        let is_far = root.bound() - incumbent.cutoff() > root.bound() / tuning.most_gap_share;
        if self.state.goal.list.is_some() || !tuning.is_on || is_far {
            return Ok(false);
        }
        let Workspace { relaxation, listing: space, .. } = self.space;
        let Some(mut loaded) = relaxation.load(problem, root) else { return Ok(true) };
        self.statistics.evaluations += 1;
        let Some(evaluated) = loaded.evaluate(incumbent.cutoff(), Precision::Exact, meter)? else {
            return Ok(true);
        };
        let top = evaluated.bound();
        let allowance =
            tuning.evaluations.saturating_mul(meter.work() - start + EVALUATION_OVERHEAD);
        Ok(meter.within(allowance, |meter| {
            let mut descent = Descent::default();
            let mut bound = top;
            loop {
                let least = descent.target(bound, incumbent.cutoff(), problem.unit);
                let before = meter.work();
                let listing = Listing { problem, incumbent, tuning, root, least };
                if listing.run(&evaluated, space, meter).is_err() {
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
}

impl Sink for &Listing<'_> {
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

impl Listing<'_> {
    fn view(&self) -> &View {
        &self.problem.views[self.root.view()]
    }

    /// Offers the incumbent every pattern of the root that reaches the target.
    fn run(
        &self,
        evaluated: &Evaluated,
        space: &mut ListingSpace,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let ListingSpace { listed, gains, left, pieces } = space;
        let (view, item_types) = (self.view(), &self.problem.item_types);
        let room = self.root.open_width();
        let mut partial = Partial { room, value: 0, constant_term: 0 };
        gains.multipliers.resize(item_types.len(), 0);
        left.clear();
        left.resize(item_types.len(), 0);
        for (item_type, demand, multiplier) in evaluated.item_types() {
            (left[item_type], gains.multipliers[item_type]) = (demand, multiplier);
            partial.constant_term += i128::from(multiplier) * i128::from(demand);
        }
        let (mut top, cell) =
            (1, (room / self.tuning.cells).checked_ilog2().map_or(0, |bits| bits + 1));
        for (class, gain) in evaluated.best_strips() {
            let strips = (room >> cell).checked_div(view.class_widths[class as usize] >> cell);
            top = top.max(gain as u128 * (1 + u128::from(strips.ok_or(Overrun::Memory)?)));
        }
        gains.choose_quantum(top);
        let terms = Terms { item_types, profits: gains, cell };
        listed.list.clear();
        let type_of = |shape: u32| view.shapes[shape as usize].item_type;
        evaluated.list_strips((&self).target(), meter, |lots, gain, meter| {
            pieces.clear();
            for lot in lots {
                if pieces.len() + lot.count as usize > MOST_DEPTH {
                    return Err(Overrun::Memory);
                }
                pieces.extend(std::iter::repeat_n(lot.shape, lot.count as usize));
            }
            let width = view.shapes[lots[0].shape as usize].width;
            listed.list.add(width, terms.profits.profit_for(gain.into()) as i32, pieces, type_of);
            meter.spend(work::LISTED_STRIP)?;
            if listed.list.bytes() > self.tuning.bytes { Err(Overrun::Memory) } else { Ok(()) }
        })?;
        listed.prepare(terms, room, self.tuning.bytes, meter)?;
        Combination { terms, sink: self, most_strips: MOST_DEPTH, listed, left, meter }
            .run(partial, room)
    }
}
