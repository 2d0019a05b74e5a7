//! Plans and bounds against a brute force, with several sizes and limited numbers.

use std::cell::Cell;

use proptest::prelude::*;
use twocut::*;

use support::cases::{Case, few_pieces_case};
use support::cheapest::{self, sheets, small_order};
use support::for_all;
use support::workloads::Draws;

#[test]
fn a_proved_plan_is_the_cheapest_and_no_bound_is_above_it() {
    let (beyond_the_lp, shortages) = (Cell::new(0), Cell::new(0));
    for_all(1200, small_order(), |(case, order)| {
        let cheapest = cheapest::cost(&case, order.sheets());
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
        let cheapest = cheapest::cost(&case, &sheets);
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

#[test]
fn recombined_plans_keep_to_the_demand_and_to_limited_stock() {
    let trial = Trial::counted(Vec::new(), 0);
    for seed in 1..4 {
        let mut draws = Draws(seed);
        let items = (0..25).map(|_| {
            Item::new(draws.between(60, 190), draws.between(60, 190))
                .with_demand(draws.between(1, 60))
        });
        let stock = [
            StockSheet::new(Sheet::new(250, 250)),
            StockSheet::new(Sheet::new(275, 225)).with_count(20),
            StockSheet::new(Sheet::new(225, 275)).with_count(40),
        ];
        let order = Order::new(stock, items).unwrap();
        let options = Options::new()
            .with_threads(1)
            .with_preference(Preference::Speed)
            .with_trial(trial.clone());
        let plan = plan(&order, &options, &PlanOptions::new()).unwrap();
        assert_eq!(check_plan(&order, &options, plan.batches()), Ok(plan.cost()));
        assert!(plan.cost_bound() <= plan.cost());
    }
    assert!(trial.count_of("order/recombination").finds > 0);
}
