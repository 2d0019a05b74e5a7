//! Turns batches of types into batches of the order's items.

use std::collections::{BTreeMap, VecDeque};

use super::draft::counts;
use super::material::Material;
use twocut_problem::{Batch, Lots, Pieces, Supply};

/// `(item, pieces)`
type Shares = VecDeque<(usize, u64)>;

/// The items of a type that are considered together, unless a sheet needs more.
const WINDOW: usize = 64;

/// Keeps each batch whole where the items' demands allow: two sides of one size, wanted ten times
/// each, go one each on ten sheets. A type's `uncut` pieces are those of its last items.
pub(super) fn hand_out(material: &Material, batches: &[Batch], uncut: &[u64]) -> Vec<Batch> {
    let mut members: Vec<Shares> =
        material.members.iter().map(|members| members.iter().copied().collect()).collect();
    for (members, &(mut left_out)) in members.iter_mut().zip(uncut) {
        while left_out > 0
            && let Some((item, demand)) = members.pop_back()
        {
            members.extend((demand > left_out).then(|| (item, demand - left_out)));
            left_out = left_out.saturating_sub(demand);
        }
    }
    let mut handed = Vec::with_capacity(batches.len());
    for batch in batches {
        let (counts, mut left) = (counts(&batch.pattern), batch.sheets);
        while left > 0 {
            let sheets = counts
                .iter()
                .fold(left, |most, &(kind, count)| most_sheets(&members[kind], count, most));
            let shares =
                counts.iter().map(|&(kind, count)| (kind, draw(&mut members[kind], count, sheets)));
            let pattern = batch.pattern.drawn_from(&mut SheetShares(shares.collect()));
            handed.push(Batch { size: material.sizes[batch.size].number, pattern, sheets });
            left -= sheets;
        }
    }
    handed
}

/// The most sheets, up to `most`, that can each have the same `count` pieces of these items.
fn most_sheets(members: &Shares, count: u64, most: u64) -> u64 {
    let window = usize::try_from(count).unwrap_or(usize::MAX).max(WINDOW);
    let suffices = |sheets: u64| {
        members.iter().take(window).map(|member| member.1 / sheets).sum::<u64>() >= count
    };
    let (mut low, mut high) = (1, most);
    while low < high {
        let middle = (low + high).div_ceil(2);
        (low, high) = if suffices(middle) { (middle, high) } else { (low, middle - 1) };
    }
    low
}

/// Takes `count` pieces for each of `sheets` sheets, and returns one sheet's.
fn draw(members: &mut Shares, mut count: u64, sheets: u64) -> Shares {
    let (mut shares, mut passed) = (Shares::new(), Vec::new());
    while count > 0
        && let Some((item, left)) = members.pop_front()
    {
        let each = count.min(left / sheets);
        count -= each;
        shares.extend((each > 0).then_some((item, each)));
        passed.extend((left > each * sheets).then(|| (item, left - each * sheets)));
    }
    passed.into_iter().rev().for_each(|member| members.push_front(member));
    shares
}

/// One sheet's shares of each type.
struct SheetShares(BTreeMap<usize, Shares>);

impl Supply for SheetShares {
    fn alike(&self, kind: usize) -> u64 {
        self.0[&kind].front().map_or(0, |share| share.1)
    }

    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots) {
        let shares = draw(self.0.entry(lot.item()).or_default(), lot.count(), times);
        drawn.extend(
            shares.into_iter().map(|(item, count)| Pieces::new(item, count, lot.rotated())),
        );
    }
}

/// The way back: each item's type.
struct Types(BTreeMap<usize, usize>);

impl Supply for Types {
    fn alike(&self, _: usize) -> u64 {
        u64::MAX
    }

    fn draw(&mut self, lot: Pieces, _: u64, drawn: &mut Lots) {
        let kind = self.0.get(&lot.item());
        drawn.extend(kind.map(|&kind| Pieces::new(kind, lot.count(), lot.rotated())));
    }
}

/// Those of the order's batches that are of this material, in its own numbers.
pub(super) fn take_back(material: &Material, batches: &[Batch]) -> Vec<Batch> {
    let members = material.members.iter().enumerate();
    let types = members.flat_map(|(kind, own)| own.iter().map(move |member| (member.0, kind)));
    let mut types = Types(types.collect());
    let own = |batch: &Batch| {
        let size = material.sizes.iter().position(|size| size.number == batch.size)?;
        let pattern = batch.pattern.drawn_from(&mut types);
        (!pattern.strips().is_empty()).then(|| Batch::new(size, pattern, batch.sheets))
    };
    batches.iter().filter_map(own).collect()
}
