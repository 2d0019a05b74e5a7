//! Turns batches of types into batches of the order's items.

use std::collections::{BTreeMap, VecDeque};

use super::draft::counts;
use super::group::Group;
use crate::problem::{Batch, Pattern, Pieces, Strip};

/// `(item, pieces)`
type Shares = VecDeque<(usize, u64)>;

/// The items of a type that are considered together, unless a sheet needs more.
const WINDOW: usize = 64;

/// Keeps each batch whole where the items' demands allow: two sides of one size, wanted ten times
/// each, go one each on ten sheets.
pub(super) fn hand_out(group: &Group, batches: &[Batch]) -> Vec<Batch> {
    let mut members: Vec<Shares> =
        group.members.iter().map(|members| members.iter().copied().collect()).collect();
    let mut handed = Vec::with_capacity(batches.len());
    for batch in batches {
        let (counts, mut left) = (counts(&batch.pattern), batch.sheets);
        while left > 0 {
            let sheets = counts
                .iter()
                .fold(left, |most, &(kind, count)| most_sheets(&members[kind], count, most));
            let shares =
                counts.iter().map(|&(kind, count)| (kind, draw(&mut members[kind], count, sheets)));
            let pattern = relabelled(&batch.pattern, shares.collect());
            handed.push(Batch { size: group.sizes[batch.size].number, pattern, sheets });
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

fn relabelled(pattern: &Pattern, mut shares: BTreeMap<usize, Shares>) -> Pattern {
    let mut strips = Vec::with_capacity(pattern.strips().len());
    for strip in pattern.strips() {
        let mut left = strip.repeat();
        while left > 0 {
            // A type comes twice if the strip has it both turned and unturned.
            let of_type = |kind| {
                strip.pieces().iter().filter(|g| g.item() == kind).map(Pieces::count).sum::<u64>()
            };
            let whole = |group: &Pieces| shares[&group.item()][0].1 / of_type(group.item());
            let repeat = strip.pieces().iter().map(whole).fold(left, u64::min).max(1);
            let mut pieces = Vec::new();
            for group in strip.pieces() {
                let drawn = draw(shares.entry(group.item()).or_default(), group.count(), repeat);
                pieces.extend(
                    drawn
                        .into_iter()
                        .map(|(item, count)| Pieces::new(item, count, group.rotated())),
                );
            }
            strips.push(Strip::new(strip.width(), repeat, pieces));
            left -= repeat;
        }
    }
    Pattern::new(pattern.first_cut(), strips)
}
