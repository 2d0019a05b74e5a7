use serde_json::json;

use crate::command::{Folder, Run};

fn check(options: &str, width: f64, repeat: u64, (item, count): (u64, u64)) -> Run {
    let pattern = json!({"first_cut": "length", "strips": [{"width": width, "repeat": repeat, "pieces": [{"item": item, "count": count}]}]});
    Folder::new()
        .run_with_input(&format!("check vianna.json - {options}"), pattern.to_string().as_bytes())
}

#[test]
fn the_first_broken_rule_is_named_in_the_users_units() {
    check("", 14.5, 2, (0, 3)).exits(0, &["Valid, with value 2772"]);
    check("", 13.5, 2, (0, 3)).exits(1, &["item 0 is wider than strip 0"]);
    check("", 14.0, 3, (0, 3)).exits(1, &["item 0 is cut 9 times, but its demand is 8"]);
    check("", 14.0, 1, (7, 1)).exits(1, &["item 7, which does not exist"]);
    check("--kerf 0.6", 14.0, 1, (0, 3))
        .exits(1, &["need a length of 100.2, but there is only 100"]);
    check("--margin 1", 14.5, 7, (0, 1)).exits(1, &["need a width of 101.5, but there is only 98"]);
    check("--cut-type exact --json", 14.5, 1, (0, 1))
        .exits(1, &[r#""valid":false"#, "no trimming"]);
    check("--first-cut width", 14.0, 1, (0, 1)).exits(1, &["--first-cut"]);
}

#[test]
fn a_valid_pattern_below_the_optimum_is_a_fault_only_when_asked() {
    check("--optimal --first-cut length", 14.0, 2, (0, 3))
        .exits(1, &["the optimum is 9886, a gap of 7114"]);
    check("--optimal --first-cut length --json", 14.0, 2, (0, 3))
        .exits(1, &[r#""optimal":false"#, r#""gap":7114"#]);
}

#[test]
fn an_unfinished_search_does_not_call_a_pattern_optimal() {
    let folder = Folder::new();
    folder.write("best.json", folder.json("solve vianna.json").to_string());
    folder.run("check vianna.json best.json --optimal --time-limit 0").exits(0, &["Undecided"]);
}

#[test]
fn a_malformed_pattern_is_bad_input() {
    let pattern = r#"{"first_cut": "length", "strips": [{"width": 14, "pieces": [{"item": 0, "rotate": true}]}]}"#;
    Folder::new()
        .write("p.json", pattern)
        .run("check vianna.json p.json")
        .exits(2, &["p.json: strip 0: piece 0: rotate: unknown field"]);
}

#[test]
fn a_false_value_count_or_cost_is_a_fault() {
    let folder = Folder::new();
    let cases = [
        ("solve", "value", json!(9887)),
        ("solve", "value", json!(-1)),
        ("solve", "value", json!("best")),
        ("stock", "sheets", json!(1)),
        ("stock", "cost", json!(0.5)),
    ];
    for (command, key, figure) in cases {
        let mut result = folder.json(&format!("{command} vianna.json"));
        folder
            .write("true.json", result.to_string())
            .run("check vianna.json true.json")
            .exits(0, &[]);
        let truth = std::mem::replace(&mut result[key], figure.clone());
        folder.write("false.json", result.to_string());
        folder.run("check vianna.json false.json").exits(1, &["Invalid: the file claims"]);
        let run = folder.run("check vianna.json false.json --json").exits(1, &[]);
        let answer: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!(
            [&answer["valid"], &answer["claimed"], &answer[key]],
            [&json!(false), &json!({key: figure}), &truth]
        );
    }
}

#[test]
fn a_figure_is_true_to_the_last_digits_of_a_float() {
    let folder = Folder::new();
    let instance = |value: &str| json!({"sheet": {"length": 1, "width": 1}, "items": [{"length": 1, "width": 1, "value": value}]});
    let cases = [
        ("1/3", "0.333333333333", 0),
        ("1/3", "0.3333333333333333", 0),
        ("1/3", "0.3333", 1),
        ("0.3", "0.30000000000000004", 0),
        ("900000000000001", "900000000000000", 1),
        ("900000000000000001", "9e17", 0),
    ];
    for (value, claimed, status) in cases {
        let strips = json!([{"width": 1, "pieces": [{"item": 0}]}]);
        folder
            .write("one.json", instance(value).to_string())
            .write(
                "result.json",
                format!(r#"{{"value": {claimed}, "first_cut": "length", "strips": {strips}}}"#),
            )
            .run("check one.json result.json")
            .exits(status, &[]);
    }
}

#[test]
fn a_priced_columns_value_is_no_claim_on_the_items_values() {
    let folder = Folder::new();
    let priced = folder.run_with_input("price vianna.json --rotate", b"1 1 1 1 1").out;
    folder.write("priced.json", priced).run("check vianna.json priced.json").exits(0, &["Valid"]);
}

#[test]
fn a_results_rules_hold_where_the_options_and_the_instance_give_none() {
    let folder = Folder::new();
    let mut instance =
        json!({"sheet": {"length": 10, "width": 4}, "items": [{"length": 4, "width": 5}]});
    folder.write("turned.json", instance.to_string());
    let result = folder.json("solve turned.json --rotate --kerf 0");
    assert_eq!(result["settings"], json!({"rotate": "true", "kerf": "0"}));
    folder.write("result.json", result.to_string());
    folder
        .run("check turned.json result.json")
        .exits(0, &["value 40", "the result's own kerf \"0\", rotate"]);
    folder.run("check turned.json result.json --rotate=false").exits(1, &["Invalid"]);
    folder.run("check turned.json result.json --kerf 1").exits(1, &["counting kerf"]);
    instance["settings"] = json!({"kerf": 1});
    folder
        .write("turned.json", instance.to_string())
        .run("check turned.json result.json")
        .exits(1, &["counting kerf"]);
}

#[test]
fn a_result_cannot_choose_its_own_job() {
    let folder = Folder::new();
    let check = |line: &str, of: &str, status| {
        folder.write("result.json", folder.json(line).to_string());
        folder.run(&format!("check {of} result.json")).exits(status, &[]);
    };
    check("solve vianna.json --sheet 200x200", "vianna.json", 1);
    check("stock vianna.json --demand 1", "vianna.json", 1);
    check("stock cabinet.csv --sheet 2440x1220 --kerf 4", "cabinet.csv", 0);
}

/// These two files must stay as they are: every later release has to read them.
#[test]
fn files_of_format_version_1_open() {
    let run = Folder::new()
        .run("check version-1-instance.json version-1-result.json --optimal")
        .exits(0, &["It is optimal"]);
    assert_eq!(run.err, "");
}

#[test]
fn a_surplus_is_valid_only_when_allowed_and_a_shortage_never() {
    let folder = Folder::new();
    folder.write("four.csv", "length,width,qty\n5,5,3\n");
    let job = "four.csv --sheet 10x10 --kerf 0";
    folder.json(&format!("stock {job} --certificate proof.txt"));
    let plan = |repeat, count| {
        let strip = json!({"width": 5, "repeat": repeat, "pieces": [{"item": 0, "count": count}]});
        json!({"patterns": [{"first_cut": "length", "strips": [strip]}]}).to_string()
    };
    folder.write("more.json", plan(2, 2)).write("less.json", plan(1, 2));
    folder.run(&format!("check {job} more.json")).exits(1, &["cut 4 times, but its demand is 3"]);
    folder
        .run(&format!("check {job} more.json --allow-surplus --certificate proof.txt"))
        .exits(0, &["1 sheet", "1 piece more than the demand", "Certified"]);
    folder
        .run(&format!("check {job} more.json --allow-surplus --optimal"))
        .exits(0, &["It is optimal"]);
    folder.run(&format!("check {job} less.json --allow-surplus")).exits(1, &["cut 2 times"]);
}

#[test]
fn the_options_that_a_result_was_made_under_are_named() {
    let folder = Folder::new();
    for (made, checked, named) in [
        ("--kerf 1", "--kerf 9", "it was made with --kerf 1\n"),
        ("", "--margin 4", "it was made without --margin\n"),
        ("--demand unlimited --kerf 0", "--kerf 0.0", "it was made with --demand unlimited\n"),
    ] {
        folder.write("result.json", folder.json(&format!("solve vianna.json {made}")).to_string());
        folder
            .run(&format!("check vianna.json result.json {checked}"))
            .exits(1, &["Invalid", named]);
    }
    folder.write("result.json", folder.json("solve vianna.json --cut-type exact").to_string());
    folder
        .run("check vianna.json result.json --cut-type non-exact --optimal")
        .exits(1, &["not optimal", "it was made with --cut-type exact\n"]);
}

#[test]
fn the_options_that_a_certificate_was_made_under_are_named() {
    let folder = Folder::new();
    // The piece list has no settings, so only the certificate can tell.
    let check = |options| {
        folder.run(&format!("check vianna.json pieces.csv --certificate proof.txt {options}"))
    };
    for (made, checked, named) in [
        ("--kerf 1", "", "it was made with --kerf 1\n"),
        ("--first-cut length", "", "it was made with --first-cut length\n"),
        (
            "--cut-type exact",
            "--rotate",
            "it was made with --cut-type exact, and without --rotate\n",
        ),
        ("", "--pattern-type three-stage", "it was made without --pattern-type\n"),
    ] {
        folder.json(&format!("solve vianna.json {made} --csv pieces.csv --certificate proof.txt"));
        check(made).exits(0, &["Certified"]);
        check(checked).exits(1, &["Not certified", named]);
    }
    let proof = folder.read("proof.txt");
    folder.write("proof.txt", format!("twocut-proof 1\n{}", proof.split_once('\n').unwrap().1));
    check("").exits(0, &["Certified"]);
    check("--rotate").exits(1, &["it may be made under another", "--rotate"]);
}
