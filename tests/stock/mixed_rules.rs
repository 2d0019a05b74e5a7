//! Tiny orders that mix all rules and all forms of stock, against a brute force with positions.

use std::cell::Cell;

use proptest::prelude::*;
use support::cases::Case;
use support::for_all;
use support::positions::{Restricted, members, pieces_of, restricted_case, subsets_that_fit};
use twocut::*;

/// From the narrowest to the widest. The brute force knows no T-shapes.
const CHAIN: &[&str] = &["two-stage", "three-stage", "guillotine"];
/// An order has at most this many pieces.
const MOST_PIECES: u64 = 4;
/// A roll of this length holds any of these orders that a roll can hold.
const LONGEST_ROLL: u64 = 56;

#[derive(Clone, Debug)]
struct Job {
    rules: Restricted,
    stock: Vec<StockSheet>,
}

impl Job {
    fn order(&self) -> Order {
        Order::new(self.stock.clone(), self.rules.case.instance.items().to_vec()).unwrap()
    }

    /// Some of these orders can never be proved, and tiny ones need little of the default effort.
    fn plan(&self, pattern_type: PatternType) -> Result<Plan, Error> {
        let options = self.rules.options().with_pattern_type(pattern_type);
        let plan = plan(&self.order(), &options, &PlanOptions::new().with_work(8_000_000))?;
        assert_eq!(check_plan(&self.order(), &options, plan.batches()), Ok(plan.cost()));
        Ok(plan)
    }

    /// For each subset of the pieces: the least cost of cutting it from one unit of this stock.
    fn costs_on(&self, stock: &StockSheet) -> Vec<Option<u128>> {
        let Restricted { case, .. } = &self.rules;
        let subsets_on = |sheet: Sheet| {
            let instance = Instance::new(sheet, case.instance.items().to_vec()).unwrap();
            let instance = instance.with_defects(stock.defects().to_vec()).unwrap();
            subsets_that_fit(&Restricted { case: Case { instance, ..case.clone() }, ..self.rules })
        };
        let mut costs = vec![None; 1 << pieces_of(&case.instance).len()];
        let mut offer = |subsets: u64, cost: u64| {
            for subset in members(subsets) {
                costs[subset as usize].get_or_insert(cost.into());
            }
        };
        if stock.form() != Form::Roll {
            offer(subsets_on(stock.sheet()), stock.cost());
            return costs;
        }
        let on_roll = |length| subsets_on(Sheet::new(length, stock.sheet().width()));
        let mut left = on_roll(LONGEST_ROLL);
        for length in 2 * case.margin + 1.. {
            let subsets = on_roll(length);
            offer(subsets, length * stock.cost());
            left &= !subsets;
            if left == 0 {
                break;
            }
        }
        costs
    }

    /// The same from all of the stock, and whether each piece is in any pattern.
    fn brute_force(&self) -> (Option<u128>, u64) {
        let all = (1 << pieces_of(&self.rules.case.instance).len()) - 1;
        let mut cheapest = vec![None; all + 1];
        cheapest[0] = Some(0);
        let mut in_patterns = 0;
        for stock in &self.stock {
            let costs = self.costs_on(stock);
            let units =
                if stock.form() == Form::Roll { 1 } else { stock.count().unwrap_or(MOST_PIECES) };
            in_patterns |= (0..=all).filter(|&set| costs[set].is_some()).fold(0, |a, b| a | b);
            for _ in 0..units {
                for set in (1..=all).rev() {
                    let parts = (1..=set).filter(|part| part & set == *part);
                    let options =
                        parts.filter_map(|part| Some(costs[part]? + cheapest[set ^ part]?));
                    cheapest[set] = options.chain(cheapest[set]).min();
                }
            }
        }
        (cheapest[all], in_patterns as u64)
    }
}

fn job() -> impl Strategy<Value = Job> {
    let forms = prop::sample::subsequence(vec![0, 1, 2, 3], 1..=2);
    (restricted_case(CHAIN), forms, 0..3_u64, 1..4_u64).prop_map(
        |(rules, forms, narrower, cost)| {
            let instance = &rules.case.instance;
            let sheet = instance.sheet();
            let stock = [
                StockSheet::new(sheet)
                    .with_defects(instance.defects().to_vec())
                    .with_cost(0)
                    .with_count(cost),
                StockSheet::new(Sheet::new(sheet.width(), sheet.length() - narrower))
                    .with_cost(10 * cost),
                StockSheet::roll(sheet.width()).with_cost(3),
                StockSheet::roll(sheet.width() - 2 - narrower).with_cost(cost),
            ];
            let mut left = MOST_PIECES;
            let items = instance.items().iter().map(|item| {
                let demand = item.demand().unwrap().min(left);
                left -= demand;
                // Long pieces come near the edges, where the least waste matters.
                Item::new(item.length() + narrower * item.length() / 3, item.width())
                    .with_demand(demand)
            });
            let case = rules.case.with_items(Vec::from_iter(items));
            let stock = forms.into_iter().map(|form| stock[form].clone()).collect();
            Job { rules: Restricted { case, ..rules }, stock }
        },
    )
}

#[test]
fn every_claim_is_true_and_the_cheapest_plan_is_nearly_always_found() {
    let (cases, planned, missed, ruled_out) = (150, Cell::new(0), Cell::new(0), Cell::new(0));
    for_all(cases, job(), |job| {
        let (cheapest, in_patterns) = job.brute_force();
        let found = match job.plan(job.rules.case.pattern_type) {
            Ok(plan) => {
                let cheapest = cheapest.unwrap();
                prop_assert!(plan.cost_bound() <= cheapest && cheapest <= plan.cost(), "{plan:?}");
                prop_assert!(!plan.is_optimal() || plan.cost() == cheapest, "{plan:?}");
                planned.update(|count| count + 1);
                Some(plan.cost())
            }
            Err(Error::RuledOut { item, .. } | Error::DoesNotFit { item }) => {
                let items = job.rules.case.instance.items();
                let first_piece: u64 =
                    items[..item].iter().map(|item| item.demand().unwrap()).sum();
                prop_assert!(in_patterns >> first_piece & 1 == 0, "item {item} can be cut");
                ruled_out.update(|count| count + 1);
                None
            }
            Err(Error::ShortOfStock(shortage)) if shortage.is_proved => {
                prop_assert_eq!(cheapest, None);
                None
            }
            Err(Error::ShortOfStock(_) | Error::NoPlaceFound { .. } | Error::DoesNotFitRoll) => {
                None
            }
            Err(error) => panic!("{error}"),
        };
        missed.update(|count| count + u32::from(found != cheapest));
        Ok(())
    });
    assert!(planned.get() > cases / 2 && ruled_out.get() > cases / 20, "{planned:?} {ruled_out:?}");
    assert!(missed.get() <= cases / 20, "{missed:?}");
}

#[test]
fn a_wider_type_is_never_dearer() {
    let savings = Cell::new(0);
    for_all(80, (job(), 1..7_u64), |(mut job, times)| {
        let items = job.rules.case.instance.items().iter();
        let items = items.map(|item| item.clone().with_demand(times * item.demand().unwrap()));
        job.rules.case = job.rules.case.with_items(Vec::from_iter(items));
        let cost =
            |name: &str| job.plan(name.parse().unwrap()).map_or(u128::MAX, |plan| plan.cost());
        let [two, t_shape, three, any] =
            ["two-stage", "t-shape", "three-stage", "guillotine"].map(cost);
        prop_assert!(
            t_shape <= two && three <= two && any <= three,
            "{two} {t_shape} {three} {any}"
        );
        savings.update(|count| count + u32::from(any < two));
        Ok(())
    });
    assert!(savings.get() > 6, "{savings:?}");
}

#[test]
fn a_job_costs_what_its_materials_cost_alone() {
    for_all(30, (job(), job(), 3..9_u64), |(first, second, times)| {
        let options = first.rules.options();
        let of = |job: &Job, material: &str| {
            let stock = job.stock.iter().map(|stock| stock.clone().with_material(material));
            let items = job.rules.case.instance.items().iter().map(|item| {
                item.clone().with_demand(times * item.demand().unwrap()).with_material(material)
            });
            (Vec::from_iter(stock), Vec::from_iter(items))
        };
        let cost = |parts: &[(Vec<StockSheet>, Vec<Item>)]| {
            let (stock, items): (Vec<_>, Vec<_>) = parts.iter().cloned().unzip();
            let order = Order::new(stock.concat(), items.concat()).unwrap();
            let effort = PlanOptions::new().with_work(8_000_000);
            plan(&order, &options, &effort).ok().map(|plan| plan.cost())
        };
        let parts = [of(&first, "oak"), of(&second, "ash")];
        let alone: Option<u128> = parts.chunks(1).map(cost).sum();
        prop_assert_eq!(cost(&parts), alone);
        Ok(())
    });
}
