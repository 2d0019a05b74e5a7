//! Exported models, solved by other people's solvers.

use std::process::Command;

use serde_json::{Value, json};
use twocut::{FirstCut, Instance, Item, Sheet};

use crate::command::Folder;
use support::brute_force;
use support::cases::Case;
use support::workloads::Draws;

const TWO_STAGE: [&str; 6] = ["lm1", "lm2", "lm2 --cap-shelves", "model1", "model2", "model3"];

#[test]
fn export_reports_the_size_and_names_rows_for_their_equations() {
    let folder = Folder::new();
    folder
        .run("export vianna.json --model model3 -o m.lp")
        .exits(0, &["model3: 77 variables, 118 rows"]);
    let model = folder.read("m.lp");
    assert!(
        model.contains("Maximize")
            && model.contains(" eq61_1_1: + 44 y_1_1 - 1 W_1 <= 0")
            && !model.contains("eq66")
    );
    folder
        .run("export vianna.json --model model3 --symmetry --kerf 0.5 --margin 1 -o m.mps")
        .exits(0, &[]);
    assert!(
        ["OBJSENSE\n    MAX", " G eq66_1", " RHS eq62 197"]
            .iter()
            .all(|part| folder.read("m.mps").contains(part))
    );
}

#[test]
fn what_cannot_be_exported_is_refused_and_leaves_no_file() {
    let folder = Folder::new();
    let refusals = [
        ("--model lm1 --sheet 100000x100000 --demand 1000000", "12500002500000 variables"),
        ("--model lm2 --first-cut best", "one direction"),
        ("--model one-group --cut-type exact", "no exact form"),
    ];
    for (options, cause) in refusals {
        folder.run(&format!("export vianna.json {options} -o m.lp")).exits(2, &[cause]);
        assert!(!folder.path("m.lp").exists());
    }
    folder.run("export vianna.json --model lm2 -o m.txt").exits(2, &["--format"]);
}

/// Exports `problem` as each of `models`, in both formats and with and without the optional
/// inequalities, and asserts that HiGHS finds `optimum`.
fn assert_highs_finds(folder: &Folder, problem: &str, models: &[&str], optimum: f64) {
    let forms = [("lp", ""), ("mps", ""), ("lp", "--symmetry"), ("mps", "--symmetry")];
    let mut highs = Command::new(support::python());
    let mut exports = Vec::new();
    highs.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/highs_solve.py"));
    for (model, (format, extra)) in models.iter().flat_map(|model| forms.map(|form| (model, form)))
    {
        let file = format!("{}.{format}", exports.len());
        let line = format!("export {problem} --model {model} {extra} -o {file}");
        exports.push((folder.json(&line), line));
        highs.arg(folder.path(&file));
    }
    let output = highs.output().unwrap();
    assert!(output.status.success(), "{problem}: {}", String::from_utf8_lossy(&output.stderr));
    let results: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .map(Result::unwrap)
        .collect();
    assert_eq!(results.len(), exports.len());
    for (result, (size, line)) in results.iter().zip(exports) {
        assert!(
            (result["value"].as_f64().unwrap() - optimum).abs() < 1e-2
                && result["maximises"] == true,
            "{line}: {result}, not {optimum}"
        );
        assert!(
            size["variables"] == 0
                || (size["variables"] == result["variables"] && size["rows"] == result["rows"]),
            "{line}"
        );
    }
}

fn our_optimum(folder: &Folder, problem: &str) -> f64 {
    folder.json(&format!("solve {problem}"))["value"].as_f64().unwrap()
}

#[test]
#[ignore = "needs HiGHS: pip install highspy"]
fn highs_agrees_on_the_papers_example_and_on_edge_cases() {
    let folder = Folder::new();
    assert_highs_finds(&folder, "vianna.json", &TWO_STAGE, 9886.0);
    assert_highs_finds(&folder, "vianna.json --cut-type exact", &TWO_STAGE, 9126.0);
    assert_highs_finds(&folder, "vianna.json --demand 0", &TWO_STAGE, 0.0);
    assert_highs_finds(&folder, "hostile-names.csv --sheet 900x300", &TWO_STAGE, 270_000.0);
    assert_highs_finds(&folder, "tight.csv --sheet 1000x600 --kerf 3.1", &TWO_STAGE, 148_802.25);
}

#[test]
#[ignore = "needs HiGHS: pip install highspy"]
fn highs_agrees_on_seeded_instances_in_every_variant() {
    let folder = Folder::new();
    for seed in 0..64 {
        let mut draws = Draws(seed);
        let bit = |position: u32| seed >> position & 1 == 1;
        // HiGHS needs seconds for Model 2 on four items without a demand.
        let is_unlimited = bit(4) && bit(5);
        let items: Vec<Item> = (0..if is_unlimited { 3 } else { 4 })
            .map(|_| {
                let item = Item::new(draws.between(7, 16), draws.between(6, 11));
                let item = if bit(3) { item.with_value(draws.between(0, 90)) } else { item };
                if is_unlimited { item } else { item.with_demand(draws.between(0, 4)) }
            })
            .collect();
        let entry = |item: &Item| {
            let length = item.length();
            let width = item.width();
            json!({"length": length, "width": width, "value": item.value(), "demand": item.demand()})
        };
        let length = draws.between(24, 31);
        let width = draws.between(22, 29);
        let saw = u64::from(bit(4) && !bit(5));
        let entries: Value = items.iter().map(entry).collect();
        let instance = json!({"sheet": {"length": length, "width": width}, "items": entries});
        folder.write("seeded.json", instance.to_string());
        let problem = format!(
            "seeded.json --first-cut {} --cut-type {} {} --kerf {saw} --margin {saw}",
            if bit(0) { "length" } else { "width" },
            if bit(1) { "exact" } else { "non-exact" },
            if bit(2) { "--rotate" } else { "" },
        );
        let optimum = our_optimum(&folder, &problem);
        assert_highs_finds(&folder, &problem, &TWO_STAGE, optimum);
        if !bit(1) {
            let instance = Instance::new(Sheet::new(length, width), items).unwrap();
            let case = Case {
                pattern_type: Default::default(),
                instance,
                first_cut: FirstCut::Best,
                exact: false,
                rotate: bit(2),
                kerf: saw,
                margin: saw,
            };
            let grid = brute_force::one_group_optimum(&case, bit(0)) as f64;
            assert!(grid <= optimum);
            assert_eq!(our_optimum(&folder, &format!("{problem} --pattern-type 1-group")), grid);
            assert_highs_finds(&folder, &problem, &["one-group"], grid);
        }
    }
}

#[test]
#[ignore = "needs HiGHS: pip install highspy"]
fn highs_agrees_on_instances_beyond_brute_force() {
    let folder = Folder::new();
    for seed in 0..12 {
        folder.run(&format!("generate --seed {seed} --items 10 -o random.json")).exits(0, &[]);
        let problem = format!("random.json --first-cut length --demand {}", 1 + seed % 3);
        assert_highs_finds(&folder, &problem, &["lm2"], our_optimum(&folder, &problem));
    }
}

#[test]
#[ignore = "needs CBC: apt-get install coinor-cbc"]
fn cbc_agrees_in_both_formats() {
    let folder = Folder::new();
    folder.run("generate --seed 4 --items 3 -o random.json").exits(0, &[]);
    let cases = [
        ("vianna.json", "lm1"),
        ("vianna.json", "lm2"),
        ("vianna.json --cut-type exact", "model3"),
        ("random.json --demand 2", "model2"),
    ];
    for (problem, model) in cases {
        let optimum = our_optimum(&folder, &format!("{problem} --first-cut length"));
        // CBC 2.10 skips OBJSENSE, so an MPS file needs its -max flag or the negated objective.
        for (file, option, flags, sign) in [
            ("m.lp", "", "-solve", 1.0),
            ("m.mps", "", "-max -solve", 1.0),
            ("m.mps", "--minimize", "-solve", -1.0),
        ] {
            folder
                .run(&format!("export {problem} --model {model} --symmetry {option} -o {file}"))
                .exits(0, &[]);
            let output =
                Command::new("cbc").arg(folder.path(file)).args(flags.split(' ')).output().unwrap();
            let log = String::from_utf8_lossy(&output.stdout);
            let value = log
                .lines()
                .find_map(|line| line.strip_prefix("Objective value:")?.trim().parse::<f64>().ok());
            assert!(
                log.contains("Optimal solution found") && value == Some(sign * optimum),
                "{problem} {model} {file}: {log}"
            );
        }
    }
}
