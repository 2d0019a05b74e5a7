//! Placement constraints: the rules of one sheet that depend on neighbours and positions. The exact searches leave
//! them out.

use std::ops::Range;

use super::{Defect, Direction, Rules, StripLimits};

/// As in [`Sizes`](super::Sizes), every size has the kerf in it. Positions count from inside the margins.
#[derive(Debug)]
pub struct Constraints {
    /// Contents that do not fill their panel leave at least this.
    pub least_slack: u64,
    /// The least size of a panel of waste.
    pub least_gap: u64,
    pub strips: StripLimits,
    /// Each starts a kerf late, so that only a piece's own kerf may overlap it.
    pub defects: Vec<Rectangle>,
}

/// Where something lies along the sheet's length and along its width.
#[derive(Debug)]
pub struct Rectangle {
    x: Range<u64>,
    y: Range<u64>,
}

impl Rectangle {
    /// Where it lies along a direction, and across it.
    #[inline]
    pub fn spans(&self, direction: Direction) -> (&Range<u64>, &Range<u64>) {
        direction.orient(&self.x, &self.y)
    }
}

impl Constraints {
    /// `None` where the search for the pattern type honours all rules.
    pub fn new(rules: &Rules, defects: &[Defect]) -> Option<Self> {
        let (origin_x, origin_y) = rules.origin();
        let span = |start: u64, size: u64, origin: u64| {
            (start + rules.kerf).saturating_sub(origin)..(start + size).saturating_sub(origin)
        };
        let rectangle = |defect: &Defect| Rectangle {
            x: span(defect.x(), defect.length(), origin_x),
            y: span(defect.y(), defect.width(), origin_y),
        };
        let mut defects = Vec::from_iter(defects.iter().map(rectangle));
        defects.retain(|defect| defect.x.end > 0 && defect.y.end > 0);
        let leaves_out_strips =
            rules.limits_strips() && !rules.pattern_type.capabilities().has_exact_strips;
        (rules.min_waste > 0 || leaves_out_strips || !defects.is_empty()).then(|| Self {
            least_slack: rules.least_slack(),
            least_gap: rules.kerf + rules.min_waste.max(1),
            strips: rules.strips(),
            defects,
        })
    }

    #[inline]
    pub fn allows_slack(&self, slack: u64) -> bool {
        slack == 0 || slack >= self.least_slack
    }
}
