//! Walks depth first through the strips of a band of widths that make enough profit, piece by piece.
//!
//! A strip is a sequence of stacks, and a stack a sequence of rising shape numbers, so its first piece is its longest.
//! Of the ways to arrange the same pieces, the walk keeps those that the canonical pattern could have: stacks come in
//! lexicographic order, no piece could move to an earlier stack, and there is no room for a spare piece.

use super::shapes::StackView;
use super::tables::Tables;
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::{Problem, Shape};
use crate::search::listed::Overrun;
use crate::search::work;

/// A piece of a strip is its shape's number, with this bit set if it is the first of a stack.
pub(super) const STARTS_STACK: u32 = 1 << 31;
/// A listed strip has at most so many pieces, and a pattern so many strips, as the searches recurse that deep.
pub(super) const MOST_DEPTH: usize = 1000;

#[inline(always)]
pub(super) fn shape_of(piece: u32) -> usize {
    (piece & !STARTS_STACK) as usize
}

/// Which of a pattern's strips is walked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Lead,
    Other,
    /// Another strip of a T-shape, in which each piece is a stack by itself.
    Plain,
}

/// The strips that are walked together.
#[derive(Clone, Copy)]
pub(super) struct Band {
    pub role: Role,
    pub narrowest: u32,
    pub widest: u32,
    /// The most profit that the rest of the sheet adds to any of them.
    pub rest: i64,
}

pub(super) struct WalkedStrip<'a> {
    pub pieces: &'a [u32],
    pub width: u32,
    pub profit: i64,
    pub demands_left: &'a mut [u64],
}

/// Takes a strip, and returns the profit that a whole pattern needs from now on.
pub(super) type Visit<'a> = dyn FnMut(WalkedStrip, &mut Meter) -> Result<i64, Overrun> + 'a;

#[derive(Default)]
pub(super) struct WalkBuffers {
    rests: Rows,
    /// For each shape, the most profit of the stacks that start with it or with a later shape, by length.
    rest_rows: Vec<Row>,
    pieces: Vec<u32>,
    demands_left: Vec<u64>,
}

pub(super) struct Walk<'a, 'm> {
    pub problem: &'a Problem<'a>,
    pub view: &'a StackView,
    pub tables: &'a Tables,
    pub band: Band,
    /// The least profit of a strip that is visited.
    pub cutoff: i64,
    pub buffers: &'a mut WalkBuffers,
    pub visit: &'a mut Visit<'a>,
    pub meter: &'a mut Meter<'m>,
}

/// The strip so far. Its room and its profit count the open stack, and its other fields only the complete ones.
#[derive(Clone, Copy)]
struct PartialStrip {
    room: u32,
    profit: i64,
    /// The width of the widest stack, or the least width of a strip if that is more.
    width: u32,
    /// The width of the narrowest stack that a later piece could move to.
    narrowest_stack: u32,
    /// Where the last stack starts among the pieces.
    last_start: usize,
}

/// The stack that is being filled.
#[derive(Clone, Copy)]
struct OpenStack {
    start: usize,
    width: u32,
    /// The most profit of the stacks after it.
    rest: i64,
    /// Whether its pieces so far are the first ones of the stack before it.
    is_tied: bool,
}

impl Walk<'_, '_> {
    pub fn run(mut self) -> Result<(), Overrun> {
        self.fill_rests()?;
        self.buffers.pieces.clear();
        self.buffers.demands_left.clear();
        self.buffers
            .demands_left
            .extend(self.problem.item_types.iter().map(|item_type| item_type.demand));
        self.open_stack(PartialStrip {
            room: self.view.length,
            profit: 0,
            width: self.view.narrowest_strip,
            narrowest_stack: u32::MAX,
            last_start: 0,
        })
    }

    fn is_plain(&self) -> bool {
        self.band.role == Role::Plain
    }

    fn fits_band(&self, shape: &Shape) -> bool {
        let must_be_as_wide = self.is_plain() && self.view.is_exact;
        shape.width <= self.band.widest && (shape.width >= self.band.narrowest || !must_be_as_wide)
    }

    #[inline(always)]
    fn is_wanted(&self, shape: &Shape) -> bool {
        self.buffers.demands_left[shape.item_type as usize] > 0
    }

    /// The most profit that this shape and the later ones add to a stack in so much width.
    #[inline(always)]
    fn rest_of_stack(&self, shape: usize, room: u32) -> i32 {
        if self.is_plain() {
            0
        } else {
            self.tables.stacks.best(shape, self.tables.grid.across(room))
        }
    }

    /// The most profit of stacks that start with this shape or a later one, in so much length.
    #[inline(always)]
    fn rest_of_strip(&self, shape: usize, room: u32) -> i64 {
        self.buffers.rests.get(self.buffers.rest_rows[shape], self.tables.grid.along(room)).into()
    }

    fn fill_rests(&mut self) -> Result<(), Interrupted> {
        let grid = self.tables.grid;
        let mut row = Row::EMPTY;
        self.buffers.rests.reset(grid.along(self.view.length));
        self.buffers.rest_rows.clear();
        self.buffers.rest_rows.resize(self.view.shapes.len() + 1, Row::EMPTY);
        for (number, shape) in self.view.shapes.iter().enumerate().rev() {
            let length = grid.along(shape.length);
            let profit = self.tables.profit_of(shape);
            if self.fits_band(shape) && self.is_plain() && profit > 0 {
                row = self.buffers.rests.with_some(
                    row,
                    length,
                    self.problem.most_pieces(shape),
                    profit,
                );
            } else if self.fits_band(shape) {
                let with_shape =
                    profit + self.rest_of_stack(number, self.band.widest - shape.width);
                let stack = with_shape.min(self.rest_of_stack(number, self.band.widest));
                // A stack that is shorter than a cell holds only pieces without profit.
                if length > 0 && stack > self.buffers.rests.get(row, length) {
                    row = self.buffers.rests.copy(row);
                    self.buffers.rests.add_any(row, length, stack);
                }
            }
            self.buffers.rest_rows[number] = row;
            self.meter.spend(self.buffers.rests.take_work() + work::WALK_SHAPE)?;
        }
        Ok(())
    }

    /// Whether a further piece of this shape is sure to be at hand. The lead may take one from any other strip.
    #[inline]
    fn is_spare(&self, shape: &Shape) -> bool {
        self.is_wanted(shape)
            && (self.band.role == Role::Lead
                || !self.problem.item_types[shape.item_type as usize].scarce)
    }

    /// A piece that is no wider than this could move to an earlier stack.
    #[inline]
    fn movable_width(&self, strip: PartialStrip) -> u32 {
        let width = strip.width.max(self.band.narrowest);
        if self.is_plain() { 0 } else { width.saturating_sub(strip.narrowest_stack) }
    }

    /// Visits the strip as it is, and then tries each shape as the first of a further stack.
    fn open_stack(&mut self, strip: PartialStrip) -> Result<(), Overrun> {
        let shapes = &self.view.shapes[..];
        let start = self.buffers.pieces.len();
        let fitting = shapes.partition_point(|shape| shape.length > strip.room);
        let could_be_added = |shape: &Shape| {
            shape.width <= strip.width && self.fits_band(shape) && self.is_spare(shape)
        };
        if strip.profit >= self.cutoff
            && start > 0
            && strip.width >= self.band.narrowest
            && !shapes[fitting..].iter().any(could_be_added)
        {
            let WalkBuffers { pieces, demands_left, .. } = self.buffers;
            let walked =
                WalkedStrip { pieces, width: strip.width, profit: strip.profit, demands_left };
            self.cutoff = (self.visit)(walked, self.meter)? - self.band.rest;
        }
        let last = self.buffers.pieces.get(strip.last_start).map(|&piece| shape_of(piece));
        let last_chain_end = last.map_or(0, |last| self.view.chain_ends[last]);
        let first = fitting.max(last.unwrap_or(0));
        let mut end = shapes.len();
        for (number, shape) in shapes.iter().enumerate().skip(first) {
            if strip.profit + self.rest_of_strip(number, strip.room) < self.cutoff {
                end = number;
                break;
            }
            if !self.is_wanted(shape) || !self.fits_band(shape) {
                continue;
            }
            let is_same_chain = number < last_chain_end;
            let longer = PartialStrip {
                room: strip.room - shape.length,
                profit: strip.profit + i64::from(self.tables.profit_of(shape)),
                narrowest_stack: if is_same_chain { strip.narrowest_stack } else { u32::MAX },
                ..strip
            };
            if shape.width <= self.movable_width(longer) {
                continue;
            }
            // After the last piece of an item type, no further stack starts with this shape.
            let is_last = self.buffers.demands_left[shape.item_type as usize] == 1;
            let rest = self.rest_of_strip(number + usize::from(is_last), longer.room);
            let above = self.rest_of_stack(number, self.band.widest - shape.width);
            if longer.profit + i64::from(above) + rest >= self.cutoff {
                let stack =
                    OpenStack { start, width: shape.width, rest, is_tied: last == Some(number) };
                self.place(number as u32 | STARTS_STACK, longer, stack)?;
            }
        }
        Ok(self.meter.spend(work::WALK_NODE + work::WALK_SHAPE * (end - first))?)
    }

    /// Adds a piece that `strip` and `stack` already count, and goes on with the same stack and with a new one.
    fn place(&mut self, piece: u32, strip: PartialStrip, stack: OpenStack) -> Result<(), Overrun> {
        if self.buffers.pieces.len() >= MOST_DEPTH {
            return Err(Overrun::Depth);
        }
        let item_type = self.view.shapes[shape_of(piece)].item_type as usize;
        self.buffers.pieces.push(piece);
        self.buffers.demands_left[item_type] -= 1;
        if !self.is_plain() {
            self.extend_stack(shape_of(piece), strip, stack)?;
        }
        let width = strip.width.max(stack.width);
        if strip.profit + stack.rest >= self.cutoff
            && !self.could_take_spare(stack, width.max(self.band.narrowest) - stack.width)
        {
            let narrowest_stack = strip.narrowest_stack.min(stack.width);
            self.open_stack(PartialStrip {
                width,
                narrowest_stack,
                last_start: stack.start,
                ..strip
            })?;
        }
        self.buffers.demands_left[item_type] += 1;
        self.buffers.pieces.pop();
        Ok(())
    }

    /// Tries each shape as the next piece of the open stack, whose last piece has the shape `latest`.
    fn extend_stack(
        &mut self,
        latest: usize,
        strip: PartialStrip,
        stack: OpenStack,
    ) -> Result<(), Overrun> {
        let room = self.band.widest - stack.width;
        // A tied stack must not come before its predecessor in the order. It would with a lower shape than that one
        // has in this place, or with more pieces.
        let same_place = strip.last_start + self.buffers.pieces.len() - stack.start;
        if room < self.view.narrowest_shape || (stack.is_tied && same_place == stack.start) {
            return Ok(());
        }
        let first = if stack.is_tied { self.buffers.pieces[same_place] as usize } else { latest };
        let movable_width = self.movable_width(strip);
        let shapes = &self.view.shapes[..];
        let mut end = self.view.chain_ends[latest];
        for (number, shape) in shapes[..end].iter().enumerate().skip(first) {
            if strip.profit + i64::from(self.rest_of_stack(number, room)) + stack.rest < self.cutoff
            {
                end = number;
                break;
            }
            if shape.width > room || shape.width <= movable_width || !self.is_wanted(shape) {
                continue;
            }
            let profit = strip.profit + i64::from(self.tables.profit_of(shape));
            let above = self.rest_of_stack(number, room - shape.width);
            if profit + i64::from(above) + stack.rest >= self.cutoff {
                let is_tied = stack.is_tied && number == first;
                let wider = OpenStack { width: stack.width + shape.width, is_tied, ..stack };
                self.place(number as u32, PartialStrip { profit, ..strip }, wider)?;
            }
        }
        Ok(self.meter.spend(work::WALK_NODE + work::WALK_SHAPE * (end - first))?)
    }

    fn could_take_spare(&self, stack: OpenStack, room: u32) -> bool {
        let length = self.view.shapes[shape_of(self.buffers.pieces[stack.start])].length;
        let may_join = |shape: &Shape| {
            shape.length == length || (shape.length < length && !self.view.is_exact)
        };
        let mut fitting = self.view.narrowest_first().take_while(|shape| shape.width <= room);
        !self.is_plain() && fitting.any(|shape| may_join(shape) && self.is_spare(shape))
    }
}
