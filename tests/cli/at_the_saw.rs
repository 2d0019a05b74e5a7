//! What is taken to the saw: sizes to measure by, the printout, DXF, and the stock that is left.

use std::process::Command;

use serde_json::{Value, json};

use crate::command::Folder;
use support::python;

const CABINET: &str = "\
name,length,width,qty,material,thickness,grain,Edge banding,Cabinet
Side,720,560,2,Oak,19,yes,L1 L2,Base 1
,564,300,3,Oak,19,,,Base 1
Back,700,590,1,=MDF,6.125,,,<b>2</b>
";

#[test]
fn inches_are_fractions_and_a_sheet_keeps_its_unit() {
    let folder = Folder::new();
    folder.write("in.csv", "name,length (in),width (in),qty\nShelf,22 3/8,11 1/4,3\n");
    let run = |more: &str| folder.run(&format!("stock in.csv --first-cut length {more}"));
    run("--sheet 96x48 --kerf 1/8")
        .exits(0, &["Set 22 3/8, cut 3 times: 3 x #1 Shelf (22 3/8 x 11 1/4)"]);
    let words = ["of 2440 x 1220 mm", "Set 22 3/8, cut 3 times", "with ~ is rounded"];
    let text = run("--sheet 2440x1220mm --kerf 4mm --svg a.svg --csv a.csv").exits(0, &words).out;
    assert!(!text.contains("22.375") && !text.contains("5748"), "{text}");
    let drawing = folder.read("a.svg");
    assert!(drawing.contains("22 3/8 x 11 1/4") && drawing.contains("2440 x 1220 mm"));
    assert!(folder.read("a.csv").contains("22.532480314960,0,22.375,11.25"));

    folder.write("tenths.csv", "length (in),width (in)\n22.3,11.5\n");
    folder.run("stock tenths.csv --sheet 96x48 --kerf 0").exits(0, &["(22.3 x 11.5)"]);
}

#[test]
fn a_part_has_one_number_whichever_material_is_chosen() {
    let folder = Folder::new();
    let items = json!([
        {"length": 9, "width": 9, "demand": 1, "material": "Oak"},
        {"length": 50, "width": 50, "demand": 1, "material": "MDF"},
        {"length": 1, "width": 1, "demand": 1, "material": "MDF", "number": 10},
    ]);
    folder.write("a.json", json!({"items": items}).to_string());
    folder
        .run("stock a.json --sheet 200x100 --material MDF --svg a.svg --html a.html")
        .exits(0, &["#2 (50 x 50)", "#10 (1 x 1"]);
    assert!(folder.read("a.svg").contains(">#2<") && folder.read("a.svg").contains("#10, 1 x 1"));
    assert!(folder.read("a.html").contains("<b>Part 10</b>"));
}

#[test]
fn a_project_of_the_page_is_an_instance() {
    Folder::new()
        .run("stock version-1-project.json")
        .exits(0, &["1 sheet of 2440 x 1220 mm, cost 40", "#3 ("]);
}

#[test]
fn a_leftover_table_of_version_1_is_stock() {
    let folder = Folder::new();
    folder.write("parts.csv", "length,width,qty,material\n720,560,4,Oak\n700,400,2,MDF\n");
    let plan = folder.json("stock parts.csv --sheets version-1-leftover.csv --kerf 3");
    // One oak board is bought, and two offcuts cost nothing.
    assert_eq!((plan["sheets"].as_u64(), plan["cost"].as_u64()), (Some(3), Some(80)));
}

#[test]
fn the_printout_has_what_to_buy_and_a_label_for_each_piece_in_order() {
    let folder = Folder::new();
    folder.write("parts.csv", CABINET).write("sheets.csv", "length,width,cost\n2440,1220,41.5\n");
    folder
        .run("stock parts.csv --sheets sheets.csv --kerf 0 --html a.html --csv a.csv")
        .exits(0, &[]);
    let page = folder.read("a.html");
    let bought = "<td>1 sheet</td><td>2440 x 1220</td><td>Oak, 19</td><td>41.5</td><td>41.5</td>";
    for part in
        [bought, "<th>83</th>", "Edge banding: L1 L2; Cabinet: Base 1", "&lt;b&gt;2&lt;/b&gt;"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("href="));
    let labels = Vec::from_iter(page.split("class=\"label\"").skip(1));
    let list = folder.read("a.csv");
    assert_eq!(labels.len(), 6);
    for (label, row) in labels.iter().zip(list.lines().skip(1)) {
        let cells = Vec::from_iter(row.split(','));
        let number = cells[2].parse::<u64>().unwrap() + 1;
        let name = if cells[3].is_empty() {
            format!("Part {number}")
        } else {
            format!("#{number} <bdi>{}", cells[3])
        };
        // Only the oak has a part with a grain.
        let grain =
            if row.contains("Oak") { format!(". Grain along {}", cells[6]) } else { String::new() };
        let place = format!("Sheet {}, strip {}{grain}<", cells[0], cells[1]);
        assert!(label.contains(&name) && label.contains(&place), "{row}: {label}");
    }
}

#[test]
fn outputs_refuse_too_much_the_input_and_one_file_for_two() {
    let folder = Folder::new();
    folder.write("many.csv", "length,width,qty\n10,10,300000\n").write("parts.csv", CABINET);
    let many = |more: &str| folder.run(&format!("stock many.csv --kerf 0 {more}"));
    folder.write("enough.csv", "length,width,qty\n99,99,9000\n");
    for stock in ["--sheet 99x99", "--sheets enough.csv"] {
        for (flag, limit) in [("--html", "at most 50000"), ("--dxf", "at most 200000")] {
            let run = many(&format!("{stock} {flag} out")).exits(2, &[flag, limit]);
            assert!(
                run.out.is_empty() && !folder.path("out").exists(),
                "refused before the search"
            );
        }
    }
    many("--sheet 99x99 --html a.html --labels part").exits(0, &[]);
    folder.write("few.csv", "length,width,qty\n99,99,2\n");
    many("--sheets few.csv --partial --html a.html --dxf a.dxf").exits(0, &["partial"]);
    let run =
        |more: &str| folder.run(&format!("stock parts.csv --sheet 2440x1220 --kerf 0 {more}"));
    run("--leftover parts.csv").exits(2, &["is the input"]);
    run("--dxf a --leftover a").exits(2, &["--dxf and --leftover name the same file"]);
    run("--leftover a --min-offcut 300y").exits(2, &["--min-offcut", "LENGTHxWIDTH"]);
}

#[test]
fn what_one_job_leaves_is_the_stock_of_the_next() {
    let folder = Folder::new();
    let sheets = "name,length,width,qty,material,thickness\nOak board,2440,1220,3,Oak,19\n,800,600,1,=MDF,6.1250\n";
    folder.write("parts.csv", CABINET.replace("6.125", "6.1250")).write("sheets.csv", sheets);
    let rules = "--kerf 4 --first-cut length --unit mm";
    folder
        .run(&format!(
            "stock parts.csv --sheets sheets.csv {rules} --leftover left.csv --min-offcut 90x200"
        ))
        .exits(0, &[]);
    let left = folder.read("left.csv");
    for row in [
        "Oak board,2440 mm,1220 mm,2,,Oak,19,",
        "Offcut 2,2440 mm,352 mm,1,0,Oak,19,0",
        "Offcut 1,96 mm,590 mm,1,0,'=MDF,6.1250,0",
    ] {
        assert!(left.lines().any(|line| line == row), "{row}: {left}");
    }
    assert!(!left.contains("800 mm"), "{left}");

    let next = |parts: &str| {
        folder.write("next.csv", format!("length,width,material,thickness,grain\n{parts}"));
        let plan = folder.json(&format!("stock next.csv --sheets left.csv {rules}"));
        [&plan["sheets"], &plan["cost"]].map(|figure| figure.as_u64().unwrap())
    };
    assert_eq!(next("2000,350,Oak,19,yes\n90,500,=MDF,6.1250,yes\n"), [2, 0]);
    // This part would fit the offcut only across its grain.
    assert_eq!(next("350,1200,Oak,19,yes\n"), [1, 2440 * 1220]);
}

#[test]
fn pieces_and_offcuts_fill_a_sheet_in_every_pattern_type() {
    let folder = Folder::new();
    for way in ["1-group", "2-group", "two-stage", "t-shape", "three-stage"] {
        let line = format!(
            "stock vianna.json --pattern-type {way} --csv a.csv --leftover left.csv --min-offcut 1x1"
        );
        let sheets = folder.json(&line)["sheets"].as_u64().unwrap();
        let area = |file: &str, columns: &[usize], skipped: usize| -> u64 {
            let of_row = |row: &str| -> u64 {
                columns
                    .iter()
                    .map(|&at| row.split(',').nth(at).unwrap().parse::<u64>().unwrap())
                    .product()
            };
            folder.read(file).lines().skip(skipped).map(of_row).sum()
        };
        assert_eq!(
            area("a.csv", &[6, 7], 1) + area("left.csv", &[1, 2, 3], 2),
            sheets * 100 * 100,
            "{way}"
        );
    }
}

#[test]
#[ignore = "needs a Python with ezdxf"]
fn dxf_is_read_back_with_its_pieces_unit_and_names() {
    let folder = Folder::new();
    let names = ["Tür 棚", "100%%d ^J \\U+0041", "0\nEOF"];
    let item =
        |name: &str| json!({"name": name, "length": "22 3/8 in", "width": "11 in", "demand": 9});
    folder.write("a.json", json!({"items": names.map(item)}).to_string());
    for way in ["two-stage", "three-stage", "1-group"] {
        let line = format!(
            "stock a.json --sheet 96x48 --kerf 1/8 --pattern-type {way} --dxf a.dxf --csv a.csv"
        );
        let sheets = folder.json(&line)["sheets"].as_u64().unwrap() as usize;
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/read_dxf.py");
        let output = Command::new(python()).arg(script).arg(folder.path("a.dxf")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let read: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((&read["unit"], read["SHEETS"].as_array().unwrap().len()), (&json!(1), sheets));
        let outline = |row: &str| {
            let cells = Vec::from_iter(row.split(','));
            let [sheet, x, y, length, width] =
                [0, 4, 5, 6, 7].map(|at| cells[at].parse::<f64>().unwrap());
            let x = x + read["SHEETS"][sheet as usize - 1][0].as_f64().unwrap();
            json!([x, y, x + length, y + width])
        };
        assert_eq!(
            read["PIECES"],
            Value::from_iter(folder.read("a.csv").lines().skip(1).map(outline))
        );
        for name in names {
            let texts = read["TEXT"].as_array().unwrap();
            let shown = name.replace('\n', " ").replace('\\', "∖").replace("%%", "% %");
            let is_named = |text: &&Value| text.as_str().unwrap().ends_with(&shown);
            assert_eq!(texts.iter().filter(is_named).count(), 9, "{name}: {texts:?}");
        }
        assert!(read["CUTS"].as_array().unwrap().len() > sheets);
    }
}

#[test]
fn the_largest_offcut_is_the_largest_that_the_steps_keep() {
    let folder = Folder::new();
    folder.write("a.csv", "name,length,width,qty,grain\nTall,2100,560,1,yes\nSide,720,560,2,yes\n");
    let job = "stock a.csv --sheet 2440x1220mm --kerf 3 --margin 10 --first-cut length";
    let largest = "Largest offcut: 974 x 560 mm (Offcut 1), from sheet 1";
    let words = [largest, "Keep the rest: Offcut 1 (974 x 560 mm)", "used (sheet 1)"];
    folder.run(&format!("{job} --html a.html")).exits(0, &words);
    assert!(folder.read("a.html").contains(largest));
    // The key in JSON is what the last first cut leaves over.
    assert_eq!(folder.json(job)["offcut"], json!({"pattern": 0, "length": 2420, "width": 74}));
    assert!(!folder.run(&format!("{job} --min-offcut 999")).out.contains("Largest offcut"));

    folder.write("b.csv", "length,width,qty\n100,100,3\n100,60,1\n");
    folder.run("stock b.csv --sheet 100x100 --kerf 0").exits(0, &["(Offcut 1), from sheet 4"]);
}

#[test]
fn bars_have_their_section_and_their_angles_and_no_inner_width() {
    let folder = Folder::new();
    let list = "name,length,width,thickness,qty,material,Angle 1,Angle 2\n\
                Cap,1800,70,45,1,Pine,,22.5\nRail,1200,70,45,2,Pine,45,45\nBrace,900,70,45,1,Pine,30,<b>\n";
    let words = [
        "4 cuts\n",
        "Largest offcut: 888 mm (Offcut 1), from bar 1",
        "Each part takes its full length",
        "#1 Cap (1800, 22.5° at the end)",
        "#2 Rail (1200, 45° at both ends)",
        "#3 Brace (900, 30° at the start, <b> at the end)",
    ];
    folder.write("a.csv", list);
    folder.run("stock a.csv --bar 6000mm --kerf 3 --html a.html --svg a.svg").exits(0, &words);
    let page = folder.read("a.html");
    assert!(page.contains("<h2>Bar 1: 6000 mm (Pine, 70 x 45)</h2>") && !page.contains(" wide<"));
    let drawing = folder.read("a.svg");
    for (angle, count) in
        [("start\">45°", 2), ("end\">45°", 2), ("end\">22.5°", 1), ("&lt;b&gt;<", 1)]
    {
        assert_eq!(drawing.matches(angle).count(), count, "{angle}");
    }
}

#[test]
fn a_roll_is_cut_off_first_and_is_drawn_with_each_piece_whole_and_once() {
    let folder = Folder::new();
    folder.write("a.csv", "name,length,width,qty\nBanner,1700,600,5\nPoster,1100,390,7\n");
    for first_cut in ["width", "length"] {
        let job = format!("stock a.csv --roll 1000 --kerf 5 --first-cut {first_cut}");
        let length = &folder.json(&job)["length"];
        let step = format!("used (roll 1)\nCut a length of {length} from the roll.\n");
        folder.run(&format!("{job} --svg a.svg")).exits(0, &[&step]);
        let drawing = folder.read("a.svg");
        assert!(drawing.matches('←').count() > 2, "it has several rows");
        // Strips across the roll are never in two rows.
        assert!(first_cut == "length" || !drawing.contains("in another row"));
        let drawing = roxmltree::Document::parse(&drawing).unwrap();
        let pieces = drawing.descendants().filter(|node| node.attribute("class") == Some("piece"));
        let mut counts = [0, 0];
        for piece in pieces {
            let number = |name: &str| piece.attribute(name).unwrap().parse::<f64>().unwrap();
            let item = number("data-item") as usize;
            let shape = [1700.0 / 600.0, 1100.0 / 390.0][item];
            assert!((number("width") / number("height") - shape).abs() < 1e-3);
            counts[item] += 1;
        }
        assert_eq!(counts, [5, 7]);
    }
}

#[test]
fn the_checklist_has_the_column_that_tells_equal_names_apart() {
    let folder = Folder::new();
    let checklist = |second_name: &str| {
        let rows = format!("Side,720,560,2,Ann,<B1>\n{second_name},720,560,2,Ann,B2\n");
        folder.write("a.csv", format!("name,length,width,qty,Customer,Cabinet\n{rows}"));
        folder.run("stock a.csv --sheet 720x560 --kerf 0 --html a.html").exits(0, &[]);
        folder.read("a.html")
    };
    let page = checklist("Side");
    assert!(page.contains("<th>Part</th><th>Cabinet</th><th>Pieces</th>"));
    assert!(page.contains("<td>#1 Side</td><td>&lt;B1&gt;</td><td>2</td>"));
    assert!(
        checklist("Top").contains("<th>Part</th><th>Pieces</th><th>Cut size</th><th>On sheet</th>")
    );
}

#[test]
fn a_grain_is_marked_only_on_a_material_whose_parts_have_one() {
    let folder = Folder::new();
    let marks = |rows: &str| {
        folder.write("a.csv", format!("length,width,material,grain\n{rows}"));
        folder.run("stock a.csv --sheet 900x600 --kerf 0 --html a.html").exits(0, &[]);
        let page = folder.read("a.html");
        ["along the grain", "Grain along"].map(|mark| page.matches(mark).count())
    };
    assert_eq!(marks("500,600,Glass,\n"), [0, 0]);
    // The oak has one diagram, and labels for its part and its offcut.
    assert_eq!(marks("500,600,Glass,\n500,600,Oak,yes\n"), [1, 2]);
}

#[test]
fn labels_are_for_each_piece_for_each_part_or_for_none() {
    let folder = Folder::new();
    folder.write("a.csv", "name,length,width,qty\n<i>Side,500,600,30\n");
    let job = "stock a.csv --sheet 1200x600 --kerf 0";
    for (labels, count) in [("piece", 30 + 15), ("none", 0), ("part", 1 + 1)] {
        folder.run(&format!("{job} --html a.html --labels {labels}")).exits(0, &[]);
        assert_eq!(folder.read("a.html").matches("<div class=\"label").count(), count, "{labels}");
    }
    let page = folder.read("a.html");
    assert!(page.contains("<p>30 pieces. On sheet 1-15</p>") && page.contains("<p>15 pieces</p>"));
    assert!(!page.contains("<i>"));
    folder.run(&format!("{job} --labels part")).exits(2, &["--html"]);
}

#[test]
fn with_books_each_pattern_has_its_cycles() {
    let folder = Folder::new();
    folder.write("a.csv", "name,length,width,qty\nSide,900,600,12\nTop,800,600,5\n");
    let job = "stock a.csv --sheet 900x600 --kerf 0";
    let words = [
        "4 cycles of the saw, in books of up to 5",
        "At most 1 open stack of parts",
        "Cut in 2 cycles of 5 sheets and 1 cycle of 2 sheets.",
        "Cut in 1 cycle of 5 sheets.",
    ];
    folder.run(&format!("{job} --book 5 --html a.html")).exits(0, &words);
    assert!(words.iter().all(|line| folder.read("a.html").contains(line)));
    for (book, cycles) in [("--book 5", 4), ("", 17)] {
        let plan = folder.json(&format!("{job} {book}"));
        assert_eq!([&plan["cycles"], &plan["open_stacks"]], [cycles, 1]);
    }
    assert!(!folder.run(job).out.contains("cycle"));
}

#[test]
fn each_of_several_rolls_has_its_length_and_leaves_offcuts_for_the_next_job() {
    let folder = Folder::new();
    folder.write("rolls.csv", "name,length,width,cost\nWide,,1500 mm,4\nNarrow,,1000 mm,2\n");
    folder
        .write("a.csv", "length,width\n2000,1500\n3000,700\n")
        .write("b.csv", "length,width\n900,300\n");
    let words = [
        "2 rolls, cost 14",
        "  2000 mm of roll, 1500 mm wide (Wide)",
        "  3000 mm of roll, 1000 mm wide (Narrow)",
        "Cut a length of 2000 from the roll.",
        "Cut a length of 3000 from the roll.",
        "Largest offcut: 3000 x 300 mm (Offcut 1), from roll",
    ];
    folder.run("stock a.csv --sheets rolls.csv --leftover left.csv --html a.html").exits(0, &words);
    assert!(folder.read("a.html").contains("<td>1000 mm wide</td><td>Narrow</td><td>6</td>"));
    folder
        .run("stock b.csv --sheets left.csv --kerf 0")
        .exits(0, &["cost 0", "(Offcut 1), an offcut"]);
}
