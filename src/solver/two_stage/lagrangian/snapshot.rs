//! What a proof needs to know of an evaluation.

use super::evaluation::Evaluated;
use super::relaxation::Loaded;
use super::tables::Relaxation;

#[derive(Default)]
pub(crate) struct Snapshot {
    /// `(shape, its item type's multiplier)`
    pub multipliers: Vec<(u32, i64)>,
    /// How many shapes, classes and next strips have not been ruled out before it.
    pub options: usize,
}

impl Relaxation {
    fn snapshot(&self, needed: i64) -> Snapshot {
        let multipliers =
            self.sources.iter().map(|&(slot, shape)| (shape, self.slots[slot as usize].multiplier));
        let entries =
            self.strips.entries.iter().chain(&self.sheet.entries).filter(|entry| entry.count > 0);
        let next = self.classes.iter().map(|class| class.next_bound).chain([self.closed_bound]);
        Snapshot {
            multipliers: multipliers.collect(),
            options: entries.count() + next.filter(|&bound| bound >= needed).count(),
        }
    }
}

impl Loaded<'_> {
    pub fn snapshot(&self, needed: i64) -> Snapshot {
        self.0.snapshot(needed)
    }
}

impl Evaluated<'_> {
    pub fn snapshot(&self, needed: i64) -> Snapshot {
        self.0.snapshot(needed)
    }
}
