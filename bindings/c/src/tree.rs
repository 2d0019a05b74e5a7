//! A pattern's cut tree, as an array.

use twocut::{Direction, Item, Pattern, Pieces, Stack, Strip};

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

/// Lists each panel before those inside it.
pub(crate) fn panels_of(pattern: &Pattern, items: &[Item]) -> Vec<twocut_panel> {
    let mut listing = Listing { items, first_cut: pattern.first_cut(), panels: Vec::new() };
    pattern.strips().iter().for_each(|strip| listing.add_strip(1, strip));
    listing.panels
}

struct Listing<'a> {
    items: &'a [Item],
    first_cut: Direction,
    panels: Vec<twocut_panel>,
}

impl Listing<'_> {
    /// Adds a panel, and the row of pieces that it is cut into.
    fn add(&mut self, stage: u64, size: u64, repeat: u64, row: &[Pieces]) {
        let item = TWOCUT_NO_ITEM;
        self.panels.push(twocut_panel { stage, size, repeat, item, rotated: false });
        for lot in row {
            self.panels.push(twocut_panel {
                stage: stage + 1,
                size: size_at(&self.items[lot.item()], lot.rotated(), self.first_cut, stage + 1),
                repeat: lot.count(),
                item: lot.item() as u64,
                rotated: lot.rotated(),
            });
        }
    }

    fn add_strip(&mut self, stage: u64, strip: &Strip) {
        let row = if strip.stacks().is_empty() { strip.pieces() } else { &[] };
        self.add(stage, strip.width(), strip.repeat(), row);
        strip.stacks().iter().for_each(|stack| self.add_stack(stage + 1, stack));
    }

    fn add_stack(&mut self, stage: u64, stack: &Stack) {
        let row = if stack.strips().is_empty() { stack.pieces() } else { &[] };
        self.add(stage, stack.length(), stack.repeat(), row);
        stack.strips().iter().for_each(|strip| self.add_strip(stage + 1, strip));
    }
}
