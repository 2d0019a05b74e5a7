//! The search against brute force, with its rare paths forced to run on small cases.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;

use crate::knapsack::Resolution;
use crate::solve::solve_tuned;
use crate::{Goal, Outcome, Problem, Tuning, Workspace};
use support::cases::{
    Case, OTHER_TYPES, any_case, case_of, crowded_case, many_widths_case, remade, short_pieces_case,
};
use support::workloads::Draws;
use support::{brute_force, for_all, lattice, reached, seeded};
use twocut_problem::{
    FirstCut, Instance, Item, Options, PatternType, Sheet, Sizes, Status, StoppedBy, check,
};

/// Each of these takes a tuning to an extreme, given a small number.
const EXTREMES: [fn(&mut Tuning, usize); 15] = [
    |tuning, _| tuning.heuristics = false,
    |tuning, cells| {
        tuning.resolution.first_cells = cells;
        tuning.guillotine.cells = 20 * cells;
        tuning.guillotine.coarse_cells = 5 * cells;
        tuning.stacks.rough_cells = cells as u32;
        tuning.stacks.cells = 2 * cells as u32;
    },
    |tuning, _| tuning.list.is_on = false,
    |tuning, _| tuning.resolution.min_steps = 0,
    |tuning, small| tuning.resolution.max_bytes = 100 * small,
    |tuning, _| {
        tuning.batch = 1;
        tuning.guillotine.least_tightening = 1;
        tuning.stacks.root_steps = 1;
        tuning.stacks.child_steps = 1;
        tuning.groups.root_effort.evaluations = 1;
        tuning.groups.node_effort.evaluations = 1;
    },
    |tuning, small| {
        tuning.heap_bytes = 500 * small;
        tuning.stacks.table_bytes = 2000 * small;
        tuning.groups.heap_bytes = 200 * small;
    },
    |tuning, _| {
        tuning.threads = if cfg!(feature = "threads") { 3 } else { 1 };
        tuning.solo_work = 0;
        tuning.split_item.states_per_thread = 1;
        tuning.split_item.layer_weight = 0;
    },
    |Tuning { split_item, .. }, small| {
        split_item.after = 0;
        split_item.patience = 0;
        split_item.first_beam = small;
        split_item.cells = 3 * small + 5;
        split_item.steps = 3 * small;
    },
    |tuning, small| tuning.memo_bytes = 50 * small,
    |tuning, _| tuning.resolution.rounds_from = 0,
    |tuning, small| {
        tuning.walk_steps = small - 1;
        tuning.guillotine.least_allowance = 200 * small as u64;
        tuning.stacks.least_allowance = 200 * small as u64;
        tuning.stacks.allowance_per_bounding = 0;
        tuning.groups.single_lines = 1;
    },
    |tuning, _| {
        tuning.first_two_stage_work = 1;
        tuning.guillotine.start_work = 1;
        tuning.stacks.first_beams = 2;
    },
    |tuning, _| {
        tuning.core_from = 0;
        tuning.guillotine.caps_after = 0;
        tuning.guillotine.caps_per_cell = 0;
    },
    |tuning, small| {
        tuning.resolve_after = 0;
        tuning.resolve_work = 2000 * small as u64;
        tuning.stacks.heuristics_after = 0;
        tuning.guillotine.heuristics_after = 0;
    },
];

/// Each setting is either the usual one or an extreme.
fn tuning() -> impl Strategy<Value = Tuning> {
    (any::<[bool; EXTREMES.len()]>(), 1..12_usize).prop_map(|(chosen, small)| {
        let mut tuning = Tuning { poll_work: 1, ..Tuning::new(&Options::new()) };
        tuning.list.cells = 3 * small as u32;
        tuning.list.most_gap_share = 1;
        tuning.list.evaluations = small.pow(2) as u64;
        for (apply, _) in EXTREMES.iter().zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
            apply(&mut tuning, small);
        }
        tuning
    })
}

fn search_above(problem: &Problem, above: u64, work: u64, tuning: &Tuning) -> Outcome {
    let goal = Goal::above(problem.to_fixed_point(above), work, &|| false);
    crate::search(problem, &goal, tuning, &mut Workspace::new(tuning))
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
    let cases = (case_of(&["guillotine"]), prop::array::uniform3(tuning()), 10..30_u64);
    for_all(2500, cases, |(case, tunings, times)| {
        let optimum = brute_force::optimum(&case);
        tunings.iter().try_for_each(|tuning| assert_solves(&case, tuning, optimum))?;
        let items = case.instance.items().iter().map(|item| {
            let sides = [item.length(), item.width()].map(|side| side * times + side % 3);
            remade(item, sides.into(), item.value(), item.demand())
        });
        let sheet = case.instance.sheet();
        let sheet = Sheet::new(sheet.length() * times, sheet.width() * times);
        let case = Case { instance: Instance::new(sheet, items).unwrap(), ..case };
        assert_solves(&case, &tunings[0], brute_force::optimum(&case))
    });
    reached::assert_all(&["a beam of blocks", "a pass is given up", "annealing", "caps"]);
}

/// A sheet that takes about ten pieces, which is beyond the brute force. Values differ from areas by up to so many tenths.
fn larger_instance(draws: &mut Draws, tenths: u64) -> Instance {
    let items = Vec::from_iter((0..draws.between(6, 14)).map(|_| {
        let length = draws.between(5, 30);
        let width = draws.between(4, 20);
        let value = length * width * draws.between(10, 10 + tenths);
        Item::new(length, width).with_value(value).with_demand(draws.between(1, 3))
    }));
    Instance::new(Sheet::new(draws.between(35, 70), draws.between(25, 45)), items).unwrap()
}

/// The prover lists without the rules on the widest strip and on the best strips, and so is their judge.
#[test]
fn the_ceilings_of_strips_keep_the_optimum_of_larger_cases() {
    let mut draws = Draws(6);
    for number in 0..600 {
        let instance = larger_instance(&mut draws, number % 6);
        let options = Options::new()
            .with_pattern_type(PatternType::ThreeStage)
            .with_rotation(number % 4 == 0);
        let mut tuning = Tuning { heuristics: false, ..Tuning::new(&options) };
        if number % 5 == 0 {
            tuning.stacks.cells = 30;
        }
        let value = solve_tuned(&instance, &options, &tuning).unwrap().value();
        let sizes = Sizes::new(&instance, &options.rules).unwrap();
        let items = instance.items();
        let problem =
            Problem::new(&sizes, |item| (items[item].value(), items[item].demand().unwrap()));
        let goal = Goal::above(problem.to_fixed_point(value), u64::MAX, &|| false);
        assert!(crate::three_stage::leaves(&problem, &goal, &tuning).is_ok(), "case {number}");
    }
}

/// Caps take most off where many pieces fit. So the search without them is the judge.
#[test]
fn caps_keep_the_optimum_of_larger_cases() {
    let mut draws = Draws(5);
    for number in 0..400 {
        let instance = larger_instance(&mut draws, number % 6);
        let options = Options::new()
            .with_pattern_type(PatternType::Guillotine)
            .with_rotation(number % 4 == 0);
        let [with, without] = [0, u64::MAX].map(|caps_after| {
            let mut tuning = Tuning { heuristics: false, ..Tuning::new(&options) };
            tuning.guillotine.caps_after = caps_after;
            tuning.guillotine.caps_per_cell = 0;
            if number % 5 == 0 {
                tuning.guillotine.cells = 1000;
            }
            let solution = solve_tuned(&instance, &options, &tuning).unwrap();
            assert_eq!(solution.status(), Status::Optimal, "case {number}");
            solution.value()
        });
        assert_eq!(with, without, "case {number}");
    }
    reached::assert_all(&["caps"]);
}

/// Helpers start before there is a pattern to anneal, as the cutoff of a pricing call is above them all.
#[cfg(feature = "threads")]
#[test]
fn other_types_are_searched_on_several_threads_above_any_cutoff() {
    for_all(500, (case_of(OTHER_TYPES), tuning(), 0..3_u64), |(case, tuning, below)| {
        let mut tuning = Tuning { threads: 4, solo_work: 0, heuristics: true, ..tuning };
        tuning.stacks.heuristics_after = 0;
        let items = case.instance.items();
        let optimum = brute_force::optimum(&case);
        let sizes = Sizes::new(&case.instance, &case.options().rules).unwrap();
        let problem =
            Problem::new(&sizes, |item| (items[item].value(), items[item].demand().unwrap()));
        let outcome = search_above(&problem, optimum.saturating_sub(below), u64::MAX, &tuning);
        let found = outcome.found.last().map(|best| problem.to_caller(best.value));
        prop_assert!(outcome.proved);
        prop_assert_eq!(found, (below > 0 && optimum > 0).then_some(optimum));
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
        let plain = Case { kerf: 0, margin: 0, ..case.with_items(valued(&|side| side)) };
        let sheet = case.instance.sheet();
        let sheet = Sheet::new(sheet.length() * 1_000_003, sheet.width() * 1_000_003);
        let instance = Instance::new(sheet, valued(&fine)).unwrap();
        assert_solves(&Case { instance, ..plain.clone() }, &tuning, brute_force::optimum(&plain))
    });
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

/// The run must bracket the optimum, and say so if memory has stopped it.
fn assert_brackets(
    case: &Case,
    mut tuning: Tuning,
    bytes: usize,
    optimum: u64,
) -> Result<(), TestCaseError> {
    tuning.queue_bytes = bytes;
    tuning.stacks.list_bytes = bytes;
    tuning.guillotine.bytes = bytes;
    let options = case.options();
    let solution = solve_tuned(&case.instance, &options, &tuning).unwrap();
    prop_assert!((solution.value()..=solution.bound()).contains(&optimum));
    prop_assert_eq!(check(&case.instance, &options, solution.pattern()), Ok(solution.value()));
    let is_stopped = solution.status() == Status::Stopped;
    prop_assert_eq!(solution.stopped_by(), is_stopped.then_some(StoppedBy::Memory));
    reached::note(if is_stopped { "halted" } else { "finished" });
    Ok(())
}

#[test]
fn a_run_out_of_memory_says_so_and_brackets_the_optimum() {
    for_all(500, (crowded_case(), tuning(), 0..3000_usize), |(case, tuning, bytes)| {
        assert_brackets(&case, tuning, bytes, lattice::optimum(&case))
    });
    reached::assert_all(&["halted", "finished"]);
}

#[test]
fn other_types_out_of_memory_say_so_and_bracket_the_optimum() {
    for_all(600, (case_of(OTHER_TYPES), tuning(), 0..600_usize), |(case, tuning, bytes)| {
        assert_brackets(&case, tuning, bytes, brute_force::optimum(&case))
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
            true => options.with_stop_signal(move || {
                callback();
                false
            }),
            false => options.with_progress(move |_| callback()),
        };
        let mut tuning = Tuning { threads, solo_work: 0, ..Tuning::new(&options) };
        tuning.split_item.after = 500_000;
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
        let tuning = Tuning { resolution, ..tuning };
        let mut draws = Draws(seed);
        let items = (0..draws.between(9, 13)).map(|_| {
            Item::new(draws.between(9, 30), draws.between(8, 14)).with_demand(draws.between(1, 3))
        });
        let instance = Instance::new(Sheet::new(60, 50), items).unwrap();
        let pattern_type = PatternType::TwoStage;
        let first_cut = FirstCut::Best;
        let case = Case { instance, pattern_type, first_cut, exact, rotate, kerf: 0, margin: 0 };
        let usual = crate::solve(&case.instance, &case.options()).unwrap();
        assert_solves(&case, &tuning, usual.value())?;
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
            .with_pattern_type(PatternType::Guillotine)
            .with_rotation(rotate)
            .with_kerf(kerf);
        let mut tuning = Tuning::new(&options);
        tuning.guillotine.heuristics_after = 0;
        let sizes = Sizes::new(&instance, &options.rules).unwrap();
        let problem = Problem::new(&sizes, |item| (instance.items()[item].value(), 1));
        let outcome = search_above(&problem, 0, 150_000_000, &tuning);
        for found in &outcome.found {
            let pattern = found.pattern.to_pattern(&problem);
            assert_eq!(check(&instance, &options, &pattern), Ok(problem.to_caller(found.value)));
        }
    }
    reached::assert_all(&["layers"]);
}
