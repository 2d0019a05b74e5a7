//! Cuts one sheet's pieces from the least width, so that one first cut leaves a large offcut.
//!
//! It bisects on the width with the one-sheet search. Where that cannot settle the whole sheet, it does the same for a
//! few strips at a time.

use std::cmp::Reverse;

use twocut_problem::{Batch, Direction, Pattern, Sizes, Strip};

use crate::best_fit;
use crate::material::Material;
use crate::oracle::{Fitted, Oracle};
use crate::solution::{offcut_area, pieces_of};
use crate::tuning::work;

/// At most this many strips are cut again together.
const FEW_STRIPS: usize = 6;
/// Preparing one width takes this much work for each item type.
const TYPE_WORK: usize = 60;
/// Taking strips out of a pattern takes this much work.
const STRIPS_WORK: usize = 25_000;

/// The search in one direction of the first cut.
struct Squeeze<'a, 'c> {
    material: &'a Material,
    oracle: &'a mut Oracle<'c>,
    direction: Direction,
    /// The strips' length inside the margins.
    along: u64,
    /// The work at which it ends.
    end: u64,
}

/// What a bisection has found.
struct Narrowest {
    pattern: Option<Pattern>,
    /// Whether no narrower pattern exists.
    is_proved: bool,
}

pub(super) fn squeeze(material: &Material, oracle: &mut Oracle, batch: &mut Batch, work: u64) {
    let size = &material.sizes[batch.size];
    let (length, width) = size.room;
    let extent = |pattern: &Pattern| pattern.extent(material.rules.kerf);
    let demands = pieces_of(material, &batch.pattern);
    for &direction in size.geometry.directions {
        let (along, across) = direction.orient(length, width);
        let end = oracle.work() + work / size.geometry.directions.len() as u64;
        let mut squeeze = Squeeze { material, oracle, direction, along, end };
        let by_best_fit =
            match best_fit::plan(&material.sizes_for_search(batch.size), &demands, direction)
                .as_slice()
            {
                [only] if only.sheets == 1 && pieces_of(material, &only.pattern) == demands => {
                    Some(only.pattern.clone())
                }
                _ => None,
            };
        let present =
            Some(batch.pattern.clone()).filter(|pattern| pattern.first_cut() == direction);
        let known = present.into_iter().chain(by_best_fit).min_by_key(extent);
        // Without a pattern in this direction, only one with a larger offcut is of interest.
        let below =
            known.as_ref().map_or(across - offcut_area(material, batch) / along.max(1), extent);
        let narrowest = squeeze.narrowest(&demands, below);
        let Some(mut pattern) = narrowest.pattern.or(known) else { continue };
        // Strips that are cut again would leave their groups.
        while !narrowest.is_proved
            && material.rules.pattern_type.groups().is_none()
            && !squeeze.oracle.is_past(end)
            && pattern.strips().iter().map(Strip::repeat).sum::<u64>() > 2
        {
            pattern = squeeze.a_few_strips(pattern);
        }
        let squeezed = Batch { pattern, ..*batch };
        if offcut_area(material, &squeezed) > offcut_area(material, batch) {
            *batch = squeezed;
        }
    }
}

impl Squeeze<'_, '_> {
    /// Bisects for a pattern whose strips, each with a kerf, are less than `below` wide. It takes half of the work that
    /// is left.
    fn narrowest(&mut self, demands: &[u64], below: u64) -> Narrowest {
        let Self { material, direction, along, .. } = *self;
        let kerf = material.rules.kerf;
        let end = self.oracle.work().midpoint(self.end);
        let rules = twocut_problem::Rules { first_cut: direction.into(), ..material.rules };
        let by_area = material.area_of(demands) / (along + kerf) as f64;
        let mut low = (by_area as u64).max(kerf + 1);
        let mut high = below;
        let mut best = Narrowest { pattern: None, is_proved: true };
        while low < high && !self.oracle.is_past(end) {
            let width = if best.pattern.is_none() { high - 1 } else { low.midpoint(high) };
            let sizes = Sizes::of(direction.orient(along, width - kerf), &material.types, &rules);
            self.oracle.spend(TYPE_WORK * demands.len());
            match self.oracle.fit_all(material, &sizes, demands, work::FIT) {
                Fitted { pattern: Some(pattern), .. } => {
                    high = pattern.extent(kerf);
                    best.pattern = Some(pattern);
                }
                Fitted { is_certain, .. } => {
                    low = width + 1;
                    best.is_proved = is_certain;
                }
            }
        }
        Narrowest { is_proved: best.is_proved && low >= high, ..best }
    }

    /// The pattern with a few of its strips made narrower, if they can be.
    fn a_few_strips(&mut self, pattern: Pattern) -> Pattern {
        let mut kept = pattern.clone();
        let draws = &mut self.oracle.draws;
        let count = 2 + draws.below(FEW_STRIPS - 1);
        let taken = (0..count).filter_map(|_| kept.take_strip(draws.below(kept.panels.len())));
        let taken = Pattern::of(self.direction, taken);
        self.oracle.spend(STRIPS_WORK + TYPE_WORK * kept.panels.len());
        let width = taken.extent(self.material.rules.kerf);
        let narrower = self.narrowest(&pieces_of(self.material, &taken), width).pattern;
        let Some(narrower) = narrower else { return pattern };
        kept.panels.extend(narrower.panels);
        kept.panels.sort_by_key(|strip| Reverse(strip.size));
        kept
    }
}
