//! The single pieces that a ribbon is laid from, on its grid.

use crate::model::{Grid, Problem, Shape, Size};

/// Above this many pieces the table takes too long to be of use.
const MAX_PIECES: u64 = 4000;

/// One piece that could be cut.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub shape: u32,
    pub item_type: usize,
    /// Rounded down to the grid.
    pub length: usize,
    pub width: usize,
    /// Whether no later piece may share its strip.
    pub ends_strips: bool,
    /// Whether it competes with pieces of another shape for its item type's demand.
    pub shares_demand: bool,
}

/// How large a ribbon may be.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// On each side of a layer.
    pub max_cells: usize,
    /// For all layers.
    pub max_bytes: usize,
}

/// The pieces of one view, by falling width.
pub(crate) struct Pieces {
    pub list: Vec<Piece>,
    /// Whether every shape of the view takes part. If not, the ribbon only guides a beam.
    pub is_complete: bool,
    pub grid: Grid,
    /// The sheet, in cells.
    pub length: usize,
    pub width: usize,
}

impl Pieces {
    /// The pieces of the shapes that `takes_part` accepts, on a grid at which the layers keep to the
    /// limits. `None` if there are too many, or one vanishes on the grid.
    pub fn new(
        problem: &Problem,
        view: usize,
        takes_part: impl Fn(u32) -> bool,
        limits: Limits,
    ) -> Option<Self> {
        let view = &problem.views[view];
        let item_type = |shape: &Shape| &problem.item_types[shape.item_type as usize];
        let shapes: Vec<(&Shape, u32)> =
            view.shapes.iter().zip(0..).filter(|shape| takes_part(shape.1)).collect();
        let copies = |shape: &Shape| {
            item_type(shape)
                .demand
                .min(u64::from(shape.per_strip) * u64::from(view.width / shape.width))
        };
        let count = shapes.iter().map(|(shape, _)| copies(shape)).fold(0, u64::saturating_add);
        if count == 0 || count > MAX_PIECES {
            return None;
        }
        let affordable = (limits.max_bytes / (5 * layers_kept(count as usize))).isqrt();
        let limit = limits.max_cells.min(affordable).max(1);
        let grid = Grid::new(Size::of_sheet(view), usize::MAX, limit);

        let mut list = Vec::with_capacity(count as usize);
        for (position, &(shape, number)) in shapes.iter().enumerate() {
            let (length, width) = grid.cell(Size::of(shape));
            if length == 0 || width == 0 {
                return None;
            }
            let ends_class =
                shapes.get(position + 1).is_none_or(|next| next.0.class != shape.class);
            let copies = copies(shape);
            list.extend((1..=copies).map(|copy| Piece {
                shape: number,
                item_type: shape.item_type as usize,
                length,
                width,
                ends_strips: problem.sizes.exact && ends_class && copy == copies,
                shares_demand: item_type(shape).scarce && shape.twin.is_some_and(&takes_part),
            }));
        }
        let (length, width) = grid.cell(grid.sheet);
        Some(Self { list, is_complete: shapes.len() == view.shapes.len(), grid, length, width })
    }

    pub fn share_a_demand(&self) -> bool {
        self.list.iter().any(|piece| piece.shares_demand)
    }

    /// The unit in which the value of all pieces together fits a 32-bit cell.
    pub fn quantum(&self, problem: &Problem) -> i64 {
        let value = |piece: &Piece| i128::from(problem.item_types[piece.item_type].value);
        let total: i128 = self.list.iter().map(value).sum();
        // Values without multipliers are whole units, and lose nothing to a quantum of one.
        let step = if self.share_a_demand() { 1 } else { problem.unit };
        (total / i128::from(step) / (1 << 30) + 1) as i64 * step
    }
}

/// A forward pass keeps every so many layers, and recomputes those between.
pub(crate) fn layers_kept(pieces: usize) -> usize {
    2 * pieces.isqrt() + 4
}
