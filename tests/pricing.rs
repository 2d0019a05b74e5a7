//! The pricer against brute force and against recorded column generations.

use proptest::prelude::*;
use support::cases::{Case, OTHER_TYPES, any_case, case_of, remade};
use support::{brute_force, data, seeded};
use twocut::*;

/// Duals in billionths, far finer than the tolerance, and a cap on each demand.
type Call = Vec<(i64, u64)>;

fn call() -> impl Strategy<Value = Call> {
    let dual = prop_oneof![
        6 => 1..400_000_000_i64,
        2 => (0..300_i64).prop_map(|noise| 200_000_000 + noise),
        1 => -100_000_000..1_i64,
    ];
    prop::collection::vec((dual, 0..6_u64), 9)
}

/// Sets the call's demands, and returns its duals and the case whose values they are.
fn prepare(pricer: &mut Pricer, case: &Case, call: &Call) -> (Vec<f64>, Case) {
    let items = case.instance.items().iter().zip(call).map(|(item, &(dual, cap))| {
        let demand = item.demand().unwrap_or(cap).min(cap);
        remade(item, (item.length(), item.width()), dual.max(0) as u64, Some(demand))
    });
    let priced = case.with_items(items);
    let demands: Vec<u64> =
        priced.instance.items().iter().map(|item| item.demand().unwrap()).collect();
    pricer.set_demands(&demands).unwrap();
    (call[..demands.len()].iter().map(|&(dual, _)| dual as f64 / 1e9).collect(), priced)
}

fn assert_columns_are_valid(priced: &Priced, case: &Case) -> Result<(), TestCaseError> {
    for (index, column) in priced.columns().iter().enumerate() {
        let value = check(&case.instance, &case.options(), column.pattern()).unwrap();
        prop_assert!((value as f64 / 1e9 - column.value()).abs() < 1e-12);
        prop_assert_eq!(column.counts(), column.pattern().counts(&case.instance));
        let earlier = &priced.columns()[..index];
        prop_assert!(
            earlier
                .iter()
                .all(|other| other.counts() != column.counts() && other.value() >= column.value())
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn warm_calls_are_optimal_within_the_tolerance(
        case in prop_oneof![2 => any_case(), 1 => case_of(OTHER_TYPES)],
        calls in prop::collection::vec(call(), 4),
        tolerance in prop::sample::select(vec![1e-9, 1e-6, 0.05]),
    ) {
        let mut pricer = Pricer::new(&case.instance, &case.options()).unwrap();
        for call in &calls {
            let (duals, case) = prepare(&mut pricer, &case, call);
            let optimum = brute_force::optimum(&case) as f64 / 1e9;
            let priced =
                pricer.price(&duals, &PriceOptions::new().with_tolerance(tolerance)).unwrap();
            let value = priced.best().unwrap().value();
            prop_assert_eq!((priced.status(), priced.columns().len()), (Status::Optimal, 1));
            prop_assert!(
                optimum <= priced.bound() && priced.bound() <= value + tolerance,
                "{} {} {}",
                value,
                optimum,
                priced.bound()
            );
            assert_columns_are_valid(&priced, &case)?;
        }
    }

    #[test]
    fn a_threshold_gives_improving_columns_or_a_proof_of_none(
        case in prop_oneof![1 => any_case(), 1 => case_of(OTHER_TYPES)],
        calls in prop::collection::vec((call(), 0.5..1.2_f64), 3),
        first: bool,
        most in prop_oneof![1..5_usize, Just(30)],
    ) {
        let mut pricer = Pricer::new(&case.instance, &case.options()).unwrap();
        for (call, share) in &calls {
            let (duals, case) = prepare(&mut pricer, &case, call);
            let optimum = brute_force::optimum(&case) as f64 / 1e9;
            let threshold = optimum * share;
            let options = PriceOptions::new()
                .with_threshold(threshold)
                .with_stop_at_first(first)
                .with_max_columns(most);
            let priced = pricer.price(&duals, &options).unwrap();
            prop_assert!(priced.bound() >= optimum && priced.columns().len() <= most);
            prop_assert!(priced.columns().iter().all(|column| column.value() > threshold));
            prop_assert!(priced.status() == Status::Optimal || (first && priced.best().is_some()));
            if priced.status() == Status::Optimal {
                prop_assert!(optimum <= priced.best().map_or(threshold, Column::value) + 1e-6);
            }
            assert_columns_are_valid(&priced, &case)?;
        }
    }
}

fn two_items() -> Pricer {
    let instance = Instance::new(Sheet::new(10, 10), [Item::new(5, 5), Item::new(10, 3)]).unwrap();
    Pricer::new(&instance, &Options::new()).unwrap()
}

#[test]
fn several_columns_come_at_once() {
    let priced = two_items()
        .price(&[0.5, 0.4], &PriceOptions::new().with_threshold(1.0).with_max_columns(3))
        .unwrap();
    assert_eq!(priced.columns().iter().map(Column::counts).collect::<Vec<_>>(), [[4, 0], [0, 3]]);
}

#[test]
fn further_columns_may_share_items_with_the_best() {
    // Each column above the threshold has the large piece, and one of the two others beside it.
    let items =
        [Item::new(10, 6), Item::new(10, 4), Item::new(9, 4)].map(|item| item.with_demand(1));
    let instance = Instance::new(Sheet::new(10, 10), items).unwrap();
    let options = PriceOptions::new().with_threshold(1.0).with_max_columns(3);
    let mut pricer = Pricer::new(&instance, &Options::new()).unwrap();
    let priced = pricer.price(&[0.7, 0.5, 0.49], &options).unwrap();
    let columns = Vec::from_iter(priced.columns().iter().map(Column::counts));
    assert_eq!(columns, [[1, 1, 0], [1, 0, 1]]);
}

#[test]
fn stopping_at_the_first_pattern_saves_the_proof() {
    let instance = support::workloads::shop_list(3, 30, 1);
    let duals: Vec<f64> = instance.items().iter().map(|item| item.value() as f64 / 4e6).collect();
    let price = |options: &PriceOptions| {
        Pricer::new(&instance, &Options::new()).unwrap().price(&duals, options).unwrap()
    };
    let improving = PriceOptions::new().with_threshold(1.0);
    let best = price(&improving);
    let first = price(&improving.with_stop_at_first(true));
    assert_eq!((best.status(), first.status()), (Status::Optimal, Status::Stopped));
    assert_eq!((best.stopped_by(), first.stopped_by()), (None, Some(StoppedBy::First)));
    assert!(
        first.best().unwrap().value() > 1.0
            && first.statistics().evaluations < best.statistics().evaluations
    );
}

#[test]
fn bad_calls_are_typed_errors_and_do_no_harm() {
    let mut pricer = two_items();
    let options = PriceOptions::new();
    assert!(matches!(
        pricer.price(&[1.0], &options),
        Err(Error::WrongLength { expected: 2, found: 1, .. })
    ));
    assert!(matches!(pricer.set_demands(&[1, 2, 3]), Err(Error::WrongLength { .. })));
    assert!(matches!(
        pricer.price(&[1.0, f64::NAN], &options),
        Err(Error::DualNotFinite { item: 1, .. })
    ));
    assert!(matches!(
        pricer.price(&[f64::NEG_INFINITY, 1.0], &options),
        Err(Error::DualNotFinite { item: 0, .. })
    ));
    assert!(matches!(
        pricer.price(&[1.0, f64::MAX], &options),
        Err(Error::DualTooLarge { item: 1, .. })
    ));
    assert_eq!(
        pricer.price(&[1.0, 1.0], &options.clone().with_tolerance(0.0)),
        Err(Error::BadTolerance)
    );
    assert_eq!(
        pricer.price(&[1.0, 1.0], &options.clone().with_threshold(f64::NAN)),
        Err(Error::BadThreshold)
    );
    assert_eq!(pricer.price(&[0.0, -1.0], &options).unwrap().best().unwrap().counts(), [0, 0]);
    assert_eq!(pricer.price(&[0.25, 0.25], &options).unwrap().best().unwrap().value(), 1.0);
}

#[test]
#[ignore = "needs the public benchmark data"]
fn every_recorded_call_gives_its_optimum_warm_and_cold() {
    let options = Options::new().with_first_cut(FirstCut::Length);
    let mut count = 0;
    for name in data::PRICING_RUNS {
        let data::PricingRun { instance, calls, .. } = data::pricing_run(name);
        let mut warm = Pricer::new(&instance, &options).unwrap();
        for (optimum, duals) in calls {
            count += 1;
            for pricer in [&mut warm, &mut Pricer::new(&instance, &options).unwrap()] {
                let priced = pricer.price(&duals, &PriceOptions::new()).unwrap();
                let best = priced.best().unwrap();
                assert!(
                    (best.value() - optimum).abs() < 1e-9 && priced.status() == Status::Optimal,
                    "{name}, call {count}"
                );
                assert!(check(&instance, &options, best.pattern()).is_ok());
            }
        }
    }
    assert_eq!(count, 1214);
}

/// Every vector of counts within the demands that fits the sheet.
fn all_columns(case: &Case) -> Vec<Vec<u64>> {
    let items = case.instance.items();
    let mut columns = vec![Vec::new()];
    for item in items {
        let longer = |column: &Vec<u64>| {
            Vec::from_iter(
                (0..=item.demand().unwrap()).map(|count| [&column[..], &[count]].concat()),
            )
        };
        let fits = |column: &Vec<u64>| {
            let only = |(item, &count): (&Item, _)| item.clone().with_value(1).with_demand(count);
            let exactly = case.with_items(items.iter().zip(column).map(only));
            brute_force::optimum(&exactly) == column.iter().sum::<u64>()
        };
        columns = columns.iter().flat_map(longer).filter(fits).collect();
    }
    columns
}

#[test]
fn excluding_each_answer_in_turn_gives_the_columns_by_falling_value() {
    let cases = prop_oneof![2 => any_case(), 1 => case_of(OTHER_TYPES)];
    let thresholds = prop::sample::select(vec![None, None, Some(-0.05), Some(0.0), Some(0.3)]);
    support::for_all(300, (cases, call(), thresholds), |(case, call, threshold)| {
        let case = case.with_items(case.instance.items().iter().take(4).cloned());
        let call = Vec::from_iter(
            call.into_iter().map(|(dual, cap)| (dual * i64::from(dual % 5 != 0), cap % 3)),
        );
        let mut pricer = Pricer::new(&case.instance, &case.options()).unwrap();
        let (duals, case) = prepare(&mut pricer, &case, &call);
        let value = |column: &Vec<u64>| {
            column.iter().zip(&duals).map(|(&count, dual)| count as f64 * dual).sum::<f64>()
        };
        let mut allowed = all_columns(&case);
        let mut excluded = Vec::new();
        let mut options = PriceOptions::new();
        if let Some(threshold) = threshold {
            options = options.with_threshold(threshold);
        }
        while excluded.len() < 25 {
            let priced = pricer.price(&duals, &options.clone().with_exclude(&excluded)).unwrap();
            let optimum = allowed.iter().map(value).fold(f64::NEG_INFINITY, f64::max);
            prop_assert!(priced.status() == Status::Optimal && priced.bound() >= optimum - 1e-12);
            let Some(best) = priced.best() else {
                prop_assert!(
                    optimum <= threshold.map_or(f64::NEG_INFINITY, |threshold| threshold + 1e-6)
                );
                break;
            };
            prop_assert!(priced.bound() <= best.value() + 1.001e-6);
            prop_assert!(check(&case.instance, &case.options(), best.pattern()).is_ok());
            let place = allowed.iter().position(|column| column == best.counts());
            prop_assert!(place.is_some(), "{:?} is excluded, or does not fit", best.counts());
            excluded.extend(place.map(|place| allowed.swap_remove(place)));
        }
        Ok(())
    });
}

/// The rules of a branch on four items.
#[derive(Clone, Debug)]
struct Branch {
    least: Vec<u64>,
    apart: Vec<[usize; 2]>,
    together: Vec<[usize; 2]>,
}

fn branch() -> impl Strategy<Value = Branch> {
    let least = prop::collection::vec(prop_oneof![6 => Just(0_u64), 1 => 1..3_u64], 4);
    let pairs = || {
        prop::collection::vec(
            (0..4_usize, 1..4_usize).prop_map(|(a, step)| [a, (a + step) % 4]),
            0..3,
        )
    };
    (least, pairs(), pairs()).prop_map(|(least, apart, together)| Branch { least, apart, together })
}

impl Branch {
    /// Without the rules on items that a case lacks.
    fn on(mut self, items: usize) -> Self {
        self.least.truncate(items);
        self.apart.retain(|&[a, b]| a.max(b) < items);
        self.together.retain(|&[a, b]| a.max(b) < items);
        self
    }

    fn allows(&self, column: &[u64]) -> bool {
        column.iter().zip(&self.least).all(|(count, least)| count >= least)
            && self.apart.iter().all(|&[a, b]| column[a] == 0 || column[b] == 0)
            && self.together.iter().all(|&[a, b]| (column[a] == 0) == (column[b] == 0))
    }

    fn added_to(&self, options: PriceOptions) -> PriceOptions {
        options
            .with_least(&self.least)
            .with_apart(self.apart.clone())
            .with_together(self.together.clone())
    }
}

#[test]
fn the_rules_of_a_branch_give_the_best_of_a_full_list_of_columns() {
    let cases = prop_oneof![1 => any_case(), 1 => case_of(OTHER_TYPES)];
    let thresholds = prop::sample::select(vec![None, None, Some(-0.05), Some(0.0), Some(0.3)]);
    let inputs = (cases, call(), branch(), thresholds, any::<bool>());
    support::for_all(600, inputs, |(case, call, branch, threshold, is_improving)| {
        let case = case.with_items(case.instance.items().iter().take(4).cloned());
        let call = Vec::from_iter(
            call.into_iter().map(|(dual, cap)| (dual * i64::from(dual % 5 != 0), cap % 4)),
        );
        let mut pricer = Pricer::new(&case.instance, &case.options()).unwrap();
        let (duals, case) = prepare(&mut pricer, &case, &call);
        let branch = branch.on(duals.len());
        let value = |column: &Vec<u64>| {
            column.iter().zip(&duals).map(|(&count, dual)| count as f64 * dual).sum::<f64>()
        };
        let options = branch.added_to(match threshold {
            Some(threshold) if is_improving => PriceOptions::improving(threshold),
            Some(threshold) => PriceOptions::new().with_threshold(threshold),
            None => PriceOptions::new().with_max_columns(3),
        });
        let mut allowed = all_columns(&case);
        allowed.retain(|column| branch.allows(column));
        let mut excluded = Vec::new();
        for _ in 0..4 {
            let priced = pricer.price(&duals, &options.clone().with_exclude(&excluded)).unwrap();
            let optimum = allowed.iter().map(value).fold(f64::NEG_INFINITY, f64::max);
            prop_assert!(priced.bound() >= optimum - 1e-12);
            for column in priced.columns() {
                prop_assert!(
                    allowed.iter().any(|known| known == column.counts()),
                    "{:?}",
                    column.counts()
                );
                prop_assert!(threshold.is_none_or(|threshold| column.value() > threshold));
                prop_assert!(check(&case.instance, &case.options(), column.pattern()).is_ok());
            }
            let Some(best) = priced.best() else {
                prop_assert_eq!(priced.status(), Status::Optimal);
                prop_assert!(
                    optimum <= threshold.map_or(f64::NEG_INFINITY, |threshold| threshold + 1e-6)
                );
                break;
            };
            match priced.status() {
                Status::Optimal => prop_assert!(priced.bound() <= best.value() + 1.001e-6),
                _ => prop_assert!(is_improving && priced.stopped_by() == Some(StoppedBy::First)),
            }
            allowed.retain(|column| column != best.counts());
            excluded.push(best.counts().to_vec());
        }
        Ok(())
    });
}

#[test]
fn a_solve_with_least_counts_gives_the_best_of_a_full_list_of_columns() {
    let cases = prop_oneof![1 => any_case(), 1 => case_of(OTHER_TYPES)];
    let counts = prop::collection::vec((0..3_u64, 0..3_u64), 4);
    let statuses = std::cell::RefCell::new(Vec::new());
    support::for_all(400, (cases, counts), |(case, counts)| {
        let items = || case.instance.items().iter().cloned().zip(&counts);
        let plain = case
            .with_items(items().map(|(item, &(least, more))| item.with_demand(least / 2 + more)));
        let forced = plain.with_items(plain.instance.items().iter().zip(&counts).map(
            |(item, &(least, _))| item.clone().with_least(least / 2 * (1 + item.value() % 2)),
        ));
        let items = forced.instance.items();
        let has_least = |column: &Vec<u64>| {
            column.iter().zip(items).all(|(&count, item)| count >= item.least())
        };
        let value = |column: Vec<u64>| {
            column.iter().zip(items).map(|(count, item)| count * item.value()).sum::<u64>()
        };
        let optimum = all_columns(&plain).into_iter().filter(has_least).map(value).max();
        let solution = solve(&forced.instance, &forced.options()).unwrap();
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        prop_assert_eq!((solution.status(), solution.is_found()), (status, optimum.is_some()));
        prop_assert_eq!(solution.value(), optimum.unwrap_or(0));
        prop_assert_eq!(
            check(&forced.instance, &forced.options(), solution.pattern()).ok(),
            optimum
        );
        statuses.borrow_mut().extend(forced.instance.has_least_counts().then_some(status));
        Ok(())
    });
    for status in [Status::Optimal, Status::Infeasible] {
        assert!(statuses.borrow().iter().filter(|&&seen| seen == status).count() > 20, "{status}");
    }
}

#[test]
fn a_solve_that_is_stopped_before_the_least_counts_are_met_has_no_pattern() {
    let shop = support::workloads::shop_list(3, 30, 1);
    let mut items = shop.items().to_vec();
    items[0] = items[0].clone().with_least(1);
    let instance = Instance::new(shop.sheet(), items).unwrap();
    let stopped = solve(&instance, &Options::new().with_stop_signal(|| true)).unwrap();
    assert_eq!(stopped.status(), Status::Stopped);
    assert_eq!(stopped.is_found(), check(&instance, &Options::new(), stopped.pattern()).is_ok());
    assert!(stopped.bound() >= solve(&instance, &Options::new()).unwrap().value());
}

#[test]
fn the_items_least_counts_hold_in_pricing_unless_a_call_has_its_own() {
    let items = [Item::new(5, 5), Item::new(10, 3).with_least(1)];
    let instance = Instance::new(Sheet::new(10, 10), items).unwrap();
    let mut pricer = Pricer::new(&instance, &Options::new()).unwrap();
    let mut best =
        |options| pricer.price(&[0.5, 0.1], &options).unwrap().best().unwrap().counts().to_vec();
    assert_eq!(best(PriceOptions::new()), [2, 1]);
    assert_eq!(best(PriceOptions::new().with_least([0, 0])), [4, 0]);
}

#[test]
fn rules_that_do_not_suit_the_items_are_refused() {
    let refusal = |options| two_items().price(&[1.0, 1.0], &options).unwrap_err().to_string();
    assert_eq!(
        refusal(PriceOptions::new().with_least([1])),
        "least: expected 2 numbers, one per item, but got 1"
    );
    assert!(
        refusal(PriceOptions::new().with_apart([[0, 2]]))
            .starts_with("apart: [0, 2] is not a pair")
    );
    assert!(
        refusal(PriceOptions::new().with_together([[1, 1]]))
            .starts_with("together: [1, 1] is not a pair")
    );
}

#[test]
fn improving_gives_many_columns_and_a_bound_that_is_no_weaker_than_the_area() {
    let instance = support::workloads::shop_list(3, 20, 1);
    let sheet = (instance.sheet().length() * instance.sheet().width()) as f64;
    let duals = Vec::from_iter(
        instance.items().iter().map(|item| 1.2 * (item.length() * item.width()) as f64 / sheet),
    );
    for pattern_type in [
        PatternType::TwoStage,
        PatternType::ThreeStage,
        PatternType::TShape,
        PatternType::Guillotine,
    ] {
        let options = Options::new().with_pattern_type(pattern_type);
        let priced = Pricer::new(&instance, &options).unwrap().improve(&duals, 1.0).unwrap();
        assert!(
            (5..=30).contains(&priced.columns().len()),
            "{pattern_type}: {}",
            priced.columns().len()
        );
        assert!(priced.bound() <= 1.2 + 1e-6 && priced.stopped_by() == Some(StoppedBy::First));
        for column in priced.columns() {
            assert!(column.value() > 1.0 && column.value() <= priced.bound());
            assert!(check(&instance, &options, column.pattern()).is_ok());
        }
    }
}

/// Each call excludes the columns before it, as a master's new duals would, and has other demands.
#[test]
fn later_calls_answer_with_spare_patterns_within_their_demands() {
    let instance = support::workloads::shop_list(3, 20, 1);
    let items = instance.items();
    let areas =
        Vec::from_iter(items.iter().map(|item| (item.length() * item.width()) as f64 / 1e6));
    for pattern_type in [PatternType::ThreeStage, PatternType::Guillotine] {
        let trial = Trial::counted(Vec::new(), 0);
        let options = Options::new().with_pattern_type(pattern_type).with_trial(trial.clone());
        let mut pricer = Pricer::new(&instance, &options).unwrap();
        let best = pricer.price(&areas, &PriceOptions::new()).unwrap().columns()[0].clone();
        // So near to the best column, a call counts as one of the tail, and has no further searches.
        let threshold = best.value() / 1.009;
        let few =
            PriceOptions::improving(threshold).with_max_columns(3).with_work_limit(50_000_000);
        let mut returned = vec![best.counts().to_vec()];
        let mut answers_without_work = 0;
        for call in 0..8 {
            let mut demands = Vec::from_iter(items.iter().map(|item| item.demand().unwrap()));
            demands[call] = 1;
            pricer.set_demands(&demands).unwrap();
            let work = trial.count_of(Trial::WHOLE_RUN).work;
            let priced = pricer.price(&areas, &few.clone().with_exclude(&returned)).unwrap();
            let is_free = trial.count_of(Trial::WHOLE_RUN).work - work < 20_000;
            answers_without_work += usize::from(is_free && priced.columns().len() == 3);
            for column in priced.columns() {
                assert!(column.value() > threshold && column.value() <= priced.bound());
                assert!(check(&instance, &options, column.pattern()).is_ok());
                assert!(column.counts().iter().zip(&demands).all(|(count, most)| count <= most));
                assert!(!returned.iter().any(|counts| counts == column.counts()));
                returned.push(column.counts().to_vec());
            }
        }
        assert!(answers_without_work > 0, "{pattern_type}");
    }
}
