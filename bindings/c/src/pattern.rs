//! A caller's cut tree, read as a pattern.

use std::iter::Peekable;
use std::slice::Iter;

use twocut::{Direction, Item, MAX_STAGES, Options, Pattern, Pieces};
use twocut_problem::Panel;

use crate::boundary::{Failure, MAX_LENGTH, array, bad_input};
use crate::options::{TWOCUT_ALONG_LENGTH, TWOCUT_ALONG_WIDTH};
use crate::tree::{TWOCUT_NO_ITEM, size_at, twocut_panel};

/// Anyone's way to cut a sheet. Only a plan looks at `sheet` and `sheets`.
#[repr(C)]
pub struct twocut_pattern {
    /// `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
    pub first_cut: i32,
    /// The cut tree, as `twocut_solution_tree` gives it. Strips in a row with the same second cuts are one group.
    pub panels: *const twocut_panel,
    pub panel_count: usize,
    /// The place of its size in the instance.
    pub sheet: usize,
    /// How many sheets are cut so.
    pub sheets: u64,
}

impl twocut_pattern {
    /// Any tree is read, and the checker tells whether it can be cut.
    pub(crate) unsafe fn read(
        &self,
        items: &[Item],
        options: &Options,
    ) -> Result<Pattern, Failure> {
        let first_cut = match self.first_cut {
            TWOCUT_ALONG_LENGTH => Direction::Length,
            TWOCUT_ALONG_WIDTH => Direction::Width,
            _ => return Err(bad_input("a pattern's first cut is along the length or the width")),
        };
        let panels = unsafe { array(self.panels, self.panel_count, 0..=MAX_LENGTH, "panels") }?;
        refuse_wrong_stages(panels)?;
        let mut reader = Reader { items, first_cut, panels: panels.iter().peekable() };
        let mut strips = reader.panels_of(1);
        if options.rules.pattern_type.groups().is_some() {
            number_groups(&mut strips, panels);
        }
        Ok(Pattern::of(first_cut, strips))
    }
}

fn refuse_wrong_stages(panels: &[twocut_panel]) -> Result<(), Failure> {
    let mut highest = 1;
    for (place, panel) in panels.iter().enumerate() {
        if !(1..=highest).contains(&panel.stage) {
            let stage = panel.stage;
            return Err(bad_input(format!(
                "panel {place}: expected a stage from 1 to {highest}, not {stage}"
            )));
        }
        let may_be_cut = panel.item == TWOCUT_NO_ITEM && panel.stage < MAX_STAGES as u64;
        highest = panel.stage + u64::from(may_be_cut);
    }
    Ok(())
}

struct Reader<'a> {
    items: &'a [Item],
    first_cut: Direction,
    panels: Peekable<Iter<'a, twocut_panel>>,
}

impl Reader<'_> {
    /// The next panels of this stage, each with all that is in it.
    fn panels_of(&mut self, stage: u64) -> Vec<Panel> {
        let mut panels = Vec::new();
        while let Some(panel) = self.panels.next_if(|panel| panel.stage == stage) {
            panels.push(self.whole(panel));
        }
        panels
    }

    fn whole(&mut self, panel: &twocut_panel) -> Panel {
        if panel.item != TWOCUT_NO_ITEM {
            return Panel::row(panel.size, panel.repeat, [pieces(panel, 1)]);
        }
        let stage = panel.stage + 1;
        let mut inside = self.panels.clone().take_while(|inner| inner.stage >= stage);
        if !inside.all(|inner| self.has_its_pieces_size(inner)) {
            return Panel::of(panel.size, panel.repeat, self.panels_of(stage));
        }
        let row = std::iter::from_fn(|| self.panels.next_if(|inner| inner.stage == stage));
        Panel::row(panel.size, panel.repeat, row.map(|inner| pieces(inner, inner.repeat)))
    }

    /// An unknown item counts as such a piece, so that the checker names it.
    fn has_its_pieces_size(&self, panel: &twocut_panel) -> bool {
        let fills = |item| size_at(item, panel.rotated, self.first_cut, panel.stage) == panel.size;
        panel.item != TWOCUT_NO_ITEM && self.items.get(pieces(panel, 1).item()).is_none_or(fills)
    }
}

fn pieces(panel: &twocut_panel, count: u64) -> Pieces {
    Pieces::new(usize::try_from(panel.item).unwrap_or(usize::MAX), count, panel.rotated)
}

/// A strip starts a group where its second cuts are not those of the strip before.
fn number_groups(strips: &mut [Panel], panels: &[twocut_panel]) {
    let mut group = 0_u32;
    let mut earlier = None;
    for (strip, tree) in strips.iter_mut().zip(panels.chunk_by(|_, next| next.stage > 1)) {
        let cells = cells_of(tree);
        if earlier.is_some_and(|earlier| earlier != cells) {
            group = group.saturating_add(1);
        }
        strip.group = Some(group);
        earlier = Some(cells);
    }
}

/// So many cells in a row of one length.
#[derive(PartialEq)]
struct Cells {
    length: u64,
    count: u128,
}

fn cells_of(strip: &[twocut_panel]) -> Vec<Cells> {
    let cells = Vec::from_iter(strip.iter().filter(|panel| panel.stage == 2 && panel.repeat > 0));
    let runs = cells.chunk_by(|cell, next| cell.size == next.size).map(|run| Cells {
        length: run[0].size,
        count: run.iter().map(|cell| u128::from(cell.repeat)).sum(),
    });
    runs.collect()
}
