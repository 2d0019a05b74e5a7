//! One sheet's cut tree, in which pieces come and go. Each panel is as large as what it holds. All sizes have
//! the kerf in them.

use std::sync::Arc;

use smallvec::SmallVec;
use twocut_problem::{Arrangement, Direction, Fit, Frame, Panel, Pattern, Pieces, Site, Sizes};

/// More stages than this gain too seldom for their cost.
const MOST_STAGES: usize = 6;

/// A type in one orientation, with its length along the strips.
#[derive(Clone, Copy)]
pub struct Piece {
    pub kind: u32,
    pub length: u32,
    pub width: u32,
    pub rotated: bool,
}

impl Piece {
    /// Upright, for strips along the length.
    pub fn new(kind: u32, (length, width): (u32, u32)) -> Self {
        Self { kind, length, width, rotated: false }
    }

    /// From strips along the length to strips in this direction.
    pub fn lying(self, direction: Direction) -> Self {
        let (length, width) = direction.orient(self.length, self.width);
        Self { length, width, ..self }
    }

    pub fn turned(self) -> Self {
        Self { length: self.width, width: self.length, rotated: !self.rotated, ..self }
    }

    /// Along a panel of this level, and across it.
    pub(super) fn sides(self, level: usize) -> (u32, u32) {
        if level.is_multiple_of(2) { (self.length, self.width) } else { (self.width, self.length) }
    }

    pub(super) fn area(self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

/// A panel's level, which is 0 for a strip and 1 for a stack, and its number there.
pub(super) type At = (usize, u32);

/// No piece lies in a strip without a stack.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub shape: Piece,
    pub level: u8,
    pub rank: u8,
    pub panel: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Packed {
    /// Between the cuts that free it, and what its contents take along them.
    pub size: u32,
    pub extent: u32,
    pub parent: u32,
    /// The pieces and panels in it.
    pub parts: u16,
    /// For a strip: whether it is no two-stage strip.
    pub is_head: bool,
    pub rank: u8,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    NewStrip,
    /// In a new stack of this strip.
    InStrip(u32),
    In(At),
    /// With this piece, in a new panel that takes its place.
    Beside(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Room {
    pub is_exact: bool,
    is_t_shape: bool,
    /// The levels of panels that it may have.
    pub depth: usize,
    /// The width that a strip has at least, the least that its first piece must have, and its greatest.
    pub least_strip: u32,
    least_piece: u32,
    pub greatest_strip: u32,
}

pub struct PackedSheet {
    /// Which of an order's sizes it is.
    pub size: usize,
    pub direction: Direction,
    pub free_area: u64,
    pub(super) room: Room,
    pub(super) frame: Frame,
    pub(super) site: Option<Arc<Site>>,
    /// Whether it is a T-shape that has its head, so that the other strips must stay plain.
    pub(super) has_head: bool,
    /// What the strips leave.
    pub(super) free_width: u32,
    pub(super) pieces: Vec<Placed>,
    pub(super) levels: SmallVec<[Vec<Packed>; 2]>,
}

impl Clone for PackedSheet {
    fn clone(&self) -> Self {
        Self {
            pieces: self.pieces.clone(),
            levels: self.levels.clone(),
            site: self.site.clone(),
            ..*self
        }
    }

    /// Keeps its buffers, as this is done in every round.
    fn clone_from(&mut self, other: &Self) {
        let Self {
            size,
            direction,
            free_area,
            room,
            frame,
            has_head,
            free_width,
            ref site,
            ref pieces,
            ref levels,
        } = *other;
        (self.size, self.direction, self.free_area) = (size, direction, free_area);
        (self.room, self.frame, self.has_head, self.free_width) =
            (room, frame, has_head, free_width);
        self.site.clone_from(site);
        self.pieces.clone_from(pieces);
        self.levels.clone_from(levels);
    }
}

impl PackedSheet {
    /// A sheet of an order's `size`.
    pub fn new(size: usize, sizes: &Sizes, direction: Direction) -> Self {
        let (frame, (least, greatest_strip)) = (
            Frame::new(sizes, direction),
            sizes.site.as_ref().map_or(sizes.strips, |own| own.strips),
        );
        let (least_strip, least_piece) = if frame.widens { (least, 0) } else { (0, least) };
        let depth = sizes.pattern_type.most_stages().min(MOST_STAGES) - 1;
        let (is_exact, is_t_shape) = (sizes.exact, sizes.pattern_type.has_head());
        let room = Room { is_exact, is_t_shape, depth, least_strip, least_piece, greatest_strip };
        let (pieces, levels) = (Vec::new(), SmallVec::from_elem(Vec::new(), 2));
        Self {
            size,
            direction,
            free_area: sizes.area(),
            room,
            has_head: false,
            frame,
            site: sizes.site.clone(),
            free_width: frame.width,
            pieces,
            levels,
        }
    }

    /// Puts in the pieces of a pattern in its direction.
    pub fn load(&mut self, pattern: &Pattern, fit: Fit) {
        self.load_panels(&pattern.panels, (0, 0), fit);
        self.measure();
    }

    fn load_panels(&mut self, panels: &[Panel], (level, parent): At, fit: Fit) {
        let count = panels.iter().map(|own| own.repeat).sum();
        for (panel, place) in
            panels.iter().flat_map(|own| (0..own.repeat).map(move |_| own)).zip(0..)
        {
            let at = self.open(level, parent);
            self.levels[level][at.1 as usize].rank = rank_of(place, count);
            self.load_panels(&panel.panels, (level + 1, at.1), fit);
            let (row, count) =
                (panel.pieces.iter().filter(|_| panel.panels.is_empty()), panel.piece_count());
            for (lot, place) in row.flat_map(|lot| (0..lot.count()).map(move |_| lot)).zip(0..) {
                let ((length, width), rank) =
                    (fit.sides(lot, self.direction), rank_of(place, count));
                let [length, width] = [length, width].map(|side| (side + fit.kerf) as u32);
                let shape =
                    Piece { kind: lot.item() as u32, length, width, rotated: lot.rotated() };
                let (own, panel) = if level == 0 { self.open(1, at.1) } else { at };
                if level == 0 {
                    self.levels[1][panel as usize].rank = rank;
                }
                self.pieces.push(Placed { shape, level: own as u8, rank, panel });
                self.free_area -= shape.area();
            }
        }
    }

    fn open(&mut self, level: usize, parent: u32) -> At {
        if level == self.levels.len() {
            self.levels.push(Vec::new());
        }
        self.levels[level].push(Packed { parent, ..Packed::default() });
        (level, self.levels[level].len() as u32 - 1)
    }

    /// Whether it can be cut as it is. Without a site it always can.
    pub fn is_sound(&self) -> bool {
        self.is_arranged(&mut Arrangement::default(), None)
    }

    /// It must be sound.
    pub fn to_pattern(&self, fit: Fit) -> Pattern {
        if self.site.is_some() {
            let mut strips = Vec::new();
            let is_sound =
                self.is_arranged(&mut Arrangement::default(), Some((&mut strips, fit.kerf)));
            debug_assert!(is_sound);
            return Pattern::of(self.direction, strips);
        }
        let mut below = Vec::<(u32, Panel)>::new();
        for (level, panels) in self.levels.iter().enumerate().rev() {
            let direction = if level % 2 == 0 { self.direction } else { self.direction.other() };
            let mut inside = vec![Vec::new(); panels.len()];
            below.drain(..).for_each(|(parent, own)| inside[parent as usize].push(own));
            for Placed { shape, panel, .. } in
                self.pieces.iter().filter(|own| usize::from(own.level) == level)
            {
                let piece = Pieces::new(shape.kind as usize, 1, shape.rotated);
                inside[*panel as usize].push(fit.row(direction.other(), 1, [piece]));
            }
            below.extend(
                panels
                    .iter()
                    .zip(inside)
                    .map(|(own, inside)| (own.parent, fit.of(direction, 1, inside))),
            );
        }
        Pattern::of(self.direction, below.into_iter().map(|strip| strip.1)).tidied(fit)
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The panels inside strips that need a further stage.
    pub fn real_stacks(&self) -> usize {
        self.levels[1..].iter().flatten().filter(|panel| panel.parts > 1).count()
    }

    pub fn used_area(&self) -> u64 {
        u64::from(self.frame.length) * u64::from(self.frame.width) - self.free_area
    }

    /// The area that the last first cut leaves.
    pub fn offcut(&self) -> u64 {
        u64::from(self.free_width) * u64::from(self.frame.length)
    }

    pub fn holds(&self, shape: Piece) -> bool {
        let widest = self.frame.width.min(self.room.greatest_strip);
        shape.length <= self.frame.length && shape.width.max(self.room.least_strip) <= widest
    }

    /// Whether a piece that it holds may start a strip.
    pub(super) fn has_new_strip(&self, shape: Piece) -> bool {
        shape.width.max(self.room.least_strip) <= self.free_width
            && shape.width >= self.room.least_piece
    }

    /// How much wider a strip may get.
    #[inline(always)]
    pub(super) fn play(&self, strip: Packed) -> u32 {
        self.free_width.min(self.room.greatest_strip.saturating_sub(strip.size))
    }

    pub(super) fn put(&mut self, place: Place, shape: Piece) {
        let (level, mut panel) = match place {
            Place::In(at) => at,
            Place::InStrip(strip) => self.open(1, strip),
            Place::NewStrip => {
                let strip = self.open(0, 0).1;
                self.levels[0][strip as usize].size = self.room.least_strip;
                self.free_width -= self.room.least_strip;
                self.open(1, strip)
            }
            Place::Beside(piece) => {
                let other = self.pieces[piece as usize];
                let (level, panel) = self.open(usize::from(other.level) + 1, other.panel);
                let (extent, size) = other.shape.sides(level);
                self.levels[level][panel as usize] = Packed {
                    size,
                    extent,
                    parent: other.panel,
                    parts: 1,
                    is_head: false,
                    rank: other.rank,
                };
                self.pieces[piece as usize] = Placed { level: level as u8, panel, ..other };
                (level, panel)
            }
        };
        self.pieces.push(Placed { shape, level: level as u8, rank: 0, panel });
        self.free_area -= shape.area();
        self.levels[level][panel as usize].parts += 1;
        let (mut growth, mut stack) = (shape.sides(level), Packed::default());
        for panels in self.levels[1..=level].iter_mut().rev() {
            let own = &mut panels[panel as usize];
            growth = own.grow(growth);
            (panel, stack) = (own.parent, *own);
        }
        let strip = &mut self.levels[0][panel as usize];
        strip.is_head |= strip.is_head_with(stack, self.room.is_exact);
        self.has_head |= self.room.is_t_shape && strip.is_head;
        self.free_width -= strip.grow(growth).0;
    }

    /// Takes out a piece with all others in its panel of this level, or without a level alone. Adds their
    /// types to `loose`.
    pub(super) fn take(&mut self, piece: usize, level: Option<usize>, loose: &mut Vec<u32>) {
        let levels = &self.levels[..];
        let panel_of = |piece: &Placed, level: usize| {
            let above = levels.get(level + 1..=piece.level.into())?.iter().rev();
            Some(above.fold(piece.panel, |panel, panels| panels[panel as usize].parent))
        };
        let (own, mut index) =
            (level.map(|level| (level, panel_of(&self.pieces[piece], level))), 0);
        self.pieces.retain(|other| {
            let goes = own.map_or(index == piece, |(level, panel)| panel_of(other, level) == panel);
            index += 1;
            if goes {
                loose.push(other.shape.kind);
                self.free_area += other.shape.area();
            }
            !goes
        });
        self.measure();
    }

    /// Takes out all pieces.
    pub fn empty(&mut self, loose: &mut Vec<u32>) {
        self.free_area += self.pieces.iter().map(|piece| piece.shape.area()).sum::<u64>();
        loose.extend(self.pieces.drain(..).map(|piece| piece.shape.kind));
        self.measure();
    }

    /// Measures all panels again, from the inside. Empty ones go, and so do those in a stack that hold
    /// only a piece, which takes their place.
    fn measure(&mut self) {
        let Self { pieces, levels, room, .. } = self;
        let levels = &mut levels[..];
        levels.iter_mut().flatten().for_each(|own| {
            *own = Packed { parent: own.parent, rank: own.rank, ..Packed::default() }
        });
        levels[0].iter_mut().for_each(|strip| strip.size = room.least_strip);
        for &Placed { shape, level, panel, .. } in pieces.iter() {
            levels[usize::from(level)][panel as usize].add(shape.sides(level.into()));
        }
        for level in (0..levels.len()).rev() {
            let (above, [panels, below @ ..]) = levels.split_at_mut(level) else { continue };
            for at in (0..panels.len()).rev() {
                let own = panels[at];
                let is_in = |piece: &&mut Placed, panel| {
                    (piece.level.into(), piece.panel as usize) == (level, panel)
                };
                let lone = (level > 1 && own.parts == 1)
                    .then(|| pieces.iter_mut().find(|piece| is_in(piece, at)))
                    .flatten();
                if let Some(parents) = above.last_mut().filter(|_| own.parts > 0) {
                    let parent = &mut parents[own.parent as usize];
                    parent.is_head |= parent.is_head_with(own, room.is_exact);
                    parent.add((own.size, own.extent));
                }
                match lone {
                    Some(piece) => {
                        *piece = Placed {
                            level: piece.level - 1,
                            panel: own.parent,
                            rank: own.rank,
                            ..*piece
                        }
                    }
                    None if own.parts > 0 => continue,
                    None => {}
                }
                panels.swap_remove(at);
                let moved = panels.len();
                pieces
                    .iter_mut()
                    .filter(|piece| is_in(piece, moved))
                    .for_each(|piece| piece.panel = at as u32);
                let inside = below.iter_mut().take(1).flatten();
                inside
                    .filter(|own| own.parent as usize == moved)
                    .for_each(|own| own.parent = at as u32);
            }
        }
        self.has_head = room.is_t_shape && levels[0].iter().any(|strip| strip.is_head);
        self.free_width = self.frame.width - levels[0].iter().map(|strip| strip.size).sum::<u32>();
    }
}

impl Packed {
    /// Its contents get `longer`, and one of them reaches so far across. Returns the same for its parent.
    pub fn grow(&mut self, (longer, across): (u32, u32)) -> (u32, u32) {
        let wider = across.saturating_sub(self.size);
        (self.extent, self.size) = (self.extent + longer, self.size + wider);
        (wider, self.extent)
    }

    fn add(&mut self, sides: (u32, u32)) {
        self.grow(sides);
        self.parts += 1;
    }

    fn is_head_with(self, stack: Self, is_exact: bool) -> bool {
        stack.parts > 1 || (is_exact && self.size > 0 && self.size != stack.extent)
    }
}

/// Ranks in order, with room between them.
fn rank_of(place: u64, places: u64) -> u8 {
    (1 + (2 * place + 1) * u64::from(u8::MAX - 1) / (2 * places)) as u8
}
