//! Bars, rolls, restricted sheets and partial plans.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use twocut::*;

use support::for_all;
use support::positions::{self, Restricted, restricted_case};

const SERVED: &[&str] = &["two-stage", "three-stage", "t-shape", "guillotine"];

/// Ends each phase of a run after so many looks at the signal, so that unprovable cases are quick.
fn brief(options: Options) -> Options {
    let looks = Arc::new(AtomicU32::new(0));
    options.with_stop_signal(move || looks.fetch_add(1, Relaxed) > 3000)
}

#[test]
fn a_roll_is_as_short_as_any_sheet_that_holds_all_pieces() {
    let proved = Cell::new(0);
    for_all(150, restricted_case(&["two-stage", "three-stage"]), |restricted| {
        let (items, width) =
            (restricted.case.instance.items().to_vec(), restricted.case.instance.sheet().width());
        let order = Order::new([StockSheet::roll(width)], items.clone()).unwrap();
        let restricted = Restricted { min_waste: 0, ..restricted };
        let plan = match plan(&order, &brief(restricted.options()), &PlanOptions::new()) {
            Err(Error::RuledOut { .. } | Error::DoesNotFitRoll) => return Ok(()),
            other => other.unwrap(),
        };
        prop_assert_eq!(check_plan(&order, &restricted.options(), plan.batches()), Ok(plan.cost()));
        let holds_all = |length: u64| {
            let instance = Instance::new(Sheet::new(length, width), items.clone()).unwrap();
            let all: u64 = items.iter().map(|item| item.value() * item.demand().unwrap()).sum();
            positions::optimum(&Restricted {
                case: support::cases::Case { instance, ..restricted.case.clone() },
                ..restricted.clone()
            }) == all
        };
        let (length, bound) = (plan.length().unwrap(), plan.length_bound().unwrap());
        prop_assert!(holds_all(length) && !holds_all(bound - 1), "{length} {bound}");
        prop_assert_eq!(plan.cost(), u128::from(length * width));
        proved.update(|count| count + u32::from(plan.is_optimal()));
        Ok(())
    });
    assert!(proved.get() > 110, "{}", proved.get());
}

#[test]
fn any_mix_of_stock_and_limits_gives_a_valid_plan_or_names_its_cause() {
    let planned = Cell::new(0);
    for_all(
        150,
        (restricted_case(SERVED), 1..40_u64, any::<[bool; 4]>(), 0..6_usize),
        |(restricted, times, [is_short, has_match, has_roll, has_remnant], aim)| {
            let instance = &restricted.case.instance;
            let options = match [Preference::Offcut, Preference::Cuts, Preference::Speed].get(aim) {
                Some(&preference) => restricted.options().with_preference(preference),
                None => restricted.options().with_book(aim as u64),
            };
            let of = |material: &'static str| {
                instance.items().iter().map(move |item| {
                    item.clone().with_demand(item.demand().unwrap() * times).with_material(material)
                })
            };
            let lengths = of("bar").map(|item| {
                Item::new(item.length(), 1).with_demand(item.demand().unwrap()).with_material("bar")
            });
            let matched = [2, 3].map(|length| {
                Item::new(length, 4).with_demand(2).with_material("board").with_match("A")
            });
            let items = of("board")
                .chain(lengths)
                .chain(of("foil").filter(|_| has_roll))
                .chain(matched.into_iter().filter(|_| has_match));
            let board = StockSheet::new(instance.sheet()).with_material("board");
            let stock = [
                board
                    .clone()
                    .with_defects(instance.defects().to_vec())
                    .with_count(2)
                    .with_cost(0)
                    .with_margins([0; 4]),
                if is_short { board.with_count(1) } else { board },
                StockSheet::bar(24).with_material("bar"),
                StockSheet::bar(17)
                    .with_material("bar")
                    .with_defects([Defect::new(6, 0, 2, 1)])
                    .with_count(1)
                    .with_cost(0),
                StockSheet::roll(instance.sheet().width()).with_material("foil"),
                StockSheet::roll(8).with_material(if has_remnant { "foil" } else { "paper" }),
                StockSheet::new(instance.sheet())
                    .with_count(1)
                    .with_cost(0)
                    .with_material(if has_remnant { "foil" } else { "paper" }),
            ];
            let (order, kept) =
                (Order::new(stock, items).unwrap(), Arc::new(std::sync::Mutex::new(Vec::new())));
            let keeper = Arc::clone(&kept);
            let effort = PlanOptions::new()
                .with_partial(true)
                .with_work(2_000_000)
                .with_improvements(move |plan| keeper.lock().unwrap().push(plan.clone()));
            // Half of the runs are stopped on the way.
            let stopping = if times % 2 == 0 { brief(options.clone()) } else { options.clone() };
            let plan = match plan(&order, &stopping, &effort) {
                Err(Error::RuledOut { .. } | Error::DoesNotFitRoll) => {
                    return Ok(());
                }
                other => other.unwrap(),
            };
            for each in kept.lock().unwrap().iter().chain([&plan]) {
                prop_assert_eq!(
                    check_plan(&order.without(each.uncut()), &options, each.batches()),
                    Ok(each.cost())
                );
                prop_assert!(each.cost_bound() <= plan.cost() || !plan.uncut().is_empty());
            }
            // Otherwise a piece stays uncut only if a rule keeps it off the sizes that have no limit.
            let unlimited = order.sheets().iter().filter(|stock| stock.count().is_none());
            let is_ruled_out = || {
                let order = Order::new(unlimited.cloned(), order.items().to_vec()).unwrap();
                let plan = twocut::plan(&order, &options, &PlanOptions::new().with_work(2_000_000));
                matches!(plan, Err(Error::RuledOut { .. } | Error::NoPlaceFound { .. }))
            };
            prop_assert!(is_short || plan.uncut().is_empty() || is_ruled_out());
            planned.update(|count| count + 1);
            Ok(())
        },
    );
    assert!(planned.get() > 60, "{}", planned.get());
}

#[test]
fn bars_have_margins_only_at_their_ends_and_a_certificate() {
    let items = [(1150, 6), (865, 10), (412, 24), (95, 12)]
        .map(|(length, demand)| Item::new(length, 1).with_demand(demand));
    let order = Order::new([StockSheet::bar(3020)], items).unwrap();
    let options = Options::new().with_kerf(3).with_margin(10).with_first_cut(FirstCut::Width);
    let plan = plan(&order, &options, &PlanOptions::new()).unwrap();
    assert_eq!((plan.sheets(), plan.is_optimal()), (9, true));
    let first = order.placements(&plan.batches()[0], &options).next().unwrap();
    assert_eq!((first.x, first.y), (10, 0));
    #[cfg(feature = "certificate")]
    {
        let mut proof = Vec::new();
        write_plan_certificate(&order, &options, &plan, &mut proof).unwrap();
        assert!(
            check_plan_certificate(&order, &options, plan.batches(), &proof[..])
                .unwrap()
                .is_optimal
        );
    }
}

#[test]
fn a_shortage_says_how_many_more_would_do_and_a_partial_plan_cuts_the_rest() {
    let stock = [StockSheet::new(Sheet::new(100, 100)).with_count(2).with_material("oak")];
    let order =
        Order::new(stock, [Item::new(50, 50).with_demand(13).with_material("oak")]).unwrap();
    let Err(Error::ShortOfStock(shortage)) = plan(&order, &Options::new(), &PlanOptions::new())
    else {
        panic!()
    };
    assert_eq!(
        (shortage.material.as_deref(), &shortage.stock[..], &shortage.more[..]),
        (Some("oak"), &[(0, 2)][..], &[(0, 2)][..])
    );
    let partial = plan(&order, &Options::new(), &PlanOptions::new().with_partial(true)).unwrap();
    assert_eq!(
        (partial.sheets(), partial.uncut(), partial.is_optimal()),
        (2, &[(0, 5)][..], false)
    );
}

#[test]
fn a_further_stage_is_used_only_where_it_saves_a_sheet() {
    // These fill the sheet only as a spiral, which takes five stages.
    let spiral = [(10, 2), (3, 8), (7, 3), (2, 5), (5, 1), (5, 4)]
        .map(|(l, w)| Item::new(l, w).with_demand(1));
    let options = Options::new().with_preference(Preference::Speed);
    let planned = |name: &str, side: u64| {
        let instance = Instance::new(Sheet::new(10, side), spiral.clone()).unwrap();
        let plan = plan_order(&instance, &options.clone().with_pattern_type(name.parse().unwrap()))
            .unwrap();
        (plan.sheets(), plan.batches().iter().map(|batch| batch.pattern().stages()).max().unwrap())
    };
    assert_eq!((planned("three-stage", 10).0, planned("guillotine", 10)), (2, (1, 5)));
    assert_eq!(planned("guillotine", 20), planned("two-stage", 20));
}
