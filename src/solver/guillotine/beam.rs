//! Searches top down with only the best states. Those whose rectangles have about the same area compete.

use std::cmp::Reverse;

use twocut_problem::Direction;

use super::blocks::Blocks;
use super::cuts::Cut;
use super::joins::Made;
use super::pass::Pass;
use super::states::finish;
use super::store::{Entry, Store};
use crate::knapsack::Meter;
use crate::model::{Size, Words};
use crate::search::listed::Overrun;
use crate::search::{Bands, work};

/// For each state that it keeps, a band compares so many by their full bounds.
const COMPARED: usize = 6;

#[derive(Clone, Copy)]
struct Child {
    room: Size,
    axis: Direction,
    block: u32,
    state: u32,
}

struct Beam<'a> {
    pass: &'a Pass<'a>,
    blocks: &'a Blocks,
    breadth: usize,
    store: Store,
    bands: Bands<Child>,
    cuts: Vec<Cut>,
    last: Vec<u32>,
}

/// Returns whether it has dropped any state for lack of breadth.
pub(super) fn search(
    pass: &Pass,
    blocks: &Blocks,
    breadth: usize,
    meter: &mut Meter,
) -> Result<bool, Overrun> {
    let (store, bands) =
        (Store::with_root(pass.counts.words()), Bands::new(pass.grid.sheet.area()));
    let mut beam = Beam { pass, blocks, breadth, store, bands, cuts: Vec::new(), last: Vec::new() };
    let waiting = Bands::<Child>::bytes(COMPARED * breadth);
    pass.check_memory(blocks.bytes() + waiting)?;
    beam.expand(0, pass.grid.sheet, meter)?;
    #[cfg(test)]
    support::reached::note("a beam of blocks");
    let mut is_full = false;
    while let Some(band) = beam.bands.first_waiting() {
        is_full |= beam.bands.all[band].children.len() >= breadth;
        for (state, room) in beam.select(band, meter)? {
            beam.expand(state, room, meter)?;
        }
        pass.check_memory(blocks.bytes() + waiting + beam.store.bytes())?;
    }
    Ok(is_full)
}

impl Beam<'_> {
    /// Stores the best of a band's children, and returns them with their rectangles.
    fn select(&mut self, band: usize, meter: &mut Meter) -> Result<Vec<(u32, Size)>, Overrun> {
        let (pass, blocks, band) = (self.pass, &self.blocks.store, &mut self.bands.all[band]);
        let (mut counts, mut ranked) = (Words::from_elem(0, pass.counts.words()), Vec::new());
        for (_, child) in band.take(COMPARED * self.breadth) {
            let value = self.store.add_up(child.state, blocks, child.block, &mut counts);
            let bound =
                pass.bound((&counts, value), child.room, pass.relaxation.inside.at(child.room));
            ranked.extend((bound >= pass.target()).then_some((bound, child)));
            meter.spend(work::SORTED + work::BOUNDED_TYPE * pass.counts.item_types())?;
        }
        ranked.sort_unstable_by_key(|(bound, child)| Reverse((*bound, child.room)));
        let (mut kept, sheet) = (Vec::new(), pass.grid.sheet);
        for (_, Child { room, axis, block, state }) in ranked {
            let value = self.store.add_up(state, blocks, block, &mut counts);
            let (length, width) = (sheet.length - room.length, sheet.width - room.width);
            if let Some(slot) = self.store.slot_for(&counts, length, value, &mut 0) {
                let gain = self.store.gains[state as usize] + blocks.gains[block as usize];
                let made = Made::Join(axis, [block, state]);
                kept.push((self.store.len(), room));
                self.store.push(
                    Some(slot),
                    &counts,
                    gain,
                    Entry { value, made, length, width, least_part: 0 },
                );
            }
            meter.spend(work::LOOKUP)?;
            if kept.len() == self.breadth {
                break;
            }
        }
        Ok(kept)
    }

    fn expand(&mut self, state: u32, room: Size, meter: &mut Meter) -> Result<(), Overrun> {
        let (pass, blocks, gain) = (self.pass, self.blocks, self.store.gains[state as usize]);
        let mut looks = blocks.fitting(pass, room, pass.need() - gain, &mut self.last);
        self.last.sort_unstable_by_key(|&sized| Reverse(blocks.sizes[sized as usize].best));
        finish(pass, (&self.store, state), (blocks, &self.last), meter)?;
        let (need, bands) = (pass.need(), &mut self.bands);
        let reached = &bands.all[bands.of(room.area())..=bands.of(room.area() / 2)];
        let floor = reached.iter().map(|band| band.floor).min().unwrap_or(0).max(need);
        looks += blocks.cuts(pass, room, floor - gain, &mut self.cuts);
        for &Cut { axis, sized, rest } in &self.cuts {
            let sized = &blocks.sizes[sized as usize];
            let room = room.less(sized.size, axis);
            let at = bands.of(room.area());
            let band = &mut bands.all[at];
            let own = (sized.blocks.clone(), band.floor.max(need) - gain - rest);
            looks += work::BLOCK
                + work::PARTNER
                    * blocks.store.partners(own, self.store.counts(state), &pass.counts, |block| {
                        let promise = gain + blocks.store.gains[block as usize] + rest;
                        band.children.push((promise, Child { room, axis, block, state }));
                        true
                    });
            looks += band.thin(COMPARED * self.breadth);
        }
        Ok(meter.spend(looks)?)
    }
}
