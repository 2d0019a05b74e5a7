//! Searches top down. A state is the rectangle that is left and the counts that have been cut off.
//!
//! The pattern in a small rectangle is a listed block. In another it is one piece, or has a cut, and then one
//! of its parts along that axis is at most half of it, and so listed. If the list has a join along that axis
//! for it, the cut takes off only one of that join's parts. Rectangles are taken by falling width and length,
//! so a state is dropped for an earlier one with the same counts, no less room and no less value.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use twocut_problem::Direction;

use super::blocks::Blocks;
use super::cuts::Cut;
use super::joins::Made;
use super::pass::Pass;
use super::store::{Candidate, Entry, Store};
use crate::knapsack::Meter;
use crate::model::{Size, Words};
use crate::search::listed::Overrun;
use crate::search::work;

/// The states of one rectangle, by falling gain, which lose a block of one size.
struct Step {
    states: Range<u32>,
    sized: u32,
    axis: Direction,
}

struct States<'a> {
    pass: &'a Pass<'a>,
    blocks: &'a Blocks,
    store: Store,
    /// The steps that lead to each rectangle.
    open: BTreeMap<Size, Vec<Step>>,
    steps: usize,
    cuts: Vec<Cut>,
    /// The sizes that may be the last in the current rectangle.
    last: Vec<u32>,
    candidates: Vec<Candidate>,
}

/// Offers every pattern that reaches the target, which rises with each. Returns the states that it has kept.
pub(super) fn search(pass: &Pass, blocks: &Blocks, meter: &mut Meter) -> Result<u64, Overrun> {
    let (store, (open, cuts, last, candidates)) =
        (Store::with_root(pass.counts.words()), Default::default());
    let mut own = States { pass, blocks, store, open, steps: 0, cuts, last, candidates };
    own.look_ahead(pass.grid.sheet, 0, meter)?;
    own.go_on(pass.grid.sheet, 0..1, meter)?;
    let mut kept = 1;
    while let Some((room, steps)) = own.open.pop_last() {
        own.steps -= steps.len();
        let best = |step: &Step| {
            own.store.gains[step.states.start as usize] + blocks.sizes[step.sized as usize].best
        };
        let best = steps.iter().map(best).max().unwrap_or(0);
        let Some(gain) = own.look_ahead(room, best, meter)? else { continue };
        let states = own.arrive(room, &steps, gain, meter)?;
        kept += states.len() as u64;
        own.go_on(room, states.clone(), meter)?;
        if pass.grid.is_small(room) {
            own.store.truncate(states.start);
        }
    }
    Ok(kept)
}

impl States<'_> {
    /// Lists what a state with this gain could do in a rectangle, and returns the most that it could gain there.
    fn look_ahead(
        &mut self,
        room: Size,
        gain: i32,
        meter: &mut Meter,
    ) -> Result<Option<i32>, Overrun> {
        let (pass, blocks, floor) = (self.pass, self.blocks, self.pass.need() - gain);
        meter.spend(work::RECTANGLE + blocks.fitting(pass, room, floor, &mut self.last))?;
        self.cuts.clear();
        if !pass.grid.is_small(room) {
            meter.spend(blocks.cuts(pass, room, floor, &mut self.cuts))?;
        }
        let best = |sized: u32| blocks.sizes[sized as usize].best;
        self.last.sort_unstable_by_key(|&sized| Reverse(best(sized)));
        let by_cuts = self.cuts.iter().map(|cut| best(cut.sized) + cut.rest);
        Ok(by_cuts.chain(self.last.first().map(|&sized| best(sized))).max())
    }

    /// Stores the states of a rectangle that gains at most `most`.
    fn arrive(
        &mut self,
        room: Size,
        steps: &[Step],
        most: i32,
        meter: &mut Meter,
    ) -> Result<Range<u32>, Overrun> {
        let (pass, blocks, floor) = (self.pass, self.blocks, self.pass.need() - most);
        let mut candidates = std::mem::take(&mut self.candidates);
        for step in steps {
            self.pairs(step, floor, meter, |candidate| {
                candidates.push(candidate);
                true
            })?;
            pass.check_memory(self.bytes() + 2 * size_of_val(&candidates[..]))?;
        }
        candidates.sort_unstable_by_key(|own| Reverse(own.gain));
        meter.add((work::SORTED * candidates.len()) as u64);
        let (start, target, is_small) = (self.store.len(), pass.target(), pass.grid.is_small(room));
        let (length, width) =
            (pass.grid.sheet.length - room.length, pass.grid.sheet.width - room.width);
        let mut counts = Words::from_elem(0, pass.counts.words());
        for Candidate { gain, made } in candidates.drain(..) {
            let Made::Join(_, [block, state]) = made else { continue };
            let (value, mut looks) =
                (self.store.add_up(state, &blocks.store, block, &mut counts), 0);
            // The states of a small rectangle go at once, and are not worth an index.
            let slot = (!is_small).then(|| self.store.slot_for(&counts, length, value, &mut looks));
            if !matches!(slot, Some(None)) {
                looks += work::STORED + work::BOUNDED_TYPE * pass.counts.item_types();
                if pass.bound((&counts, value), room, most) >= target {
                    let entry = Entry { value, made, length, width, least_part: 0 };
                    self.store.push(slot.flatten(), &counts, gain, entry);
                }
            }
            meter.spend(if is_small { looks } else { looks + work::LOOKUP })?;
        }
        self.candidates = candidates;
        Ok(start..self.store.len())
    }

    /// Calls `found` for each state and block of a step that keep the demands and gain `floor` together, while it
    /// returns true. Returns whether it always did.
    #[inline]
    fn pairs(
        &self,
        step: &Step,
        floor: i32,
        meter: &mut Meter,
        mut found: impl FnMut(Candidate) -> bool,
    ) -> Result<bool, Overrun> {
        let (blocks, best) = (&self.blocks.store, self.store.gains[step.states.start as usize]);
        let (all, mut goes_on) = (self.blocks.sizes[step.sized as usize].blocks.clone(), true);
        meter.add(work::SIZE_PAIR as u64);
        for block in all.take_while(|&own| blocks.gains[own as usize] + best >= floor) {
            if blocks.entries[block as usize].is_join(step.axis) {
                continue;
            }
            let gain = blocks.gains[block as usize];
            let states = (step.states.clone(), floor - gain);
            let looks =
                self.store.partners(states, blocks.counts(block), &self.pass.counts, |state| {
                    let gain = gain + self.store.gains[state as usize];
                    goes_on =
                        found(Candidate { gain, made: Made::Join(step.axis, [block, state]) });
                    goes_on
                });
            meter.spend(work::BLOCK + work::PARTNER * looks)?;
            if !goes_on {
                break;
            }
        }
        Ok(goes_on)
    }

    /// Gives the states of a rectangle their last blocks, and notes their steps.
    fn go_on(&mut self, room: Size, states: Range<u32>, meter: &mut Meter) -> Result<(), Overrun> {
        if states.is_empty() {
            return Ok(());
        }
        for state in states.clone() {
            finish(self.pass, (&self.store, state), (self.blocks, &self.last), meter)?;
        }
        for &Cut { axis, sized, rest } in &self.cuts {
            let step = Step { states: states.clone(), sized, axis };
            if !self.pairs(&step, self.pass.need() - rest, meter, |_| false)? {
                let left = room.less(self.blocks.sizes[sized as usize].size, axis);
                self.open.entry(left).or_default().push(step);
                self.steps += 1;
                meter.add(work::WAITING as u64);
            }
        }
        self.pass.check_memory(self.bytes())
    }

    fn bytes(&self) -> usize {
        let waiting = 2 * self.steps * size_of::<Step>() + self.open.len() * 8 * size_of::<Step>();
        self.blocks.bytes() + self.store.bytes() + waiting
    }
}

/// Offers a state with each block of these sizes that brings it to the target. They are by falling best gain.
pub(super) fn finish(
    pass: &Pass,
    (states, state): (&Store, u32),
    (blocks, sizes): (&Blocks, &[u32]),
    meter: &mut Meter,
) -> Result<(), Overrun> {
    let (floor, value) =
        (pass.need() - states.gains[state as usize], states.entries[state as usize].value);
    let (mut outcome, mut looks, mut lacking) = (Ok(()), 0, pass.target() - value);
    let sizes = sizes.iter().map(|&sized| &blocks.sizes[sized as usize]);
    for sized in sizes.take_while(|own| own.best >= floor) {
        let own = (sized.blocks.clone(), floor);
        looks += work::BLOCK
            + work::PARTNER
                * blocks.store.partners(own, states.counts(state), &pass.counts, |block| {
                    if blocks.store.entries[block as usize].value >= lacking && outcome.is_ok() {
                        outcome = pass.offer((states, state), (&blocks.store, block));
                        lacking = pass.target() - value;
                    }
                    outcome.is_ok()
                });
    }
    outcome?;
    Ok(meter.spend(looks)?)
}
