//! Proofs for any number of stages.

use proptest::prelude::*;
use twocut::*;

use crate::{proof_of, verdict};
use support::cases::{Case, any_case, case_of};
use support::{brute_force, for_all};

fn with_step(claim: u64, step: &str) -> String {
    format!("twocut-proof 1\ntype guillotine\nclaim {claim} scale 1\nview length\n{step}\nqed\n")
}

#[test]
fn every_optimum_is_proved() {
    for_all(400, case_of(&["guillotine"]), |case| {
        let optimum = brute_force::optimum(&case);
        prop_assert_eq!(verdict(&case, proof_of(&case, optimum).unwrap()), Ok(optimum));
        prop_assert!(
            optimum == 0 || matches!(proof_of(&case, optimum - 1), Err(NoCertificate::NotOptimal))
        );
        Ok(())
    });
}

/// The larger cases are beyond the brute force, so there the checker and the solver test each other.
#[test]
fn other_multipliers_caps_and_cells_prove_the_optimum_and_nothing_lower() {
    let larger = any_case().prop_map(|case| Case { pattern_type: PatternType::Guillotine, ..case });
    for_all(
        2000,
        (prop_oneof![case_of(&["guillotine"]), larger], 0..5_u64, 1..3_u64, 0..40_u64),
        |(case, quarters, cell, percent)| {
            let optimum = solve(&case.instance, &case.options()).unwrap().value();
            let changed = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
                ["blocks", _, _, quantum, _, ref list @ ..] => {
                    let pairs = list.iter().filter_map(|word| word.split_once(':'));
                    let list = pairs.map(|(item_type, multiplier)| {
                        format!(
                            " {item_type}:{}",
                            multiplier.parse::<u64>().unwrap() * quarters / 4
                        )
                    });
                    format!(
                        "blocks {cell} {cell} {} 0{}\n",
                        16 * quantum.parse::<u64>().unwrap(),
                        String::from_iter(list)
                    )
                }
                _ => format!("{line}\n"),
            };
            let written = proof_of(&case, optimum).unwrap();
            let plain = [0, optimum + 1 + optimum * percent / 100]
                .map(|cap_cutoff| with_step(optimum, &format!("blocks 1 1 1 {cap_cutoff}")));
            for proof in [written.lines().map(changed).collect(), written].into_iter().chain(plain)
            {
                let outcome = verdict(&case, &proof);
                if cell > 1
                    && outcome
                        .as_ref()
                        .is_err_and(|rejection| rejection.cause.contains("smaller than a cell"))
                {
                    continue;
                }
                prop_assert_eq!(outcome, Ok(optimum));
                let lower = proof.replace(
                    &format!("claim {optimum} "),
                    &format!("claim {} ", optimum.max(1) - 1),
                );
                prop_assert!(
                    optimum == 0
                        || verdict(&case, lower)
                            .is_err_and(|rejection| rejection.cause.contains("a better pattern"))
                );
            }
            Ok(())
        },
    );
}

#[test]
fn the_manuals_example_is_a_proof_of_its_claim_and_of_no_lower_one() {
    let case = Case { pattern_type: PatternType::Guillotine, ..crate::forged::case(false) };
    let mut blocks = include_str!("../../docs/certificates.md").split("```");
    let proof = blocks
        .find_map(|block| block.strip_prefix("text\n").filter(|text| text.contains("\nblocks 1")));
    assert_eq!(verdict(&case, proof.unwrap()), Ok(33));
    let rejection = verdict(&case, proof.unwrap().replace("claim 33", "claim 32")).unwrap_err();
    assert_eq!(rejection.cause, "a better pattern exists");
}

#[test]
fn each_fault_of_the_step_is_named() {
    let case = Case { pattern_type: PatternType::Guillotine, ..crate::forged::case(false) };
    let faults = [
        ("blocks 0 1 1 0", "out of range"),
        ("blocks 1 1 0 0", "out of range"),
        ("blocks 1 1 1 0 0:5", "above its value"),
        ("blocks 3 1 1 0", "smaller than a cell"),
        ("blocks 1 1 1 0", "a better pattern exists"),
        ("area", "allows a better"),
        ("bound", "expected blocks"),
    ];
    for (step, cause) in faults {
        let rejection = verdict(&case, with_step(5, step)).unwrap_err();
        assert!(rejection.cause.contains(cause) && rejection.line == 5, "{step}: {rejection}");
    }
    let large = with_step(5, "blocks 1 1 1 0").replace("scale 1", "scale 100000000");
    assert!(verdict(&case, large).unwrap_err().cause.contains("too large"));
    let narrower = with_step(5, "area").replace("guillotine", "three-stage");
    assert!(verdict(&case, narrower).unwrap_err().cause.contains("pattern type"));
}

#[test]
fn caps_are_refused_where_they_would_not_hold() {
    let items = [Item::new(4, 3).with_demand(1), Item::new(2, 2).with_demand(100)];
    let items = items.map(|item| item.with_value(1));
    let instance = Instance::new(Sheet::new(7, 6), items).unwrap();
    let case =
        Case { instance, pattern_type: PatternType::Guillotine, ..crate::forged::case(false) };
    for (step, cause) in
        [("blocks 1 1 1 30 0:1 1:1", "not scarce"), ("blocks 3 1 1 1 0:1 1:1", "a cell")]
    {
        let rejection = verdict(&case, with_step(5, step)).unwrap_err();
        assert!(
            rejection.cause.contains("with caps") && rejection.cause.contains(cause),
            "{rejection}"
        );
    }
}
