//! Lists patterns for a search that cannot: goes through the sets of pieces, and asks of each whether it fits.
//! A set that does not fit is in none that does.

use crate::material::Material;
use crate::oracle::{Aim, Fitted, Oracle};
use twocut_problem::{Pattern, Sizes};

/// The walk recurses once for each piece, so it gives up beyond this many.
const MOST_PIECES: u64 = 200;

struct Walk<'a, 'c> {
    material: &'a Material,
    oracle: &'a mut Oracle<'c>,
    sizes: &'a Sizes,
    values: &'a [u64],
    visit: &'a mut dyn FnMut(Pattern) -> bool,
    /// The pieces of each item type in the current set.
    counts: Vec<u64>,
    /// The work at which it gives up.
    end: u64,
}

/// Does what [`Oracle::list`] does, for the material's whole demand.
pub(super) fn list(
    material: &Material,
    oracle: &mut Oracle,
    sizes: &Sizes,
    values: &[u64],
    aim: Aim,
    visit: &mut dyn FnMut(Pattern) -> bool,
) -> bool {
    let mut item_types = Vec::from_iter(sizes.items.iter().map(|size| size.item as usize));
    let crossed = |a: usize, b: usize| u128::from(values[a]) * u128::from(material.areas[b]);
    item_types.sort_by(|&a, &b| crossed(b, a).cmp(&crossed(a, b)));
    let end = oracle.work().saturating_add(aim.work);
    let mut walk =
        Walk { material, oracle, sizes, values, visit, counts: vec![0; values.len()], end };
    walk.extend(&item_types, aim.above.into(), sizes.area())
}

impl Walk<'_, '_> {
    /// Adds pieces of these item types, which come by falling value for their area. They must be worth more than
    /// `missing`, within the area `room`. Returns whether the list is complete.
    fn extend(&mut self, item_types: &[usize], missing: i128, room: u64) -> bool {
        for (position, &item_type) in item_types.iter().enumerate() {
            let value = i128::from(self.values[item_type]);
            let area = self.material.areas[item_type];
            if value * i128::from(room) / i128::from(area) <= missing {
                break;
            } else if self.counts[item_type] == self.material.demands[item_type] || area > room {
                continue;
            } else if self.counts.iter().sum::<u64>() == MOST_PIECES
                || self.oracle.is_past(self.end)
            {
                return false;
            }
            self.counts[item_type] += 1;
            let work = self.end - self.oracle.work();
            let is_complete =
                match self.oracle.fit_all(self.material, self.sizes, &self.counts, work) {
                    Fitted { pattern: Some(pattern), .. } => {
                        (value <= missing || (self.visit)(pattern))
                            && self.extend(&item_types[position..], missing - value, room - area)
                    }
                    Fitted { is_certain, .. } => is_certain,
                };
            self.counts[item_type] -= 1;
            if !is_complete {
                return false;
            }
        }
        true
    }
}
