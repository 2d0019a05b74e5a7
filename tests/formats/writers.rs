use std::time::Duration;

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList};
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
    let (claim, settings) = (Claim::read(&text(claim)).unwrap(), settings("sheet=100x70"));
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
