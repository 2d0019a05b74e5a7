//! Where a listing of fillings has left off.

use super::filling_walk::Stretch;
use crate::model::{Lots, compare};

/// The fillings that have no child yet. They rank by reduced value, then lexicographically.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unlisted {
    pub stretch: Stretch,
    /// Only those that rank after this one, which has this reduced value.
    pub after: Option<(i64, Lots)>,
}

impl Unlisted {
    pub fn is_listed(&self, lots: &Lots, gain: i64) -> bool {
        let ranks_before = |(last_gain, last): &(i64, Lots)| {
            gain.cmp(last_gain).then_with(|| compare(lots, last)).is_ge()
        };
        self.after.as_ref().is_some_and(ranks_before)
    }

    pub fn bytes(&self) -> usize {
        let lots = [
            self.stretch.below.as_ref(),
            self.stretch.from.as_ref(),
            self.after.as_ref().map(|a| &a.1),
        ];
        size_of::<Self>()
            + lots.into_iter().flatten().map(|lots| 8 * lots.capacity()).sum::<usize>()
    }
}
