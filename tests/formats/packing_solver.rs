//! PackingSolver's files mean what they mean there.

use twocut::formats::{CutList, Input, Job, Refusal, Setting};
use twocut::{Options, PlanOptions};

use crate::reading::{items, job, notes, optimum, settings, text};

/// The items, the bins, the parameters and the defects, with spaces between their lines. An empty one is missing.
fn set(contents: [&str; 4]) -> Input {
    let load = |name: &str| {
        let names = ["x_items.csv", "x_bins.csv", "x_parameters.csv", "x_defects.csv"];
        let content = names.iter().position(|known| *known == name).map(|file| contents[file]);
        let content = content.filter(|content| !content.is_empty());
        Ok::<_, ()>(content.map(|content| content.replace(' ', "\n").into_bytes()))
    };
    Input::gather("x_items.csv", load).unwrap().unwrap()
}

fn order(input: &Input, line: &str) -> Result<Job, Refusal> {
    CutList::read(input, &settings(line))?.order(&settings(line), Options::new())
}

fn cost(job: &Job) -> String {
    let plan = twocut::plan(job.order(), job.options(), &PlanOptions::new()).unwrap();
    job.cost(plan.cost()).to_string()
}

const BIN: &str = "WIDTH,HEIGHT 10,10";
const ITEM: &str = "WIDTH,HEIGHT,ORIENTED 5,10,1";
const KNAPSACK: &str = "NAME,VALUE objective,knapsack";

#[test]
fn an_item_turns_unless_it_is_oriented_and_without_that_column_as_the_option_says() {
    let oriented = "WIDTH,HEIGHT,ORIENTED 5,4,0 5,3,1 5,2,2 5,1,";
    let expected = "1 - 5 4 turns; 1 - 5 3 fixed; 1 - 5 2 fixed; 1 - 5 1 turns";
    assert_eq!(items(&job(&set([oriented, BIN, "", ""]), "").unwrap()), expected);
    let alone = text(oriented.replace(' ', "\n"));
    assert_eq!(items(&job(&alone, "sheet=10x10").unwrap()), expected);
    let plain = set(["WIDTH,HEIGHT 5,12", "WIDTH,HEIGHT 20,10", "", ""]);
    assert_eq!(["", "rotate=true"].map(|line| optimum(&job(&plain, line).unwrap())), ["0", "60"]);
}

#[test]
fn a_bin_of_a_whole_problem_is_there_once_and_one_of_a_data_set_without_limit() {
    let cost_under = |parameters| {
        let input = set([
            "WIDTH,HEIGHT,COPIES 10,10,3",
            "WIDTH,HEIGHT,COST 10,10,1 20,10,10",
            parameters,
            "",
        ]);
        cost(&order(&input, "").unwrap())
    };
    assert_eq!(cost_under("NAME,VALUE objective,variable-sized-bin-packing"), "11");
    assert_eq!(cost_under(""), "3");
}

#[test]
fn each_spelling_of_a_limit_is_honoured() {
    for name in ["max1cut", "max1Cut", "maximum_distance_1_cuts"] {
        let parameters = format!("NAME,VALUE first_stage_orientation,vertical {name},5");
        let input = set(["WIDTH,HEIGHT 10,10 4,10", BIN, &parameters, ""]);
        assert_eq!(optimum(&job(&input, "").unwrap()), "40", "{name}");
    }
}

#[test]
fn items_in_one_dimension_are_cut_from_bars_with_their_gap_as_the_kerf() {
    let cost_with = |gap: i32| {
        let items = format!("ID,X,COPIES,NESTING_LENGTH 0,1498,4,{gap}");
        cost(&order(&set([&items, "ID,X,COST,COPIES 0,3000,7,9", "", ""]), "").unwrap())
    };
    assert_eq!([0, -4, -6].map(cost_with), ["14", "14", "28"]);
}

#[test]
fn a_defect_counts_as_far_as_it_lies_on_its_sheet() {
    let defects = "ID,BIN,X,Y,WIDTH,HEIGHT 0,0,8,-2,5,5 1,0,10,0,3,3";
    let job = job(&set([ITEM, BIN, "NAME,VALUE cut_through_defects,1", defects]), "").unwrap();
    assert_eq!(job.order().sheets()[0].defects(), [twocut::Defect::new(8, 0, 2, 3)]);
}

#[test]
fn a_rule_that_cannot_be_honoured_is_refused_unless_it_may_be_ignored() {
    let cases = [
        ([ITEM, BIN, "NAME,VALUE maximum_number_1_cuts,2", ""], "maximum_number_1_cuts"),
        ([ITEM, BIN, "NAME,VALUE number_of_stages,1", ""], "number_of_stages"),
        ([ITEM, BIN, "NAME,VALUE number_of_stages,4", ""], "number_of_stages"),
        ([ITEM, BIN, "NAME,VALUE cut_type,roadef2018", ""], "cut_type"),
        ([ITEM, BIN, "NAME,VALUE objective,open-dimension-x", ""], "objective"),
        ([ITEM, BIN, KNAPSACK, "BIN,X,Y,WIDTH,HEIGHT 0,8,7,1,1"], "crosses a defect"),
        ([ITEM, "WIDTH,HEIGHT,RIGHT_TRIM 12,10,2", "NAME,VALUE min_waste,4", ""], "soft trim"),
        ([ITEM, "WIDTH,HEIGHT,MAXIMUM_WEIGHT 10,10,3", "", ""], "MAXIMUM_WEIGHT"),
        ([ITEM, "WIDTH,HEIGHT,COPIES_MIN 10,10,1", "", ""], "COPIES_MIN"),
        (
            [ITEM, "WIDTH,HEIGHT 10,10 20,10", "NAME,VALUE objective,bin-packing", ""],
            "order of the bins",
        ),
        (["WIDTH,HEIGHT,STACK_ID 5,5,0 4,4,0", BIN, "", ""], "STACK_ID"),
        (["X,NESTING_LENGTH 5,1 4,1", "X 10", "", ""], "NESTING_LENGTH"),
    ];
    for (files, rule) in cases {
        let refusal = order(&set(files), "").unwrap_err();
        assert!(refusal.cause().contains(rule), "{refusal}");
        assert_eq!(refusal.setting(), Some(Setting::IgnoreRules));
        assert!(notes(&order(&set(files), "ignore_rules=true").unwrap()).contains(rule), "{rule}");
    }
}

#[test]
fn a_rule_that_is_off_or_changes_nothing_is_no_obstacle() {
    let cases = [
        [ITEM, BIN, "NAME,VALUE maximum_number_2_cuts,-1 min2Cut,0 cuts_fixed_cost_1,5", ""],
        [ITEM, "WIDTH,HEIGHT,RIGHT_TRIM 12,10,2", KNAPSACK, ""],
        [ITEM, "WIDTH,HEIGHT,RIGHT_TRIM,RIGHT_TRIM_TYPE 12,10,2,H", "NAME,VALUE min_waste,4", ""],
        ["WIDTH,HEIGHT,STACK_ID,COPIES_MIN,WEIGHT 5,10,0,0,3 11,11,1,0,4", BIN, "", ""],
    ];
    for files in cases {
        assert_eq!(optimum(&job(&set(files), "").unwrap()), "50", "{files:?}");
    }
}

#[test]
fn a_knapsack_of_several_bins_stops_one_sheet_but_no_order() {
    let file = set([ITEM, "WIDTH,HEIGHT,COPIES 10,10,2", KNAPSACK, ""]);
    let as_json = text(CutList::read(&file, &settings("")).unwrap().to_json());
    for input in [file, as_json] {
        assert_eq!(job(&input, "").unwrap_err().setting(), Some(Setting::IgnoreRules));
        assert!(job(&input, "ignore_rules=true").is_ok());
        assert_eq!(cost(&order(&input, "").unwrap()), "100");
    }
}

#[test]
fn least_copies_hold_on_one_sheet_and_change_no_order() {
    let files = [
        set(["WIDTH,HEIGHT,PROFIT,COPIES_MIN 10,10,100,-1 4,4,5,1", BIN, "", ""]),
        text("2\n10 10\n10 10 0 1 100\n4 4 1 1 5"),
    ];
    for file in files {
        let as_json = text(CutList::read(&file, &settings("")).unwrap().to_json());
        for input in [file, as_json] {
            assert_eq!(optimum(&job(&input, "").unwrap()), "5");
            assert_eq!(cost(&order(&input, "").unwrap()), "200");
        }
    }
}
