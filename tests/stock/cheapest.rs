//! Plans and bounds against a brute force, with several sizes and limited numbers.

use std::cell::Cell;
use std::collections::HashMap;

use proptest::prelude::*;
use twocut::*;

use crate::support::cases::{Case, few_pieces_case, small_case};
use crate::support::{brute_force, for_all};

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

fn sheets() -> impl Strategy<Value = Vec<StockSheet>> {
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

#[test]
fn a_proved_plan_is_the_cheapest_and_no_bound_is_above_it() {
    let (beyond_the_lp, shortages) = (Cell::new(0), Cell::new(0));
    let items = prop::collection::vec(
        (4..13_u64, 4..13_u64, 1..5_u64, prop::option::weighted(0.2, any::<bool>())),
        1..6,
    );
    for_all(1200, (small_case(), sheets(), items), |(case, sheets, items)| {
        let item = |&(length, width, demand, turns): &(u64, u64, u64, Option<bool>)| {
            turns.into_iter().fold(
                Item::new(length, width).with_value(1).with_demand(demand),
                Item::with_rotation,
            )
        };
        let (case, demands) = (
            case.with_items(items.iter().map(item)),
            Vec::from_iter(items.iter().map(|item| item.2)),
        );
        let stock = Vec::from_iter(sheets.iter().map(|sheet| sheet.count().unwrap_or(1)));
        let mut brute_force = BruteForce {
            case: &case,
            sheets: &sheets,
            fits: HashMap::new(),
            cheapest: HashMap::new(),
        };
        let cheapest = brute_force.cheapest(&demands, &stock);
        let order = Order::new(sheets.clone(), case.instance.items().to_vec()).unwrap();
        match plan(&order, &case.options(), &PlanOptions::new()) {
            Ok(plan) => {
                prop_assert_eq!(
                    check_plan(&order, &case.options(), plan.batches()),
                    Ok(plan.cost())
                );
                prop_assert_eq!((Some(plan.cost()), Some(plan.cost_bound())), (cheapest, cheapest));
                prop_assert!(
                    plan.is_optimal()
                        && plan.lp_bound() <= plan.bound() as f64
                        && plan.bound() <= plan.sheets()
                );
                beyond_the_lp.set(
                    beyond_the_lp.get() + usize::from(plan.bound() as f64 > plan.lp_bound().ceil()),
                );
            }
            Err(Error::ShortOfStock(shortage)) => {
                prop_assert!(
                    cheapest.is_none() && shortage.is_proved && !shortage.items.is_empty()
                );
                shortages.set(shortages.get() + 1);
            }
            Err(error) => {
                let is_misfit = matches!(error, Error::DoesNotFit { .. });
                prop_assert!(cheapest.is_none() && is_misfit);
            }
        }
        Ok(())
    });
    assert!(beyond_the_lp.get() > 0 && shortages.get() > 20, "{beyond_the_lp:?} {shortages:?}");
}

/// Plans random small orders in one of the other types.
fn against_brute_force(pattern_type: PatternType, cases: u32) {
    let (proved, shortages) = (Cell::new(0), Cell::new(0));
    for_all(cases, (few_pieces_case(), sheets()), |(case, mut sheets)| {
        let items = case.instance.items().iter().map(|item| item.clone().with_value(1));
        let case = Case { pattern_type, ..case.with_items(items) };
        sheets[0] = sheets[0].count().into_iter().fold(
            StockSheet::new(case.instance.sheet()).with_cost(sheets[0].cost()),
            StockSheet::with_count,
        );
        let demands =
            Vec::from_iter(case.instance.items().iter().map(|item| item.demand().unwrap()));
        let stock = Vec::from_iter(sheets.iter().map(|sheet| sheet.count().unwrap_or(1)));
        let (fits, cheapest) = Default::default();
        let cheapest =
            BruteForce { case: &case, sheets: &sheets, fits, cheapest }.cheapest(&demands, &stock);
        let order = Order::new(sheets.clone(), case.instance.items().to_vec()).unwrap();
        match plan(&order, &case.options(), &PlanOptions::new()) {
            Ok(plan) => {
                prop_assert_eq!(check_plan(&order, &case.options(), plan.batches()).ok(), cheapest);
                prop_assert!(Some(plan.cost_bound()) <= cheapest);
                prop_assert!(plan.any_cut_bound() <= plan.bound() && plan.bound() <= plan.sheets());
                proved.set(proved.get() + u32::from(plan.is_optimal()));
            }
            Err(error) => {
                prop_assert!(cheapest.is_none(), "{error}");
                shortages.set(shortages.get() + u32::from(matches!(error, Error::ShortOfStock(_))));
            }
        }
        Ok(())
    });
    assert!(2 * proved.get() > cases && shortages.get() > 0, "{proved:?} {shortages:?}");
}

#[test]
fn a_three_stage_plan_is_the_cheapest_and_no_bound_is_above_it() {
    against_brute_force(PatternType::ThreeStage, 200);
}

#[test]
fn so_is_a_t_shape_plan() {
    against_brute_force(PatternType::TShape, 100);
}

#[test]
fn so_is_a_plan_of_groups() {
    ["1-group", "2-group"]
        .into_iter()
        .for_each(|name| against_brute_force(name.parse().unwrap(), 60));
}
