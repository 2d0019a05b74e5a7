//! Lists and workbooks in the forms that people have. Each folder's `expected.json` says what is right.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;
use serde_json::{Value, json};

use crate::command::Folder;

/// Whether the text matches the case's regular expression under this key. `None` if it has none.
fn matches(case: &Value, key: &str, text: &str) -> Option<bool> {
    Some(Regex::new(case[key].as_str()?).unwrap().is_match(text))
}

/// The number of pieces of each size in millimetres, or in inches on a sheet in inches.
fn pieces(case: &Value, lots: impl Iterator<Item = ([f64; 2], u64)>) -> BTreeMap<String, u64> {
    let are_bars = case["pieces"].as_array().unwrap().iter().all(|lot| lot[1] == 1);
    let mut pieces = BTreeMap::new();
    for (mut sides, count) in lots {
        if are_bars {
            sides[1] = 1.0;
        } else if case["oriented"] != true {
            sides.sort_by(f64::total_cmp);
        }
        *pieces.entry(format!("{:.5} x {:.5}", sides[0], sides[1])).or_default() += count;
    }
    pieces
}

fn check_pieces(case: &Value, unit: &Value, list: &str) -> Result<(), String> {
    let Some(lots) = case["pieces"].as_array() else { return Ok(()) };
    let keeps_inches =
        case["args"].as_array().unwrap().iter().any(|word| word.as_str().unwrap().ends_with("in"));
    let scale = match unit.as_str() {
        Some("cm") => 10.0,
        Some("in") if !keeps_inches => 25.4,
        _ => 1.0,
    };
    let rows = Vec::from_iter(list.lines().skip(1).map(|line| Vec::from_iter(line.split(','))));
    let sides = |row: &Vec<&str>| [6, 7].map(|at| scale * row[at].parse::<f64>().unwrap_or(1.0));
    let cut = pieces(case, rows.iter().map(|row| (sides(row), 1)));
    let lot = |lot: &Value| ([0, 1].map(|at| lot[at].as_f64().unwrap()), lot[2].as_u64().unwrap());
    let names = BTreeMap::from_iter(rows.iter().map(|row| (row[2], row[3])));
    let has_right_names =
        case["names"].is_null() || json!(Vec::from_iter(names.values())) == case["names"];
    match cut == pieces(case, lots.iter().map(lot)) && has_right_names {
        true => Ok(()),
        false => Err(format!("{cut:?} {names:?}")),
    }
}

fn check(folder: &Folder, place: &str, case: &Value) -> Result<(), String> {
    let words = [&case["file"]].into_iter().chain(case["args"].as_array().unwrap());
    let word = |word: &Value| {
        let path = format!("{place}/{}", word.as_str().unwrap());
        if folder.path(&path).is_file() { path } else { word.as_str().unwrap().to_owned() }
    };
    let line = format!(
        "{} {}",
        case["command"].as_str().unwrap(),
        Vec::from_iter(words.map(word)).join(" ")
    );
    let run = folder.run(&format!("{line} --json --csv out.csv"));
    let message = run.err.replace(case["file"].as_str().unwrap(), "");
    let require = |holds: bool, what: &str| holds.then_some(()).ok_or(format!("{what}\n{message}"));
    if let (Some(2), Some(names_cause)) = (run.code, matches(case, "may_refuse", &message)) {
        return require(names_cause, "the refusal");
    }
    require(run.code == Some(if case["refused"] == true { 2 } else { 0 }), "the status")?;
    require(matches(case, "stderr", &message) != Some(false), "the message")?;
    require(matches(case, "not_in_stderr", &message) != Some(true), "the message")?;
    if run.code != Some(0) {
        return Ok(());
    }
    if case["report"].is_string() || case["not_in_report"].is_string() {
        let text = folder.run(&line).out;
        require(matches(case, "report", &text) != Some(false), &text)?;
        require(matches(case, "not_in_report", &text) != Some(true), &text)?;
    }
    let mut result: Value = serde_json::from_str(&run.out).unwrap();
    let patterns = result["patterns"].as_array().into_iter().flatten();
    result["materials"] =
        BTreeSet::from_iter(patterns.map(|pattern| pattern["material"].to_string())).len().into();
    for key in ["sheets", "materials", "cost", "value"] {
        require(case[key].is_null() || case[key].as_f64() == result[key].as_f64(), key)?;
    }
    check_pieces(case, &result["unit"], &folder.read("out.csv"))
}

#[test]
fn each_file_gives_what_is_right() {
    let folder = Folder::new();
    let mut faults = Vec::new();
    for place in ["lists", "books", "misread", "defaults", "profiles"] {
        let cases: Vec<Value> =
            serde_json::from_str(&folder.read(&format!("{place}/expected.json"))).unwrap();
        assert!(cases.len() > 10);
        for case in &cases {
            faults.extend(
                check(&folder, place, case).err().map(|fault| format!("{}: {fault}", case["file"])),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_row_without_a_size_is_named_in_every_output() {
    let folder = Folder::new();
    let line = "stock defaults/rows-tbd.csv --sheet 2440x1220 --kerf 3";
    folder
        .run(&format!("{line} --html plan.html"))
        .exits(0, &["Not cut:\n  Door (line 3): it has no size"]);
    assert!(folder.read("plan.html").contains("Door (line 3): it has no size"));
    let rows = json!([
        {"line": 3, "name": "Door", "cause": "it has no size"},
        {"line": 4, "name": "Shelf", "cause": "it has no quantity"},
    ]);
    assert_eq!(folder.json(line)["not_cut"], rows);
    folder.write("job.json", folder.json("read defaults/rows-tbd.csv").to_string());
    assert_eq!(folder.json("stock job.json --sheet 2440x1220")["not_cut"], rows);
}

#[test]
fn an_oversize_part_is_refused_with_the_option_that_skips_it() {
    let folder = Folder::new();
    let list = "lists/one-oversize.csv --sheet 2440x1220 --kerf 0";
    folder
        .run(&format!("stock {list}"))
        .exits(2, &["Alcove cornice", "--skip-oversize plans the rest"]);
    folder
        .run(&format!("stock {list} --skip-oversize"))
        .exits(0, &["Not cut:\n  1 x Alcove cornice (2650 x 120)"]);
    let plan = folder.json(&format!("stock {list} --skip-oversize"));
    assert_eq!(plan["skipped"], json!([1]));
    folder
        .write("plan.json", plan.to_string())
        .run(&format!("check {list} plan.json"))
        .exits(0, &["Valid", "not cut"]);
    // On a sheet that holds it, no claim can skip it.
    folder
        .run("check lists/one-oversize.csv --sheet 2800x1220 plan.json")
        .exits(1, &["item 1 is cut 0 times"]);
    let nothing =
        folder.json("stock lists/one-oversize.csv --sheet 50x50 --kerf 0 --skip-oversize");
    assert_eq!((&nothing["sheets"], &nothing["skipped"]), (&json!(0), &json!([0, 1, 2])));
}

#[test]
fn a_size_that_the_margin_leaves_nothing_of_is_left_out() {
    let folder = Folder::new();
    let list = "cabinet.csv --sheet 1000000x20 --margin 10 --kerf 0";
    let both = format!("stock {list} --sheet 2440x1220 --certificate proof.txt");
    folder.run(&both).exits(0, &["note: the margin leaves nothing of the sheet of 1000000 x 20"]);
    folder.run(&format!("stock {list}")).exits(2, &["the margin leaves nothing"]);
}

#[test]
fn a_shortage_claims_only_what_a_bound_shows() {
    let folder = Folder::new();
    let stopped = folder.run("stock orders/tight-stock.json --rotate --time-limit 0");
    assert!(
        !stopped
            .exits(2, &["no plan was found", "a longer search may find one"])
            .err
            .contains("are needed")
    );
    folder.run("stock orders/short-stock.json").exits(2, &["the stock is too small"]);
}
