//! Lists the strips of a band of widths that gain enough, and that the canonical pattern could have.

use std::collections::BTreeMap;

use super::tables::{Band, Cells, Tables};
use crate::budget::Budget;
use crate::fault::Fault;

/// The most pieces in a strip, and strips in a pattern. The listings recurse that deep.
pub(super) const MAX_DEPTH: usize = 500;
pub(super) const TOO_DEEP: Fault =
    Fault::Limit("a strip has too many pieces, or a pattern too many strips");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Lead,
    Other,
    /// Another strip of a T-shape: each piece is a stack of its own.
    Plain,
}

pub(super) struct Strip {
    pub width: u64,
    /// `(kind, count)`, by rising kind.
    pub lots: Vec<(usize, u64)>,
}

/// The least width at which each set of pieces has been met.
#[derive(Default)]
pub(super) struct Seen {
    pub widths: BTreeMap<Vec<(usize, u64)>, u64>,
    bytes: usize,
}

impl Seen {
    /// Returns whether the strip is new, or narrower than before.
    pub fn add(&mut self, strip: &Strip, budget: &mut Budget) -> Result<bool, Fault> {
        budget.spend(500)?;
        if self.widths.get(&strip.lots).is_some_and(|&known| known <= strip.width) {
            return Ok(false);
        }
        self.widths.insert(strip.lots.clone(), strip.width);
        self.bytes += 2 * (100 + size_of_val(&strip.lots[..]));
        budget.hold(self.bytes).map(|()| true)
    }
}

struct Stack {
    /// By rising number.
    shapes: Vec<usize>,
    width: u64,
}

type Visit<'a> = dyn FnMut(Strip, &mut Budget) -> Result<(), Fault> + 'a;

pub(super) struct Walk<'a> {
    tables: &'a Tables<'a>,
    role: Role,
    band: &'a Band,
    need: i128,
    /// For each shape: the most that stacks gain which start with it or a later one, by length.
    rests: Vec<Cells>,
    stacks: Vec<Stack>,
    left: Vec<u64>,
    pieces: usize,
    visit: &'a mut Visit<'a>,
    budget: &'a mut Budget,
}

impl<'a> Walk<'a> {
    pub fn run(
        tables: &'a Tables,
        role: Role,
        band: &'a Band,
        need: i128,
        visit: &'a mut Visit<'a>,
        budget: &'a mut Budget,
    ) -> Result<(), Fault> {
        let left = tables.model.kinds.iter().map(|kind| kind.demand).collect();
        let (rests, stacks) = Default::default();
        let mut walk =
            Self { tables, role, band, need, rests, stacks, left, pieces: 0, visit, budget };
        walk.fill_rests()?;
        walk.next_stack(tables.model.length, 0)
    }

    fn fill_rests(&mut self) -> Result<(), Fault> {
        let (tables, mut rest) = (self.tables, Cells::new(self.tables.along));
        for (at, shape) in tables.shapes.iter().enumerate().rev() {
            let (length, gain) = (tables.length(shape.length), tables.gains[shape.kind]);
            if self.is_held(at) && self.role == Role::Plain {
                rest.add_some(length, gain, self.left[shape.kind], self.budget)?;
            } else if self.is_held(at) {
                let with_first = gain + self.above(at, self.band.most - shape.width);
                rest.add_any(length, with_first.min(self.above(at, self.band.most)), self.budget)?;
            }
            self.budget.spend(tables.along)?;
            self.rests.push(rest.clone());
        }
        self.rests.reverse();
        Ok(())
    }

    fn is_held(&self, shape: usize) -> bool {
        let (width, must_fill) = (
            self.tables.shapes[shape].width,
            self.role == Role::Plain && self.tables.model.is_exact,
        );
        width == self.band.most || (width < self.band.most && !must_fill)
    }

    /// The most that this shape and later ones add to a stack in so much width.
    fn above(&self, shape: usize, room: u64) -> i128 {
        if self.role == Role::Plain {
            0
        } else {
            self.tables.stacks[shape].at(self.tables.width(room))
        }
    }

    /// The strip will be at least this wide.
    fn width(&self) -> u64 {
        self.stacks.iter().map(|stack| stack.width).fold(self.band.least, u64::max)
    }

    fn is_spare(&self, shape: usize) -> bool {
        let kind = self.tables.shapes[shape].kind;
        self.left[kind] > 0 && (self.role == Role::Lead || !self.tables.model.kinds[kind].is_scarce)
    }

    fn has_room(&self, stack: &Stack, shape: usize, width: u64) -> bool {
        self.role != Role::Plain
            && stack.width + self.tables.shapes[shape].width <= width
            && self.tables.joins(stack.shapes[0], shape)
    }

    /// All stacks so far are complete.
    fn next_stack(&mut self, room: u64, gain: i128) -> Result<(), Fault> {
        let (tables, width) = (self.tables, self.width());
        let fitting = tables.shapes.partition_point(|shape| shape.length > room);
        let takes_spare = (fitting..tables.shapes.len())
            .any(|at| tables.shapes[at].width <= width && self.is_held(at) && self.is_spare(at));
        if gain >= self.need && !takes_spare && self.stacks.iter().any(|stack| stack.width == width)
        {
            let used =
                tables.model.kinds.iter().zip(&self.left).map(|(kind, left)| kind.demand - left);
            let lots = used.enumerate().filter(|lot| lot.1 > 0).collect();
            (self.visit)(Strip { width, lots }, self.budget)?;
        }
        let first = self.stacks.last().map_or(0, |stack| stack.shapes[0]);
        for at in first.max(fitting)..tables.shapes.len() {
            if gain + self.rests[at].at(tables.length(room)) < self.need {
                break;
            }
            let room = room - tables.shapes[at].length;
            self.stacks.push(Stack { shapes: Vec::new(), width: 0 });
            self.place(at, room, gain, self.rests[at].at(tables.length(room)))?;
            self.stacks.pop();
        }
        Ok(())
    }

    /// Tries a piece on the last stack. The stacks after that one gain `after` at most.
    fn place(&mut self, at: usize, room: u64, gain: i128, after: i128) -> Result<(), Fault> {
        let (tables, last) = (self.tables, self.stacks.len() - 1);
        let (shape, width) = (tables.shapes[at], self.stacks[last].width + tables.shapes[at].width);
        let gain = gain + tables.gains[shape.kind];
        self.budget.spend(15)?;
        if self.left[shape.kind] == 0 || !self.is_held(at) || width > self.band.most {
            return Ok(());
        }
        if gain + self.above(at, self.band.most - width) + after < self.need
            || !self.is_in_order(at)
        {
            return Ok(());
        }
        if self.pieces >= MAX_DEPTH {
            return Err(TOO_DEEP);
        }
        self.budget.spend(100 + 4 * tables.shapes.len())?;
        self.stacks[last].shapes.push(at);
        (self.stacks[last].width, self.pieces) = (width, self.pieces + 1);
        self.left[shape.kind] -= 1;
        for next in at..tables.shapes.len() {
            let is_open = self.role != Role::Plain && tables.joins(at, next);
            if !is_open || gain + self.above(next, self.band.most - width) + after < self.need {
                break;
            }
            self.place(next, room, gain, after)?;
        }
        let strip = self.width();
        let takes = |other| self.has_room(&self.stacks[last], other, strip) && self.is_spare(other);
        if gain + after >= self.need && !(0..tables.shapes.len()).any(takes) {
            self.next_stack(room, gain)?;
        }
        self.left[shape.kind] += 1;
        (self.stacks[last].width, self.pieces) = (width - shape.width, self.pieces - 1);
        self.stacks[last].shapes.pop();
        Ok(())
    }

    /// Whether the last stack, with this piece, is no greater than the one before, and no earlier stack
    /// has room for the piece.
    fn is_in_order(&self, shape: usize) -> bool {
        let [earlier @ .., latest] = &self.stacks[..] else { return true };
        let is_greater = earlier.last().is_some_and(|before| {
            before.shapes.starts_with(&latest.shapes)
                && before.shapes.get(latest.shapes.len()).is_none_or(|&theirs| shape < theirs)
        });
        let width = self.width();
        !is_greater && !earlier.iter().any(|stack| self.has_room(stack, shape, width))
    }
}
