//! The choice among the cheapest plans: the offcut, the cuts, books and open stacks.

use support::workloads::Draws;
use twocut::*;

/// Parts of furniture on a standard sheet, each wanted up to `most` times.
fn furniture(types: usize, most: u64, seed: u64) -> Order {
    let mut draws = Draws(seed);
    let item = |_| {
        let width = [100, 300, 396, 500, 560][draws.between(0, 4) as usize];
        Item::new(draws.between(250, 1200), width).with_demand(draws.between(1, most))
    };
    Instance::new(Sheet::new(2440, 1220), (0..types).map(item)).unwrap().into()
}

fn planned(order: &Order, options: &Options) -> Plan {
    let plan = plan(order, options, &PlanOptions::new().with_work(100_000_000)).unwrap();
    assert_eq!(check_plan(order, options, plan.batches()), Ok(plan.cost()));
    plan
}

#[test]
fn each_preference_is_best_at_what_it_prefers_and_costs_no_more() {
    let mut totals = [[0; 2]; 3];
    for seed in 0..4 {
        let order = furniture(16, 4, seed);
        let options = Options::new().with_kerf(4).with_pattern_type(PatternType::ThreeStage);
        let plans = [Preference::Speed, Preference::Offcut, Preference::Cuts]
            .map(|preference| planned(&order, &options.clone().with_preference(preference)));
        for (plan, [offcut, cuts]) in plans.iter().zip(&mut totals) {
            assert!(plan.cost() <= plans[0].cost());
            *offcut += plan.offcut().map_or(0, |offcut| u128::from(offcut.length * offcut.width));
            *cuts += order.cuts(plan.batches(), &options).count;
        }
    }
    let [[first_offcut, first_cuts], [offcut, cuts_for_it], [offcut_with_few_cuts, cuts]] = totals;
    assert!(offcut > first_offcut.max(offcut_with_few_cuts), "{totals:?}");
    assert!(cuts < first_cuts.min(cuts_for_it), "{totals:?}");
}

#[test]
fn books_lower_the_cost_with_the_cycles_and_are_optimal_only_by_their_stock() {
    let order = furniture(14, 60, 7);
    let options = Options::new().with_kerf(4);
    let single = planned(&order, &options.clone().with_preference(Preference::Speed));
    assert!(single.is_optimal() && single.cycles() == single.sheets());
    let unstacked: u64 = single.batches().iter().map(|batch| batch.sheets().div_ceil(5)).sum();
    let [free, usual, dear] = [Some(0.0), None, Some(1e8)].map(|cost| {
        let options = options.clone().with_book(5);
        planned(&order, &cost.map_or(options.clone(), |cost| options.with_cycle_cost(cost)))
    });
    assert_eq!(free.sheets(), single.sheets());
    assert!(4 * usual.sheets() + usual.cycles() < 4 * single.sheets() + unstacked);
    assert!(dear.cycles() <= usual.cycles());
    for plan in [free, usual, dear] {
        assert_eq!(plan.is_optimal(), plan.sheets() == single.sheets());
        assert_eq!(plan.bound(), single.bound());
    }
}

#[test]
fn patterns_come_in_an_order_that_keeps_few_stacks_open() {
    let order = furniture(30, 40, 3);
    let plan = planned(&order, &Options::new());
    let most_open = |batches: &[Batch]| {
        let counts = batches.iter().map(|batch| batch.pattern().counts(order.instance()));
        let counts = Vec::from_iter(counts);
        let has =
            |patterns: &[Vec<u64>], item: usize| patterns.iter().any(|counts| counts[item] > 0);
        let open_at = |at: usize| {
            (0..30).filter(|&item| has(&counts[..=at], item) && has(&counts[at..], item)).count()
        };
        (0..counts.len()).map(open_at).max().unwrap()
    };
    let mut most_used_first = plan.batches().to_vec();
    most_used_first.sort_by_key(|batch| std::cmp::Reverse(batch.sheets()));
    assert_eq!(plan.open_stacks(), most_open(plan.batches()));
    assert!(4 * plan.open_stacks() < 3 * most_open(&most_used_first), "{}", plan.open_stacks());
}

#[test]
fn parts_go_to_the_roll_that_suits_them_and_a_free_remnant_is_used() {
    let stock = [
        StockSheet::roll(1000).with_cost(10),
        StockSheet::roll(1400).with_cost(14),
        StockSheet::new(Sheet::new(2000, 1000)).with_cost(0).with_count(1),
    ];
    let items = [Item::new(1000, 500).with_demand(12), Item::new(900, 700).with_demand(6)];
    let plan = planned(&Order::new(stock, items).unwrap(), &Options::new());
    assert_eq!(
        (plan.cost(), plan.length(), plan.is_optimal()),
        (40_000 + 37_800, Some(6700), true)
    );
}
