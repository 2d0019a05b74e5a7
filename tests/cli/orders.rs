use serde_json::{Value, json};

use crate::command::Folder;

/// The plan of `stock`, once `check` has accepted it.
fn plan(folder: &Folder, file: &str, options: &str) -> Value {
    let plan =
        folder.json(&format!("stock {file} {options} --threads 1 --csv pieces.csv --svg plan.svg"));
    let finding = folder
        .write("plan.json", plan.to_string())
        .json(&format!("check {file} plan.json {options}"));
    assert_eq!((&finding["sheets"], &finding["cost"]), (&plan["sheets"], &plan["cost"]));
    plan
}

#[test]
fn the_waste_is_gathered_on_one_sheet() {
    let folder = Folder::new();
    let plan = plan(&folder, "orders/offcut.csv", "--sheet 2440x1200 --kerf 4 --margin 1 --rotate");
    let mut used = [0.0; 5];
    for line in folder.read("pieces.csv").lines().skip(1) {
        let number = |column: usize| line.split(',').nth(column).unwrap().parse::<f64>().unwrap();
        used[number(0) as usize - 1] += number(6) * number(7) / (2440.0 * 1200.0);
    }
    assert!(used.iter().any(|&share| share < 0.1), "{used:?}");
    // Four sheets are full, and leave no offcut that is worth drawing.
    if plan["sheets"] == 5 {
        let size = format!("{} x {}", plan["offcut"]["length"], plan["offcut"]["width"]);
        assert!(folder.read("plan.svg").contains(&size));
    }
}

#[test]
fn a_roll_is_cut_from_its_least_length() {
    let offcut =
        &plan(&Folder::new(), "orders/roll.csv", "--sheet 250000x1800 --rotate --kerf 0")["offcut"];
    assert!(offcut["width"] == 1800 && offcut["length"].as_u64().unwrap() >= 237_500, "{offcut}");
}

#[test]
fn the_cheapest_sheets_come_from_the_table() {
    let (folder, options) = (Folder::new(), "--sheets orders/worktop-sheets.csv --kerf 0");
    let plan = plan(&folder, "orders/worktop.csv", options);
    let mut sizes = Vec::from_iter(
        plan["patterns"]
            .as_array()
            .unwrap()
            .iter()
            .map(|pattern| pattern["sheet"].as_u64().unwrap()),
    );
    sizes.sort_unstable();
    assert_eq!(
        json!([plan["status"], plan["cost"], plan["cost_bound"], sizes]),
        json!(["optimal", 55, 55, [1, 2]])
    );
    folder
        .run(&format!("stock orders/worktop.csv {options}"))
        .exits(0, &["cost 55", "1 x 3050 x 1220 (Large)"]);
    folder
        .run(&format!("check orders/worktop.csv plan.json {options} --optimal"))
        .exits(0, &["It is optimal"]);
    assert_eq!(
        folder.json("stock orders/worktop.csv --sheet 2800x1200 --kerf 0 --sheet 1440x1120")["cost"],
        2800 * 1200 + 1440 * 1120
    );
}

#[test]
fn each_material_has_its_own_sheets() {
    let (folder, options) = (Folder::new(), "--sheet 2440x1220mm --kerf 4");
    let mut plan = plan(&folder, "orders/two-materials.csv", options);
    assert_eq!(
        json!([plan["sheets"], plan["patterns"][0]["material"], plan["patterns"][1]["material"]]),
        json!([2, "MDF", "Oak"])
    );
    assert_eq!(
        folder.json(&format!("stock orders/two-materials.csv {options} --material oak"))["sheets"],
        1
    );

    let check = format!("check orders/two-materials.csv plan.json {options}");
    plan["patterns"][1]["sheets"] = json!(2);
    folder
        .write("plan.json", plan.to_string())
        .run(&check)
        .exits(1, &["cut 4 times, but its demand is 2", "Door"]);
    let strips = json!([{"width": 560, "pieces": [{"item": 0, "count": 2}]}, {"width": 396, "pieces": [{"item": 1, "count": 2}]}]);
    let mixed = json!({"patterns": [{"first_cut": "length", "strips": strips}]});
    folder.write("plan.json", mixed.to_string()).run(&check).exits(1, &["another material"]);
}

#[test]
fn the_report_says_that_its_proof_is_for_two_stages() {
    Folder::new()
        .run("stock orders/three-stages.csv --sheet 1194x889 --kerf 0 --rotate")
        .exits(0, &["2 sheets", "proved optimal", "two stages", " cuts, "]);
}

#[test]
fn a_stock_that_is_too_small_names_what_is_short() {
    let folder = Folder::new();
    folder
        .run("stock packingsolver/three-sheets_items.csv")
        .exits(2, &["5 sheets are needed and there are 3", "2 of line 2"]);
    folder
        .write("few.csv", "length,width,qty\n3050,1220,1\n2440,1220,5")
        .write("long.csv", "name,l,w,qty\nTop,2800,1200,3\nSide,720,560,2");
    folder
        .run("stock long.csv --sheets few.csv --kerf 0")
        .exits(2, &["the stock is too small", "2 of line 2 (\"Top\")"]);
}

#[test]
fn an_empty_order_has_no_negative_zero() {
    Folder::new().run("stock vianna.json --demand 0").exits(0, &["0 sheets", "LP bound 0.0000"]);
}
