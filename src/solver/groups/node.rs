//! A node of the tree: the patterns that begin with given groups.

use std::rc::Rc;

use bitvec::vec::BitVec;
use smallvec::SmallVec;

use crate::model::{ItemType, Problem, Shape, View};

/// A view, and what else all its nodes have in common.
pub(super) struct Setting<'a> {
    pub view: View,
    pub item_types: &'a [ItemType],
    pub is_exact: bool,
    /// The most groups of a pattern.
    pub groups: usize,
    /// The number of each class's first shape.
    pub class_starts: Vec<usize>,
    /// The shapes by rising length.
    pub by_length: Vec<Shape>,
}

impl<'a> Setting<'a> {
    pub fn new(problem: &'a Problem, view: View, groups: usize) -> Self {
        let start = |class| view.shapes.partition_point(|shape| (shape.class as usize) < class);
        let class_starts = (0..view.class_widths.len()).map(start).collect();
        let mut by_length = view.shapes.clone();
        by_length.sort_by_key(|shape| shape.length);
        let is_exact = problem.sizes.exact;
        Self { view, item_types: &problem.item_types, is_exact, groups, class_starts, by_length }
    }

    /// The pieces that are wanted of these shapes' item types.
    pub fn demand_of<'s>(&self, shapes: impl IntoIterator<Item = &'s Shape>) -> u64 {
        let demand = |shape: &Shape| self.item_types[shape.item_type as usize].demand;
        shapes.into_iter().map(demand).fold(0, u64::saturating_add)
    }

    /// Whether a shape may be cut from a column of this length.
    pub fn suits_column(&self, shape: &Shape, length: u32) -> bool {
        shape.length == length || (shape.length < length && !self.is_exact)
    }

    /// Whether a shape may be cut from a row of this class.
    pub fn suits_row(&self, shape: &Shape, class: u32) -> bool {
        shape.class == class || (shape.class > class && !self.is_exact)
    }
}

/// Equal rows or columns. A row's size is its class, and a column's its length.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub size: u32,
    pub count: u32,
}

impl Lines {
    /// As the limit of [`Open`]: how many more lines of this size it allows.
    pub fn most_of(self, size: u32) -> u32 {
        if size == self.size { self.count } else { u32::MAX }
    }
}

/// The longest columns and the widest rows come first.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub columns: SmallVec<[Lines; 6]>,
    pub rows: SmallVec<[Lines; 6]>,
}

impl Group {
    pub fn width(&self, view: &View) -> u32 {
        self.rows.iter().map(|rows| view.class_widths[rows.size as usize] * rows.count).sum()
    }

    pub fn length(&self) -> u32 {
        self.columns.iter().map(|columns| columns.size * columns.count).sum()
    }
}

/// Adds lines that are no larger than the others.
pub(super) fn add(lines: &mut SmallVec<[Lines; 6]>, size: u32, count: u32) {
    match lines.last_mut().filter(|last| last.size == size) {
        Some(last) => last.count += count,
        None => lines.push(Lines { size, count }),
    }
}

/// How many more lines of a size there can be, if each needs one of so many pieces, and `most` fit.
pub(super) fn further_lines(lines: &[Lines], size: u32, pieces: u64, most: u32) -> u32 {
    let so_far = lines.last().filter(|last| last.size == size).map_or(0, |last| last.count);
    pieces.saturating_sub(so_far.into()).min(most.into()) as u32
}

/// What a group may still get: lines no larger than these, and of their size no more than their count.
#[derive(Clone, Copy)]
pub(super) enum Open {
    Columns(Lines),
    Rows(Lines),
}

impl Open {
    /// A new group may get any column.
    pub const ANY_COLUMN: Self = Self::Columns(Lines { size: u32::MAX, count: u32::MAX });
    /// A group whose columns are complete may get any row.
    pub const ANY_ROW: Self = Self::Rows(Lines { size: 0, count: u32::MAX });

    pub fn columns(self) -> Lines {
        if let Self::Columns(limit) = self { limit } else { Lines { size: 0, count: 0 } }
    }

    pub fn rows(self) -> Lines {
        if let Self::Rows(limit) = self { limit } else { Self::ANY_ROW.rows() }
    }
}

#[derive(Clone)]
pub(super) struct GroupNode {
    pub view: usize,
    pub bound: i64,
    pub complete: Rc<[Group]>,
    /// The open group, which is the last so far.
    pub group: Group,
    pub open: Open,
    /// The classes that the open group's further rows may have.
    pub classes: Rc<BitVec>,
    /// The best so far.
    pub multipliers: Rc<[i64]>,
    /// The bundle's step size.
    pub step_size: f64,
}

/// The widths that a node leaves.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// What is left of the sheet.
    pub open: u32,
    /// What the open group has taken.
    pub used: u32,
    /// The most that it may take in all. Groups can be reordered, so they come in falling width.
    pub most: u32,
    /// The groups that may follow.
    pub groups_left: u64,
}

impl Room {
    pub fn after(self, width: u32) -> Self {
        Self { open: self.open - width, used: self.used + width, ..self }
    }

    pub fn for_rows(self) -> u32 {
        self.open.min(self.most - self.used)
    }

    /// For the later groups, if the open one is complete.
    pub fn for_later_groups(self) -> u32 {
        u64::from(self.open).min(self.groups_left * u64::from(self.used)) as u32
    }
}

impl GroupNode {
    /// All patterns of the view with this number.
    pub fn root(number: usize, view: &View, bound: i64, multipliers: Rc<[i64]>) -> Self {
        Self {
            view: number,
            bound,
            complete: Rc::new([]),
            group: Group::default(),
            open: Open::ANY_COLUMN,
            classes: Rc::new(BitVec::repeat(true, view.class_widths.len())),
            multipliers,
            step_size: 0.0,
        }
    }

    /// The complete groups and the open one.
    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.complete.iter().chain([&self.group])
    }

    pub fn room(&self, Setting { view, groups, .. }: &Setting) -> Room {
        let taken: u32 = self.complete.iter().map(|group| group.width(view)).sum();
        let most = self.complete.last().map_or(view.width, |group| group.width(view));
        let groups_left = (groups - self.complete.len() - 1) as u64;
        Room { open: view.width - taken, used: 0, most, groups_left }.after(self.group.width(view))
    }

    /// Siblings share their multipliers, so those count only for one of them, the first.
    pub fn bytes(&self, is_first: bool) -> usize {
        let lines = self.group.columns.len() + self.group.rows.len();
        let shared = if is_first { size_of_val(&self.multipliers[..]) } else { 0 };
        2 * size_of::<Self>() + lines * size_of::<Lines>() + self.classes.len() / 8 + shared
    }
}
