//! What duals prove about a node, in integers, and the fillings that are worth most under them.
//!
//! A strip is worth its pieces' duals and the signed duals of the branches that count it. A sheet is worth its strips,
//! and likewise the branches that count it. The sheets of a plan in the node then hold at least Σ dual·demand +
//! Σ dual·need of the branches, and the cheapest such mix of sheets is a bound.

use super::branch::{Branch, Count, Filling};
use super::selection;
use super::view::{Class, Shape, View};
use crate::dual_bound::DualBound;
use crate::material::Material;
use crate::solution::Partial;
use twocut_solver::knapsack::{Entry, Interrupted, Meter, Resolution, Table};

/// No selection's value may have more bits than this.
const MOST_BITS: i32 = 56;

/// The duals of a node.
#[derive(Clone, Debug)]
pub struct Duals<T> {
    /// For each item type.
    pub types: Vec<T>,
    /// For each branch, from the root down.
    pub branches: Vec<T>,
}

pub(super) struct PricedNode {
    pub duals: Duals<u64>,
    pub bound: DualBound,
    /// The best sheet of each view, and the strips for its places.
    pub of_sheets: Vec<Filling>,
    /// The best strips of the other classes, and further good strips.
    pub others: Vec<Filling>,
}

pub(super) struct Tables {
    strips: Table,
    sheets: Table,
}

/// The sum of the signed duals of a node's branches on one count.
struct Reward<'a> {
    count: &'a Count,
    amount: i64,
}

/// The best way to fill a strip of one class, or a sheet.
struct BestFilling {
    /// No filling is worth more, with its rewards.
    worth: i64,
    /// The best one that is not barred.
    filling: Option<Filling>,
}

fn rewards<'a>(path: &'a [Branch], duals: &[u64]) -> Vec<Reward<'a>> {
    let mut rewards: Vec<Reward> = Vec::new();
    for (branch, &dual) in path.iter().zip(duals).filter(|&(_, &dual)| dual > 0) {
        let amount = branch.sign() * dual as i64;
        match rewards.iter_mut().find(|reward| *reward.count == branch.count) {
            Some(reward) => reward.amount += amount,
            None => rewards.push(Reward { count: &branch.count, amount }),
        }
    }
    rewards
}

/// Fills the `empty` strip or sheet from its `table`. A filling that a branch names is valued apart. If its reward is
/// negative it is also barred, so that the table must give another.
fn best_filling(
    empty: Filling,
    view: &View,
    rewards: &[Reward],
    table: &mut Table,
    meter: &mut Meter,
) -> Result<BestFilling, Interrupted> {
    let mut shared_reward = 0;
    let mut best_named = 0;
    let mut barred = Vec::new();
    for &Reward { count, amount } in rewards {
        match count {
            Count::Uses(named) if named.view == empty.view && named.class == empty.class => {
                let profit =
                    |&(part, count): &(usize, u64)| table.entries[part].profit * count as i64;
                best_named =
                    best_named.max(named.selection.iter().map(profit).sum::<i64>() + amount);
                barred.extend((amount < 0).then_some(&named.selection));
            }
            _ if count.includes(&empty) => shared_reward += amount,
            _ => {}
        }
    }
    let best = match empty.class {
        Some(class) => {
            selection::best(table, view.classes[class].shapes.clone(), view.length, &barred, meter)?
        }
        None => selection::best(table, 0..view.classes.len(), view.width, &barred, meter)?,
    };
    let profit = best.as_ref().map_or(best_named, |best| best.profit.max(best_named));
    let filling = best.map(|best| Filling { selection: best.selection, ..empty });
    Ok(BestFilling { worth: (shared_reward + profit).max(0), filling })
}

impl Tables {
    pub fn new(resolution: Resolution) -> Self {
        let table = || Table::new(resolution, fearless_simd::Level::new());
        Self { strips: table(), sheets: table() }
    }

    pub fn price(
        &mut self,
        material: &Material,
        views: &[View],
        path: &[Branch],
        duals: Duals<u64>,
        meter: &mut Meter,
    ) -> Result<PricedNode, Interrupted> {
        let rewards = rewards(path, &duals.branches);
        let mut caps = vec![0; material.sizes.len()];
        let mut of_sheets = Vec::new();
        let mut others = Vec::new();
        for (number, view) in views.iter().enumerate() {
            let empty = |class| Filling { view: number, class, selection: Vec::new() };
            let entry = |shape: &Shape| Entry {
                profit: duals.types[shape.item_type] as i64,
                ..shape.entry
            };
            self.strips.entries = view.shapes.iter().map(entry).collect();
            self.strips.fill(view.length, meter)?;
            self.sheets.entries.clear();
            let mut strips = Vec::with_capacity(view.classes.len());
            for (class, Class { shapes, entry, .. }) in view.classes.iter().enumerate() {
                meter.spend(400 + 2 * shapes.len() + 5 * rewards.len())?;
                let best =
                    best_filling(empty(Some(class)), view, &rewards, &mut self.strips, meter)?;
                self.sheets.entries.push(Entry { profit: best.worth, ..*entry });
                strips.push(best.filling);
            }
            if view.classes.len() == 1 && self.strips.is_exact() {
                let further = selection::with_each_first(&mut self.strips, view.length, meter)?;
                others.extend(
                    further.into_iter().map(|selection| Filling { selection, ..empty(Some(0)) }),
                );
            }
            self.sheets.fill(view.width, meter)?;
            let best = best_filling(empty(None), view, &rewards, &mut self.sheets, meter)?;
            caps[view.size] = caps[view.size].max(best.worth as u64);
            if let Some(sheet) = best.filling {
                of_sheets
                    .extend(sheet.selection.iter().filter_map(|&(class, _)| strips[class].take()));
                of_sheets.push(sheet);
            }
            others.extend(strips.into_iter().flatten());
        }
        let need = |(branch, &dual): (&Branch, &u64)| i128::from(branch.need()) * i128::from(dual);
        let bound = DualBound::new(material, &Partial::empty(material), duals.types.clone(), caps)
            .with_more_need(path.iter().zip(&duals.branches).map(need).sum());
        Ok(PricedNode { duals, bound, of_sheets, others })
    }
}

impl Duals<f64> {
    /// The duals rounded down, with `bits` bits for a sheet if that keeps every sum within 64 bits.
    pub(super) fn in_integers(&self, material: &Material, views: &[View], bits: i32) -> Duals<u64> {
        let densities =
            self.types.iter().zip(&material.areas).map(|(dual, &area)| dual / area as f64);
        let most_of_pieces = densities.fold(0.0, f64::max) * material.largest_area() as f64;
        let strips = |view: &View| view.width / view.classes[view.classes.len() - 1].entry.size;
        let most_fillings = 1.0 + f64::from(views.iter().map(strips).fold(0, u32::max));
        let most = most_of_pieces + most_fillings * self.branches.iter().sum::<f64>();
        let scale = 2_f64.powi(bits).min(2_f64.powi(MOST_BITS) / most);
        let scaled = |duals: &[f64]| duals.iter().map(|dual| (dual * scale) as u64).collect();
        Duals { types: scaled(&self.types), branches: scaled(&self.branches) }
    }
}
