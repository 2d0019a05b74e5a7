//! A complete plan at once, for any demand, by best fit decreasing (Berkey and Wang).
//!
//! Pieces go into strips by falling width, and then strips onto sheets, each where it leaves the least room. Equal
//! strips and sheets are handled as one, so no pattern comes twice.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::material::Material;
use super::solution::{Partial, Solution, counts, times_within};
use twocut_problem::{
    Batch, Direction, ItemSize, Panel, Pattern, Pieces, Sizes, Strip, StripLimits,
};
use twocut_solver::groups::first_fit;

/// A sheet in groups chooses among this many item types, divided by the number of all.
const CHOICES: usize = 500_000;
/// It chooses among at least this many.
const LEAST_CHOICE: usize = 24;

/// An item in one orientation, in strips of one direction.
pub(super) struct Way {
    pub item_type: usize,
    pub is_turned: bool,
    pub along: u32,
    /// The width of its strip.
    pub across: u32,
    per_strip: u64,
    per_sheet: u64,
}

/// Each way that an item can lie in strips of this direction.
pub(super) fn ways(sizes: &Sizes, direction: Direction) -> impl Iterator<Item = Way> {
    let both =
        move |size| [false, true].map(|is_turned| Way::new(sizes, size, direction, is_turned));
    sizes.items.iter().flat_map(both).flatten()
}

impl Way {
    /// `None` if no strip in this direction can hold it so.
    pub fn new(
        sizes: &Sizes,
        size: &ItemSize,
        direction: Direction,
        is_turned: bool,
    ) -> Option<Self> {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let (along, across) = sizes.lying(size, direction, is_turned)?;
        let across = across.max(sizes.strips.least);
        let per_strip = u64::from(length / along);
        let per_sheet = per_strip * u64::from(width / across);
        Some(Self { item_type: size.item as usize, is_turned, along, across, per_strip, per_sheet })
    }

    /// The orientation that gives the most pieces on a sheet.
    fn best(sizes: &Sizes, size: &ItemSize, direction: Direction) -> Option<Self> {
        let both = [true, false].map(|is_turned| Self::new(sizes, size, direction, is_turned));
        both.into_iter().flatten().max_by_key(|way| way.per_sheet)
    }

    /// A sheet with as many of its pieces as fit in a grid, up to `demand`.
    pub fn grid(&self, sizes: &Sizes, direction: Direction, demand: u64) -> Pattern {
        let pieces = demand.min(self.per_sheet);
        let strips = [(pieces / self.per_strip, self.per_strip), (1, pieces % self.per_strip)];
        let strips = strips.into_iter().filter(|&(repeat, count)| repeat * count > 0);
        let width = u64::from(self.across - sizes.kerf);
        let strip = |(repeat, count)| {
            Strip::new(width, repeat, [Pieces::new(self.item_type, count, self.is_turned)])
        };
        Pattern::new(direction, strips.map(strip))
    }
}

/// A sheet with as many pieces of one item as fit in a grid, up to `demand`.
pub(super) fn one_item(sizes: &Sizes, size: &ItemSize, demand: u64) -> Pattern {
    let first = sizes.directions[0];
    if sizes.pattern_type.groups().is_some() {
        let mut demands = vec![0; size.item as usize + 1];
        demands[size.item as usize] = demand;
        return first_fit(sizes, &[*size], &mut demands, first);
    }
    let grid = |&direction| Some(Way::best(sizes, size, direction)?.grid(sizes, direction, demand));
    sizes.directions.iter().find_map(grid).unwrap_or(Pattern::new(first, []))
}

/// The plan that [`complete`] gives.
pub(super) fn solution(material: &Material, partial: Partial) -> Solution {
    Solution::new(material, complete(material, partial))
}

/// Cuts what is left. Sizes are taken by rising price for their area, each as far as its stock goes. What then remains
/// overdraws the stock.
pub(super) fn complete(material: &Material, mut partial: Partial) -> Vec<Batch> {
    let rate = |size: usize| {
        material.sizes[size].price as f64 / material.sizes[size].geometry.area() as f64
    };
    let mut sizes = Vec::from_iter(0..material.sizes.len());
    sizes.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
    for may_overdraw in [false, true] {
        for &size in &sizes {
            if partial.is_complete() || (partial.stock[size] == 0 && !may_overdraw) {
                continue;
            }
            let geometry = &material.sizes_for_search(size);
            let in_direction = |&direction| plan(geometry, &partial.demands, direction);
            let mut plans = Vec::from_iter(geometry.directions.iter().map(in_direction));
            plans.sort_by_key(|plan| plan.iter().map(Batch::sheets).sum::<u64>());
            // Only strip limits can leave pieces that lie in just the other direction.
            if geometry.strips == StripLimits::NONE {
                plans.truncate(1);
            }
            for batch in plans.into_iter().flatten() {
                let most = if may_overdraw { u64::MAX } else { partial.stock[size] };
                partial.cut(size, &batch.pattern, batch.sheets.min(most));
            }
        }
    }
    partial.batches
}

/// Batches of size 0 for the pieces that fit.
pub(super) fn plan(sizes: &Sizes, demands: &[u64], direction: Direction) -> Vec<Batch> {
    if sizes.pattern_type.groups().is_some() {
        return sheet_by_sheet(sizes, demands.to_vec(), direction);
    }
    let (length, width) = direction.orient(sizes.length, sizes.width);
    let wanted = sizes.items.iter().filter(|size| demands[size.item as usize] > 0);
    let mut ways = Vec::from_iter(wanted.filter_map(|size| Way::best(sizes, size, direction)));
    ways.sort_by_key(|way| Reverse((way.across, way.along)));

    let mut strips = Vec::new();
    for class in ways.chunk_by(|a, b| !sizes.exact || a.across == b.across) {
        for bins in pack(class.iter().map(|way| (way.along, demands[way.item_type])), length) {
            let pieces = |&Lot { number, count }: &Lot| {
                Pieces::new(class[number].item_type, count, class[number].is_turned)
            };
            let width = class[bins.lots[0].number].across - sizes.kerf;
            strips.push(Panel::row(width.into(), bins.repeat, bins.lots.iter().map(pieces)));
        }
    }
    strips.sort_by_key(|strip| Reverse(strip.size));
    let batch = |bins: Bins| {
        let on_sheet = bins.lots.iter().map(|lot| strips[lot.number].times(lot.count));
        Batch::new(0, Pattern::of(direction, on_sheet), bins.repeat)
    };
    let widths = strips.iter().map(|strip| (strip.size as u32 + sizes.kerf, strip.repeat));
    pack(widths, width).into_iter().map(batch).collect()
}

/// The strips of a group depend on each other, so they cannot be packed one by one. Of very many item types a sheet
/// chooses among the widest that are left, so that the time does not grow with their square.
fn sheet_by_sheet(sizes: &Sizes, mut left: Vec<u64>, direction: Direction) -> Vec<Batch> {
    let mut waiting = sizes.items.clone();
    waiting.sort_by_key(|size| direction.orient(size.width, size.length));
    let most_chosen = (CHOICES / waiting.len().max(1)).max(LEAST_CHOICE);
    let mut chosen = Vec::new();
    let mut batches = Vec::new();
    loop {
        let is_wanted = |size: &ItemSize| left[size.item as usize] > 0;
        chosen.retain(is_wanted);
        let widest = std::iter::from_fn(|| waiting.pop()).filter(is_wanted);
        chosen.extend(widest.take(most_chosen - chosen.len()));
        let pattern = first_fit(sizes, &chosen, &mut left, direction);
        let counts = counts(&pattern);
        let Some(again) = times_within(&counts, &left) else { return batches };
        counts.iter().for_each(|&(item_type, count)| left[item_type] -= again * count);
        batches.push(Batch::new(0, pattern, 1 + again));
    }
}

/// Bins with the same contents.
#[derive(Clone)]
struct Bins {
    lots: SmallVec<[Lot; 4]>,
    repeat: u64,
}

/// So many of one of the things that are packed.
#[derive(Clone, Copy)]
struct Lot {
    number: usize,
    count: u64,
}

/// Packs things in order, each given by its size and its count. No size may exceed `capacity`.
fn pack(things: impl Iterator<Item = (u32, u64)>, capacity: u32) -> Vec<Bins> {
    let mut all = Vec::<Bins>::new();
    // The room that is left in each of those bins, with their place in `all`.
    let mut rooms = BTreeSet::<(u32, u32)>::new();
    for (number, (size, mut count)) in things.enumerate() {
        while count > 0 {
            let tightest = rooms.range((size, 0)..).next().copied();
            let room = tightest.map_or(capacity, |(room, _)| room);
            let each = count.min((room / size).into());
            let repeat = count / each;
            let mut place = all.len();
            match tightest {
                Some(key @ (_, existing)) if all[existing as usize].repeat <= repeat => {
                    rooms.remove(&key);
                    place = existing as usize;
                }
                Some((_, existing)) => {
                    all[existing as usize].repeat -= repeat;
                    all.push(Bins { repeat, ..all[existing as usize].clone() });
                }
                None => all.push(Bins { lots: SmallVec::new(), repeat }),
            }
            all[place].lots.push(Lot { number, count: each });
            count -= each * all[place].repeat;
            rooms.insert((room - each as u32 * size, place as u32));
        }
    }
    all
}
