//! Where a piece could go on a sheet, and the waste that it would add there.

use super::sheet::{At, Packed, PackedSheet, Piece, Place};
use crate::search::Draws;

/// One place in so many is overlooked.
const PLACES_PER_BLINK: usize = 70;

/// What an area counts for when a place is chosen, where trimmings count 1.
mod waste {
    /// Beside the other stacks of a strip that gets wider, and in its free length.
    pub const BESIDE_STACKS: f32 = 2.7;
    pub const IN_FREE_LENGTH: f32 = 0.07;
    /// Above a stack that gets a piece, and above a new one.
    pub const ABOVE_STACK: f32 = 0.05;
    pub const ABOVE_NEW_STACK: f32 = 3.0;
    /// In the rest of the strip, after a new stack and in a new strip.
    pub const AFTER_NEW_STACK: f32 = 0.026;
    pub const IN_NEW_STRIP: f32 = 0.36;
    /// Beside a piece that goes into a panel inside a stack, and after it there.
    pub const BESIDE_INNER_PIECE: f32 = 0.5;
    pub const AFTER_INNER_PIECE: f32 = 0.05;
    /// Anywhere on the sheet, so that fuller sheets come first.
    pub const ON_SHEET: f32 = 0.0013;
}

/// The cheapest place seen so far.
pub(super) struct Choice<'a> {
    pub cost: f32,
    /// Places that cost no more than this have been tried.
    tried: f32,
    /// The number of its sheet, the place, and the piece as it lies there.
    pub best: Option<(usize, Place, Piece)>,
    /// What it costs to put a second piece on a stack.
    stack_cost: f32,
    draws: &'a mut Draws,
}

impl<'a> Choice<'a> {
    pub fn new(stack_cost: f32, tried: f32, draws: &'a mut Draws) -> Self {
        Self { cost: f32::INFINITY, tried, best: None, stack_cost, draws }
    }

    #[inline]
    fn consider(&mut self, cost: f32, found: (usize, Place, Piece)) {
        if cost < self.cost && cost > self.tried && self.draws.below(PLACES_PER_BLINK) > 0 {
            (self.cost, self.best) = (cost, Some(found));
        }
    }
}

fn area(a: u32, b: u32) -> f32 {
    a as i32 as f32 * b as i32 as f32
}

impl PackedSheet {
    /// Offers `choice` each place for a piece that the free area holds, at the waste that it adds.
    /// Returns the places seen.
    #[inline]
    pub(super) fn offer_places(&self, number: usize, shape: Piece, choice: &mut Choice) -> usize {
        let (Piece { length, width, .. }, room) = (shape, self.room);
        let base = waste::ON_SHEET * (self.free_area - shape.area()) as f32;
        let [strips, stacks, inner @ ..] = &self.levels[..] else { return 0 };
        if !self.holds(shape) || base >= choice.cost {
            return 0;
        }
        let (stacks, long) = (if room.depth > 1 { &stacks[..] } else { &[] }, self.frame.length);
        for (&stack, at) in stacks.iter().zip(0..) {
            let strip = strips[stack.parent as usize];
            if !((room.is_exact & (length != stack.size)) | (self.has_head & !strip.is_head))
                && let Some(waste) = self.waste_of_growth(strip, stack, (width, length))
            {
                let trimmed = area(length.saturating_sub(stack.size), stack.extent)
                    + area(stack.size.saturating_sub(length), width);
                let above =
                    area(strip.size.saturating_sub(stack.extent + width), stack.size.max(length));
                let start = if stack.parts == 1 { choice.stack_cost } else { 0.0 };
                let cost = base + waste + trimmed + waste::ABOVE_STACK * above + start;
                choice.consider(cost, (number, Place::In((1, at)), shape));
            }
        }
        for (strip, at) in strips.iter().zip(0..) {
            let (wider, left) = (width.saturating_sub(strip.size), long - strip.extent);
            let stays_plain = || {
                !room.is_exact
                    || width == strip.size
                    || (room.depth > 1 && (!self.has_head || strip.is_head))
            };
            if wider <= self.play(*strip) && length <= left && stays_plain() {
                let cost = base
                    + waste::BESIDE_STACKS * area(wider, strip.extent)
                    + waste::ABOVE_NEW_STACK * area(strip.size.saturating_sub(width), length)
                    + waste::AFTER_NEW_STACK * area(left - length, strip.size.max(width));
                choice.consider(cost, (number, Place::InStrip(at), shape));
            }
        }
        if self.has_new_strip(shape) {
            let cost = base + waste::IN_NEW_STRIP * area(long - length, width);
            choice.consider(cost, (number, Place::NewStrip, shape));
        }
        let deeper = if room.depth > 2 {
            self.offer_inner_places(inner, (number, base), shape, choice)
        } else {
            0
        };
        stacks.len() + strips.len() + deeper
    }

    /// What a strip wastes if a stack's contents get wider and reach so far along it, unless there is no room.
    #[inline(always)]
    fn waste_of_growth(
        &self,
        strip: Packed,
        stack: Packed,
        (more, length): (u32, u32),
    ) -> Option<f32> {
        let (wider, left) =
            ((stack.extent + more).saturating_sub(strip.size), self.frame.length - strip.extent);
        ((wider <= self.play(strip)) & (length.saturating_sub(stack.size) <= left)).then(|| {
            waste::BESIDE_STACKS * area(wider, strip.extent - stack.size)
                + waste::IN_FREE_LENGTH * area(wider, left)
        })
    }

    /// The places that take a fourth stage or a later one.
    fn offer_inner_places(
        &self,
        inner: &[Vec<Packed>],
        (number, base): (usize, f32),
        shape: Piece,
        choice: &mut Choice,
    ) -> usize {
        let start = choice.stack_cost;
        // The piece goes into `panel`, which is or would be in `parent`.
        let mut offer = |place: Place, mut panel: Packed, (level, mut parent): At, start: f32| {
            let (along, across) = shape.sides(level + 1);
            let after =
                self.levels[level][parent as usize].size.saturating_sub(panel.extent + along);
            let own = waste::BESIDE_INNER_PIECE * area(along, panel.size.saturating_sub(across))
                + waste::AFTER_INNER_PIECE * area(after, panel.size.max(across));
            let mut growth = panel.grow((along, across));
            for panels in self.levels[2..=level].iter().rev() {
                panel = panels[parent as usize];
                (growth, parent) = (panel.grow(growth), panel.parent);
            }
            let stack = self.levels[1][parent as usize];
            if let Some(waste) =
                self.waste_of_growth(self.levels[0][stack.parent as usize], stack, growth)
            {
                let grown = area(stack.extent + growth.0, stack.size.max(growth.1))
                    - area(stack.extent, stack.size);
                let cost = base + waste + own + start + grown - area(shape.length, shape.width);
                choice.consider(cost, (number, place, shape));
            }
        };
        for (panels, level) in inner.iter().zip(2..) {
            for (&panel, at) in panels.iter().zip(0..) {
                offer(Place::In((level, at)), panel, (level - 1, panel.parent), 0.0);
            }
        }
        for (other, at) in self.pieces.iter().zip(0..) {
            let level = usize::from(other.level);
            // Beside a stack's only piece is a new stack.
            if level + 1 < self.room.depth && self.levels[level][other.panel as usize].parts > 1 {
                let (extent, size) = other.shape.sides(level + 1);
                offer(
                    Place::Beside(at),
                    Packed { size, extent, ..Packed::default() },
                    (level, other.panel),
                    start,
                );
            }
        }
        2 * (self.pieces.len() + inner.iter().map(Vec::len).sum::<usize>())
    }
}
