//! Asks the one-sheet search whether all pieces fit a length of the roll.

use twocut_problem::{Batch, Direction};

use super::{joined, of_length};
use crate::common::Common;
use crate::cutter::Cutter;
use crate::draft::Draft;
use crate::material::Material;
use crate::tuning::work;

/// The work for one length grows by this factor when no length is left that it can decide.
const WORK_GROWTH: u64 = 4;
/// Beyond this work for one length, a proof is not to be expected.
const MOST_WORK: u64 = 2_000_000_000;

pub(crate) struct Bisect(Vec<Lengths>);

/// What is known of the lengths with some first cuts.
struct Lengths {
    directions: &'static [Direction],
    /// None below this is enough.
    low: u128,
    /// The least that the search could not decide with so much work.
    doubtful: u128,
    work: u64,
}

impl Bisect {
    pub fn new(material: &Material) -> Self {
        let directions = material.sizes[0].geometry.directions;
        let together = if material.rules.pattern_type.limits_stages() { 1 } else { 2 };
        let open =
            |directions| Lengths { directions, low: 0, doubtful: u128::MAX, work: work::FIT };
        Self(directions.chunks(together).map(open).collect())
    }

    pub fn can_prove(&self) -> bool {
        self.0.iter().all(|lengths| lengths.work <= MOST_WORK)
    }

    /// Tries one length. Returns the plan if the pieces fit it.
    pub fn step(&mut self, common: &Common, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = common.material;
        for lengths in &mut self.0 {
            lengths.low = lengths.low.max(common.bound());
            if lengths.directions == [Direction::Width] {
                lengths.low = lengths.low.max(common.record.bound_by_strips());
            }
        }
        let Lengths { directions, low, doubtful, work } =
            self.0.iter_mut().min_by_key(|lengths| lengths.low)?;
        common.raise(*low);
        if doubtful <= low {
            *doubtful = u128::MAX;
            *work = work.saturating_mul(WORK_GROWTH);
        }
        let longest = Some(common.limit()).filter(|longest| longest >= low)?;
        let length = if *doubtful > longest { longest } else { low.midpoint(*doubtful) };
        let sizes = of_length(material, length as u64 - material.end_margins(), directions);
        let work = end.saturating_sub(cutter.work()).min(*work);
        match cutter.fit_all(material, &sizes, &material.demands, work) {
            (Some(pattern), _) => return Some(joined(material, &[Batch::new(0, pattern, 1)])),
            (None, true) => *low = length + 1,
            (None, false) => *doubtful = length,
        }
        None
    }
}
