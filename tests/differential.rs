//! The long differential run, outside CI: `cargo test --test differential -- [SMALL [MIDDLE]]`.
//! Small cases go against brute force, and middle-sized ones against HiGHS.

use std::path::Path;
use std::process::Command;

use proptest::prelude::*;
use serde_json::{Value, json};
use support::cases::{Case, any_case};
use support::workloads::Draws;
use support::{for_all, lattice};
use twocut::{FirstCut, Instance, Item, Sheet, Status};

/// The models that one start of Python solves.
const BATCH: usize = 50;

fn main() {
    let count =
        |position, usual| std::env::args().nth(position).map_or(usual, |n| n.parse().unwrap());
    let (small, middle) = (count(1, 1_000_000), count(2, 2000));
    for_all(small, any_case(), |case| {
        prop_assert_eq!(proved_value(&case), lattice::optimum(&case));
        Ok(())
    });
    println!("{small} small cases agree with brute force");
    let seeds: Vec<u64> = (0..middle.into()).collect();
    let proved: usize = seeds.chunks(BATCH).map(compare_with_highs).sum();
    println!("{middle} middle-sized cases lie between HiGHS's value and bound; it proved {proved}");
}

fn proved_value(case: &Case) -> u64 {
    let solution = twocut::solve(&case.instance, &case.options()).unwrap();
    assert_eq!(solution.status(), Status::Optimal);
    assert_eq!(
        twocut::check(&case.instance, &case.options(), solution.pattern()),
        Ok(solution.value())
    );
    solution.value()
}

/// About 10 to 25 pieces. Half the cases nearly fill the sheet, and half may turn.
fn middle_case(seed: u64) -> Case {
    let mut draws = Draws(seed ^ 0xd1ff_0000);
    let (length, width, is_near_full) =
        (draws.between(150, 280), draws.between(100, 200), seed & 2 == 0);
    let percent = if is_near_full { draws.between(95, 130) } else { draws.between(150, 220) };
    let mut room = (length * width * percent / 100) as i64;
    let items = std::iter::from_fn(|| {
        let (l, w) =
            (draws.between(length / 7, length * 11 / 20), draws.between(width / 7, width * 9 / 20));
        let (demand, bonus) =
            (draws.between(1, 3), if is_near_full { 0 } else { draws.between(0, l * w) });
        let item = Item::new(l, w).with_demand(demand).with_value(l * w + bonus);
        (room > 0).then_some(item).inspect(|_| room -= (l * w * demand) as i64)
    });
    let instance = Instance::new(Sheet::new(length, width), items).unwrap();
    let (exact, rotate, kerf) =
        (seed.is_multiple_of(7), seed & 1 == 1, u64::from(seed.is_multiple_of(5)));
    Case {
        instance,
        pattern_type: Default::default(),
        first_cut: FirstCut::Length,
        exact,
        rotate,
        kerf,
        margin: 0,
    }
}

fn export(case: &Case, model: &Path) {
    let entry = |item: &Item| json!({"length": item.length(), "width": item.width(), "value": item.value(), "demand": item.demand()});
    let (sheet, items) =
        (case.instance.sheet(), Value::from_iter(case.instance.items().iter().map(entry)));
    let instance =
        json!({"sheet": {"length": sheet.length(), "width": sheet.width()}, "items": items});
    let file = model.with_extension("json");
    std::fs::write(&file, instance.to_string()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_twocut"));
    command.arg("export").arg(file).arg("-o").arg(model);
    command.args([
        "--model",
        "lm2",
        "--symmetry",
        "--cap-shelves",
        "--kerf",
        &case.kerf.to_string(),
    ]);
    command.args(case.rotate.then_some("--rotate")).args(case.exact.then_some("--cut-type=exact"));
    assert!(command.output().unwrap().status.success());
}

/// Returns how many of the cases HiGHS proved.
fn compare_with_highs(seeds: &[u64]) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let mut highs = Command::new(support::python());
    highs
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/highs_solve.py"))
        .env("TWOCUT_HIGHS_SECONDS", "1");
    for &seed in seeds {
        let model = folder.path().join(format!("{seed}.lp"));
        export(&middle_case(seed), &model);
        highs.arg(model);
    }
    let output = highs.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let results = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let results: Vec<Value> = results.map(Result::unwrap).collect();
    assert_eq!(results.len(), seeds.len());
    for (&seed, result) in seeds.iter().zip(&results) {
        let [value, bound] = ["value", "bound"].map(|key| result[key].as_f64().unwrap());
        let ours = proved_value(&middle_case(seed)) as f64;
        assert!(
            value - 0.5 < ours && ours < bound + 0.5,
            "seed {seed}: ours is {ours}, HiGHS has {result}"
        );
    }
    results.iter().filter(|result| result["proved"] == true).count()
}
