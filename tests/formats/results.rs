//! No rule is lost on the way from the options to a result and its writers.

use std::time::Duration;

use twocut::formats::{Claim, CutList, Job, Settings};
use twocut::{Options, PlanOptions};

use crate::reading::{job, settings, text};

const LIST: &str = "name,length,width,qty,material\nDoor,700,400,2,Pine\nSide,720,560,4,Oak";

fn plan(job: &Job) -> twocut::formats::Report<'_> {
    let plan = twocut::plan(job.order(), job.options(), &PlanOptions::new()).unwrap();
    job.planned(&plan, Duration::ZERO)
}

#[test]
fn a_result_is_written_under_its_rules_and_selection_whatever_the_instance_says() {
    let list =
        CutList::read(&text(LIST), &Settings::new()).unwrap().with_rules(&settings("kerf=1"));
    let given = settings("sheet=2440x1220 sheet=900x900 kerf=4 margin=10 material=Oak title=Hall");
    let job = list.order(&given, Options::new()).unwrap();
    let report = plan(&job);
    let result = Claim::read(&text(report.json())).unwrap();
    let again = list.original_job(&result, &Settings::new(), Options::new()).unwrap();
    let restated = again.restate(&result).unwrap();
    assert_eq!(restated.csv(), report.csv());
    assert_eq!(restated.leftover(), report.leftover());
    assert_eq!(restated.html(), report.html());
    assert_eq!(restated.dxf(), report.dxf());
}

#[test]
fn the_rules_of_a_programs_options_reach_the_job_and_its_result() {
    let list = CutList::read(&text("length,width,qty\n1220,610.5,4"), &Settings::new()).unwrap();
    let options = Options::new().with_kerf(3).with_margin(10).with_min_waste(5).with_rotation(true);
    let job = list.order(&settings("sheet=2440x1221"), options).unwrap();
    let result: serde_json::Value = serde_json::from_str(&plan(&job).json()).unwrap();
    let expected = serde_json::json!({"rotate": "true", "kerf": "3", "margin": "10;10;10;10", "min_waste": "5"});
    assert_eq!((&result["settings"], result["sheets"].as_u64()), (&expected, Some(4)));
}

#[test]
fn a_defect_needs_its_sheet_when_a_list_is_read() {
    let list = CutList::read(&text(LIST), &Settings::new()).unwrap();
    assert!(list.under(&settings("defect=0,0,5x5")).unwrap_err().cause().contains("no sheet"));
    assert!(
        list.under(&settings("defect=0,0,5x5 sheet=900x900"))
            .unwrap()
            .to_json()
            .contains("defects")
    );
}

#[test]
fn a_missing_value_stops_one_sheet_after_the_way_through_json_too() {
    let list = text("name,length,width,qty,value\nA,50,50,4,1\nC,10,10,1,");
    let json = text(CutList::read(&list, &Settings::new()).unwrap().to_json());
    let [direct, through_json] =
        [list, json].map(|input| job(&input, "sheet=100x100").unwrap_err());
    assert_eq!((direct.line(), direct.to_string()), (Some(3), through_json.to_string()));
}
