//! Cuts one sheet's pieces from the least width, so that one first cut leaves a large offcut. On a
//! roll, that is the least length.

use crate::best_fit;
use crate::cutter::Cutter;
use crate::draft::pieces_of;
use crate::material::Material;
use crate::tuning::work;
use twocut_problem::{Batch, Direction, FirstCut, Pattern, Rules, Sizes, Strip};

/// The most strips that are cut again together, where all at once are too many.
const FEW_STRIPS: usize = 6;

struct Squeeze<'a, 'c> {
    material: &'a Material,
    cutter: &'a mut Cutter<'c>,
    direction: Direction,
    /// The strips' length inside the margins.
    along: u64,
    end: u64,
}

pub(super) fn squeeze(material: &Material, cutter: &mut Cutter, batch: &mut Batch, work: u64) {
    let (size, kerf) = (&material.sizes[batch.size], material.rules.kerf);
    let offcut = |pattern: &Pattern| {
        let (along, across) = pattern.first_cut().orient(size.room.0, size.room.1);
        along * across.saturating_sub(pattern.extent(kerf))
    };
    let demands = pieces_of(material, &batch.pattern);
    for &direction in size.geometry.directions {
        let (along, across) = direction.orient(size.room.0, size.room.1);
        let end = cutter.work() + work / size.geometry.directions.len() as u64;
        let mut squeeze = Squeeze { material, cutter, direction, along, end };
        let by_best_fit = match best_fit::plan(&size.geometry, &demands, direction).as_slice() {
            [only] if only.sheets == 1 && pieces_of(material, &only.pattern) == demands => {
                Some(only.pattern.clone())
            }
            _ => None,
        };
        let own = Some(batch.pattern.clone()).filter(|own| own.first_cut() == direction);
        let known = own.into_iter().chain(by_best_fit).min_by_key(|pattern| pattern.extent(kerf));
        // Without a pattern in this direction, only one with a larger offcut is of interest.
        let below = known
            .as_ref()
            .map_or(across - offcut(&batch.pattern) / along.max(1), |known| known.extent(kerf));
        let (narrower, is_least) = squeeze.narrowest(&demands, below);
        let Some(mut pattern) = narrower.or(known) else { continue };
        // Strips that are cut again would leave their groups.
        while !is_least
            && material.rules.pattern_type.groups().is_none()
            && !squeeze.cutter.is_past(end)
            && pattern.strips().iter().map(Strip::repeat).sum::<u64>() > 2
        {
            pattern = squeeze.a_few_strips(pattern);
        }
        if offcut(&pattern) > offcut(&batch.pattern) {
            batch.pattern = pattern;
        }
    }
}

impl Squeeze<'_, '_> {
    /// The narrowest pattern found whose strips, each with a kerf, are less than `below` wide; and
    /// whether none can be narrower. It bisects, with half of the work that is left.
    fn narrowest(&mut self, demands: &[u64], below: u64) -> (Option<Pattern>, bool) {
        let (kerf, end) = (self.material.rules.kerf, self.cutter.work().midpoint(self.end));
        let first_cut =
            if self.direction == Direction::Length { FirstCut::Length } else { FirstCut::Width };
        let rules = Rules { first_cut, ..self.material.rules };
        let mut low =
            ((self.material.area_of(demands) / (self.along + kerf) as f64) as u64).max(kerf + 1);
        let (mut high, mut best, mut is_least) = (below, None, true);
        while low < high && !self.cutter.is_past(end) {
            let width = if best.is_none() { high - 1 } else { low.midpoint(high) };
            let sizes = Sizes::of(
                self.direction.orient(self.along, width - kerf),
                &self.material.types,
                &rules,
            );
            self.cutter.spend(60 * demands.len());
            match self.cutter.fit_all(self.material, &sizes, demands, work::FIT) {
                (Some(pattern), _) => (high, best) = (pattern.extent(kerf), Some(pattern)),
                (None, is_certain) => (low, is_least) = (width + 1, is_certain),
            }
        }
        (best, is_least && low >= high)
    }

    fn a_few_strips(&mut self, pattern: Pattern) -> Pattern {
        let (mut kept, draws) = (pattern.clone(), &mut self.cutter.draws);
        let taken = (0..2 + draws.below(FEW_STRIPS - 1))
            .filter_map(|_| kept.take_strip(draws.below(kept.panels.len())));
        let taken = Pattern::of(self.direction, taken);
        self.cutter.spend(20_000 + 100 * kept.panels.len());
        let width = taken.extent(self.material.rules.kerf);
        let Some(narrower) = self.narrowest(&pieces_of(self.material, &taken), width).0 else {
            return pattern;
        };
        kept.panels.extend(narrower.panels);
        kept.panels.sort_by_key(|strip| std::cmp::Reverse(strip.size));
        kept
    }
}
