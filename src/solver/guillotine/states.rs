//! The exact search top down. A state is the *room* that is left of the sheet, with the counts of what has been cut off.
//!
//! The pattern in a small room is a listed block. In any other room it is one piece, or it has a cut. One side of that cut
//! is at most half of the room, and so is listed. If the list has a join along that axis for it, the cut takes off only
//! one part of that join. Rooms are taken by falling width and length, so a state is dropped for an earlier one with the
//! same counts, no less room and no less value.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use twocut_problem::Direction;

use super::blocks::{Blocks, Cut};
use super::joins::Origin;
use super::pass::Pass;
use super::store::{Candidate, Store};
use crate::knapsack::Meter;
use crate::model::Size;
use crate::search::listed::Overrun;
use crate::search::work;

/// The states of one room each lose a block of one group.
struct Transition {
    /// They come by falling profit.
    states: Range<u32>,
    group: u32,
    axis: Direction,
}

struct TopDown<'a> {
    pass: &'a Pass<'a>,
    blocks: &'a Blocks,
    states: Store,
    /// The transitions that lead to each later room.
    waiting: BTreeMap<Size, Vec<Transition>>,
    waiting_transitions: usize,
    /// The cuts of the current room, and the groups that its last block may come from.
    cuts: Vec<Cut>,
    last_groups: Vec<u32>,
    candidates: Vec<Candidate>,
}

/// Offers every pattern that reaches the target, which rises with each. Returns the number of states that it has kept.
pub(super) fn search(pass: &Pass, blocks: &Blocks, meter: &mut Meter) -> Result<u64, Overrun> {
    let mut search = TopDown {
        pass,
        blocks,
        states: Store::with_root(pass.counts.words()),
        waiting: BTreeMap::new(),
        waiting_transitions: 0,
        cuts: Vec::new(),
        last_groups: Vec::new(),
        candidates: Vec::new(),
    };
    search.look_ahead(pass.grid.sheet, 0, meter)?;
    search.expand(pass.grid.sheet, 0..1, meter)?;
    let mut kept = 1;
    while let Some((room, transitions)) = search.waiting.pop_last() {
        search.waiting_transitions -= transitions.len();
        let best_of = |transition: &Transition| {
            search.states.profits[transition.states.start as usize]
                + blocks.group(transition.group).best
        };
        let best = transitions.iter().map(best_of).max().unwrap_or(0);
        let Some(room_profit) = search.look_ahead(room, best, meter)? else { continue };
        let states = search.arrive(room, &transitions, room_profit, meter)?;
        kept += states.len() as u64;
        search.expand(room, states.clone(), meter)?;
        if pass.grid.is_small(room) {
            search.states.truncate(states.start);
        }
    }
    Ok(kept)
}

impl TopDown<'_> {
    /// Lists the cuts and last blocks with which a state of this profit could reach the floor in `room`. Returns the
    /// most profit that any of them promises.
    fn look_ahead(
        &mut self,
        room: Size,
        profit: i32,
        meter: &mut Meter,
    ) -> Result<Option<i32>, Overrun> {
        let Self { pass, blocks, .. } = *self;
        let floor = pass.floor() - profit;
        meter.spend(work::RECTANGLE + blocks.fitting(pass, room, floor, &mut self.last_groups))?;
        self.cuts.clear();
        if !pass.grid.is_small(room) {
            meter.spend(blocks.cuts(pass, room, floor, &mut self.cuts))?;
        }
        let by_cuts = self.cuts.iter().map(|cut| blocks.group(cut.group).best + cut.rest);
        Ok(by_cuts.chain(self.last_groups.first().map(|&group| blocks.group(group).best)).max())
    }

    /// Stores the states that the transitions lead to. Their room can add at most `room_profit`.
    fn arrive(
        &mut self,
        room: Size,
        transitions: &[Transition],
        room_profit: i32,
        meter: &mut Meter,
    ) -> Result<Range<u32>, Overrun> {
        let Self { pass, blocks, .. } = *self;
        let floor = pass.floor() - room_profit;
        let mut candidates = std::mem::take(&mut self.candidates);
        for transition in transitions {
            self.all_children(transition, floor, meter, |candidate| {
                candidates.push(candidate);
                true
            })?;
            pass.check_memory(self.bytes() + 2 * size_of_val(&candidates[..]))?;
        }
        candidates.sort_unstable_by_key(|candidate| Reverse(candidate.profit));
        meter.add((work::SORTED * candidates.len()) as u64);

        let start = self.states.len();
        let target = pass.target();
        // The states of a small room are finished at once, and are not worth a place in the index.
        let is_indexed = !pass.grid.is_small(room);
        let mut counts = self.states.zero_counts();
        for Candidate { profit, origin } in candidates.drain(..) {
            let Origin::Join(_, [block, state]) = origin else { continue };
            let value = self.states.add_up(state, &blocks.store, block, &mut counts);
            let entry = pass.state_entry(value, origin, room);
            let mut spent = 0;
            let mut vacancy = None;
            if is_indexed {
                spent = work::LOOKUP;
                vacancy = self.states.vacancy_for(&counts, &entry, &mut spent);
            }
            if vacancy.is_some() || !is_indexed {
                spent += work::STORED + work::BOUNDED_TYPE * pass.counts.item_types();
                if pass.bound_on_rest(&counts, room, room_profit) >= target - value {
                    self.states.push(vacancy, &counts, profit, entry);
                }
            }
            meter.spend(spent)?;
        }
        self.candidates = candidates;
        Ok(start..self.states.len())
    }

    /// Whether `test` holds for all children of a transition that keep the demands and reach `floor`. It stops at the
    /// first for which it does not.
    #[inline]
    fn all_children(
        &self,
        transition: &Transition,
        floor: i32,
        meter: &mut Meter,
        mut test: impl FnMut(Candidate) -> bool,
    ) -> Result<bool, Overrun> {
        let Transition { ref states, group, axis } = *transition;
        let blocks = &self.blocks.store;
        let best_state = self.states.profits[states.start as usize];
        let mut holds = true;
        meter.add(work::SIZE_PAIR as u64);
        for block in self.blocks.group(group).blocks.clone() {
            let block_profit = blocks.profits[block as usize];
            if block_profit + best_state < floor || !holds {
                break;
            }
            if blocks.entries[block as usize].origin.is_join_along(axis) {
                continue;
            }
            let visit = |state: u32| {
                let profit = block_profit + self.states.profits[state as usize];
                holds = test(Candidate { profit, origin: Origin::Join(axis, [block, state]) });
                holds
            };
            let looks = self.states.partners(
                states.clone(),
                floor - block_profit,
                blocks.counts(block),
                &self.pass.counts,
                visit,
            );
            meter.spend(work::BLOCK + work::PARTNER * looks)?;
        }
        Ok(holds)
    }

    /// Gives the states of a room their last blocks, and files each transition that has a child.
    fn expand(&mut self, room: Size, states: Range<u32>, meter: &mut Meter) -> Result<(), Overrun> {
        if states.is_empty() {
            return Ok(());
        }
        for state in states.clone() {
            self.blocks.finish(self.pass, &self.states, state, &self.last_groups, meter)?;
        }
        for &Cut { axis, group, rest } in &self.cuts {
            let transition = Transition { states: states.clone(), group, axis };
            let is_barren =
                self.all_children(&transition, self.pass.floor() - rest, meter, |_| false)?;
            if !is_barren {
                let room_left = room.less(self.blocks.group(group).size, axis);
                self.waiting.entry(room_left).or_default().push(transition);
                self.waiting_transitions += 1;
                meter.add(work::WAITING as u64);
            }
        }
        self.pass.check_memory(self.bytes())
    }

    fn bytes(&self) -> usize {
        // Vectors double their capacity, and each room takes as much as eight transitions.
        let waiting =
            (2 * self.waiting_transitions + 8 * self.waiting.len()) * size_of::<Transition>();
        self.blocks.bytes() + self.states.bytes() + waiting
    }
}
