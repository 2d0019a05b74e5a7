//! Certificates: true claims are proved, and false ones are rejected. `tests/weaken_checker.py` shows
//! that these tests fail when any rule of the checker is weakened.
#![cfg(all(feature = "certificate", feature = "stock"))]

mod forged;
mod guillotine;
mod plans;
mod stacks;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::Index;
use support::cases::{Case, any_case, remade};
use support::{brute_force, for_all};
use twocut::*;

fn proof_of(case: &Case, value: u64) -> Result<String, NoCertificate> {
    let mut proof = Vec::new();
    write_certificate(&case.instance, &case.options(), value, &mut proof)
        .map(|()| String::from_utf8(proof).unwrap())
}

/// Checks `proof` with the best pattern, so that it is accepted exactly if its steps prove its claim.
fn verdict(case: &Case, proof: impl AsRef<[u8]>) -> Result<u64, Rejection> {
    let best = solve(&case.instance, &case.options()).unwrap();
    check_certificate(&case.instance, &case.options(), best.pattern(), proof.as_ref())
}

/// One step for every view.
fn one_step(case: &Case, claim: u64, step: &str) -> String {
    let views = [("length", FirstCut::Width), ("width", FirstCut::Length)]
        .into_iter()
        .filter(|view| view.1 != case.first_cut);
    let views: String = views.map(|view| format!("view {}\n{step}\n", view.0)).collect();
    format!("twocut-proof 1\nclaim {claim} scale 1\n{views}qed\n")
}

#[test]
fn every_optimum_is_proved_and_no_lower_value_is() {
    let steps = RefCell::new(BTreeSet::new());
    for_all(6000, any_case(), |case| {
        let optimum = brute_force::optimum(&case);
        let proof = proof_of(&case, optimum).unwrap();
        prop_assert_eq!(verdict(&case, &proof), Ok(optimum));
        steps
            .borrow_mut()
            .extend(proof.lines().map(|line| line.split(' ').next().unwrap().to_owned()));
        // The prover works on the checker's nodes, so it would find any rule that closes too much.
        let lower = optimum.checked_sub(1).map(|lower| proof_of(&case, lower));
        prop_assert!(lower.is_none_or(|lower| matches!(lower, Err(NoCertificate::NotOptimal))));
        Ok(())
    });
    let all = ["area", "bound", "close", "dominated", "end", "fill", "list", "open"];
    assert!(all.iter().all(|step| steps.borrow().contains(*step)), "{steps:?}");
}

#[test]
fn sizes_in_a_fine_unit_and_a_margin_for_each_edge_are_covered() {
    for_all(
        300,
        (any_case(), [0..900_000_u64, 0..900_000, 0..900_000, 0..900_000]),
        |(case, margins)| {
            let fine = |side: u64| side * 1_000_003 + side % 7;
            let item = |item: &Item| {
                remade(item, (fine(item.length()), fine(item.width())), item.value(), item.demand())
            };
            let sheet = Sheet::new(
                fine(case.instance.sheet().length()),
                fine(case.instance.sheet().width()),
            );
            let instance = Instance::new(sheet, case.instance.items().iter().map(item)).unwrap();
            let (options, mut proof) = (case.options().with_margins(margins), Vec::new());
            let best = solve(&instance, &options).unwrap();
            write_certificate(&instance, &options, best.value(), &mut proof).unwrap();
            prop_assert_eq!(
                check_certificate(&instance, &options, best.pattern(), &proof[..]),
                Ok(best.value())
            );
            Ok(())
        },
    );
}

#[test]
fn the_ribbon_and_the_area_prove_optima_and_nothing_lower() {
    let proved = [Cell::new(0), Cell::new(0)];
    let multipliers = prop_oneof![Just(Vec::new()), prop::collection::vec(0..60_u64, 1..4)];
    for_all(
        4000,
        (any_case(), 1..4_u64, 1..3_u64, multipliers),
        |(case, gaps, grid, multipliers)| {
            let multipliers: String = multipliers
                .iter()
                .zip(0..)
                .map(|(each, item_type)| format!(" {item_type}:{each}"))
                .collect();
            let optimum = brute_force::optimum(&case);
            for (step, proved) in
                [format!("ribbon {grid} {grid} {gaps}{multipliers}"), "area".to_owned()]
                    .iter()
                    .zip(&proved)
            {
                proved.set(
                    proved.get()
                        + usize::from(verdict(&case, one_step(&case, optimum, step)).is_ok()),
                );
                prop_assert!(
                    optimum == 0 || verdict(&case, one_step(&case, optimum - 1, step)).is_err()
                );
            }
            Ok(())
        },
    );
    assert!(proved.iter().all(|proved| proved.get() > 200), "{proved:?}");
}

fn relaxed(case: &Case, change: usize, place: Index) -> Case {
    let (mut items, sheet) = (case.instance.items().to_vec(), case.instance.sheet());
    if let (0 | 1, Some(at)) = (change, (!items.is_empty()).then(|| place.index(items.len()))) {
        let (item, more) = (&items[at], change as u64);
        items[at] = remade(
            item,
            (item.length(), item.width()),
            item.value() + 1 - more,
            item.demand().map(|demand| demand + more),
        );
    }
    let sheet =
        Sheet::new(sheet.length() + u64::from(change == 2), sheet.width() + u64::from(change == 3));
    let first_cut = match (change, case.first_cut) {
        (6, FirstCut::Length) => FirstCut::Width,
        (6, FirstCut::Width) => FirstCut::Length,
        (7, _) => FirstCut::Best,
        (_, unchanged) => unchanged,
    };
    let instance = Instance::new(sheet, items).unwrap();
    Case {
        instance,
        rotate: case.rotate || change == 4,
        exact: case.exact && change != 5,
        first_cut,
        ..case.clone()
    }
}

#[test]
fn a_true_proof_that_is_made_false_is_rejected() {
    let rejected = Cell::new(0);
    for_all(
        4000,
        (any_case(), 0..10_usize, 0..3, any::<Index>(), any::<Index>()),
        |(case, change, edit, place, word)| {
            let optimum = brute_force::optimum(&case);
            let mut lines: Vec<String> =
                proof_of(&case, optimum).unwrap().lines().map(str::to_owned).collect();
            let (changed, claim) =
                (relaxed(&case, change, place), optimum.saturating_sub(u64::from(change > 7)));
            lines[1] = lines[1].replacen(&optimum.to_string(), &claim.to_string(), 1);
            let at = 3.max(place.index(lines.len()));
            let mut words: Vec<String> = lines[at].split(' ').map(str::to_owned).collect();
            let edited = word.get_mut(&mut words);
            match (edit, edited.split_once(':')) {
                (0, _) => drop(lines.remove(at)),
                (1, Some((item_type, each))) => {
                    *edited =
                        format!("{item_type}:{}", word.index(2 * each.parse::<usize>().unwrap()));
                    lines[at] = words.join(" ");
                }
                _ => {}
            }
            if brute_force::optimum(&changed) > claim {
                prop_assert!(verdict(&changed, lines.join("\n")).is_err());
                rejected.set(rejected.get() + 1);
            }
            Ok(())
        },
    );
    assert!(rejected.get() > 1000);
}

#[test]
fn a_damaged_proof_gets_one_clean_line() {
    let words = [
        "",
        " ",
        "\n",
        ":",
        "/",
        "0",
        "9",
        "18446744073709551615",
        "-",
        "\0",
        "é",
        "\nend",
        "\nlist",
        "\nclose",
        "\ndominated 0:1",
        "\nribbon 1 1 7",
    ];
    let edits = prop::collection::vec(
        (any::<Index>(), 0..4_usize, prop::sample::select(words.to_vec())),
        1..4,
    );
    for_all(6000, (any_case(), edits, any::<Index>()), |(case, edits, end)| {
        let mut proof = proof_of(&case, solve(&case.instance, &case.options()).unwrap().value())
            .unwrap()
            .into_bytes();
        prop_assert!(verdict(&case, &proof[..end.index(proof.len() - 1)]).is_err());
        for (place, removed, inserted) in edits {
            let start = place.index(proof.len());
            proof.splice(start..proof.len().min(start + removed), inserted.bytes());
        }
        let rejection = verdict(&case, proof).err();
        prop_assert!(rejection.is_none_or(
            |rejection| rejection.line > 0 && !rejection.to_string().contains(char::is_control)
        ));
        Ok(())
    });
}
