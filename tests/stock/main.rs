//! Whole orders.
#![cfg(feature = "stock")]

mod cheapest;
mod forms;
mod mixed_rules;
mod preferences;
mod three_stages;

use std::collections::HashSet;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use support::cases::{Case, remade, small_case};
use support::{brute_force, data, seeded};
use twocut::*;

fn assert_complete(plan: &Plan, instance: &Instance, options: &Options) {
    let mut cut = vec![0; instance.items().len()];
    for batch in plan.batches() {
        assert!(check(instance, options, batch.pattern()).is_ok() && batch.sheets() > 0);
        cut.iter_mut()
            .zip(batch.pattern().counts(instance))
            .for_each(|(cut, count)| *cut += count * batch.sheets());
    }
    assert_eq!(cut, instance.items().iter().map(|item| item.demand().unwrap()).collect::<Vec<_>>());
    let distinct: HashSet<&Pattern> = plan.batches().iter().map(Batch::pattern).collect();
    assert_eq!(distinct.len(), plan.batches().len());
    assert!(plan.lp_bound() <= plan.bound() as f64 && plan.bound() <= plan.sheets());
}

/// The case without the items that do not fit, and with a demand for each of the rest.
fn order(case: &Case, demands: &[u64]) -> Case {
    let single = |item: &Item, demand| remade(item, (item.length(), item.width()), 1, Some(demand));
    let fitting = case
        .instance
        .items()
        .iter()
        .filter(|item| brute_force::optimum(&case.with_items([single(item, 1)])) > 0);
    case.with_items(fitting.zip(demands).map(|(item, &demand)| single(item, demand)))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_stopped_run_still_cuts_the_whole_order(
        case in small_case(),
        demands in prop::collection::vec(prop_oneof![0..40_u64, 0..1_000_000_000_u64], 8),
        polls in 0..400_u32,
    ) {
        let case = order(&case, &demands);
        let seen = AtomicU32::new(0);
        let stopping = case.options().with_stop_signal(move || seen.fetch_add(1, Relaxed) >= polls);
        let order = Order::from(case.instance.clone());
        let effort = PlanOptions::new().with_work(20_000_000);
        let [stopped, finished] =
            [stopping, case.options()].map(|options| plan(&order, &options, &effort).unwrap());
        assert_complete(&stopped, &case.instance, &case.options());
        assert_complete(&finished, &case.instance, &case.options());
        prop_assert!(stopped.bound() <= finished.sheets() && finished.bound() <= stopped.sheets());
    }
}

#[test]
fn an_order_that_cannot_be_cut_names_its_item() {
    let plan = |item: Item| {
        let instance =
            Instance::new(Sheet::new(10, 5), [Item::new(2, 2).with_demand(1), item]).unwrap();
        plan_order(&instance, &Options::new())
    };
    assert!(matches!(plan(Item::new(3, 6).with_demand(1)), Err(Error::DoesNotFit { item: 1, .. })));
    assert!(matches!(plan(Item::new(3, 3)), Err(Error::UnlimitedDemand { item: 1, .. })));
    assert_eq!(plan(Item::new(3, 6).with_demand(0)).unwrap().sheets(), 1);
}

#[test]
#[ignore = "needs the public benchmark data"]
fn the_gcut_orders_meet_their_lp_values() {
    let options = Options::new().with_first_cut(FirstCut::Length);
    for (instance, lp_value) in data::orders() {
        let plan = plan_order(&instance, &options).unwrap();
        assert_complete(&plan, &instance, &options);
        assert!(plan.lp_converged());
        assert!((plan.lp_bound() - lp_value).abs() < 1e-4, "{} is not {lp_value}", plan.lp_bound());
        assert_eq!((plan.sheets(), plan.is_optimal()), (lp_value.ceil() as u64, true));
    }
}

#[test]
fn an_order_that_repeats_gets_few_patterns() {
    let sides =
        [(720, 560, 2), (720, 560, 2), (564, 560, 2), (716, 396, 2), (564, 500, 3), (564, 100, 4)];
    let items = sides.map(|(length, width, each)| Item::new(length, width).with_demand(40 * each));
    let (instance, options) =
        (Instance::new(Sheet::new(2440, 1220), items).unwrap(), Options::new().with_kerf(4));
    let plan = plan_order(&instance, &options).unwrap();
    assert_complete(&plan, &instance, &options);
    assert!(plan.is_optimal() && plan.batches().len() <= 8, "{} patterns", plan.batches().len());
}

#[test]
fn a_shortage_of_the_one_size_that_an_item_fits_is_proved() {
    let sheet = |length, width, cost| StockSheet::new(Sheet::new(length, width)).with_cost(cost);
    let sheets = [sheet(13, 10, 29), sheet(16, 11, 11).with_count(2), sheet(17, 8, 10)];
    let items = [(5, 12, 3), (11, 12, 4), (4, 7, 4), (7, 10, 2)]
        .map(|(length, width, demand)| Item::new(length, width).with_demand(demand));
    let options = Options::new().with_first_cut(FirstCut::Length).with_rotation(true).with_kerf(2);
    let Err(Error::ShortOfStock(shortage)) =
        plan(&Order::new(sheets, items).unwrap(), &options, &PlanOptions::new())
    else {
        panic!("two sheets cannot hold four such pieces");
    };
    assert!(shortage.is_proved && shortage.items.contains(&(1, 2)), "{shortage}");
}

#[test]
fn a_limited_size_cannot_serve_two_materials() {
    let items =
        ["Oak", "MDF"].map(|material| Item::new(5, 5).with_demand(1).with_material(material));
    let order = Order::new([StockSheet::new(Sheet::new(9, 9)).with_count(5)], items).unwrap();
    assert!(matches!(
        plan(&order, &Options::new(), &PlanOptions::new()),
        Err(Error::SharedStock { sheet: 0, .. })
    ));
}

#[test]
#[ignore = "needs the public benchmark data"]
fn one_thread_repeats_its_plan_and_two_agree_on_the_sheets() {
    for case in support::orders::suite("shop").into_iter().filter(|case| case.best == case.bound) {
        let latest = std::sync::Arc::new(std::sync::Mutex::new(None));
        let seen = latest.clone();
        let effort = PlanOptions::new()
            .with_progress(move |progress| *seen.lock().unwrap() = Some(progress.sheets));
        let [first, second, shared] = [1, 1, 2].map(|threads| {
            #[cfg(feature = "threads")]
            let options = case.options.clone().with_threads(threads);
            #[cfg(not(feature = "threads"))]
            let (options, _) = (case.options.clone(), threads);
            plan(&case.order, &options, &effort).unwrap()
        });
        assert_eq!(first, second);
        assert_eq!(
            [first.sheets(), shared.sheets(), latest.lock().unwrap().unwrap()],
            [case.best as u64; 3]
        );
    }
}
