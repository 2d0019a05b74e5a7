//! Level 2: with the profile complete, branches on the pieces of the widest empty strip.
//!
//! Two rules here, and the memo, discard patterns that may be optimal. They agree on a survivor.
//! Write each strip as its vector of counts by shape, and a pattern as those vectors in falling
//! lexicographic order. Of the optimal patterns, take the one whose sequence is greatest: call it
//! canonical. No rule removes it.

use std::cmp::Reverse;

use super::branching::{Branch, Child};
use super::node::Node;
use crate::knapsack::{Interrupted, Meter};
use crate::solver::lagrangian::Evaluated;
use crate::solver::model::{Lot, Lots, Problem, View, compare};

/// Which fillings to list. They rank by reduced value, then lexicographically.
pub(super) struct Request<'a> {
    /// Only those that rank after this one, which has this reduced value.
    pub after: Option<(i64, &'a Lots)>,
    pub batch: usize,
    pub needed: i64,
}

/// The best fillings of the request, and one more child for the rest.
pub(super) fn children(
    problem: &Problem,
    node: &Node,
    evaluated: &Evaluated,
    Request { after, batch, needed }: Request,
    meter: &mut Meter,
) -> Result<Vec<Child>, Interrupted> {
    let rules = Rules::new(&problem.views[node.view()], node, evaluated.widest_strip_shapes());
    let mut best = BestFillings { found: Vec::new(), batch, overflowed: false };
    let mut floor = evaluated.filling_floor(needed);
    evaluated.walk_fillings(floor, meter, |picks, gain, room| {
        if after.is_some_and(|(last_gain, _)| gain > last_gain) {
            return floor;
        }
        let lots = evaluated.lots(picks);
        let seen = after
            .is_some_and(|(last_gain, last)| gain == last_gain && compare(&lots, last).is_ge());
        if !seen
            && rules.is_in_order(&lots)
            && picks.iter().all(|pick| rules.spare(&lots, pick.entry).is_some())
            && rules.is_maximal(&lots, room)
        {
            floor = best.add(gain, lots).unwrap_or(floor);
        }
        floor
    })?;
    best.trim();

    let child = |gain, branch| Child::new(evaluated.bound_with(gain).min(node.bound()), branch);
    let last = best.found.last().filter(|_| best.overflowed);
    let rest = last.map(|(gain, lots)| child(*gain, Branch::Rest(*gain, lots.clone())));
    let fillings = best.found.into_iter().rev().map(|(gain, lots)| child(gain, Branch::Fill(lots)));
    Ok(rest.into_iter().chain(fillings).collect())
}

struct BestFillings {
    found: Vec<(i64, Lots)>,
    batch: usize,
    overflowed: bool,
}

impl BestFillings {
    /// Returns a gain that later fillings must exceed, when that has risen.
    fn add(&mut self, gain: i64, lots: Lots) -> Option<i64> {
        self.found.push((gain, lots));
        (self.found.len() == 2 * self.batch).then(|| {
            self.trim();
            self.found[self.batch - 1].0
        })
    }

    fn trim(&mut self) {
        // Stable, and the walk runs in lexicographic order.
        self.found.sort_by_key(|&(gain, _)| Reverse(gain));
        self.overflowed |= self.found.len() > self.batch;
        self.found.truncate(self.batch);
    }
}

struct Rules<'a> {
    view: &'a View,
    node: &'a Node,
    /// `(length, position in the node)` of the shapes that the strip may hold, rising.
    by_length: Vec<(u32, u32)>,
}

impl<'a> Rules<'a> {
    fn new(view: &'a View, node: &'a Node, shapes: usize) -> Self {
        let lengths = node.shapes()[..shapes].iter().map(|l| view.shapes[l.shape as usize].length);
        let mut by_length: Vec<(u32, u32)> = lengths.zip(0..).collect();
        by_length.sort_unstable();
        Self { view, node, by_length }
    }

    /// The canonical pattern's strips are in falling order. This is the role of the paper's (37).
    fn is_in_order(&self, lots: &[Lot]) -> bool {
        self.node.filled().last().is_none_or(|before| compare(lots, &before.lots).is_le())
    }

    /// If a spare piece fits, adding it, from a later strip if need be, loses nothing and gives a
    /// greater sequence. So the canonical pattern's strips have no such room.
    fn is_maximal(&self, lots: &[Lot], room: u32) -> bool {
        let mut fitting = self.by_length.iter().take_while(|&&(length, _)| length <= room);
        fitting.all(|&(_, position)| self.spare(lots, position).is_none_or(|pieces| pieces == 0))
    }

    /// The pieces of a shape's kind that a filling leaves, or `None` if it takes too many: the two
    /// shapes of a kind each respect its demand, but together they may not.
    fn spare(&self, lots: &[Lot], position: u32) -> Option<u64> {
        let live = &self.node.shapes()[position as usize];
        let twin = self.view.shapes[live.shape as usize].twin;
        let of_kind = lots.iter().filter(|lot| lot.shape == live.shape || Some(lot.shape) == twin);
        live.left.checked_sub(of_kind.map(|lot| u64::from(lot.count)).sum())
    }
}
