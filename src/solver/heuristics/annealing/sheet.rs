//! One sheet's cut tree, in a form in which pieces come and go cheaply.
//!
//! The tree is stored level by level. Level 0 has the strips, level 1 their stacks, and each further level the panels
//! of one more stage. Every piece lies in a stack or deeper. A panel is exactly as large as its contents, so it grows
//! and shrinks with them. All sizes include the kerf.

use std::mem::take;
use std::sync::Arc;

use smallvec::SmallVec;
use twocut_problem::{Constraints, Direction, Frame, Sizes, StripLimits};

/// The tree has at most this many stages, since further ones gain too seldom for their cost.
const MOST_STAGES: usize = 6;

/// An item type in one orientation, with its length along the strips.
#[derive(Clone, Copy)]
pub struct Piece {
    pub(super) item_type: u32,
    pub(super) length: u32,
    pub(super) width: u32,
    pub(super) rotated: bool,
}

impl Piece {
    /// A piece that is not rotated, in strips along the sheet's length.
    pub fn upright(item_type: u32, length: u32, width: u32) -> Self {
        Self { item_type, length, width, rotated: false }
    }

    /// Restates a piece in strips along the length for strips in `direction`.
    pub(super) fn for_strips_along(self, direction: Direction) -> Self {
        let (length, width) = direction.orient(self.length, self.width);
        Self { length, width, ..self }
    }

    pub(super) fn turned(self) -> Self {
        Self { length: self.width, width: self.length, rotated: !self.rotated, ..self }
    }

    /// The room that it takes in a panel of `level`.
    pub(super) fn footprint(self, level: usize) -> Footprint {
        if level.is_multiple_of(2) {
            Footprint { along: self.length, across: self.width }
        } else {
            Footprint { along: self.width, across: self.length }
        }
    }

    pub(super) fn area(self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

/// The room that something takes in a panel, whose contents lie in a row.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    /// What it adds to the length of that row.
    pub along: u32,
    pub across: u32,
}

/// Where a panel is stored.
#[derive(Clone, Copy)]
pub(super) struct PanelId {
    pub level: usize,
    pub index: u32,
}

/// A piece in the tree.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub piece: Piece,
    /// The level of its panel, and the panel's index there.
    pub level: u8,
    pub panel: u32,
    /// Its order among its siblings, which matters only under placement constraints.
    pub rank: u8,
}

#[derive(Clone, Copy, Default)]
pub(super) struct PackedPanel {
    /// The distance between the two cuts that free it.
    pub size: u32,
    /// The length that its contents take along those cuts.
    pub extent: u32,
    /// An index in the level above.
    pub parent: u32,
    /// The number of pieces and panels directly in it.
    pub children: u16,
    /// Whether it is a strip that two stages cannot cut. A T-shape has at most one such strip, its head.
    pub is_head: bool,
    /// Its order among its siblings, which matters only under placement constraints.
    pub rank: u8,
}

/// A place where a piece can be added.
#[derive(Clone, Copy)]
pub(super) enum Place {
    NewStrip,
    NewStack {
        strip: u32,
    },
    In(PanelId),
    /// In a new panel, which takes the place of the piece `neighbour` and holds both.
    Beside {
        neighbour: u32,
    },
}

/// What the rules of cutting allow the tree.
#[derive(Clone, Copy)]
pub(super) struct TreeRules {
    pub is_exact: bool,
    pub is_t_shape: bool,
    pub most_levels: usize,
    /// A strip is widened to this width.
    pub least_strip: u32,
    /// Where strips cannot be widened, the piece that starts one must have this width.
    least_first_piece: u32,
    greatest_strip: u32,
}

pub struct PackedSheet {
    /// Which of an order's sizes it is.
    pub size: usize,
    pub free_area: u64,
    pub(super) rules: TreeRules,
    pub(super) frame: Frame,
    pub(super) constraints: Option<Arc<Constraints>>,
    /// Whether it is a T-shape that has its head, so that the other strips must stay two-stage strips.
    pub(super) has_head: bool,
    /// The width that the strips leave.
    pub(super) free_width: u32,
    pub(super) pieces: Vec<Placed>,
    pub(super) levels: SmallVec<[Vec<PackedPanel>; 2]>,
}

impl Clone for PackedSheet {
    fn clone(&self) -> Self {
        let pieces = self.pieces.clone();
        Self { pieces, levels: self.levels.clone(), constraints: self.constraints.clone(), ..*self }
    }

    /// Keeps its buffers, since every round saves the sheets that it changes.
    fn clone_from(&mut self, other: &Self) {
        self.pieces.clone_from(&other.pieces);
        self.levels.clone_from(&other.levels);
        let pieces = take(&mut self.pieces);
        *self = Self {
            pieces,
            levels: take(&mut self.levels),
            constraints: other.constraints.clone(),
            ..*other
        };
    }
}

impl PackedSheet {
    /// An empty sheet of an order's `size`, with its strips along `direction`.
    pub fn new(size: usize, sizes: &Sizes, direction: Direction) -> Self {
        let frame = Frame::new(sizes, direction);
        let StripLimits { least, greatest: greatest_strip } =
            sizes.constraints.as_ref().map_or(sizes.strips, |constraints| constraints.strips);
        let rules = TreeRules {
            is_exact: sizes.exact,
            is_t_shape: sizes.pattern_type.has_head(),
            most_levels: sizes.pattern_type.most_stages().min(MOST_STAGES) - 1,
            least_strip: if frame.widens { least } else { 0 },
            least_first_piece: if frame.widens { 0 } else { least },
            greatest_strip,
        };
        Self {
            size,
            free_area: sizes.area(),
            rules,
            frame,
            constraints: sizes.constraints.clone(),
            has_head: false,
            free_width: frame.width,
            pieces: Vec::new(),
            levels: SmallVec::from_elem(Vec::new(), 2),
        }
    }

    #[inline(always)]
    pub(super) fn panel(&self, level: usize, index: u32) -> PackedPanel {
        self.levels[level][index as usize]
    }

    #[inline(always)]
    pub(super) fn panel_mut(&mut self, id: PanelId) -> &mut PackedPanel {
        &mut self.levels[id.level][id.index as usize]
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The number of panels inside strips that need a further stage.
    pub fn real_stacks(&self) -> usize {
        self.levels[1..].iter().flatten().filter(|panel| panel.children > 1).count()
    }

    /// The cuts, as if nothing ended at an edge, with each piece that is trimmed counted once more.
    pub fn cuts_and_trims(&self) -> usize {
        let of_piece = |placed: &Placed| {
            let level = usize::from(placed.level);
            let panel = self.panel(level, placed.panel);
            match panel.children {
                // The cut that frees its panel frees it too.
                1 => 2 * usize::from(panel.extent < self.panel(level - 1, panel.parent).size),
                _ => 1 + 2 * usize::from(placed.piece.footprint(level).across < panel.size),
            }
        };
        self.levels.iter().map(Vec::len).sum::<usize>()
            + self.pieces.iter().map(of_piece).sum::<usize>()
    }

    pub fn direction(&self) -> Direction {
        self.frame.direction
    }

    pub fn used_area(&self) -> u64 {
        u64::from(self.frame.length) * u64::from(self.frame.width) - self.free_area
    }

    /// The area beyond the last strip.
    pub fn offcut(&self) -> u64 {
        u64::from(self.free_width) * u64::from(self.frame.length)
    }

    /// Whether the piece would fit if the sheet were empty.
    pub(super) fn could_hold(&self, piece: Piece) -> bool {
        let widest = self.frame.width.min(self.rules.greatest_strip);
        piece.length <= self.frame.length && piece.width.max(self.rules.least_strip) <= widest
    }

    /// Whether a piece that the sheet could hold may start a strip.
    pub(super) fn has_new_strip_for(&self, piece: Piece) -> bool {
        piece.width.max(self.rules.least_strip) <= self.free_width
            && piece.width >= self.rules.least_first_piece
    }

    /// How much wider a strip may get.
    #[inline(always)]
    pub(super) fn room_to_widen(&self, strip: PackedPanel) -> u32 {
        self.free_width.min(self.rules.greatest_strip.saturating_sub(strip.size))
    }
}
