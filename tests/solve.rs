//! The library's `solve`, as a caller sees it.

use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use support::cases::{any_case, remade, small_case};
use support::workloads::{Draws, shop_list};
use support::{brute_force, seeded};
use twocut::*;

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_optimum_is_the_brute_force_one_and_repeats(case in any_case()) {
        let solution = solve(&case.instance, &case.options()).unwrap();
        let optimum = support::lattice::optimum(&case);
        prop_assert_eq!(
            (solution.status(), solution.value(), solution.bound()),
            (Status::Optimal, optimum, optimum)
        );
        prop_assert_eq!(check(&case.instance, &case.options(), solution.pattern()), Ok(optimum));
        prop_assert_eq!(solve(&case.instance, &case.options()).unwrap(), solution);
    }

    #[test]
    fn without_demands_there_is_no_search(case in small_case()) {
        let unlimited =
            |item: &Item| remade(item, (item.length() + 5, item.width() + 5), item.value(), None);
        let case = case.with_items(case.instance.items().iter().map(unlimited));
        let solution = solve(&case.instance, &case.options()).unwrap();
        prop_assert_eq!(
            (solution.status(), solution.value()),
            (Status::Optimal, brute_force::optimum(&case))
        );
        // One pass of the two knapsacks for each direction.
        prop_assert!(solution.statistics().evaluations <= 2);
    }

    /// Sizes up to 10^9 with no common divisor, which puts the tables on a coarse grid.
    #[test]
    fn huge_sizes_stay_exact(
        mut case in any_case(),
        seed: u64,
        factor in prop::sample::select(vec![1_000_u64, 25_000_000]),
    ) {
        let mut draws = Draws(seed);
        let mut grow = |side: u64| side * factor - draws.between(0, 2);
        let sheet =
            Sheet::new(grow(case.instance.sheet().length()), grow(case.instance.sheet().width()));
        let items = case.instance.items().iter().take(6).map(|item| {
            let sides = (grow(item.length()), grow(item.width()));
            remade(item, sides, item.value() * factor * factor / 30, item.demand())
        });
        case.instance = Instance::new(sheet, items).unwrap();
        let solution = solve(&case.instance, &case.options()).unwrap();
        prop_assert_eq!(
            (solution.status(), solution.value()),
            (Status::Optimal, brute_force::optimum(&case))
        );
        prop_assert_eq!(
            check(&case.instance, &case.options(), solution.pattern()),
            Ok(solution.value())
        );
    }

    #[test]
    fn pieces_lie_inside_the_margin_and_a_blade_apart(
        mut case in small_case(),
        kerf in 0..4_u64,
        margin in 0..4_u64,
    ) {
        (case.kerf, case.margin) = (kerf, margin);
        let solution = solve(&case.instance, &case.options()).unwrap();
        let pieces: Vec<Placement> =
            solution.pattern().placements(&case.instance, &case.options()).collect();
        let (sheet, items) = (case.instance.sheet(), case.instance.items());
        prop_assert_eq!(
            pieces.iter().map(|piece| items[piece.item].value()).sum::<u64>(),
            solution.value()
        );
        for (index, a) in pieces.iter().enumerate() {
            let sides = if a.rotated { (a.width, a.length) } else { (a.length, a.width) };
            prop_assert_eq!(sides, (items[a.item].length(), items[a.item].width()));
            prop_assert!(a.x >= margin && a.x + a.length + margin <= sheet.length());
            prop_assert!(a.y >= margin && a.y + a.width + margin <= sheet.width());
            for b in &pieces[..index] {
                let is_before = |a: &Placement, b: &Placement| {
                    a.x + a.length + kerf <= b.x || a.y + a.width + kerf <= b.y
                };
                prop_assert!(is_before(a, b) || is_before(b, a), "{a:?} and {b:?}");
            }
        }
    }
}

#[test]
fn a_trillion_pieces_need_no_search() {
    let sheet = Sheet::new(1_000_000, 1_000_000);
    for (item, value) in [
        (Item::new(1, 1), 1_000_000_000_000),
        (Item::new(1, 1).with_demand(999_999_999), 999_999_999),
    ] {
        let instance = Instance::new(sheet, [item]).unwrap();
        let solution = solve(&instance, &Options::new()).unwrap();
        assert_eq!((solution.status(), solution.value()), (Status::Optimal, value));
        assert_eq!(check(&instance, &Options::new(), solution.pattern()), Ok(value));
        assert!(solution.statistics().nodes <= 2);
    }
}

#[test]
fn progress_moves_one_way_and_ends_at_the_optimum() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let options = Options::new().with_progress(move |progress| log.lock().unwrap().push(progress));
    let solution = solve(&shop_list(3, 30, 1), &options).unwrap();
    let seen = seen.lock().unwrap();
    assert!(
        seen.len() > 1
            && seen
                .windows(2)
                .all(|pair| pair[0].value <= pair[1].value && pair[0].bound >= pair[1].bound)
    );
    assert_eq!(
        seen.last().map(|last| (last.value, last.bound)),
        Some((solution.value(), solution.value()))
    );
}

#[cfg(feature = "clock")]
#[test]
fn a_run_with_no_time_still_has_a_pattern_and_a_bound() {
    let instance = shop_list(1, 70, 1);
    let optimum = solve(&instance, &Options::new()).unwrap().value();
    let stopped =
        solve(&instance, &Options::new().with_time_limit(std::time::Duration::ZERO)).unwrap();
    assert_eq!((stopped.status(), stopped.stopped_by()), (Status::Stopped, Some(StoppedBy::Time)));
    assert!(
        optimum / 2 < stopped.value() && stopped.value() <= optimum && optimum <= stopped.bound()
    );
    assert_eq!(check(&instance, &Options::new(), stopped.pattern()), Ok(stopped.value()));
}

#[test]
fn numbers_out_of_range_are_typed_errors() {
    let with = |item: Item| Instance::new(Sheet::new(10, 10), [Item::new(1, 1), item]).unwrap_err();
    assert!(matches!(
        with(Item::new(0, 5)),
        Error::OutOfRange { item: Some(1), field: Field::Length, .. }
    ));
    assert!(matches!(
        with(Item::new(5, u64::MAX)),
        Error::OutOfRange { item: Some(1), field: Field::Width, .. }
    ));
    assert!(matches!(
        with(Item::new(5, 5).with_value(MAX_VALUE + 1)),
        Error::OutOfRange { field: Field::Value, .. }
    ));
    assert!(matches!(
        with(Item::new(5, 5).with_value(MAX_VALUE)),
        Error::ValueOverflow { item: 1, .. }
    ));
    assert!(matches!(
        Instance::new(Sheet::new(MAX_SIDE + 1, 1), []),
        Err(Error::OutOfRange { item: None, .. })
    ));
    assert!(matches!(
        Instance::new(Sheet::new(9, 9), vec![Item::new(1, 1); MAX_ITEMS + 1]),
        Err(Error::TooManyItems { .. })
    ));

    let instance = Instance::new(Sheet::new(20, 10), []).unwrap();
    assert_eq!(solve(&instance, &Options::new().with_margin(5)), Err(Error::MarginTooWide));
    assert!(matches!(
        solve(&instance, &Options::new().with_kerf(u64::MAX)),
        Err(Error::OutOfRange { field: Field::Kerf, .. })
    ));
}

#[test]
fn the_checker_names_each_rule() {
    let instance =
        Instance::new(Sheet::new(20, 14), [Item::new(10, 5).with_demand(3), Item::new(4, 3)])
            .unwrap();
    let verdict = |options: &Options, width, repeat, (item, count, rotated)| {
        let pattern = Pattern::new(
            Direction::Length,
            [Strip::new(width, repeat, [Pieces::new(item, count, rotated)])],
        );
        check(&instance, options, &pattern)
    };
    let plain = Options::new();
    assert_eq!(verdict(&plain, 5, 1, (0, 2, false)), Ok(100));
    assert_eq!(
        verdict(&Options::new().with_first_cut(FirstCut::Width), 5, 1, (0, 1, false)),
        Err(Violation::WrongFirstCut)
    );
    assert!(matches!(verdict(&plain, 0, 1, (0, 1, false)), Err(Violation::ZeroWidth { .. })));
    assert!(matches!(
        verdict(&plain, 5, 1, (2, 1, false)),
        Err(Violation::UnknownItem { item: 2, .. })
    ));
    assert!(matches!(
        verdict(&plain, 4, 1, (1, 1, true)),
        Err(Violation::RotationForbidden { .. })
    ));
    assert!(matches!(verdict(&plain, 4, 1, (0, 1, false)), Err(Violation::PieceTooWide { .. })));
    assert!(matches!(
        verdict(&Options::new().with_cut_type(CutType::Exact), 6, 1, (0, 1, false)),
        Err(Violation::NeedsTrimming { .. })
    ));
    assert!(matches!(
        verdict(&Options::new().with_kerf(1), 5, 1, (0, 2, false)),
        Err(Violation::StripTooLong { needed: 21, .. })
    ));
    assert!(matches!(
        verdict(&Options::new().with_margin(2), 3, 4, (1, 1, false)),
        Err(Violation::StripsTooWide { room: 10, .. })
    ));
    assert!(matches!(
        verdict(&plain, 5, 2, (0, 2, false)),
        Err(Violation::DemandExceeded { count: 4, .. })
    ));
    assert!(matches!(
        verdict(&plain, 5, 1, (1, u64::MAX, false)),
        Err(Violation::StripTooLong { .. })
    ));
    assert!(matches!(
        verdict(&plain, u64::MAX, u64::MAX, (1, 1, false)),
        Err(Violation::StripsTooWide { .. })
    ));
}

#[test]
#[ignore = "needs the public benchmark data"]
fn every_literature_case_is_proved_at_its_best_value() {
    let cases: Vec<_> =
        ["paper", "classic", "atp", "large"].into_iter().flat_map(support::data::suite).collect();
    assert_eq!(cases.len(), 156);
    for case in cases {
        let mut variants = vec![case.options.clone()];
        #[cfg(feature = "threads")]
        variants.push(case.options.clone().with_threads(3));
        variants.push(case.options.with_memory_limit(0));
        for options in variants {
            let solution = solve(&case.instance, &options).unwrap();
            assert_eq!(
                (solution.status(), solution.value()),
                (Status::Optimal, case.best),
                "{}",
                case.name
            );
            assert_eq!(
                check(&case.instance, &options, solution.pattern()),
                Ok(case.best),
                "{}",
                case.name
            );
        }
    }
}
