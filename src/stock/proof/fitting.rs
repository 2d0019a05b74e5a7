//! Lists patterns for a search that cannot: goes through the sets of pieces, and asks of each whether it fits.
//! A set that does not is in none that does.

use crate::cutter::{Aim, Cutter};
use crate::material::Material;
use twocut_problem::{Pattern, Sizes};

/// The walk recurses once for each piece.
const MOST_PIECES: usize = 200;

pub(super) struct Fitting<'a, 'c> {
    pub material: &'a Material,
    pub cutter: &'a mut Cutter<'c>,
    pub sizes: &'a Sizes,
    pub values: &'a [u64],
    pub demands: &'a [u64],
    pub visit: &'a mut dyn FnMut(Pattern) -> bool,
}

impl Fitting<'_, '_> {
    /// As [`Cutter::list`].
    pub fn list(mut self, aim: Aim) -> bool {
        let mut kinds = Vec::from_iter(self.sizes.items.iter().map(|size| size.item as usize));
        let worth = |own: usize, other: usize| {
            u128::from(self.values[own]) * u128::from(self.material.areas[other])
        };
        kinds.sort_by(|&a, &b| worth(b, a).cmp(&worth(a, b)));
        let (end, room) = (self.cutter.work().saturating_add(aim.work), self.sizes.area());
        self.extend(
            &kinds,
            &mut vec![0; self.demands.len()],
            (i128::from(aim.above), room),
            (0, end),
        )
    }

    /// Adds pieces of these `kinds`, which come by falling value for their area, to make up what is `short`.
    fn extend(
        &mut self,
        kinds: &[usize],
        counts: &mut [u64],
        (short, room): (i128, u64),
        (pieces, end): (usize, u64),
    ) -> bool {
        for (at, &kind) in kinds.iter().enumerate() {
            let (value, area) = (i128::from(self.values[kind]), self.material.areas[kind]);
            if value * i128::from(room) / i128::from(area) <= short {
                break;
            } else if counts[kind] == self.demands[kind] || area > room {
                continue;
            } else if pieces == MOST_PIECES || self.cutter.is_past(end) {
                return false;
            }
            counts[kind] += 1;
            let is_complete = match self.cutter.fit_all(
                self.material,
                self.sizes,
                counts,
                end - self.cutter.work(),
            ) {
                (Some(pattern), _) => {
                    (value <= short || (self.visit)(pattern))
                        && self.extend(
                            &kinds[at..],
                            counts,
                            (short - value, room - area),
                            (pieces + 1, end),
                        )
                }
                (None, is_certain) => is_certain,
            };
            counts[kind] -= 1;
            if !is_complete {
                return false;
            }
        }
        true
    }
}
