//! Walks through the strips of a band of widths that gain enough, piece by piece.
//!
//! A strip is a sequence of stacks, and a stack one of rising shape numbers, so its first piece is its
//! longest. Of the ways to arrange the same pieces it keeps those that the canonical pattern could have:
//! stacks come in lexicographic order, and no piece could move to an earlier stack.

use super::shapes::Shapes;
use super::tables::{Tables, most_pieces};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::Problem;
use crate::search::listed::Overrun;
use crate::search::work;

/// Marks the first piece of a stack.
pub(super) const STARTS: u32 = 1 << 31;

/// Which of a pattern's strips is walked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Lead,
    Other,
    /// Another strip of a T-shape: each piece is a stack of its own.
    Plain,
}

pub(super) struct Walked<'a> {
    pub pieces: &'a [u32],
    pub width: u32,
    pub gain: i64,
    /// The demand that it leaves.
    pub left: &'a mut [u64],
}

/// Takes a strip, and returns the gain that the next ones need.
pub(super) type Visit<'a> = dyn FnMut(Walked, &mut Meter) -> Result<i64, Overrun> + 'a;

#[derive(Default)]
pub(super) struct Buffers {
    /// For each shape: the most that the stacks which start with it or a later one gain, by length.
    rests: Rows,
    rest_rows: Vec<Row>,
    pieces: Vec<u32>,
    left: Vec<u64>,
}

pub(super) struct Walk<'a, 'm> {
    pub problem: &'a Problem<'a>,
    pub shapes: &'a Shapes,
    pub tables: &'a Tables,
    pub role: Role,
    /// The least and the most width of a strip.
    pub band: (u32, u32),
    pub need: i64,
    pub most_pieces: usize,
    pub own: &'a mut Buffers,
    pub visit: &'a mut Visit<'a>,
    pub meter: &'a mut Meter<'m>,
}

/// The stacks that are complete.
#[derive(Clone, Copy)]
struct Closed {
    room: u32,
    gain: i64,
    /// The width of the widest or of the least strip, and that of the narrowest that a later piece could move to.
    widest: u32,
    narrowest: u32,
    /// Where the last starts among the pieces.
    last: usize,
}

/// The stack that is being filled.
#[derive(Clone, Copy)]
struct Open {
    start: usize,
    width: u32,
    /// The most that the stacks after it gain.
    after: i64,
    /// Whether it is the start of the last stack so far.
    is_tied: bool,
}

impl Walk<'_, '_> {
    pub fn run(mut self) -> Result<(), Overrun> {
        self.fill_rests()?;
        self.own.pieces.clear();
        self.own.left.clear();
        self.own.left.extend(self.problem.item_types.iter().map(|item_type| item_type.demand));
        self.open_stack(Closed {
            room: self.shapes.length,
            gain: 0,
            widest: self.shapes.strips.0,
            narrowest: u32::MAX,
            last: 0,
        })
    }

    fn fits_band(&self, width: u32) -> bool {
        width <= self.band.1
            && (width >= self.band.0 || self.role != Role::Plain || !self.shapes.is_exact)
    }

    /// The most that the pieces after this one add to its stack in so much width.
    #[inline(always)]
    fn above(&self, shape: usize, room: u32) -> i32 {
        match self.role {
            Role::Plain => 0,
            _ => {
                self.tables.stacks.get(self.tables.stack_rows[shape], self.tables.grid.across(room))
            }
        }
    }

    #[inline(always)]
    fn rest(&self, shape: usize, room: u32) -> i64 {
        self.own.rests.get(self.own.rest_rows[shape], self.tables.grid.along(room)).into()
    }

    fn fill_rests(&mut self) -> Result<(), Interrupted> {
        let (grid, mut row) = (self.tables.grid, Row::EMPTY);
        self.own.rests.reset(grid.along(self.shapes.length));
        self.own.rest_rows.resize(self.shapes.all.len(), Row::EMPTY);
        for (at, shape) in self.shapes.all.iter().enumerate().rev() {
            let (length, own) =
                (grid.along(shape.length), self.tables.gains.by_type[shape.item_type as usize]);
            if self.fits_band(shape.width) && self.role == Role::Plain && own > 0 {
                row = self.own.rests.with_some(
                    row,
                    length,
                    most_pieces(self.problem, shape.item_type),
                    own,
                );
            } else if self.fits_band(shape.width) {
                let gain = (own + self.above(at, self.band.1 - shape.width))
                    .min(self.above(at, self.band.1));
                // A stack that is shorter than a cell holds only pieces without gain.
                if length > 0 && gain > self.own.rests.get(row, length) {
                    row = self.own.rests.copy(row);
                    self.own.rests.add_any(row, length, gain);
                }
            }
            self.own.rest_rows[at] = row;
            self.meter.spend(self.own.rests.take_work() + work::WALK_SHAPE)?;
        }
        Ok(())
    }

    /// Whether a piece of this item type is sure to be at hand. The lead may take one from any other strip.
    #[inline]
    fn is_spare(&self, item_type: u32) -> bool {
        self.own.left[item_type as usize] > 0
            && (self.role == Role::Lead || !self.problem.item_types[item_type as usize].scarce)
    }

    /// A piece that is no wider than this could move to an earlier stack.
    #[inline]
    fn slack(&self, closed: Closed) -> u32 {
        if self.role == Role::Plain {
            0
        } else {
            closed.widest.max(self.band.0).saturating_sub(closed.narrowest)
        }
    }

    fn open_stack(&mut self, closed: Closed) -> Result<(), Overrun> {
        let (all, start) = (&self.shapes.all[..], self.own.pieces.len());
        let fitting = self.shapes.first_within(closed.room);
        if closed.gain >= self.need
            && start > 0
            && closed.widest >= self.band.0
            && !self.has_room_for_spare(fitting, closed.widest)
        {
            let Buffers { pieces, left, .. } = self.own;
            self.need = (self.visit)(
                Walked { pieces, width: closed.widest, gain: closed.gain, left },
                self.meter,
            )?;
        }
        let last = self.own.pieces.get(closed.last).map(|&piece| (piece & !STARTS) as usize);
        let (first, mut end) = (fitting.max(last.unwrap_or(0)), all.len());
        for (at, shape) in all.iter().enumerate().skip(first) {
            if closed.gain + self.rest(at, closed.room) < self.need {
                end = at;
                break;
            }
            if self.own.left[shape.item_type as usize] == 0 || !self.fits_band(shape.width) {
                continue;
            }
            let is_same_chain = last.is_some_and(|last| all[last].chain_end == shape.chain_end);
            let closed = Closed {
                narrowest: if is_same_chain { closed.narrowest } else { u32::MAX },
                ..closed
            };
            let (gain, room) = (
                closed.gain + i64::from(self.tables.gains.by_type[shape.item_type as usize]),
                closed.room - shape.length,
            );
            let after = self.rest(at, room);
            if shape.width > self.slack(closed)
                && gain + i64::from(self.above(at, self.band.1 - shape.width)) + after >= self.need
            {
                let open = Open { start, width: shape.width, after, is_tied: last == Some(at) };
                self.place(at as u32 | STARTS, Closed { room, gain, ..closed }, open)?;
            }
        }
        Ok(self.meter.spend(work::WALK_NODE + work::WALK_SHAPE * (end - first))?)
    }

    fn has_room_for_spare(&self, fitting: usize, width: u32) -> bool {
        let fits = |own: u32| own <= width && self.fits_band(own);
        self.shapes.all[fitting..]
            .iter()
            .any(|shape| fits(shape.width) && self.is_spare(shape.item_type))
    }

    /// Adds a piece to the open stack, and goes on. `closed` has its length and gain already.
    fn place(&mut self, piece: u32, closed: Closed, open: Open) -> Result<(), Overrun> {
        if self.own.pieces.len() >= self.most_pieces {
            return Err(Overrun::Depth);
        }
        let at = (piece & !STARTS) as usize;
        let item_type = self.shapes.all[at].item_type as usize;
        self.own.pieces.push(piece);
        self.own.left[item_type] -= 1;
        if self.role != Role::Plain {
            self.extend_stack(at, closed, open)?;
        }
        let widest = closed.widest.max(open.width);
        if closed.gain + open.after >= self.need
            && !self.could_take_spare(open, widest.max(self.band.0) - open.width)
        {
            self.open_stack(Closed {
                widest,
                narrowest: closed.narrowest.min(open.width),
                last: open.start,
                ..closed
            })?;
        }
        self.own.left[item_type] += 1;
        self.own.pieces.pop();
        Ok(())
    }

    fn extend_stack(&mut self, latest: usize, closed: Closed, open: Open) -> Result<(), Overrun> {
        let (all, room, slack) =
            (&self.shapes.all[..], self.band.1 - open.width, self.slack(closed));
        // A tied stack may not get a piece that puts it before the last, as one more than that has would.
        let twin = closed.last + self.own.pieces.len() - open.start;
        let first = match open.is_tied {
            true if twin == open.start => return Ok(()),
            true => self.own.pieces[twin] as usize,
            false => latest,
        };
        let mut end = all[latest].chain_end as usize;
        if room < self.shapes.least_width() {
            return Ok(());
        }
        for (at, shape) in all[..end].iter().enumerate().skip(first) {
            if closed.gain + i64::from(self.above(at, room)) + open.after < self.need {
                end = at;
                break;
            }
            if shape.width > room
                || shape.width <= slack
                || self.own.left[shape.item_type as usize] == 0
            {
                continue;
            }
            let gain = closed.gain + i64::from(self.tables.gains.by_type[shape.item_type as usize]);
            if gain + i64::from(self.above(at, room - shape.width)) + open.after >= self.need {
                let open = Open {
                    width: open.width + shape.width,
                    is_tied: open.is_tied && at == first,
                    ..open
                };
                self.place(at as u32, Closed { gain, ..closed }, open)?;
            }
        }
        Ok(self.meter.spend(work::WALK_NODE + work::WALK_SHAPE * (end - first))?)
    }

    fn could_take_spare(&self, open: Open, slack: u32) -> bool {
        let length = self.shapes.all[(self.own.pieces[open.start] & !STARTS) as usize].length;
        let narrow = self.shapes.by_width.iter().map(|&at| &self.shapes.all[at as usize]);
        let suits = |own: u32| own == length || (own < length && !self.shapes.is_exact);
        self.role != Role::Plain
            && narrow
                .take_while(|shape| shape.width <= slack)
                .any(|shape| suits(shape.length) && self.is_spare(shape.item_type))
    }
}
