//! One sheet of strips of stacks, in which pieces come and go. A stack is as long as its longest piece
//! and a strip as wide as its widest stack. All sizes have the kerf in them.

use crate::draws::Draws;
use crate::problem::{Direction, Pattern, PatternType, Pieces, Sizes, Stack, Strip};

/// The chances that what is taken out is a whole sheet, a strip or a stack. Otherwise it is a piece.
const SHEET_CHANCE: f64 = 0.02;
const STRIP_CHANCE: f64 = 0.39;
const STACK_CHANCE: f64 = 0.4;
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
    /// Anywhere on the sheet, so that fuller sheets come first.
    pub const ON_SHEET: f32 = 0.0013;
}

/// A type in one orientation, with its length along the strips.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub kind: u32,
    pub length: u32,
    pub width: u32,
    pub rotated: bool,
}

impl Piece {
    /// Upright, from its length and width.
    pub fn new(kind: usize, (length, width): (u32, u32), direction: Direction) -> Self {
        Self { kind: kind as u32, length, width, rotated: false }.lying(direction)
    }

    /// From strips along the length to strips in this direction.
    pub fn lying(self, direction: Direction) -> Self {
        let (length, width) = direction.orient(self.length, self.width);
        Self { length, width, ..self }
    }

    pub fn turned(self) -> Self {
        Self { length: self.width, width: self.length, rotated: !self.rotated, ..self }
    }

    fn area(self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

#[derive(Clone, Copy)]
struct Stacked {
    shape: Piece,
    stack: u32,
}

/// What a stack's pieces take.
#[derive(Clone, Copy)]
struct StackSize {
    length: u32,
    width: u32,
    strip: u32,
    pieces: u32,
}

/// What a strip's stacks take.
#[derive(Clone, Copy, Default)]
struct StripSize {
    length: u32,
    width: u32,
    /// Whether it is no two-stage strip.
    is_head: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Place {
    OnStack(u32),
    InStrip(u32),
    NewStrip,
}

/// What is taken out together with a piece.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Piece,
    Stack,
    Strip,
    Sheet,
}

impl Part {
    pub fn at_random(draws: &mut Draws) -> Self {
        match draws.share() {
            share if share < SHEET_CHANCE => Self::Sheet,
            share if share < SHEET_CHANCE + STRIP_CHANCE => Self::Strip,
            share if share < SHEET_CHANCE + STRIP_CHANCE + STACK_CHANCE => Self::Stack,
            _ => Self::Piece,
        }
    }
}

/// The cheapest place seen so far.
pub(crate) struct Choice<'a> {
    cost: f32,
    /// The number of its sheet, the place, and the piece as it lies there.
    pub best: Option<(usize, Place, Piece)>,
    /// What it costs to put a second piece on a stack.
    stack_cost: f32,
    draws: &'a mut Draws,
}

impl<'a> Choice<'a> {
    pub fn new(stack_cost: f32, draws: &'a mut Draws) -> Self {
        Self { cost: f32::INFINITY, best: None, stack_cost, draws }
    }

    #[inline]
    fn consider(&mut self, cost: f32, found: (usize, Place, Piece)) {
        if cost < self.cost && self.draws.below(PLACES_PER_BLINK) > 0 {
            (self.cost, self.best) = (cost, Some(found));
        }
    }
}

pub(crate) struct PackedSheet {
    /// Which of an order's sizes it is.
    #[cfg_attr(not(feature = "stock"), expect(dead_code, reason = "only orders have sizes"))]
    pub size: usize,
    is_exact: bool,
    is_t_shape: bool,
    /// Whether it is a T-shape that has its head, so that the other strips must stay plain.
    has_head: bool,
    pub direction: Direction,
    length: u32,
    width: u32,
    /// What the strips leave.
    free_width: u32,
    pub free_area: u64,
    pieces: Vec<Stacked>,
    stacks: Vec<StackSize>,
    strips: Vec<StripSize>,
}

impl Clone for PackedSheet {
    fn clone(&self) -> Self {
        let (pieces, stacks, strips) =
            (self.pieces.clone(), self.stacks.clone(), self.strips.clone());
        Self { pieces, stacks, strips, ..*self }
    }

    /// Keeps its buffers, as this is done in every round.
    fn clone_from(&mut self, other: &Self) {
        use std::mem::take;
        let (pieces, stacks, strips) =
            (take(&mut self.pieces), take(&mut self.stacks), take(&mut self.strips));
        *self = Self { pieces, stacks, strips, ..*other };
        self.pieces.clone_from(&other.pieces);
        self.stacks.clone_from(&other.stacks);
        self.strips.clone_from(&other.strips);
    }
}

impl PackedSheet {
    pub fn new(sizes: &Sizes, direction: Direction) -> Self {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let (size, has_head, pieces, stacks, strips) = Default::default();
        let (is_exact, is_t_shape) = (sizes.exact, sizes.pattern_type == PatternType::TShape);
        let (free_width, free_area) = (width, sizes.area());
        Self {
            size,
            is_exact,
            is_t_shape,
            has_head,
            direction,
            length,
            width,
            free_width,
            free_area,
            pieces,
            stacks,
            strips,
        }
    }

    /// Puts in the pieces of a pattern in its direction. `sides` gives a type's length and width.
    pub fn load(&mut self, pattern: &Pattern, sides: impl Fn(usize) -> (u32, u32)) {
        for strip in
            pattern.strips().iter().flat_map(|strip| (0..strip.repeat()).map(move |_| strip))
        {
            let singles = strip.pieces().iter().filter(|_| strip.stacks().is_empty());
            let singles = singles
                .map(|lot| Stack::new(0, lot.count(), [Pieces::new(lot.item(), 1, lot.rotated())]));
            let mut next_stack = Place::NewStrip;
            for stack in singles.chain(strip.stacks().iter().cloned()) {
                for _ in 0..stack.repeat() {
                    let mut place = next_stack;
                    for lot in
                        stack.pieces().iter().flat_map(|lot| (0..lot.count()).map(move |_| lot))
                    {
                        let piece = Piece::new(lot.item(), sides(lot.item()), self.direction);
                        self.put(place, if lot.rotated() { piece.turned() } else { piece });
                        place = Place::OnStack(self.stacks.len() as u32 - 1);
                        next_stack = Place::InStrip(self.strips.len() as u32 - 1);
                    }
                }
            }
        }
    }

    /// Its strips and stacks have no sizes until it is tidied.
    pub fn to_pattern(&self) -> Pattern {
        let mut lots = vec![Vec::new(); self.stacks.len()];
        for Stacked { shape, stack } in &self.pieces {
            lots[*stack as usize].push(Pieces::new(shape.kind as usize, 1, shape.rotated));
        }
        let mut strips = vec![Vec::new(); self.strips.len()];
        for (stack, lots) in self.stacks.iter().zip(lots) {
            strips[stack.strip as usize].push(Stack::new(0, 1, lots));
        }
        let strips = strips.into_iter().map(|stacks| Strip::of_stacks(0, 1, stacks));
        Pattern::new(self.direction, strips)
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The stacks of more than one piece.
    #[cfg(feature = "stock")]
    pub fn real_stacks(&self) -> usize {
        self.stacks.iter().filter(|stack| stack.pieces > 1).count()
    }

    /// The area that the last first cut leaves.
    #[cfg(feature = "stock")]
    pub fn offcut(&self) -> u64 {
        u64::from(self.free_width) * u64::from(self.length)
    }

    pub fn holds(&self, shape: Piece) -> bool {
        shape.length <= self.length && shape.width <= self.width
    }

    /// Offers `choice` each place for a piece that the free area holds, at the waste that it adds.
    /// Returns the places seen.
    #[inline]
    pub fn offer_places(&self, number: usize, shape: Piece, choice: &mut Choice) -> usize {
        let Piece { length, width, .. } = shape;
        let area = |a: u32, b: u32| a as i32 as f32 * b as i32 as f32;
        let base = waste::ON_SHEET * (self.free_area - shape.area()) as f32;
        if !self.holds(shape) || base >= choice.cost {
            return 0;
        }
        for (stack, at) in self.stacks.iter().zip(0..) {
            let strip = self.strips[stack.strip as usize];
            let wider = (stack.width + width).saturating_sub(strip.width);
            let longer = length.saturating_sub(stack.length);
            if (wider > self.free_width)
                | (longer > self.length - strip.length)
                | (self.is_exact & (length != stack.length))
                | (self.has_head & !strip.is_head)
            {
                continue;
            }
            let trimmed =
                area(longer, stack.width) + area(stack.length.saturating_sub(length), width);
            let above = strip.width.saturating_sub(stack.width + width);
            let cost = base
                + trimmed
                + waste::BESIDE_STACKS * area(wider, strip.length - stack.length)
                + waste::ABOVE_STACK * area(above, stack.length.max(length))
                + waste::IN_FREE_LENGTH * area(wider, self.length - strip.length)
                + if stack.pieces == 1 { choice.stack_cost } else { 0.0 };
            choice.consider(cost, (number, Place::OnStack(at), shape));
        }
        for (strip, at) in self.strips.iter().zip(0..) {
            let wider = width.saturating_sub(strip.width);
            let stays_plain =
                || !self.has_head || strip.is_head || !self.is_exact || width == strip.width;
            if wider <= self.free_width && length <= self.length - strip.length && stays_plain() {
                let cost = base
                    + waste::BESIDE_STACKS * area(wider, strip.length)
                    + waste::ABOVE_NEW_STACK * area(strip.width.saturating_sub(width), length)
                    + waste::AFTER_NEW_STACK
                        * area(self.length - strip.length - length, strip.width.max(width));
                choice.consider(cost, (number, Place::InStrip(at), shape));
            }
        }
        if width <= self.free_width {
            let cost = base + waste::IN_NEW_STRIP * area(self.length - length, width);
            choice.consider(cost, (number, Place::NewStrip, shape));
        }
        self.stacks.len() + self.strips.len()
    }

    pub fn put(&mut self, place: Place, shape: Piece) {
        let mut new_stack = |strip| {
            self.stacks.push(StackSize { length: 0, width: 0, strip, pieces: 0 });
            self.stacks.len() as u32 - 1
        };
        let stack = match place {
            Place::OnStack(stack) => stack,
            Place::InStrip(strip) => new_stack(strip),
            Place::NewStrip => {
                self.strips.push(StripSize::default());
                new_stack(self.strips.len() as u32 - 1)
            }
        };
        self.pieces.push(Stacked { shape, stack });
        let stack = &mut self.stacks[stack as usize];
        let strip = &mut self.strips[stack.strip as usize];
        strip.length += shape.length.saturating_sub(stack.length);
        (stack.length, stack.width) = (stack.length.max(shape.length), stack.width + shape.width);
        stack.pieces += 1;
        strip.is_head |=
            stack.pieces > 1 || (self.is_exact && strip.width > 0 && strip.width != stack.width);
        self.has_head |= self.is_t_shape && strip.is_head;
        self.free_width -= stack.width.saturating_sub(strip.width);
        strip.width = strip.width.max(stack.width);
        self.free_area -= shape.area();
    }

    /// Takes out the part that a piece is in, and adds its types to `loose`.
    pub fn take(&mut self, piece: usize, part: Part, loose: &mut Vec<u32>) {
        let (stacks, own) = (&self.stacks, self.pieces[piece].stack);
        let (strip, mut index) = (stacks[own as usize].strip, 0);
        self.pieces.retain(|other| {
            let goes = match part {
                Part::Piece => index == piece,
                Part::Stack => other.stack == own,
                Part::Strip => stacks[other.stack as usize].strip == strip,
                Part::Sheet => true,
            };
            index += 1;
            if goes {
                loose.push(other.shape.kind);
                self.free_area += other.shape.area();
            }
            !goes
        });
        self.shrink();
    }

    /// Measures all stacks and strips again, and drops the empty ones.
    fn shrink(&mut self) {
        let Self { pieces, stacks, strips, .. } = self;
        stacks.iter_mut().for_each(|stack| (stack.length, stack.width, stack.pieces) = (0, 0, 0));
        for Stacked { shape, stack } in pieces.iter() {
            let stack = &mut stacks[*stack as usize];
            (stack.length, stack.width) =
                (stack.length.max(shape.length), stack.width + shape.width);
            stack.pieces += 1;
        }
        for at in (0..stacks.len()).rev() {
            if stacks[at].pieces == 0 {
                stacks.swap_remove(at);
                let moved = stacks.len() as u32;
                pieces
                    .iter_mut()
                    .filter(|piece| piece.stack == moved)
                    .for_each(|piece| piece.stack = at as u32);
            }
        }
        strips.fill(StripSize::default());
        for stack in stacks.iter() {
            let strip = &mut strips[stack.strip as usize];
            strip.is_head |= stack.pieces > 1
                || (self.is_exact && strip.width > 0 && strip.width != stack.width);
            (strip.length, strip.width) =
                (strip.length + stack.length, strip.width.max(stack.width));
        }
        for at in (0..strips.len()).rev() {
            if strips[at].length == 0 {
                strips.swap_remove(at);
                let moved = strips.len() as u32;
                stacks
                    .iter_mut()
                    .filter(|stack| stack.strip == moved)
                    .for_each(|stack| stack.strip = at as u32);
            }
        }
        self.has_head = self.is_t_shape && strips.iter().any(|strip| strip.is_head);
        self.free_width = self.width - strips.iter().map(|strip| strip.width).sum::<u32>();
    }
}
