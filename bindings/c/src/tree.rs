//! A pattern's cut tree, as an array.

use twocut::{Direction, Pattern, Pieces, Stack, Strip};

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

struct Listing<'a> {
    context: &'a Context,
    along_length: bool,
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
            let (item, rotated) = (&self.context.0.items()[lot.item()], lot.rotated());
            let size = if self.along_length ^ stage.is_multiple_of(2) ^ rotated {
                item.length()
            } else {
                item.width()
            };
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
        let mut listing = Listing {
            context: self,
            along_length: pattern.first_cut() == Direction::Length,
            panels: Vec::new(),
        };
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
