//! Level 2: with the profile complete, branches on the pieces of the widest empty strip.
//!
//! Two rules here, and the memo, discard patterns that may be optimal. They agree on a survivor.
//! Write each strip as its vector of counts by shape, and a pattern as those vectors in falling
//! lexicographic order. Of the optimal patterns, take the one whose sequence is greatest: call it
//! canonical. No rule removes it.

use std::cmp::Ordering;

use super::bound::{Relaxation, capped};
use super::family::{Branch, Child};
use super::layout::{Lot, Lots, compare};
use super::node::Node;
use super::prepare::{Problem, View};
use crate::knapsack::{Interrupted, Meter, Pick};

/// The best `batch` fillings that can reach `needed` and rank after `after`, and one more child
/// for the rest. They rank by reduced value, then lexicographically. `node` must be loaded and
/// its strips valued.
pub(super) fn children(
    problem: &Problem,
    node: &Node,
    relaxation: &Relaxation,
    (after, batch): (Option<(i64, &Lots)>, usize),
    needed: i64,
    meter: &mut Meter,
) -> Result<Vec<Child>, Interrupted> {
    let view = &problem.views[node.view];
    let class = &relaxation.classes[0];
    let others = relaxation.closed_total - i128::from(class.gain);
    let mut floor = capped(i128::from(needed) - others - 1);
    let previous = node.filled.last().map(|strip| strip.lots.as_slice());
    let chain_end = relaxation.strips.entries[0].chain_end as usize;
    let mut by_length: Vec<(u32, u32)> =
        relaxation.strips.entries[..chain_end].iter().map(|entry| entry.size).zip(0..).collect();
    by_length.sort_unstable();

    let (mut found, mut overflowed): (Vec<(i64, Lots)>, bool) = (Vec::new(), false);
    let keep_best = |found: &mut Vec<(i64, Lots)>| {
        // Stable, and the walk runs in lexicographic order.
        found.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
        let overflows = found.len() > batch;
        found.truncate(batch);
        overflows
    };
    let visit = |picks: &[Pick], gain: i64, room: u32| {
        if after.is_some_and(|(last_gain, _)| gain > last_gain) {
            return floor;
        }
        let lots = relaxation.lots(picks);
        let seen = after
            .is_some_and(|(last_gain, last)| gain == last_gain && compare(&lots, last).is_ge());
        // The canonical pattern's strips are in falling order. This is the role of the paper's (37).
        let out_of_order =
            previous.is_some_and(|before| compare(&lots, before) == Ordering::Greater);
        let spare = |entry: u32| spare(view, node, &lots, entry as usize);
        // The two shapes of a kind each respect its demand, but together they may not.
        let allowed = || picks.iter().all(|pick| spare(pick.entry).is_some());
        // If a spare piece fits, adding it, from a later strip if need be, loses nothing and gives
        // a greater sequence. So the canonical pattern's strips have no such room.
        let has_room = || {
            let fitting = by_length.iter().take_while(|&&(size, _)| size <= room);
            fitting.into_iter().any(|&(_, entry)| spare(entry).is_some_and(|pieces| pieces > 0))
        };
        if !seen && !out_of_order && allowed() && !has_room() {
            found.push((gain, lots));
            if found.len() == 2 * batch {
                overflowed |= keep_best(&mut found);
                floor = found[batch - 1].0;
            }
        }
        floor
    };
    let first_floor = capped(i128::from(needed) - others - 1);
    relaxation.strips.walk(class.span(), view.length, first_floor, usize::MAX, meter, visit)?;
    overflowed |= keep_best(&mut found);

    let child =
        |gain: i64, branch| Child::new(capped(others + i128::from(gain)).min(node.bound), branch);
    let rest =
        found.last().filter(|_| overflowed).map(|(g, l)| child(*g, Branch::Rest(*g, l.clone())));
    let fillings = found.into_iter().rev().map(|(gain, lots)| child(gain, Branch::Fill(lots)));
    Ok(rest.into_iter().chain(fillings).collect())
}

/// The pieces of an entry's kind that a filling leaves, or `None` if it takes too many.
fn spare(view: &View, node: &Node, lots: &[Lot], entry: usize) -> Option<u64> {
    let live = &node.shapes[entry];
    let twin = view.shapes[live.shape as usize].twin;
    let of_kind = lots.iter().filter(|lot| lot.shape == live.shape || Some(lot.shape) == twin);
    live.left.checked_sub(of_kind.map(|lot| u64::from(lot.count)).sum())
}

/// The bound on a filling of the loaded node's widest strip, under the current multipliers.
pub(super) fn bound_of(relaxation: &Relaxation, node: &Node, lots: &[Lot]) -> i64 {
    let gain = |lot: &Lot| {
        let entry = &relaxation.strips.entries[node.position(lot.shape)?];
        Some(i128::from(entry.gain) * i128::from(lot.count))
    };
    let others = relaxation.closed_total - i128::from(relaxation.classes[0].gain);
    lots.iter().map(gain).sum::<Option<i128>>().map_or(-1, |gain| capped(others + gain))
}
