use serde_json::json;

use crate::command::Folder;

#[test]
fn the_problem_options_give_the_papers_values() {
    let folder = Folder::new();
    for (options, value) in
        [("", 9886), ("--cut-type exact", 9126), ("--demand unlimited", 9986), ("--demand 0", 0)]
    {
        let result = folder.json(&format!("solve vianna.json --first-cut length {options}"));
        let summary = ["version", "status", "value", "bound", "first_cut"].map(|key| &result[key]);
        assert_eq!(json!(summary), json!([1, "optimal", value, value, "length"]));
        assert!(result["seconds"].is_f64());
    }
}

#[test]
fn a_strip_is_measured_across_and_an_items_own_rule_on_turning_wins() {
    let instance = br#"{"sheet": {"length": 10, "width": 6}, "items": [
        {"length": 6, "width": 10, "rotate": false, "value": 99}, {"length": 3, "width": 5, "value": 0.25}]}"#;
    let run = Folder::new().run_with_input("solve - --rotate --first-cut width --json", instance);
    let result: serde_json::Value =
        serde_json::from_str(&run.exits(0, &["its own entry forbids rotation"]).out).unwrap();
    assert_eq!(result["value"], 1);
    assert_eq!(
        result["strips"],
        json!([{"width": 5, "repeat": 2, "pieces": [{"item": 1, "count": 2, "rotated": true}]}])
    );
}

#[test]
fn a_packing_solver_pair_is_read_together() {
    let folder = Folder::new();
    folder.write("x_items.csv", "ID,WIDTH,HEIGHT,PROFIT,COPIES\n0,10,4,7,5\n");
    folder.run("solve x_items.csv").exits(2, &["x_bins.csv"]);
    folder.write("x_bins.csv", "ID,WIDTH,HEIGHT\n0,30,4\n");
    for name in ["x_items.csv", "x_bins.csv", "x"] {
        assert_eq!(folder.json(&format!("solve {name}"))["value"], 21);
    }
    folder.run("solve x_items.csv --csv x_bins.csv").exits(2, &["is the input"]);
    folder
        .write("x_bins.csv", "ID,WIDTH,HEIGHT\n0,30,4\n1,9,9\n")
        .run("solve x_items.csv")
        .exits(2, &["one sheet, not 2"]);
}

#[test]
fn bad_items_exit_2_and_are_named_with_their_field() {
    let folder = Folder::new();
    let faults = [
        (r#""length": 0, "width": 1"#, "length: a size must be above 0"),
        (r#""length": 1, "width": -4"#, "width: \"-4\" is negative"),
        (
            r#""length": 1e30, "width": 1"#,
            "length: 1000000000000000000000000000000 is above the limit",
        ),
        (r#""length": 1e400, "width": 1"#, "length: \"1e400\" is out of range"),
        (r#""length": 1.0000000001, "width": 1"#, "length: 1.0000000001 is too precise"),
        (r#""length": "l", "width": 1"#, "length: \"l\" is not a number"),
        (r#""length": [1], "width": 1"#, "length: expected a number"),
        (r#""length": 1"#, "width: it is empty"),
        (r#""length": 1, "width": 1, "width": 2"#, "duplicate field `width`"),
        (r#""length": 1, "width": 1, "colour": 2"#, "unknown field `colour`"),
        (r#""length": 1, "width": 1, "demand": 1.5"#, "demand: \"1.5\" is not a whole number"),
        (
            r#""length": 1, "width": 1, "demand": 99999999999999999999"#,
            "demand: \"99999999999999999999\" is too large",
        ),
        (r#""length": 1, "width": 1, "value": 1e18"#, "its value lets one sheet be worth more"),
    ];
    for (fields, cause) in faults {
        let instance = format!(
            r#"{{"sheet": {{"length": 9, "width": 9}}, "items": [{{"length": 1, "width": 1}}, {{"name": "door", {fields}}}]}}"#
        );
        let run = folder
            .write("bad.json", instance)
            .run("solve bad.json")
            .exits(2, &["bad.json", "item 1 (\"door\")", cause]);
        assert_eq!(run.out, "");
    }
}

#[test]
fn bad_files_and_options_exit_2() {
    let folder = Folder::new();
    folder
        .write("cut.json", "{\"items\": [\n")
        .write("next.json", r#"{"version": 2, "items": []}"#);
    let faults = [
        ("missing.json", "cannot read missing.json"),
        ("cut.json", "malformed JSON: EOF while parsing a list at line 2"),
        ("next.json", "reads version 1, not 2"),
        ("cabinet.csv", "--sheet"),
        ("vianna.json --sheet 0x5", "the sheet's length: a size must be above 0"),
        ("vianna.json --sheet 1,200x5", "two ways"),
        ("vianna.json --kerf -1", "negative"),
        ("vianna.json --margin 50", "leaves nothing"),
        ("vianna.json --time-limit nan", "seconds"),
        ("vianna.json --material Oak", "--material is for cut lists"),
    ];
    for (arguments, cause) in faults {
        folder.run(&format!("solve {arguments}")).exits(2, &[cause]);
    }
}

#[test]
fn a_stopped_run_is_a_result_with_its_gap() {
    let folder = Folder::new();
    folder.run("solve vianna.json --time-limit 0").exits(0, &["not proved", "bound 10000", "gap "]);
    let stopped = folder.json("solve vianna.json --time-limit 0");
    assert_eq!((&stopped["status"], &stopped["stopped_by"]), (&json!("stopped"), &json!("time")));
    assert_eq!(folder.json("solve vianna.json").get("stopped_by"), None);
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_gives_the_best_pattern_so_far() {
    let folder = Folder::new();
    // 200 turning pieces that nearly all fit: far too hard to end by itself.
    let items =
        (0..200).map(|index| format!("{},{}\n", 301 + index * 37 % 701, 303 + index * 91 % 607));
    folder.write("hard.csv", format!("l,w\n{}", items.collect::<String>()));
    let child = folder
        .command("solve hard.csv --sheet 9000x8800 --rotate --json --time-limit 600")
        .spawn()
        .unwrap();
    let catches_interrupt = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    assert!((0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        catches_interrupt()
    }));
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &result["status"]), (Some(0), &json!("stopped")));
    assert_eq!(result["stopped_by"], "signal");
    assert!(
        result["seconds"].as_f64().unwrap() < 600.0
            && result["value"].as_u64() < result["bound"].as_u64()
    );
    folder
        .write("best.json", &output.stdout)
        .run("check hard.csv best.json --sheet 9000x8800 --rotate")
        .exits(0, &["Valid"]);
}

#[test]
fn a_seed_always_gives_the_same_instance_by_the_recipe() {
    let folder = Folder::new();
    let generate = |options: &str| {
        serde_json::from_str::<serde_json::Value>(&folder.run(&format!("generate {options}")).out)
            .unwrap()
    };
    assert_eq!(
        generate("--seed 1"),
        serde_json::from_str::<serde_json::Value>(&folder.read("version-1-instance.json")).unwrap()
    );
    assert_ne!(generate("--seed 1"), generate("--seed 2"));
    let items =
        generate("--seed 3 --sheet 200x50 --items 2000")["items"].as_array().unwrap().clone();
    let items: Vec<[u64; 4]> = items
        .iter()
        .map(|item| ["length", "width", "demand", "value"].map(|key| item[key].as_u64().unwrap()))
        .collect();
    let range = |field: usize| {
        (
            items.iter().map(|item| item[field]).min().unwrap(),
            items.iter().map(|item| item[field]).max().unwrap(),
        )
    };
    assert_eq!((items.len(), range(0), range(1), range(2).0), (2000, (20, 100), (5, 25), 1));
    assert!(
        items.iter().all(|&[l, w, demand, value]| demand <= (200 / l) * (50 / w) && value == l * w)
    );
}

#[test]
fn stock_cuts_the_whole_list_under_the_saws_rules() {
    let (folder, saw) = (Folder::new(), "--sheet 2440x1220 --kerf 4 --margin 10");
    let plan = folder.json(&format!("stock cabinet.csv {saw} --svg plan.svg --csv plan.csv"));
    assert_eq!(
        json!(["version", "status", "sheets", "bound"].map(|key| &plan[key])),
        json!([1, "optimal", 3, 3])
    );
    assert!((plan["lp_bound"].as_f64().unwrap() - 19.0 / 9.0).abs() < 1e-6);
    for (pattern, number) in plan["patterns"].as_array().unwrap().iter().zip(1..) {
        folder
            .write("one.json", pattern.to_string())
            .run(&format!("check cabinet.csv one.json {saw}"))
            .exits(0, &[]);
        assert!(
            folder
                .read("plan.svg")
                .contains(&format!("Pattern {number}: {} sheet", pattern["sheets"]))
        );
    }
    assert_eq!(folder.read("plan.csv").lines().count(), 1 + 18);
    folder
        .run("stock cabinet.csv --sheet 1500x1220 --kerf 0")
        .exits(2, &["error: line 7 (\"Plinth\"): it does not fit"]);
    folder
        .run("stock cabinet.csv --sheet 2440x1220 --kerf 0 --demand unlimited")
        .exits(2, &["line 2 (\"Side\")", "limited demand"]);
}
