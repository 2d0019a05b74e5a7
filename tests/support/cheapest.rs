//! The cheapest plan by brute force, and small orders for it.

use std::collections::HashMap;

use proptest::prelude::*;
use twocut::{Instance, Item, Order, Sheet, StockSheet};

use super::brute_force;
use super::cases::{Case, small_case};

/// `None` if there is no plan. Each item must have the value 1.
pub fn cost(case: &Case, sheets: &[StockSheet]) -> Option<u128> {
    let demands = Vec::from_iter(case.instance.items().iter().map(|item| item.demand().unwrap()));
    let stock = Vec::from_iter(sheets.iter().map(|sheet| sheet.count().unwrap_or(1)));
    let (fits, cheapest) = Default::default();
    BruteForce { case, sheets, fits, cheapest }.cheapest(&demands, &stock)
}

/// The case has the order's items and its rules.
pub fn small_order() -> impl Strategy<Value = (Case, Order)> {
    let item = (4..13_u64, 4..13_u64, 1..5_u64, prop::option::weighted(0.2, any::<bool>()));
    let item = item.prop_map(|(length, width, demand, turns)| {
        turns
            .into_iter()
            .fold(Item::new(length, width).with_value(1).with_demand(demand), Item::with_rotation)
    });
    (small_case(), sheets(), prop::collection::vec(item, 1..6)).prop_map(|(case, sheets, items)| {
        (case.with_items(items.clone()), Order::new(sheets, items).unwrap())
    })
}

/// Tries every way to take one more sheet's pieces from what is left.
struct BruteForce<'a> {
    case: &'a Case,
    sheets: &'a [StockSheet],
    fits: HashMap<(usize, Vec<u64>), bool>,
    cheapest: HashMap<(Vec<u64>, Vec<u64>), Option<u128>>,
}

impl BruteForce<'_> {
    fn fits(&mut self, size: usize, counts: &[u64]) -> bool {
        let Self { case, sheets, .. } = *self;
        *self.fits.entry((size, counts.to_vec())).or_insert_with(|| {
            let items = case
                .instance
                .items()
                .iter()
                .zip(counts)
                .map(|(item, &count)| item.clone().with_demand(count));
            let instance = Instance::new(sheets[size].sheet(), items).unwrap();
            brute_force::optimum(&Case { instance, ..case.clone() }) == counts.iter().sum::<u64>()
        })
    }

    fn cheapest(&mut self, left: &[u64], stock: &[u64]) -> Option<u128> {
        let Some(first) = left.iter().position(|&count| count > 0) else { return Some(0) };
        if let Some(&known) = self.cheapest.get(&(left.to_vec(), stock.to_vec())) {
            return known;
        }
        let mut costs = Vec::new();
        for size in (0..stock.len()).filter(|&size| stock[size] > 0) {
            let (mut stock, mut parts) = (stock.to_vec(), vec![vec![0; left.len()]]);
            stock[size] -= u64::from(self.sheets[size].count().is_some());
            // A set that fits still does without a piece, so the sets grow one piece at a time.
            for item in first..left.len() {
                for mut part in
                    if item == first { std::mem::take(&mut parts) } else { parts.clone() }
                {
                    while part[item] < left[item] && {
                        part[item] += 1;
                        self.fits(size, &part)
                    } {
                        parts.push(part.clone());
                    }
                }
            }
            for part in parts {
                let rest: Vec<u64> =
                    left.iter().zip(part).map(|(left, taken)| left - taken).collect();
                costs.extend(
                    self.cheapest(&rest, &stock)
                        .map(|cost| cost + u128::from(self.sheets[size].cost())),
                );
            }
        }
        *self.cheapest.entry((left.to_vec(), stock.to_vec())).or_insert(costs.into_iter().min())
    }
}

pub fn sheets() -> impl Strategy<Value = Vec<StockSheet>> {
    let cost = prop_oneof![6 => 5..30_u64, 1 => Just(0)];
    let sheet = (12..26_u64, 12..26_u64, cost, prop::option::weighted(0.4, 0..4_u64)).prop_map(
        |(length, width, cost, count)| {
            count.into_iter().fold(
                StockSheet::new(Sheet::new(length, width)).with_cost(cost),
                StockSheet::with_count,
            )
        },
    );
    prop::collection::vec(sheet, 1..4)
}
