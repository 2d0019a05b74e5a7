//! Cuts a pattern again from a supply of pieces, which may run out or hand out other items of the
//! same size. Repeated strips and stacks are split only where their copies come to differ.

use smallvec::SmallVec;

use super::{Pattern, Pieces, Stack, Strip};

pub(crate) type Lots = SmallVec<[Pieces; 4]>;

pub(crate) trait Supply {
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
    pub(crate) fn trimmed(&self, left: &mut [u64]) -> Self {
        self.drawn_from(left)
    }

    /// Strips and stacks keep their sizes, and those that get no piece are left out. A group's empty cells stay.
    pub(crate) fn drawn_from(&self, supply: &mut (impl Supply + ?Sized)) -> Self {
        let (mut strips, mut latest) = (Vec::<Strip>::with_capacity(self.strips().len()), None);
        for strip in self.strips() {
            let mut left = strip.repeat();
            while left > 0 {
                let repeat = equal_copies(supply, strip.pieces(), left);
                let drawn = match strip.stacks() {
                    [] => Strip::new(strip.width(), repeat, draw(supply, strip.pieces(), repeat)),
                    _ => {
                        Strip::of_stacks(strip.width(), repeat, draw_stacks(supply, strip, repeat))
                    }
                };
                if !drawn.pieces().is_empty() {
                    let is_next = std::mem::replace(&mut latest, strip.group) != strip.group;
                    let before = strips.last().and_then(Strip::group);
                    let group =
                        strip.group.map(|_| before.map_or(0, |own| own + u32::from(is_next)));
                    strips.push(Strip { group, ..drawn });
                }
                left -= repeat;
            }
        }
        Self::new(self.first_cut(), strips)
    }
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

fn draw(supply: &mut (impl Supply + ?Sized), lots: &[Pieces], times: u64) -> Lots {
    let mut drawn = Lots::new();
    lots.iter().for_each(|&lot| supply.draw(lot, times, &mut drawn));
    drawn
}

/// The stacks of one of so many `strips`, which come out the same.
fn draw_stacks(supply: &mut (impl Supply + ?Sized), strip: &Strip, strips: u64) -> Vec<Stack> {
    let mut drawn = Vec::with_capacity(strip.stacks().len());
    for stack in strip.stacks() {
        let mut left = stack.repeat();
        while left > 0 {
            let repeat = equal_copies(supply, stack.pieces(), left);
            let lots = draw(supply, stack.pieces(), repeat * strips);
            let stays = !lots.is_empty() || strip.group.is_some();
            drawn.extend(stays.then(|| Stack::new(stack.length(), repeat, lots)));
            left -= repeat;
        }
    }
    drawn
}
