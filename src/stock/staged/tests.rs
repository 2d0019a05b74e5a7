//! The tree alone against brute force.

use proptest::prelude::*;

use super::branch::{Count, Filling};
use super::search::{Event, Tree};
use crate::hand_out::hand_out;
use crate::material::Material;
use crate::oracle::Oracle;
use support::cheapest::{self, small_order};
use support::{for_all, reached};

/// The event that ends the tree. `None` if it takes too long.
fn outcome(material: &Material, fillings_first: bool, limit: u128) -> Option<Event> {
    let oracle = &mut Oracle::new(&twocut_problem::Options::new(), &|| false, 0);
    let mut tree = Tree::new(material, oracle).unwrap();
    tree.splits_fillings_first = fillings_first;
    for _ in 0..3000 {
        match tree.step(material, oracle, limit) {
            Event::Split(branch) => reached::note(match branch.count {
                Count::Sheets(_) => "sheets",
                Count::Strips { .. } => "strips",
                Count::Uses(Filling { class: Some(_), .. }) => "a strip",
                Count::Uses(Filling { class: None, .. }) => "a sheet",
            }),
            Event::Priced | Event::Leaf(_) | Event::Restart => {}
            last => return Some(last),
        }
    }
    None
}

#[test]
fn the_tree_finds_the_cheapest_plan_and_refutes_a_cheaper_one() {
    for_all(1500, (small_order(), any::<bool>()), |((case, order), fillings_first)| {
        let (Some(cost), Ok(materials)) =
            (cheapest::cost(&case, order.sheets()), Material::all(&order, &case.options(), false))
        else {
            return Ok(());
        };
        let material = &materials[0];
        let Some(price) = cost.checked_div(material.unit.into()).filter(|&price| price > 0) else {
            return Ok(());
        };
        match outcome(material, fillings_first, price) {
            Some(Event::Plan(solution)) => {
                let batches = hand_out(material, &solution.batches, &[]);
                prop_assert_eq!(
                    twocut_problem::check_plan(&order, &case.options(), &batches),
                    Ok(cost)
                );
            }
            other => prop_assert!(other.is_none() && fillings_first),
        }
        match outcome(material, fillings_first, price - 1) {
            Some(step) => prop_assert!(matches!(step, Event::Refuted)),
            None => prop_assert!(fillings_first),
        }
        Ok(())
    });
    reached::assert_all(&["sheets", "strips", "a strip", "a sheet"]);
}
