//! A pattern's cut tree, as an array.

use twocut::{Direction, Item, Pattern, Pieces, Stack, Strip};

use crate::boundary::{Failure, fill, put};
use crate::solution::Context;

/// The `item` of a panel that is no piece.
pub const TWOCUT_NO_ITEM: u64 = 0xFFFF_FFFF_FFFF_FFFF;

/// Equal rectangles that the cuts of one stage free, a kerf apart. The panels that follow it, while their
/// stage is higher, are cut from each of them. One without any, and without an item, is a gap.
#[repr(C)]
pub struct twocut_panel {
    /// 1 for the sheet's strips, 2 for what those are cut into, and so on.
    pub stage: u64,
    /// Between two of those cuts.
    pub size: u64,
    pub repeat: u64,
    /// The piece that it is after any trimming, or `TWOCUT_NO_ITEM`.
    pub item: u64,
    pub rotated: bool,
}

/// A piece's side between two cuts of this stage.
pub(crate) fn size_at(item: &Item, is_rotated: bool, first_cut: Direction, stage: u64) -> u64 {
    let cuts_run_along_length = (first_cut == Direction::Length) != stage.is_multiple_of(2);
    if cuts_run_along_length == is_rotated { item.length() } else { item.width() }
}

struct Listing<'a> {
    context: &'a Context,
    first_cut: Direction,
    panels: Vec<twocut_panel>,
}

impl Listing<'_> {
    fn push(&mut self, stage: u64, size: u64, repeat: u64, row: &[Pieces]) {
        self.panels.push(twocut_panel {
            stage,
            size,
            repeat,
            item: TWOCUT_NO_ITEM,
            rotated: false,
        });
        for lot in row {
            let rotated = lot.rotated();
            let item = &self.context.instance.items()[lot.item()];
            let size = size_at(item, rotated, self.first_cut, stage + 1);
            self.panels.push(twocut_panel {
                stage: stage + 1,
                size,
                repeat: lot.count(),
                item: lot.item() as u64,
                rotated,
            });
        }
    }

    fn strip(&mut self, stage: u64, strip: &Strip) {
        self.push(
            stage,
            strip.width(),
            strip.repeat(),
            if strip.stacks().is_empty() { strip.pieces() } else { &[] },
        );
        strip.stacks().iter().for_each(|stack| self.stack(stage + 1, stack));
    }

    fn stack(&mut self, stage: u64, stack: &Stack) {
        self.push(
            stage,
            stack.length(),
            stack.repeat(),
            if stack.strips().is_empty() { stack.pieces() } else { &[] },
        );
        stack.strips().iter().for_each(|strip| self.strip(stage + 1, strip));
    }
}

impl Context {
    /// Without an array, it only sets `length`.
    pub(crate) unsafe fn list(
        &self,
        pattern: &Pattern,
        panels: *mut twocut_panel,
        length: *mut usize,
    ) -> Result<(), Failure> {
        let mut listing =
            Listing { context: self, first_cut: pattern.first_cut(), panels: Vec::new() };
        pattern.strips().iter().for_each(|strip| listing.strip(1, strip));
        let count = listing.panels.len();
        unsafe {
            match panels.is_null() || length.is_null() {
                true => put(length, "length", || Ok(count)),
                false => fill(panels, *length, count as u128, "panels", listing.panels.into_iter()),
            }
        }
    }
}
