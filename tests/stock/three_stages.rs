//! What a third stage promises beside two.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use twocut::*;

use crate::{assert_complete, order};
use support::cases::{Case, OTHER_TYPES, few_pieces_case, small_case};
use support::{for_all, orders};

fn has_stacks(plan: &Plan) -> bool {
    let mut strips = plan.batches().iter().flat_map(|batch| batch.pattern().strips());
    strips.any(|strip| !strip.stacks().is_empty())
}

#[test]
fn it_is_never_dearer_and_is_a_two_stage_plan_unless_it_is_cheaper_or_leaves_more() {
    let savings = Cell::new(0);
    let demands = prop::collection::vec(1..3_u64, 9);
    for_all(150, (few_pieces_case(), demands), |(case, demands)| {
        let two = order(&case, &demands);
        let three = Case { pattern_type: PatternType::ThreeStage, ..two.clone() };
        let [narrow, wide] =
            [&two, &three].map(|case| plan_order(&case.instance, &case.options()).unwrap());
        assert_complete(&wide, &three.instance, &three.options());
        prop_assert!(wide.sheets() <= narrow.sheets());
        let as_two_stages =
            check_plan(&two.instance.clone().into(), &two.options(), wide.batches());
        let offcut = |plan: &Plan| plan.offcut().map(|offcut| offcut.length * offcut.width);
        let leaves_more = offcut(&wide) > offcut(&narrow);
        prop_assert!(wide.sheets() < narrow.sheets() || leaves_more || as_two_stages.is_ok());
        prop_assert!(
            narrow.any_cut_bound() <= wide.sheets() && wide.any_cut_bound() <= wide.bound()
        );
        savings.set(savings.get() + narrow.sheets() - wide.sheets());
        Ok(())
    });
    assert!(savings.get() > 5, "{savings:?}");
}

#[test]
fn a_stopped_run_on_any_demands_and_threads_cuts_the_whole_order() {
    let demands = prop::collection::vec(prop_oneof![0..40_u64, 0..1_000_000_000_000_u64], 8);
    let stacked = Cell::new(0);
    for_all(
        250,
        (small_case(), prop::sample::select(OTHER_TYPES), demands, 0..6000_u32, 1..3_usize),
        |(case, name, demands, polls, threads)| {
            let case = Case { pattern_type: name.parse().unwrap(), ..order(&case, &demands) };
            let seen = AtomicU32::new(0);
            let options =
                case.options().with_stop_signal(move || seen.fetch_add(1, Relaxed) >= polls);
            #[cfg(feature = "threads")]
            let options = options.with_threads(threads);
            let plan = plan_order(&case.instance, &options).unwrap();
            assert_complete(&plan, &case.instance, &case.options());
            stacked.set(stacked.get() + usize::from(has_stacks(&plan)));
            Ok(())
        },
    );
    assert!(stacked.get() > 0);
}

#[test]
fn the_bound_for_any_cut_sees_more_than_the_area_and_allows_a_pinwheel() {
    let bound = |items: &[Item], options: &Options| {
        let instance = Instance::new(Sheet::new(100, 100), items.to_vec()).unwrap();
        plan_order(&instance, options).unwrap().any_cut_bound()
    };
    assert_eq!(bound(&[Item::new(51, 51).with_demand(7)], &Options::new()), 7);
    assert_eq!(bound(&[Item::new(34, 34).with_demand(9)], &Options::new()), 3);
    assert_eq!(bound(&[Item::new(50, 50).with_demand(4)], &Options::new().with_kerf(1)), 4);
    // No guillotine cut frees these four from one sheet, but they fit it.
    assert_eq!(bound(&[Item::new(60, 40).with_demand(4)], &Options::new().with_rotation(true)), 1);
}

#[test]
#[ignore = "needs the benchmark data"]
fn the_jobs_of_a_panel_shop_take_the_best_known_sheets() {
    for case in orders::suite_in(PatternType::ThreeStage, "shops") {
        let plan = plan(&case.order, &case.options, &PlanOptions::new()).unwrap();
        assert_eq!(check_plan(&case.order, &case.options, plan.batches()), Ok(plan.cost()));
        assert_eq!(u128::from(plan.sheets()), case.best, "{}", case.name);
    }
}
