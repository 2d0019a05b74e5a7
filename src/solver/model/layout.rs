//! Patterns in the search's own terms, and their translation for the caller.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

use super::Problem;
use twocut_problem::{Pattern, Pieces, Strip};

/// `count` pieces of a view's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lot {
    pub shape: u32,
    pub count: u32,
}

/// The lots of one strip, by rising shape number.
pub(crate) type Lots = SmallVec<[Lot; 6]>;

/// Compares two strips as vectors of counts by shape, lexicographically.
pub(crate) fn compare(a: &[Lot], b: &[Lot]) -> Ordering {
    let key = |lot: &Lot| (Reverse(lot.shape), lot.count);
    a.iter().map(key).cmp(b.iter().map(key))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilledStrip {
    pub lots: Lots,
    pub repeat: u32,
}

/// Strips that fit the sheet. They may hold more of a kind than is wanted; the excess is worth
/// nothing and is left out of the pattern.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub view: usize,
    pub strips: Vec<FilledStrip>,
}

impl Layout {
    /// The strips without their excess pieces, widest first, and the demand that they leave.
    pub fn trimmed(&self, problem: &Problem) -> (Vec<FilledStrip>, Vec<u64>) {
        let shapes = &problem.views[self.view].shapes;
        let kind = |lot: &Lot| shapes[lot.shape as usize].kind as usize;
        let mut left: Vec<u64> = problem.kinds.iter().map(|kind| kind.demand).collect();
        let mut strips = Vec::with_capacity(self.strips.len());
        for strip in &self.strips {
            let mut repeats = strip.repeat;
            while repeats > 0 {
                let mut lots = strip.lots.clone();
                lots.retain(|lot| {
                    lot.count = left[kind(lot)].min(lot.count.into()) as u32;
                    left[kind(lot)] -= u64::from(lot.count);
                    lot.count > 0
                });
                let each = |lot: &Lot| -> u64 {
                    lots.iter()
                        .filter(|other| kind(other) == kind(lot))
                        .map(|l| u64::from(l.count))
                        .sum()
                };
                let Some(again) = lots.iter().map(|lot| left[kind(lot)] / each(lot)).min() else {
                    break;
                };
                let again = again.min((repeats - 1).into());
                lots.iter().for_each(|lot| left[kind(lot)] -= again * u64::from(lot.count));
                repeats -= 1 + again as u32;
                strips.push(FilledStrip { lots, repeat: 1 + again as u32 });
            }
        }
        strips.sort_by_key(|strip| strip.lots[0].shape);
        (strips, left)
    }

    /// Its value within the demands, if the strips fit the sheet and keep to the cut type.
    pub fn worth(&self, problem: &Problem) -> Option<i64> {
        let view = &problem.views[self.view];
        let shape = |lot: &Lot| &view.shapes[lot.shape as usize];
        let mut width = 0;
        for FilledStrip { lots, repeat } in
            self.strips.iter().filter(|strip| !strip.lots.is_empty())
        {
            let length: u64 =
                lots.iter().map(|lot| u64::from(shape(lot).length) * u64::from(lot.count)).sum();
            let is_level = lots.iter().all(|lot| shape(lot).class == shape(&lots[0]).class);
            if length > view.length.into()
                || !lots.is_sorted_by(|a, b| a.shape < b.shape)
                || (problem.sizes.exact && !is_level)
            {
                return None;
            }
            width += u64::from(shape(&lots[0]).width) * u64::from(*repeat);
        }
        let kinds = problem.kinds.iter().zip(self.trimmed(problem).1);
        let value = kinds.map(|(kind, left)| kind.value * (kind.demand - left) as i64).sum();
        (width <= view.width.into()).then_some(value)
    }

    /// Hands each kind's pieces out to its items, which can split a repeated strip.
    pub fn to_pattern(&self, problem: &Problem) -> Pattern {
        let view = &problem.views[self.view];
        let mut members = problem.members.clone();
        let mut next_member: Vec<u32> = problem.kinds.iter().map(|k| k.members.start).collect();
        let mut strips: Vec<Strip> = Vec::with_capacity(self.strips.len());
        for filled in &self.strips {
            let mut left = u64::from(filled.repeat);
            while left > 0 {
                // `(member, count)` for each lot of pieces.
                let mut drawn: SmallVec<[(usize, u64); 8]> = SmallVec::new();
                let (mut pieces, mut width) =
                    (SmallVec::<[Pieces; 8]>::new(), problem.sizes.strips.0);
                for lot in &filled.lots {
                    let shape = &view.shapes[lot.shape as usize];
                    let kind = &problem.kinds[shape.kind as usize];
                    let (next, mut wanted) =
                        (&mut next_member[shape.kind as usize], lot.count.into());
                    while wanted > 0 && *next < kind.members.end {
                        let (item, stock) = &mut members[*next as usize];
                        let count = u64::min(wanted, *stock);
                        if count > 0 {
                            (*stock, wanted) = (*stock - count, wanted - count);
                            drawn.push((*next as usize, count));
                            pieces.push(Pieces::new(*item as usize, count, shape.rotated));
                            let sides = view.direction.orient(kind.size.length, kind.size.width);
                            width = width.max(if shape.rotated { sides.0 } else { sides.1 });
                        }
                        *next += u32::from(*stock == 0);
                    }
                }
                if pieces.is_empty() {
                    break;
                }
                let again = draw_again(&mut members, &mut drawn, left - 1);
                strips.push(Strip::new((width - problem.sizes.kerf).into(), 1 + again, pieces));
                left -= 1 + again;
            }
        }
        strips.sort_by_key(|strip| Reverse(strip.width()));
        strips.dedup_by(|later, earlier| {
            let same = later.pieces() == earlier.pieces();
            if same {
                let repeat = earlier.repeat() + later.repeat();
                *earlier = Strip::new(later.width(), repeat, later.pieces().iter().copied());
            }
            same
        });
        Pattern::new(view.direction, strips)
    }
}

/// Repeats a draw as often as the stock allows, up to `most` times, and says how often.
fn draw_again(members: &mut [(u32, u64)], drawn: &mut [(usize, u64)], most: u64) -> u64 {
    if most == 0 {
        return 0;
    }
    // An item comes twice if the strip has it both turned and unturned.
    drawn.sort_unstable();
    let totals = || {
        let groups = drawn.chunk_by(|a, b| a.0 == b.0);
        groups.map(|group| (group[0].0, group.iter().map(|draw| draw.1).sum::<u64>()))
    };
    let again = totals().map(|(member, count)| members[member].1 / count).fold(most, u64::min);
    for (member, count) in totals() {
        members[member].1 -= again * count;
    }
    again
}
