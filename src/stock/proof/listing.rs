//! Lists every pattern that a cheaper plan could use, and searches those.
//!
//! Scale the duals to prices, and let a sheet's allowance be its price, or its cap if that is higher.
//! A pattern's reduced cost is its allowance less its value, and is not negative. A plan costs at
//! least the LP's bound plus the reduced costs of its sheets. So a plan within `gap` of that bound
//! has only patterns with a reduced cost of at most `gap`.

use std::collections::BTreeMap;

use super::cover::Cover;
use super::fitting;
use crate::common::Common;
use crate::dual_bound::DualBound;
use crate::material::Material;
use crate::oracle::{Aim, Oracle};
use crate::solution::{Counts, Partial, Solution, counts};
use twocut_problem::{Batch, Item, Pattern};

/// A listed pattern takes about this many bytes, with its column.
const PATTERN_BYTES: u64 = 2500;
/// Keeping a listed pattern costs this much work.
const PATTERN_WORK: usize = 3000;
/// A list of up to this many patterns is handed on to recombination.
const SHORT_LIST: usize = 5000;
/// The first list gets this much work, and so does its search.
const FIRST_WORK: u64 = 2_000_000;
/// A list that needs more work than this is not expected to end.
const MOST_WORK: u64 = 8_000_000_000;
/// The first list is for a gap of this share of the highest price.
const FIRST_GAP: f64 = 0.003;
/// The gap grows by this factor after a list whose search was cut short.
const SLOW_GROWTH: f64 = 1.5;
/// The gap grows by this factor after a list that gave a plan or was refuted.
const FAST_GROWTH: f64 = 3.0;

/// Patterns by their size and their pieces.
type Listed = BTreeMap<(usize, Counts), Batch>;

pub(crate) struct Listing {
    /// The gap to list for next, as a share of the highest price.
    gap: f64,
    /// The last list, if its search is to go on.
    current: Option<List>,
    /// The work for the next list, and for its search.
    work: u64,
}

struct List {
    cover: Cover,
    /// Every plan below this price can be made of the list's patterns.
    reach: u128,
}

impl Default for Listing {
    fn default() -> Self {
        Self { gap: FIRST_GAP, current: None, work: FIRST_WORK }
    }
}

impl Listing {
    /// Whether its lists or their searches have outgrown what could end.
    pub fn is_hopeless(&self) -> bool {
        self.work > MOST_WORK
    }

    /// One try for a cheaper plan, which may raise the bound. Returns a plan if it met one.
    pub fn step(&mut self, common: &mut Common, oracle: &mut Oracle, end: u64) -> Option<Solution> {
        let material = common.material;
        let limit = if material.sizes.len() > 1 { common.limit() } else { common.bound() };
        let work = self.work.min(end.saturating_sub(oracle.work()));
        let Some(List { mut cover, reach }) =
            self.current.take().or_else(|| self.list(common, oracle, limit, work))
        else {
            self.work = self.work.saturating_mul(2);
            return None;
        };
        let covered = cover.search(material, oracle, limit, oracle.work().saturating_add(work));
        if covered.best.is_some() || covered.bound > limit {
            self.gap *= FAST_GROWTH;
        } else {
            self.work = self.work.saturating_mul(2);
            if reach > limit {
                self.current = Some(List { cover, reach });
            } else {
                self.gap *= SLOW_GROWTH;
            }
        }
        common.raise(covered.bound.min(reach));
        covered.best.map(|batches| Solution::new(material, batches))
    }

    /// A new list for the current gap, unless it takes more than `work`.
    fn list(
        &mut self,
        common: &mut Common,
        oracle: &mut Oracle,
        limit: u128,
        work: u64,
    ) -> Option<List> {
        let material = common.material;
        let bound = common.generation.as_ref()?.bound();
        let within = bound.fractional().price + self.gap * material.highest_price() as f64;
        let price = (within as u128).min(limit);
        let floors = bound.floors(material, price)?;
        let values = distinct_values(material, bound)?;
        let mut listed = patterns_from(material, oracle, &values, &floors, work)?;
        oracle.spend(PATTERN_WORK * listed.len());
        drop_contained(&mut listed);
        let cover = Cover::new(material, oracle, Partial::empty(material), listed.values());
        if listed.len() <= SHORT_LIST {
            common.listed = listed.into_values().collect();
        }
        Some(List { cover, reach: price.saturating_add(1) })
    }
}

/// Twice the duals or more, so that a last bit can tell equal sizes with different rules of rotation apart.
fn distinct_values(material: &Material, bound: &DualBound) -> Option<Vec<u64>> {
    let value =
        |(&dual, item): (&u64, &Item)| 2 * dual.max(1) + u64::from(item.rotation() == Some(true));
    let fits = bound.caps.iter().all(|&cap| cap <= twocut_problem::MAX_VALUE / 4);
    fits.then(|| bound.duals.iter().zip(&material.types).map(value).collect())
}

/// All patterns of each size whose duals reach its floor, unless they take too much work or memory.
fn patterns_from(
    material: &Material,
    oracle: &mut Oracle,
    values: &[u64],
    floors: &[u64],
    work: u64,
) -> Option<Listed> {
    let mut listed = Listed::new();
    let end = oracle.work().saturating_add(work);
    let stock = material.stock();
    let most = (material.memory / 4 / PATTERN_BYTES) as usize;
    for number in (0..material.sizes.len()).filter(|&number| stock[number] > 0) {
        let above = (2 * floors[number]).saturating_sub(1);
        let aim = Aim { above, slack: 0, work: end.saturating_sub(oracle.work()) };
        let visit = &mut |pattern: Pattern| {
            listed.entry((number, counts(&pattern))).or_insert(Batch::new(number, pattern, 1));
            listed.len() < most
        };
        let sizes = &material.sizes_for_search(number);
        let is_complete = if sizes.pattern_type.capabilities().lists {
            oracle.list(sizes, values, &material.demands, aim, visit)
        } else {
            fitting::list(material, oracle, sizes, values, aim, visit)
        };
        if !is_complete {
            return None;
        }
    }
    Some(listed)
}

/// A pattern with one piece fewer than another adds nothing.
fn drop_contained(listed: &mut Listed) {
    for (size, counts) in Vec::from_iter(listed.keys().cloned()) {
        for (position, &(item_type, pieces)) in counts.iter().enumerate() {
            let mut fewer = counts.clone();
            fewer.splice(position..=position, (pieces > 1).then_some((item_type, pieces - 1)));
            listed.remove(&(size, fewer));
        }
    }
}
