//! `--pattern-type`, from the plan to the saw.

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList, Input, Report, Settings};

use crate::command::Folder;

const LIST: &str = "orders/three-stages.csv --sheet 1194x889 --rotate --kerf 0";

#[test]
fn a_two_stage_report_says_what_a_third_stage_saves_and_it_does() {
    let folder = Folder::new();
    let advice = "A third stage of cuts saves 1 sheet: give --pattern-type three-stage.";
    folder.run(&format!("stock {LIST}")).exits(0, &["2 sheets", "takes at least 1 sheet.", advice]);
    let two = folder.json(&format!("stock {LIST}"));
    assert_eq!((&two["bound"], &two["any_cut_bound"]), (&json!(2), &json!(1)));
    assert!(!two.to_string().contains("pattern_type") && !two.to_string().contains("\"stacks"));

    let three = format!("{LIST} --pattern-type three-stage");
    let words = ["1 sheet of 1194 x 889, proved", "No way of cutting needs fewer", "of strip 1 ("];
    folder.run(&format!("stock {three} --svg a.svg --csv a.csv")).exits(0, &words);
    assert!(folder.read("a.svg").contains("third cut"));
    assert!(folder.read("a.csv").lines().next().unwrap().ends_with(",rotated,stack"));
    let plan = folder.json(&format!("stock {three}"));
    assert_eq!((&plan["pattern_type"], &plan["sheets"]), (&json!("three-stage"), &json!(1)));
    folder.write("plan.json", plan.to_string());
    folder.run(&format!("check {three} plan.json")).exits(0, &["Valid, with 1 sheet"]);
    folder
        .run(&format!("check {LIST} plan.json --pattern-type two-stage"))
        .exits(1, &["has stacks", "--pattern-type three-stage"]);

    folder.json(&format!("stock {LIST} --certificate proof.txt"));
    folder.write("two.json", two.to_string());
    folder.run(&format!("check {LIST} two.json --certificate proof.txt")).exits(0, &["Certified"]);
    folder
        .run(&format!("check {three} two.json --certificate proof.txt"))
        .exits(1, &["Not certified"]);
}

#[test]
fn a_type_is_refused_where_it_is_unknown_or_has_no_meaning() {
    let folder = Folder::new();
    folder
        .run(&format!("stock {LIST} --pattern-type four-stage"))
        .exits(2, &["three-stage", "four-stage"]);
    for name in ["0-group", "1.5-group", "+2-group", "group", "99999999999-group"] {
        folder
            .run(&format!("solve vianna.json --pattern-type {name}"))
            .exits(2, &["N from 1", name]);
    }
    for line in
        ["solve vianna.json --pattern-type 2-group", "stock vianna.json --pattern-type t-shape"]
    {
        folder.run(&format!("{line} --certificate proof.txt")).exits(2, &["no certificate for"]);
    }
    let export = "export vianna.json --model lm1 -o - --pattern-type three-stage";
    folder.run(export).exits(2, &["lm1 does not describe three-stage"]);
    folder.write("a.json", r#"{"pattern_type": "4", "first_cut": "length", "strips": []}"#);
    folder.run("check vianna.json a.json").exits(2, &["pattern_type: expected"]);
}

/// Two of 30 x 20 and one of 25 x 10 in a stack, twice, and then one of 38 x 52 in a stack of its own.
fn stacked() -> (Folder, Value) {
    let items = [(30, 20, 4), (25, 10, 2), (38, 52, 1)]
        .map(|(length, width, demand)| json!({"length": length, "width": width, "demand": demand}));
    let settings = json!({"pattern_type": "three-stage", "kerf": 1});
    let folder = Folder::new();
    let instance =
        json!({"sheet": {"length": 100, "width": 60}, "items": items, "settings": settings});
    folder.write("list.json", instance.to_string());
    let lot = |item, count| json!({"item": item, "count": count});
    let stacks = json!([
        {"length": 30, "repeat": 2, "pieces": [lot(0, 2), lot(1, 1)]},
        {"length": 38, "pieces": [lot(2, 1)]},
    ]);
    let strip = json!({"width": 52, "pieces": [lot(2, 1), lot(0, 4), lot(1, 2)], "stacks": stacks});
    (folder, json!({"first_cut": "length", "strips": [strip]}))
}

#[test]
fn check_names_the_rule_that_a_stack_breaks() {
    let (folder, pattern) = stacked();
    folder
        .write("a.json", pattern.to_string())
        .run("check list.json a.json")
        .exits(0, &["value 4876"]);
    folder
        .run("check list.json a.json --cut-type exact")
        .exits(1, &["item 1 is shorter than stack 0 of strip 0"]);
    let faults = [
        (
            "/strips/0/width",
            json!(51.5),
            "stack 0 of strip 0 need a width of 52, but there is only 51.5",
        ),
        ("/strips/0/stacks/0/length", json!(29.5), "item 0 is longer than stack 0 of strip 0"),
        ("/strips/0/stacks/0/length", json!(31), "strip 0 need a length of 102"),
        ("/strips/0/stacks/1/length", json!(0), "stack 1 of strip 0 has no length"),
        (
            "/strips/0/stacks/0/repeat",
            json!(1),
            "the pieces and the stacks of strip 0 disagree on item 0",
        ),
        ("/strips/0/stacks", json!([]), "disagree"),
    ];
    for (place, value, cause) in faults {
        let mut broken = pattern.clone();
        *broken.pointer_mut(place).unwrap() = value;
        folder.write("a.json", broken.to_string()).run("check list.json a.json").exits(1, &[cause]);
    }
}

fn with_report(folder: &Folder, pattern: &Value, test: impl Fn(&Report)) {
    let settings = Settings::new();
    let list = CutList::read(&Input::new("", folder.read("list.json")), &settings).unwrap();
    let claim = Claim::read(&Input::new("", pattern.to_string())).unwrap();
    let job = list.job_for(&claim, &settings, twocut::Options::new()).unwrap();
    test(&job.check(&claim).unwrap());
}

#[test]
fn the_cut_order_the_counts_and_the_drawing_agree_on_third_cuts() {
    let (folder, pattern) = stacked();
    let cuts = "\
Sheet (100 x 60): rip along the length
  Set 52, cut once: strip 1
  Keep the rest: Offcut 1 (100 x 7)
Strip 1 (100 x 52): crosscut along the width
  Set 30, cut 2 times: stacks 1-2
  The rest is 38: 1 x #3 (38 x 52)
Stacks 1-2 of strip 1 (30 x 52), each: rip along the length
  Set 20, cut 2 times: 2 x #1 (30 x 20)
  The rest is 10: 1 x #2 (25 x 10, to trim)
Parts to trim:
  Set 25: 2 x #2 (now 30 long)
";
    with_report(&folder, &pattern, |report| {
        assert_eq!(report.cuts_of(0), cuts);
        assert!(
            report.summary().contains(&format!("9 cuts, {} long", 100 + 2 * 52 + 4 * 30 + 2 * 10))
        );
        assert!(report.csv().unwrap().contains("1,1,1,,31,42,25,10,false,2\n"));
        // With the one in the key.
        assert_eq!(report.svg().unwrap().matches("stroke-linecap").count(), 1 + 4);
    });
}

#[test]
fn one_sheet_of_stacks_is_certified_and_no_proof_passes_for_a_wider_type() {
    let folder = Folder::new();
    let names = ["two-stage", "t-shape", "three-stage"];
    for (at, name) in names.into_iter().enumerate() {
        let result =
            folder.json(&format!("solve vianna.json --pattern-type {name} --certificate p.txt"));
        folder.write("a.json", result.to_string());
        let check = |name| {
            folder
                .run(&format!("check vianna.json a.json --pattern-type {name} --certificate p.txt"))
        };
        check(name).exits(0, &["Certified"]);
        names[at + 1..]
            .iter()
            .for_each(|wider| _ = check(wider).exits(1, &["not for this pattern type"]));
    }
}

#[test]
fn the_pipe_prices_every_type() {
    let price = |name: &str| {
        let run = Folder::new()
            .run_with_input(&format!("price vianna.json --pattern-type {name}"), b"1 2 3 9 7");
        let answer: Value = serde_json::from_str(&run.exits(0, &[name]).out).unwrap();
        answer["value"].as_f64().unwrap()
    };
    let values = ["1-group", "2-group", "t-shape", "three-stage"].map(price);
    assert!(values.is_sorted() && values[0] < values[3], "{values:?}");
}

/// Two strips with cells of 30, 30 and 38, of which one is empty, and then a group of one strip.
fn grouped() -> (Folder, Value) {
    let folder = stacked().0;
    let mut instance: Value = serde_json::from_str(&folder.read("list.json")).unwrap();
    (instance["settings"]["pattern_type"], instance["sheet"]["width"]) =
        (json!("2-group"), json!(90));
    folder.write("list.json", instance.to_string());
    let lot = |item, count| json!({"item": item, "count": count});
    let cells =
        |length, repeat, pieces| json!({"length": length, "repeat": repeat, "pieces": pieces});
    let (long, short) = (cells(30, 2, json!([lot(0, 1)])), cells(25, 2, json!([lot(1, 1)])));
    let strips = json!([
        {"group": 0, "width": 52, "pieces": [lot(0, 2), lot(2, 1)], "stacks": [long, cells(38, 1, json!([lot(2, 1)]))]},
        {"group": 0, "width": 20, "pieces": [lot(0, 2)], "stacks": [long, cells(38, 1, json!([]))]},
        {"group": 1, "width": 10, "pieces": [lot(1, 2)], "stacks": [short]},
    ]);
    (folder, json!({"first_cut": "length", "strips": strips}))
}

#[test]
fn check_names_the_cut_that_differs_in_a_group() {
    let (folder, pattern) = grouped();
    folder.write("a.json", pattern.to_string());
    folder.run("check list.json a.json").exits(0, &["value 4876"]);
    folder.run("check list.json a.json --pattern-type three-stage").exits(0, &[]);
    folder
        .run("check list.json a.json --pattern-type 1-group")
        .exits(1, &["strip 2 is in group 1"]);
    folder.run("check list.json a.json --cut-type exact").exits(1, &["narrower than strip 0"]);
    let shared = json!({"group": 1, "width": 10, "pieces": [{"item": 1, "count": 2}],
        "stacks": [{"length": 25, "pieces": [{"item": 1, "count": 2}]}]});
    let faults = [
        (
            "/strips/1/stacks/1/length",
            json!(37),
            "second cut 2 of strip 1 differs from that of strip 0",
        ),
        ("/strips/1/stacks/1/repeat", json!(0), "second cut 2 of strip 1 differs"),
        ("/strips/2/group", json!(0), "second cut 0 of strip 2 differs"),
        ("/strips/0/group", json!(1), "strip 2 does not lie next to the other strips of group 1"),
        ("/strips/2/group", Value::Null, "strip 2 names no group"),
        ("/strips/2", shared, "stack 0 of strip 2 has several pieces"),
    ];
    for (place, value, cause) in faults {
        let mut broken = pattern.clone();
        *broken.pointer_mut(place).unwrap() = value;
        folder.write("a.json", broken.to_string()).run("check list.json a.json").exits(1, &[cause]);
    }
}

#[test]
fn a_cut_through_a_group_is_listed_counted_and_drawn_once() {
    let (folder, pattern) = grouped();
    with_report(&folder, &pattern, |report| {
        let cuts = "\
Group 1, strips 1-2 together: crosscut along the width
  Set 30, cut 2 times: cells 1-2
  The rest is 38: cell 3
  From strip 1, in order: 2 x #1 (30 x 20, to trim), 1 x #3 (38 x 52)
  From strip 2, in order: 2 x #1 (30 x 20), 1 x Offcut 2 (38 x 20)
";
        assert!(report.cuts_of(0).contains(cuts), "{}", report.cuts_of(0));
        assert!(
            report.summary().contains(&format!("9 cuts, {} long", 300 + 2 * 73 + 2 * 10 + 2 * 30))
        );
        assert_eq!(report.svg().unwrap().matches("stroke-dasharray=\"6 3\"").count(), 1 + 4);
    });
}
