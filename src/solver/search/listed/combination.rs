//! Combines listed strips, widest first, within the demands.

use super::overrun::Overrun;
use super::strip_list::StripList;
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::{ItemType, ReducedProfits};
use crate::search::work;

/// What a list's gains mean: they are the values less the multipliers, in quanta, rounded up.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub item_types: &'a [ItemType],
    pub profits: &'a ReducedProfits,
    /// A cell is `1 << cell` in width.
    pub cell: u32,
}

impl Terms<'_> {
    pub fn count(&self, partial: &mut Partial, item_type: u32, pieces: u32) {
        partial.value += self.item_types[item_type as usize].value * i64::from(pieces);
        partial.constant_term -=
            i128::from(self.profits.multipliers[item_type as usize]) * i128::from(pieces);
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
struct Width {
    width: u32,
    start: u32,
    end: u32,
    /// The most that these and the narrower ones gain, by width.
    row: Row,
}

/// A listed strip that may still be used, and its width.
type Candidate = (u32, u32);

#[derive(Default)]
pub(crate) struct Listed {
    pub list: StripList,
    /// By falling width.
    widths: Vec<Width>,
    rows: Rows,
    /// Those of each node on the path, one after the other.
    candidates: Vec<Candidate>,
    chosen: Vec<u32>,
    /// For each item type: the last node that saw it in a candidate.
    seen: Vec<u64>,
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
        self.widths.clear();
        self.rows.reset(room >> terms.cell);
        self.seen.resize(terms.item_types.len(), 0);
        let (mut row, mut end) = (Row::EMPTY, self.list.strips.len() as u32);
        for same in self.list.strips.chunk_by(|a, b| a.width == b.width).rev() {
            let (width, start) = (same[0].width, end - same.len() as u32);
            if same[0].gain > self.rows.get(row, width >> terms.cell) {
                if row == Row::EMPTY || self.rows.bytes() < most_bytes {
                    row = self.rows.copy(row);
                }
                self.rows.add_any(row, width >> terms.cell, same[0].gain);
            }
            self.widths.push(Width { width, start, end, row });
            end = start;
            meter.spend(self.rows.take_work() + 60 * same.len())?;
        }
        self.widths.reverse();
        Ok(())
    }

    fn first_width(&self, widest: u32) -> usize {
        self.widths.partition_point(|same| same.width > widest)
    }

    /// The most that listed strips no wider than `widest` gain in so many cells.
    pub fn profit_within(&self, widest: u32, cells: u32) -> i32 {
        self.widths.get(self.first_width(widest)).map_or(0, |same| self.rows.get(same.row, cells))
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
        let first = self.listed.first_width(widest);
        let Some(row) = self.listed.widths.get(first).map(|same| same.row) else { return Ok(()) };
        let (need, mut work) = (self.need(partial), work::COMBINATION_NODE);
        self.listed.candidates.clear();
        for at in first..self.listed.widths.len() {
            let Width { width, start, end, .. } = self.listed.widths[at];
            let least = need - self.rest(row, partial.room - width);
            for strip in start..end {
                if i64::from(self.listed.list.strips[strip as usize].gain) < least {
                    break;
                }
                work += work::CANDIDATE;
                if self.is_wanted(strip) {
                    self.listed.candidates.push((strip, at as u32));
                }
            }
            work += work::CANDIDATE / 2;
        }
        self.meter.spend(work)?;
        self.choose(partial, 0)
    }

    fn need(&self, partial: Partial) -> i64 {
        self.terms
            .profits
            .profit_for(i128::from(self.sink.target() - partial.value) - partial.constant_term)
    }

    #[inline]
    fn rest(&self, row: Row, room: u32) -> i64 {
        self.listed.rows.get(row, room >> self.terms.cell).into()
    }

    #[inline]
    fn is_wanted(&self, strip: u32) -> bool {
        let list = &self.listed.list;
        list.lots(&list.strips[strip as usize])
            .iter()
            .all(|&(item_type, count)| u64::from(count) <= self.left[item_type as usize])
    }

    fn offer(&mut self, value: i64) {
        let Listed { list, chosen, .. } = &*self.listed;
        let strips = chosen.iter().map(|&strip| list.pieces(&list.strips[strip as usize]));
        self.sink.offer(value, strips, self.meter);
    }

    /// Tries each of the candidates from `start` on as the next strip, narrowest first: each may be
    /// followed only by those after it, and an item type that none of them has owes nothing.
    fn choose(&mut self, mut partial: Partial, start: usize) -> Result<(), Overrun> {
        let end = self.listed.candidates.len();
        self.listed.nodes += 1;
        let node = self.listed.nodes;
        if self.listed.chosen.len() >= self.most_strips && start < end {
            return Err(Overrun::Depth);
        }
        // `(item type, the node that had it before)`, to be put back.
        let mut marked: smallvec::SmallVec<[(u32, u64); 32]> = smallvec::SmallVec::new();
        partial.constant_term = 0;
        let mut work = work::COMBINATION_NODE;
        for at in (start..end).rev() {
            let (strip, same) = self.listed.candidates[at];
            let Listed { list, seen, .. } = self.listed;
            let own = &list.strips[strip as usize];
            work += work::CANDIDATE + work::CANDIDATE_LOT * list.lots(own).len();
            for &(item_type, _) in list.lots(own) {
                if seen[item_type as usize] != node {
                    marked
                        .push((item_type, std::mem::replace(&mut seen[item_type as usize], node)));
                    partial.constant_term +=
                        i128::from(self.terms.profits.multipliers[item_type as usize])
                            * i128::from(self.left[item_type as usize]);
                }
            }
            let (room, gain, row) = (
                partial.room - own.width,
                i64::from(own.gain),
                self.listed.widths[same as usize].row,
            );
            if gain + self.rest(row, room) >= self.need(partial) {
                self.meter.spend(std::mem::take(&mut work))?;
                self.take(Partial { room, ..partial }, at, end)?;
            }
        }
        marked
            .into_iter()
            .for_each(|(item_type, before)| self.listed.seen[item_type as usize] = before);
        Ok(self.meter.spend(work)?)
    }

    fn take(&mut self, mut partial: Partial, at: usize, end: usize) -> Result<(), Overrun> {
        let (strip, same) = self.listed.candidates[at];
        let list = &self.listed.list;
        for &(item_type, count) in list.lots(&list.strips[strip as usize]) {
            self.terms.count(&mut partial, item_type, count);
            self.left[item_type as usize] -= u64::from(count);
        }
        self.listed.chosen.push(strip);
        self.offer(partial.value);
        let (need, row) = (self.need(partial), self.listed.widths[same as usize].row);
        let width = |candidate: &Candidate| self.listed.widths[candidate.1 as usize].width;
        let (mut next, mut work) = (
            at + self.listed.candidates[at..end].partition_point(|own| width(own) > partial.room),
            work::COMBINATION_NODE,
        );
        while next < end {
            let candidate = self.listed.candidates[next];
            let own = &self.listed.list.strips[candidate.0 as usize];
            if i64::from(own.gain) + self.rest(row, partial.room - own.width) < need {
                // The rest of its width gains no more.
                next += self.listed.candidates[next..end]
                    .partition_point(|other| other.1 == candidate.1);
                work += work::CANDIDATE;
            } else {
                if self.is_wanted(candidate.0) {
                    self.listed.candidates.push(candidate);
                }
                next += 1;
            }
            work += work::CANDIDATE;
        }
        self.meter.spend(work)?;
        if self.listed.candidates.len() > end {
            self.choose(partial, end)?;
            self.listed.candidates.truncate(end);
        }
        self.listed.chosen.pop();
        let list = &self.listed.list;
        list.lots(&list.strips[strip as usize])
            .iter()
            .for_each(|&(item_type, count)| self.left[item_type as usize] += u64::from(count));
        Ok(())
    }
}
