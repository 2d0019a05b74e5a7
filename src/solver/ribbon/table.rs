//! The ribbon relaxation: a second bound, for many small items, where multipliers are weak.
//!
//! Lay the chosen pieces end to end by falling width, and let a piece run on from one strip into
//! the next. A new strip is as wide as the piece that opens it. Any pattern can be redone so, in
//! no more width: where its pieces at least w wide have a total length above kL, it has more than
//! k strips at least w wide. Demands and whole strips are thus exact, and only the packing inside
//! the strips is relaxed. Dynamic programming over (piece, width left, free length) solves it.
//!
//! Free length that the remaining pieces cannot add up to is lost. That holds only while the
//! ribbon has as many strips as the pattern, so the ribbon may open a strip early, whenever its
//! free length is under `reserve`, and only such short lengths are rounded.
//!
//! The table cannot share a demand between the two shapes of a piece that may turn. Such a piece
//! is laid flat, and the ribbon then only guides a beam: it bounds nothing.

use std::ops::Range;

use bitvec::vec::BitVec;
use fearless_simd::{Level, Simd};

use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::solver::model::{Problem, Shape};

/// Above this many pieces the table takes too long to be of use.
const MAX_PIECES: u64 = 4000;

/// One piece that could be cut.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub shape: u32,
    /// Rounded down to the grid.
    length: usize,
    width: usize,
    /// Rounded up to a multiple of `quantum`.
    value: i32,
    /// Whether no later piece may share its strip.
    pub ends_strips: bool,
}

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

/// How large a ribbon may be.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// On each side of a layer.
    pub max_cells: usize,
    /// For all layers.
    pub max_bytes: usize,
}

pub(super) struct Ribbon {
    pub pieces: Vec<Piece>,
    /// Whether every shape of the view takes part.
    is_relaxation: bool,
    /// For each piece, and past the last: the lengths up to a strip's that the pieces from it on
    /// add up to.
    sums: Vec<BitVec>,
    /// A cell is `1 << grid` units, along and across.
    pub grid: (u32, u32),
    length: usize,
    /// For each piece: the rows that a pattern of the needed value can be in.
    bands: Vec<Range<usize>>,
    /// How many blocks of layers a forward pass has the memory for; at least one.
    pub affordable_blocks: usize,
    reserve: usize,
    quantum: i64,
    level: Level,
}

impl Ribbon {
    /// The relaxation of one view, valid for patterns worth `needed`, on a grid at which its layers
    /// fit `max_bytes`. `None` if there are too many pieces, or one vanishes on the grid.
    pub fn new(
        problem: &Problem,
        view: usize,
        needed: i64,
        Limits { max_cells, max_bytes }: Limits,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Interrupted> {
        let view = &problem.views[view];
        let kind = |shape: &Shape| &problem.kinds[shape.kind as usize];
        let is_flat = |&(shape, number): &(&Shape, u32)| {
            !kind(shape).scarce || shape.twin.is_none_or(|twin| twin < number)
        };
        let shapes: Vec<(&Shape, u32)> = view.shapes.iter().zip(0..).filter(is_flat).collect();
        let copies = |shape: &Shape| {
            kind(shape).demand.min(u64::from(shape.per_strip) * u64::from(view.width / shape.width))
        };
        let count = shapes.iter().map(|(shape, _)| copies(shape)).fold(0, u64::saturating_add);
        if count == 0 || count > MAX_PIECES {
            return Ok(None);
        }
        let affordable = (max_bytes / (5 * Self::layers_kept(count as usize))).isqrt();
        let limit = max_cells.min(affordable).max(1);
        let shift =
            |side: u32| (0..32).find(|grid| ((side >> grid) as usize) < limit).unwrap_or(31);
        let grid = (shift(view.length), shift(view.width));

        let worth = |shape| i128::from(kind(shape).value) * i128::from(copies(shape));
        let total: i128 = shapes.iter().map(|&(shape, _)| worth(shape)).sum();
        let quantum = (total / i128::from(problem.unit) / (1 << 30) + 1) as i64 * problem.unit;
        let mut pieces = Vec::with_capacity(count as usize);
        for (position, &(shape, number)) in shapes.iter().enumerate() {
            let (length, width) =
                ((shape.length >> grid.0) as usize, (shape.width >> grid.1) as usize);
            if length == 0 || width == 0 {
                return Ok(None);
            }
            let value = (kind(shape).value as u64).div_ceil(quantum as u64) as i32;
            let ends_class =
                shapes.get(position + 1).is_none_or(|next| next.0.class != shape.class);
            let copies = copies(shape);
            pieces.extend((1..=copies).map(|copy| {
                let ends_strips = problem.sizes.exact && ends_class && copy == copies;
                Piece { shape: number, length, width, value, ends_strips }
            }));
        }
        let (length, rows) =
            ((view.length >> grid.0) as usize, (view.width >> grid.1) as usize + 1);
        let sums = subset_sums(&pieces, length);
        let reserve = length / 8 + 1;
        let bands = bands(&pieces, (length, length + reserve), rows, needed / quantum, meter)?;
        let (is_relaxation, level) = (shapes.len() == view.shapes.len(), Level::new());
        let layer_bytes = 4 * (length + reserve) * bands.iter().map(Range::len).fold(1, usize::max);
        let spare_layers =
            (max_bytes / layer_bytes).saturating_sub(Self::layers_kept(pieces.len()));
        let affordable_blocks = (spare_layers / pieces.len().isqrt()).saturating_add(1);
        Ok(Some(Self {
            pieces,
            is_relaxation,
            sums,
            grid,
            length,
            bands,
            affordable_blocks,
            reserve,
            quantum,
            level,
        }))
    }

    /// What a bound on the layouts of these pieces says of the whole view.
    pub fn bound_on_view(&self, bound: i64) -> i64 {
        if self.is_relaxation { bound } else { i64::MAX }
    }

    /// A forward pass keeps every so many layers, and recomputes those between.
    pub fn block(&self) -> usize {
        self.pieces.len().isqrt()
    }

    fn layers_kept(pieces: usize) -> usize {
        2 * pieces.isqrt() + 4
    }

    fn columns(&self) -> usize {
        self.length + self.reserve
    }

    /// The work of computing every layer once.
    pub fn work(&self) -> u64 {
        (0..self.pieces.len()).map(|index| self.layer_work(index) as u64).sum()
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

    /// At least what the pieces from `index` on can add, in true `width` and in strips with a
    /// total of `free` cells left. `layer` must be that piece's.
    #[inline]
    pub fn bound(&self, index: usize, layer: &Layer, width: u32, mut free: usize) -> i64 {
        let mut row = (width >> self.grid.1) as usize;
        // A whole spare strip is as good as the width to open one for any later piece.
        while free >= self.columns() {
            free -= self.length;
            row += self.pieces.get(index).map_or(0, |piece| piece.width);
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
    pieces: &[Piece],
    (length, columns): (usize, usize),
    rows: usize,
    needed: i64,
    meter: &mut Meter,
) -> Result<Vec<Range<usize>>, Interrupted> {
    let area = |piece: &Piece| (piece.length * piece.width) as i64;
    let mut by_density: Vec<(usize, &Piece)> = pieces.iter().enumerate().collect();
    by_density.sort_by(|(_, a), (_, b)| {
        (i64::from(b.value) * area(a)).cmp(&(i64::from(a.value) * area(b)))
    });
    let area_bounds = |part: Range<usize>, extra: usize| {
        let part = by_density.iter().filter(move |(index, _)| part.contains(index));
        let (mut part, mut taken, mut value) = (part.peekable(), 0, 0);
        let bound = move |row: usize| {
            let room = (row * length + extra) as i64;
            while let Some((_, piece)) = part.next_if(|(_, piece)| taken + area(piece) <= room) {
                (taken, value) = (taken + area(piece), value + i64::from(piece.value));
            }
            value + part.peek().map_or(0, |(_, p)| i64::from(p.value) * (room - taken) / area(p))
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
        let (Piece { length, width, value, ends_strips, .. }, columns) =
            (ribbon.pieces[index], ribbon.columns());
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
                    let after = &opened[ribbon.length - length..];
                    raise(simd, &mut cells[..after.len()], after, value);
                }
            }
            for &(free, usable) in &rounded {
                cells[free] = cells[usable];
            }
        }
    }
}
