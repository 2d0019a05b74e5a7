//! Lists and workbooks in the forms that people have. Each folder's `expected.json` says what is right.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::command::Folder;

/// What a message must have, where `expected.json` has a regular expression.
const MESSAGES: [(&str, &str); 18] = [
    ("stock-rows.csv", "warning: line 4 (\"poplar ply\") is stock and no part"),
    ("size-table-after-other.md", "warning: lines 9 to"),
    ("edge-flags.csv", "note: no kerf"),
    ("sizes-under-any-header.csv", "warning: line 4 (\"Brass screw\") lacks a size"),
    ("not-applicable.csv", "warning: line 4 (\"Wall hook\") lacks a size"),
    ("second-table.csv", "warning: lines 6 to 8 are another table"),
    ("advice-numbered-rows.csv", "as in --columns -,name,length,width,demand\n"),
    ("one-oversize.csv", "(\"Alcove cornice\") is 2650 x 120 and does not fit"),
    ("material-spellings.csv", "warning: \"MDF 18\", \"MDF-18\", \"MDF18\" are planned"),
    ("thickness-dates.xlsx", "the cell E2 holds a date"),
    ("second-worksheet.xlsx", "warning: the worksheet \"Drawers\""),
    ("cjk-format.xlsx", "the cell D3 holds a date"),
    ("zero-height.xlsx", "warning: row 3 (\"Shelf\") is hidden"),
    ("metre-list.xlsx", "warning: the sheet is 2440 x 1220 m"),
    ("binary.xlsb", "binary workbook (xlsb), which twocut does not read"),
    ("table-export.xls", "web page (HTML), which twocut does not read"),
    ("spreadsheet-2003.xml", "Excel 2003 XML spreadsheet"),
    ("flat.fods", "flat OpenDocument"),
];

fn faults(folder: &Folder, place: &str, case: &Value) -> Vec<String> {
    let name = case["file"].as_str().unwrap();
    let words = case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
    let words =
        words.map(|word| if word == name { format!("{place}/{name}") } else { word.to_owned() });
    let run = folder.run(&format!(
        "stock {place}/{name} {} --json --csv out.csv",
        Vec::from_iter(words).join(" ")
    ));
    let mut faults = Vec::new();
    let mut expect = |what: &str, found: Value, right: &Value| {
        faults.extend(
            (!right.is_null() && found != *right)
                .then(|| format!("{name}: {what} {found}\n{}", run.err)),
        );
    };
    let message = MESSAGES.iter().find(|message| message.0 == name);
    expect(
        "message",
        message.is_some_and(|message| run.err.contains(message.1)).into(),
        &case["stderr"].is_string().into(),
    );
    expect("status", run.code.into(), &if case["refused"] == true { 2 } else { 0 }.into());
    if run.code != Some(0) {
        return faults;
    }
    let (plan, list): (Value, _) =
        (serde_json::from_str(&run.out).unwrap(), folder.read("out.csv"));
    let rows = Vec::from_iter(list.lines().skip(1).map(|line| Vec::from_iter(line.split(','))));
    let in_mm = match plan["unit"].as_str() {
        Some("cm") => 10.0,
        Some("in") if place == "misread" && !case["args"].to_string().contains("96x48in") => 25.4,
        _ => 1.0,
    };
    let key = |mut sides: [f64; 2]| {
        sides.sort_by(|a, b| {
            if case["oriented"] == true { std::cmp::Ordering::Equal } else { a.total_cmp(b) }
        });
        format!("{:.5} x {:.5}", sides[0], sides[1])
    };
    let mut pieces = BTreeMap::<_, u64>::new();
    for row in &rows {
        *pieces
            .entry(key([6, 7].map(|at| in_mm * row[at].parse::<f64>().unwrap())))
            .or_default() += 1;
    }
    let lot = |lot: &Value| (key([0, 1].map(|at| lot[at].as_f64().unwrap())), lot[2].clone());
    expect(
        "pieces",
        json!(pieces),
        &json!(case["pieces"].as_array().map(|lots| BTreeMap::from_iter(lots.iter().map(lot)))),
    );
    expect("sheets", plan["sheets"].clone(), &case["sheets"]);
    let materials =
        plan["patterns"].as_array().unwrap().iter().map(|own| own["material"].to_string());
    expect("materials", BTreeSet::from_iter(materials).len().into(), &case["materials"]);
    let names = BTreeMap::from_iter(rows.iter().map(|row| (row[2], row[3])));
    expect("names", json!(Vec::from_iter(names.values())), &case["names"]);
    faults
}

#[test]
fn each_file_gives_what_is_right() {
    let folder = Folder::new();
    for (place, count) in [("lists", 18), ("books", 24), ("misread", 17)] {
        let cases: Vec<Value> =
            serde_json::from_str(&folder.read(&format!("{place}/expected.json"))).unwrap();
        assert_eq!(cases.len(), count);
        let faults = Vec::from_iter(cases.iter().flat_map(|case| faults(&folder, place, case)));
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}

#[test]
fn an_oversize_part_is_refused_with_the_option_that_skips_it() {
    let (folder, list) = (Folder::new(), "lists/one-oversize.csv --sheet 2440x1220");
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
    let nothing = folder.json("stock lists/one-oversize.csv --sheet 50x50 --skip-oversize");
    assert_eq!((&nothing["sheets"], &nothing["skipped"]), (&json!(0), &json!([0, 1, 2])));
}

#[test]
fn a_size_that_the_margin_leaves_nothing_of_is_left_out() {
    let (folder, list) = (Folder::new(), "cabinet.csv --sheet 1000000x20 --margin 10");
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
