//! The search top down as a beam search. States whose rooms have about the same area compete, and only the best go on.

use std::cmp::Reverse;

use twocut_problem::Direction;

use super::blocks::{Blocks, Cut};
use super::joins::Origin;
use super::pass::Pass;
use super::store::Store;
use crate::knapsack::Meter;
use crate::model::Size;
use crate::search::listed::Overrun;
use crate::search::{Bands, work};

/// For each state that it keeps, a band compares this many children by their full bounds.
const COMPARED: usize = 6;

/// What a state becomes when a block is cut off.
#[derive(Clone, Copy)]
struct Child {
    room: Size,
    axis: Direction,
    block: u32,
    parent: u32,
}

struct Beam<'a> {
    pass: &'a Pass<'a>,
    blocks: &'a Blocks,
    breadth: usize,
    states: Store,
    bands: Bands<Child>,
    cuts: Vec<Cut>,
    last_groups: Vec<u32>,
}

/// Offers the patterns that it finds. Returns whether it has dropped any state for lack of breadth.
pub(super) fn search(
    pass: &Pass,
    blocks: &Blocks,
    breadth: usize,
    meter: &mut Meter,
) -> Result<bool, Overrun> {
    let states = Store::with_root(pass.counts.words());
    let bands = Bands::new(pass.grid.sheet.area());
    let mut beam =
        Beam { pass, blocks, breadth, states, bands, cuts: Vec::new(), last_groups: Vec::new() };
    let fixed_bytes = blocks.bytes() + Bands::<Child>::bytes(COMPARED * breadth);
    pass.check_memory(fixed_bytes)?;
    beam.expand(0, pass.grid.sheet, meter)?;
    #[cfg(test)]
    support::reached::note("a beam of blocks");
    let mut is_full = false;
    while let Some(band) = beam.bands.first_waiting() {
        is_full |= beam.bands.all[band].children.len() >= breadth;
        beam.advance(band, meter)?;
        pass.check_memory(fixed_bytes + beam.states.bytes())?;
    }
    Ok(is_full)
}

impl Beam<'_> {
    /// Stores and expands the best children of a band.
    fn advance(&mut self, band: usize, meter: &mut Meter) -> Result<(), Overrun> {
        let pass = self.pass;
        let blocks = &self.blocks.store;
        let mut counts = self.states.zero_counts();
        let mut ranked = Vec::new();
        for (_, child) in self.bands.all[band].take(COMPARED * self.breadth) {
            let value = self.states.add_up(child.parent, blocks, child.block, &mut counts);
            let rest = pass.bound_on_rest(&counts, child.room, pass.inside.table.at(child.room));
            let bound = value.saturating_add(rest);
            if bound >= pass.target() {
                ranked.push((bound, child));
            }
            meter.spend(work::SORTED + work::BOUNDED_TYPE * pass.counts.item_types())?;
        }
        ranked.sort_unstable_by_key(|(bound, child)| Reverse((*bound, child.room)));
        let end = self.states.len() as usize + self.breadth;
        for (_, Child { room, axis, block, parent }) in ranked {
            let value = self.states.add_up(parent, blocks, block, &mut counts);
            let entry = pass.state_entry(value, Origin::Join(axis, [block, parent]), room);
            meter.spend(work::LOOKUP)?;
            let Some(vacancy) = self.states.vacancy_for(&counts, &entry, &mut 0) else { continue };
            let profit = self.states.profits[parent as usize] + blocks.profits[block as usize];
            self.states.push(Some(vacancy), &counts, profit, entry);
            self.expand(self.states.len() - 1, room, meter)?;
            if self.states.len() as usize == end {
                break;
            }
        }
        Ok(())
    }

    /// Gives a state its last blocks, and adds its children to their bands.
    fn expand(&mut self, state: u32, room: Size, meter: &mut Meter) -> Result<(), Overrun> {
        let Self { pass, blocks, ref states, ref mut bands, .. } = *self;
        let profit = states.profits[state as usize];
        let mut spent = blocks.fitting(pass, room, pass.floor() - profit, &mut self.last_groups);
        blocks.finish(pass, states, state, &self.last_groups, meter)?;

        let sheet_floor = pass.floor();
        let reached = &bands.all[bands.of(room.area())..=bands.of(room.area() / 2)];
        let lowest = reached.iter().map(|band| band.floor).min().unwrap_or(0).max(sheet_floor);
        spent += blocks.cuts(pass, room, lowest - profit, &mut self.cuts);
        for &Cut { axis, group, rest } in &self.cuts {
            let group = blocks.group(group);
            let room = room.less(group.size, axis);
            let band = bands.of(room.area());
            let band = &mut bands.all[band];
            let floor = band.floor.max(sheet_floor) - profit - rest;
            let add_child = |block: u32| {
                let promise = profit + blocks.store.profits[block as usize] + rest;
                band.children.push((promise, Child { room, axis, block, parent: state }));
                true
            };
            let looks = blocks.store.partners(
                group.blocks.clone(),
                floor,
                states.counts(state),
                &pass.counts,
                add_child,
            );
            spent += work::BLOCK + work::PARTNER * looks + band.thin(COMPARED * self.breadth);
        }
        Ok(meter.spend(spent)?)
    }
}
