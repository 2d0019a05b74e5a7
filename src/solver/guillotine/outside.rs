//! The outside table: the best profit of the rest of the sheet around a block, if demands are ignored. It is the
//! second recursion of Viswanathan and Bagchi.
//!
//! The whole sheet starts with 0. A rectangle *passes* its profit *on* to each rectangle that one cut leaves of it, and
//! adds the inside table's profit for the part that is cut off. It does so only if it can reach the floor with its own
//! inside, and if it is better than the larger rectangles next to it. What it got along one axis it passes on only along
//! the other, since several parts that are cut off along one axis form one block.

use fearless_simd::{Level, Simd, SimdBase, dispatch, i32x16};

use super::inside::Inside;
use super::table::Table;
use crate::knapsack::{Interrupted, LANES, Meter, above, lanes, load, raise};
use crate::model::Size;
use crate::search::work;

/// This profit lies around a block that is in no pattern above the floor. It stays negative whatever is added to it.
const DEAD: i32 = i32::MIN / 2;

/// An upper bound around the blocks of every pattern whose profit is at least `floor`.
#[derive(Clone, Default)]
pub(super) struct Outside {
    pub table: Table,
    /// It is `i32::MAX` while the table is not filled.
    pub floor: i32,
    /// Beside a capped inside table, the least length and the least width of a piece.
    ///
    /// There two parts can have more profit than the block that they form. So a cut must take off at least a piece's
    /// side, or a cut of nothing between two cuts along one axis would let them add up.
    least_cut: Option<Size>,
}

/// What the cells of one column have passed on to the narrower ones.
struct PassedDown {
    column: usize,
    /// The first row that has passed anything on.
    top: usize,
    /// The profits of the rows from `top` down to 0.
    profits: Vec<i32>,
}

impl Outside {
    pub fn for_capped_inside(least_cut: Size) -> Self {
        Self { table: Table::default(), floor: i32::MAX, least_cut: Some(least_cut) }
    }

    pub fn fill(
        &mut self,
        inside: &Inside,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.floor = i32::MAX;
        self.table.reset(inside.table.grid);
        dispatch!(Level::new(), simd => self.fill_rows(simd, inside, floor, meter))?;
        self.floor = floor;
        Ok(())
    }

    #[inline(always)]
    fn fill_rows<S: Simd>(
        &mut self,
        simd: S,
        inside: &Inside,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Self { table, least_cut, .. } = self;
        let Table { grid, stride, .. } = *table;
        let (columns, rows) = grid.lines();
        let is_capped = least_cut.is_some();
        let (least_columns, least_rows) = grid.cell(least_cut.unwrap_or_default());
        let below_floor = i32x16::splat(simd, floor - 1);
        // The best profits of this row and the wider ones, by the axis of the last cut. Without caps a cut may take off
        // nothing, so `by_length` covers both axes.
        let mut by_length = vec![DEAD; stride + 1];
        let mut by_width = vec![DEAD; stride];
        // This is `by_length` as it was one row earlier.
        let mut wider = vec![DEAD; stride];
        // What this row has got from wider rows.
        let mut received = vec![DEAD; stride];
        let mut row = vec![DEAD; stride];
        let mut reversed_inside = Vec::with_capacity(columns);
        let mut passed_down: Vec<PassedDown> = Vec::new();
        let mut index_of_column = vec![None; columns];
        received[columns - 1] = 0;
        for y in (0..rows).rev() {
            let inside_row = inside.table.row(y);
            let mut cells = stride;
            for PassedDown { column, top, profits } in &passed_down {
                received[*column] = profits[top - y];
            }

            // What was received is passed on along the length, from the longest rectangle down.
            reversed_inside.clear();
            for start in (0..stride).step_by(LANES).rev() {
                let profits = load(simd, &received, start);
                let known = load(simd, if is_capped { &by_width } else { &by_length }, start);
                let is_alive = above(profits + load(simd, inside_row, start), below_floor);
                let bits = above(profits, known) & is_alive;
                for x in lanes(bits.reverse_bits()).map(|lane| start + 63 - lane) {
                    let profit = received[x];
                    if profit <= if is_capped { by_width[x] } else { by_length[x] } {
                        continue;
                    }
                    if is_capped {
                        let shorter = by_width[..=x].iter_mut().rev();
                        shorter.take_while(|cell| **cell < profit).for_each(|cell| *cell = profit);
                    }
                    if reversed_inside.is_empty() {
                        reversed_inside.extend(inside_row[..columns].iter().rev());
                    }
                    let left = (x + 1).saturating_sub(least_columns);
                    let cut_off = &reversed_inside[columns - 1 - x..][..left];
                    raise(simd, &mut by_length[..left], cut_off, profit);
                    cells += work::TABLE_ITEM + x;
                }
            }
            let is_top = y == rows - 1;
            if is_top {
                // The whole sheet passes on along both axes.
                by_length[columns - 1] = 0;
                received[columns - 1] = DEAD;
            }
            let is_new = is_top || !reversed_inside.is_empty();

            // What came along the length is passed on along the width.
            for start in (0..if is_new { stride } else { 0 }).step_by(LANES) {
                let profits = load(simd, &by_length, start);
                let mut rivals = load(simd, &by_length, start + 1).max(load(simd, &wider, start));
                if !is_capped {
                    rivals = rivals.max(load(simd, &received, start));
                }
                let is_alive = above(profits + load(simd, inside_row, start), below_floor);
                profits.store_slice(&mut wider[start..start + LANES]);
                profits
                    .max(load(simd, &by_width, start))
                    .store_slice(&mut row[start..start + LANES]);
                for x in lanes(above(profits, rivals) & is_alive).map(|lane| start + lane) {
                    cells += work::TABLE_ITEM + work::COLD_CELL * y;
                    if y < least_rows {
                        continue;
                    }
                    let index = *index_of_column[x].get_or_insert_with(|| {
                        passed_down.push(PassedDown {
                            column: x,
                            top: y,
                            profits: vec![DEAD; y + 1],
                        });
                        passed_down.len() - 1
                    });
                    let PassedDown { top, profits, .. } = &mut passed_down[index];
                    let cut_off = &inside.column(x)[least_rows..=y];
                    raise(simd, &mut profits[*top - y + least_rows..], cut_off, by_length[x]);
                }
            }
            table.set_row(y, is_new.then_some(&row));
            cells += usize::from(is_new) * work::PASSES_PER_ROW * stride;
            meter.spend(work::TABLE_ROW + passed_down.len() + cells / work::CELLS_PER_UNIT)?;
        }
        Ok(())
    }
}
