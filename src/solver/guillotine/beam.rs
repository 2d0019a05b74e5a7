//! Searches top down with only the best states. Those whose rectangles have about the same area compete.

use std::cmp::Reverse;

use super::blocks::Blocks;
use super::counts::Words;
use super::cuts::Cut;
use super::grid::Size;
use super::joins::Made;
use super::pass::Pass;
use super::states::finish;
use super::store::{Entry, Store};
use crate::knapsack::Meter;
use crate::problem::Direction;
use crate::solver::listed::Overrun;
use crate::solver::work;

const BANDS: usize = 64;
/// For each state that it keeps, a band compares so many by their full bounds.
const COMPARED: usize = 3;

#[derive(Clone, Copy)]
struct Child {
    /// Its gain with the inside table's for its rectangle.
    promise: i32,
    room: Size,
    axis: Direction,
    block: u32,
    state: u32,
}

#[derive(Clone, Default)]
struct Band {
    children: Vec<Child>,
    /// The least promise that can still get in.
    floor: i32,
}

impl Band {
    fn keep_best(&mut self, count: usize) {
        if self.children.len() > count {
            let first_lost =
                self.children.select_nth_unstable_by_key(count, |own| Reverse(own.promise)).1;
            self.floor = first_lost.promise + 1;
            self.children.truncate(count);
        }
    }
}

struct Beam<'a> {
    pass: &'a Pass<'a>,
    blocks: &'a Blocks,
    breadth: usize,
    store: Store,
    bands: Vec<Band>,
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
    let (store, bands) = (Store::with_root(pass.counts.words()), vec![Band::default(); BANDS]);
    let mut beam = Beam { pass, blocks, breadth, store, bands, cuts: Vec::new(), last: Vec::new() };
    let waiting = 2 * BANDS * 2 * COMPARED * breadth * size_of::<Child>();
    pass.check_memory(blocks.bytes() + waiting)?;
    beam.expand(0, pass.grid.sheet, meter)?;
    #[cfg(test)]
    crate::support::reached::note("a beam of blocks");
    let mut is_full = false;
    for at in 0..BANDS {
        // A state's children may be in its own band.
        while !beam.bands[at].children.is_empty() {
            is_full |= beam.bands[at].children.len() >= breadth;
            for (state, room) in beam.select(at, meter)? {
                beam.expand(state, room, meter)?;
            }
            pass.check_memory(blocks.bytes() + waiting + beam.store.bytes())?;
        }
    }
    Ok(is_full)
}

impl Beam<'_> {
    /// Stores the best of a band's children, and returns them with their rectangles.
    fn select(&mut self, band: usize, meter: &mut Meter) -> Result<Vec<(u32, Size)>, Overrun> {
        let (pass, blocks, band) = (self.pass, &self.blocks.store, &mut self.bands[band]);
        band.keep_best(COMPARED * self.breadth);
        let (mut counts, mut ranked) = (Words::from_elem(0, pass.counts.words()), Vec::new());
        for child in std::mem::take(&mut band.children) {
            let value = self.store.add_up(child.state, blocks, child.block, &mut counts);
            let bound =
                pass.bound((&counts, value), child.room, pass.relaxation.inside.at(child.room));
            ranked.extend((bound >= pass.target()).then_some((bound, child)));
            meter.spend(work::SORTED + work::BOUNDED_KIND * pass.counts.kinds())?;
        }
        ranked.sort_unstable_by_key(|(bound, child)| Reverse((*bound, child.room)));
        let (mut kept, sheet) = (Vec::new(), pass.grid.sheet);
        for (_, Child { room, axis, block, state, .. }) in ranked {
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
        let (need, per_area) = (pass.need(), (BANDS - 1) as f32 / pass.grid.sheet.area() as f32);
        let band_of = |area: u64| BANDS - 1 - ((area as f32 * per_area) as usize).min(BANDS - 1);
        let reached = &self.bands[band_of(room.area())..=band_of(room.area() / 2)];
        let floor = reached.iter().map(|band| band.floor).min().unwrap_or(0).max(need);
        looks += blocks.cuts(pass, room, floor - gain, &mut self.cuts);
        for &Cut { axis, sized, rest } in &self.cuts {
            let sized = &blocks.sizes[sized as usize];
            let room = room.less(sized.size, axis);
            let band = &mut self.bands[band_of(room.area())];
            let own = (sized.blocks.clone(), band.floor.max(need) - gain - rest);
            looks += work::BLOCK
                + work::PARTNER
                    * blocks.store.partners(own, self.store.counts(state), &pass.counts, |block| {
                        let promise = gain + blocks.store.gains[block as usize] + rest;
                        band.children.push(Child { promise, room, axis, block, state });
                        true
                    });
            if band.children.len() >= 2 * COMPARED * self.breadth {
                looks += work::SELECTED * band.children.len();
                band.keep_best(COMPARED * self.breadth);
            }
        }
        Ok(meter.spend(looks)?)
    }
}
