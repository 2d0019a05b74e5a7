//! Hands a pattern to the caller: its counts, its placements and its cut tree.

use twocut::{Direction, Instance, Options, Pattern, Placement};

use crate::boundary::{Failure, fill, put};
use crate::options::{TWOCUT_ALONG_LENGTH, TWOCUT_ALONG_WIDTH};
use crate::tree::{panels_of, twocut_panel};

/// Where a piece lies, from the sheet's untrimmed corner. `x` and `length` are along the sheet's length.
#[repr(C)]
pub struct twocut_placement {
    pub item: usize,
    pub strip: u64,
    pub x: u64,
    pub y: u64,
    pub length: u64,
    pub width: u64,
    pub rotated: bool,
}

/// What it takes to place a pattern's pieces.
pub(crate) struct Context {
    pub instance: Instance,
    pub options: Options,
}

pub(crate) fn first_cut(pattern: &Pattern) -> i32 {
    if pattern.first_cut() == Direction::Length { TWOCUT_ALONG_LENGTH } else { TWOCUT_ALONG_WIDTH }
}

impl Context {
    pub(crate) fn pieces(&self, pattern: &Pattern) -> u64 {
        pattern.counts(&self.instance).iter().sum()
    }

    /// Fills in the placements on the instance's one sheet.
    pub(crate) unsafe fn place(
        &self,
        pattern: &Pattern,
        placements: *mut twocut_placement,
        length: usize,
    ) -> Result<(), Failure> {
        let placed = pattern.placements(&self.instance, &self.options);
        unsafe { self.fill_placements(pattern, placed, placements, length) }
    }

    pub(crate) unsafe fn fill_placements(
        &self,
        pattern: &Pattern,
        placed: impl Iterator<Item = Placement>,
        placements: *mut twocut_placement,
        length: usize,
    ) -> Result<(), Failure> {
        let placed =
            placed.map(|Placement { item, strip, x, y, length, width, rotated, .. }| {
                twocut_placement { item, strip, x, y, length, width, rotated }
            });
        unsafe { fill(placements, length, self.pieces(pattern), "placements", placed) }
    }

    pub(crate) unsafe fn fill_counts(
        &self,
        pattern: &Pattern,
        counts: *mut u64,
        length: usize,
    ) -> Result<(), Failure> {
        let pieces = pattern.counts(&self.instance);
        unsafe { fill(counts, length, pieces.len() as u64, "counts", pieces.into_iter()) }
    }

    /// Without an array, it only sets `length`.
    pub(crate) unsafe fn fill_tree(
        &self,
        pattern: &Pattern,
        panels: *mut twocut_panel,
        length: *mut usize,
    ) -> Result<(), Failure> {
        let tree = panels_of(pattern, self.instance.items());
        if panels.is_null() || length.is_null() {
            return unsafe { put(length, "length", || Ok(tree.len())) };
        }
        unsafe { fill(panels, *length, tree.len() as u64, "panels", tree.into_iter()) }
    }
}
