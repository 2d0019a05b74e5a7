//! Saw limits, defects and matched grain on one sheet, against a brute force with positions.

use std::cell::Cell;

use proptest::prelude::*;
use support::for_all;
use support::positions::{self, Restricted, restricted_case};
use twocut::*;

const SERVED: &[&str] = &["two-stage", "three-stage", "t-shape", "guillotine"];

#[test]
fn strip_limits_are_exact_in_two_and_three_stages() {
    for_all(3000, restricted_case(&SERVED[..2]), |mut restricted| {
        restricted.case.instance = restricted.case.instance.with_defects([]).unwrap();
        let restricted = Restricted { min_waste: 0, ..restricted };
        let solution = solve(&restricted.case.instance, &restricted.options()).unwrap();
        prop_assert_eq!(
            check(&restricted.case.instance, &restricted.options(), solution.pattern()),
            Ok(solution.value())
        );
        prop_assert_eq!(
            (solution.status(), solution.value()),
            (Status::Optimal, positions::optimum(&restricted))
        );
        Ok(())
    });
}

#[test]
fn the_optimum_lies_between_the_value_and_the_bound_and_is_nearly_always_found() {
    let (cases, missed) = (500, Cell::new(0));
    for_all(cases, restricted_case(SERVED), |restricted| {
        let (solution, optimum) = (
            solve(&restricted.case.instance, &restricted.options()).unwrap(),
            positions::optimum(&restricted),
        );
        prop_assert_eq!(
            check(&restricted.case.instance, &restricted.options(), solution.pattern()),
            Ok(solution.value())
        );
        let is_t_shape = restricted.case.pattern_type == PatternType::TShape;
        prop_assert!(
            solution.value() <= optimum && (is_t_shape || optimum <= solution.bound()),
            "{solution:?} {optimum}"
        );
        prop_assert_eq!(
            solution.stopped_by(),
            (solution.value() < solution.bound()).then_some(StoppedBy::Exhausted)
        );
        missed.set(missed.get() + u32::from(solution.value() < optimum && !is_t_shape));
        Ok(())
    });
    assert!(missed.get() <= cases / 25, "{} missed", missed.get());
}

#[test]
fn check_rejects_a_pattern_exactly_if_a_piece_lies_on_a_defect() {
    let verdicts = [Cell::new(0), Cell::new(0)];
    for_all(1000, (restricted_case(SERVED), 1..4_u64), |(restricted, times)| {
        let (damaged, options) = (&restricted.case.instance, restricted.case.options());
        let items = damaged.items().iter().map(|item| {
            Item::new(item.length().div_ceil(times), item.width().div_ceil(times)).with_demand(9)
        });
        let whole = Instance::new(damaged.sheet(), items).unwrap();
        let pattern = solve(&whole, &options.clone().with_pattern_type(PatternType::TwoStage))
            .unwrap()
            .pattern()
            .clone();
        let overlaps = |p: Placement, d: &Defect| {
            d.x() < p.x + p.length
                && p.x < d.x() + d.length()
                && d.y() < p.y + p.width
                && p.y < d.y() + d.width()
        };
        let is_hit = pattern
            .placements(&whole, &options)
            .any(|piece| damaged.defects().iter().any(|restricted| overlaps(piece, restricted)));
        let verdict = check(
            &whole.with_defects(damaged.defects().iter().copied()).unwrap(),
            &options,
            &pattern,
        );
        prop_assert_eq!(matches!(verdict, Err(Violation::OnDefect { .. })), is_hit);
        verdicts[usize::from(is_hit)].update(|count| count + 1);
        Ok(())
    });
    assert!(verdicts.iter().all(|restricted| restricted.get() > 100));
}

#[test]
fn check_names_the_limit_that_a_pattern_breaks() {
    let instance =
        Instance::new(Sheet::new(100, 50), [Item::new(46, 20), Item::new(46, 16)]).unwrap();
    let pattern = |width, lots: &[(usize, u64)]| {
        Pattern::new(
            Direction::Length,
            [Strip::new(
                width,
                2,
                lots.iter().map(|&(item, count)| Pieces::new(item, count, false)),
            )],
        )
    };
    let verdict = |options: Options, pattern: &Pattern| {
        check(&instance, &options.with_kerf(2), pattern)
            .map_err(|restricted| restricted.to_string())
    };
    let (level, trimmed) = (pattern(20, &[(0, 2)]), pattern(20, &[(0, 1), (1, 1)]));
    assert_eq!(
        verdict(Options::new().with_min_strip(20).with_max_strip(20).with_min_waste(4), &level),
        Ok(3680)
    );
    let broken = [
        (Options::new().with_min_strip(21), &level, "min-strip"),
        (Options::new().with_max_strip(19), &level, "max-strip"),
        (Options::new().with_min_waste(5), &level, "of strip 0 frees waste of 4"),
        (Options::new().with_min_waste(3), &trimmed, "of strip 0 frees waste of 2"),
        (
            Options::new().with_min_waste(2),
            &pattern(23, &[(1, 2)]),
            "after the last strip frees waste of 0",
        ),
    ];
    for (options, pattern, words) in broken {
        assert!(verdict(options, pattern).unwrap_err().contains(words), "{words}");
    }
}

#[test]
fn a_million_pieces_are_cut_around_a_defect_without_being_listed() {
    let instance = Instance::new(Sheet::new(100_000, 100_000), [Item::new(10, 10)]).unwrap();
    let instance = instance.with_defects([Defect::new(5000, 70_000, 35, 35)]).unwrap();
    let solution = solve(&instance, &Options::new()).unwrap();
    assert_eq!(check(&instance, &Options::new(), solution.pattern()), Ok(solution.value()));
    assert!(solution.value() > 9_990_000_000 && solution.status() == Status::Stopped);
}

#[test]
fn the_parts_of_a_match_lie_end_to_end_in_every_type() {
    let types = &["two-stage", "three-stage", "t-shape", "guillotine", "1-group", "2-group"];
    for_all(600, (restricted_case(types), 1..3_u64), |(mut restricted, blocks)| {
        if let PatternType::Groups(_) = restricted.case.pattern_type {
            restricted = Restricted {
                min_strip: 0,
                max_strip: None,
                min_waste: 0,
                case: restricted.case.with_items(restricted.case.instance.items().to_vec()),
            };
        }
        let parts = [(2, 3), (1, 2), (2, 3)]
            .map(|(l, w)| Item::new(l, w).with_value(50).with_demand(blocks).with_match("A"));
        let instance = Instance::new(
            restricted.case.instance.sheet(),
            parts.into_iter().chain(restricted.case.instance.items().iter().cloned()),
        );
        let (instance, options) = (
            instance.unwrap().with_defects(restricted.case.instance.defects().to_vec()).unwrap(),
            restricted.options(),
        );
        let solution = solve(&instance, &options).unwrap();
        prop_assert_eq!(check(&instance, &options, solution.pattern()), Ok(solution.value()));
        let parts = Vec::from_iter(
            solution.pattern().placements(&instance, &options).filter(|piece| piece.item < 3),
        );
        for block in parts.chunks(3) {
            let starts = [0, 2 + restricted.case.kerf, 3 + 2 * restricted.case.kerf]
                .map(|offset| (block[0].x + offset, block[0].y));
            prop_assert!(
                block
                    .iter()
                    .map(|piece| (piece.item, (piece.x, piece.y)))
                    .eq(starts.into_iter().enumerate())
            );
        }
        Ok(())
    });
}

#[test]
fn a_broken_match_and_what_is_not_served_are_refused_by_name() {
    let part = |length, demand| Item::new(length, 10).with_demand(demand).with_match("A");
    let of = |items: [Item; 2]| Instance::new(Sheet::new(50, 50), items).unwrap();
    let (options, matched) = (Options::new(), of([part(20, 1), part(25, 1)]));
    let reversed = Pattern::new(
        Direction::Length,
        [Strip::new(10, 1, [1, 0].map(|item| Pieces::new(item, 1, false)))],
    );
    assert!(matches!(
        check(&matched, &options, &reversed),
        Err(Violation::MatchBroken { item: 1, .. })
    ));
    let refusal =
        |instance: &Instance, options: &Options| solve(instance, options).unwrap_err().to_string();
    assert!(refusal(&of([part(20, 1), part(25, 2)]), &options).contains("differ in number"));
    assert!(refusal(&of([part(30, 1), part(25, 1)]), &options).contains("fit no sheet"));
    assert!(
        refusal(&matched, &options.clone().with_min_strip(9).with_max_strip(8))
            .contains("wider than the greatest")
    );
    let groups = options.clone().with_pattern_type("2-group".parse().unwrap()).with_min_waste(1);
    assert!(refusal(&matched, &groups).contains("a least waste with groups"));
    assert!(Pricer::new(&matched, &options).unwrap_err().to_string().contains("matched grain"));
    assert!(
        matched
            .with_defects([Defect::new(45, 0, 6, 1)])
            .unwrap_err()
            .to_string()
            .contains("within the sheet")
    );
}

#[test]
fn the_pricer_honours_the_limits_and_a_work_limit_is_repeatable() {
    for_all(150, restricted_case(SERVED), |restricted| {
        let (instance, options) = (&restricted.case.instance, restricted.options());
        let duals = Vec::from_iter(instance.items().iter().map(|item| item.value() as f64 / 64.0));
        let mut pricer = Pricer::new(instance, &options).unwrap();
        for _ in 0..2 {
            let priced = pricer.price(&duals, &PriceOptions::new().with_max_columns(3)).unwrap();
            prop_assert!(
                priced
                    .columns()
                    .iter()
                    .all(|column| check(instance, &options, column.pattern()).is_ok())
            );
            prop_assert!(
                restricted.case.pattern_type == PatternType::TShape
                    || 64.0 * priced.bound() >= positions::optimum(&restricted) as f64
            );
        }
        Ok(())
    });
    let items = (0..60).map(|at| Item::new(200 + at * 37 % 900, 90 + at * 53 % 500).with_demand(2));
    let instance = Instance::new(Sheet::new(2800, 2070), items).unwrap();
    let duals = Vec::from_iter(instance.items().iter().map(|item| item.value() as f64 / 5e6));
    let price = || {
        let mut pricer =
            Pricer::new(&instance, &Options::new().with_pattern_type(PatternType::Guillotine))
                .unwrap();
        pricer.price(&duals, &PriceOptions::new().with_work_limit(3_000_000)).unwrap()
    };
    assert_eq!((price().stopped_by(), price()), (Some(StoppedBy::Work), price()));
}

#[test]
fn a_wider_type_never_gives_less() {
    let gains = Cell::new(0);
    for_all(100, restricted_case(SERVED), |restricted| {
        let [two, three, t_shape, any] = [0, 1, 2, 3].map(|wider| {
            let options = restricted.options().with_pattern_type(SERVED[wider].parse().unwrap());
            solve(&restricted.case.instance, &options).unwrap().value()
        });
        prop_assert!(
            two <= t_shape && two <= three && three <= any,
            "{two} {t_shape} {three} {any}"
        );
        gains.update(|count| count + u32::from(any > two));
        Ok(())
    });
    assert!(gains.get() > 10, "{gains:?}");
}
