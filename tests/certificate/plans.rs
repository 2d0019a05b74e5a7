//! Certificates of plans.

use std::cell::Cell;

use proptest::prelude::*;
use twocut::*;

use crate::support::cases::{remade, small_case};
use crate::support::for_all;

#[test]
fn a_plans_duals_prove_no_more_than_its_bound() {
    let certified = Cell::new(0);
    let sizes = prop::collection::vec((19..30_u64, 19..30_u64, 0..20_u64), 1..3);
    for_all(400, (small_case(), sizes, 1..6_u64), |(case, sizes, demand)| {
        let small = case
            .instance
            .items()
            .iter()
            .filter(|item| item.length().max(item.width()) < 15)
            .zip(["Oak", "Oak", "MDF"].iter().cycle());
        let items = small.map(|(item, material)| {
            remade(item, (item.length(), item.width()), 1, Some(demand)).with_material(*material)
        });
        let sheets = sizes.iter().map(|&(length, width, cost)| {
            StockSheet::new(Sheet::new(length, width)).with_cost(cost)
        });
        let (order, options, mut proof) =
            (Order::new(sheets, items).unwrap(), case.options(), Vec::new());
        let plan = plan(&order, &options, &PlanOptions::new()).unwrap();
        let written = write_plan_certificate(&order, &options, &plan, &mut proof).unwrap();
        prop_assert_eq!(
            check_plan_certificate(&order, &options, plan.batches(), &proof[..]),
            Ok(written)
        );
        prop_assert!(written.sheets <= plan.sheets() && written.cost <= plan.cost_bound());
        prop_assert!(written.sheets as f64 >= plan.lp_bound() - 1e-6 || sizes.len() > 1);
        certified.set(certified.get() + usize::from(written.is_optimal));
        Ok(())
    });
    assert!(certified.get() > 300, "{certified:?}");
}

#[test]
fn a_wasteful_plan_is_not_certified_by_a_false_limit_on_a_sheet() {
    let order: Order =
        Instance::new(Sheet::new(10, 10), [Item::new(10, 5).with_demand(2)]).unwrap().into();
    let (options, one) = (
        Options::new().with_first_cut(FirstCut::Length),
        Strip::new(5, 1, [Pieces::new(0, 1, false)]),
    );
    let wasteful = [Batch::new(0, Pattern::new(Direction::Length, [one]), 2)];
    let check = |claim: u64| {
        let proof = format!(
            "twocut-proof 1\nduals 0:1\nclaim {claim} scale 1\nview length\nbound\nend\nqed\n"
        );
        check_plan_certificate(&order, &options, &wasteful, proof.as_bytes())
            .map(|proved| (proved.sheets, proved.cost, proved.is_optimal))
    };
    assert_eq!(check(2), Ok((1, 100, false)));
    assert_eq!(check(1).unwrap_err().step, "end");
}
