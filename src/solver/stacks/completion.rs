//! Completes a lead with listed strips, widest first, within the demands.

use super::listing::Target;
use super::shapes::Shapes;
use super::strip_list::{StripList, to_strip};
use super::tables::Tables;
use super::walk::{Overrun, STARTS, Walked};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::problem::Pattern;
use crate::solver::model::Problem;

const NODE_WORK: usize = 40;
/// What it takes to hand a pattern to a list.
const LISTED_WORK: u64 = 10_000;
const STRIP_WORK: usize = 8;

/// The listed strips of one width.
struct Group {
    width: u32,
    start: u32,
    end: u32,
    /// The most that these and the narrower ones gain, by width.
    row: Row,
}

/// A listed strip that may still be used, and its group.
type Candidate = (u32, u32);

#[derive(Default)]
pub(super) struct Others {
    pub list: StripList,
    /// By falling width.
    groups: Vec<Group>,
    rows: Rows,
    /// Those of each node on the path, one after the other.
    candidates: Vec<Candidate>,
    chosen: Vec<u32>,
    /// For each kind: the last node that saw it in a candidate.
    seen: Vec<u64>,
    nodes: u64,
}

impl Others {
    /// Makes the list ready for completions. Past `most_bytes` the wider groups share a row.
    pub fn prepare(
        &mut self,
        shapes: &Shapes,
        tables: &Tables,
        most_bytes: usize,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.list.sort();
        self.groups.clear();
        self.rows.reset(tables.grid.across(shapes.width));
        self.seen.resize(tables.gains.len(), 0);
        let (mut row, mut end) = (Row::EMPTY, self.list.strips.len() as u32);
        for same in self.list.strips.chunk_by(|a, b| a.width == b.width).rev() {
            let (width, start) = (same[0].width, end - same.len() as u32);
            if same[0].gain > self.rows.get(row, tables.grid.across(width)) {
                if row == Row::EMPTY || self.rows.bytes() < most_bytes {
                    row = self.rows.copy(row);
                }
                self.rows.add_any(row, tables.grid.across(width), same[0].gain);
            }
            self.groups.push(Group { width, start, end, row });
            end = start;
            meter.spend(self.rows.take_work() + 60 * same.len())?;
        }
        self.groups.reverse();
        Ok(())
    }

    fn first_group(&self, widest: u32) -> usize {
        self.groups.partition_point(|group| group.width > widest)
    }

    /// The most that listed strips no wider than `widest` gain in so many cells.
    pub fn gain_within(&self, widest: u32, cells: u32) -> i32 {
        self.groups.get(self.first_group(widest)).map_or(0, |group| self.rows.get(group.row, cells))
    }
}

pub(super) struct Completion<'a, 'm> {
    pub problem: &'a Problem<'a>,
    pub shapes: &'a Shapes,
    pub tables: &'a Tables,
    pub target: Target<'a>,
    pub most_strips: usize,
    pub others: &'a mut Others,
    pub lead: Walked<'a>,
    pub meter: &'a mut Meter<'m>,
}

/// A lead and the strips chosen so far.
#[derive(Clone, Copy)]
struct Partial {
    room: u32,
    value: i64,
    /// Σ λ·b over the demand left of the kinds that may still be used.
    owed: i128,
}

impl Completion<'_, '_> {
    pub fn run(mut self) -> Result<(), Overrun> {
        let mut partial =
            Partial { room: self.shapes.width - self.lead.width, value: 0, owed: self.tables.owed };
        for piece in self.lead.pieces {
            self.count(&mut partial, self.shapes.all[(piece & !STARTS) as usize].kind, 1);
        }
        self.others.chosen.clear();
        self.offer(partial.value);
        let widest =
            if self.shapes.is_t_shape { partial.room } else { partial.room.min(self.lead.width) };
        let first = self.others.first_group(widest);
        let Some(row) = self.others.groups.get(first).map(|group| group.row) else { return Ok(()) };
        let (need, mut work) = (self.need(partial), NODE_WORK);
        self.others.candidates.clear();
        for at in first..self.others.groups.len() {
            let Group { width, start, end, .. } = self.others.groups[at];
            let least = need - self.rest(row, partial.room - width);
            for strip in start..end {
                if i64::from(self.others.list.strips[strip as usize].gain) < least {
                    break;
                }
                work += STRIP_WORK;
                if self.is_wanted(strip) {
                    self.others.candidates.push((strip, at as u32));
                }
            }
            work += STRIP_WORK / 2;
        }
        self.meter.spend(work)?;
        self.choose(partial, 0)
    }

    fn count(&self, partial: &mut Partial, kind: u32, pieces: u32) {
        partial.value += self.problem.kinds[kind as usize].value * i64::from(pieces);
        partial.owed -= i128::from(self.tables.multipliers[kind as usize]) * i128::from(pieces);
    }

    fn need(&self, partial: Partial) -> i64 {
        self.tables.gain_for(i128::from(self.target.value() - partial.value) - partial.owed)
    }

    #[inline]
    fn rest(&self, row: Row, room: u32) -> i64 {
        self.others.rows.get(row, self.tables.grid.across(room)).into()
    }

    #[inline]
    fn is_wanted(&self, strip: u32) -> bool {
        let list = &self.others.list;
        list.lots(&list.strips[strip as usize])
            .iter()
            .all(|&(kind, count)| u64::from(count) <= self.lead.left[kind as usize])
    }

    fn offer(&mut self, value: i64) {
        if self.target.list.is_some() && value >= self.target.value() {
            self.meter.add(LISTED_WORK);
        }
        self.target.offer(value, || {
            let list = &self.others.list;
            let others =
                self.others.chosen.iter().map(|&strip| list.pieces(&list.strips[strip as usize]));
            let strips = [self.lead.pieces].into_iter().chain(others);
            Pattern::new(self.shapes.direction, strips.map(|pieces| to_strip(self.shapes, pieces)))
        });
    }

    /// Tries each of the candidates from `start` on as the next strip, narrowest first: each may be
    /// followed only by those after it, and a kind that none of them has owes nothing.
    fn choose(&mut self, mut partial: Partial, start: usize) -> Result<(), Overrun> {
        let end = self.others.candidates.len();
        self.others.nodes += 1;
        let node = self.others.nodes;
        if self.others.chosen.len() >= self.most_strips && start < end {
            return Err(Overrun::Memory);
        }
        // `(kind, the node that had it before)`, to be put back.
        let mut marked: smallvec::SmallVec<[(u32, u64); 32]> = smallvec::SmallVec::new();
        partial.owed = 0;
        for at in (start..end).rev() {
            let (strip, group) = self.others.candidates[at];
            let Others { list, seen, .. } = self.others;
            let own = &list.strips[strip as usize];
            for &(kind, _) in list.lots(own) {
                if seen[kind as usize] != node {
                    marked.push((kind, std::mem::replace(&mut seen[kind as usize], node)));
                    partial.owed += i128::from(self.tables.multipliers[kind as usize])
                        * i128::from(self.lead.left[kind as usize]);
                }
            }
            let (room, gain, row) = (
                partial.room - own.width,
                i64::from(own.gain),
                self.others.groups[group as usize].row,
            );
            if gain + self.rest(row, room) >= self.need(partial) {
                self.take(Partial { room, ..partial }, at, end)?;
            }
        }
        marked.into_iter().for_each(|(kind, before)| self.others.seen[kind as usize] = before);
        Ok(self.meter.spend(NODE_WORK + 2 * STRIP_WORK * (end - start))?)
    }

    fn take(&mut self, mut partial: Partial, at: usize, end: usize) -> Result<(), Overrun> {
        let (strip, group) = self.others.candidates[at];
        let list = &self.others.list;
        for &(kind, count) in list.lots(&list.strips[strip as usize]) {
            self.count(&mut partial, kind, count);
            self.lead.left[kind as usize] -= u64::from(count);
        }
        self.others.chosen.push(strip);
        self.offer(partial.value);
        let (need, row) = (self.need(partial), self.others.groups[group as usize].row);
        let width = |candidate: &Candidate| self.others.groups[candidate.1 as usize].width;
        let (mut next, mut work) = (
            at + self.others.candidates[at..end].partition_point(|own| width(own) > partial.room),
            NODE_WORK,
        );
        while next < end {
            let candidate = self.others.candidates[next];
            let own = &self.others.list.strips[candidate.0 as usize];
            if i64::from(own.gain) + self.rest(row, partial.room - own.width) < need {
                // The rest of its group gains no more.
                next += self.others.candidates[next..end]
                    .partition_point(|other| other.1 == candidate.1);
                work += STRIP_WORK;
            } else {
                if self.is_wanted(candidate.0) {
                    self.others.candidates.push(candidate);
                }
                next += 1;
            }
            work += STRIP_WORK;
        }
        self.meter.spend(work)?;
        if self.others.candidates.len() > end {
            self.choose(partial, end)?;
            self.others.candidates.truncate(end);
        }
        self.others.chosen.pop();
        let list = &self.others.list;
        list.lots(&list.strips[strip as usize])
            .iter()
            .for_each(|&(kind, count)| self.lead.left[kind as usize] += u64::from(count));
        Ok(())
    }
}
