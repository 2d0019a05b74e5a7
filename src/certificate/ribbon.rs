//! The ribbon rule: goes through the pieces by falling width, and keeps every state of the sheet that a
//! table does not rule out.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::budget::Budget;
use super::fault::{Fault, ensure};
use super::model::Model;

pub const MAX_GAPS: usize = 7;
const MAX_PIECES: u64 = 20_000;

/// The width left, and the free lengths in the strips, falling.
type State = (usize, [u32; MAX_GAPS + 1]);

struct Ribbon<'a> {
    length: usize,
    width: usize,
    /// `(length, width, gain)`
    pieces: Vec<(usize, usize, i64)>,
    /// For each piece: the most of each free length that the later pieces add up to.
    usable: Vec<Vec<u32>>,
    gaps: usize,
    needed: i128,
    /// With the best gain that reaches each.
    states: HashMap<State, i64>,
    budget: &'a mut Budget,
}

/// Whether no pattern reaches the needed value. Sizes are divided by `grid` and rounded down.
pub fn falls_short(
    model: &Model,
    grid: (u64, u64),
    gaps: usize,
    multipliers: &[u64],
    budget: &mut Budget,
) -> Result<bool, Fault> {
    ensure((1..=MAX_GAPS).contains(&gaps), "the number of gaps is out of range")?;
    let is_fine = model
        .shapes
        .iter()
        .all(|shape| (1..=shape.length).contains(&grid.0) && (1..=shape.width).contains(&grid.1));
    ensure(is_fine && !model.shapes.is_empty(), "a piece vanishes on the grid")?;
    let (mut pieces, mut total) = (Vec::new(), 0);
    for shape in &model.shapes {
        let kind = &model.kinds[shape.kind];
        let copies = kind.demand.min((model.length / shape.length) * (model.width / shape.width));
        let gain = kind.value.saturating_sub(multipliers[shape.kind]);
        total += u128::from(gain) * u128::from(copies);
        ensure(
            pieces.len() as u64 + copies <= MAX_PIECES && total < 1 << 62,
            "there are too many pieces, or they are worth too much",
        )?;
        pieces.extend((0..copies).map(|_| {
            ((shape.length / grid.0) as usize, (shape.width / grid.1) as usize, gain as i64)
        }));
    }
    let owed = |(kind, &each): (&super::model::Kind, &u64)| {
        i128::from(each.min(kind.value)) * i128::from(kind.demand)
    };
    let needed = model.needed - model.kinds.iter().zip(multipliers).map(owed).sum::<i128>();
    let (length, width) = ((model.length / grid.0) as usize, (model.width / grid.1) as usize);
    let cells = length.saturating_mul(width + 1);
    // No free length is above this.
    ensure(cells < 1 << 31, "the grid is too fine")?;
    budget.hold(
        cells
            .saturating_mul(8 * (pieces.len().ilog2() as usize + 4))
            .max((4 * pieces.len()).saturating_mul(length)),
    )?;

    let (mut usable, mut sums) = (Vec::new(), vec![0; length + 1]);
    for piece in pieces.iter().rev() {
        usable.push(sums.clone());
        (piece.0..=length)
            .rev()
            .for_each(|free| sums[free] = sums[free].max(sums[free - piece.0] + piece.0 as u32));
    }
    usable.reverse();
    let (count, states) = (pieces.len(), HashMap::from([((width, [0; MAX_GAPS + 1]), 0)]));
    let mut ribbon = Ribbon { length, width, pieces, usable, gaps, needed, states, budget };
    ribbon.decide_all(0..count, &vec![0; cells])?;
    Ok(ribbon.states.is_empty())
}

impl Ribbon<'_> {
    /// `after` is the table of the pieces after these. Halving keeps few tables at a time.
    fn decide_all(&mut self, pieces: std::ops::Range<usize>, after: &[i64]) -> Result<(), Fault> {
        if pieces.len() == 1 || self.states.is_empty() {
            return self.decide(pieces.start, after);
        }
        let (middle, mut table, mut next) =
            (pieces.start.midpoint(pieces.end), after.to_vec(), after.to_vec());
        for piece in (middle..pieces.end).rev() {
            self.budget.spend(after.len())?;
            std::mem::swap(&mut table, &mut next);
            self.fill_table(piece, &next, &mut table);
        }
        drop(next);
        self.decide_all(pieces.start..middle, &table)?;
        drop(table);
        self.decide_all(middle..pieces.end, after)
    }

    /// The best gain of the pieces from this one on, by width left and by free length below a strip's,
    /// if a piece may run on from one strip into the next.
    fn fill_table(&self, piece: usize, next: &[i64], table: &mut [i64]) {
        let ((length, width, gain), columns) = (self.pieces[piece], self.length);
        for (left, row) in table.chunks_exact_mut(columns).enumerate() {
            let (skipped, (short, long)) =
                (&next[left * columns..][..columns], row.split_at_mut(length));
            (0..long.len())
                .for_each(|rest| long[rest] = skipped[rest + length].max(skipped[rest] + gain));
            short.copy_from_slice(&skipped[..length]);
            if let Some(left) = left.checked_sub(width) {
                let opened = &next[left * columns + columns - length..][..length];
                short
                    .iter_mut()
                    .zip(opened)
                    .for_each(|(cell, opened)| *cell = (opened + gain).max(*cell));
            }
        }
    }

    /// In each state, skips the piece, puts it in a gap, or opens a strip for it.
    fn decide(&mut self, piece: usize, after: &[i64]) -> Result<(), Fault> {
        let (length, width, gain) = self.pieces[piece];
        for ((left, gaps), value) in std::mem::take(&mut self.states) {
            self.budget.spend(300).and(self.budget.hold(150 * self.states.len()))?;
            self.offer(piece, after, (left, gaps), value);
            for place in (0..self.gaps).filter(|&place| gaps[place] as usize >= length) {
                let mut gaps = gaps;
                gaps[place] -= length as u32;
                self.offer(piece, after, (left, gaps), value + gain);
            }
            if let Some(left) = left.checked_sub(width) {
                let mut gaps = gaps;
                gaps[MAX_GAPS] = (self.length - length) as u32;
                self.offer(piece, after, (left, gaps), value + gain);
            }
        }
        Ok(())
    }

    fn offer(&mut self, piece: usize, after: &[i64], (left, mut gaps): State, value: i64) {
        gaps.iter_mut()
            .for_each(|gap| *gap = self.usable[piece].get(*gap as usize).copied().unwrap_or(*gap));
        let free: usize = gaps.iter().map(|&gap| gap as usize).sum();
        // A whole strip's free length is as good as the width to open one for any later piece.
        let row = self
            .width
            .min(left + free / self.length * self.pieces.get(piece + 1).map_or(0, |next| next.1));
        if i128::from(value + after[row * self.length + free % self.length]) < self.needed {
            return;
        }
        gaps.sort_unstable_by_key(|&gap| Reverse(gap));
        if gaps[self.gaps] > 0 {
            (gaps[0], gaps[1]) = (0, gaps[0] + gaps[1]);
            gaps.rotate_left(1);
        }
        let best = self.states.entry((left, gaps)).or_insert(value);
        *best = value.max(*best);
    }
}
