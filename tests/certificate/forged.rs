//! Proofs written by hand, each with one fault.

use std::io::{BufReader, Read};

use twocut::*;

use crate::{one_step, verdict};
use support::cases::Case;

/// Shapes 0 to 3 are 5 x 3, 4 x 2, 3 x 2 and 2 x 2.
pub fn case(exact: bool) -> Case {
    let items = [(5, 3, 1), (4, 2, 2), (3, 2, 2), (2, 2, 1)]
        .map(|(length, width, demand)| Item::new(length, width).with_demand(demand));
    let instance = Instance::new(Sheet::new(7, 6), items).unwrap();
    Case {
        instance,
        pattern_type: Default::default(),
        first_cut: FirstCut::Length,
        exact,
        rotate: false,
        kerf: 0,
        margin: 0,
    }
}

#[test]
fn each_fault_is_named_at_its_line() {
    let filled = "open 1\nopen 1\nopen 1\nlist\nfill 1:1 2:1\n";
    let wide = "open 0\nopen 1\nlist\nfill 0:1\n";
    let faults = [
        (false, "", "end", "may still hold"),
        (false, "", "bound 0:5", "above its value"),
        (false, "", "bound 1:1 0:1", "out of order"),
        (false, "", "bound 4:1", "out of order or range"),
        (false, "", "list", "no strip whose fillings"),
        (false, "", "fill 0:1", "not a child"),
        (false, "open 1\n", "open 0", "not a child"),
        (false, "", "ribbon 3 1 1", "vanishes"),
        (false, "", "ribbon 1 1 0", "gaps"),
        (false, filled, "dominated 1:1 2:1", "does not rank higher"),
        (false, filled, "dominated 1:1 / 2:1", "another number of strips"),
        (false, filled, "dominated 1:1 2:1 3:1", "too long"),
        (false, filled, "dominated 0:1 3:1", "wider"),
        (false, filled, "dominated 3:2", "exceeds a demand"),
        (false, filled, "dominated 2:2", "leaves fewer"),
        (false, filled, "dominated 1:0", "empty"),
        (true, wide, "dominated 0:1 3:1", "cannot hold"),
    ];
    for (exact, before, step, cause) in faults {
        let rejection =
            verdict(&case(exact), one_step(&case(exact), 5, &format!("{before}{step}")))
                .unwrap_err();
        let line = 4 + before.lines().count() as u64;
        assert!(
            rejection.cause.contains(cause)
                && rejection.line == line
                && step.starts_with(&rejection.step),
            "{step}: {rejection}"
        );
    }
}

#[test]
fn a_proof_must_be_whole_and_about_the_pattern() {
    let case = case(false);
    let proof = one_step(&case, 99, "area");
    assert!(verdict(&case, &proof).unwrap_err().cause.contains("allows more than the pattern"));
    let proof =
        crate::proof_of(&case, solve(&case.instance, &case.options()).unwrap().value()).unwrap();
    assert!(verdict(&case, proof.replace('\n', "\r\n") + "\r\n").is_ok());
    assert!(
        verdict(&case, proof.replace("proof 1", "proof 2")).unwrap_err().cause.contains("version")
    );
    assert!(verdict(&case, proof + "end\n").unwrap_err().cause.contains("after the proof"));
}

#[test]
fn an_oversized_proof_ends_at_a_limit() {
    let items = [(2, 2), (3, 3)].map(|(length, width)| Item::new(length, width));
    let instance = Instance::new(Sheet::new(999_999_999, 999_999_999), items).unwrap();
    let (options, nothing) =
        (Options::new().with_memory_limit(0), Pattern::new(Direction::Length, []));
    let start = "twocut-proof 1\nclaim 0 scale 1\nview length\n";
    let check = |rest: &mut dyn Read| {
        check_certificate(
            &instance,
            &options,
            &nothing,
            BufReader::new(start.as_bytes().chain(rest)),
        )
        .unwrap_err()
    };
    assert!(check(&mut std::io::repeat(b'7')).cause.contains("4 MiB"));
    assert!(check(&mut "open 0\n".repeat(100_000).as_bytes()).is_undecided);
    assert!(check(&mut &b"ribbon 1 1 1\n"[..]).cause.contains("too many pieces"));
    assert!(check(&mut &b"bound\n"[..]).is_undecided);
}

#[test]
fn the_manuals_example_is_a_proof() {
    let page = include_str!("../../docs/certificates.md");
    let proof =
        page.split("```text\n").find(|block| block.starts_with("twocut-proof 1\nclaim 3")).unwrap();
    assert_eq!(verdict(&case(false), proof.split("```").next().unwrap()), Ok(33));
}
