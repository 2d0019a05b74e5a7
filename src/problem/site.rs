//! The rules of one sheet that the exact searches leave out, because they depend on neighbours and positions.

use std::ops::Range;

use super::{Defect, Rules};

/// Like [`Sizes`](super::Sizes) it has the kerf in every size, and positions count from inside the margins.
#[derive(Debug)]
pub struct Site {
    /// Contents that do not fill their panel leave at least this.
    pub least_slack: u64,
    /// The least size of a panel of waste.
    pub least_gap: u64,
    /// The least and the greatest width of a strip.
    pub strips: (u32, u32),
    /// Along the length and the width. Each starts a kerf late, so that only a piece's own kerf may overlap it.
    pub defects: Vec<(Range<u64>, Range<u64>)>,
}

impl Site {
    /// `None` where the search for the pattern type honours all rules.
    pub fn new(rules: &Rules, defects: &[Defect]) -> Option<Self> {
        let ((x, y), kerf) = (rules.origin(), rules.kerf);
        let span = |start: u64, size: u64, origin: u64| {
            (start + kerf).saturating_sub(origin)..(start + size).saturating_sub(origin)
        };
        let spans = defects.iter().map(|defect| {
            (span(defect.x(), defect.length(), x), span(defect.y(), defect.width(), y))
        });
        let defects =
            Vec::from_iter(spans.filter(|(along, across)| along.end > 0 && across.end > 0));
        let leaves_strips =
            rules.limits_strips() && !rules.pattern_type.capabilities().has_exact_strips;
        (rules.min_waste > 0 || leaves_strips || !defects.is_empty()).then(|| Self {
            least_slack: rules.least_slack(),
            least_gap: kerf + rules.min_waste.max(1),
            strips: rules.strips(),
            defects,
        })
    }

    #[inline]
    pub fn allows_slack(&self, slack: u64) -> bool {
        slack == 0 || slack >= self.least_slack
    }
}
