//! Whole orders.
#![cfg(feature = "stock")]

mod support;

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
    assert!(plan.batches().is_sorted_by(|a, b| a.sheets() >= b.sheets()));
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

/// By trying every way to split the pieces into sheets. Each item's value must be 1.
fn fewest_sheets(case: &Case) -> u64 {
    let items = case.instance.items().iter();
    let pieces: Vec<Item> = items
        .flat_map(|item| vec![item.clone().with_demand(1); item.demand().unwrap() as usize])
        .collect();
    let fits = |set: usize| {
        let chosen = (0..pieces.len())
            .filter(|piece| set >> piece & 1 == 1)
            .map(|piece| pieces[piece].clone());
        brute_force::optimum(&case.with_items(chosen)) == u64::from(set.count_ones())
    };
    let fits: Vec<bool> = (0..1 << pieces.len()).map(fits).collect();
    let mut sheets = vec![0; fits.len()];
    for set in 1..fits.len() {
        sheets[set] = (1..=set)
            .filter(|&part| part & set == part && fits[part])
            .map(|part| 1 + sheets[set - part])
            .min()
            .unwrap();
    }
    sheets[fits.len() - 1]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_bound_and_the_plan_bracket_the_fewest_sheets(
        case in small_case(),
        demands in prop::collection::vec(0..3_u64, 3..5),
    ) {
        let case = order(&case, &demands);
        let (plan, fewest) =
            (plan_order(&case.instance, &case.options()).unwrap(), fewest_sheets(&case));
        assert_complete(&plan, &case.instance, &case.options());
        prop_assert!(plan.bound() <= fewest && plan.sheets() == fewest);
    }

    #[test]
    fn a_stopped_run_still_cuts_the_whole_order(
        case in small_case(),
        demands in prop::collection::vec(prop_oneof![0..40_u64, 0..1_000_000_000_u64], 8),
        polls in 0..60_u32,
    ) {
        let case = order(&case, &demands);
        let seen = AtomicU32::new(0);
        let stopping = case.options().with_stop_signal(move || seen.fetch_add(1, Relaxed) >= polls);
        let [stopped, finished] =
            [stopping, case.options()].map(|options| plan_order(&case.instance, &options).unwrap());
        assert_complete(&stopped, &case.instance, &case.options());
        assert_complete(&finished, &case.instance, &case.options());
        prop_assert!(stopped.bound() <= finished.sheets() && finished.sheets() <= stopped.sheets());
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
        assert!((plan.lp_bound() - lp_value).abs() < 1e-4, "{} is not {lp_value}", plan.lp_bound());
        assert_eq!((plan.sheets(), plan.is_optimal()), (lp_value.ceil() as u64, true));
    }
}
