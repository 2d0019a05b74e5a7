//! The table of the split-item relaxation: a bound for many small items, where multipliers are weak.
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
use fearless_simd::{Level, Simd, dispatch};

use super::pieces::{Piece, Pieces, layers_kept};
use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, raise};
use crate::model::Problem;

/// For the pieces from one on: their best profit by width left (rows) and free length (columns).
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

/// All layers would not fit the memory. So the pieces are divided into segments, the first layer of each is kept as a
/// checkpoint, and a beam computes the others again when it gets there.
pub(super) struct SplitTable {
    pub pieces: Pieces,
    /// By item type.
    pub multipliers: Vec<i64>,
    /// Σ λ·b.
    pub constant_term: i64,
    /// For each piece, in quanta.
    profits: Vec<i32>,
    /// For each piece, and past the last: the lengths up to a strip's that the pieces from it on add up to.
    sums: Vec<BitVec>,
    /// For each piece: the rows that a pattern worth the cutoff can be in.
    bands: Vec<Range<usize>>,
    /// The first layer of each segment, and the one past the last piece.
    checkpoints: Vec<Layer>,
    /// For how many segments at once a beam has the memory; at least one.
    pub affordable_segments: usize,
    /// The columns beyond a strip's length.
    reserve: usize,
}

impl SplitTable {
    /// The relaxation of these pieces, valid for patterns worth `cutoff`, and still to be filled. The `wanted`
    /// multipliers are by item type, and count only where a demand is shared.
    pub fn new(
        problem: &Problem,
        pieces: Pieces,
        wanted: &[i64],
        cutoff: i64,
        max_bytes: usize,
        meter: &mut Meter,
    ) -> Result<Self, Interrupted> {
        let mut multipliers = vec![0; wanted.len()];
        for piece in pieces.list.iter().filter(|piece| piece.shares_demand) {
            multipliers[piece.item_type] = wanted[piece.item_type];
        }
        let profits = pieces.profits(problem, &multipliers);
        let constant_term = problem.constant_term(&multipliers).min(MOST_PROFIT.into()) as i64;
        let reserve = pieces.length / 8 + 1;
        let columns = pieces.length + reserve;
        let bands =
            bands(&pieces, &profits, columns, (cutoff - constant_term) / pieces.quantum, meter)?;
        let layer_bytes =
            size_of::<i32>() * columns * bands.iter().map(Range::len).fold(1, usize::max);
        let spare_layers = (max_bytes / layer_bytes).saturating_sub(layers_kept(profits.len()));
        Ok(Self {
            sums: subset_sums(&pieces.list, pieces.length),
            affordable_segments: (spare_layers / profits.len().isqrt()).saturating_add(1),
            checkpoints: Vec::new(),
            pieces,
            multipliers,
            constant_term,
            profits,
            bands,
            reserve,
        })
    }

    /// Computes the checkpoints, and returns the bound on the patterns of these pieces.
    pub fn fill(&mut self, meter: &mut Meter) -> Result<i64, Interrupted> {
        let mut next = Layer::default();
        let mut layer = Layer::default();
        self.checkpoints.push(Layer::default());
        for index in (0..self.profits.len()).rev() {
            self.compute_layer(index, &next, &mut layer, meter)?;
            std::mem::swap(&mut next, &mut layer);
            if index % self.segment_length() == 0 {
                self.checkpoints.push(next.clone());
            }
        }
        self.checkpoints.reverse();
        Ok(self.constant_term + self.bound(0, &next, self.pieces.grid.sheet.width, 0))
    }

    /// What a bound on the patterns of these pieces says of the whole view.
    pub fn bound_on_view(&self, bound: i64) -> i64 {
        if self.pieces.is_complete { bound } else { i64::MAX }
    }

    fn segment_length(&self) -> usize {
        self.profits.len().isqrt()
    }

    pub fn segments(&self) -> usize {
        self.checkpoints.len() - 1
    }

    pub fn pieces_of(&self, segment: usize) -> Range<usize> {
        let start = segment * self.segment_length();
        start..self.profits.len().min(start + self.segment_length())
    }

    /// The layer after a segment's last piece.
    pub fn layer_after(&self, segment: usize) -> &Layer {
        &self.checkpoints[segment + 1]
    }

    /// Makes `layers` those after each of a segment's pieces but the last.
    pub fn compute_segment(
        &self,
        segment: usize,
        layers: &mut Vec<Layer>,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let pieces = self.pieces_of(segment);
        layers.resize_with(pieces.len() - 1, Layer::default);
        let mut next = self.layer_after(segment);
        for (index, layer) in pieces.skip(1).zip(layers).rev() {
            self.compute_layer(index, next, layer, meter)?;
            next = layer;
        }
        Ok(())
    }

    fn columns(&self) -> usize {
        self.pieces.length + self.reserve
    }

    /// The work of computing every layer once.
    pub fn work(&self) -> u64 {
        (0..self.profits.len()).map(|index| self.layer_work(index) as u64).sum()
    }

    fn layer_work(&self, index: usize) -> usize {
        self.bands[index].len() * (16 + self.columns() / 4)
    }

    /// Computes the layer of piece `index` from that of the next.
    fn compute_layer(
        &self,
        index: usize,
        next: &Layer,
        layer: &mut Layer,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        meter.spend(self.layer_work(index))?;
        layer.first_row = self.bands[index].start;
        layer.cells.resize(self.bands[index].len() * self.columns(), 0);
        dispatch!(Level::new(), simd => self.compute_rows(simd, index, next, layer));
        Ok(())
    }

    #[inline(always)]
    fn compute_rows<S: Simd>(&self, simd: S, index: usize, next: &Layer, layer: &mut Layer) {
        let Piece { length, width, ends_strips, .. } = self.pieces.list[index];
        let profit = self.profits[index];
        let columns = self.columns();
        let zeros = vec![0; columns];
        let next_row = |row: usize| next.row(row, columns).unwrap_or(&zeros);
        let usable = self.usable_lengths(index).take(self.reserve).enumerate();
        let rounded = Vec::from_iter(usable.filter(|(free, usable)| free != usable));
        for (row, cells) in (layer.first_row..).zip(layer.cells.chunks_exact_mut(columns)) {
            let opened = row.checked_sub(width).map(next_row);
            if ends_strips {
                // What is free now is of no use to later pieces.
                let kept = next_row(row)[0];
                cells[..length].fill(opened.map_or(kept, |opened| kept.max(opened[0] + profit)));
                cells[length..].fill(kept + profit);
            } else {
                cells.copy_from_slice(next_row(row));
                raise(simd, &mut cells[length..], &next_row(row)[..columns - length], profit);
                if let Some(opened) = opened {
                    let after = &opened[self.pieces.length - length..];
                    raise(simd, &mut cells[..after.len()], after, profit);
                }
            }
            for &(free, usable) in &rounded {
                cells[free] = cells[usable];
            }
        }
    }

    /// At least the best profit of the pieces from `index` on, in true `width` and in strips with a
    /// total of `free` cells left. `layer` must be that piece's.
    #[inline]
    pub fn bound(&self, index: usize, layer: &Layer, width: u32, mut free: usize) -> i64 {
        let mut row = self.pieces.grid.row(width);
        // A whole spare strip is as good as the width to open one for any later piece.
        while free >= self.columns() {
            free -= self.pieces.length;
            row += self.pieces.list.get(index).map_or(0, |piece| piece.width);
        }
        let cell = layer.row(row, self.columns()).map_or(0, |cells| cells[free]);
        i64::from(cell).saturating_mul(self.pieces.quantum).min(MOST_PROFIT)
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
/// row is of no use if the area bounds of both parts add up to less than `least_profit`.
fn bands(
    pieces: &Pieces,
    profits: &[i32],
    columns: usize,
    least_profit: i64,
    meter: &mut Meter,
) -> Result<Vec<Range<usize>>, Interrupted> {
    struct Weighed {
        index: usize,
        profit: i64,
        area: i64,
    }
    let rows = pieces.width + 1;
    let weighed = |(index, piece): (usize, &Piece)| Weighed {
        index,
        profit: profits[index].into(),
        area: (piece.length * piece.width) as i64,
    };
    let mut by_density = Vec::from_iter(pieces.list.iter().enumerate().map(weighed));
    by_density.sort_by(|a, b| (b.profit * a.area).cmp(&(a.profit * b.area)));
    // This is Dantzig's bound for a part of the pieces, in each number of rows and an extra area.
    let area_bounds = |part: Range<usize>, extra: usize| {
        let mut part =
            by_density.iter().filter(move |piece| part.contains(&piece.index)).peekable();
        let mut area = 0;
        let mut profit = 0;
        Vec::from_iter((0..rows).map(|row| {
            let room = (row * pieces.length + extra) as i64;
            while let Some(piece) = part.next_if(|piece| area + piece.area <= room) {
                area += piece.area;
                profit += piece.profit;
            }
            profit + part.peek().map_or(0, |piece| piece.profit * (room - area) / piece.area)
        }))
    };
    let band = |(index, piece): (usize, &Piece)| {
        meter.spend(8 * (profits.len() + rows))?;
        let earlier = area_bounds(0..index, 0);
        let later = area_bounds(index..profits.len(), columns * piece.width);
        let mut useful =
            (0..rows).filter(|&row| earlier[rows - 1 - row] + later[row] >= least_profit);
        Ok(useful.next().map_or(0..0, |first| first..useful.next_back().unwrap_or(first) + 1))
    };
    pieces.list.iter().enumerate().map(band).collect()
}
