//! The one form in which a pattern of stacks is given out.

use std::cmp::Reverse;

use smallvec::{SmallVec, smallvec};

use super::{Pattern, Pieces, Stack, Strip};

impl Pattern {
    /// The same pieces with each stack as short and each strip as narrow as they allow, both in
    /// falling order, equal ones as one, and no stacks in a strip that needs none. Strips with stacks come
    /// first, and then those with trimmed pieces, so that a T-shape's head is at the edge.
    #[cfg(feature = "stock")]
    pub(crate) fn tidied(&self, items: &[super::Item], kerf: u64) -> Self {
        self.tidied_by(|lot| lot.sides(items, self.first_cut).unwrap_or_default(), kerf)
    }

    /// The same, where `sides` gives a piece's size along the strips and across them.
    pub(crate) fn tidied_by(&self, sides: impl Fn(&Pieces) -> (u64, u64), kerf: u64) -> Self {
        if self.strips.iter().any(|strip| strip.group.is_some()) {
            return self.with_tidy_groups(sides);
        }
        let width_of = |stack: &Stack| {
            stack.pieces.iter().map(|lot| (sides(lot).1 + kerf) * lot.count).sum::<u64>() - kerf
        };
        let tidy_stack = |mut pieces: SmallVec<[Pieces; 2]>, repeat| {
            pieces.sort_unstable_by_key(|lot| (Reverse(sides(lot)), lot.item, lot.rotated));
            merge(
                &mut pieces,
                |lot| &mut lot.count,
                |a, b| (a.item, a.rotated) == (b.item, b.rotated),
            );
            Stack { length: sides(&pieces[0]).0, repeat, pieces }
        };
        let tidy_strip = |strip: &Strip| {
            let singles = strip.pieces.iter().filter(|_| strip.stacks.is_empty());
            let singles = singles.map(|&lot| (smallvec![Pieces { count: 1, ..lot }], lot.count));
            let stacks = strip.stacks.iter().map(|stack| (stack.pieces.clone(), stack.repeat));
            let stacks = singles.chain(stacks).filter(|stack| !stack.0.is_empty() && stack.1 > 0);
            let mut stacks: SmallVec<[Stack; 4]> =
                stacks.map(|(pieces, repeat)| tidy_stack(pieces, repeat)).collect();
            stacks.sort_by_cached_key(|s| (Reverse((width_of(s), s.length)), s.pieces.clone()));
            merge(&mut stacks, |stack| &mut stack.repeat, |a, b| a.pieces == b.pieces);
            let is_plain = stacks.iter().all(|s| matches!(s.pieces[..], [Pieces { count: 1, .. }]));
            let strip = Strip::of_stacks(width_of(stacks.first()?), strip.repeat, stacks);
            Some(if is_plain { Strip { stacks: Box::default(), ..strip } } else { strip })
        };
        let mut strips: SmallVec<[Strip; 1]> = self.strips.iter().filter_map(tidy_strip).collect();
        let is_level = |strip: &Strip| strip.pieces.iter().all(|lot| sides(lot).1 == strip.width);
        strips.sort_by_cached_key(|s| {
            (s.stacks.is_empty(), is_level(s), Reverse(s.width), s.pieces.clone())
        });
        merge(
            &mut strips,
            |strip| &mut strip.repeat,
            |a, b| a.pieces == b.pieces && a.stacks == b.stacks,
        );
        Self::new(self.first_cut, strips)
    }
}

/// Adds up the numbers of equal neighbours.
pub(super) fn merge<A: smallvec::Array>(
    parts: &mut SmallVec<A>,
    number: impl Fn(&mut A::Item) -> &mut u64,
    are_equal: impl Fn(&A::Item, &A::Item) -> bool,
) {
    parts.dedup_by(|later, earlier| {
        let is_same = are_equal(later, earlier);
        *number(earlier) += if is_same { *number(later) } else { 0 };
        is_same
    });
}
