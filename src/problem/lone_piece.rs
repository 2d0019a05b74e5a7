//! One piece by itself on a sheet with saw limits and defects: where it can lie, and the proof that it can lie nowhere.
//!
//! Take any pattern with the piece, and turn the other pieces into waste. That leaves a pattern with the piece alone, in
//! which no waste is narrower than the least waste or than the shortest side of a piece. So if the piece cannot lie alone
//! under that weaker rule, no pattern has it.

use std::ops::Range;

use super::{
    Defect, Direction, Form, Item, ItemSize, Limit, Order, Panel, Pattern, Pieces, Rules, Site,
    Sizes, StockSheet,
};

/// A pattern with one piece in this direction and orientation, if there is any.
///
/// The positions at which the piece may start form closed intervals. It is enough to try the first point of each: the
/// edge, the end of the least gap, the end of a defect, and where the piece or the greatest strip meets the far edge.
pub fn alone(
    sizes: &Sizes,
    size: &ItemSize,
    direction: Direction,
    rotated: bool,
) -> Option<Pattern> {
    let (along, across) = sizes.lying(size, direction, rotated)?;
    let [along, across, kerf] = [along, across, sizes.kerf].map(u64::from);
    let (length, width) = direction.orient(u64::from(sizes.length), u64::from(sizes.width));
    let unconstrained =
        Site { least_slack: 0, least_gap: kerf + 1, strips: sizes.strips, defects: Vec::new() };
    let site = sizes.site.as_deref().unwrap_or(&unconstrained);
    let (least_strip, greatest_strip) = site.strips;
    let strip_widths = u64::from(least_strip).max(across)..=u64::from(greatest_strip);
    let may_trim = !(sizes.exact && sizes.pattern_type.has_plain_strips());
    let defects = site.defects.iter().map(|(x, y)| direction.orient(x, y));

    // Whether a part may start so far into its room, and leaves no sliver after it.
    let may_lie = |start: u64, size: u64, room: u64| {
        let slack = room.checked_sub(start + size);
        (start == 0 || start >= site.least_gap)
            && slack.is_some_and(|slack| site.allows_slack(slack))
    };
    let overlaps = |span: &Range<u64>, start, size| span.end > start && span.start < start + size;
    let strip_from = |y: u64| {
        let trimmed = (across + site.least_slack).max(least_strip.into());
        [across, trimmed, width.saturating_sub(y)].into_iter().find(|&strip| {
            strip_widths.contains(&strip)
                && (strip == across || (may_trim && site.allows_slack(strip - across)))
                && may_lie(y, strip, width)
        })
    };
    let start_in_strip = |y: u64| {
        let in_the_way = defects.clone().filter(|(_, span)| overlaps(span, y, across));
        let in_the_way = Vec::from_iter(in_the_way.map(|(span, _)| span));
        let ends = in_the_way.iter().map(|span| span.end);
        [0, site.least_gap, length - along].into_iter().chain(ends).find(|&x| {
            may_lie(x, along, length) && !in_the_way.iter().any(|span| overlaps(span, x, along))
        })
    };

    let edges = [0, site.least_gap, width - across, width.saturating_sub(greatest_strip.into())];
    edges.into_iter().chain(defects.clone().map(|(_, span)| span.end)).find_map(|y| {
        let strip_width = strip_from(y)? - kerf;
        let x = start_in_strip(y)?;
        let piece = [Pieces::new(size.item as usize, 1, rotated)];
        let gap = |end: u64| (end > 0).then(|| Panel::row(end - kerf, 1, []));
        let strip = match gap(x) {
            Some(gap) => Panel::of(strip_width, 1, [gap, Panel::row(along - kerf, 1, piece)]),
            None => Panel::row(strip_width, 1, piece),
        };
        Some(Pattern::of(direction, gap(y).into_iter().chain([strip])))
    })
}

/// A pattern with one piece in any direction and orientation, if there is any.
pub fn any_alone(sizes: &Sizes, size: &ItemSize) -> Option<Pattern> {
    let either_way =
        |&direction| [false, true].into_iter().find_map(|turn| alone(sizes, size, direction, turn));
    sizes.directions.iter().find_map(either_way)
}

impl Rules {
    /// The weaker rules under which any piece of a pattern could also lie alone. No piece has a side below
    /// `shortest_side`.
    pub fn for_a_lone_piece(&self, shortest_side: u64, defects: &[Defect]) -> Self {
        // In a stack, other pieces may move it away from its strip's edge and so past a defect.
        let may_be_moved = self.pattern_type.most_stages() > 2 && !defects.is_empty();
        Self {
            min_waste: self.min_waste.min(shortest_side),
            min_strip: if may_be_moved { 0 } else { self.min_strip },
            ..*self
        }
    }
}

impl Order {
    /// The shortest side of these items. On bars only lengths count.
    #[doc(hidden)]
    pub fn shortest_side(&self, items: &[usize]) -> u64 {
        let side = |&item: &usize| {
            let item = &self.items()[item];
            let is_bar = |stock: &StockSheet| stock.form() == Form::Bar;
            let mut stock = self.sheets().iter().filter(|stock| stock.serves(item.material()));
            if stock.all(is_bar) { item.length() } else { item.length().min(item.width()) }
        };
        items.iter().map(side).min().unwrap_or(u64::MAX)
    }
}

/// The limit that provably keeps an item off stock that is large enough for it. No piece of its material has a side
/// below `shortest_side`. The rules must be valid.
pub fn ruled_out(
    item: &Item,
    shortest_side: u64,
    stock: &StockSheet,
    rules: &Rules,
) -> Option<Limit> {
    let rules = rules.on(stock);
    rules.restriction(stock.defects())?;
    let fits = |rules: Rules, defects: &[Defect]| {
        let rules = rules.for_a_lone_piece(shortest_side, defects);
        let sizes = Sizes::of(rules.inside(stock.sheet()), std::slice::from_ref(item), &rules);
        let sizes = sizes.with_site(&rules, defects);
        sizes.items.iter().any(|size| any_alone(&sizes, size).is_some())
    };
    let with_strip_limits = Rules { min_waste: 0, ..rules };
    let with_greatest_strip = Rules { min_strip: 0, ..with_strip_limits };
    let without_limits = Rules { max_strip: None, ..with_greatest_strip };
    if !fits(without_limits, &[]) {
        return None;
    }
    [
        (Limit::MaxStrip, with_greatest_strip, &[][..]),
        (Limit::MinStrip, with_strip_limits, &[]),
        (Limit::MinWaste, rules, &[]),
        (Limit::Defects, rules, stock.defects()),
    ]
    .into_iter()
    .find_map(|(limit, rules, defects)| (!fits(rules, defects)).then_some(limit))
}
