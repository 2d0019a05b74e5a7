//! Asks the one-sheet search whether all pieces fit a length of the roll.

use twocut_problem::{Batch, Direction, MAX_SIDE};

use super::{joined, of_length};
use crate::common::Common;
use crate::material::Material;
use crate::oracle::{Fitted, Oracle};
use crate::solution::Solution;
use crate::tuning::work;

/// The work for one length grows by this factor when no length is left that it can decide.
const WORK_GROWTH: u64 = 4;
/// Beyond this work for one length, a proof is not to be expected.
const MOST_WORK: u64 = 2_000_000_000;

pub(crate) struct Bisect {
    views: Vec<Lengths>,
    /// If there is any plan, there is one of at most this length.
    ample_length: u128,
}

/// What is known of the lengths with some first cuts.
struct Lengths {
    directions: &'static [Direction],
    /// No length below this is enough.
    low: u128,
    /// The least length that the search could not decide with this much `work`.
    doubtful: u128,
    work: u64,
}

impl Bisect {
    pub fn new(material: &Material) -> Self {
        let directions = material.sizes[0].geometry.directions;
        // The search for any number of stages always tries both first cuts.
        let together = if material.rules.pattern_type.limits_stages() { 1 } else { 2 };
        let open =
            |directions| Lengths { directions, low: 0, doubtful: u128::MAX, work: work::FIT };
        // Each piece may lie after all others, in a strip of its own and with waste beside it.
        let rules = &material.rules;
        let beside = 2 * (rules.kerf + rules.min_waste) + rules.min_strip;
        let pieces = material.types.iter().zip(&material.demands);
        let lengths = pieces.map(|(item, &demand)| {
            u128::from(item.length().max(item.width()) + beside) * u128::from(demand)
        });
        let ample_length = lengths.sum::<u128>() + u128::from(material.end_margins());
        Self {
            views: directions.chunks(together).map(open).collect(),
            ample_length: ample_length.min(MAX_SIDE.into()),
        }
    }

    pub fn can_prove(&self) -> bool {
        self.views.iter().all(|lengths| lengths.work <= MOST_WORK)
    }

    /// Tries one length. Returns the plan if the pieces fit it.
    pub fn step(&mut self, common: &Common, oracle: &mut Oracle, end: u64) -> Option<Solution> {
        let material = common.material;
        for lengths in &mut self.views {
            lengths.low = lengths.low.max(common.bound());
            if lengths.directions == [Direction::Width] {
                lengths.low = lengths.low.max(common.incumbent.bound_by_strips());
            }
        }
        let Lengths { directions, low, doubtful, work } =
            self.views.iter_mut().min_by_key(|lengths| lengths.low)?;
        common.raise(if *low > self.ample_length { u128::MAX } else { *low });
        if doubtful <= low {
            *doubtful = u128::MAX;
            *work = work.saturating_mul(WORK_GROWTH);
        }
        let longest =
            Some(common.limit().min(self.ample_length)).filter(|longest| longest >= low)?;
        let length = if *doubtful > longest { longest } else { low.midpoint(*doubtful) };
        let sizes = of_length(material, length as u64 - material.end_margins(), directions);
        let work = end.saturating_sub(oracle.work()).min(*work);
        match oracle.fit_all(material, &sizes, &material.demands, work) {
            Fitted { pattern: Some(pattern), .. } => {
                return Some(joined(material, &[Batch::new(0, pattern, 1)]));
            }
            Fitted { is_certain: true, .. } => *low = length + 1,
            Fitted { is_certain: false, .. } => *doubtful = length,
        }
        None
    }
}
