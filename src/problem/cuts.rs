//! What a pattern costs at the saw, and what it leaves over.

use super::runs::{Crosscut, StackRun, StripRun};
use super::{Batch, Item, Options, Order, Pattern, Sheet, Strip};

/// The saw's work: the margins, the cuts of every stage, and the trimming of pieces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cuts {
    /// How many cuts.
    pub count: u128,
    /// Their total length.
    pub length: u128,
}

impl Cuts {
    fn add(&mut self, count: u128, length: u64) {
        self.count = self.count.saturating_add(count);
        self.length = self.length.saturating_add(count.saturating_mul(length.into()));
    }

    fn add_times(&mut self, times: u64, more: Self) {
        self.count = self.count.saturating_add(more.count.saturating_mul(times.into()));
        self.length = self.length.saturating_add(more.length.saturating_mul(times.into()));
    }
}

/// The piece that a pattern's last first cut leaves over, inside the margins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offcut {
    /// The position of the batch that leaves it.
    pub batch: usize,
    /// Its start along the sheet's length, with the margin included.
    pub x: u64,
    /// Its start along the sheet's width.
    pub y: u64,
    /// Its extent along the sheet's length.
    pub length: u64,
    /// Its extent along the sheet's width.
    pub width: u64,
}

impl Pattern {
    /// The cuts that a valid pattern takes on `sheet`. A strip or a piece that ends at the edge needs
    /// none. Margins along the strips come off first, at the sheet's full size. A cut through a group counts once.
    pub fn cuts(&self, sheet: Sheet, items: &[Item], options: &Options) -> Cuts {
        let (mut cuts, direction) = (Cuts::default(), self.first_cut());
        if self.strips().is_empty() {
            return cuts;
        }
        let ((length, width), ends) = (options.inside(sheet), options.ends(sheet, direction));
        let (along, across) = direction.orient(length, width);
        let edges = |margins: &[u64]| margins.iter().filter(|&&margin| margin > 0).count() as u128;
        let (heads, sides) =
            direction.orient(edges(&options.margins[..2]), edges(&options.margins[2..]));
        cuts.add(sides, direction.orient(sheet.length(), sheet.width()).0);
        cuts.add(heads, across);
        for Crosscut { panels, strips } in self.crosscuts(items, options) {
            for stacks in strips[0].stacks() {
                cuts.add(
                    u128::from(panels.count) * u128::from(stacks.run.cuts(ends.0)),
                    panels.size,
                );
            }
            for strips in strips {
                cuts.add(strips.run.cuts(ends.1).into(), along);
                cuts.add_times(strips.run.count, within_stacks(strips));
            }
        }
        cuts
    }

    /// `(length, width, number)` of the waste that the cuts leave inside the margins, by the sheet's sides.
    #[cfg(feature = "formats")]
    pub(crate) fn remnants(
        &self,
        sheet: Sheet,
        items: &[Item],
        options: &Options,
    ) -> Vec<(u64, u64, u64)> {
        let (direction, kerf, mut all) = (self.first_cut(), options.kerf, Vec::new());
        let (inside, origin) = (options.inside(sheet), options.origin());
        let ((along, across), start) =
            (direction.orient(inside.0, inside.1), direction.orient(origin.0, origin.1).0);
        let mut add = |along: u64, across: u64, count: u64| {
            let (length, width) = direction.orient(along, across);
            all.extend((length > 0 && width > 0).then_some((length, width, count)));
        };
        let after = |run: super::Run| run.cut(run.count - 1) + kerf;
        add(along, across.saturating_sub(self.extent(kerf)), 1);
        for strips in self.runs(items, options) {
            let end = strips.stacks().last().map_or(start, |stacks| after(stacks.run));
            add((start + along).saturating_sub(end), strips.run.size, strips.run.count);
            for stacks in strips.stacks() {
                let count = strips.run.count * stacks.run.count;
                let end = stacks.pieces().last().map_or(0, |pieces| after(pieces.run));
                add(stacks.run.size, strips.run.size.saturating_sub(end), count);
                for pieces in stacks.pieces() {
                    let length = stacks.run.size.saturating_sub(pieces.length + kerf);
                    add(length, pieces.run.size, count * pieces.run.count);
                }
            }
        }
        all
    }

    /// The width of all strips, each with its kerf.
    pub(crate) fn extent(&self, kerf: u64) -> u64 {
        let width =
            |strip: &Strip| strip.width().saturating_add(kerf).saturating_mul(strip.repeat());
        self.strips().iter().map(width).fold(0, u64::saturating_add)
    }
}

fn within_stacks(strips: StripRun) -> Cuts {
    let (mut cuts, width) = (Cuts::default(), strips.run.size);
    for stacks in strips.stacks() {
        cuts.add_times(stacks.run.count, of_a_stack(stacks, width));
    }
    cuts
}

fn of_a_stack(stacks: StackRun, width: u64) -> Cuts {
    let (mut cuts, length) = (Cuts::default(), stacks.run.size);
    for pieces in stacks.pieces() {
        cuts.add(pieces.run.cuts(width).into(), length);
        if pieces.length < length {
            cuts.add(pieces.run.count.into(), pieces.run.size);
        }
    }
    cuts
}

impl Order {
    /// The cuts of all sheets of valid batches.
    pub fn cuts(&self, batches: &[Batch], options: &Options) -> Cuts {
        let mut cuts = Cuts::default();
        for batch in batches {
            let Some(stock) = self.sheets().get(batch.size) else { continue };
            cuts.add_times(batch.sheets, batch.pattern.cuts(stock.sheet(), self.items(), options));
        }
        cuts
    }

    /// The largest offcut of valid batches, by area; of equals, the last.
    pub fn offcut(&self, batches: &[Batch], options: &Options) -> Option<Offcut> {
        let offcut = |(batch, Batch { size, pattern, .. }): (usize, &Batch)| {
            let (length, width) = options.inside(self.sheets().get(*size)?.sheet());
            let (direction, used) = (pattern.first_cut(), pattern.extent(options.kerf));
            let (along, across) = direction.orient(length, width);
            let (length, width) =
                direction.orient(along, across.checked_sub(used).filter(|&left| left > 0)?);
            let (origin, shift) = (options.origin(), direction.orient(0, used));
            Some(Offcut { batch, x: origin.0 + shift.0, y: origin.1 + shift.1, length, width })
        };
        batches
            .iter()
            .enumerate()
            .filter_map(offcut)
            .max_by_key(|offcut| offcut.length * offcut.width)
    }
}
