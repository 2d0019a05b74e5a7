//! Lists the blocks that a pattern worth the target could hold, by joining two at a time as Wang does.
//!
//! Sizes are completed by rising width and then length, and each is joined with those before it. Two rules keep the list
//! short. For each block that they drop, the list has a *stand-in*: one with the same counts that is no larger and
//! worth no less.
//! - A block is dropped if an earlier one is its stand-in.
//! - The first part of a join is no join along that axis, and is no longer than any part of the second. Any join can be
//!   made so: take its shortest part, and for the rest the stand-in. If that has a still shorter part, go on with that.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use twocut_problem::Direction;

use super::blocks::{Blocks, Line, SizeGroup};
use super::joins::Origin;
use super::pass::Pass;
use super::store::{Candidate, Entry, FETCHED, Store};
use crate::knapsack::Meter;
use crate::model::Size;
use crate::search::listed::Overrun;
use crate::search::work;

/// The lengths of the sheet are divided into up to this many spans, for a quick test of a row.
const SPANS: usize = 512;
/// That test counts as this much work for each group.
const PLANNED_MEMBER_WORK: usize = 3;

/// Which blocks a listing keeps.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// All that are small: at most half as long or half as wide as the sheet.
    Small,
    /// Up to `per_size` of those in each size. A join may fall below the inside table by `loss` for each unit of its area.
    Beam { loss: f32, per_size: usize },
    /// Those of any size whose profit reaches `floor` with the outside table's.
    Best { floor: i32 },
}

/// The joins along the width of one group with the groups of a row that are no longer.
struct PlannedJoin {
    group: u32,
    row: u32,
}

struct Listing<'a> {
    pass: &'a Pass<'a>,
    scope: Scope,
    blocks: Blocks,
    /// A span has 2 to the power of this many lengths.
    span_shift: u32,
    /// For each row and each span, the best profit of the row's groups up to the end of that span.
    best_by_span: Vec<Vec<i32>>,
    /// The joins that are planned for each later width.
    planned: BTreeMap<u32, Vec<PlannedJoin>>,
    /// The candidates of each length in the current width.
    candidates: BTreeMap<u32, Vec<Candidate>>,
    /// The memory of `best_by_span`, `planned` and `candidates`.
    waiting_bytes: usize,
    /// Candidates of one length that are not yet filed under it.
    found: Vec<Candidate>,
    /// The work that is not yet on the meter.
    work: usize,
}

/// Lists the blocks of a scope. A piece that is not small is listed too, since it may be what the last cut leaves.
pub(super) fn list_blocks(pass: &Pass, scope: Scope, meter: &mut Meter) -> Result<Blocks, Overrun> {
    let mut listing = Listing {
        pass,
        scope,
        blocks: Blocks { store: Store::new(pass.counts.words()), ..Blocks::default() },
        span_shift: (pass.grid.sheet.length / SPANS as u32 + 1).next_power_of_two().ilog2(),
        best_by_span: Vec::new(),
        planned: BTreeMap::new(),
        candidates: BTreeMap::new(),
        waiting_bytes: 0,
        found: Vec::new(),
        work: 0,
    };
    let mut shapes = pass.shapes.iter().rev().peekable();
    loop {
        let of_shape = shapes.peek().map(|&&shape| pass.shape(shape).width);
        let of_join = listing.planned.keys().next().copied();
        let Some(width) = of_shape.into_iter().chain(of_join).min() else {
            return Ok(listing.blocks);
        };
        while let Some(&shape) = shapes.next_if(|&&shape| pass.shape(shape).width == width) {
            let profit = pass.relaxation.profits.by_type[pass.shape(shape).item_type as usize];
            listing.found.push(Candidate { profit, origin: Origin::Shape(shape) });
            listing.file_found(pass.shape(shape).length, meter)?;
        }
        listing.join_along_width(width, meter)?;
        listing.complete_row(width, meter)?;
    }
}

/// The least profit that a join needs, for each column of one row of the tables.
struct Floors<'a> {
    sheet_floor: i32,
    outside: &'a [i32],
    /// A beam also keeps its joins near the inside table. Other scopes leave this row empty.
    inside: &'a [i32],
    /// The loss that a beam allows for each column, in units of 2⁻¹⁶.
    loss: u64,
    /// No longer join is in the scope.
    longest: u32,
}

impl Floors<'_> {
    #[inline(always)]
    fn at(&self, column: usize) -> i32 {
        let floor = self.sheet_floor - self.outside[column];
        let Some(inside) = self.inside.get(column) else { return floor };
        floor.max(inside - ((self.loss * column as u64) >> 16) as i32)
    }
}

impl<'a> Listing<'a> {
    #[inline]
    fn floors(&self, width: u32) -> Floors<'a> {
        let Pass { grid, inside, outside, .. } = *self.pass;
        let sheet = grid.sheet;
        let longest = if width <= sheet.width / 2 { sheet.length } else { sheet.length / 2 };
        let outside = outside.table.row_for(width);
        let floors =
            Floors { sheet_floor: self.pass.floor(), outside, inside: &[], loss: 0, longest };
        match self.scope {
            Scope::Small => floors,
            Scope::Beam { loss, .. } => {
                let per_column = loss * width as f32 * grid.cell_size.length as f32 * 65536.0;
                // No loss need be above 2³⁰, which is more than any profit.
                let loss = (per_column as u64).min((1 << 46) / outside.len() as u64);
                Floors { inside: inside.table.row_for(width), loss, ..floors }
            }
            Scope::Best { floor } => Floors { sheet_floor: floor, longest: sheet.length, ..floors },
        }
    }

    /// Makes the joins that were planned for this width.
    fn join_along_width(&mut self, width: u32, meter: &mut Meter) -> Result<(), Overrun> {
        let floors = self.floors(width);
        let mut partners = Vec::new();
        for PlannedJoin { group, row } in self.planned.remove(&width).unwrap_or_default() {
            let &SizeGroup { size: Size { length, .. }, best, .. } = self.blocks.group(group);
            let floor = floors.at(self.pass.grid.column(length));
            // Of two groups that are equally long, the later one counts as the longer.
            let shorter = self.blocks.rows[row as usize]
                .reaching(length, floor - best)
                .filter(|member| member.other_side < length || member.group <= group);
            partners.extend(shorter.map(|member| member.group));
            for partner in partners.drain(..) {
                self.join([group, partner], Direction::Width, floor, meter)?;
            }
            self.waiting_bytes -= 2 * size_of::<PlannedJoin>();
            self.file_found(length, meter)?;
        }
        Ok(())
    }

    /// Stores the candidates of this width by rising length, and joins each new group along the length.
    fn complete_row(&mut self, width: u32, meter: &mut Meter) -> Result<(), Overrun> {
        let grid = self.pass.grid;
        let floors = self.floors(width);
        let mut row = Line::new(width);
        let mut partners = Vec::new();
        let mut promising = Vec::new();
        while let Some((length, candidates)) = self.candidates.pop_first() {
            let Some(best) = self.keep(Size::new(length, width), candidates, meter)? else {
                continue;
            };
            let group = self.blocks.groups.len() as u32 - 1;
            let columns = &mut self.blocks.columns;
            let place = columns.partition_point(|column| column.side < length);
            if columns.get(place).is_none_or(|column| column.side != length) {
                columns.insert(place, Line::new(length));
            }
            columns[place].push(width, group, best);
            row.push(length, group, best);

            let fitting = columns.partition_point(|column| column.side + length <= floors.longest);
            for (index, column) in columns[..fitting].iter().enumerate() {
                if best + column.best >= floors.at(grid.column(length + column.side)) {
                    promising.push(index);
                }
            }
            self.work += work::LINE * fitting;
            for index in promising.drain(..) {
                let column = &self.blocks.columns[index];
                let joined_length = length + column.side;
                let floor = floors.at(grid.column(joined_length));
                partners.extend(column.reaching(width, floor - best).map(|member| member.group));
                for partner in partners.drain(..) {
                    self.join([group, partner], Direction::Length, floor, meter)?;
                }
                self.file_found(joined_length, meter)?;
            }
        }
        if row.members.is_empty() {
            return Ok(());
        }
        let mut best_by_span =
            vec![-1; (self.pass.grid.sheet.length >> self.span_shift) as usize + 1];
        row.members.iter().for_each(|member| {
            best_by_span[(member.other_side >> self.span_shift) as usize] = member.best_so_far
        });
        for span in 1..best_by_span.len() {
            best_by_span[span] = best_by_span[span].max(best_by_span[span - 1]);
        }
        self.waiting_bytes += size_of_val(&best_by_span[..]);
        self.best_by_span.push(best_by_span);
        self.blocks.rows.push(row);
        self.plan_joins(meter)
    }

    /// Plans the joins along the width that the last row may have with itself and with the others.
    fn plan_joins(&mut self, meter: &mut Meter) -> Result<(), Overrun> {
        let grid = self.pass.grid;
        let rows = &self.blocks.rows;
        let last = rows.len() - 1;
        let mut planned = Vec::new();
        for other in
            (0..=last).take_while(|&other| rows[other].side + rows[last].side <= grid.sheet.width)
        {
            let width = rows[other].side + rows[last].side;
            let floors = self.floors(width);
            for [of_longer, of_shorter] in
                [[last, other], [other, last]].into_iter().take(1 + usize::from(other < last))
            {
                let partners = &rows[of_shorter];
                let best_partner = &self.best_by_span[of_shorter][..];
                let members = rows[of_longer]
                    .members
                    .iter()
                    .take_while(|member| member.other_side <= floors.longest);
                for member in
                    members.filter(|member| member.other_side >= partners.members[0].other_side)
                {
                    let floor = floors.at(grid.column(member.other_side)) - member.best;
                    if best_partner[(member.other_side >> self.span_shift) as usize] >= floor
                        && partners.reaching(member.other_side, floor).next().is_some()
                    {
                        planned.push(PlannedJoin { group: member.group, row: of_shorter as u32 });
                    }
                }
                meter
                    .spend(work::ROW_PAIR + PLANNED_MEMBER_WORK * rows[of_longer].members.len())?;
            }
            if !planned.is_empty() {
                self.waiting_bytes += 2 * size_of_val(&planned[..]);
                self.planned.entry(width).or_default().append(&mut planned);
            }
        }
        self.pass.check_memory(self.blocks.bytes() + self.waiting_bytes)
    }

    /// Adds to `found` the joins of two groups that keep the demands and reach `floor`.
    #[inline]
    fn join(
        &mut self,
        groups: [u32; 2],
        axis: Direction,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let Store { profits, entries, .. } = &self.blocks.store;
        let [mut short, mut long] = groups.map(|group| self.blocks.group(group));
        if short.size.along(axis) > long.size.along(axis) {
            std::mem::swap(&mut short, &mut long);
        }
        let first_side = short.size.along(axis);
        self.work += work::SIZE_PAIR;
        for first in
            short.blocks.clone().take_while(|&first| profits[first as usize] + long.best >= floor)
        {
            if entries[first as usize].origin.is_join_along(axis) {
                continue;
            }
            let profit = profits[first as usize];
            let seconds =
                if groups[0] == groups[1] { first } else { long.blocks.start }..long.blocks.end;
            let add_join = |second: u32| {
                let entry = &entries[second as usize];
                if !entry.origin.is_join_along(axis) || entry.shortest_part >= first_side {
                    let origin = Origin::Join(axis, [first, second]);
                    self.found
                        .push(Candidate { profit: profit + profits[second as usize], origin });
                }
                true
            };
            let store = &self.blocks.store;
            let looks = store.partners(
                seconds,
                floor - profit,
                store.counts(first),
                &self.pass.counts,
                add_join,
            );
            meter.spend(work::BLOCK + work::PARTNER * looks)?;
            self.pass.check_memory(2 * size_of_val(&self.found[..]))?;
        }
        Ok(())
    }

    /// Files what was found as candidates of this length.
    #[inline]
    fn file_found(&mut self, length: u32, meter: &mut Meter) -> Result<(), Overrun> {
        if !self.found.is_empty() {
            self.waiting_bytes += 2 * size_of_val(&self.found[..]);
            self.work += work::WAITING;
            self.candidates.entry(length).or_default().append(&mut self.found);
            self.pass.check_memory(self.blocks.bytes() + self.waiting_bytes)?;
        }
        Ok(meter.spend(work::SIZE_PAIR + std::mem::take(&mut self.work))?)
    }

    /// Stores the candidates of one size that have no stand-in and can reach the target. Returns their best profit.
    fn keep(
        &mut self,
        size: Size,
        mut candidates: Vec<Candidate>,
        meter: &mut Meter,
    ) -> Result<Option<i32>, Overrun> {
        let pass = self.pass;
        let store = &mut self.blocks.store;
        let start = store.len();
        let target = pass.target();
        let area_around = pass.grid.sheet.area() - size.area();
        let most =
            if let Scope::Beam { per_size, .. } = self.scope { per_size } else { usize::MAX };
        let mut counts = store.zero_counts();
        self.waiting_bytes -= 2 * size_of_val(&candidates[..]);
        candidates.sort_unstable_by_key(|candidate| Reverse(candidate.profit));
        meter.add((work::SORTED * candidates.len()) as u64);
        for (index, &Candidate { profit, origin }) in candidates.iter().enumerate() {
            if index % FETCHED == 0 {
                store.fetch_ahead(&candidates[index..], &mut counts);
            }
            let mut entry = Entry { value: 0, origin, size, shortest_part: 0 };
            if let Origin::Join(axis, [first, second]) = origin {
                entry.value = store.add_up(first, store, second, &mut counts);
                entry.shortest_part = store.entries[first as usize].size.along(axis);
            } else if let Origin::Shape(shape) = origin {
                let item_type = pass.shape(shape).item_type;
                entry.value = pass.problem.item_types[item_type as usize].value;
                counts = pass.counts.of_type(item_type);
            }
            let mut spent = work::LOOKUP;
            if let Some(vacancy) = store.vacancy_for(&counts, &entry, &mut spent) {
                spent += work::STORED + pass.counts.item_types() / 2;
                // The pieces that are left must be able to make up the target in the area that is left.
                if pass.counts.area_holds(&counts, area_around, target - entry.value) {
                    store.push(Some(vacancy), &counts, profit, entry);
                }
            }
            meter.spend(spent)?;
            if (store.len() - start) as usize >= most {
                break;
            }
        }
        let Some(&best) = store.profits.get(start as usize) else { return Ok(None) };
        self.blocks.groups.push(SizeGroup { size, blocks: start..store.len(), best });
        Ok(Some(best))
    }
}
