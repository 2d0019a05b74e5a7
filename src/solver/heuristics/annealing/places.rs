//! Finds the places where a piece could go on a sheet, and prices each by the waste that it would add.

use super::sheet::{Footprint, PackedPanel, PackedSheet, PanelId, Piece, Place};
use crate::search::Draws;

/// One place in this many is overlooked, so that the greedy choice varies. These are the "blinks" of Christiaens and
/// Vanden Berghe.
const PLACES_PER_BLINK: usize = 70;

/// The weights of the free areas around a place. Trimmings inside a stack have the weight 1.
mod weight {
    /// This weighs the area that opens above the other stacks when a strip gets wider.
    pub const ABOVE_OTHER_STACKS: f32 = 2.7;
    /// This weighs the area that opens in the free length of a strip that gets wider.
    pub const IN_FREE_LENGTH: f32 = 0.07;
    /// This weighs the area that stays free above a stack that gets the piece.
    pub const ABOVE_STACK: f32 = 0.05;
    /// This weighs the area above a piece that starts a stack.
    pub const ABOVE_NEW_STACK: f32 = 3.0;
    /// This weighs the rest of the strip after a new stack.
    pub const AFTER_NEW_STACK: f32 = 0.026;
    /// This weighs the rest of a new strip.
    pub const IN_NEW_STRIP: f32 = 0.36;
    /// This weighs the area beside a piece that goes into a panel inside a stack.
    pub const BESIDE_INNER_PIECE: f32 = 0.5;
    /// This weighs the area after such a piece.
    pub const AFTER_INNER_PIECE: f32 = 0.05;
    /// This weighs all free area of the sheet, so that fuller sheets come first.
    pub const ON_SHEET: f32 = 0.0013;
}

/// A piece, as it would lie in a place of one sheet of a packing.
#[derive(Clone, Copy)]
pub(super) struct Insertion {
    pub sheet: usize,
    pub place: Place,
    pub piece: Piece,
}

/// The search for the cheapest insertion.
pub(super) struct Choice<'a> {
    pub best: Option<Insertion>,
    /// The cost of `best`.
    pub cost: f32,
    /// Places that cost no more than this have been tried, and broke the placement constraints.
    pub tried: f32,
    /// What it costs to put a second piece on a stack.
    pub stack_cost: f32,
    pub draws: &'a mut Draws,
}

impl Choice<'_> {
    #[inline]
    fn consider(&mut self, cost: f32, insertion: Insertion) {
        if cost < self.cost && cost > self.tried && self.draws.below(PLACES_PER_BLINK) > 0 {
            self.cost = cost;
            self.best = Some(insertion);
        }
    }
}

/// Sizes are below 2³¹, and a signed conversion is a single instruction.
fn area(length: u32, width: u32) -> f32 {
    length as i32 as f32 * width as i32 as f32
}

impl PackedSheet {
    /// Offers `choice` every place for a piece that is no larger than the free area. `sheet` is the index of this sheet.
    /// Returns the number of places seen.
    #[inline]
    pub(super) fn offer_places(&self, sheet: usize, piece: Piece, choice: &mut Choice) -> usize {
        let Piece { length, width, .. } = piece;
        let rules = self.rules;
        let sheet_cost = weight::ON_SHEET * (self.free_area - piece.area()) as f32;
        if !self.could_hold(piece) || sheet_cost >= choice.cost {
            return 0;
        }
        let strips = &self.levels[0][..];
        let stacks = if rules.most_levels > 1 { &self.levels[1][..] } else { &[] };
        for (&stack, index) in stacks.iter().zip(0..) {
            let strip = strips[stack.parent as usize];
            let needs_trim = rules.is_exact & (length != stack.size);
            let is_second_head = self.has_head & !strip.is_head;
            if !(needs_trim | is_second_head)
                && let Some(growth) = self.cost_of_growth(strip, stack, piece.footprint(1))
            {
                let trimmed = area(length.saturating_sub(stack.size), stack.extent)
                    + area(stack.size.saturating_sub(length), width);
                let above =
                    area(strip.size.saturating_sub(stack.extent + width), stack.size.max(length));
                let start = if stack.children == 1 { choice.stack_cost } else { 0.0 };
                let cost = sheet_cost + growth + trimmed + weight::ABOVE_STACK * above + start;
                let place = Place::In(PanelId { level: 1, index });
                choice.consider(cost, Insertion { sheet, place, piece });
            }
        }
        for (&strip, index) in strips.iter().zip(0..) {
            let wider = width.saturating_sub(strip.size);
            let free_length = self.frame.length - strip.extent;
            // With exact cuts, a piece of another width costs the strip a third stage.
            let keeps_the_rules = || {
                !rules.is_exact
                    || width == strip.size
                    || (rules.most_levels > 1 && (!self.has_head || strip.is_head))
            };
            if wider <= self.room_to_widen(strip) && length <= free_length && keeps_the_rules() {
                let cost = sheet_cost
                    + weight::ABOVE_OTHER_STACKS * area(wider, strip.extent)
                    + weight::ABOVE_NEW_STACK * area(strip.size.saturating_sub(width), length)
                    + weight::AFTER_NEW_STACK * area(free_length - length, strip.size.max(width));
                let place = Place::NewStack { strip: index };
                choice.consider(cost, Insertion { sheet, place, piece });
            }
        }
        if self.has_new_strip_for(piece) {
            let cost = sheet_cost + weight::IN_NEW_STRIP * area(self.frame.length - length, width);
            choice.consider(cost, Insertion { sheet, place: Place::NewStrip, piece });
        }
        let mut seen = stacks.len() + strips.len();
        if rules.most_levels > 2 {
            seen += self.offer_inner_places(sheet, sheet_cost, piece, choice);
        }
        seen
    }

    /// The waste that a strip gets if the contents of one of its stacks grow, or `None` if there is no room for that.
    #[inline(always)]
    fn cost_of_growth(
        &self,
        strip: PackedPanel,
        stack: PackedPanel,
        growth: Footprint,
    ) -> Option<f32> {
        let wider = (stack.extent + growth.along).saturating_sub(strip.size);
        let longer = growth.across.saturating_sub(stack.size);
        let free_length = self.frame.length - strip.extent;
        ((wider <= self.room_to_widen(strip)) & (longer <= free_length)).then(|| {
            weight::ABOVE_OTHER_STACKS * area(wider, strip.extent - stack.size)
                + weight::IN_FREE_LENGTH * area(wider, free_length)
        })
    }

    /// Offers the places that take a fourth stage or a later one. Returns the number seen, each counted twice.
    fn offer_inner_places(
        &self,
        sheet: usize,
        sheet_cost: f32,
        piece: Piece,
        choice: &mut Choice,
    ) -> usize {
        let stack_cost = choice.stack_cost;
        // The piece goes into `panel`, which has or would have `level`.
        let mut offer = |place: Place, mut panel: PackedPanel, level: usize, start: f32| {
            let Footprint { along, across } = piece.footprint(level);
            let after =
                self.panel(level - 1, panel.parent).size.saturating_sub(panel.extent + along);
            let around = weight::BESIDE_INNER_PIECE
                * area(along, panel.size.saturating_sub(across))
                + weight::AFTER_INNER_PIECE * area(after, panel.size.max(across));
            let mut growth = panel.grow(Footprint { along, across });
            for panels in self.levels[2..level].iter().rev() {
                panel = panels[panel.parent as usize];
                growth = panel.grow(growth);
            }
            let stack = self.panel(1, panel.parent);
            if let Some(waste) = self.cost_of_growth(self.panel(0, stack.parent), stack, growth) {
                let grown = area(stack.extent + growth.along, stack.size.max(growth.across))
                    - area(stack.extent, stack.size);
                let filled = area(piece.length, piece.width);
                let cost = sheet_cost + waste + around + start + grown - filled;
                choice.consider(cost, Insertion { sheet, place, piece });
            }
        };
        let inner = &self.levels[2..];
        for (panels, level) in inner.iter().zip(2..) {
            for (&panel, index) in panels.iter().zip(0..) {
                offer(Place::In(PanelId { level, index }), panel, level, 0.0);
            }
        }
        for (placed, neighbour) in self.pieces.iter().zip(0..) {
            let level = usize::from(placed.level) + 1;
            // The place beside a stack's only piece is a new stack, which has been offered.
            if level < self.rules.most_levels && self.panel(level - 1, placed.panel).children > 1 {
                let around = PackedPanel::around(placed.piece.footprint(level));
                let panel = PackedPanel { parent: placed.panel, ..around };
                offer(Place::Beside { neighbour }, panel, level, stack_cost);
            }
        }
        2 * (self.pieces.len() + inner.iter().map(Vec::len).sum::<usize>())
    }
}
