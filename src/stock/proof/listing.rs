//! Lists every pattern that a cheaper plan could use, and searches those.
//!
//! Scale the duals to prices, and let a sheet's allowance be its price, or its cap if that is higher.
//! A pattern's reduced cost is its allowance less its value, and is not negative. A plan costs at
//! least the LP's bound plus the reduced costs of its sheets. So a plan within `gap` of that bound
//! has only patterns with a reduced cost of at most `gap`.

use std::collections::BTreeMap;

use super::cover::Cover;
use super::fitting::Fitting;
use crate::bounds::DualBound;
use crate::common::Common;
use crate::cutter::{Aim, Cutter};
use crate::draft::{Counts, Draft, counts};
use crate::material::Material;
use crate::tuning::work;
use twocut_problem::{Batch, Item, Pattern};

/// About what a listed pattern takes, with its column.
const PATTERN_BYTES: u64 = 2500;
/// The first gap, as a share of the highest price. It grows by the first factor after a list that was not
/// settled, and by the second after one that was.
const FIRST_GAP: f64 = 0.003;
const SLOW_GROWTH: f64 = 1.5;
const FAST_GROWTH: f64 = 3.0;

/// By size and pieces.
type Listed = BTreeMap<(usize, Counts), Batch>;

pub(crate) struct Listing {
    /// The gap to list for next, as a share of the highest price.
    gap: f64,
    /// The search of the last list, and the price below which that list is complete.
    current: Option<(Cover, u128)>,
    work: u64,
}

impl Listing {
    pub fn new() -> Self {
        Self { gap: FIRST_GAP, current: None, work: work::FIRST_LIST }
    }

    /// Whether its lists or their searches have outgrown what could end.
    pub fn is_hopeless(&self) -> bool {
        self.work > work::MOST_LIST
    }

    /// One try for a cheaper plan, which may raise the bound. Returns a plan if it met one.
    pub fn step(&mut self, common: &Common, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = common.material;
        let bound = common.generation.as_ref()?.bound();
        let limit = if material.sizes.len() > 1 { common.limit() } else { common.bound() };
        let work = self.work.min(end.saturating_sub(cutter.work()));
        let Some((mut cover, reach)) =
            self.current.take().or_else(|| self.list(material, cutter, bound, limit, work))
        else {
            self.work = self.work.saturating_mul(2);
            return None;
        };
        let covered = cover.search(material, cutter, limit, cutter.work().saturating_add(work));
        if covered.best.is_some() || covered.bound > limit {
            self.gap *= FAST_GROWTH;
        } else {
            self.work = self.work.saturating_mul(2);
            if reach > limit {
                self.current = Some((cover, reach));
            } else {
                self.gap *= SLOW_GROWTH;
            }
        }
        common.raise(covered.bound.min(reach));
        covered.best.map(|batches| Draft::new(material, batches))
    }

    /// The search of a new list, and the price below which that list is complete.
    fn list(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        bound: &DualBound,
        limit: u128,
        work: u64,
    ) -> Option<(Cover, u128)> {
        let within = bound.fractional().price + self.gap * material.highest_price() as f64;
        let price = (within as u128).min(limit);
        let floors = bound.floors(material, price)?;
        let values = distinct_values(material, bound)?;
        let mut listed = patterns_from(material, cutter, &values, &floors, work)?;
        cutter.spend(work::LISTED_PATTERN * listed.len());
        drop_contained(&mut listed);
        Some((Cover::new(material, cutter, listed.values()), price.saturating_add(1)))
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
    cutter: &mut Cutter,
    values: &[u64],
    floors: &[u64],
    work: u64,
) -> Option<Listed> {
    let mut listed = Listed::new();
    let end = cutter.work().saturating_add(work);
    let stock = material.stock();
    let most = (material.memory / 4 / PATTERN_BYTES) as usize;
    for (number, size) in material.sizes.iter().enumerate().filter(|&(number, _)| stock[number] > 0)
    {
        let above = (2 * floors[number]).saturating_sub(1);
        let aim = Aim { above, slack: 0, work: end.saturating_sub(cutter.work()) };
        let visit = &mut |pattern: Pattern| {
            listed.entry((number, counts(&pattern))).or_insert(Batch::new(number, pattern, 1));
            listed.len() < most
        };
        let sizes = &size.geometry;
        let demands = &material.demands;
        let is_complete = match sizes.pattern_type.capabilities().lists {
            true => cutter.list(sizes, values, demands, aim, visit),
            false => Fitting { material, cutter, sizes, values, demands, visit }.list(aim),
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
        for at in 0..counts.len() {
            let mut fewer = counts.clone();
            fewer[at].1 -= 1;
            fewer.retain(|lot| lot.1 > 0);
            listed.remove(&(size, fewer));
        }
    }
}
