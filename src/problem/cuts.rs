//! What a pattern costs at the saw, and what it leaves over.

use super::walk::{Copies, Holds};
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
        let (rules, whole) = (&options.rules, self.on(sheet, items, &options.rules));
        let edges = |margins: &[u64]| margins.iter().filter(|&&margin| margin > 0).count() as u128;
        let (heads, sides) =
            direction.orient(edges(&rules.margins[..2]), edges(&rules.margins[2..]));
        cuts.add(sides, direction.orient(sheet.length(), sheet.width()).0);
        cuts.add(heads, whole.along.1);
        for panels in whole.walk(Copies::First) {
            let ((_, length), times) = panels.saw;
            cuts.add(u128::from(times) * u128::from(panels.cuts()), length);
            if matches!(panels.holds, Holds::Piece { length, .. } if length < panels.along.1) {
                cuts.add(panels.copies().into(), panels.run.size);
            }
        }
        cuts
    }

    /// `(length, width, number)` of the waste that the cuts leave inside the margins, by the sheet's sides.
    #[cfg(feature = "formats")]
    pub(crate) fn remnants<'a>(
        &'a self,
        sheet: Sheet,
        items: &'a [Item],
        rules: &super::Rules,
    ) -> impl Iterator<Item = (u64, u64, u64)> + use<'a> {
        let (whole, kerf) = (self.on(sheet, items, rules), rules.kerf);
        [whole].into_iter().chain(whole.walk(Copies::First)).filter_map(move |panels| {
            let (start, size) = panels.along;
            let used = match panels.holds {
                Holds::Piece { length, .. } => length + kerf,
                Holds::Inside(..) => panels
                    .inside()
                    .last()
                    .map_or(0, |last| last.run.start_of(last.run.count) - start),
            };
            let (length, width) =
                panels.direction.orient(size.saturating_sub(used), panels.run.size);
            (length > 0 && width > 0).then_some((length, width, panels.copies()))
        })
    }

    /// The width of all strips, each with its kerf.
    pub(crate) fn extent(&self, kerf: u64) -> u64 {
        let width =
            |strip: &Strip| strip.width().saturating_add(kerf).saturating_mul(strip.repeat());
        self.strips().iter().map(width).fold(0, u64::saturating_add)
    }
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
            let (length, width) = options.rules.inside(self.sheets().get(*size)?.sheet());
            let (direction, used) = (pattern.first_cut(), pattern.extent(options.rules.kerf));
            let (along, across) = direction.orient(length, width);
            let (length, width) =
                direction.orient(along, across.checked_sub(used).filter(|&left| left > 0)?);
            let (origin, shift) = (options.rules.origin(), direction.orient(0, used));
            Some(Offcut { batch, x: origin.0 + shift.0, y: origin.1 + shift.1, length, width })
        };
        batches
            .iter()
            .enumerate()
            .filter_map(offcut)
            .max_by_key(|offcut| offcut.length * offcut.width)
    }
}
