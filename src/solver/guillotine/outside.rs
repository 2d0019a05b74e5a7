//! The outside table: the best gain of the rest of the sheet around a block, with no demands.
//!
//! From 0 for the whole sheet, a rectangle passes its gain on to each that one cut leaves of it, with the
//! inside table's for the other part. Only a rectangle that can reach the floor with its own inside does so,
//! and only if it is better than the larger ones next to it. What it got along one axis it passes on only
//! along the other, as two cuts along one axis gain no more than the first with both parts inside.

use fearless_simd::{Level, Simd, SimdBase, i32x16};

use super::inside::{Inside, above, lanes, load};
use super::rows::{LANES, Rows};
use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::model::Size;
use crate::search::work;

/// Around a block that is in no pattern above the floor. It stays negative with any gains added.
const DEAD: i32 = i32::MIN / 2;

/// An upper bound for the blocks of every pattern that gains at least `floor`.
#[derive(Clone, Default)]
pub(super) struct Outside {
    pub rows: Rows,
    pub floor: i32,
    least: Option<Size>,
}

impl Outside {
    /// For a capped inside table, where two cuts along one axis would gain more than both parts together can.
    /// So the axes take turns, and a cut takes off at least the `least` side of a piece.
    pub fn in_turns(least: Size) -> Self {
        Self { rows: Rows::default(), floor: i32::MAX, least: Some(least) }
    }

    pub fn fill(
        &mut self,
        inside: &Inside,
        floor: i32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.floor = i32::MAX;
        let fill = Fill { rows: &mut self.rows, inside, floor, meter };
        match self.least {
            Some(least) => InTurns { fill, least: inside.grid.cell(least) }.run_on(Level::new())?,
            None => fill.run_on(Level::new())?,
        }
        self.floor = floor;
        Ok(())
    }
}

/// What the cuts along the width give the narrower rows.
struct Columns {
    /// For each column that has passed anything on: the row where it first did, and what the rows from there
    /// down have got.
    passed: Vec<(usize, usize, Vec<i32>)>,
    places: Vec<Option<usize>>,
}

impl Columns {
    fn new(count: usize) -> Self {
        Self { passed: Vec::new(), places: vec![None; count] }
    }

    /// Passes a cell's gain on by the cuts that take off at least so many rows. Returns the cells that this counts as.
    #[inline(always)]
    fn pass_on<S: Simd>(
        &mut self,
        (simd, inside): (S, &Inside),
        (x, y): (usize, usize),
        gain: i32,
        least: usize,
    ) -> usize {
        if least <= y {
            let place = *self.places[x].get_or_insert_with(|| {
                self.passed.push((x, y, vec![DEAD; y + 1]));
                self.passed.len() - 1
            });
            let (_, top, gains) = &mut self.passed[place];
            raise(simd, &mut gains[*top - y + least..], &inside.column(x)[least..=y], gain);
        }
        work::TABLE_ITEM + work::COLD_CELL * y
    }

    #[inline(always)]
    fn write(&self, y: usize, row: &mut [i32]) {
        self.passed.iter().for_each(|(x, top, gains)| row[*x] = gains[top - y]);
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
        let mut narrower = Columns::new(columns);
        from_wider[columns - 1] = 0;
        for y in (0..rows).rev() {
            let (own, is_top, mut cells) = (inside.rows.row(y), y == rows - 1, 0);
            narrower.write(y, &mut from_wider);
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
                    cells += narrower.pass_on((simd, inside), (x, y), row[x], 0);
                }
            }
            cells += (1 + usize::from(is_new) * work::PASSES_PER_ROW) * stride;
            meter.spend(work::TABLE_ROW + narrower.passed.len() + cells / work::CELLS_PER_UNIT)?;
        }
        Ok(())
    }
}

struct InTurns<'a, 'm> {
    fill: Fill<'a, 'm>,
    /// In cells.
    least: (usize, usize),
}

impl Vectorised for InTurns<'_, '_> {
    type Output = Result<(), Interrupted>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { fill: Fill { rows: table, inside, floor, meter }, least } = self;
        let (columns, rows) = inside.grid.lines();
        table.reset((columns, rows));
        let (stride, short) = (table.stride, i32x16::splat(simd, floor - 1));
        // The best of this row and the wider ones, by the axis of the last cut, and `by_length` a row earlier.
        let [mut by_length, mut by_width, mut wider, mut from_wider, mut row] =
            [(); 5].map(|()| vec![DEAD; stride + 1]);
        let (mut narrower, mut reversed) = (Columns::new(columns), Vec::with_capacity(columns));
        (from_wider[columns - 1], by_length[columns - 1]) = (0, 0);
        for y in (0..rows).rev() {
            let (own, mut cells) = (inside.rows.row(y), (1 + work::PASSES_PER_ROW) * stride);
            narrower.write(y, &mut from_wider);
            reversed.clear();
            reversed.extend(own[..columns].iter().rev());
            for start in (0..stride).step_by(LANES).rev() {
                let got = load(simd, &from_wider, start);
                let is_better = above(got, load(simd, &by_width, start));
                let bits = is_better & above(got + load(simd, own, start), short);
                for x in lanes(bits.reverse_bits()).map(|lane| start + 63 - lane) {
                    let gain = from_wider[x];
                    if gain > by_width[x] {
                        let shorter = by_width[..=x].iter_mut().rev();
                        shorter.take_while(|own| **own < gain).for_each(|own| *own = gain);
                        let left = (x + 1).saturating_sub(least.0);
                        let cut_off = &reversed[columns - 1 - x..][..left];
                        raise(simd, &mut by_length[..left], cut_off, gain);
                        cells += work::TABLE_ITEM + x;
                    }
                }
            }
            for start in (0..stride).step_by(LANES) {
                let got = load(simd, &by_length, start);
                let others = load(simd, &by_length, start + 1).max(load(simd, &wider, start));
                let bits = above(got, others) & above(got + load(simd, own, start), short);
                got.store_slice(&mut wider[start..start + LANES]);
                got.max(load(simd, &by_width, start)).store_slice(&mut row[start..start + LANES]);
                for x in lanes(bits).map(|lane| start + lane) {
                    cells += narrower.pass_on((simd, inside), (x, y), by_length[x], least.1);
                }
            }
            table.set(y, Some(&row[..stride]));
            meter.spend(work::TABLE_ROW + narrower.passed.len() + cells / work::CELLS_PER_UNIT)?;
        }
        Ok(())
    }
}
