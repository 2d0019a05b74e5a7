//! Checks the rules that depend on where things lie: strip limits, the least waste and defects. Like the
//! checker, it shares no code with the search. The pattern fits its sheet by now, so no sum overflows.

use super::band::Interval;
use super::{Defect, Direction, Item, Limit, Panel, Pattern, Pieces, Rules, Sheet, Violation};

pub(super) fn check_positions(
    sheet: Sheet,
    defects: &[Defect],
    items: &[Item],
    rules: &Rules,
    pattern: &Pattern,
) -> Result<(), Violation> {
    let check = Check { items, rules };
    let direction = pattern.first_cut();
    let (x, y) = rules.origin();
    let (length, width) = rules.inside(sheet);
    let (along, across) = direction.orient(Interval::new(x, length), Interval::new(y, width));
    let mut edge = across.start;
    for (strip, panel) in pattern.panels.iter().enumerate().filter(|(_, panel)| panel.repeat > 0) {
        if let Some(limit) = check.broken_limit(panel) {
            return Err(Violation::StripOutOfLimits { strip, width: panel.size, limit });
        }
        if let Some(width) = check.sliver_in(panel, direction, along.size()) {
            return Err(Violation::WasteTooNarrow { strip: Some(strip), width });
        }
        for (defect, rectangle) in defects.iter().enumerate() {
            let (on, off) = direction.orient(
                Interval::new(rectangle.x(), rectangle.length()),
                Interval::new(rectangle.y(), rectangle.width()),
            );
            let corner = Sides { along: along.start, across: edge };
            if let Some(item) =
                check.piece_on(panel, direction, corner, Sides { along: on, across: off })
            {
                return Err(Violation::OnDefect { strip, item, defect });
            }
        }
        edge += (panel.size + rules.kerf) * panel.repeat;
    }
    match check.sliver(across.end + rules.kerf - edge).filter(|_| edge > across.start) {
        Some(width) => Err(Violation::WasteTooNarrow { strip: None, width }),
        None => Ok(()),
    }
}

/// Something along a panel's contents, and the same across them.
#[derive(Clone, Copy)]
struct Sides<T> {
    along: T,
    across: T,
}

/// A `direction` is the side along which a panel's contents follow each other.
struct Check<'a> {
    items: &'a [Item],
    rules: &'a Rules,
}

impl Check<'_> {
    /// The limit that a strip's width breaks. A strip of waste may have any width.
    fn broken_limit(&self, strip: &Panel) -> Option<Limit> {
        match strip.size {
            _ if strip.piece_count() == 0 => None,
            width if width < self.rules.min_strip => Some(Limit::MinStrip),
            width => self.rules.max_strip.filter(|&most| width > most).map(|_| Limit::MaxStrip),
        }
    }

    /// What a cut leaves of `slack`, if that is too little.
    fn sliver(&self, slack: u64) -> Option<u64> {
        let waste = slack.saturating_sub(self.rules.kerf);
        (slack > 0 && waste < self.rules.min_waste).then_some(waste)
    }

    /// Each lot of a row, with a piece's size along the row and across it.
    fn row<'p>(
        &'p self,
        panel: &'p Panel,
        direction: Direction,
    ) -> impl Iterator<Item = (&'p Pieces, (u64, u64))> {
        let lots = panel.pieces.iter().filter(|lot| panel.panels.is_empty() && lot.count() > 0);
        lots.filter_map(move |lot| Some((lot, lot.sides(self.items, direction)?)))
    }

    /// The width of any waste that is too narrow, in a panel of this length.
    fn sliver_in(&self, panel: &Panel, direction: Direction, length: u64) -> Option<u64> {
        if panel.piece_count() == 0 {
            return (panel.size < self.rules.min_waste).then_some(panel.size);
        }
        let mut taken = 0;
        let mut sliver = None;
        for (lot, (along, across)) in self.row(panel, direction) {
            sliver = sliver.or(self.sliver(panel.size - across));
            taken += (along + self.rules.kerf) * lot.count();
        }
        for inner in panel.panels.iter().filter(|inner| inner.repeat > 0) {
            sliver = sliver.or_else(|| self.sliver_in(inner, direction.other(), panel.size));
            taken += (inner.size + self.rules.kerf) * inner.repeat;
        }
        sliver.or(self.sliver(length + self.rules.kerf - taken))
    }

    /// The starts of those of `count` equal parts that overlap a `defect`, where the first part is `first`. Any between
    /// the first and the last that overlap lies wholly within it, so one stands for those.
    fn overlapping(
        &self,
        first: Interval,
        count: u64,
        defect: Interval,
    ) -> impl Iterator<Item = u64> {
        let pitch = first.size() + self.rules.kerf;
        let start = (defect.start + 1).saturating_sub(first.end).div_ceil(pitch);
        let end = defect.end.saturating_sub(first.start).div_ceil(pitch).min(count);
        let last = (end > start + 2).then(|| end - 1);
        (start..end).take(2).chain(last).map(move |index| first.start + index * pitch)
    }

    /// An item that overlaps a defect, in any copy of a panel whose first copy starts at `corner`.
    fn piece_on(
        &self,
        panel: &Panel,
        direction: Direction,
        corner: Sides<u64>,
        defect: Sides<Interval>,
    ) -> Option<usize> {
        let first_copy = Interval::new(corner.across, panel.size);
        self.overlapping(first_copy, panel.repeat, defect.across).find_map(|edge| {
            let mut start = corner.along;
            for (lot, (along, across)) in self.row(panel, direction) {
                let mut hit =
                    self.overlapping(Interval::new(start, along), lot.count(), defect.along);
                if edge + across > defect.across.start && hit.next().is_some() {
                    return Some(lot.item());
                }
                start += (along + self.rules.kerf) * lot.count();
            }
            let turned = Sides { along: defect.across, across: defect.along };
            panel.panels.iter().filter(|inner| inner.repeat > 0).find_map(|inner| {
                let corner = Sides { along: edge, across: start };
                start += (inner.size + self.rules.kerf) * inner.repeat;
                self.piece_on(inner, direction.other(), corner, turned)
            })
        })
    }
}
