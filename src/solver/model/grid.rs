//! The cells of a table, to which the sizes of rectangles are rounded.

use super::geometry::View;
use super::size::Size;

/// A fitted grid tries up to this many sides for its cells on each axis.
const MOST_SIDES_TRIED: usize = 64;

/// Sizes are rounded down to cells. What fitted then still fits, so a table stays an upper bound.
///
/// A side is divided by the cell's as `side * factor >> shift`. Where the cell's side is a power of two, the factor is 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Grid {
    pub sheet: Size,
    pub cell_size: Size,
    length_factor: u32,
    width_factor: u32,
    pub length_shift: u32,
    pub width_shift: u32,
}

/// The factor and the shift that divide any number below 2³¹ exactly, by Granlund and Montgomery's method.
fn reciprocal(divisor: u32) -> (u32, u32) {
    if divisor.is_power_of_two() {
        return (1, divisor.ilog2());
    }
    let shift = 32 + divisor.ilog2();
    ((1_u64 << shift).div_ceil(divisor.into()) as u32, shift)
}

/// The side of a cell, from `least` to twice that, to which these sides lose least. The loss is divided by the root of the
/// cell's side, since a smaller table is filled sooner.
fn best_cell_side(least: u32, sides: impl Iterator<Item = u32> + Clone) -> u32 {
    let loss = |cell: &u32| {
        let lost: f64 = sides.clone().map(|side| f64::from(side % cell) / f64::from(side)).sum();
        lost / f64::from(*cell).sqrt()
    };
    let candidates = (least..=least.saturating_mul(2)).take(MOST_SIDES_TRIED);
    candidates.min_by(|a, b| loss(a).total_cmp(&loss(b))).unwrap_or(least)
}

impl Default for Grid {
    fn default() -> Self {
        Self::with_cells(Size::default(), Size::new(1, 1))
    }
}

impl Grid {
    fn with_cells(sheet: Size, cell_size: Size) -> Self {
        let (length_factor, length_shift) = reciprocal(cell_size.length);
        let (width_factor, width_shift) = reciprocal(cell_size.width);
        Self { sheet, cell_size, length_factor, width_factor, length_shift, width_shift }
    }

    /// The finest grid whose cells' sides are powers of two, with at most `most_cells`, and `most_lines` on a side.
    pub fn new(sheet: Size, most_cells: usize, most_lines: usize) -> Self {
        let mut cell_size = Size::new(1, 1);
        loop {
            let grid = Self::with_cells(sheet, cell_size);
            let (columns, rows) = grid.lines();
            if grid.cells() <= most_cells.max(1) && columns.max(rows) <= most_lines.max(1) {
                return grid;
            } else if columns >= rows {
                cell_size.length *= 2;
            } else {
                cell_size.width *= 2;
            }
        }
    }

    /// A grid within the same limits, whose cells may have any size and fit the view's shapes. With a kerf of 3.2 mm on
    /// whole millimetres, for example, a cell of 1 mm loses only 0.2 mm of each side.
    pub fn fitted(view: &View, most_cells: usize, most_lines: usize) -> Self {
        let sheet = Size::of_sheet(view);
        let plain = Self::new(sheet, most_cells, most_lines);
        if plain.is_exact() {
            return plain;
        }
        // The least side of a cell with which a side of the sheet takes no more than so many lines.
        let least_side =
            |side: u32, lines: usize| (side as usize / lines.min(most_lines).max(1) + 1) as u32;
        // Cells are about square, unless a narrow sheet would then have few rows.
        let for_squares =
            (most_cells as f64 * f64::from(sheet.width) / f64::from(sheet.length)).sqrt();
        let rows = (for_squares as usize).max(most_cells.isqrt() / 2);
        let rows = rows.min(sheet.width as usize + 1).min(most_lines).max(1);
        let least_length = least_side(sheet.length, most_cells / rows);
        let length = best_cell_side(least_length, view.shapes.iter().map(|shape| shape.length));
        let least_width =
            least_side(sheet.width, most_cells / (sheet.length / length + 1) as usize);
        let width = best_cell_side(least_width, view.shapes.iter().map(|shape| shape.width));
        Self::with_cells(sheet, Size::new(length, width))
    }

    /// A length in cells.
    #[inline(always)]
    pub fn along(self, length: u32) -> u32 {
        ((u64::from(length) * u64::from(self.length_factor)) >> self.length_shift) as u32
    }

    /// A width in cells.
    #[inline(always)]
    pub fn across(self, width: u32) -> u32 {
        ((u64::from(width) * u64::from(self.width_factor)) >> self.width_shift) as u32
    }

    #[inline(always)]
    pub fn column(self, length: u32) -> usize {
        self.along(length) as usize
    }

    #[inline(always)]
    pub fn row(self, width: u32) -> usize {
        self.across(width) as usize
    }

    /// The column and the row of a rectangle.
    #[inline(always)]
    pub fn cell(self, size: Size) -> (usize, usize) {
        (self.column(size.length), self.row(size.width))
    }

    /// The numbers of columns and of rows.
    pub fn lines(self) -> (usize, usize) {
        let (column, row) = self.cell(self.sheet);
        (column + 1, row + 1)
    }

    pub fn cells(self) -> usize {
        let (columns, rows) = self.lines();
        columns.saturating_mul(rows)
    }

    pub fn is_exact(self) -> bool {
        self.cell_size == Size::new(1, 1)
    }

    /// The least and the greatest width that fall in a row.
    pub fn widths_of(self, row: u32) -> (u32, u32) {
        let least = row * self.cell_size.width;
        (least, least + (self.cell_size.width - 1))
    }

    /// Whether a rectangle is at most half as long or half as wide as the sheet.
    pub fn is_small(self, size: Size) -> bool {
        size.length <= self.sheet.length / 2 || size.width <= self.sheet.width / 2
    }
}

#[cfg(test)]
mod tests {
    use support::workloads::Draws;
    use twocut_problem::{Direction, Instance, Item, Options, Sheet, Sizes};

    use super::*;
    use crate::model::Problem;

    fn fitted(
        sheet: Sheet,
        kerf: u64,
        items: Vec<Item>,
        most_cells: usize,
        most_lines: usize,
    ) -> Grid {
        let instance = Instance::new(sheet, items).unwrap();
        let sizes = Sizes::new(&instance, &Options::new().with_kerf(kerf).rules).unwrap();
        let problem = Problem::new(&sizes, |_| (1, 1));
        assert_eq!(problem.views[0].direction, Direction::Length);
        Grid::fitted(&problem.views[0], most_cells, most_lines)
    }

    #[test]
    fn a_fitted_grid_keeps_its_limits_and_divides_exactly() {
        let mut draws = Draws(3);
        for _ in 0..2000 {
            let mut up_to_power = |most: u64| {
                let power = draws.between(0, most) as u32;
                draws.between(1, 10_u64.pow(power))
            };
            let [length, width, kerf, most_cells, most_lines] =
                [9, 9, 8, 7, 5].map(&mut up_to_power);
            let item = |_| Item::new(draws.between(1, length), draws.between(1, width));
            let items = (0..4).map(item).collect();
            let grid = fitted(
                Sheet::new(length, width),
                kerf,
                items,
                most_cells as usize,
                most_lines as usize,
            );
            let (columns, rows) = grid.lines();
            assert!(grid.cells() as u64 <= most_cells && columns.max(rows) as u64 <= most_lines);
            let Size { length: along, width: across } = grid.cell_size;
            let largest = u32::MAX / 2;
            for side in [along - 1, along, across, largest, largest / along * along - 1] {
                assert_eq!([grid.along(side), grid.across(side)], [side / along, side / across]);
            }
        }
    }

    #[test]
    fn whole_millimetres_with_a_fractional_kerf_get_cells_of_a_millimetre() {
        let mut draws = Draws(4);
        let item = |_| Item::new(10 * draws.between(80, 900), 10 * draws.between(80, 900));
        let grid =
            fitted(Sheet::new(28_000, 20_700), 32, (0..40).map(item).collect(), 10_000_000, 32_768);
        // The view counts in 0.2 mm.
        assert_eq!(grid.cell_size, Size::new(5, 5));
    }
}
