//! Settles a root under its own multipliers, with no further strip table: lists the strips that a pattern
//! worth a target could hold, and combines them.

use super::worker::{Space, Worker, Workspace};
use super::{Incumbent, Node};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{FilledStrip, Lot, Problem, View};
use crate::search::listed::{Combination, Overrun, Partial, Sink, Terms};
use crate::search::tuning::ListTuning;
use crate::search::work;
use crate::two_stage::lagrangian::{Evaluated, Precision};

/// A sheet's gain has at most so many bits before each strip's is rounded up.
const GAIN_BITS: u32 = 29;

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
        let Self { problem, incumbent, tuning, meter, .. } = self;
        let (tuning, start) = (&tuning.list, meter.work());
        let is_far = root.bound() - incumbent.needed() > root.bound() / tuning.most_gap_share;
        if self.list.is_some() || !tuning.is_on || is_far {
            return Ok(false);
        }
        let Workspace { relaxation, listing: space, .. } = self.space;
        let Some(mut loaded) = relaxation.load(problem, root) else { return Ok(true) };
        self.statistics.evaluations += 1;
        let Some(evaluated) = loaded.evaluate(incumbent.needed(), Precision::Exact, meter)? else {
            return Ok(true);
        };
        let (top, allowance) = (evaluated.bound(), tuning.allowance(meter.work() - start));
        Ok(meter.within(allowance, |meter| {
            let mut next = Some((top / tuning.first_depth_share).max(problem.unit));
            while let Some(depth) = next {
                let (least, before) = (top - depth, meter.work());
                let listing = Listing { problem, incumbent, tuning, root, least };
                if listing.run(&evaluated, space, meter).is_err() {
                    break;
                } else if least <= incumbent.needed() {
                    #[cfg(test)]
                    support::reached::note("a list settles");
                    return true;
                }
                let work = (meter.work() - before, allowance.saturating_sub(meter.work()));
                next = tuning.next_depth(depth, top - incumbent.needed(), work);
            }
            false
        }))
    }
}

impl Sink for &Listing<'_> {
    #[inline]
    fn target(&self) -> i64 {
        self.least.max(self.incumbent.needed())
    }

    #[inline]
    fn offer<'p>(&self, value: i64, strips: impl Iterator<Item = &'p [u32]>, _: &mut Meter) {
        let filled = |pieces: &[u32]| {
            let lot = |same: &[u32]| Lot { shape: same[0], count: same.len() as u32 };
            FilledStrip { lots: pieces.chunk_by(u32::eq).map(lot).collect(), repeat: 1 }
        };
        self.incumbent.offer(self.problem, value, || self.root.layout_with(strips.map(filled)));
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
        space: &mut Space,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let Space { listed, multipliers, left, pieces } = space;
        let (view, kinds) = (self.view(), &self.problem.kinds);
        let room = self.root.open_width();
        let mut partial = Partial { room, value: 0, owed: 0 };
        multipliers.resize(kinds.len(), 0);
        left.clear();
        left.resize(kinds.len(), 0);
        for (kind, demand, multiplier) in evaluated.kinds() {
            (left[kind], multipliers[kind]) = (demand, multiplier);
            partial.owed += i128::from(multiplier) * i128::from(demand);
        }
        let (mut top, cell) =
            (1, (room / self.tuning.cells).checked_ilog2().map_or(0, |bits| bits + 1));
        for (class, gain) in evaluated.best_strips() {
            let strips = (room >> cell).checked_div(view.class_widths[class as usize] >> cell);
            top = top.max(gain as u128 * (1 + u128::from(strips.ok_or(Overrun::Memory)?)));
        }
        let terms = Terms {
            kinds,
            multipliers,
            quantum: (top.ilog2() + 1).saturating_sub(GAIN_BITS),
            cell,
        };
        listed.list.clear();
        let kind_of = |shape: u32| view.shapes[shape as usize].kind;
        evaluated.list_strips((&self).target(), meter, |lots, gain, meter| {
            pieces.clear();
            for lot in lots {
                if pieces.len() + lot.count as usize > self.tuning.most_depth {
                    return Err(Overrun::Memory);
                }
                pieces.extend(std::iter::repeat_n(lot.shape, lot.count as usize));
            }
            let width = view.shapes[lots[0].shape as usize].width;
            listed.list.add(width, terms.gain_for(gain.into()) as i32, pieces, kind_of);
            meter.spend(work::LISTED_STRIP)?;
            if listed.list.bytes() > self.tuning.bytes { Err(Overrun::Memory) } else { Ok(()) }
        })?;
        listed.prepare(terms, room, self.tuning.bytes, meter)?;
        let most_strips = self.tuning.most_depth;
        Combination { terms, sink: self, most_strips, listed, left, meter }.run(partial, room)
    }
}
