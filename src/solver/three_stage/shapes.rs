//! A view as stacks see it. A stack is as long as its longest piece, so the shapes are in order of falling length.

use std::cmp::Reverse;

use twocut_problem::Direction;

use crate::model::{Grid, Problem, Shape, Size};
use crate::search::StackTuning;

/// More cells than this on both sides could overflow the 32 bits of a row's address.
pub(super) const MOST_CELLS: u32 = 1 << 15;
/// A grid must leave memory for so many rows for each shape: of stacks, of strips, of a walk, and spare capacity.
const ROWS_PER_SHAPE: usize = 16;

pub(super) struct StackView {
    pub direction: Direction,
    pub length: u32,
    pub width: u32,
    /// These are by falling length, and then by falling width.
    pub shapes: Vec<Shape>,
    /// The shapes from each one to that end may share a stack: all of them, or in exact patterns those as long.
    pub chain_ends: Vec<usize>,
    /// The shapes' numbers by rising width.
    pub by_width: Vec<usize>,
    pub narrowest_shape: u32,
    /// The least width of a strip that holds a piece.
    pub narrowest_strip: u32,
    pub widest_strip: u32,
    pub is_exact: bool,
    pub is_t_shape: bool,
}

impl StackView {
    pub fn new(problem: &Problem, view: usize) -> Self {
        let view = &problem.views[view];
        let is_exact = problem.sizes.exact;
        let mut shapes = view.shapes.clone();
        shapes
            .sort_unstable_by_key(|shape| (Reverse((shape.length, shape.width)), shape.item_type));
        let chain_end = |shape: &Shape| {
            shapes.partition_point(|other| !is_exact || other.length >= shape.length)
        };
        let chain_ends = shapes.iter().map(chain_end).collect();
        let mut by_width = Vec::from_iter(0..shapes.len());
        by_width.sort_by_key(|&shape| shapes[shape].width);
        let narrowest_shape = by_width.first().map_or(view.width, |&shape| shapes[shape].width);
        let (least_strip, most_strip) = view.strips;
        Self {
            direction: view.direction,
            length: view.length,
            width: view.width,
            shapes,
            chain_ends,
            by_width,
            narrowest_shape,
            narrowest_strip: least_strip.max(narrowest_shape),
            widest_strip: most_strip.min(view.width),
            is_exact,
            is_t_shape: problem.sizes.pattern_type.has_head(),
        }
    }

    pub fn narrowest_first(&self) -> impl Iterator<Item = &Shape> {
        self.by_width.iter().map(|&shape| &self.shapes[shape])
    }

    /// The finest grid that the memory allows, with no more than so many cells on a side.
    pub fn grid(&self, cells: u32, tuning: &StackTuning) -> Grid {
        let bytes_per_cell = ROWS_PER_SHAPE * size_of::<i32>() * (self.shapes.len() + 1);
        let cells = (tuning.table_bytes / bytes_per_cell).min(cells as usize).max(2);
        Grid::new(Size::new(self.length, self.width), usize::MAX, cells)
    }
}
