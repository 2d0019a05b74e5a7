//! Lists every pattern that a cheaper plan could use, and searches those.
//!
//! Scale the duals to prices, and let a sheet's allowance be its price, or its cap if that is higher.
//! A pattern's reduced cost is its allowance less its value, and is not negative. A plan costs at
//! least the LP's bound plus the reduced costs of its sheets. So a plan within `gap` of that bound
//! has only patterns with a reduced cost of at most `gap`.
//!
//! Types without a dual would multiply the list, and are left out. That keeps the bound valid. If a
//! plan is then found that has no room for one of them, it joins the next list.

use std::collections::BTreeMap;

use super::cover::Cover;
use super::fitting::Fitting;
use crate::best_fit;
use crate::bounds::DualBound;
use crate::common::Common;
use crate::cutter::{Aim, COARSE, Cutter, positive_whole};
use crate::draft::{Counts, Draft, Partial, counts};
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
    /// The types that are listed although they have no dual.
    joined: Vec<bool>,
    /// The search of the last list, and the price below which that list is complete.
    current: Option<(Cover, u128)>,
    work: u64,
}

impl Listing {
    pub fn new(material: &Material) -> Self {
        Self {
            gap: FIRST_GAP,
            joined: vec![false; material.types.len()],
            current: None,
            work: work::FIRST_LIST,
        }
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
        let draft = covered.best.map(|batches| self.insert_the_rest(material, cutter, batches));
        match &draft {
            Some((_, false)) => {}
            None if covered.bound <= limit && reach > limit => {
                (self.current, self.work) = (Some((cover, reach)), self.work.saturating_mul(2));
            }
            None if covered.bound <= limit => {
                (self.gap, self.work) = (self.gap * SLOW_GROWTH, self.work.saturating_mul(2))
            }
            _ => self.gap *= FAST_GROWTH,
        }
        common.raise(covered.bound.min(reach));
        draft.map(|(draft, _)| draft)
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
        let (price, start) =
            ((within as u128).min(limit), self.without_idle_types(material, bound));
        let floors = bound.floors(material, price)?;
        let mut listed = patterns_from(
            material,
            cutter,
            &start,
            &distinct_values(material, bound)?,
            &floors,
            work,
        )?;
        cutter.spend(work::LISTED_PATTERN * listed.len());
        drop_contained(&mut listed);
        Some((Cover::new(material, cutter, start, listed.values()), price.saturating_add(1)))
    }

    fn without_idle_types(&self, material: &Material, bound: &DualBound) -> Partial {
        let mut start = Partial::empty(material);
        for (kind, &dual) in bound.duals.iter().enumerate() {
            start.demands[kind] *= u64::from(dual > 0 || self.joined[kind]);
        }
        start
    }

    /// Adds the types that were left out to the sheets that have room. Returns a whole plan, and
    /// whether it needed no further sheet.
    fn insert_the_rest(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        mut batches: Vec<Batch>,
    ) -> (Draft, bool) {
        let mut left = material.demands.clone();
        for batch in &batches {
            batch.pattern.uses().for_each(|(kind, pieces)| left[kind] -= pieces * batch.sheets);
        }
        let mut whole_plan = Partial::empty(material);
        while let Some(mut batch) = batches.pop() {
            let fuller = left
                .iter()
                .any(|&pieces| pieces > 0)
                .then(|| with_more(material, cutter, &batch, &left))
                .flatten();
            let Some((pattern, added)) = fuller else {
                whole_plan.cut(batch.size, &batch.pattern, batch.sheets);
                continue;
            };
            let sheets = added
                .iter()
                .map(|&(kind, pieces)| left[kind] / pieces)
                .fold(batch.sheets, u64::min);
            added.iter().for_each(|&(kind, pieces)| left[kind] -= pieces * sheets);
            whole_plan.cut(batch.size, &pattern, sheets);
            batch.sheets -= sheets;
            batches.extend((batch.sheets > 0).then_some(batch));
        }
        self.joined.iter_mut().zip(&left).for_each(|(joined, &left)| *joined |= left > 0);
        let is_complete = whole_plan.is_complete();
        (best_fit::draft(material, whole_plan), is_complete)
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
    start: &Partial,
    values: &[u64],
    floors: &[u64],
    work: u64,
) -> Option<Listed> {
    let (mut listed, end) = (Listed::new(), cutter.work().saturating_add(work));
    let most = (material.memory / 4 / PATTERN_BYTES) as usize;
    for (number, size) in material.sizes.iter().enumerate().filter(|own| start.stock[own.0] > 0) {
        let above = (2 * floors[number]).saturating_sub(1);
        let aim = Aim { above, slack: 0, work: end.saturating_sub(cutter.work()) };
        let visit = &mut |pattern: Pattern| {
            listed.entry((number, counts(&pattern))).or_insert(Batch::new(number, pattern, 1));
            listed.len() < most
        };
        let (sizes, demands) = (&size.geometry, &start.demands);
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

/// A pattern with the batch's pieces and some of `left`, and those.
fn with_more(
    material: &Material,
    cutter: &mut Cutter,
    batch: &Batch,
    left: &[u64],
) -> Option<(Pattern, Counts)> {
    let (own, mut demands) = (counts(&batch.pattern), left.to_vec());
    let mut worth: Vec<f64> = material.areas.iter().map(|&area| area as f64).collect();
    for &(kind, pieces) in &own {
        (demands[kind], worth[kind]) = (pieces, worth[kind] + 2.0 * material.largest_area() as f64);
    }
    let values: Vec<u64> = positive_whole(material, &worth, &demands, COARSE);
    let aim = Aim {
        above: own.iter().map(|&(kind, pieces)| values[kind] * pieces).sum(),
        slack: 0,
        work: work::INSERTION,
    };
    let (_, pattern) = cutter
        .best(&material.sizes[batch.size].geometry, &values, &demands, aim)
        .patterns
        .into_iter()
        .next()?;
    let (kept, added): (Counts, Counts) =
        counts(&pattern).into_iter().partition(|lot| own.iter().any(|own| own.0 == lot.0));
    (kept == own).then_some((pattern, added))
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
