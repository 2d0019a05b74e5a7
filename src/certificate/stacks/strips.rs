//! Visits the strips of a band of widths that have enough profit, and that the canonical pattern could have.
//!
//! It adds one piece at a time, to the last stack or to a new one. Shapes are numbered as in `Tables::shapes`.

use std::collections::BTreeMap;

use super::tables::{Band, Tables};
use crate::budget::{Budget, within_limit};
use crate::fault::Result;
use crate::knapsack::Table;
use crate::text::Lot;

/// A strip has at most this many pieces, and a pattern this many strips, which keeps the recursion within any stack.
const MAX_DEPTH: usize = 500;

pub(super) fn limit_depth(depth: usize) -> Result<()> {
    within_limit(depth <= MAX_DEPTH, "a strip has too many pieces, or a pattern too many strips")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Lead,
    Other,
    /// Another strip of a T-shape: each piece is a stack of its own.
    Plain,
}

pub(super) struct Strip {
    pub width: u64,
    /// Its pieces, by rising item type.
    pub lots: Vec<Lot>,
}

/// The least width at which each set of pieces has been met.
#[derive(Default)]
pub(super) struct Narrowest {
    pub widths: BTreeMap<Vec<Lot>, u64>,
    bytes: usize,
}

impl Narrowest {
    /// Returns whether the strip is new, or narrower than before.
    pub fn add(&mut self, strip: &Strip, budget: &Budget) -> Result<bool> {
        budget.spend(500)?;
        if self.widths.get(&strip.lots).is_some_and(|&known| known <= strip.width) {
            return Ok(false);
        }
        self.widths.insert(strip.lots.clone(), strip.width);
        self.bytes += 2 * (100 + size_of_val(&strip.lots[..]));
        budget.hold(self.bytes)?;
        Ok(true)
    }
}

#[derive(Default)]
struct Stack {
    /// By rising number, so the first is the longest.
    shapes: Vec<usize>,
    width: u64,
}

type Visitor<'a> = dyn FnMut(Strip) -> Result<()> + 'a;

struct Walk<'a> {
    tables: &'a Tables<'a>,
    role: Role,
    band: &'a Band,
    floor: i128,
    /// For each shape: the most profit, by length, in stacks that start with it or a later one.
    rests: Vec<Table>,
    stacks: Vec<Stack>,
    /// The demand that the stacks leave of each item type.
    left: Vec<u64>,
    piece_count: usize,
    visitor: &'a mut Visitor<'a>,
}

/// Visits the band's strips whose profit is at least `floor`.
pub(super) fn visit<'a>(
    tables: &'a Tables,
    role: Role,
    band: &'a Band,
    floor: i128,
    visitor: &'a mut Visitor<'a>,
) -> Result<()> {
    if band.best < floor {
        return Ok(());
    }
    let mut walk = Walk {
        tables,
        role,
        band,
        floor,
        rests: Vec::new(),
        stacks: Vec::new(),
        left: tables.model.demands(),
        piece_count: 0,
        visitor,
    };
    walk.fill_rests()?;
    walk.next_stack(tables.model.sheet.length, 0)
}

impl Walk<'_> {
    fn fill_rests(&mut self) -> Result<()> {
        let tables = self.tables;
        let mut rest = Table::new(tables.columns);
        for (number, shape) in tables.shapes.iter().enumerate().rev() {
            let length = tables.column_of(shape.length);
            if self.is_held(number) && self.role == Role::Plain {
                tables.add_pieces(&mut rest, shape, length)?;
            } else if self.is_held(number) {
                let first = i128::from(tables.profits[shape.item_type]);
                let with_first = first + self.best_on_top(number, self.band.most - shape.width);
                let stack = with_first.min(self.best_on_top(number, self.band.most));
                rest.add_any(length, stack, tables.model.budget)?;
            }
            tables.model.budget.spend(tables.columns)?;
            self.rests.push(rest.clone());
        }
        self.rests.reverse();
        Ok(())
    }

    fn is_held(&self, shape: usize) -> bool {
        let width = self.tables.shapes[shape].width;
        let must_fill = self.role == Role::Plain && self.tables.model.is_exact;
        width == self.band.most || (width < self.band.most && !must_fill)
    }

    /// The most that this shape and later ones add to a stack in so much width.
    fn best_on_top(&self, shape: usize, room: u64) -> i128 {
        match self.role {
            Role::Plain => 0,
            Role::Lead | Role::Other => self.tables.stacks[shape].best[self.tables.row_of(room)],
        }
    }

    /// The strip will be at least this wide.
    fn width(&self) -> u64 {
        self.stacks.iter().map(|stack| stack.width).fold(self.band.least, u64::max)
    }

    /// Whether the canonical pattern would have another piece of this shape here, if there were room.
    fn is_spare(&self, shape: usize) -> bool {
        let item_type = self.tables.shapes[shape].item_type;
        self.left[item_type] > 0
            && (self.role == Role::Lead || !self.tables.model.item_types[item_type].is_scarce)
    }

    fn has_room(&self, stack: &Stack, shape: usize, strip_width: u64) -> bool {
        self.role != Role::Plain
            && stack.width + self.tables.shapes[shape].width <= strip_width
            && self.tables.joins(stack.shapes[0], shape)
    }

    /// Visits the strip as it is, and tries each further stack. The stacks so far are complete, and leave `room`.
    fn next_stack(&mut self, room: u64, profit: i128) -> Result<()> {
        let tables = self.tables;
        let width = self.width();
        let first_fitting = tables.shapes.partition_point(|shape| shape.length > room);
        let is_maximal = !(first_fitting..tables.shapes.len()).any(|shape| {
            tables.shapes[shape].width <= width && self.is_held(shape) && self.is_spare(shape)
        });
        let is_in_band = self.stacks.iter().any(|stack| stack.width == width);
        if profit >= self.floor && is_maximal && is_in_band {
            let lots = tables.model.item_types.iter().enumerate().map(|(index, item_type)| Lot {
                index,
                count: item_type.demand - self.left[index],
            });
            let lots = lots.filter(|lot| lot.count > 0).collect();
            (self.visitor)(Strip { width, lots })?;
        }
        let first_in_order = self.stacks.last().map_or(0, |stack| stack.shapes[0]);
        for shape in first_in_order.max(first_fitting)..tables.shapes.len() {
            if profit + self.rests[shape].best[tables.column_of(room)] < self.floor {
                break;
            }
            let room = room - tables.shapes[shape].length;
            self.stacks.push(Stack::default());
            self.place(shape, room, profit, self.rests[shape].best[tables.column_of(room)])?;
            self.stacks.pop();
        }
        Ok(())
    }

    /// Tries a piece on the last stack. The stacks after that one add a profit of `later` at most.
    fn place(&mut self, number: usize, room: u64, profit: i128, later: i128) -> Result<()> {
        let tables = self.tables;
        let shape = tables.shapes[number];
        let last = self.stacks.len() - 1;
        let stack_width = self.stacks[last].width + shape.width;
        tables.model.budget.spend(15)?;
        if self.left[shape.item_type] == 0 || !self.is_held(number) || stack_width > self.band.most
        {
            return Ok(());
        }
        let profit = profit + i128::from(tables.profits[shape.item_type]);
        let wanted = self.floor - profit - later;
        let headroom = self.band.most - stack_width;
        if self.best_on_top(number, headroom) < wanted || !self.is_in_order(number) {
            return Ok(());
        }
        self.piece_count += 1;
        limit_depth(self.piece_count)?;
        tables.model.budget.spend(100 + 4 * tables.shapes.len())?;
        self.stacks[last].shapes.push(number);
        self.stacks[last].width = stack_width;
        self.left[shape.item_type] -= 1;
        for next in number..tables.shapes.len() {
            let may_join = self.role != Role::Plain && tables.joins(number, next);
            if !may_join || self.best_on_top(next, headroom) < wanted {
                break;
            }
            self.place(next, room, profit, later)?;
        }
        let width = self.width();
        let takes = |other| self.has_room(&self.stacks[last], other, width) && self.is_spare(other);
        if wanted <= 0 && !(0..tables.shapes.len()).any(takes) {
            self.next_stack(room, profit)?;
        }
        self.left[shape.item_type] += 1;
        self.stacks[last].width -= shape.width;
        self.stacks[last].shapes.pop();
        self.piece_count -= 1;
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
