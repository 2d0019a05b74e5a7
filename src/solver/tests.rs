//! The search against brute force, with its rare paths forced to run on small cases.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;

use crate::Tuning;
use crate::knapsack::Resolution;
use crate::solve::solve_tuned;
use support::cases::{
    Case, OTHER_TYPES, any_case, case_of, crowded_case, many_widths_case, remade, short_pieces_case,
};
use support::workloads::Draws;
use support::{brute_force, for_all, lattice, reached, seeded};
use twocut_problem::{FirstCut, Instance, Item, Options, Sheet, Status, StoppedBy, check};

/// Each setting is either the usual one or an extreme.
fn tuning() -> impl Strategy<Value = Tuning> {
    (any::<[bool; 15]>(), 1..12_usize).prop_map(|(extreme, cells)| {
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
            (tuning.ribbon_cells, tuning.ribbon_steps) = (3 * cells + 5, 3 * cells);
        }
        if extreme[8] {
            tuning.memo_bytes = 50 * cells;
        }
        if extreme[9] {
            tuning.resolution.rounds_from = 0;
        }
        if extreme[10] {
            tuning.walk_steps = cells - 1;
        }
        if extreme[12] {
            tuning.core_from = 0;
        }
        if extreme[13] {
            (tuning.resolve_after, tuning.resolve_work) = (0, 2000 * cells as u64);
        }
        (tuning.list.is_on, tuning.list.cells) = (extreme[14], 3 * cells as u32);
        tuning.list.most_gap_share = 1;
        tuning.list.evaluations = cells.pow(2) as u64;
        vary_other_types(&mut tuning, extreme, cells);
        tuning
    })
}

fn vary_other_types(
    Tuning { first_two_stage_work, stacks, groups, guillotine, .. }: &mut Tuning,
    extreme: [bool; 15],
    cells: usize,
) {
    if extreme[1] {
        (guillotine.cells, guillotine.coarse_cells) = (20 * cells, 5 * cells);
        (stacks.rough_cells, stacks.cells) = (cells as u32, 2 * cells as u32);
    }
    if extreme[4] {
        guillotine.least_tightening = 1;
        (
            stacks.root_steps,
            stacks.child_steps,
            groups.root_effort.evaluations,
            groups.node_effort.evaluations,
        ) = (1, 1, 1, 1);
    }
    if extreme[5] {
        (stacks.table_bytes, groups.heap_bytes) = (2000 * cells, 200 * cells);
    }
    if extreme[10] {
        guillotine.least_allowance = 200 * cells as u64;
        (stacks.least_allowance, stacks.allowance_per_bounding, groups.single_lines) =
            (200 * cells as u64, 0, 1);
    }
    if extreme[11] {
        (*first_two_stage_work, guillotine.start_work, stacks.first_beams) = (1, 1, 2);
    }
    if extreme[12] {
        (guillotine.caps_after, guillotine.caps_per_cell) = (0, 0);
    }
    if extreme[13] {
        (stacks.heuristics_after, guillotine.heuristics_after) = (0, 0);
    }
}

fn assert_solves(case: &Case, tuning: &Tuning, optimum: u64) -> Result<(), TestCaseError> {
    let solution = solve_tuned(&case.instance, &case.options(), tuning).unwrap();
    prop_assert_eq!((solution.value(), solution.status()), (optimum, Status::Optimal));
    prop_assert_eq!(check(&case.instance, &case.options(), solution.pattern()), Ok(optimum));
    Ok(())
}

#[test]
fn any_tuning_proves_the_optimum() {
    for_all(2000, (any_case(), prop::array::uniform4(tuning())), |(case, tunings)| {
        let optimum = lattice::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))
    });
    reached::assert_all(&["the memo forgets", "re-solved strips improve", "a list settles"]);
}

#[test]
fn every_other_type_is_solved_under_any_tuning() {
    for_all(2500, (case_of(OTHER_TYPES), prop::array::uniform4(tuning())), |(case, tunings)| {
        let optimum = brute_force::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))
    });
    reached::assert_all(&[
        "leads are split",
        "annealing",
        "a beam of stacks",
        "lines are halved",
        "grids go depth first",
    ]);
}

/// Stretching the sizes gives the tables several bands of rows and vectors of columns, and keeps the optimum.
#[test]
fn any_number_of_stages_is_solved_under_any_tuning() {
    for_all(
        2500,
        (case_of(&["guillotine"]), prop::array::uniform3(tuning()), 10..30_u64),
        |(case, tunings, times)| {
            let optimum = brute_force::optimum(&case);
            tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))?;
            let stretched = |side: u64| side * times + side % 3;
            let items = case.instance.items().iter().map(|item| {
                remade(
                    item,
                    (stretched(item.length()), stretched(item.width())),
                    item.value(),
                    item.demand(),
                )
            });
            let sheet = Sheet::new(
                case.instance.sheet().length() * times,
                case.instance.sheet().width() * times,
            );
            let case = Case { instance: Instance::new(sheet, items).unwrap(), ..case };
            assert_solves(&case, &tunings[0], brute_force::optimum(&case))
        },
    );
    reached::assert_all(&["a beam of blocks", "a pass is given up", "annealing", "caps"]);
}

/// Caps take most off where many pieces fit, which is beyond the brute force. So the search without them is the judge.
#[test]
fn caps_keep_the_optimum_of_larger_cases() {
    let mut draws = Draws(5);
    for number in 0..400 {
        let items = Vec::from_iter((0..draws.between(6, 14)).map(|_| {
            let (length, width) = (draws.between(5, 30), draws.between(4, 20));
            let value = length * width * draws.between(10, 10 + number % 6);
            Item::new(length, width).with_value(value).with_demand(draws.between(1, 3))
        }));
        let sheet = Sheet::new(draws.between(35, 70), draws.between(25, 45));
        let instance = Instance::new(sheet, items).unwrap();
        let options = Options::new()
            .with_pattern_type(twocut_problem::PatternType::Guillotine)
            .with_rotation(number % 4 == 0);
        let [with, without] = [0, u64::MAX].map(|caps_after| {
            let mut tuning = Tuning { heuristics: false, ..Tuning::new(&options) };
            (tuning.guillotine.caps_after, tuning.guillotine.caps_per_cell) = (caps_after, 0);
            if number % 5 == 0 {
                tuning.guillotine.cells = 1000;
            }
            let solution = solve_tuned(&instance, &options, &tuning).unwrap();
            (solution.value(), solution.status())
        });
        assert_eq!((with, with.1), (without, Status::Optimal), "case {number}");
    }
    reached::assert_all(&["caps"]);
}

/// Helpers start before there is a pattern to anneal, as the mark of a pricing call is above them all.
#[cfg(feature = "threads")]
#[test]
fn other_types_are_searched_on_several_threads_above_any_mark() {
    for_all(500, (case_of(OTHER_TYPES), tuning(), 0..3_u64), |(case, tuning, below)| {
        let stacks =
            crate::search::tuning::StackTuning { heuristics_after: 0, ..tuning.stacks.clone() };
        let tuning = Tuning { threads: 4, solo_work: 0, heuristics: true, stacks, ..tuning };
        let (items, optimum) = (case.instance.items(), brute_force::optimum(&case));
        let sizes = twocut_problem::Sizes::new(&case.instance, &case.options().rules).unwrap();
        let problem =
            super::Problem::new(&sizes, |at| (items[at].value(), items[at].demand().unwrap()));
        let goal = super::Goal::above(
            problem.to_fixed_point(optimum.saturating_sub(below)),
            u64::MAX,
            &|| false,
        );
        let outcome = super::search(&problem, &goal, &tuning, &mut super::Workspace::new(&tuning));
        let found = outcome.found.last().map(|best| problem.to_caller(best.0));
        prop_assert_eq!(
            (outcome.proved, found),
            (true, (below > 0 && optimum > 0).then_some(optimum))
        );
        Ok(())
    });
}

#[test]
fn other_types_are_solved_in_a_fine_unit_and_with_large_values() {
    for_all(400, (case_of(OTHER_TYPES), tuning(), 0..14_u32), |(case, tuning, digits)| {
        // Each piece is a little smaller than its multiple, and all together by less than one.
        let fine = |side: u64| side * 1_000_003 - side % 7;
        let valued = |sizes: &dyn Fn(u64) -> u64| {
            let item = |(item, index): (&Item, u64)| {
                let value = item.value() * 10_u64.pow(digits) + index;
                remade(item, (sizes(item.length()), sizes(item.width())), value, item.demand())
            };
            Vec::from_iter(case.instance.items().iter().zip(0..).map(item))
        };
        let (sheet, plain) = (
            case.instance.sheet(),
            Case { kerf: 0, margin: 0, ..case.with_items(valued(&|side| side)) },
        );
        let instance = Instance::new(
            Sheet::new(sheet.length() * 1_000_003, sheet.width() * 1_000_003),
            valued(&fine),
        )
        .unwrap();
        assert_solves(&Case { instance, ..plain.clone() }, &tuning, brute_force::optimum(&plain))
    });
}

#[test]
fn other_types_out_of_memory_say_so_and_bracket_the_optimum() {
    for_all(600, (case_of(OTHER_TYPES), tuning(), 0..600_usize), |(case, mut tuning, bytes)| {
        (tuning.queue_bytes, tuning.stacks.list_bytes, tuning.guillotine.bytes) =
            (bytes, bytes, bytes);
        let solution = solve_tuned(&case.instance, &case.options(), &tuning).unwrap();
        prop_assert!((solution.value()..=solution.bound()).contains(&brute_force::optimum(&case)));
        let is_stopped = solution.status() == Status::Stopped;
        prop_assert_eq!(solution.stopped_by(), is_stopped.then_some(StoppedBy::Memory));
        reached::note(if is_stopped { "halted" } else { "finished" });
        Ok(())
    });
    reached::assert_all(&["halted", "finished"]);
}

#[test]
fn strips_of_many_short_pieces_are_solved() {
    for_all(60, (short_pieces_case(), prop::array::uniform8(tuning())), |(case, tunings)| {
        let optimum = lattice::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))
    });
    reached::assert_all(&["many of a shape"]);
}

#[test]
fn hundreds_of_classes_are_solved() {
    for_all(6, (many_widths_case(), prop::array::uniform4(tuning())), |(case, tunings)| {
        let optimum = brute_force::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))
    });
    reached::assert_all(&["many classes"]);
}

#[test]
fn a_run_out_of_memory_says_so_and_brackets_the_optimum() {
    for_all(500, (crowded_case(), tuning(), 0..3000_usize), |(case, tuning, queue_bytes)| {
        let solution =
            solve_tuned(&case.instance, &case.options(), &Tuning { queue_bytes, ..tuning })
                .unwrap();
        prop_assert!((solution.value()..=solution.bound()).contains(&lattice::optimum(&case)));
        prop_assert_eq!(
            check(&case.instance, &case.options(), solution.pattern()),
            Ok(solution.value())
        );
        let is_stopped = solution.status() == Status::Stopped;
        prop_assert_eq!(solution.stopped_by(), is_stopped.then_some(StoppedBy::Memory));
        reached::note(if is_stopped { "halted" } else { "finished" });
        Ok(())
    });
    reached::assert_all(&["halted", "finished"]);
}

/// The callback panics at its `calls`-th call, on whichever thread that is.
#[cfg(feature = "threads")]
#[test]
fn a_panic_in_a_callback_reaches_the_caller() {
    let instance = support::workloads::near_full_list(5);
    for (threads, calls, in_signal) in (1..=4).flat_map(|threads| {
        [(threads, 3, false), (threads, 8, false), (threads, 40, true), (threads, 900, true)]
    }) {
        let seen = AtomicU32::new(0);
        let callback = move || {
            if seen.fetch_add(1, Relaxed) == calls {
                std::panic::resume_unwind(Box::new("from the caller"));
            }
        };
        let options = Options::new().with_rotation(true);
        let options = match in_signal {
            true => options.with_stop_signal(move || (callback(), false).1),
            false => options.with_progress(move |_| callback()),
        };
        let tuning =
            Tuning { threads, solo_work: 0, ribbon_after: 500_000, ..Tuning::new(&options) };
        let solve = std::panic::AssertUnwindSafe(|| solve_tuned(&instance, &options, &tuning));
        let payload = std::panic::catch_unwind(solve).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"from the caller"));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_two_brute_forces_agree(case in any_case()) {
        prop_assert_eq!(lattice::optimum(&case), brute_force::optimum(&case));
    }

    /// Too large for the brute force, and deep enough for the memo and long plunges.
    #[test]
    fn all_tunings_agree_on_larger_cases(
        seed: u64,
        tuning in tuning(),
        exact in prop::bool::weighted(0.2),
        rotate in prop::bool::weighted(0.2),
    ) {
        // On tables of a few cells that may not grow, such cases take hours.
        let resolution = Resolution { max_bytes: 1 << 20, ..tuning.resolution };
        let (mut draws, tuning) = (Draws(seed), Tuning { resolution, ..tuning });
        let items = (0..draws.between(9, 13)).map(|_| {
            Item::new(draws.between(9, 30), draws.between(8, 14)).with_demand(draws.between(1, 3))
        });
        let instance = Instance::new(Sheet::new(60, 50), items).unwrap();
        let case = Case { instance, pattern_type: Default::default(), first_cut: FirstCut::Best, exact, rotate, kerf: 0, margin: 0 };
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
        assert_solves(&case, &tuning, lattice::optimum(&case))?;
    }

    #[test]
    fn a_run_stopped_anywhere_brackets_the_optimum(
        case in prop_oneof![3 => any_case(), 1 => case_of(OTHER_TYPES)],
        tuning in tuning(),
    ) {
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
                prop_assert_eq!(solution.stopped_by(), None);
                break;
            }
            prop_assert_eq!(solution.stopped_by(), Some(StoppedBy::Signal));
        }
    }
}

/// Its heuristics start at once, and the proof comes too late to matter.
#[test]
fn a_puzzle_is_cut_in_layers() {
    for (seed, rotate, kerf) in [(1, false, 0), (2, true, 0), (3, false, 1), (4, true, 2)] {
        let mut draws = Draws(seed);
        let items =
            (0..45).map(|_| Item::new(draws.between(2, 22), draws.between(2, 16)).with_demand(1));
        let instance = Instance::new(Sheet::new(70 + 8 * kerf, 66 + 8 * kerf), items).unwrap();
        let options = Options::new()
            .with_pattern_type(twocut_problem::PatternType::Guillotine)
            .with_rotation(rotate)
            .with_kerf(kerf);
        let mut tuning = Tuning::new(&options);
        tuning.guillotine.heuristics_after = 0;
        let sizes = twocut_problem::Sizes::new(&instance, &options.rules).unwrap();
        let problem = super::Problem::new(&sizes, |at| (instance.items()[at].value(), 1));
        let goal = super::Goal::above(0, 150_000_000, &|| false);
        let outcome = super::search(&problem, &goal, &tuning, &mut super::Workspace::new(&tuning));
        for (value, found) in &outcome.found {
            let pattern = found.to_pattern(&problem);
            assert_eq!(check(&instance, &options, &pattern), Ok(problem.to_caller(*value)));
        }
    }
    reached::assert_all(&["layers"]);
}
