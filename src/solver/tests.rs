//! The search against brute force, with its rare paths forced to run on small cases.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;

use super::{Tuning, solve_tuned};
use crate::support::cases::{Case, any_case, remade};
use crate::support::workloads::Draws;
use crate::support::{brute_force, seeded};
use crate::{FirstCut, Instance, Item, Options, Sheet, Status, check};

/// Each setting is either the usual one or an extreme.
fn tuning() -> impl Strategy<Value = Tuning> {
    (any::<[bool; 8]>(), 1..12_usize).prop_map(|(extreme, cells)| {
        let mut tuning = Tuning::new(&Options::new());
        tuning.poll_work = 1;
        tuning.heuristics = extreme[0];
        if extreme[1] {
            tuning.resolution.first_cells = cells;
        }
        if extreme[2] {
            tuning.resolution.min_steps = 0;
        }
        if extreme[3] {
            tuning.resolution.max_bytes = 100 * cells;
        }
        if extreme[4] {
            tuning.batch = 1;
        }
        if extreme[5] {
            tuning.heap_bytes = 500 * cells;
        }
        if extreme[6] && cfg!(feature = "threads") {
            (tuning.threads, tuning.solo_work) = (3, 0);
            (tuning.states_per_thread, tuning.layer_weight) = (1, 0);
        }
        if extreme[7] {
            (tuning.ribbon_after, tuning.ribbon_patience, tuning.first_beam) = (0, 0, cells);
            tuning.ribbon_cells = 3 * cells + 5;
        }
        tuning
    })
}

fn assert_solves(case: &Case, tuning: &Tuning, optimum: u64) -> Result<(), TestCaseError> {
    let solution = solve_tuned(&case.instance, &case.options(), tuning).unwrap();
    prop_assert_eq!((solution.value(), solution.status()), (optimum, Status::Optimal));
    prop_assert_eq!(check(&case.instance, &case.options(), solution.pattern()), Ok(optimum));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_tuning_proves_the_optimum(
        case in any_case(),
        tunings in prop::array::uniform4(tuning()),
    ) {
        let optimum = brute_force::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))?;
    }

    /// Too large for the brute force, and deep enough for the memo and long plunges.
    #[test]
    fn all_tunings_agree_on_larger_cases(
        seed: u64,
        tuning in tuning(),
        exact in prop::bool::weighted(0.2),
        rotate in prop::bool::weighted(0.2),
    ) {
        let mut draws = Draws(seed);
        let items = (0..draws.between(9, 13)).map(|_| {
            Item::new(draws.between(9, 30), draws.between(8, 14)).with_demand(draws.between(1, 3))
        });
        let instance = Instance::new(Sheet::new(60, 50), items).unwrap();
        let case = Case { instance, first_cut: FirstCut::Best, exact, rotate, kerf: 0, margin: 0 };
        assert_solves(
            &case,
            &tuning,
            crate::solve(&case.instance, &case.options()).unwrap().value(),
        )?;
    }

    #[test]
    fn values_near_the_limit_stay_exact(
        case in any_case(),
        tuning in tuning(),
        digits in 6..15_u32,
    ) {
        let items = case.instance.items().iter().zip(0..).map(|(item, index)| {
            let value = item.value() * 10_u64.pow(digits) + index;
            remade(item, (item.length(), item.width()), value, item.demand())
        });
        let case = case.with_items(items);
        assert_solves(&case, &tuning, brute_force::optimum(&case))?;
    }

    #[test]
    fn a_run_stopped_anywhere_brackets_the_optimum(case in any_case(), tuning in tuning()) {
        let optimum = brute_force::optimum(&case);
        for polls in (0..12).chain((4..40).map(|step| step * step)) {
            let seen = Arc::new(AtomicU32::new(0));
            let options =
                case.options().with_stop_signal(move || seen.fetch_add(1, Relaxed) >= polls);
            let solution = solve_tuned(&case.instance, &options, &tuning).unwrap();
            prop_assert!(solution.value() <= optimum && optimum <= solution.bound());
            prop_assert_eq!(
                check(&case.instance, &options, solution.pattern()),
                Ok(solution.value())
            );
            if solution.status() == Status::Optimal {
                break;
            }
        }
    }
}
