//! Cuts a pattern again from a supply of pieces, which may run out or hand out other items of the
//! same size. Repeated panels are split only where their copies come to differ.

use super::{Lots, Panel, Pattern, Pieces};

pub trait Supply {
    /// How many of an item's next pieces all come out the same.
    fn alike(&self, item: usize) -> u64;
    /// Draws `lot` as many `times`, and adds what one time gave to `drawn`.
    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots);
}

/// The pieces of each item that are still wanted.
impl Supply for [u64] {
    fn alike(&self, item: usize) -> u64 {
        if self[item] == 0 { u64::MAX } else { self[item] }
    }

    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots) {
        let count = lot.count().min(self[lot.item()] / times);
        self[lot.item()] -= count * times;
        drawn.extend((count > 0).then(|| Pieces::new(lot.item(), count, lot.rotated())));
    }
}

impl Pattern {
    /// The pattern without the pieces beyond `left`, which it reduces.
    #[doc(hidden)]
    pub fn trimmed(&self, left: &mut [u64]) -> Self {
        self.drawn_from(left)
    }

    /// Panels keep their sizes, and those that get no piece are left out. Gaps and a group's empty cells stay.
    #[doc(hidden)]
    pub fn drawn_from(&self, supply: &mut (impl Supply + ?Sized)) -> Self {
        let mut strips = draw_panels(supply, &self.panels, 1, false);
        let groups =
            strips.chunk_by_mut(|a, b| a.group == b.group).filter(|chunk| chunk[0].group.is_some());
        for (group, number) in groups.zip(0..) {
            group.iter_mut().for_each(|strip| strip.group = Some(number));
        }
        Self { panels: strips, ..*self }
    }
}

/// The panels of one of so many `parents`, which come out the same.
fn draw_panels(
    supply: &mut (impl Supply + ?Sized),
    panels: &[Panel],
    parents: u64,
    keeps_waste: bool,
) -> Vec<Panel> {
    let mut drawn = Vec::with_capacity(panels.len());
    for &Panel { size, repeat: mut left, ref pieces, ref panels, group, .. } in panels {
        while left > 0 {
            let repeat = equal_copies(supply, pieces, left);
            let times = repeat * parents;
            let panel = if panels.is_empty() {
                let mut row = Lots::new();
                pieces.iter().for_each(|&lot| supply.draw(lot, times, &mut row));
                Panel::row(size, repeat, row)
            } else {
                Panel::of(size, repeat, draw_panels(supply, panels, times, group.is_some()))
            };
            drawn.extend(
                (keeps_waste || pieces.is_empty() || !panel.pieces.is_empty())
                    .then_some(Panel { group, ..panel }),
            );
            left -= repeat;
        }
    }
    drawn
}

/// How many copies of `lots` in a row come out the same, from 1 to `most`.
fn equal_copies(supply: &(impl Supply + ?Sized), lots: &[Pieces], most: u64) -> u64 {
    if most == 1 {
        return 1;
    }
    // An item comes twice if it is there both turned and unturned.
    let each = |item| lots.iter().filter(|lot| lot.item() == item).map(Pieces::count).sum::<u64>();
    let copies =
        lots.iter().filter_map(|lot| supply.alike(lot.item()).checked_div(each(lot.item())));
    copies.fold(most, u64::min).max(1)
}
