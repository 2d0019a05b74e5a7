//! The Lagrangian bound of the patterns whose lead has a width in a range. Three knapsacks give it, under
//! the gains v - λ: pieces across a stack, stacks along a strip, and strips across the sheet.

use std::ops::RangeInclusive;

use twocut_problem::{Fit, Pattern, Pieces};

use super::shapes::Shapes;
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::{Grid, Problem, ReducedProfits};
use crate::search::listed::Terms;

/// The cells that are compared at once in the search for better stacks.
const CHUNK: usize = 16;

/// The best stack of the shapes from `shape` on in a width, which no shorter or narrower one matches.
#[derive(Clone, Copy, Default)]
struct BestStack {
    width: u32,
    shape: u32,
    gain: i32,
}

/// Widths and lengths are in cells here, and gains in quanta.
#[derive(Default)]
pub(super) struct Tables {
    pub grid: Grid,
    pub gains: ReducedProfits,
    /// For each shape: the best stack of it and the later ones of its chain, by width.
    pub stacks: Rows,
    pub stack_rows: Vec<Row>,
    /// By width: the best strip of stacks, and the best of the others.
    pub leads: Vec<i32>,
    pub others: Vec<i32>,
    /// The others across the sheet.
    pub sheet: Rows,
    pub sheet_row: Row,
    /// The widths of the others that the sheet row has.
    sheet_widths: Vec<u32>,
    /// By rising width: those that made a strip better.
    best_stacks: Vec<BestStack>,
    strips: Rows,
    /// For a T-shape, by rising width: the best plain strip of a shape and the narrower ones.
    plain: Rows,
    plain_rows: Vec<Row>,
    unsorted: Vec<BestStack>,
    starts: Vec<u32>,
}

/// `(shape, count)`
type Lots = smallvec::SmallVec<[(u32, u32); 4]>;

/// The relaxed pattern: strips and stacks, each with its number.
pub(super) struct Traced(Vec<(u32, Vec<(u32, Lots)>)>);

impl Tables {
    /// Its gains must have been set for this grid.
    pub fn fill(
        &mut self,
        problem: &Problem,
        shapes: &Shapes,
        grid: Grid,
        leads: &RangeInclusive<u32>,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.grid = grid;
        meter.spend(300 + 25 * shapes.all.len())?;
        let widest = grid.across(*leads.end());
        self.fill_stacks(problem, shapes, widest, meter)?;
        self.find_best_stacks(shapes, widest, meter)?;
        self.fill_strips(shapes, widest, meter)?;
        let room = grid.across(shapes.width - leads.start());
        self.others.clear();
        match shapes.is_t_shape {
            true => self.fill_plain(problem, shapes, room, meter)?,
            false => self.others.extend_from_slice(&self.leads[..=room.min(widest) as usize]),
        }
        self.others
            .iter_mut()
            .take(grid.across(shapes.strips.0) as usize)
            .for_each(|gain| *gain = 0);
        self.fill_sheet(grid.across(shapes.width), meter)
    }

    fn fill_stacks(
        &mut self,
        problem: &Problem,
        shapes: &Shapes,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.stacks.reset(widest);
        self.stack_rows.resize(shapes.all.len(), Row::EMPTY);
        for (at, shape) in shapes.all.iter().enumerate().rev() {
            let (source, width, gain) = (
                self.row_after(shapes, at),
                self.grid.across(shape.width),
                self.gains.by_type[shape.item_type as usize],
            );
            self.stack_rows[at] = match gain > 0 && width <= widest {
                true => self.stacks.with_some(
                    source,
                    width,
                    most_pieces(problem, shape.item_type),
                    gain,
                ),
                false => source,
            };
            meter.spend(self.stacks.take_work())?;
        }
        Ok(())
    }

    fn row_after(&self, shapes: &Shapes, at: usize) -> Row {
        if at + 1 < shapes.all[at].chain_end as usize {
            self.stack_rows[at + 1]
        } else {
            Row::EMPTY
        }
    }

    /// Finds the cells that are better than the one before, and than the same cell of the shorter shapes.
    fn find_best_stacks(
        &mut self,
        shapes: &Shapes,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.unsorted.clear();
        let mut shorter = Row::EMPTY;
        for (at, shape) in shapes.all.iter().enumerate().rev() {
            let is_class_start = at == 0 || shapes.all[at - 1].length > shape.length;
            if !is_class_start || self.stack_rows[at] == shorter {
                continue;
            }
            let (own, other) = (self.stacks.cells(self.stack_rows[at]), self.stacks.cells(shorter));
            let chunks =
                own[1..].chunks(CHUNK).zip(own.chunks(CHUNK)).zip(other[1..].chunks(CHUNK));
            let before = self.unsorted.len();
            for (((own, narrower), other), start) in chunks.zip((1..).step_by(CHUNK)) {
                let cells = || {
                    own.iter().zip(narrower).zip(other).map(|((own, a), b)| (own > a) & (own > b))
                };
                if cells().fold(false, |any, is_better| any | is_better) {
                    let better = cells().zip(own).zip(start..).filter(|cell| cell.0.0);
                    self.unsorted.extend(better.map(|((_, &gain), width)| BestStack {
                        width,
                        shape: at as u32,
                        gain,
                    }));
                }
            }
            shorter = self.stack_rows[at];
            meter.spend(widest as usize / 3 + 20 * (self.unsorted.len() - before))?;
        }
        // A counting sort, which keeps the shorter stacks of a width first.
        self.starts.clear();
        self.starts.resize(widest as usize + 2, 0);
        self.unsorted.iter().for_each(|stack| self.starts[stack.width as usize + 1] += 1);
        (1..self.starts.len()).for_each(|at| self.starts[at] += self.starts[at - 1]);
        self.best_stacks.resize(self.unsorted.len(), BestStack::default());
        for stack in &self.unsorted {
            let start = &mut self.starts[stack.width as usize];
            self.best_stacks[*start as usize] = *stack;
            *start += 1;
        }
        Ok(())
    }

    /// One row serves all widths in turn, as a wider strip only has more stacks to choose from.
    fn fill_strips(
        &mut self,
        shapes: &Shapes,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let length = self.grid.along(shapes.length);
        self.strips.reset(length);
        let (row, mut kept) = (self.strips.copy(Row::EMPTY), 0);
        self.leads.clear();
        for at in 0..self.best_stacks.len() {
            let stack = self.best_stacks[at];
            let size = self.grid.along(shapes.all[stack.shape as usize].length);
            if stack.gain > self.strips.get(row, size) {
                self.leads.resize(stack.width as usize, self.strips.get(row, length));
                self.strips.add_any(row, size, stack.gain);
                (self.best_stacks[kept], kept) = (stack, kept + 1);
                meter.spend(self.strips.take_work())?;
            }
        }
        self.best_stacks.truncate(kept);
        self.leads.resize(widest as usize + 1, self.strips.get(row, length));
        meter.spend(3 * widest as usize)
    }

    fn fill_plain(
        &mut self,
        problem: &Problem,
        shapes: &Shapes,
        room: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let length = self.grid.along(shapes.length);
        self.plain.reset(length);
        self.plain_rows.clear();
        self.others.resize(room as usize + 1, 0);
        for (rank, shape) in shapes.by_width.iter().map(|&at| &shapes.all[at as usize]).enumerate()
        {
            let Some(best) = self.others.get(self.grid.across(shape.width) as usize).copied()
            else {
                break;
            };
            let (source, gain) =
                (self.plain_before(shapes, rank), self.gains.by_type[shape.item_type as usize]);
            let row = match gain > 0 {
                true => self.plain.with_some(
                    source,
                    self.grid.along(shape.length),
                    most_pieces(problem, shape.item_type),
                    gain,
                ),
                false => source,
            };
            self.plain_rows.push(row);
            self.others[self.grid.across(shape.width) as usize] =
                best.max(self.plain.get(row, length));
            meter.spend(self.plain.take_work())?;
        }
        Ok(())
    }

    fn plain_before(&self, shapes: &Shapes, rank: usize) -> Row {
        let width = |rank: usize| shapes.all[shapes.by_width[rank] as usize].width;
        let goes_on = rank > 0 && (!shapes.is_exact || width(rank - 1) == width(rank));
        if goes_on { self.plain_rows[rank - 1] } else { Row::EMPTY }
    }

    fn fill_sheet(&mut self, width: u32, meter: &mut Meter) -> Result<(), Interrupted> {
        self.sheet.reset(width);
        self.sheet_row = self.sheet.copy(Row::EMPTY);
        self.sheet_widths.clear();
        for (size, &gain) in (0..).zip(&self.others) {
            if gain > self.sheet.get(self.sheet_row, size) {
                self.sheet.add_any(self.sheet_row, size, gain);
                self.sheet_widths.push(size);
                meter.spend(self.sheet.take_work())?;
            }
        }
        Ok(())
    }

    /// The most that a pattern gains if its lead's width is in this cell.
    pub fn gain_with(&self, shapes: &Shapes, lead: u32) -> i32 {
        self.leads[lead as usize]
            + self.sheet.get(self.sheet_row, self.grid.across(shapes.width) - lead)
    }

    pub fn cells_of(&self, leads: &RangeInclusive<u32>) -> RangeInclusive<u32> {
        self.grid.across(*leads.start())..=self.grid.across(*leads.end())
    }

    pub fn terms<'a>(&'a self, problem: &'a Problem) -> Terms<'a> {
        Terms { item_types: &problem.item_types, profits: &self.gains, cell: self.grid.width_shift }
    }

    /// The best relaxed pattern with its lead in this cell.
    pub fn trace(
        &mut self,
        shapes: &Shapes,
        lead: u32,
        meter: &mut Meter,
    ) -> Result<Traced, Interrupted> {
        let widths = self.sheet_widths.iter().map(|&width| (width, self.others[width as usize]));
        let picks = unbounded_picks(
            self.sheet.cells(self.sheet_row),
            self.grid.across(shapes.width) - lead,
            widths,
        );
        let mut stacked =
            Vec::from_iter(picks.into_iter().map(|(at, count)| (self.sheet_widths[at], count)));
        let mut strips = Vec::new();
        if shapes.is_t_shape {
            strips.extend(
                stacked.drain(..).map(|(width, count)| (count, self.trace_plain(shapes, width))),
            );
        }
        stacked.push((lead, 1));
        stacked.sort_unstable();
        let length = self.grid.along(shapes.length);
        let size = |stack: &BestStack| self.grid.along(shapes.all[stack.shape as usize].length);
        self.strips.reset(length);
        let (row, mut added) = (self.strips.copy(Row::EMPTY), 0);
        for (width, count) in stacked {
            for stack in self.best_stacks[added..].iter().take_while(|stack| stack.width <= width) {
                self.strips.add_any(row, size(stack), stack.gain);
                added += 1;
                meter.spend(self.strips.take_work() + 2)?;
            }
            let stacks = self.best_stacks[..added].iter().map(|stack| (size(stack), stack.gain));
            let picks = unbounded_picks(self.strips.cells(row), length, stacks);
            strips.push((
                count,
                picks
                    .into_iter()
                    .map(|(at, count)| (count, self.trace_stack(shapes, self.best_stacks[at])))
                    .collect(),
            ));
        }
        Ok(Traced(strips))
    }

    fn trace_stack(&self, shapes: &Shapes, stack: BestStack) -> Lots {
        let chain = (stack.shape..shapes.all[stack.shape as usize].chain_end).map(|at| {
            let shape = &shapes.all[at as usize];
            (
                at,
                self.stack_rows[at as usize],
                self.row_after(shapes, at as usize),
                self.grid.across(shape.width),
            )
        });
        self.bounded_picks(shapes, &self.stacks, stack.width, chain)
    }

    fn trace_plain(&self, shapes: &Shapes, width: u32) -> Vec<(u32, Lots)> {
        let (length, shape) = (self.grid.along(shapes.length), |rank: usize| {
            &shapes.all[shapes.by_width[rank] as usize]
        });
        let is_best = |&rank: &usize| {
            self.grid.across(shape(rank).width) == width
                && self.plain.get(self.plain_rows[rank], length) == self.others[width as usize]
        };
        let last = (0..self.plain_rows.len()).find(is_best).unwrap_or(0);
        let chain = (0..=last).rev().map(|rank| {
            (
                shapes.by_width[rank],
                self.plain_rows[rank],
                self.plain_before(shapes, rank),
                self.grid.along(shape(rank).length),
            )
        });
        let lots = self.bounded_picks(shapes, &self.plain, length, chain);
        lots.into_iter().map(|(shape, count)| (count, smallvec::smallvec![(shape, 1)])).collect()
    }

    /// Follows a chain of `(shape, row, the row that it came from, size)` to the empty row.
    fn bounded_picks(
        &self,
        shapes: &Shapes,
        rows: &Rows,
        mut room: u32,
        chain: impl Iterator<Item = (u32, Row, Row, u32)>,
    ) -> Lots {
        let mut lots = Lots::new();
        for (at, row, source, size) in chain {
            let (best, gain) = (
                rows.get(row, room),
                self.gains.by_type[shapes.all[at as usize].item_type as usize],
            );
            let is_enough =
                |&count: &u32| rows.get(source, room - count * size) + count as i32 * gain == best;
            let count = (0..=room / size.max(1)).find(is_enough).unwrap_or(0);
            lots.extend((count > 0).then_some((at, count)));
            room -= count * size;
            if rows.get(source, room) == 0 {
                break;
            }
        }
        lots
    }
}

pub(super) fn most_pieces(problem: &Problem, item_type: u32) -> u32 {
    problem.item_types[item_type as usize].demand.min(u32::MAX.into()) as u32
}

/// `(entry, count)` of a best choice among `(size, gain)` entries, from the last row of their table.
fn unbounded_picks(
    row: &[i32],
    mut room: u32,
    entries: impl DoubleEndedIterator<Item = (u32, i32)> + ExactSizeIterator,
) -> Vec<(usize, u32)> {
    let mut picks = Vec::new();
    // An entry that is no use now is none later, or it could have been taken first.
    for (at, (size, gain)) in entries.enumerate().rev() {
        let mut count = 0;
        while size <= room && row[(room - size) as usize] + gain == row[room as usize] {
            (room, count) = (room - size, count + 1);
        }
        picks.extend((count > 0).then_some((at, count)));
    }
    picks
}

impl Traced {
    /// `(item type, pieces)`; an item type may come more than once.
    pub fn uses(&self, shapes: &Shapes) -> impl Iterator<Item = (usize, u64)> {
        self.0.iter().flat_map(move |&(strips, ref stacks)| {
            stacks.iter().flat_map(move |&(stacks, ref lots)| {
                let copies = u64::from(strips) * u64::from(stacks);
                lots.iter().map(move |&(shape, count)| {
                    (shapes.all[shape as usize].item_type as usize, copies * u64::from(count))
                })
            })
        })
    }

    /// With item types. It fits the sheet if the grid is exact.
    pub fn to_pattern(&self, shapes: &Shapes, fit: Fit) -> Pattern {
        let lot = |&(at, count): &(u32, u32)| {
            let shape = &shapes.all[at as usize];
            Pieces::new(shape.item_type as usize, count.into(), shape.rotated)
        };
        let stack = |(repeat, lots): &(u32, Lots)| {
            fit.row(shapes.direction.other(), (*repeat).into(), lots.iter().map(lot))
        };
        let strips = self.0.iter().map(|(repeat, stacks)| {
            fit.of(shapes.direction, (*repeat).into(), stacks.iter().map(stack))
        });
        Pattern::of(shapes.direction, strips)
    }
}
