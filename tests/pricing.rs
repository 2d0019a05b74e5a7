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
        case in any_case(),
        calls in prop::collection::vec((call(), 0.5..1.2_f64), 3),
        first: bool,
        most in 1..5_usize,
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
fn stopping_at_the_first_pattern_saves_the_proof() {
    let instance = support::workloads::shop_list(3, 30, 1);
    let duals: Vec<f64> = instance.items().iter().map(|item| item.value() as f64 / 4e6).collect();
    let price = |options: &PriceOptions| {
        Pricer::new(&instance, &Options::new()).unwrap().price(&duals, options).unwrap()
    };
    let improving = PriceOptions::new().with_threshold(1.0);
    let (best, first) = (price(&improving), price(&improving.with_stop_at_first(true)));
    assert_eq!((best.status(), first.status()), (Status::Optimal, Status::Stopped));
    assert_eq!((best.stopped_by(), first.stopped_by()), (None, Some(StoppedBy::First)));
    assert!(
        first.best().unwrap().value() > 1.0
            && first.statistics().evaluations < best.statistics().evaluations
    );
}

#[test]
fn bad_calls_are_typed_errors_and_do_no_harm() {
    let (mut pricer, options) = (two_items(), PriceOptions::new());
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
    let (options, mut count) = (Options::new().with_first_cut(FirstCut::Length), 0);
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
    let (items, mut columns) = (case.instance.items(), vec![Vec::new()]);
    for item in items {
        let longer = |column: &Vec<u64>| {
            Vec::from_iter(
                (0..=item.demand().unwrap()).map(|count| [&column[..], &[count]].concat()),
            )
        };
        let fits = |column: &Vec<u64>| {
            let only = |(item, &count): (&Item, _)| item.clone().with_value(1).with_demand(count);
            let own = case.with_items(items.iter().zip(column).map(only));
            brute_force::optimum(&own) == column.iter().sum::<u64>()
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
        let (mut allowed, mut excluded) = (all_columns(&case), Vec::new());
        let options = threshold.into_iter().fold(PriceOptions::new(), PriceOptions::with_threshold);
        while excluded.len() < 25 {
            let priced = pricer.price(&duals, &options.clone().with_exclude(&excluded)).unwrap();
            let optimum = allowed.iter().map(value).fold(f64::NEG_INFINITY, f64::max);
            prop_assert!(priced.status() == Status::Optimal && priced.bound() >= optimum - 1e-12);
            let Some(best) = priced.best() else {
                prop_assert!(optimum <= threshold.map_or(f64::NEG_INFINITY, |own| own + 1e-6));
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
