//! A workshop's whole job: banding, matches, bars, rolls, the rack, and the saw's limits.

use serde_json::json;

use crate::command::Folder;

const KITCHEN: &str =
    "workshop/kitchen.csv --kerf 3.2 --margin 10 --rotate --unit mm --deduct-edges";

#[test]
fn a_kitchen_is_planned_checked_and_printed_and_a_second_one_uses_its_offcuts() {
    let folder = Folder::new();
    let job = format!("{KITCHEN} --sheets workshop/stock.csv");
    let plan = folder.json(&format!("stock {job} --title Smith~<kitchen> --csv p.csv --html p.html --svg p.svg --leftover left.csv"));
    assert_eq!(
        [0, 1].map(|at| plan["edge_banding"][at]["name"].as_str()),
        [Some("ABS white 1mm"), Some("Oak 2mm")]
    );
    folder
        .write("plan.json", plan.to_string())
        .run(&format!("check {job} plan.json"))
        .exits(0, &["Valid"]);
    let pieces = folder.read("p.csv");
    let cells = |name: &str| {
        Vec::from_iter(
            pieces
                .lines()
                .find(|row| row.contains(name))
                .unwrap()
                .split(',')
                .skip(4)
                .take(4)
                .map(|cell| cell.parse::<f64>().unwrap()),
        )
    };
    let fronts = ["front top", "front mid", "front low"].map(cells);
    assert!(
        fronts.windows(2).all(|pair| (pair[0][0] + pair[0][2] + 3.2 - pair[1][0]).abs() < 1e-9
            && pair[0][1] == pair[1][1])
    );
    let html = folder.read("p.html");
    for words in [
        "<h1>Smith &lt;kitchen&gt;</h1>",
        "712 x 392 mm",
        "Finished 716 x 396",
        "L1, L2, W1, W2: Oak 2mm",
        "from the rack",
        "<h2>Bar",
        "label kept",
        "☐",
    ] {
        assert!(html.contains(words), "{words}");
    }
    assert!(!html.contains("LP bound") && folder.read("p.svg").contains("class=\"band\""));

    let names = |file: &str| {
        Vec::from_iter(
            folder
                .read(file)
                .lines()
                .filter(|row| row.starts_with("Offcut "))
                .map(|row| row.split(',').take(3).collect::<Vec<_>>().join(",")),
        )
    };
    folder
        .run(&format!("stock {KITCHEN} --sheets left.csv --leftover next.csv"))
        .exits(0, &["from the rack"]);
    let first = names("left.csv");
    let second = names("next.csv");
    let number = |row: &String| row.split([' ', ',']).nth(1).unwrap().parse::<usize>().unwrap();
    assert!(
        first.iter().map(number).eq(1..=first.len())
            && second.iter().all(|row| first.contains(row) || number(row) > first.len())
    );
}

#[test]
fn bands_are_added_up_and_taken_only_off_finished_sizes() {
    let folder = Folder::new();
    folder.write("a.csv", "name,length,width,qty,Kante L1,Kante L2,Kante B1,Kante B2\nDoor,716,396,3,Oak 2mm,Oak 2mm,x,\n");
    let job = "stock a.csv --sheet 2440x1220mm --kerf 3";
    let size = "#1 Door (715.5 x 392";
    let plan = folder.json(job);
    assert_eq!(
        plan["edge_banding"],
        json!([{"name": "Oak 2mm", "length": 4296}, {"name": "edge banding", "length": 1188}])
    );
    folder.run(job).exits(
        0,
        &["--deduct-edges takes the bands off", "(716 x 396", "Edge banding: 4.3 m of Oak 2mm"],
    );
    folder
        .run(&format!("{job} --deduct-edges"))
        .exits(2, &["line 2 (\"Door\"), edge W1", "--edge-thickness"]);
    folder.run(&format!("{job} --deduct-edges --edge-thickness 0.5")).exits(0, &[size]);
    folder.write("a.csv", "name,Length - raw,Width - raw,Length,Width,Edge Length 1\nDoor,716,394,716,396,Oak (2 mm x 23 mm)\n");
    folder.run(&format!("{job} --deduct-edges")).exits(0, &["already those to cut", "(716 x 394"]);
}

#[test]
fn the_smallest_offcut_that_serves_is_taken_and_is_not_trimmed_again() {
    let folder = Folder::new();
    let rack = folder.read("workshop/rack.csv");
    let rows = Vec::from_iter(rack.lines());
    folder.write("turned.csv", [rows[0], rows[3], rows[2], rows[1]].join("\n"));
    for rack in ["workshop/rack.csv", "turned.csv"] {
        folder
            .run(&format!("stock workshop/one-part.csv --sheets {rack} --kerf 3.2"))
            .exits(0, &["1 x 478 x 320 (small)"]);
    }
    folder.write("rack.csv", "name,length,width,quantity,cost,material,thickness,margin\n# 2 rack,710,596,1,0,,,0\n// c,300,300,1,0,,,\nnew,2800,2070,,62,,,\n");
    folder.write("part.csv", "length,width\n700,590\n");
    folder
        .run("stock part.csv --sheets rack.csv --kerf 3 --margin 10 --leftover left.csv")
        .exits(0, &["cost 0", "(# 2 rack)"]);
    folder.run("read part.csv --sheets left.csv").exits(0, &["// c"]);
}

#[test]
fn each_material_has_its_own_least_offcut_on_a_size_that_they_share() {
    let folder = Folder::new();
    folder.write("stock.csv", "length,width,cost,material\n1000,1000,1,\n5000,5000,90,Oak\n");
    let rows = ["1000,700,Oak\n", "1000,800,Ash\n"];
    for rows in [rows, [rows[1], rows[0]]] {
        folder.write("parts.csv", format!("length,width,material\n{}", rows.concat()));
        folder.run("stock parts.csv --sheets stock.csv --kerf 0 --leftover left.csv").exits(0, &[]);
        let left = folder.read("left.csv");
        assert!(left.contains("1000,200") && !left.contains("1000,300"), "{left}");
    }
}

#[test]
fn a_number_is_not_given_again_after_its_offcut_is_used_up() {
    let folder = Folder::new();
    folder
        .write(
            "rack.csv",
            "name,length,width,quantity,cost\nOffcut 7,700,590,1,0\nnew,2800,2070,,62\n",
        )
        .write("part.csv", "length,width\n700,590\n");
    folder.run("stock part.csv --sheets rack.csv --kerf 0 --leftover a.csv").exits(0, &["cost 0"]);
    folder.run("stock part.csv --sheets a.csv --kerf 0 --leftover b.csv").exits(0, &["Offcut 8"]);
}

#[test]
fn bars_and_rolls_are_planned_drawn_and_checked() {
    let folder = Folder::new();
    let bars = "workshop/lengths.csv --bar 3000 --kerf 3";
    let roll = "workshop/wide-pieces.csv --roll 1400";
    let text = folder
        .run(&format!("stock {bars} --svg a.svg --html a.html --certificate proof.txt"))
        .exits(0, &["9 bars of 3000, proved optimal"])
        .out;
    assert!(!text.contains("strip") && !text.contains("sheet"), "{text}");
    folder.write("plan.json", folder.json(&format!("stock {bars}")).to_string());
    folder.run(&format!("check {bars} plan.json --certificate proof.txt")).exits(0, &["Certified"]);
    folder
        .run("stock workshop/lengths.csv --sheet 3000x100 --kerf 0")
        .exits(2, &["line 2 (\"Post\"), width", "--bar"]);
    folder
        .run("stock workshop/lengths.csv --bar 1000 --kerf 0")
        .exits(2, &["is 1150 and does not fit the bar, 1000"]);
    assert_eq!(folder.write("bpp.txt", "4\n10\n6\n5\n4\n5\n").json("stock bpp.txt")["sheets"], 2);
    assert_eq!(folder.write("csp.txt", "2\n10\n6 3\n4 5\n").json("stock csp.txt")["sheets"], 4);
    assert_eq!(
        folder.write("or.txt", "1\n u4_00\n 10 3 2\n6\n5\n4\n").json("stock or.txt")["sheets"],
        2
    );

    for way in ["two-stage", "three-stage", "t-shape", "guillotine"] {
        let plan = folder.json(&format!(
            "stock {roll} --pattern-type {way} --svg a.svg --html a.html --dxf a.dxf"
        ));
        assert_eq!(
            [&plan["length"], &plan["length_bound"], &plan["status"]],
            [&json!(19200), &json!(19200), &json!("optimal")]
        );
        folder
            .write("plan.json", plan.to_string())
            .run(&format!("check {roll} --pattern-type {way} plan.json"))
            .exits(0, &["Valid"]);
    }
    folder.run(&format!("stock {roll} --pattern-type 2-group")).exits(2, &["a roll with groups"]);
    let mixed = folder.run(&format!("stock {roll} --sheet 2440x1220 --kerf 0"));
    assert!(!mixed.exits(0, &["8 sheets"]).out.contains("Any way of cutting"));
    folder.write("rolls.csv", "name,length,width,cost\nFoil,,1400 mm,2.5\n");
    assert_eq!(
        folder.json("stock workshop/wide-pieces.csv --sheets rolls.csv --kerf 0")["cost"],
        48
    );
}

#[test]
fn a_shortage_names_its_rows_and_a_partial_plan_passes_check() {
    let folder = Folder::new();
    folder
        .write("a.csv", "name,length,width,qty,material\nDoor,500,500,9,Oak\n")
        .write("s.csv", "name,length,width,qty,material\nBoard,1000,1000,2,Oak\n");
    folder.run("stock a.csv --sheets s.csv --kerf 0").exits(
        2,
        &[
            "The stock of Oak",
            "1 more of 1000 x 1000 at s.csv, line 2 (\"Board\") would do",
            "--partial",
        ],
    );
    let plan = folder.json("stock a.csv --sheets s.csv --kerf 0 --partial");
    assert_eq!(
        (&plan["uncut"], &plan["status"]),
        (&json!([{"item": 0, "count": 1}]), &json!("feasible"))
    );
    folder
        .write("plan.json", plan.to_string())
        .run("check a.csv --sheets s.csv plan.json")
        .exits(0, &["Valid", "leaves 1 piece uncut"]);
    folder
        .run("stock a.csv --sheets s.csv --kerf 0 --partial")
        .exits(0, &["partial", "Left uncut:\n  1 x Door"]);
}

#[test]
fn limits_and_defects_hold_from_the_options_to_the_leftover() {
    let folder = Folder::new();
    let job = "cabinet.csv --sheet 2440x1220 --kerf 4";
    let rules = "--defect 100,100,80x40 --min-strip 150 --min-waste 12";
    let result = folder.json(&format!("solve {job} {rules} --svg a.svg"));
    assert!(folder.read("a.svg").contains("class=\"defect\""));
    folder
        .write("a.json", result.to_string())
        .run(&format!("check {job} {rules} a.json"))
        .exits(0, &["Valid"]);
    folder.write("b.json", folder.json(&format!("solve {job}")).to_string());
    folder
        .run(&format!("check {job} --defect 100,100,80x40 b.json"))
        .exits(1, &["overlaps defect 0"]);
    folder
        .run(&format!("solve {job} --defect 2400,0,80x40"))
        .exits(2, &["the sheet, defect 1", "within the sheet"]);
    folder
        .run(&format!("solve {job} --min-strip 200 --max-strip 100"))
        .exits(2, &["wider than the greatest"]);
    folder.run(&format!("stock {job} --max-strip 300")).exits(2, &["max-strip) rules it out"]);
    folder.run(&format!("stock {job} --defect 1,1,1x1")).exits(2, &["row of the stock"]);
    folder
        .run(&format!("export {job} --min-waste 5 --model lm1 -o -"))
        .exits(2, &["no model describes a least waste"]);
    folder
        .write("s.csv", "length,width,defects\n1000,1000,\"700,800,50x40\"\n")
        .write("a.csv", "length,width\n1000,600\n");
    folder
        .run("stock a.csv --sheets s.csv --kerf 0 --leftover left.csv --first-cut length")
        .exits(0, &["there is one of it"]);
    assert!(folder.read("left.csv").contains("Offcut 1,1000,400,1,0,,,0,\"700,200,50x40\""));
}

#[test]
fn packing_solvers_defects_limits_and_stages_are_honoured() {
    let folder = Folder::new();
    assert_eq!(folder.json("solve packingsolver/defect_items.csv")["value"], 50);
    assert_eq!(folder.json("solve packingsolver/defect_items.csv --ignore-defects")["value"], 100);
    let exact = folder.json("solve faults/exact_items.csv");
    assert_eq!((&exact["value"], &exact["pattern_type"]), (&json!(69), &json!("three-stage")));
    for names in [
        ["min1cut", "max1cut", "min_waste"],
        ["minimum_distance_1_cuts", "maximum_distance_1_cuts", "minimum_waste_length"],
    ] {
        let rows: String =
            names.iter().zip([3, 8, 2]).map(|(name, value)| format!("{name},{value}\n")).collect();
        folder.write(
            "faults/exact_parameters.csv",
            format!("NAME,VALUE\nnumber_of_stages,unlimited\nmaximum_number_2_cuts,4\n{rows}"),
        );
        let list = folder.json("read faults/exact_items.csv --ignore-rules");
        assert_eq!(
            list["settings"],
            json!({"pattern_type": "guillotine", "min_strip": "3", "max_strip": "8", "min_waste": "2", "ignore_rules": "true"})
        );
        folder
            .run("read faults/exact_items.csv")
            .exits(2, &["cannot honour \"maximum_number_2_cuts\"", "--ignore-rules"]);
    }
    folder.run("read packingsolver/unlimited_items.csv").exits(0, &["unless ORIENTED is 1"]);
}

#[test]
fn the_report_says_what_turning_saves_where_the_grain_allows_it() {
    let folder = Folder::new();
    let fewest = "No way of cutting needs fewer sheets";
    let stock = "stock shelves.csv --sheet 2440x1220 --kerf 3";
    folder.write("shelves.csv", "length,width,quantity\n1200,700,3\n");
    let words =
        ["2 sheets", "Without turning more parts", "Turning parts saves 1 sheet: give --rotate."];
    assert!(!folder.run(stock).exits(0, &words).out.contains(fewest));
    assert_eq!(folder.json(stock)["fewest_sheets"], false);
    folder.run(&format!("{stock} --rotate")).exits(0, &["1 sheet of", fewest]);
    // The first may not turn, and the second gains nothing by it.
    for parts in ["1200,700,3,no", "1300,1200,2,"] {
        folder.write("shelves.csv", format!("length,width,quantity,rotate\n{parts}\n"));
        assert!(!folder.run(stock).exits(0, &["2 sheets", fewest]).out.contains("--rotate"));
        assert_eq!(folder.json(stock)["fewest_sheets"], true);
    }
}

#[test]
fn the_hint_and_a_third_stage_for_large_demands() {
    let folder = Folder::new();
    folder
        .run("stock faults/no-hint.csv --sheet 2440x1220 --kerf 1")
        .exits(0, &["2 sheets", "A third stage of cuts saves 1 sheet"]);
    let plan = folder.json(
        "stock faults/large-demands.json --pattern-type three-stage --rotate --kerf 3 --threads 1",
    );
    assert!(plan["sheets"].as_u64().unwrap() <= 2322, "{}", plan["sheets"]);
}
