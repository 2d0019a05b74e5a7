//! The patterns that begin with given grids.

use std::rc::Rc;

use bitvec::vec::BitVec;
use smallvec::SmallVec;

use crate::model::View;

/// Equal rows or columns. A row's size is its class, and a column's its length.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub size: u32,
    pub count: u32,
}

/// Both by falling extent.
#[derive(Clone, Default)]
pub(super) struct Grid {
    pub columns: SmallVec<[Lines; 6]>,
    pub rows: SmallVec<[Lines; 6]>,
}

impl Grid {
    pub fn width(&self, view: &View) -> u32 {
        self.rows.iter().map(|rows| view.class_widths[rows.size as usize] * rows.count).sum()
    }

    pub fn length(&self) -> u32 {
        self.columns.iter().map(|columns| columns.size * columns.count).sum()
    }
}

pub(super) fn add(lines: &mut SmallVec<[Lines; 6]>, size: u32, count: u32) {
    match lines.last_mut().filter(|last| last.size == size) {
        Some(last) => last.count += count,
        None => lines.push(Lines { size, count }),
    }
}

/// How many of the lines have this size.
pub(super) fn count_of(lines: &[Lines], size: u32) -> u32 {
    lines.last().filter(|last| last.size == size).map_or(0, |last| last.count)
}

/// What a grid may still get: lines no larger than these, and of their size no more than their count.
#[derive(Clone, Copy)]
pub(super) enum Open {
    Columns(Lines),
    Rows(Lines),
}

impl Open {
    pub const ANY_COLUMN: Self = Self::Columns(Lines { size: u32::MAX, count: u32::MAX });
    pub const ANY_ROW: Self = Self::Rows(Lines { size: 0, count: u32::MAX });
}

#[derive(Clone)]
pub(super) struct Node {
    pub view: usize,
    pub bound: i64,
    pub complete: Rc<[Grid]>,
    pub grid: Grid,
    pub open: Open,
    /// The classes that the grid's further rows may have.
    pub classes: Rc<BitVec>,
    /// The best so far.
    pub multipliers: Rc<[i64]>,
    /// The bundle's step size.
    pub step_size: f64,
}

/// The widths that a node leaves.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// Of the sheet.
    pub open: u32,
    /// What the grid has taken, and the most that it may take in all: grids come in falling width.
    pub used: u32,
    pub most: u32,
    /// The grids that may follow.
    pub grids_left: u64,
}

impl Room {
    pub fn after(self, width: u32) -> Self {
        Self { open: self.open - width, used: self.used + width, ..self }
    }

    pub fn for_rows(self) -> u32 {
        self.open.min(self.most - self.used)
    }

    /// For the later grids, if this one is complete.
    pub fn for_later_grids(self) -> u32 {
        u64::from(self.open).min(self.grids_left * u64::from(self.used)) as u32
    }
}

impl Node {
    /// All patterns of the view with this number.
    pub fn root(number: usize, view: &View, bound: i64, multipliers: Rc<[i64]>) -> Self {
        Self {
            view: number,
            bound,
            complete: Rc::new([]),
            grid: Grid::default(),
            open: Open::ANY_COLUMN,
            classes: Rc::new(BitVec::repeat(true, view.class_widths.len())),
            multipliers,
            step_size: 0.0,
        }
    }

    /// The complete grids and the open one.
    pub fn grids(&self) -> impl Iterator<Item = &Grid> {
        self.complete.iter().chain([&self.grid])
    }

    pub fn room(&self, view: &View, groups: usize) -> Room {
        let taken: u32 = self.complete.iter().map(|grid| grid.width(view)).sum();
        let most = self.complete.last().map_or(view.width, |grid| grid.width(view));
        let grids_left = (groups - self.complete.len() - 1) as u64;
        Room { open: view.width - taken, used: 0, most, grids_left }.after(self.grid.width(view))
    }

    /// What it has in common with its siblings counts for one of them, which `is_alone`.
    pub fn bytes(&self, is_alone: bool) -> usize {
        let lines = self.grid.columns.len() + self.grid.rows.len();
        let shared = if is_alone { size_of_val(&self.multipliers[..]) } else { 0 };
        2 * size_of::<Self>() + lines * size_of::<Lines>() + self.classes.len() / 8 + shared
    }
}
