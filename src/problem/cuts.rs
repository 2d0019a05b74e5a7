//! What a pattern costs at the saw, and what it leaves over.

use super::walk::{Copies, Holds};
use super::{Batch, Direction, Fit, Form, Item, Options, Order, Pattern, Rules, Sheet, Strip};

/// The saw's work: the margins, the cuts of every stage, and the trimming of pieces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cuts {
    /// How many cuts.
    pub count: u128,
    /// Their total length.
    pub length: u128,
    /// How many of the cuts trim a piece.
    #[doc(hidden)]
    pub trimmed_pieces: u128,
}

impl Cuts {
    fn add(&mut self, count: u128, length: u64) {
        self.count = self.count.saturating_add(count);
        self.length = self.length.saturating_add(count.saturating_mul(length.into()));
    }

    fn add_times(&mut self, times: u64, more: Self) {
        self.count = self.count.saturating_add(more.count.saturating_mul(times.into()));
        self.length = self.length.saturating_add(more.length.saturating_mul(times.into()));
        self.trimmed_pieces += more.trimmed_pieces * u128::from(times);
    }
}

/// The piece that a pattern's last first cut leaves over, inside the margins. Of a bar it is the end.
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
        self.cuts_under(sheet, items, &options.rules)
    }

    #[doc(hidden)]
    pub fn cuts_under(&self, sheet: Sheet, items: &[Item], rules: &Rules) -> Cuts {
        let mut cuts = Cuts::default();
        let direction = self.first_cut();
        if self.strips().is_empty() {
            return cuts;
        }
        let whole = self.on(sheet, items, rules);
        let edges = |margins: &[u64]| margins.iter().filter(|&&margin| margin > 0).count() as u128;
        let (heads, sides) =
            direction.orient(edges(&rules.margins[..2]), edges(&rules.margins[2..]));
        let (strip_length, _) = direction.orient(sheet.length(), sheet.width());
        cuts.add(sides, strip_length);
        cuts.add(heads, whole.along.size());
        for panels in whole.walk(Copies::First) {
            cuts.add(
                u128::from(panels.saw.times) * u128::from(panels.cuts()),
                panels.saw.span.size(),
            );
            if matches!(panels.holds, Holds::Piece { length, .. } if length < panels.along.size()) {
                cuts.add(panels.copies().into(), panels.run.size);
                cuts.trimmed_pieces += u128::from(panels.copies());
            }
        }
        cuts
    }

    /// What it takes of a roll inside the margins. A strip along the roll ends with it, or `least_slack` before.
    #[doc(hidden)]
    pub fn length_used(&self, fit: Fit, least_slack: u64) -> u64 {
        if self.first_cut() == Direction::Width {
            return self.extent(fit.kerf).saturating_sub(fit.kerf);
        }
        let extents = || self.panels.iter().map(|strip| fit.extent(strip, Direction::Length));
        let longest = extents().max().unwrap_or(0);
        let leaves_sliver =
            extents().any(|extent| extent < longest && longest - extent < least_slack);
        longest.saturating_add(if leaves_sliver { least_slack } else { 0 })
    }

    /// The width of all strips, each with its kerf.
    #[doc(hidden)]
    pub fn extent(&self, kerf: u64) -> u64 {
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
            let Some((sheet, rules)) = self.setting_of(batch, &options.rules) else { continue };
            cuts.add_times(batch.sheets, batch.pattern.cuts_under(sheet, self.items(), &rules));
            if self.sheets()[batch.size].form() == Form::Roll {
                // One cut parts the job from the roll.
                cuts.add(batch.sheets.into(), sheet.width());
            }
        }
        cuts
    }

    /// The largest offcut of valid batches, by area; of equals, the last.
    pub fn offcut(&self, batches: &[Batch], options: &Options) -> Option<Offcut> {
        let offcut = |(batch, listed): (usize, &Batch)| {
            let (sheet, rules) = self.setting_of(listed, &options.rules)?;
            let (length, width) = rules.inside(sheet);
            let pattern = &listed.pattern;
            let (direction, used) = match (self.sheets()[listed.size].form(), pattern.first_cut()) {
                (Form::Bar, _) => {
                    let items = self.items();
                    let fit = Fit::new(&items, &rules);
                    (Direction::Width, pattern.length_used(fit, 0).saturating_add(rules.kerf))
                }
                (_, direction) => (direction, pattern.extent(rules.kerf)),
            };
            let (along, across) = direction.orient(length, width);
            let (length, width) =
                direction.orient(along, across.checked_sub(used).filter(|&left| left > 0)?);
            let (x, y) = rules.origin();
            let (past_x, past_y) = direction.orient(0, used);
            Some(Offcut { batch, x: x + past_x, y: y + past_y, length, width })
        };
        batches
            .iter()
            .enumerate()
            .filter_map(offcut)
            .max_by_key(|offcut| offcut.length * offcut.width)
    }
}
