//! The inside and the outside table, in cells and quanta. Both never fall as there is more room to fill.

use fearless_simd::{Level, dispatch};

use super::sizes::{Line, Size};
use crate::budget::Budget;
use crate::fault::{Fault, TOO_LARGE, ensure};
use crate::model::Model;

pub struct Pricing {
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    /// The unit of gains.
    pub quantum: u64,
    /// The gain from which blocks of every size are listed to cap the inside table, or 0.
    pub mark: u64,
    pub multipliers: Vec<u64>,
}

/// No sheet gains so much, so any two gains add up within 32 bits.
pub(super) const TOO_MUCH: i32 = 1 << 30;
const MAX_LINES: u64 = 1 << 16;
const CELLS_PER_UNIT: usize = 4;

/// Equal neighbours share their cells.
#[derive(Default)]
struct Rows {
    distinct: Vec<Vec<i32>>,
    /// For each row so far, its place in `distinct`.
    places: Vec<usize>,
}

impl Rows {
    /// Returns whether it differs from the last.
    fn push(&mut self, row: &[i32], budget: &Budget) -> Result<bool, Fault> {
        let is_new = self.distinct.last().is_none_or(|last| last != row);
        self.distinct.extend(is_new.then(|| row.to_vec()));
        self.places.push(self.distinct.len() - 1);
        budget.hold(2 * self.distinct.len() * size_of_val(row)).map(|()| is_new)
    }

    fn row(&self, at: usize) -> &[i32] {
        &self.distinct[self.places[at]]
    }

    fn is_new(&self, at: usize) -> bool {
        at == 0 || self.places[at] != self.places[at - 1]
    }
}

pub(super) struct Tables {
    /// By kind.
    pub gains: Vec<i32>,
    cell: (u32, u32),
    columns: usize,
    inside: Rows,
    /// From the widest row down.
    outside: Rows,
}

/// Raises each cell to the sum of those of two rows.
fn raise(level: Level, cells: &mut [i32], one: &[i32], other: &[i32]) {
    dispatch!(level, _ => for ((cell, one), other) in cells.iter_mut().zip(one).zip(other) {
        *cell = (*cell).max(one + other);
    });
}

fn raise_by(level: Level, cells: &mut [i32], row: &[i32], gain: i32) {
    dispatch!(level, _ => for (cell, one) in cells.iter_mut().zip(row) {
        *cell = (*cell).max(one + gain);
    });
}

impl Tables {
    pub fn new(model: &Model, pricing: &Pricing, budget: &mut Budget) -> Result<Self, Fault> {
        let Pricing { cell: (along, across), quantum, ref multipliers, .. } = *pricing;
        ensure(
            [along, across].iter().all(|side| (1..1 << 31).contains(side)) && quantum > 0,
            "a cell or the quantum is out of range",
        )?;
        let (last_column, last_row) = (model.length / along, model.width / across);
        ensure(last_column.max(last_row) < MAX_LINES, "the cells are too small")?;
        let surplus = model
            .kinds
            .iter()
            .zip(multipliers)
            .map(|(kind, &multiplier)| kind.value.checked_sub(multiplier));
        let surplus: Vec<u64> = surplus
            .collect::<Option<_>>()
            .ok_or(Fault::Wrong("a multiplier is above its value"))?;
        let mut pieces = vec![Vec::new(); last_row as usize + 1];
        for shape in model.shapes.iter().filter(|shape| surplus[shape.kind] > 0) {
            let (x, y, gain) =
                (shape.length / along, shape.width / across, surplus[shape.kind].div_ceil(quantum));
            ensure(x * y > 0, "a shape that is smaller than a cell has a gain")?;
            if u128::from(gain) * u128::from(last_column * last_row) / u128::from(x * y)
                >= TOO_MUCH as u128
            {
                return Err(TOO_LARGE);
            }
            pieces[y as usize].push((x as usize, gain as i32));
        }
        let gains = surplus.iter().map(|gain| gain.div_ceil(quantum) as i32).collect();
        let (cell, columns, (inside, outside)) =
            ((along as u32, across as u32), last_column as usize + 1, Default::default());
        let mut tables = Self { gains, cell, columns, inside, outside };
        tables.fill_inside(&pieces, budget).map(|()| tables)
    }

    /// A row is an unbounded knapsack. It has the items of the row before it, its own pieces, and the sums of
    /// two narrower rows. A sum is nothing new if either row equals the one before it.
    fn fill_inside(
        &mut self,
        pieces: &[Vec<(usize, i32)>],
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (level, columns, rows) = (Level::new(), self.columns, &mut self.inside);
        let (mut row, mut items, mut new_rows) = (vec![0; columns], vec![0; columns], Vec::new());
        for (y, pieces) in pieces.iter().enumerate() {
            pieces.iter().for_each(|&(x, gain)| items[x] = items[x].max(gain));
            let mut passes = 4;
            for &part in new_rows
                .iter()
                .take_while(|&&part| 2 * part <= y)
                .filter(|&&part| rows.is_new(y - part))
            {
                raise(level, &mut items, rows.row(part), rows.row(y - part));
                passes += 1;
            }
            for x in 1..columns {
                if items[x] > row[x] {
                    for start in (x..columns).step_by(x) {
                        let (before, rest) = row.split_at_mut(start);
                        raise_by(level, rest, &before[start - x..], items[x]);
                    }
                    passes += 1;
                }
            }
            let is_new = rows.push(&row, budget)?;
            new_rows.extend((is_new && y > 0).then_some(y));
            budget.spend(y + passes * columns / CELLS_PER_UNIT)?;
        }
        Ok(())
    }

    /// Lowers each cell to the best of these blocks within it, or to the most that falls short of the mark.
    pub fn cap_inside(
        &mut self,
        mark: i32,
        best: &[Line],
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (mut capped, mut listed) = (Rows::default(), vec![0; self.columns]);
        let (mut lines, rows) = (best.iter().peekable(), self.inside.places.len());
        for y in 0..rows {
            while let Some(line) = lines.next_if(|line| (line.side / self.cell.1) as usize == y) {
                for &(length, _, gain, _) in &line.members {
                    let longer = listed[(length / self.cell.0) as usize..].iter_mut();
                    longer.take_while(|cell| **cell < gain).for_each(|cell| *cell = gain);
                }
            }
            let cells = self.inside.row(y).iter().zip(self.outside.row(rows - 1 - y)).zip(&listed);
            let row = cells
                .map(|((&inside, &outside), &listed)| inside.min(listed.max(mark - 1 - outside)));
            capped.push(&Vec::from_iter(row), budget)?;
            budget.spend(self.columns)?;
        }
        self.inside = capped;
        Ok(())
    }

    /// A rectangle gets its gain by a cut from a wider one, and passes it on to the shorter ones, if it can
    /// reach `need` with its own inside. What a row has from the next wider one has been passed on there.
    ///
    /// With the `least` sides of a piece, no cut takes off less. Then a rectangle passes on along the width only
    /// what it has got along the length.
    pub fn fill_outside(
        &mut self,
        need: i32,
        least: Option<Size>,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (level, columns, inside) = (Level::new(), self.columns, &self.inside);
        let (least_rows, least_columns) = least.map_or((1, 0), |(width, length)| {
            ((width / self.cell.1) as usize, (length / self.cell.0) as usize)
        });
        let [mut row, mut from_wider, mut by_width] = [(); 3].map(|()| vec![-TOO_MUCH; columns]);
        // The rows that differ from the next wider one: how far down they are, from which column on, and their cells.
        let (mut new_rows, mut bytes) = (Vec::<(usize, usize, Vec<i32>)>::new(), 0);
        (self.outside, from_wider[columns - 1]) = (Rows::default(), 0);
        for down in 0..inside.places.len() {
            let (within, mut cells) = (inside.row(inside.places.len() - 1 - down), 6 * columns);
            for (wider, first, around) in &new_rows {
                let cut = down - wider;
                if cut == least_rows || (cut > least_rows && inside.is_new(cut)) {
                    raise(level, &mut from_wider[*first..], around, &inside.row(cut)[*first..]);
                    cells += around.len();
                }
            }
            let (before, reversed) = (row.clone(), Vec::from_iter(within.iter().rev().copied()));
            for x in (0..columns).rev() {
                let gain = from_wider[x];
                if gain > if least.is_some() { by_width[x] } else { row[x] }
                    && gain + within[x] >= need
                {
                    let left = (x + 1).saturating_sub(least_columns);
                    raise_by(level, &mut row[..left], &reversed[columns - 1 - x..], gain);
                    let shorter = by_width[..=x].iter_mut().rev();
                    shorter.take_while(|cell| **cell < gain).for_each(|cell| *cell = gain);
                    cells += x;
                }
            }
            // The whole sheet passes on along both axes.
            row[columns - 1] = row[columns - 1].max(0);
            let mut alive =
                (0..columns).filter(|&x| row[x] > before[x] && row[x] + within[x] >= need);
            if let Some(first) = alive.next() {
                let around = &row[first..=alive.next_back().unwrap_or(first)];
                new_rows.push((down, first, around.to_vec()));
                bytes += size_of_val(around);
                budget.hold(bytes)?;
            }
            let both = row.iter().zip(&by_width).map(|(one, other)| *one.max(other));
            self.outside.push(&Vec::from_iter(both), budget)?;
            budget.spend(down + cells / CELLS_PER_UNIT)?;
        }
        Ok(())
    }

    pub fn inside(&self, (width, length): Size) -> i32 {
        self.inside.row((width / self.cell.1) as usize)[(length / self.cell.0) as usize]
    }

    pub fn outside(&self, (width, length): Size) -> i32 {
        let down = self.outside.places.len() - 1 - (width / self.cell.1) as usize;
        self.outside.row(down)[(length / self.cell.0) as usize]
    }
}
