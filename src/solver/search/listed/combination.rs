//! Combines listed strips into patterns within the demands, by a depth-first search that takes them widest first.
//!
//! A part of a pattern is bounded by its value, λ·b for the item types that its remaining strips have, and an
//! unbounded knapsack of those strips in the width that it leaves.

use smallvec::SmallVec;

use super::overrun::Overrun;
use super::strip_list::{StripList, TypeLot};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::{ItemType, ReducedProfits};

/// A node of the search counts for this work.
const NODE_WORK: usize = 40;
/// Looking at a strip counts for this work.
const STRIP_WORK: usize = 8;
/// Looking at one lot of a strip's pieces counts for this work.
const LOT_WORK: usize = 5;
/// Sorting counts for this work for each strip.
const SORTING_WORK: usize = 60;

/// What a list's profits mean: they are the values less the multipliers, in quanta, rounded up.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub item_types: &'a [ItemType],
    pub profits: &'a ReducedProfits,
    /// A cell is `1 << cell` in width.
    pub cell: u32,
}

impl Terms<'_> {
    /// Adds so many pieces of an item type to a part of a pattern.
    pub fn count(&self, partial: &mut Partial, item_type: u32, pieces: u32) {
        partial.value += self.item_types[item_type as usize].value * i64::from(pieces);
        partial.constant_term -= self.price(item_type, pieces.into());
    }

    /// What the multiplier charges for so many pieces.
    fn price(&self, item_type: u32, pieces: u64) -> i128 {
        i128::from(self.profits.multipliers[item_type as usize]) * i128::from(pieces)
    }
}

/// Takes the patterns that a combination meets.
pub(crate) trait Sink {
    /// What a pattern must be worth to be searched for.
    fn target(&self) -> i64;
    /// Gets the pieces of each chosen strip.
    fn offer<'p>(&self, value: i64, strips: impl Iterator<Item = &'p [u32]>, meter: &mut Meter);
}

/// The listed strips of one width.
struct Class {
    width: u32,
    /// Where they start and end in the list.
    start: u32,
    end: u32,
    /// The best profit of these and the narrower strips in each width.
    row: Row,
}

/// A listed strip that may still be used.
#[derive(Clone, Copy)]
struct Candidate {
    strip: u32,
    class: u32,
}

/// A list of strips, with the buffers for combining them.
#[derive(Default)]
pub(crate) struct Listed {
    pub list: StripList,
    /// By falling width.
    classes: Vec<Class>,
    rows: Rows,
    /// The candidates of each node on the path, one node after the other.
    candidates: Vec<Candidate>,
    chosen: Vec<u32>,
    /// For each item type: the node on the path that last saw it in a candidate.
    seen_by: Vec<u64>,
    nodes: u64,
}

impl Listed {
    /// Makes the list ready to be combined. Past `most_bytes` the wider strips share a row.
    pub fn prepare(
        &mut self,
        terms: Terms,
        room: u32,
        most_bytes: usize,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.list.sort();
        self.classes.clear();
        self.rows.reset(room >> terms.cell);
        self.seen_by.resize(terms.item_types.len(), 0);
        let mut row = Row::EMPTY;
        let mut end = self.list.strips.len() as u32;
        for class in self.list.strips.chunk_by(|a, b| a.width == b.width).rev() {
            let best = &class[0];
            if best.profit > self.rows.get(row, best.width >> terms.cell) {
                if row == Row::EMPTY || self.rows.bytes() < most_bytes {
                    row = self.rows.copy(row);
                }
                self.rows.add_any(row, best.width >> terms.cell, best.profit);
            }
            let start = end - class.len() as u32;
            self.classes.push(Class { width: best.width, start, end, row });
            end = start;
            meter.spend(self.rows.take_work() + SORTING_WORK * class.len())?;
        }
        self.classes.reverse();
        Ok(())
    }

    fn first_class_within(&self, widest: u32) -> usize {
        self.classes.partition_point(|class| class.width > widest)
    }

    /// The best profit of listed strips no wider than `widest` in so many cells.
    pub fn profit_within(&self, widest: u32, cells: u32) -> i32 {
        let class = self.classes.get(self.first_class_within(widest));
        class.map_or(0, |class| self.rows.get(class.row, cells))
    }
}

pub(crate) struct Combination<'a, 'm, S> {
    pub terms: Terms<'a>,
    pub sink: S,
    pub most_strips: usize,
    pub listed: &'a mut Listed,
    /// The demand that is left, by item type.
    pub left: &'a mut [u64],
    pub meter: &'a mut Meter<'m>,
}

/// What the sheet has so far.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    pub room: u32,
    pub value: i64,
    /// Σ λ·b over the demand left of the item types that may still be used.
    pub constant_term: i128,
}

impl<S: Sink> Combination<'_, '_, S> {
    /// Completes `partial` with strips no wider than `widest`, which is within its room.
    pub fn run(mut self, partial: Partial, widest: u32) -> Result<(), Overrun> {
        self.listed.chosen.clear();
        self.offer(partial.value);
        let first = self.listed.first_class_within(widest);
        let Some(&Class { row, .. }) = self.listed.classes.get(first) else { return Ok(()) };
        let shortfall = self.shortfall(partial);
        let mut work = NODE_WORK;
        self.listed.candidates.clear();
        for class in first..self.listed.classes.len() {
            let Class { width, start, end, .. } = self.listed.classes[class];
            let least = shortfall - self.rest(row, partial.room - width);
            for strip in start..end {
                if i64::from(self.listed.list.strips[strip as usize].profit) < least {
                    break;
                }
                work += STRIP_WORK;
                if self.is_within_demands(strip) {
                    self.listed.candidates.push(Candidate { strip, class: class as u32 });
                }
            }
            work += STRIP_WORK / 2;
        }
        self.meter.spend(work)?;
        self.choose(partial, 0)
    }

    /// The profit that further strips must have for the pattern to reach the target.
    fn shortfall(&self, partial: Partial) -> i64 {
        let missing = i128::from(self.sink.target() - partial.value) - partial.constant_term;
        self.terms.profits.profit_for(missing)
    }

    #[inline]
    fn rest(&self, row: Row, room: u32) -> i64 {
        self.listed.rows.get(row, room >> self.terms.cell).into()
    }

    #[inline]
    fn is_within_demands(&self, strip: u32) -> bool {
        let is_left = |lot: &TypeLot| u64::from(lot.count) <= self.left[lot.item_type as usize];
        self.listed.list.lots(strip).iter().all(is_left)
    }

    fn offer(&mut self, value: i64) {
        let Listed { list, chosen, .. } = &*self.listed;
        self.sink.offer(value, chosen.iter().map(|&strip| list.pieces(strip)), self.meter);
    }

    /// Tries each of the candidates from `start` on as the next strip, narrowest first. Each may be
    /// followed only by those after it, and an item type that none of them has is left out of the constant term.
    fn choose(&mut self, mut partial: Partial, start: usize) -> Result<(), Overrun> {
        let end = self.listed.candidates.len();
        self.listed.nodes += 1;
        let node = self.listed.nodes;
        if self.listed.chosen.len() >= self.most_strips && start < end {
            return Err(Overrun::Depth);
        }
        // The entries of `seen_by` that this node overwrites, to be put back.
        let mut overwritten = SmallVec::<[(u32, u64); 32]>::new();
        partial.constant_term = 0;
        let mut work = NODE_WORK;
        for place in (start..end).rev() {
            let Listed { list, seen_by, candidates, classes, .. } = self.listed;
            let Candidate { strip, class } = candidates[place];
            work += STRIP_WORK + LOT_WORK * list.lots(strip).len();
            for &TypeLot { item_type, .. } in list.lots(strip) {
                let seer = &mut seen_by[item_type as usize];
                if *seer != node {
                    overwritten.push((item_type, std::mem::replace(seer, node)));
                    partial.constant_term +=
                        self.terms.price(item_type, self.left[item_type as usize]);
                }
            }
            let Class { width, row, .. } = classes[class as usize];
            let profit = i64::from(list.strips[strip as usize].profit);
            let room = partial.room - width;
            if profit + self.rest(row, room) >= self.shortfall(partial) {
                self.meter.spend(std::mem::take(&mut work))?;
                self.take(Partial { room, ..partial }, place, end)?;
            }
        }
        for (item_type, seer) in overwritten {
            self.listed.seen_by[item_type as usize] = seer;
        }
        Ok(self.meter.spend(work)?)
    }

    /// Takes the candidate at `place`, and goes on with those from there to `end` that remain possible.
    fn take(&mut self, mut partial: Partial, place: usize, end: usize) -> Result<(), Overrun> {
        let taken = self.listed.candidates[place];
        for lot in self.listed.list.lots(taken.strip) {
            self.terms.count(&mut partial, lot.item_type, lot.count);
            self.left[lot.item_type as usize] -= u64::from(lot.count);
        }
        self.listed.chosen.push(taken.strip);
        self.offer(partial.value);
        let shortfall = self.shortfall(partial);
        let row = self.listed.classes[taken.class as usize].row;
        let is_too_wide =
            |other: &Candidate| self.listed.classes[other.class as usize].width > partial.room;
        let mut next = place + self.listed.candidates[place..end].partition_point(is_too_wide);
        let mut work = NODE_WORK;
        while next < end {
            let candidate = self.listed.candidates[next];
            let strip = &self.listed.list.strips[candidate.strip as usize];
            if i64::from(strip.profit) + self.rest(row, partial.room - strip.width) < shortfall {
                // The later strips of its class have no more profit.
                let later = &self.listed.candidates[next..end];
                next += later.partition_point(|other| other.class == candidate.class);
                work += STRIP_WORK;
            } else {
                if self.is_within_demands(candidate.strip) {
                    self.listed.candidates.push(candidate);
                }
                next += 1;
            }
            work += STRIP_WORK;
        }
        self.meter.spend(work)?;
        if self.listed.candidates.len() > end {
            self.choose(partial, end)?;
            self.listed.candidates.truncate(end);
        }
        self.listed.chosen.pop();
        for lot in self.listed.list.lots(taken.strip) {
            self.left[lot.item_type as usize] += u64::from(lot.count);
        }
        Ok(())
    }
}
