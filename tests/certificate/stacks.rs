//! Proofs for three stages and for T-shapes.

use std::cell::Cell;

use proptest::prelude::*;
use twocut::*;

use crate::{proof_of, verdict};
use support::cases::{Case, OF_STACKS, any_case, case_of};
use support::{brute_force, for_all};

/// Two levels of branching and more, which are too much for the brute force of these types.
fn larger_case() -> impl Strategy<Value = Case> {
    (any_case(), prop::sample::select(OF_STACKS))
        .prop_map(|(case, name)| Case { pattern_type: name.parse().unwrap(), ..case })
}

#[test]
fn every_optimum_is_proved() {
    for_all(300, case_of(OF_STACKS), |case| {
        let optimum = brute_force::optimum(&case);
        prop_assert_eq!(verdict(&case, proof_of(&case, optimum).unwrap()), Ok(optimum));
        prop_assert!(
            optimum == 0 || matches!(proof_of(&case, optimum - 1), Err(NoCertificate::NotOptimal))
        );
        Ok(())
    });
}

/// Any multipliers and cells prove a true claim in the end, so the checker's own listing must find the
/// better pattern whenever a claim is false.
#[test]
fn other_multipliers_and_cells_prove_the_optimum_and_nothing_lower() {
    let (found, cases) = (Cell::new(0), prop_oneof![case_of(OF_STACKS), larger_case()]);
    for_all(2500, (cases, 0..4_u64, 1..3_u64), |(case, quarters, cell)| {
        let optimum = solve(&case.instance, &case.options()).unwrap().value();
        let proof = proof_of(&case, optimum).unwrap();
        let changed = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
            ["leads", most, _, _, ref list @ ..] if quarters > 0 => {
                let pairs = list.iter().filter_map(|word| word.split_once(':'));
                let list = pairs.map(|(item_type, multiplier)| {
                    format!(
                        " {item_type}:{}",
                        multiplier.parse::<u64>().unwrap() / 4 * (quarters + 1)
                    )
                });
                format!("leads {most} {cell} {cell}{}\n", String::from_iter(list))
            }
            _ => format!("{line}\n"),
        };
        let proof: String = proof.lines().map(changed).collect();
        let outcome = verdict(&case, &proof);
        prop_assert!(
            outcome.is_ok()
                || (cell > 1 && outcome.unwrap_err().cause.contains("smaller than a cell"))
        );
        if optimum > 0 {
            let lower =
                proof.replace(&format!("claim {optimum} "), &format!("claim {} ", optimum - 1));
            let rejection = verdict(&case, lower).unwrap_err();
            found.set(
                found.get()
                    + usize::from(
                        rejection.cause.contains("a better pattern exists")
                            && rejection.step == "leads",
                    ),
            );
        }
        Ok(())
    });
    assert!(found.get() > 100, "{found:?}");
}

#[test]
fn each_fault_of_a_range_is_named() {
    let case = Case { pattern_type: PatternType::ThreeStage, ..crate::forged::case(false) };
    let start = "twocut-proof 1\ntype three-stage\nclaim 99 scale 1\nview width\narea\nclaim 5 scale 1\nview length\n";
    let faults = [
        ("leads 1 1 1", "not open"),
        ("leads 5 1 1", "not open"),
        ("leads 4 0 1", "too small"),
        ("leads 4 1 1 0:5", "above its value"),
        ("leads 4 3 1", "smaller than a cell"),
        ("leads 4 1 1", "a better pattern exists"),
        ("area", "allows a better"),
        ("qed", "expected leads"),
    ];
    for (step, cause) in faults {
        let rejection = verdict(&case, format!("{start}{step}\nqed\n")).unwrap_err();
        assert!(rejection.cause.contains(cause) && rejection.line == 8, "{step}: {rejection}");
    }
    let loose = start.replace("claim 5", "claim 99") + "area\nqed\n";
    assert!(verdict(&case, &loose).unwrap_err().cause.contains("allows more"));
    assert!(
        verdict(&case, loose.replace("three-stage", "t-shape"))
            .unwrap_err()
            .cause
            .contains("pattern type")
    );
    // The claim for one strip counts too.
    let best = solve(&case.instance, &case.options()).unwrap().value();
    let proof = proof_of(&case, best).unwrap();
    let beside = &proof[proof.rfind("claim").unwrap()..];
    let mixed = start.replace("claim 5 scale 1\nview length\n", beside);
    assert!(verdict(&case, mixed).unwrap_err().cause.contains("allows more"));
}
