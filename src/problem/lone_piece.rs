//! One piece by itself on a sheet with saw limits and defects: where it can lie, and the proof that it can lie nowhere.
//!
//! Take any pattern with the piece, and turn the other pieces into waste. That leaves a pattern with the piece alone, in
//! which no waste is narrower than the least waste or than the shortest side of a piece. So if the piece cannot lie alone
//! under that weaker rule, no pattern has it.

use std::ops::Range;

use super::{
    Constraints, Defect, Direction, Form, Item, ItemSize, Limit, Order, Panel, Pattern, Pieces,
    Rules, Sizes, StockSheet,
};

/// A pattern with one piece in this direction and orientation, if there is any.
pub fn alone(
    sizes: &Sizes,
    size: &ItemSize,
    direction: Direction,
    rotated: bool,
) -> Option<Pattern> {
    let (along, across) = sizes.lying(size, direction, rotated)?;
    let (length, width) = direction.orient(sizes.length, sizes.width);
    let [along, across, length, width, kerf] =
        [along, across, length, width, sizes.kerf].map(u64::from);
    let unconstrained = Constraints {
        least_slack: 0,
        least_gap: kerf + 1,
        strips: sizes.strips,
        defects: Vec::new(),
    };
    let constraints = sizes.constraints.as_deref().unwrap_or(&unconstrained);
    let may_trim = !(sizes.exact && sizes.pattern_type.has_plain_strips());
    let search = PlaceSearch { constraints, direction, length, width, along, across, may_trim };
    let Place { x, y, strip_width } = search.first_place()?;

    let piece = [Pieces::new(size.item as usize, 1, rotated)];
    let gap = |end: u64| (end > 0).then(|| Panel::row(end - kerf, 1, []));
    let strip = match gap(x) {
        Some(gap) => Panel::of(strip_width - kerf, 1, [gap, Panel::row(along - kerf, 1, piece)]),
        None => Panel::row(strip_width - kerf, 1, piece),
    };
    Some(Pattern::of(direction, gap(y).into_iter().chain([strip])))
}

/// A complete search for one piece's place. The starts that the rules allow form closed intervals, so it only has to
/// jump to the first point of the next interval, or past a defect.
struct PlaceSearch<'a> {
    constraints: &'a Constraints,
    direction: Direction,
    /// The sheet's size along the strips and across them.
    length: u64,
    width: u64,
    /// The piece's size along the strips and across them.
    along: u64,
    across: u64,
    /// Whether its strip may be wider than it is.
    may_trim: bool,
}

/// A piece starts at `x` along its strip, and that strip at `y`.
struct Place {
    x: u64,
    y: u64,
    strip_width: u64,
}

impl PlaceSearch<'_> {
    fn first_place(&self) -> Option<Place> {
        let Self { constraints, width, across, .. } = *self;
        // After the least gap, or so that the greatest strip or the piece ends at the far edge.
        let intervals = [
            constraints.least_gap,
            width.saturating_sub(constraints.strips.greatest.into()),
            width - across,
        ];
        let mut y = 0;
        while y + across <= width {
            y = match self.strip_from(y) {
                None => intervals.into_iter().filter(|&start| start > y).min()?,
                Some(strip_width) => match self.start_in_strip(y) {
                    Ok(x) => return Some(Place { x, y, strip_width }),
                    Err(blocked_until) => blocked_until?,
                },
            };
        }
        None
    }

    /// Whether a part may start so far into its room, and leaves no sliver after it.
    fn may_lie(&self, start: u64, size: u64, room: u64) -> bool {
        (start == 0 || start >= self.constraints.least_gap)
            && room
                .checked_sub(start + size)
                .is_some_and(|slack| self.constraints.allows_slack(slack))
    }

    /// The width of a strip from `y` that holds the piece: its own, the least that is wider, or all that is left.
    fn strip_from(&self, y: u64) -> Option<u64> {
        let Self { constraints, width, across, may_trim, .. } = *self;
        let trimmed = (across + constraints.least_slack).max(constraints.strips.least.into());
        [across, trimmed, width - y].into_iter().find(|&strip| {
            constraints.strips.allow(strip)
                && (strip == across || (may_trim && constraints.allows_slack(strip - across)))
                && self.may_lie(y, strip, width)
        })
    }

    /// The piece's start in a strip from `y`. If there is none, the error has the `y` up to which the same defects
    /// block the strip.
    fn start_in_strip(&self, y: u64) -> Result<u64, Option<u64>> {
        let Self { constraints, length, along, across, .. } = *self;
        let overlaps =
            |span: &Range<u64>, start, size| span.end > start && span.start < start + size;
        let defects = constraints.defects.iter().map(|defect| defect.spans(self.direction));
        let defects = Vec::from_iter(defects.filter(|(_, span)| overlaps(span, y, across)));
        let mut blocked_until: Option<u64> = None;
        let mut x = 0;
        while x + along <= length {
            if !self.may_lie(x, along, length) {
                let intervals = [constraints.least_gap, length - along].into_iter();
                x = intervals.filter(|&start| start > x).min().ok_or(blocked_until)?;
                continue;
            }
            let met = defects.iter().filter(|(span, _)| overlaps(span, x, along));
            let Some((on, off)) = met.max_by_key(|(_, off)| off.end) else { return Ok(x) };
            blocked_until = Some(blocked_until.map_or(off.end, |until| until.min(off.end)));
            x = on.end;
        }
        Err(blocked_until)
    }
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
        let sizes = sizes.with_constraints(&rules, defects);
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
