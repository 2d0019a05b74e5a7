//! The ribbon relaxation: a second bound, for many small items, where multipliers are weak.
//!
//! Lay the chosen pieces end to end by falling width, and let a piece run on from one strip into
//! the next. A new strip is as wide as the piece that opens it. Any pattern can be redone so, in
//! no more width: where its pieces at least w wide have a total length above kL, it has more than
//! k strips at least w wide. Demands and whole strips are thus exact, and only the packing inside
//! the strips is relaxed. Dynamic programming over (piece, width left, free length) solves it.
//!
//! Free length that the remaining pieces cannot add up to is lost. The invariant behind this: after
//! each piece of a pattern, some path of the table has no less width left than the pattern, and a
//! free length no shorter than the *usable* part of the pattern's gaps, which is what the pattern
//! goes on to fill. A strip that the path has not opened yet counts as L of free length, and costs
//! no more width when a later, narrower piece opens it. Each step keeps that:
//!
//! - The pattern fills a gap: the path takes the length from its free length, or else opens one of
//!   the strips that it is behind by.
//! - The pattern opens a strip: the path opens one too if it is behind by none and its free length
//!   is under `reserve`. Else it falls behind by one.
//! - A free length under `reserve` is rounded down to a sum of later pieces. The path first opens a
//!   strip that it is behind by, which it may do at such a length. So it is level with the pattern
//!   when it rounds, and the usable part is itself such a sum, and is not cut into.
//!
//! The table cannot share a demand between the two shapes of a piece that may turn. So both come in
//! with the full demand b at the value v - λ, and Σ λ·b is added. That relaxes only x₁ + x₂ ≤ b, and
//! is valid for any λ ≥ 0.

use std::ops::Range;

use bitvec::vec::BitVec;
use fearless_simd::{Level, Simd};

use super::pieces::{Piece, Pieces, layers_kept};
use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::model::Problem;

/// For the pieces from one on: their best value by width left (rows) and free length (columns).
/// Rows outside its band count as 0.
#[derive(Clone, Default)]
pub(super) struct Layer {
    first_row: usize,
    cells: Vec<i32>,
}

impl Layer {
    #[inline]
    fn row(&self, row: usize, columns: usize) -> Option<&[i32]> {
        self.cells.get(row.checked_sub(self.first_row)? * columns..)?.get(..columns)
    }
}

pub(super) struct Ribbon {
    pieces: Pieces,
    /// By item type.
    multipliers: Vec<i64>,
    /// For each piece: its value less its multiplier, rounded up to whole quanta.
    gains: Vec<i32>,
    quantum: i64,
    /// Σ λ·b.
    owed: i64,
    /// For each piece, and past the last: the lengths up to a strip's that the pieces from it on
    /// add up to.
    sums: Vec<BitVec>,
    /// For each piece: the rows that a pattern of the needed value can be in.
    bands: Vec<Range<usize>>,
    /// How many blocks of layers a forward pass has the memory for; at least one.
    pub affordable_blocks: usize,
    reserve: usize,
    level: Level,
}

impl Ribbon {
    /// The relaxation of these pieces, valid for patterns worth `needed`. The `wanted`
    /// multipliers are by item type, and count only where a demand is shared.
    pub fn new(
        problem: &Problem,
        pieces: Pieces,
        wanted: &[i64],
        needed: i64,
        max_bytes: usize,
        meter: &mut Meter,
    ) -> Result<Self, Interrupted> {
        let (quantum, mut multipliers) = (pieces.quantum(problem), vec![0; wanted.len()]);
        for piece in pieces.list.iter().filter(|piece| piece.shares_demand) {
            multipliers[piece.item_type] = wanted[piece.item_type];
        }
        let gain = |piece: &Piece| {
            let gain = problem.item_types[piece.item_type].value - multipliers[piece.item_type];
            (gain as u64).div_ceil(quantum as u64) as i32
        };
        let gains: Vec<i32> = pieces.list.iter().map(gain).collect();
        let owed = problem.item_types.iter().zip(&multipliers);
        let owed: i128 =
            owed.map(|(item_type, &each)| i128::from(each) * i128::from(item_type.demand)).sum();
        let owed = i64::try_from(owed).unwrap_or(i64::MAX).min(1 << 61);
        let (count, reserve) = (pieces.list.len(), pieces.length / 8 + 1);
        let columns = pieces.length + reserve;
        let bands = bands(&pieces, &gains, columns, (needed - owed) / quantum, meter)?;
        let layer_bytes = 4 * columns * bands.iter().map(Range::len).fold(1, usize::max);
        let spare_layers = (max_bytes / layer_bytes).saturating_sub(layers_kept(count));
        Ok(Self {
            sums: subset_sums(&pieces.list, pieces.length),
            pieces,
            multipliers,
            gains,
            quantum,
            owed,
            bands,
            affordable_blocks: (spare_layers / count.isqrt()).saturating_add(1),
            reserve,
            level: Level::new(),
        })
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces.list
    }

    /// A cell of free length is `1 << length_grid` units.
    pub fn length_grid(&self) -> u32 {
        self.pieces.grid.length_shift
    }

    pub fn multiplier(&self, item_type: usize) -> i64 {
        self.multipliers[item_type]
    }

    pub fn owed(&self) -> i64 {
        self.owed
    }

    /// Whether pooled gaps can prove more than the table does. A shared demand gives too many states.
    pub fn suits_pooling(&self) -> bool {
        self.pieces.is_complete && !self.pieces.share_a_demand()
    }

    /// What a bound on the layouts of these pieces says of the whole view.
    pub fn bound_on_view(&self, bound: i64) -> i64 {
        if self.pieces.is_complete { bound } else { i64::MAX }
    }

    /// A forward pass keeps every so many layers, and recomputes those between.
    pub fn block(&self) -> usize {
        self.gains.len().isqrt()
    }

    fn columns(&self) -> usize {
        self.pieces.length + self.reserve
    }

    /// The work of computing every layer once.
    pub fn work(&self) -> u64 {
        (0..self.gains.len()).map(|index| self.layer_work(index) as u64).sum()
    }

    fn layer_work(&self, index: usize) -> usize {
        self.bands[index].len() * (16 + self.columns() / 4)
    }

    /// Computes the layer of piece `index` from that of the next.
    pub fn step(
        &self,
        index: usize,
        next: &Layer,
        layer: &mut Layer,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        meter.spend(self.layer_work(index))?;
        layer.first_row = self.bands[index].start;
        layer.cells.resize(self.bands[index].len() * self.columns(), 0);
        Step { ribbon: self, index, next, layer }.run_on(self.level);
        Ok(())
    }

    /// At least what the pieces from `index` on can gain, in true `width` and in strips with a
    /// total of `free` cells left. `layer` must be that piece's.
    #[inline]
    pub fn bound(&self, index: usize, layer: &Layer, width: u32, mut free: usize) -> i64 {
        let mut row = self.pieces.grid.row(width);
        // A whole spare strip is as good as the width to open one for any later piece.
        while free >= self.columns() {
            free -= self.pieces.length;
            row += self.pieces().get(index).map_or(0, |piece| piece.width);
        }
        let cell = layer.row(row, self.columns()).map_or(0, |cells| cells[free]);
        i64::from(cell).saturating_mul(self.quantum).min(1 << 61)
    }

    /// For each free length in cells, the most of it that the pieces from `index` on can use.
    pub fn usable_lengths(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        self.sums[index].iter().by_vals().enumerate().scan(0, |usable, (length, reachable)| {
            *usable = if reachable { length } else { *usable };
            Some(*usable)
        })
    }
}

fn subset_sums(pieces: &[Piece], length: usize) -> Vec<BitVec> {
    let mut nothing = BitVec::repeat(false, length + 1);
    nothing.set(0, true);
    let mut sums = vec![nothing.clone()];
    for piece in pieces.iter().rev() {
        let later = if piece.ends_strips { &nothing } else { &sums[sums.len() - 1] };
        let mut with_piece = later.clone();
        with_piece.shift_end(piece.length);
        sums.push(with_piece | later);
    }
    sums.reverse();
    sums
}

/// The width left at a piece splits the sheet's area between the earlier pieces and the rest. A
/// row is of no use if the area bounds of both parts add up to less than `needed`.
fn bands(
    pieces: &Pieces,
    gains: &[i32],
    columns: usize,
    needed: i64,
    meter: &mut Meter,
) -> Result<Vec<Range<usize>>, Interrupted> {
    let (length, rows, pieces) = (pieces.length, pieces.width + 1, &pieces.list);
    let lot = |(index, piece): (usize, &Piece)| {
        (index, i64::from(gains[index]), (piece.length * piece.width) as i64)
    };
    let mut by_density: Vec<(usize, i64, i64)> = pieces.iter().enumerate().map(lot).collect();
    by_density.sort_by(|a, b| (b.1 * a.2).cmp(&(a.1 * b.2)));
    let area_bounds = |part: Range<usize>, extra: usize| {
        let part = by_density.iter().filter(move |(index, ..)| part.contains(index));
        let (mut part, mut taken, mut value) = (part.peekable(), 0, 0);
        let bound = move |row: usize| {
            let room = (row * length + extra) as i64;
            while let Some((_, gain, area)) = part.next_if(|(.., area)| taken + area <= room) {
                (taken, value) = (taken + area, value + gain);
            }
            value + part.peek().map_or(0, |(_, gain, area)| gain * (room - taken) / area)
        };
        (0..rows).map(bound).collect::<Vec<i64>>()
    };
    let band = |(index, piece): (usize, &Piece)| {
        meter.spend(8 * (pieces.len() + rows))?;
        let earlier = area_bounds(0..index, 0);
        let later = area_bounds(index..pieces.len(), columns * piece.width);
        let mut useful = (0..rows).filter(|&row| earlier[rows - 1 - row] + later[row] >= needed);
        Ok(useful.next().map_or(0..0, |first| first..useful.next_back().unwrap_or(first) + 1))
    };
    pieces.iter().enumerate().map(band).collect()
}

struct Step<'a> {
    ribbon: &'a Ribbon,
    index: usize,
    next: &'a Layer,
    layer: &'a mut Layer,
}

impl Vectorised for Step<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { ribbon, index, next, layer } = self;
        let Piece { length, width, ends_strips, .. } = ribbon.pieces()[index];
        let (value, columns) = (ribbon.gains[index], ribbon.columns());
        let zeros = vec![0; columns];
        let next_row = |row: usize| next.row(row, columns).unwrap_or(&zeros);
        let usable = ribbon.usable_lengths(index).take(ribbon.reserve).enumerate();
        let rounded: Vec<(usize, usize)> = usable.filter(|(free, usable)| free != usable).collect();
        for (row, cells) in (layer.first_row..).zip(layer.cells.chunks_exact_mut(columns)) {
            let opened = row.checked_sub(width).map(next_row);
            if ends_strips {
                // What is free now is of no use to later pieces.
                let kept = next_row(row)[0];
                cells[..length].fill(opened.map_or(kept, |opened| kept.max(opened[0] + value)));
                cells[length..].fill(kept + value);
            } else {
                cells.copy_from_slice(next_row(row));
                raise(simd, &mut cells[length..], &next_row(row)[..columns - length], value);
                if let Some(opened) = opened {
                    let after = &opened[ribbon.pieces.length - length..];
                    raise(simd, &mut cells[..after.len()], after, value);
                }
            }
            for &(free, usable) in &rounded {
                cells[free] = cells[usable];
            }
        }
    }
}
