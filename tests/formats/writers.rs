//! The writers, as a program calls them.

use std::time::Duration;

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList, Report};
use twocut::{Options, solve};

use crate::reading::{job, settings, text};

#[test]
fn an_area_too_fine_to_hold_is_refused() {
    let list = r#"{"sheet": {"length": 4e-20, "width": 4e-20}, "items": [{"length": 1e-20, "width": 1e-20}]}"#;
    let refusal = job(&text(list), "").unwrap_err();
    assert!(
        refusal.place().contains("item 0") && refusal.cause().contains("too fine"),
        "{refusal}"
    );
}

#[test]
fn a_bound_is_rounded_up() {
    let job = job(&text("l,w,value\n1,1,1/3"), "sheet=1x1").unwrap();
    let json = job.solved(&solve(job.instance(), job.options()).unwrap(), Duration::ZERO).json();
    assert!(json.contains(r#""value":0.333333333333,"bound":0.333333333334"#), "{json}");
}

#[test]
fn each_edge_has_its_own_margin() {
    let job =
        job(&text("l,w,qty\n40,30,9"), "sheet=100x70 margin=15,5,10,0 first_cut=length").unwrap();
    let report = job.solved(&solve(job.instance(), job.options()).unwrap(), Duration::ZERO);
    let corners: Vec<String> =
        report.csv().unwrap().lines().skip(1).map(|line| line[7..12].to_owned()).collect();
    assert_eq!(corners, ["15,10", "55,10", "15,40", "55,40"]);
    // One side at the full length, two ends, one first cut and two second cuts.
    let result: Value = serde_json::from_str(&report.json()).unwrap();
    assert_eq!(
        (&result["cuts"], &result["cut_length"]),
        (&json!(6), &json!(100 + 2 * 60 + 80 + 2 * 30))
    );
}

#[test]
fn a_checked_claim_is_drawn_but_not_called_optimal() {
    let claim = r#"{"status": "optimal", "value": 7, "first_cut": "length", "strips": [{"width": 30.5, "pieces": [{"item": 0}]}]}"#;
    let claim = Claim::read(&text(claim)).unwrap();
    let settings = settings("sheet=100x70");
    let job = CutList::read(&text("l,w\n40,30"), &settings)
        .unwrap()
        .job_for(&claim, &settings, Options::new())
        .unwrap();
    let report = job.restate(&claim).unwrap();
    assert!(
        report.summary().starts_with("Value 1200, valid")
            && report.svg().unwrap().contains("40 x 30")
    );
    assert!(job.check(&claim).unwrap_err().cause().contains("claims the value 7"));
}

/// Calls `test` with the report of a plan for an instance. Both are JSON.
fn with_report(instance: Value, patterns: Value, test: impl FnOnce(Report)) {
    let claim = Claim::read(&text(json!({"patterns": patterns}).to_string())).unwrap();
    let list = CutList::read(&text(instance.to_string()), &settings("")).unwrap();
    let job = list.job_for(&claim, &settings(""), Options::new()).unwrap();
    test(job.check(&claim).unwrap());
}

/// A plan of one sheet, which is ripped into these strips.
fn one_sheet(strips: Value) -> Value {
    json!([{"sheets": 1, "first_cut": "length", "strips": strips}])
}

#[test]
fn banding_is_rounded_up_and_has_a_unit_in_the_text_the_printout_and_the_page() {
    let item = json!({"length": 1609, "width": 500, "demand": 2, "edges": ["Oak", "Oak", "", ""]});
    let strips = json!([{"width": 500, "repeat": 2, "pieces": [{"item": 0}]}]);
    let cases = [(json!({"unit": "mm"}), "6.5 m"), (json!({}), "6436 (6.5 m if in millimetres)")];
    for (settings, length) in cases {
        let sheet = json!({"length": 2000, "width": 1000});
        let instance = json!({"sheet": sheet, "items": [item], "settings": settings});
        with_report(instance, one_sheet(strips.clone()), |report| {
            let line = format!("Edge banding: {length} of Oak");
            assert!(report.text().contains(&line) && report.html().unwrap().contains(&line));
            assert!(report.document().contains(&format!("Edge banding, Oak: {length}.")));
        });
    }
}

#[test]
fn a_step_names_each_of_the_offcuts_that_defects_tell_apart() {
    let defects = json!([{"x": 200, "y": 200, "length": 50, "width": 50}, {"x": 800, "y": 600, "length": 9, "width": 9}]);
    let instance = json!({
        "sheets": [{"length": 1200, "width": 1000, "count": 1, "defects": defects}],
        "items": [{"length": 600, "width": 100, "demand": 2}],
    });
    let strips = json!([{"width": 500, "repeat": 2, "pieces": [{"item": 0}]}]);
    with_report(instance, one_sheet(strips), |report| {
        assert!(report.summary().contains("(Offcut 2, with a defect), from sheet 1"));
        let steps = report.cuts_of(0);
        for step in [
            "Keep the rest: Offcut 1 or Offcut 2 (600 x 500), by its defects",
            "2 x #1 (now 500 wide), and keep Offcut 3 or Offcut 4 (600 x 400), by its defects",
        ] {
            assert!(steps.contains(step), "{steps}");
        }
    });
}

#[test]
fn the_labels_of_a_printout_are_chosen_by_name() {
    let instance = json!({"sheet": {"length": 9, "width": 9}, "items": [{"length": 3, "width": 9, "demand": 3}]});
    let strips = json!([{"width": 9, "pieces": [{"item": 0, "count": 3}]}]);
    with_report(instance, one_sheet(strips), |report| {
        let by_part = report.clone().with_labels("part").unwrap().html().unwrap();
        assert_eq!(by_part.matches("class=\"label\"").count(), 1);
        assert_eq!(report.written_as("html:part").unwrap(), by_part);
        assert!(report.with_labels("all").unwrap_err().cause().contains("piece, part or none"));
    });
}
