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
        .exits(2, &["p.json: strip 0: piece 0: unknown key \"rotate\""]);
}

/// These two files must stay as they are: every later release has to read them.
#[test]
fn files_of_format_version_1_open() {
    let run = Folder::new()
        .run("check version-1-instance.json version-1-result.json --optimal")
        .exits(0, &["It is optimal"]);
    assert_eq!(run.err, "");
}
