//! Walks the fillings of a node's widest empty strip, in falling lexicographic order.
//!
//! Two rules here, and `dominance`, discard patterns that may be optimal. They agree on a survivor.
//! Write each strip as its vector of counts by shape, and a pattern as those vectors in falling
//! lexicographic order. Of the optimal patterns, take the one whose sequence is greatest: call it
//! canonical. No rule removes it:
//!
//! - **Order.** Its strips are in falling order, so no filling need exceed the one before. This is
//!   the role of constraint (37) of Yanasse and Morabito.
//! - **Maximality.** If a spare piece fits a strip, adding it, from a later strip if need be, loses
//!   nothing and gives a greater sequence. So its strips have no such room.
//!
//! Both are applied to prefixes too, so that the walk does not spend its steps on leaves that it
//! will reject.

use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, Span, Table};
use crate::model::{Lot, Lots, View, compare};
use crate::two_stage::node::StripNode;

/// At most this many counts of one shape are tested in one step of the walk.
const MOST_TRIES: usize = 1 << 12;

/// The pieces of a strip, and their reduced profit. Fillings rank by that, and then lexicographically.
#[derive(Clone)]
pub(crate) struct Filling {
    pub lots: Lots,
    pub profit: i64,
}

/// The fillings that have no child yet.
#[derive(Clone, Default)]
pub(crate) struct Unlisted {
    /// Only those that are lexicographically below this one.
    pub below: Option<Lots>,
    /// Only those from this one up.
    pub from: Option<Lots>,
    /// Only those that rank after this one.
    pub after: Option<Filling>,
}

impl Unlisted {
    fn is_in_stretch(&self, lots: &Lots) -> bool {
        self.below.as_ref().is_none_or(|below| compare(lots, below).is_lt())
            && self.from.as_ref().is_none_or(|from| compare(lots, from).is_ge())
    }

    fn contains(&self, lots: &Lots, profit: i64) -> bool {
        let ranks_after = |last: &Filling| {
            profit.cmp(&last.profit).then_with(|| compare(lots, &last.lots)).is_lt()
        };
        self.is_in_stretch(lots) && self.after.as_ref().is_none_or(ranks_after)
    }

    pub fn bytes(&self) -> usize {
        let lots =
            self.below.iter().chain(&self.from).chain(self.after.as_ref().map(|last| &last.lots));
        size_of::<Self>() + lots.map(|lots| 8 * lots.capacity()).sum::<usize>()
    }
}

/// What is known once the entries before `index` are decided.
#[derive(Clone, Copy)]
struct Prefix {
    index: usize,
    room: u32,
    profit: i64,
    /// Whether the counts so far are those of the upper limit.
    at_limit: bool,
    /// The shortest piece that is sure to be spare. The filling must end with less room.
    shortest_spare: u32,
}

pub(super) struct FillingWalk<'a> {
    view: &'a View,
    node: &'a StripNode,
    table: &'a Table,
    span: Span,
    unlisted: &'a Unlisted,
    /// No filling is above this one.
    limit: Option<&'a [Lot]>,
    /// `(length, position in the node)` of the shapes that the strip may hold, rising.
    by_length: Vec<(u32, u32)>,
    /// For each of those shapes, and past the last: the length of all pieces from it on.
    tail_lengths: Vec<u64>,
    lots: Lots,
    /// The prefix before each lot.
    trail: Vec<Prefix>,
    steps: usize,
}

impl<'a> FillingWalk<'a> {
    /// Entry `i` of `table` must be the node's shape `i`.
    pub fn new(
        view: &'a View,
        node: &'a StripNode,
        table: &'a Table,
        span: Span,
        unlisted: &'a Unlisted,
    ) -> Self {
        let entries = &table.entries[..table.entries[0].chain_end as usize];
        let mut by_length: Vec<_> = entries.iter().map(|entry| entry.size).zip(0..).collect();
        by_length.sort_unstable();
        let mut tail_lengths = vec![0; entries.len() + 1];
        for (index, entry) in entries.iter().enumerate().rev() {
            tail_lengths[index] = tail_lengths[index + 1] + u64::from(entry.size * entry.count);
        }
        // A stretch starts where an earlier walk stopped, so it is within the order already.
        let limit = unlisted.below.as_deref().or(node.filled.last().map(|strip| &*strip.lots));
        Self {
            view,
            node,
            table,
            span,
            unlisted,
            limit,
            by_length,
            tail_lengths,
            lots: Lots::new(),
            trail: Vec::new(),
            steps: 0,
        }
    }

    /// Visits the unlisted fillings with a profit above `floor`. `visit` returns the floor from then on. After `allowed`
    /// steps the walk returns where it stopped: it has been through every filling from that one up, and none below.
    pub fn run(
        mut self,
        mut floor: i64,
        allowed: usize,
        meter: &mut Meter,
        mut visit: impl FnMut(Filling) -> i64,
    ) -> Result<Option<Lots>, Interrupted> {
        let room = self.view.length;
        let at_limit = self.limit.is_some();
        let mut prefix = Prefix { index: 0, room, profit: 0, at_limit, shortest_spare: u32::MAX };
        // The most pieces of the prefix's next entry that are still to be tried.
        let mut most = u32::MAX;
        loop {
            let steps_before = self.steps;
            if let Some(profit) = self.descend(prefix, most, floor) {
                floor = visit(Filling { lots: self.lots.clone(), profit });
            }
            meter.spend(6 * (self.steps - steps_before))?;
            let is_at_end = |from: &Lots| compare(&self.lots, from).is_le();
            if self.lots.is_empty() || self.unlisted.from.as_ref().is_some_and(is_at_end) {
                return Ok(None);
            }
            // Only a place below the last stop is progress.
            if self.steps > allowed && self.unlisted.is_in_stretch(&self.lots) {
                return Ok(Some(self.lots));
            }
            let Some((lot, before)) = self.lots.pop().zip(self.trail.pop()) else {
                return Ok(None);
            };
            prefix = before;
            most = lot.count - 1;
        }
    }

    /// Extends the lots by the greatest counts that may lead above `floor`. Returns the profit if
    /// that ends in a filling that passes the rules.
    fn descend(&mut self, mut prefix: Prefix, mut most: u32, floor: i64) -> Option<i64> {
        self.steps += 1;
        while prefix.index < self.by_length.len() {
            let entry = &self.table.entries[prefix.index];
            let shape = self.node.shapes[prefix.index].shape;
            if self.lots.is_empty() && Some(prefix.index) == self.span.forced_end {
                return None;
            }
            if entry.size <= prefix.room {
                self.steps += 1;
                if prefix.profit + self.table.bound(prefix.index, prefix.room) <= floor
                    || !self.can_become_maximal(&prefix)
                {
                    return None;
                }
                let spare = self.spare(prefix.index);
                let mut count = most.min(spare.min((prefix.room / entry.size).into()) as u32);
                let in_limit = self.count_in_limit(&prefix, shape);
                count = count.min(in_limit.unwrap_or(u32::MAX));
                let rest_floor = floor - prefix.profit;
                let (count, tried) =
                    self.table.next_count(prefix.index, count, prefix.room, rest_floor, MOST_TRIES);
                self.steps += tried;
                if count > 0 {
                    self.trail.push(prefix);
                    self.lots.push(Lot { shape, count });
                    prefix.room -= count * entry.size;
                    prefix.profit = (prefix.profit + entry.profit_of(count)).min(MOST_PROFIT);
                }
                prefix.at_limit = in_limit == Some(count);
                if spare > count.into() && !self.has_later_twin(prefix.index) {
                    prefix.shortest_spare = prefix.shortest_spare.min(entry.size);
                }
            }
            prefix.index += 1;
            most = u32::MAX;
        }
        let passes = !self.lots.is_empty()
            && prefix.profit > floor
            && self.unlisted.contains(&self.lots, prefix.profit);
        (passes && self.is_maximal(prefix.room)).then_some(prefix.profit)
    }

    /// The limit's count of `shape`, while the prefix has kept level with the limit.
    fn count_in_limit(&self, prefix: &Prefix, shape: u32) -> Option<u32> {
        match self.limit.filter(|_| prefix.at_limit)?.get(self.lots.len()) {
            // The limit has a shape that the prefix has passed over.
            Some(lot) if lot.shape < shape => None,
            Some(lot) if lot.shape == shape => Some(lot.count),
            _ => Some(0),
        }
    }

    /// Whether all later pieces together could leave too little room for the shortest spare one.
    fn can_become_maximal(&self, prefix: &Prefix) -> bool {
        u64::from(prefix.room) < u64::from(prefix.shortest_spare) + self.tail_lengths[prefix.index]
    }

    fn is_maximal(&self, room: u32) -> bool {
        let mut fitting = self.by_length.iter().take_while(|&&(length, _)| length <= room);
        fitting.all(|&(_, position)| self.spare(position as usize) == 0)
    }

    /// The pieces of a shape's item type that the lots leave. Its two shapes share them.
    fn spare(&self, position: usize) -> u64 {
        let live = &self.node.shapes[position];
        let twin = self.view.shapes[live.shape as usize].twin;
        let of_type =
            self.lots.iter().filter(|lot| lot.shape == live.shape || Some(lot.shape) == twin);
        live.left - of_type.map(|lot| u64::from(lot.count)).sum::<u64>()
    }

    fn has_later_twin(&self, position: usize) -> bool {
        let shape = self.node.shapes[position].shape;
        self.view.shapes[shape as usize].twin.is_some_and(|twin| twin > shape)
    }
}
