//! One sheet of strips of stacks, in which pieces come and go. A stack is as long as its longest piece
//! and a strip as wide as its widest stack. All sizes have the kerf in them.

use super::tuning::{PLACES_PER_BLINK, waste};
use crate::draws::Draws;
use crate::problem::{Batch, Direction, Pattern, Pieces, Stack, Strip};
use crate::stock::group::Group;

/// A type in one orientation, with its length along the strips.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub kind: u32,
    pub length: u32,
    pub width: u32,
    pub rotated: bool,
}

impl Shape {
    pub fn new(group: &Group, kind: usize, rotated: bool, direction: Direction) -> Self {
        let (item, kerf) = (&group.types[kind], group.rules.kerf);
        let (length, width) = direction.orient(item.length() + kerf, item.width() + kerf);
        let shape =
            Self { kind: kind as u32, length: length as u32, width: width as u32, rotated: false };
        if rotated { shape.turned() } else { shape }
    }

    pub fn turned(self) -> Self {
        Self { length: self.width, width: self.length, rotated: !self.rotated, ..self }
    }

    fn area(self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

#[derive(Clone, Copy)]
struct Piece {
    shape: Shape,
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
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    OnStack(u32),
    InStrip(u32),
    NewStrip,
}

/// What is taken out together with a piece.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Piece,
    Stack,
    Strip,
    Sheet,
}

/// The cheapest place seen so far.
pub(super) struct Choice<'a> {
    pub cost: f32,
    pub best: Option<(usize, Place, Shape)>,
    /// What it costs to put a second piece on a stack.
    pub stack_cost: f32,
    pub is_exact: bool,
    pub draws: &'a mut Draws,
}

impl Choice<'_> {
    #[inline]
    fn consider(&mut self, cost: f32, found: (usize, Place, Shape)) {
        if cost < self.cost && self.draws.below(PLACES_PER_BLINK) > 0 {
            (self.cost, self.best) = (cost, Some(found));
        }
    }
}

pub(super) struct Sheet {
    pub size: usize,
    pub direction: Direction,
    length: u32,
    width: u32,
    /// What the strips leave.
    free_width: u32,
    pub free_area: u64,
    pieces: Vec<Piece>,
    stacks: Vec<StackSize>,
    strips: Vec<StripSize>,
}

impl Clone for Sheet {
    fn clone(&self) -> Self {
        let (pieces, stacks, strips) =
            (self.pieces.clone(), self.stacks.clone(), self.strips.clone());
        Self { pieces, stacks, strips, ..*self }
    }

    /// Keeps its buffers, as this is done in every round.
    fn clone_from(&mut self, other: &Self) {
        let Self { size, direction, length, width, free_width, free_area, .. } = *other;
        (self.size, self.direction, self.length, self.width) = (size, direction, length, width);
        (self.free_width, self.free_area) = (free_width, free_area);
        self.pieces.clone_from(&other.pieces);
        self.stacks.clone_from(&other.stacks);
        self.strips.clone_from(&other.strips);
    }
}

impl Sheet {
    pub fn empty(group: &Group, size: usize, direction: Direction) -> Self {
        let geometry = &group.sizes[size].geometry;
        let (length, width) = direction.orient(geometry.length, geometry.width);
        let (pieces, stacks, strips) = Default::default();
        let (free_width, free_area) = (width, geometry.area());
        Self { size, direction, length, width, free_width, free_area, pieces, stacks, strips }
    }

    pub fn of(group: &Group, Batch { size, pattern, .. }: &Batch) -> Self {
        let mut sheet = Self::empty(group, *size, pattern.first_cut());
        for strips in pattern.runs(&group.types, &group.rules) {
            for _ in 0..strips.run.count {
                let mut next_stack = Place::NewStrip;
                for stacks in strips.stacks().flat_map(|own| (0..own.run.count).map(move |_| own)) {
                    let mut place = next_stack;
                    for piece in
                        stacks.pieces().flat_map(|own| (0..own.run.count).map(move |_| own))
                    {
                        sheet.put(
                            place,
                            Shape::new(group, piece.item, piece.rotated, sheet.direction),
                        );
                        place = Place::OnStack(sheet.stacks.len() as u32 - 1);
                        next_stack = Place::InStrip(sheet.strips.len() as u32 - 1);
                    }
                }
            }
        }
        sheet
    }

    pub fn to_pattern(&self, group: &Group) -> Pattern {
        let mut lots = vec![Vec::new(); self.stacks.len()];
        for Piece { shape, stack } in &self.pieces {
            lots[*stack as usize].push(Pieces::new(shape.kind as usize, 1, shape.rotated));
        }
        let mut strips = vec![Vec::new(); self.strips.len()];
        for (stack, lots) in self.stacks.iter().zip(lots) {
            strips[stack.strip as usize].push(Stack::new(0, 1, lots));
        }
        let strips = strips.into_iter().map(|stacks| Strip::of_stacks(0, 1, stacks));
        Pattern::new(self.direction, strips).tidied(&group.types, group.rules.kerf)
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The stacks of more than one piece.
    pub fn real_stacks(&self) -> usize {
        self.stacks.iter().filter(|stack| stack.pieces > 1).count()
    }

    /// The area that the last first cut leaves.
    pub fn offcut(&self) -> u64 {
        u64::from(self.free_width) * u64::from(self.length)
    }

    pub fn holds(&self, shape: Shape) -> bool {
        shape.length <= self.length && shape.width <= self.width
    }

    /// Offers `choice` each place for the shape, at the waste that it adds. Returns the places seen.
    #[inline]
    pub fn offer_places(
        &self,
        number: usize,
        shape: Shape,
        base: f32,
        choice: &mut Choice,
    ) -> usize {
        let Shape { length, width, .. } = shape;
        let area = |a: u32, b: u32| a as i32 as f32 * b as i32 as f32;
        if !self.holds(shape) {
            return 0;
        }
        for (stack, at) in self.stacks.iter().zip(0..) {
            let strip = self.strips[stack.strip as usize];
            let wider = (stack.width + width).saturating_sub(strip.width);
            let longer = length.saturating_sub(stack.length);
            if (wider > self.free_width)
                | (longer > self.length - strip.length)
                | (choice.is_exact & (length != stack.length))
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
            if wider <= self.free_width && length <= self.length - strip.length {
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

    pub fn put(&mut self, place: Place, shape: Shape) {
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
        self.pieces.push(Piece { shape, stack });
        let stack = &mut self.stacks[stack as usize];
        let strip = &mut self.strips[stack.strip as usize];
        strip.length += shape.length.saturating_sub(stack.length);
        (stack.length, stack.width) = (stack.length.max(shape.length), stack.width + shape.width);
        stack.pieces += 1;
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
        for Piece { shape, stack } in pieces.iter() {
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
        self.free_width = self.width - strips.iter().map(|strip| strip.width).sum::<u32>();
    }
}
