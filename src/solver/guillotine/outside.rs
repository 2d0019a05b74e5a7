//! The outside table: the best gain of the rest of the sheet around a block, with no demands.
//!
//! From 0 for the whole sheet, a rectangle passes its gain on to each that one cut leaves of it, with the
//! inside table's for the other part. Only a rectangle that can reach the floor with its own inside does so,
//! and only if it is better than the larger ones next to it. What it got along one axis it passes on only
//! along the other, as two cuts along one axis gain no more than the first with both parts inside.

use fearless_simd::{Level, Simd, SimdBase, i32x16};

use super::grid::{LANES, Rows};
use super::inside::{Inside, above, lanes, load};
use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::solver::work;

/// Around a block that is in no pattern above the floor. It stays negative with any gains added.
const DEAD: i32 = i32::MIN / 2;

/// An upper bound for the blocks of every pattern that gains at least `floor`.
#[derive(Clone, Default)]
pub(super) struct Outside {
    pub rows: Rows,
    pub floor: i32,
}

impl Outside {
    pub fn fill(
        &mut self,
        inside: &Inside,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.floor = i32::MAX;
        Fill { rows: &mut self.rows, inside, floor, meter }.run_on(Level::new())?;
        self.floor = floor;
        Ok(())
    }
}

struct Fill<'a, 'm> {
    rows: &'a mut Rows,
    inside: &'a Inside,
    floor: i32,
    meter: &'a mut Meter<'m>,
}

impl Vectorised for Fill<'_, '_> {
    type Output = Result<(), Interrupted>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { rows: table, inside, floor, meter } = self;
        let (columns, rows) = inside.grid.lines();
        table.reset((columns, rows));
        let (stride, short) = (table.stride, i32x16::splat(simd, floor - 1));
        let (mut row, mut wider) = (vec![DEAD; stride + 1], vec![DEAD; stride]);
        let (mut from_wider, mut reversed) = (vec![DEAD; stride], Vec::with_capacity(columns));
        // For each column that has passed anything on: the row where it first did, and what the rows from
        // there down have got.
        let (mut passed, mut places) =
            (Vec::<(usize, usize, Vec<i32>)>::new(), vec![None; columns]);
        from_wider[columns - 1] = 0;
        for y in (0..rows).rev() {
            let (own, is_top, mut cells) = (inside.rows.row(y), y == rows - 1, 0);
            passed.iter().for_each(|(x, top, gains)| from_wider[*x] = gains[top - y]);
            reversed.clear();
            for start in (0..stride).step_by(LANES).rev() {
                let got = load(simd, &from_wider, start);
                let is_better = above(got, load(simd, &row, start));
                let bits = is_better & above(got + load(simd, own, start), short);
                for x in lanes(bits.reverse_bits()).map(|lane| start + 63 - lane) {
                    if from_wider[x] > row[x] {
                        if reversed.is_empty() {
                            reversed.extend(own[..columns].iter().rev());
                        }
                        raise(simd, &mut row[..=x], &reversed[columns - 1 - x..], from_wider[x]);
                        cells += work::TABLE_ITEM + x;
                    }
                }
            }
            let is_new = !reversed.is_empty();
            table.set(y, (is_new || is_top).then_some(&row[..stride]));
            // The whole sheet passes on along both axes.
            if is_top {
                from_wider[columns - 1] = DEAD;
            }
            for start in (0..if is_new { stride } else { 0 }).step_by(LANES) {
                let (got, longer) = (load(simd, &row, start), load(simd, &row, start + 1));
                let others =
                    longer.max(load(simd, &wider, start)).max(load(simd, &from_wider, start));
                let bits = above(got, others) & above(got + load(simd, own, start), short);
                got.store_slice(&mut wider[start..start + LANES]);
                for x in lanes(bits).map(|lane| start + lane) {
                    let place = *places[x].get_or_insert_with(|| {
                        passed.push((x, y, vec![DEAD; y + 1]));
                        passed.len() - 1
                    });
                    let (_, top, gains) = &mut passed[place];
                    raise(simd, &mut gains[*top - y..], &inside.column(x)[..=y], row[x]);
                    cells += work::TABLE_ITEM + work::COLD_CELL * y;
                }
            }
            cells += (1 + usize::from(is_new) * work::PASSES_PER_ROW) * stride;
            meter.spend(work::TABLE_ROW + passed.len() + cells / work::CELLS_PER_UNIT)?;
        }
        Ok(())
    }
}
