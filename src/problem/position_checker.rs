//! Checks the rules that depend on where things lie: strip limits, the least waste and defects. Like the
//! checker, it shares no code with the search. The pattern fits its sheet by now, so no sum overflows.

use super::{Defect, Direction, Item, Limit, Panel, Pattern, Pieces, Rules, Sheet, Violation};

pub(super) fn check_positions(
    (sheet, defects): (Sheet, &[Defect]),
    items: &[Item],
    rules: &Rules,
    pattern: &Pattern,
) -> Result<(), Violation> {
    let (check, direction) = (Check { items, rules }, pattern.first_cut());
    let ((x, y), (length, width)) = (rules.origin(), rules.inside(sheet));
    let ((along, mut start), (long, wide)) =
        (direction.orient(x, y), direction.orient(length, width));
    let end = start + wide;
    for (strip, panel) in pattern.panels.iter().enumerate().filter(|(_, panel)| panel.repeat > 0) {
        let limits = [
            (panel.size < rules.min_strip, Limit::MinStrip),
            (rules.max_strip.is_some_and(|most| panel.size > most), Limit::MaxStrip),
        ];
        if let Some((_, limit)) =
            limits.into_iter().find(|limit| limit.0 && panel.piece_count() > 0)
        {
            return Err(Violation::StripOutOfLimits { strip, width: panel.size, limit });
        }
        if let Some(width) = check.sliver_in(panel, direction, long) {
            return Err(Violation::WasteTooNarrow { strip: Some(strip), width });
        }
        for (defect, rectangle) in defects.iter().enumerate() {
            let spans = direction
                .orient((rectangle.x(), rectangle.length()), (rectangle.y(), rectangle.width()));
            if let Some(item) = check.piece_on(panel, direction, (along, start), spans) {
                return Err(Violation::OnDefect { strip, item, defect });
            }
        }
        start += (panel.size + rules.kerf) * panel.repeat;
    }
    match check.sliver(end + rules.kerf - start).filter(|_| start > end - wide) {
        Some(width) => Err(Violation::WasteTooNarrow { strip: None, width }),
        None => Ok(()),
    }
}

/// A start and a size.
type Span = (u64, u64);

/// A `direction` is the side along which a panel's contents follow each other.
struct Check<'a> {
    items: &'a [Item],
    rules: &'a Rules,
}

impl Check<'_> {
    /// What a cut leaves of `slack`, if that is too little.
    fn sliver(&self, slack: u64) -> Option<u64> {
        Some(slack.saturating_sub(self.rules.kerf))
            .filter(|&waste| slack > 0 && waste < self.rules.min_waste)
    }

    /// Each lot of a row, with a piece's size along it and across it.
    fn row<'p>(
        &'p self,
        panel: &'p Panel,
        direction: Direction,
    ) -> impl Iterator<Item = (&'p Pieces, (u64, u64))> {
        let lots = panel.pieces.iter().filter(|lot| panel.panels.is_empty() && lot.count() > 0);
        lots.filter_map(move |lot| Some((lot, lot.sides(self.items, direction)?)))
    }

    /// The width of any waste in a panel of this length that is too narrow.
    fn sliver_in(&self, panel: &Panel, direction: Direction, length: u64) -> Option<u64> {
        if panel.piece_count() == 0 {
            return (panel.size < self.rules.min_waste).then_some(panel.size);
        }
        let (mut taken, mut sliver) = (0, None);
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

    /// The starts of those of `count` equal parts that overlap a span. Any between the first and the last lies
    /// wholly within it, so one stands for those.
    fn overlapping(
        &self,
        (start, size): Span,
        count: u64,
        (from, extent): Span,
    ) -> impl Iterator<Item = u64> {
        let pitch = size + self.rules.kerf;
        let first = (from + 1).saturating_sub(start + size).div_ceil(pitch);
        let end = (from + extent).saturating_sub(start).div_ceil(pitch).min(count);
        let last = (end > first + 2).then(|| end - 1);
        (first..end).take(2).chain(last).map(move |index| start + index * pitch)
    }

    /// An item in any copy of a panel that overlaps a defect. The starts and the spans are along it and across.
    fn piece_on(
        &self,
        panel: &Panel,
        direction: Direction,
        starts: (u64, u64),
        defect: (Span, Span),
    ) -> Option<usize> {
        self.overlapping((starts.1, panel.size), panel.repeat, defect.1).find_map(|edge| {
            let mut at = starts.0;
            for (lot, (along, across)) in self.row(panel, direction) {
                if edge + across > defect.1.0
                    && self.overlapping((at, along), lot.count(), defect.0).next().is_some()
                {
                    return Some(lot.item());
                }
                at += (along + self.rules.kerf) * lot.count();
            }
            panel.panels.iter().filter(|inner| inner.repeat > 0).find_map(|inner| {
                let start = at;
                at += (inner.size + self.rules.kerf) * inner.repeat;
                self.piece_on(inner, direction.other(), (edge, start), (defect.1, defect.0))
            })
        })
    }
}
