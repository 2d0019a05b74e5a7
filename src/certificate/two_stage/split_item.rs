//! The step `ribbon`, which rests on the split-item relaxation: a piece may run on from one strip into the next.
//!
//! It goes through the pieces by falling width, and keeps every state of the sheet that the relaxation's table does not
//! rule out. All sizes here are in cells.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use crate::budget::Budget;
use crate::fault::{Result, ensure};
use crate::model::{Model, VALUE_LIMIT};
use crate::size::Size;

/// A state keeps at most this many gaps apart.
pub const MAX_GAPS: usize = 7;
/// The step takes at most this many pieces, since each needs a table.
const MAX_PIECES: u64 = 20_000;

#[derive(Clone, Copy)]
struct Piece {
    length: usize,
    width: usize,
    profit: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    width_left: usize,
    /// The free lengths of its strips, falling. The last place is for a strip that has just been opened.
    gaps: [u32; MAX_GAPS + 1],
}

struct Sweep<'a> {
    length: usize,
    width: usize,
    pieces: Vec<Piece>,
    /// For each piece and free length: the most of it that the later pieces add up to.
    usable: Vec<Vec<u32>>,
    most_gaps: usize,
    profit_cutoff: i128,
    /// Each state, with the best profit that reaches it.
    states: HashMap<State, i64>,
    budget: &'a Budget,
}

/// Whether no pattern reaches the cutoff.
pub fn falls_short(
    model: &Model,
    cell: Size,
    most_gaps: usize,
    multipliers: &[u64],
) -> Result<bool> {
    ensure((1..=MAX_GAPS).contains(&most_gaps), "the number of gaps is out of range")?;
    let is_fine = model.shapes.iter().all(|shape| cell.fits(shape.size()));
    ensure(!model.shapes.is_empty() && is_fine && cell.area() > 0, "a piece vanishes on the grid")?;
    let values = model.item_types.iter().map(|item_type| item_type.value);
    let multipliers =
        Vec::from_iter(values.zip(multipliers).map(|(value, &given)| value.min(given)));
    let pieces = pieces_of(model, cell, &model.reduced_profits(&multipliers)?)?;
    let length = (model.sheet.length / cell.length) as usize;
    let width = (model.sheet.width / cell.width) as usize;
    let cells = length.saturating_mul(width + 1);
    // No sum of gaps is above the number of cells.
    ensure(cells < 1 << 31, "the grid is too fine")?;
    model.budget.hold(cells.saturating_mul(8 * (pieces.len().ilog2() as usize + 4)))?;
    model.budget.hold((4 * pieces.len()).saturating_mul(length))?;

    let mut usable = Vec::new();
    let mut sums = vec![0; length + 1];
    for piece in pieces.iter().rev() {
        usable.push(sums.clone());
        for free in (piece.length..=length).rev() {
            sums[free] = sums[free].max(sums[free - piece.length] + piece.length as u32);
        }
    }
    usable.reverse();
    let profit_cutoff = model.profit_cutoff(&multipliers, &model.shapes);
    let states = HashMap::from([(State { width_left: width, gaps: [0; MAX_GAPS + 1] }, 0)]);
    let mut sweep = Sweep {
        length,
        width,
        pieces,
        usable,
        most_gaps,
        profit_cutoff,
        states,
        budget: model.budget,
    };
    sweep.decide_all(0..sweep.pieces.len(), &vec![0; cells])?;
    Ok(sweep.states.is_empty())
}

/// Each copy of each shape that a sheet could hold.
fn pieces_of(model: &Model, cell: Size, profits: &[u64]) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    let mut total = 0;
    for shape in &model.shapes {
        let in_a_grid = model.sheet.in_cells(shape.size()).area();
        let copies = model.item_types[shape.item_type].demand.min(in_a_grid);
        let profit = profits[shape.item_type];
        total += u128::from(profit) * u128::from(copies);
        let is_in_range = pieces.len() as u64 + copies <= MAX_PIECES && total < VALUE_LIMIT.into();
        ensure(is_in_range, "there are too many pieces, or they are worth too much")?;
        let Size { length, width } = shape.size().in_cells(cell);
        let piece = Piece { length: length as usize, width: width as usize, profit: profit as i64 };
        pieces.extend(std::iter::repeat_n(piece, copies as usize));
    }
    Ok(pieces)
}

impl Sweep<'_> {
    /// Decides these pieces in order. `after` is the table of the pieces after them.
    ///
    /// The tables are filled backwards and needed forwards. Halving the range keeps only a few of them at a time.
    fn decide_all(&mut self, pieces: Range<usize>, after: &[i64]) -> Result<()> {
        if pieces.len() == 1 || self.states.is_empty() {
            return self.decide(pieces.start, after);
        }
        let middle = pieces.start.midpoint(pieces.end);
        let mut table = after.to_vec();
        let mut next = after.to_vec();
        for piece in (middle..pieces.end).rev() {
            self.budget.spend(after.len())?;
            std::mem::swap(&mut table, &mut next);
            self.fill_table(self.pieces[piece], &next, &mut table);
        }
        drop(next);
        self.decide_all(pieces.start..middle, &table)?;
        drop(table);
        self.decide_all(middle..pieces.end, after)
    }

    /// Fills in the best profit of the pieces from this one on. A row is a width left, and a column a free length.
    fn fill_table(&self, piece: Piece, next: &[i64], table: &mut [i64]) {
        let next_row = |width_left: usize| &next[width_left * self.length..][..self.length];
        for (width_left, row) in table.chunks_exact_mut(self.length).enumerate() {
            let skipped = next_row(width_left);
            let (too_short, long_enough) = row.split_at_mut(piece.length);
            for (rest, cell) in long_enough.iter_mut().enumerate() {
                *cell = skipped[rest + piece.length].max(skipped[rest] + piece.profit);
            }
            too_short.copy_from_slice(&skipped[..piece.length]);
            if let Some(width_left) = width_left.checked_sub(piece.width) {
                let opened = &next_row(width_left)[self.length - piece.length..];
                for (cell, opened) in too_short.iter_mut().zip(opened) {
                    *cell = (opened + piece.profit).max(*cell);
                }
            }
        }
    }

    /// In each state, skips the piece, puts it in a gap, or opens a strip for it.
    fn decide(&mut self, number: usize, after: &[i64]) -> Result<()> {
        let piece = self.pieces[number];
        for (state, profit) in std::mem::take(&mut self.states) {
            self.budget.spend(300)?;
            self.budget.hold(150 * self.states.len())?;
            self.offer(number, after, state, profit);
            for gap in (0..self.most_gaps).filter(|&gap| state.gaps[gap] as usize >= piece.length) {
                let mut placed = state;
                placed.gaps[gap] -= piece.length as u32;
                self.offer(number, after, placed, profit + piece.profit);
            }
            if let Some(width_left) = state.width_left.checked_sub(piece.width) {
                let mut opened = State { width_left, ..state };
                opened.gaps[MAX_GAPS] = (self.length - piece.length) as u32;
                self.offer(number, after, opened, profit + piece.profit);
            }
        }
        Ok(())
    }

    /// Keeps a state that follows this piece, unless its bound falls short.
    fn offer(&mut self, piece: usize, after: &[i64], mut state: State, profit: i64) {
        let gaps = &mut state.gaps;
        for gap in gaps.iter_mut() {
            *gap = self.usable[piece].get(*gap as usize).copied().unwrap_or(*gap);
        }
        let free: usize = gaps.iter().map(|&gap| gap as usize).sum();
        // A whole strip's free length is as good as the width to open one for any later piece.
        let next_width = self.pieces.get(piece + 1).map_or(0, |next| next.width);
        let row = self.width.min(state.width_left + free / self.length * next_width);
        let bound = profit + after[row * self.length + free % self.length];
        if i128::from(bound) < self.profit_cutoff {
            return;
        }
        gaps.sort_unstable_by_key(|&gap| Reverse(gap));
        if gaps[self.most_gaps] > 0 {
            // What fitted the two longest gaps fits their sum.
            let pooled = gaps[0] + gaps[1];
            gaps[..2].copy_from_slice(&[0, pooled]);
            gaps.rotate_left(1);
        }
        let best = self.states.entry(state).or_insert(profit);
        *best = profit.max(*best);
    }
}
