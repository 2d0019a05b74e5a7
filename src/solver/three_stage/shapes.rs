//! A view as stacks see it: shapes by falling length.

use std::cmp::Reverse;

use twocut_problem::Direction;

use crate::model::{Grid, Problem, Size};
use crate::search::StackTuning;

/// More cells than this on both sides could overflow 32 bits.
pub(super) const MOST_CELLS: u32 = 1 << 15;
/// A grid must leave memory for so many tables: of stacks, of strips, of a walk, and their spare capacity.
const TABLES_PER_SHAPE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub length: u32,
    pub width: u32,
    pub item_type: u32,
    pub rotated: bool,
    /// The end of the shapes that may join a stack after this one.
    pub chain_end: u32,
}

pub(super) struct Shapes {
    pub direction: Direction,
    pub length: u32,
    pub width: u32,
    /// By falling length, and then falling width.
    pub all: Vec<Shape>,
    /// Their numbers by rising width.
    pub by_width: Vec<u32>,
    /// The least and the greatest width of a strip that holds any of them.
    pub strips: (u32, u32),
    pub is_exact: bool,
    pub is_t_shape: bool,
}

impl Shapes {
    pub fn new(problem: &Problem, view: usize) -> Self {
        let (view, is_exact) = (&problem.views[view], problem.sizes.exact);
        let shape = |own: &crate::model::Shape| Shape {
            length: own.length,
            width: own.width,
            item_type: own.item_type,
            rotated: own.rotated,
            chain_end: 0,
        };
        let mut all = Vec::from_iter(view.shapes.iter().map(shape));
        all.sort_unstable_by_key(|shape| (Reverse((shape.length, shape.width)), shape.item_type));
        let mut chain_end = 0;
        for chain in all.chunk_by_mut(|a, b| !is_exact || a.length == b.length) {
            chain_end += chain.len() as u32;
            chain.iter_mut().for_each(|shape| shape.chain_end = chain_end);
        }
        let mut by_width = Vec::from_iter(0..all.len() as u32);
        by_width.sort_by_key(|&at| all[at as usize].width);
        let is_t_shape = problem.sizes.pattern_type.has_head();
        let narrowest = by_width.first().map_or(view.width, |&at| all[at as usize].width);
        Self {
            strips: (view.strips.0.max(narrowest), view.strips.1.min(view.width)),
            direction: view.direction,
            length: view.length,
            width: view.width,
            all,
            by_width,
            is_exact,
            is_t_shape,
        }
    }

    pub fn least_width(&self) -> u32 {
        self.by_width.first().map_or(self.width, |&at| self.all[at as usize].width)
    }

    /// The first shape that is no longer than `room`.
    #[inline]
    pub fn first_within(&self, room: u32) -> usize {
        self.all.partition_point(|shape| shape.length > room)
    }

    /// The finest grid with no more than so many cells on a side that the memory allows.
    pub fn grid(&self, cells: u32, tuning: &StackTuning) -> Grid {
        let affordable =
            tuning.table_bytes / (TABLES_PER_SHAPE * size_of::<i32>() * (self.all.len() + 1));
        Grid::new(
            Size::new(self.length, self.width),
            usize::MAX,
            affordable.min(cells as usize).max(2),
        )
    }
}
