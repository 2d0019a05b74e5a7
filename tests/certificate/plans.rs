//! Certificates of plans.

use std::cell::Cell;

use proptest::prelude::*;
use twocut::*;

use support::cases::{remade, small_case};
use support::cheapest::small_order;
use support::for_all;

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

#[test]
fn a_bound_from_a_search_is_certified_by_a_tree_and_no_higher_one_is() {
    let (trees, splits) = (Cell::new(0), Cell::new(0));
    for_all(1500, small_order(), |(case, order)| {
        let (options, mut proof) = (case.options(), Vec::new());
        let Ok(plan) = plan(&order, &options, &PlanOptions::new()) else { return Ok(()) };
        let written = write_plan_certificate(&order, &options, &plan, &mut proof).unwrap();
        let check = |proof: &[u8]| check_plan_certificate(&order, &options, plan.batches(), proof);
        prop_assert_eq!((check(&proof), written.cost), (Ok(written), plan.cost()));
        let proof = String::from_utf8(proof).unwrap();
        if let Some(line) = proof.lines().find(|line| line.starts_with("tree")) {
            let (start, claim) = line.rsplit_once(' ').unwrap();
            let higher = format!("{start} {}", claim.parse::<u64>().unwrap() + 1);
            prop_assert!(check(proof.replace(line, &higher).as_bytes()).is_err());
            trees.set(trees.get() + 1);
            splits.set(
                splits.get() + usize::from(proof.contains("\nabove") || proof.contains("\nmost")),
            );
        }
        Ok(())
    });
    assert!(trees.get() > 20 && splits.get() > 20, "{trees:?} {splits:?}");
}

/// One sheet holds the items, so every tree for two sheets has a fault: the line and the cause given.
fn assert_trees_are_rejected(items: &[Item], trees: &[(&str, u64, &str)]) {
    let order: Order = Instance::new(Sheet::new(10, 10), items.to_vec()).unwrap().into();
    let options = Options::new().with_first_cut(FirstCut::Length);
    let plan = plan(&order, &options, &PlanOptions::new()).unwrap();
    for &(tree, line, cause) in trees {
        let steps = tree.replace("; ", "\n");
        let proof = format!(
            "twocut-proof 1\nduals\nclaim 0 scale 1\nview length\narea\ntree 0 sheets 2\n{steps}\nqed\n"
        );
        let rejection =
            check_plan_certificate(&order, &options, plan.batches(), proof.as_bytes()).unwrap_err();
        assert!(
            rejection.line == 6 + line && rejection.cause.contains(cause),
            "{tree}: {rejection}"
        );
    }
}

#[test]
fn a_barred_strip_does_not_bar_one_with_more_of_its_pieces() {
    let tree = ("most 0 strip 0 0 0:1; leaf 0:1 / 0:1", 2, "may still hold");
    assert_trees_are_rejected(&[Item::new(5, 10).with_demand(2)], &[tree]);
}

#[test]
fn a_false_tree_is_rejected_at_its_first_fault() {
    let items = [
        Item::new(10, 5).with_demand(1),
        Item::new(5, 5).with_demand(1),
        Item::new(5, 4).with_demand(1),
    ];
    let open = "may still hold";
    let trees = [
        ("leaf 0:2 1:1 2:1 /", 1, open),
        ("most 0 sheets 0 0; leaf 0:1 / 0:2; leaf 0:1 / 0:2", 3, open),
        ("most 0 sheets 0 0; leaf 0:1 / 0:2", 3, "expected most"),
        (
            "most 0 sheets 0 0; most 0 strips 0 0; leaf 0:1 / 0:2 1:1; leaf / 0:2 1:1",
            5,
            "expected most",
        ),
        ("most 1 sheets 0 0; leaf 0:2 1:1 2:1 / 0:1", 2, open),
        ("above 0 sheets 0 0; leaf / 0:1", 2, open),
        ("most 1 strips 0 0; leaf 0:2 1:2 / 0:2; leaf / 0:1", 3, open),
        ("above 1 strips 0 0; leaf / 0:1", 2, open),
        ("above 1 strips 0 1; leaf / 0:1", 2, open),
        ("most 1 strip 0 0 0:1; leaf 0:3 / 0:1", 2, open),
        ("above 0 strip 0 0 0:1; leaf / 0:1", 2, open),
        ("most 0 strip 0 0 0:1; leaf 0:1 / 0:1; leaf 0:1 / 0:1", 3, open),
        ("most 0 strip 0 0 1:1; leaf 1:1 / 0:1", 2, open),
        ("most 0 sheet 0 0:1; leaf 0:1 / 0:2", 2, open),
        ("most 0 strip 0 0 0:1 1:1", 1, "does not fit"),
        ("most 0 strip 0 0 1:2", 1, "does not fit"),
        ("most 0 strip 0 1 0:1", 1, "does not fit"),
        ("most 0 strips 0 2", 1, "no such view or class"),
        ("leaf 0:4611686018427387904 /", 1, "too large"),
    ];
    assert_trees_are_rejected(&items, &trees);
}
