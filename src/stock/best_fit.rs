//! A complete plan at once, for any demand: pieces into strips by falling width, then strips onto
//! sheets, each where it leaves the least room. Equal strips and sheets are handled as one, so
//! no pattern comes twice.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::draft::{Draft, Partial, counts, times_within};
use super::material::Material;
use twocut_problem::{Batch, Direction, ItemSize, Pattern, Pieces, Sizes, Strip, StripLimits};
use twocut_solver::groups::first_fit;

/// The types that a sheet in groups chooses among are this over all types, and at least that many.
const CHOICES: usize = 500_000;
const LEAST_CHOICE: usize = 24;

/// An item in one orientation, in strips of one direction.
pub(super) struct Way {
    pub kind: usize,
    pub is_turned: bool,
    pub along: u32,
    /// That of its strip.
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
        Some(Self { kind: size.item as usize, is_turned, along, across, per_strip, per_sheet })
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
            Strip::new(width, repeat, [Pieces::new(self.kind, count, self.is_turned)])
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
pub(super) fn draft(material: &Material, partial: Partial) -> Draft {
    Draft::new(material, complete(material, partial))
}

/// Cuts what is left. Sizes are taken by rising price for their area, each
/// as far as its stock goes. What then remains overdraws the stock.
pub(super) fn complete(material: &Material, mut partial: Partial) -> Vec<Batch> {
    let rate = |size: usize| {
        material.sizes[size].price as f64 / material.sizes[size].geometry.area() as f64
    };
    let mut sizes: Vec<usize> = (0..material.sizes.len()).collect();
    sizes.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
    for (size, may_overdraw) in
        [false, true].into_iter().flat_map(|may| sizes.iter().map(move |&size| (size, may)))
    {
        if partial.is_complete() || (partial.stock[size] == 0 && !may_overdraw) {
            continue;
        }
        let geometry = &material.sizes_for_search(size);
        let mut plans = Vec::from_iter(
            geometry
                .directions
                .iter()
                .map(|&direction| plan(geometry, &partial.demands, direction)),
        );
        plans.sort_by_key(|plan| plan.iter().map(Batch::sheets).sum::<u64>());
        // Under strip limits, some pieces may lie in only one direction.
        let others =
            plans.split_off(1).into_iter().filter(|_| geometry.strips != StripLimits::NONE);
        for batch in plans.into_iter().chain(others).flatten() {
            let sheets =
                if may_overdraw { batch.sheets } else { batch.sheets.min(partial.stock[size]) };
            partial.cut(size, &batch.pattern, sheets);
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
    let mut shapes: Vec<Way> =
        wanted.filter_map(|size| Way::best(sizes, size, direction)).collect();
    shapes.sort_by_key(|shape| Reverse((shape.across, shape.along)));

    // `(width with kerf, pieces, how many such strips)`
    let mut strips: Vec<(u32, Vec<Pieces>, u64)> = Vec::new();
    for class in shapes.chunk_by(|a, b| !sizes.exact || a.across == b.across) {
        for bin in pack(class.iter().map(|shape| (shape.along, demands[shape.kind])), length) {
            let pieces = |&(lot, count): &(usize, u64)| {
                Pieces::new(class[lot].kind, count, class[lot].is_turned)
            };
            strips.push((
                class[bin.lots[0].0].across,
                bin.lots.iter().map(pieces).collect(),
                bin.repeat,
            ));
        }
    }
    strips.sort_by_key(|strip| Reverse(strip.0));
    let strip = |&(lot, repeat): &(usize, u64)| {
        let (across, pieces, _) = &strips[lot];
        Strip::new((across - sizes.kerf).into(), repeat, pieces.iter().copied())
    };
    let sheets = pack(strips.iter().map(|strip| (strip.0, strip.2)), width).into_iter();
    let batch = |bin: Bins| Batch {
        size: 0,
        pattern: Pattern::new(direction, bin.lots.iter().map(strip)),
        sheets: bin.repeat,
    };
    sheets.map(batch).collect()
}

/// The strips of a group depend on each other, so they cannot be packed one by one. Of very many types a sheet
/// chooses among the widest that are left, so that the time does not grow with their square.
fn sheet_by_sheet(sizes: &Sizes, mut left: Vec<u64>, direction: Direction) -> Vec<Batch> {
    let mut waiting = sizes.items.clone();
    waiting.sort_by_key(|size| direction.orient(size.width, size.length));
    let (most, mut chosen, mut batches) =
        ((CHOICES / waiting.len().max(1)).max(LEAST_CHOICE), Vec::new(), Vec::new());
    loop {
        let is_wanted = |size: &ItemSize| left[size.item as usize] > 0;
        chosen.retain(is_wanted);
        chosen.extend(
            std::iter::from_fn(|| waiting.pop()).filter(is_wanted).take(most - chosen.len()),
        );
        let pattern = first_fit(sizes, &chosen, &mut left, direction);
        let counts = counts(&pattern);
        let Some(again) = times_within(&counts, &left) else { return batches };
        counts.iter().for_each(|&(kind, count)| left[kind] -= again * count);
        batches.push(Batch { size: 0, pattern, sheets: 1 + again });
    }
}

/// `repeat` bins with the same `(lot, count)` contents.
#[derive(Clone)]
struct Bins {
    lots: SmallVec<[(usize, u64); 4]>,
    repeat: u64,
}

/// Packs lots of `(size, count)` in order. No size may exceed `capacity`.
fn pack(lots: impl Iterator<Item = (u32, u64)>, capacity: u32) -> Vec<Bins> {
    // `open` has each bin's room left, and its position in `all`.
    let (mut all, mut open) = (Vec::<Bins>::new(), BTreeSet::<(u32, u32)>::new());
    for (lot, (size, mut count)) in lots.enumerate() {
        while count > 0 {
            let tightest = open.range((size, 0)..).next().copied();
            let room = tightest.map_or(capacity, |(room, _)| room);
            let each = count.min((room / size).into());
            let (mut position, repeat) = (all.len(), count / each);
            match tightest {
                Some(key @ (_, existing)) if all[existing as usize].repeat <= repeat => {
                    open.remove(&key);
                    position = existing as usize;
                }
                Some((_, existing)) => {
                    all[existing as usize].repeat -= repeat;
                    all.push(Bins { repeat, ..all[existing as usize].clone() });
                }
                None => all.push(Bins { lots: SmallVec::new(), repeat }),
            }
            all[position].lots.push((lot, each));
            count -= each * all[position].repeat;
            open.insert((room - each as u32 * size, position as u32));
        }
    }
    all
}
