//! Lists the small blocks that a pattern worth the target could hold, by rising width and then length.
//!
//! Each size, once it is complete, is joined with those before it. Two rules keep the list short, and leave
//! for each such block one with the same counts that is no larger and worth no less:
//! - A block goes if an earlier one is such a one for it.
//! - One part of a join is no join along that axis, and is no longer than any part of the other. Any join can
//!   be so made: take its shortest part, and for the rest the block that the list has. If that has a still
//!   shorter part, go on with that one.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use twocut_problem::Direction;

use super::joins::Made;
use super::pass::Pass;
use super::store::{Candidate, Entry, FETCHED, Store};
use crate::knapsack::Meter;
use crate::model::{Size, Words};
use crate::search::listed::Overrun;
use crate::search::work;

/// The blocks of one size, by falling gain.
#[derive(Clone)]
pub(super) struct Sized {
    pub size: Size,
    pub blocks: Range<u32>,
    pub best: i32,
}

/// A size in a line.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its other side.
    pub side: u32,
    pub sized: u32,
    pub best: i32,
    /// The best gain of it and of those before it.
    pub best_so_far: i32,
}

/// The sizes that share one side, by their other.
pub(super) struct Line {
    pub side: u32,
    pub best: i32,
    pub members: Vec<Member>,
}

impl Line {
    fn push(&mut self, side: u32, sized: u32, best: i32) {
        self.best = self.best.max(best);
        self.members.push(Member { side, sized, best, best_so_far: self.best });
    }

    /// Its sizes up to a side that have a block of at least this gain.
    #[inline]
    pub fn reaching(&self, side: u32, floor: i32) -> impl Iterator<Item = &Member> {
        let fitting = &self.members[..self.members.partition_point(|own| own.side <= side)];
        let near = fitting.iter().rev().take_while(move |own| own.best_so_far >= floor);
        near.filter(move |own| own.best >= floor)
    }
}

pub(super) struct Blocks {
    pub store: Store,
    pub sizes: Vec<Sized>,
    /// The sizes of each length, and of each width, both rising.
    pub columns: Vec<Line>,
    pub rows: Vec<Line>,
}

/// What a listing for a beam leaves out.
#[derive(Clone, Copy)]
pub(super) struct Narrowing {
    /// By how much a join may fall below the inside table, for each unit of its area.
    pub loss: f32,
    pub per_size: usize,
}

/// The blocks that a listing has.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    Small,
    Beam(Narrowing),
    /// Of any size, but only those whose gain with the outside table's reaches this mark.
    Best(i32),
}

struct Listing<'a> {
    pass: &'a Pass<'a>,
    scope: Scope,
    blocks: Blocks,
    /// By width: a size, and the row of its partners in a join along the width. It is the longer.
    later: BTreeMap<u32, Vec<(u32, u32)>>,
    /// By length, in the current width.
    candidates: BTreeMap<u32, Vec<Candidate>>,
    waiting_bytes: usize,
    found: Vec<Candidate>,
    work: usize,
}

impl Blocks {
    /// A piece that is not small is listed too, as it may be what the last cut leaves.
    pub fn list(pass: &Pass, scope: Scope, meter: &mut Meter) -> Result<Self, Overrun> {
        let (sizes, columns, rows, later, candidates, found) = Default::default();
        let blocks = Self { store: Store::new(pass.counts.words()), sizes, columns, rows };
        let mut listing =
            Listing { pass, scope, blocks, later, candidates, waiting_bytes: 0, found, work: 0 };
        let all = &pass.problem.views[0].shapes;
        let mut shapes = pass.shapes.iter().rev().map(|&at| (at, &all[at as usize])).peekable();
        loop {
            let next = [shapes.peek().map(|own| own.1.width), listing.later.keys().next().copied()];
            let Some(width) = next.into_iter().flatten().min() else { return Ok(listing.blocks) };
            while let Some((at, shape)) = shapes.next_if(|own| own.1.width == width) {
                let gain = pass.relaxation.gains.by_type[shape.item_type as usize];
                listing.found.push(Candidate { gain, made: Made::Shape(at) });
                listing.hand_in(shape.length, meter)?;
            }
            listing.list_row(width, meter)?;
        }
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + 2 * self.sizes.len() * (size_of::<Sized>() + 2 * size_of::<Member>())
    }
}

/// The least gain of the joins of each length in one width.
struct Floors<'a> {
    pass: &'a Pass<'a>,
    need: i32,
    outside: &'a [i32],
    /// For a beam: the inside table's row, and the loss for each unit of length.
    inside: Option<(&'a [i32], f32)>,
    longest: u32,
}

impl Floors<'_> {
    #[inline(always)]
    fn at(&self, length: u32) -> i32 {
        let column = self.pass.grid.column(length);
        let floor = self.need - self.outside[column];
        self.inside
            .map_or(floor, |(row, loss)| floor.max(row[column] - (loss * length as f32) as i32))
    }
}

impl<'a> Listing<'a> {
    fn floors(&self, width: u32) -> Floors<'a> {
        let (pass, row, sheet) = (self.pass, self.pass.grid.row(width), self.pass.grid.sheet);
        let longest = if width <= sheet.width / 2 { sheet.length } else { sheet.length / 2 };
        let outside = pass.outside.rows.row(row);
        let floors = Floors { pass, need: pass.need(), outside, inside: None, longest };
        match self.scope {
            Scope::Small => floors,
            Scope::Beam(own) => {
                let inside = (pass.relaxation.inside.rows.row(row), own.loss * width as f32);
                Floors { inside: Some(inside), ..floors }
            }
            Scope::Best(mark) => Floors { need: mark, longest: sheet.length, ..floors },
        }
    }

    fn list_row(&mut self, width: u32, meter: &mut Meter) -> Result<(), Overrun> {
        let (floors, mut partners) = (self.floors(width), Vec::new());
        for (sized, row) in self.later.remove(&width).unwrap_or_default() {
            let (own, row) = (&self.blocks.sizes[sized as usize], &self.blocks.rows[row as usize]);
            let (length, floor) = (own.size.length, floors.at(own.size.length));
            // Of two that are equally long, the later is taken as the longer.
            let shorter = row
                .reaching(length, floor - own.best)
                .filter(|other| other.side < length || other.sized <= sized);
            partners.extend(shorter.map(|other| other.sized));
            partners
                .drain(..)
                .try_for_each(|other| self.join([sized, other], Direction::Width, floor, meter))?;
            self.waiting_bytes -= 2 * size_of::<(u32, u32)>();
            self.hand_in(length, meter)?;
        }
        let (mut row, mut lengths) =
            (Line { side: width, best: -1, members: Vec::new() }, Vec::new());
        while let Some((length, candidates)) = self.candidates.pop_first() {
            let Some(best) = self.keep(Size::new(length, width), candidates, meter)? else {
                continue;
            };
            let (sized, columns) = (self.blocks.sizes.len() as u32 - 1, &mut self.blocks.columns);
            let at = columns.binary_search_by_key(&length, |own| own.side).unwrap_or_else(|at| {
                columns.insert(at, Line { side: length, best, members: Vec::new() });
                at
            });
            columns[at].push(width, sized, best);
            row.push(length, sized, best);
            let fitting = columns.partition_point(|own| own.side + length <= floors.longest);
            let near = columns[..fitting]
                .iter()
                .enumerate()
                .filter(|(_, own)| best + own.best >= floors.at(length + own.side));
            lengths.extend(near.map(|own| own.0));
            self.work += work::LINE * fitting;
            for column in lengths.drain(..) {
                let column = &self.blocks.columns[column];
                let (total, floor) = (length + column.side, floors.at(length + column.side));
                partners.extend(column.reaching(width, floor - best).map(|other| other.sized));
                partners.drain(..).try_for_each(|other| {
                    self.join([sized, other], Direction::Length, floor, meter)
                })?;
                self.hand_in(total, meter)?;
            }
        }
        if row.members.is_empty() {
            return Ok(());
        }
        self.blocks.rows.push(row);
        self.plan_joins(meter)
    }

    /// Notes the joins along the width that the last row may have with itself and the others.
    fn plan_joins(&mut self, meter: &mut Meter) -> Result<(), Overrun> {
        let (rows, sheet) = (&self.blocks.rows, self.pass.grid.sheet);
        let (last, mut planned) = (rows.len() - 1, Vec::new());
        for other in
            (0..=last).take_while(|&other| rows[other].side + rows[last].side <= sheet.width)
        {
            let width = rows[other].side + rows[last].side;
            let floors = self.floors(width);
            for (own, partners) in
                [(last, other), (other, last)].into_iter().take(1 + usize::from(other < last))
            {
                let (shorter, best) = (&rows[partners].members, rows[partners].best);
                let inside =
                    self.pass.relaxation.inside.rows.row(self.pass.grid.row(rows[partners].side));
                let members = rows[own].members.iter().take_while(|own| own.side <= floors.longest);
                for member in members.filter(|own| own.side >= shorter[0].side) {
                    let floor = floors.at(member.side) - member.best;
                    if best.min(inside[self.pass.grid.column(member.side)]) >= floor
                        && rows[partners].reaching(member.side, floor).next().is_some()
                    {
                        planned.push((member.sized, partners as u32));
                    }
                }
                meter.spend(work::ROW_PAIR + work::LINE_MEMBER * rows[own].members.len())?;
            }
            if !planned.is_empty() {
                self.waiting_bytes += 2 * size_of_val(&planned[..]);
                self.later.entry(width).or_default().append(&mut planned);
            }
        }
        self.pass.check_memory(self.blocks.bytes() + self.waiting_bytes)
    }

    /// Adds the joins of two sizes that gain at least `floor` to `found`.
    #[inline]
    fn join(
        &mut self,
        sizes: [u32; 2],
        axis: Direction,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let (store, [mut short, mut long]) =
            (&self.blocks.store, sizes.map(|at| &self.blocks.sizes[at as usize]));
        if short.size.along(axis) > long.size.along(axis) {
            (short, long) = (long, short);
        }
        let (least, most) = (short.size.along(axis), long.size.along(axis));
        self.work += work::SIZE_PAIR;
        for one in
            short.blocks.clone().take_while(|&one| store.gains[one as usize] + long.best >= floor)
        {
            if store.entries[one as usize].is_join(axis) {
                continue;
            }
            let gain = store.gains[one as usize];
            let others =
                if sizes[0] == sizes[1] { one } else { long.blocks.start }..long.blocks.end;
            let looks = store.partners(
                (others, floor - gain),
                store.counts(one),
                &self.pass.counts,
                |other| {
                    if store.entries[other as usize].least_along(axis, most) >= least {
                        let gain = gain + store.gains[other as usize];
                        self.found.push(Candidate { gain, made: Made::Join(axis, [one, other]) });
                    }
                    true
                },
            );
            meter.spend(work::BLOCK + work::PARTNER * looks)?;
            self.pass.check_memory(2 * size_of_val(&self.found[..]))?;
        }
        Ok(())
    }

    /// Makes what was found candidates of this length.
    #[inline]
    fn hand_in(&mut self, length: u32, meter: &mut Meter) -> Result<(), Overrun> {
        if !self.found.is_empty() {
            self.waiting_bytes += 2 * size_of_val(&self.found[..]);
            self.work += work::WAITING;
            self.candidates.entry(length).or_default().append(&mut self.found);
            self.pass.check_memory(self.blocks.bytes() + self.waiting_bytes)?;
        }
        Ok(meter.spend(work::SIZE_PAIR + std::mem::take(&mut self.work))?)
    }

    /// Stores the candidates of one size that are new and can reach the target, and returns their best gain.
    fn keep(
        &mut self,
        size: Size,
        mut candidates: Vec<Candidate>,
        meter: &mut Meter,
    ) -> Result<Option<i32>, Overrun> {
        let (pass, store) = (self.pass, &mut self.blocks.store);
        let (start, target, around) =
            (store.len(), pass.target(), pass.grid.sheet.area() - size.area());
        let (mut counts, most) = (
            Words::from_elem(0, pass.counts.words()),
            if let Scope::Beam(own) = self.scope { own.per_size } else { usize::MAX },
        );
        self.waiting_bytes -= 2 * size_of_val(&candidates[..]);
        candidates.sort_unstable_by_key(|own| Reverse(own.gain));
        meter.add((work::SORTED * candidates.len()) as u64);
        for (at, &Candidate { gain, made }) in candidates.iter().enumerate() {
            if at % FETCHED == 0 {
                store.fetch_ahead(&candidates[at..candidates.len().min(at + FETCHED)], &mut counts);
            }
            let (value, least_part) = match made {
                Made::Join(axis, [one, other]) => {
                    let short = store.entries[one as usize];
                    (
                        store.add_up(one, store, other, &mut counts),
                        axis.orient(short.length, short.width).0,
                    )
                }
                Made::Shape(shape) => {
                    let item_type = pass.problem.views[0].shapes[shape as usize].item_type;
                    counts = pass.counts.of_type(item_type);
                    (pass.problem.item_types[item_type as usize].value, 0)
                }
                Made::Nothing => continue,
            };
            let mut looks = 0;
            if let Some(slot) = store.slot_for(&counts, size.length, value, &mut looks) {
                looks += work::STORED + pass.counts.item_types() / 2;
                if pass.counts.area_holds(&counts, around, target - value) {
                    let entry =
                        Entry { value, made, length: size.length, width: size.width, least_part };
                    store.push(Some(slot), &counts, gain, entry);
                }
            }
            meter.spend(work::LOOKUP + looks)?;
            if (store.len() - start) as usize >= most {
                break;
            }
        }
        let Some(&best) = store.gains.get(start as usize) else { return Ok(None) };
        self.blocks.sizes.push(Sized { size, blocks: start..store.len(), best });
        Ok(Some(best))
    }
}
