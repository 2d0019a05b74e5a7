//! Plans in the making. Their batches number a material's item types and sizes.

use std::collections::HashMap;

use twocut_problem::{Batch, Form, Pattern};

use crate::material::Material;

/// Pairs of an item type and its pieces, by rising type.
pub(super) type Counts = Vec<(usize, u64)>;

pub(super) fn counts(pattern: &Pattern) -> Counts {
    let mut counts: Counts = pattern.uses().collect();
    counts.sort_unstable();
    counts.dedup_by(|(item_type, pieces), (kept_type, kept_pieces)| {
        *kept_pieces += if item_type == kept_type { *pieces } else { 0 };
        item_type == kept_type
    });
    counts
}

/// How often these pieces can be cut from the demands, or `None` if there are no pieces.
pub(super) fn times_within(counts: &Counts, demands: &[u64]) -> Option<u64> {
    counts.iter().map(|&(item_type, count)| demands[item_type] / count).min()
}

/// The pieces of each item type in a pattern.
pub(super) fn pieces_of(material: &Material, pattern: &Pattern) -> Vec<u64> {
    let mut demands = vec![0; material.types.len()];
    pattern.uses().for_each(|(item_type, pieces)| demands[item_type] += pieces);
    demands
}

/// The share of its sheet that a batch's pattern uses.
pub(super) fn fill(material: &Material, batch: &Batch) -> f64 {
    let area = |(item_type, pieces): (usize, u64)| material.areas[item_type] as f64 * pieces as f64;
    let used: f64 = batch.pattern.uses().map(area).sum();
    used / material.sizes[batch.size].geometry.area() as f64
}

pub(super) fn sheets_by_size(material: &Material, batches: &[Batch]) -> Vec<u64> {
    let mut used = vec![0; material.sizes.len()];
    batches.iter().for_each(|batch| used[batch.size] += batch.sheets);
    used
}

/// What a plan is judged by. Less is better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The pieces for which no place has been found. Only placement constraints and rolls leave any.
    pub missing: u64,
    /// The sheets beyond the stock. A plan with any is only a step towards one without.
    pub overdraft: u64,
    pub price: u128,
}

impl Score {
    pub fn of(material: &Material, stock: &[u64], batches: &[Batch]) -> Self {
        let sizes = sheets_by_size(material, batches).into_iter().zip(stock);
        let price = |batch: &Batch| u128::from(batch.sheets) * u128::from(material.price_of(batch));
        Self {
            missing: 0,
            overdraft: sizes.map(|(used, &stock)| used.saturating_sub(stock)).sum(),
            price: batches.iter().map(price).sum(),
        }
    }

    /// The most that a better plan may cost. `None` if none can be better.
    pub fn to_beat(self) -> Option<u128> {
        if self.is_feasible() { self.price.checked_sub(1) } else { Some(u128::MAX / 2) }
    }

    pub fn is_feasible(self) -> bool {
        self.missing == 0 && self.overdraft == 0
    }

    /// Whether no plan is better, if none has a price below `bound`.
    pub fn meets(self, bound: u128) -> bool {
        self.to_beat().is_none_or(|limit| limit < bound)
    }
}

/// Batches that cut a material's whole demand.
#[derive(Clone)]
pub(super) struct Solution {
    pub batches: Vec<Batch>,
    pub score: Score,
}

impl Solution {
    pub fn new(material: &Material, batches: Vec<Batch>) -> Self {
        let mut score = Score::of(material, &material.stock(), &batches);
        if material.form == Form::Roll || material.has_constraints() {
            let pieces = batches.iter().map(|batch| batch.pattern.piece_count() * batch.sheets);
            score.missing = material.piece_count() - pieces.sum::<u64>();
        }
        Self { batches, score }
    }

    pub fn sheets(&self) -> u64 {
        self.batches.iter().map(Batch::sheets).sum()
    }

    /// The position of the batch that leaves the most area free.
    pub fn emptiest(&self, material: &Material) -> usize {
        let free = |at: usize| free_area(material, &self.batches[at]);
        (0..self.batches.len()).max_by(|&a, &b| free(a).total_cmp(&free(b))).unwrap_or(0)
    }

    /// Whether it is cheaper, or as cheap with its waste more in one place.
    pub fn is_better_than(&self, other: &Self, material: &Material) -> bool {
        let most_free = |solution: &Self| {
            solution.batches.iter().map(|batch| free_area(material, batch)).fold(0.0, f64::max)
        };
        self.score < other.score
            || (self.score == other.score && most_free(self) > most_free(other))
    }

    /// The area of its largest offcut.
    pub fn offcut_area(&self, material: &Material) -> u64 {
        self.batches.iter().map(|batch| offcut_area(material, batch)).max().unwrap_or(0)
    }
}

/// The area that the last first cut leaves of a sheet.
pub(super) fn offcut_area(material: &Material, batch: &Batch) -> u64 {
    let (length, width) = material.sizes[batch.size].room;
    let (along, across) = batch.pattern.first_cut().orient(length, width);
    along * across.saturating_sub(batch.pattern.extent(material.rules.kerf))
}

pub(super) fn free_area(material: &Material, batch: &Batch) -> f64 {
    (1.0 - fill(material, batch)) * material.sizes[batch.size].geometry.area() as f64
}

/// One batch for each pattern, in the order that they first come.
pub(super) fn merged(batches: impl IntoIterator<Item = Batch>) -> Vec<Batch> {
    let mut places = HashMap::new();
    let mut merged = Vec::<Batch>::new();
    for batch in batches.into_iter().filter(|batch| batch.sheets > 0) {
        let place = *places.entry((batch.size, batch.pattern.clone())).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(first) => first.sheets += batch.sheets,
            None => merged.push(batch),
        }
    }
    merged
}

/// Batches that have been chosen, and the pieces and sheets that they leave.
#[derive(Clone)]
pub(super) struct Partial {
    pub batches: Vec<Batch>,
    pub demands: Vec<u64>,
    pub stock: Vec<u64>,
}

impl Partial {
    pub fn empty(material: &Material) -> Self {
        Self { batches: Vec::new(), demands: material.demands.clone(), stock: material.stock() }
    }

    /// The pieces of `taken` are to be cut again, from the stock that `kept` leaves.
    pub fn of_part(material: &Material, kept: &[Batch], taken: &[Batch]) -> Self {
        let mut demands = vec![0; material.types.len()];
        let mut stock = material.stock();
        for batch in taken {
            batch
                .pattern
                .uses()
                .for_each(|(item_type, pieces)| demands[item_type] += pieces * batch.sheets);
        }
        kept.iter().for_each(|batch| take(&mut stock[batch.size], batch.sheets));
        Self { batches: Vec::new(), demands, stock }
    }

    pub fn is_complete(&self) -> bool {
        self.demands.iter().all(|&pieces| pieces == 0)
    }

    pub fn price(&self, material: &Material) -> u128 {
        Score::of(material, &self.stock, &self.batches).price
    }

    /// Cuts up to `sheets` sheets by `pattern`, leaving out the pieces that are no longer wanted.
    pub fn cut(&mut self, size: usize, pattern: &Pattern, mut sheets: u64) {
        while sheets > 0 {
            let pattern = pattern.trimmed(&mut self.demands);
            let counts = counts(&pattern);
            let Some(again) = times_within(&counts, &self.demands) else { return };
            let again = again.min(sheets - 1);
            counts.iter().for_each(|&(item_type, count)| self.demands[item_type] -= again * count);
            take(&mut self.stock[size], 1 + again);
            self.batches.push(Batch { size, pattern, sheets: 1 + again });
            sheets -= 1 + again;
        }
    }

    /// Cuts a batch as it is. All of its pieces must be wanted.
    pub fn add(&mut self, batch: Batch) {
        if batch.sheets > 0 && !batch.pattern.panels.is_empty() {
            batch
                .pattern
                .uses()
                .for_each(|(item_type, pieces)| self.demands[item_type] -= pieces * batch.sheets);
            take(&mut self.stock[batch.size], batch.sheets);
            self.batches.push(batch);
        }
    }

    /// How often `pattern` can be cut whole, within the stock if there is any.
    pub fn repeats(&self, size: usize, pattern: &Pattern) -> u64 {
        let most = times_within(&counts(pattern), &self.demands).unwrap_or(0);
        if self.stock[size] > 0 { most.min(self.stock[size]) } else { most }
    }
}

/// Takes sheets from the stock of one size, unless that has no limit.
fn take(stock: &mut u64, sheets: u64) {
    if *stock < u64::MAX {
        *stock = stock.saturating_sub(sheets);
    }
}
