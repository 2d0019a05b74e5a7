//! The single pieces that the relaxation lays end to end, on its grid.

use crate::model::{Grid, Problem, Shape, Size};
use crate::search::SplitItemTuning;

/// Above this many pieces the table takes too long to be of use.
const MAX_PIECES: u64 = 4000;

/// One piece that could be cut.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub shape: u32,
    pub item_type: usize,
    /// In cells, rounded down.
    pub length: usize,
    pub width: usize,
    /// Whether no later piece may share its strip.
    pub ends_strips: bool,
    /// Whether it competes with pieces of another shape for its item type's demand.
    pub shares_demand: bool,
}

/// The pieces of one view, by falling width.
pub(crate) struct Pieces {
    pub list: Vec<Piece>,
    /// Whether every shape of the view takes part. If not, the relaxation only guides a beam.
    pub is_complete: bool,
    pub grid: Grid,
    /// The sheet, in cells.
    pub length: usize,
    pub width: usize,
    /// The unit in which the value of all pieces together fits a 32-bit cell.
    pub quantum: i64,
}

impl Pieces {
    /// The pieces of all shapes, on a grid at which the layers keep to the tuning's limits. `None` if there are
    /// too many, or one vanishes on the grid.
    pub fn all(problem: &Problem, view: usize, tuning: &SplitItemTuning) -> Option<Self> {
        Self::new(problem, view, false, tuning)
    }

    /// The same for only the narrower shape of each item type.
    pub fn flat(problem: &Problem, view: usize, tuning: &SplitItemTuning) -> Option<Self> {
        Self::new(problem, view, true, tuning)
    }

    fn new(
        problem: &Problem,
        view: usize,
        is_flat: bool,
        tuning: &SplitItemTuning,
    ) -> Option<Self> {
        let view = &problem.views[view];
        let mut shapes: Vec<(&Shape, u32)> = view.shapes.iter().zip(0..).collect();
        shapes.retain(|&(shape, number)| !is_flat || shape.is_flat(number));
        let copies = |shape: &Shape| {
            let fitting = u64::from(shape.per_strip) * u64::from(view.width / shape.width);
            problem.type_of(shape).demand.min(fitting)
        };
        let count = shapes.iter().map(|(shape, _)| copies(shape)).fold(0, u64::saturating_add);
        if count == 0 || count > MAX_PIECES {
            return None;
        }
        let affordable = (tuning.bytes / (5 * layers_kept(count as usize))).isqrt();
        let grid = Grid::new(Size::of_sheet(view), usize::MAX, tuning.cells.min(affordable));

        let mut list = Vec::with_capacity(count as usize);
        let mut total_value = 0;
        for (position, &(shape, number)) in shapes.iter().enumerate() {
            let (length, width) = grid.cell(Size::of(shape));
            if length == 0 || width == 0 {
                return None;
            }
            let ends_class =
                shapes.get(position + 1).is_none_or(|(next, _)| next.class != shape.class);
            let copies = copies(shape);
            total_value += i128::from(problem.type_of(shape).value) * i128::from(copies);
            list.extend((1..=copies).map(|copy| Piece {
                shape: number,
                item_type: shape.item_type as usize,
                length,
                width,
                ends_strips: problem.sizes.exact && ends_class && copy == copies,
                shares_demand: problem.type_of(shape).scarce && shape.twin.is_some() && !is_flat,
            }));
        }
        // Values without multipliers are whole units, and lose nothing to a quantum of one.
        let unit = if list.iter().any(|piece| piece.shares_demand) { 1 } else { problem.unit };
        let quantum = (total_value / i128::from(unit) / (1 << 30) + 1) as i64 * unit;
        let (length, width) = grid.cell(grid.sheet);
        let is_complete = shapes.len() == view.shapes.len();
        Some(Self { list, is_complete, grid, length, width, quantum })
    }

    pub fn share_a_demand(&self) -> bool {
        self.list.iter().any(|piece| piece.shares_demand)
    }

    /// For each piece: its value less its multiplier, rounded up to whole quanta.
    pub fn profits(&self, problem: &Problem, multipliers: &[i64]) -> Vec<i32> {
        let profit = |piece: &Piece| {
            let profit = problem.item_types[piece.item_type].value - multipliers[piece.item_type];
            (profit as u64).div_ceil(self.quantum as u64) as i32
        };
        self.list.iter().map(profit).collect()
    }
}

/// How many layers are held at once: every so many are kept, and those between are computed again.
pub(crate) fn layers_kept(pieces: usize) -> usize {
    2 * pieces.isqrt() + 4
}
