//! `twocut read`, and the rule that nothing which differs between rows is dropped without a word.

use serde_json::{Value, json};

use crate::command::Folder;

#[test]
fn the_view_has_the_columns_the_parts_and_what_was_left_out() {
    let folder = Folder::new();
    let words = [
        "of 36 types, in 4 materials",
        "5 \"Qty\": quantity",
        "14 \"Notes\": only on the labels",
        "Drawer front top",
        "keep",
    ];
    folder.run("read workshop/kitchen.csv").exits(0, &words);
    folder.run("read cabinet-export.csv").exits(0, &["Left out:", "is switched off"]);
    folder.run("stock cabinet.csv --sheet 2440x1220 --kerf 0").exits(0, &["\nRead: "]);
}

#[test]
fn the_clean_forms_of_every_list_read_back_as_the_same_items() {
    let folder = Folder::new();
    let mut read = 0;
    folder.write("lists/odd.json", json!({"items": [{"name": "Total", "length": "10/3", "width": 2.125, "details": [["Qty", "=1"]]}, {"name": "# 2", "length": 5, "width": 4, "demand": 0}]}).to_string());
    for place in
        ["lists", "books", "misread", "exports", "workshop", "workbooks", "defaults", "profiles"]
    {
        for file in std::fs::read_dir(folder.path(place)).unwrap() {
            let name = format!("{place}/{}", file.unwrap().file_name().to_str().unwrap());
            let run = folder.run(&format!("read {name} --json --csv clean.csv"));
            let Ok(list) = serde_json::from_str::<Value>(&run.out) else { continue };
            assert_eq!(
                folder.write("clean.json", &run.out).json("read clean.json"),
                list,
                "{name}"
            );
            assert_eq!(folder.json("read clean.csv")["items"], list["items"], "{name}");
            read += 1;
        }
    }
    assert!(read > 130, "{read}");
}

#[test]
fn a_clean_list_keeps_least_counts() {
    let folder = Folder::new();
    let items = json!([{"length": 5, "width": 4, "least": 2}, {"length": 3, "width": 2}]);
    folder.write("least.json", json!({"items": items}).to_string());
    folder.run("read least.json --csv clean.csv").exits(0, &[]);
    assert_eq!(folder.json("read clean.csv")["items"], items);
}

#[test]
fn what_differs_between_rows_is_kept_or_named() {
    let folder = Folder::new();
    let cases = [
        ("Part,Size\nA,600 x 400 painted\nB,500 x 300\n", r#""details":[["","painted"]]"#),
        ("Part,Size,Thickness\nA,600 x 400 x 12,18\n", r#""details":[["","12"]]"#),
        (
            "Part,Length,Width,Category\nA,600,400,front\nB,500,300,carcass\n",
            r#"["Category","front"]"#,
        ),
        (
            "Part,Length,Width\nA,600,400\n## Second cupboard for the hall upstairs, to be made later this year\nB,500,300\n",
            "note: line 3 is not an item",
        ),
        ("Part,Length,Width,Colour\nA,600,400,red\n", r#""material":"red""#),
    ];
    for (list, words) in cases {
        folder.write("a.csv", list).run("read a.csv --json").exits(0, &[words]);
    }
}

#[test]
fn twins_of_the_misread_files_are_read_by_rule() {
    let folder = Folder::new();
    let cases = [
        "Teil;Anzahl;Abmessungen (B x L)\nSeite;2;400 x 600\n",
        "Part,Qty,T x W x L\nSide,2,18 x 400 x 600\n",
        "Part,Qty,Cut\nSide,2,600x400x18mm birch plywood\n",
        "Part,Qty,Size\nSide,2,400 wide x 600 long\n",
        "Part,Qty,Length along grain,Width across grain\nSide,２,６００,４００\n",
        "Part,Qty,Length,Width,Texture\nSide,2,400,600,crosswise\n",
        "Part        Note       Qty  Length  Width\nLeft side                2     600    400\n",
        "Name,Length,Width,Number,Grain\nSide,600,400,2,Free to turn\n",
        "name,x,y,length,width,qty\nSide,10,20,600,400,2\n",
    ];
    for list in cases {
        let item = &folder.write("a.csv", list).json("read a.csv")["items"][0];
        let sides =
            ["length", "width"].map(|side| item[side].to_string().replace(['"', ' ', 'm'], ""));
        assert_eq!(
            (sides, &item["demand"]),
            (["600", "400"].map(String::from), &json!(2)),
            "{list}"
        );
    }
}

#[test]
fn advice_is_tried_and_one_column_may_hold_both_sides() {
    let folder = Folder::new();
    folder.write("a.csv", "Foo,Bar,Baz\n1,2,600 x 400\n2,3,500 x 300\n3,1,450 x 200\n");
    folder.run("read a.csv").exits(2, &["--columns -,demand,size"]);
    assert_eq!(
        folder.json("read a.csv --columns -,demand,size")["items"][1],
        json!({"length": 500, "width": 300, "demand": 3})
    );
    assert_eq!(folder.json("read a.csv --columns size=Baz,demand=Bar")["items"][2]["width"], 200);
    assert!(!folder.run("read misread/edge-flags.csv").exits(0, &[]).err.contains("enabled="));
    folder
        .run("solve vianna.json --pattern-type Three-Stage --first-cut LENGTH --demand Unlimited")
        .exits(0, &["proved"]);
}

#[test]
fn a_number_column_counts_pieces_unless_it_numbers_the_parts() {
    let folder = Folder::new();
    for (list, pieces) in [
        ("Number,Name,Length,Width\n1,A,720,560\n2,B,564,500\n3,C,500,400\n", "3 pieces"),
        ("Numero,Nome,Lunghezza,Larghezza\n11,A,720,560\n14,B,564,500\n", "2 pieces"),
        ("Number,Name,Length,Width\n2,A,720,560\n2,B,564,500\n", "4 pieces"),
        ("Name,Number,Length,Width\nA,2,720,560\nB,3,564,500\n", "5 pieces"),
        ("Name,Length,Width,Number\nA,720,560,1\nB,564,500,2\n", "3 pieces"),
    ] {
        assert!(folder.write("a.csv", list).run("read a.csv").out.starts_with(pieces), "{list}");
    }
    folder.write("a.csv", "Number,Name,Length,Width\n4,A,720,560\n2,B,564,500\n");
    folder.run("read a.csv").exits(2, &["--columns demand=1"]);
}

#[test]
fn cells_tell_stock_from_parts_and_the_way_of_the_grain() {
    let folder = Folder::new();
    for (list, words) in [
        ("name,length,width,type\nA,450,380,part\nply,2440,1220,sheet\n", "1 piece of 1 type"),
        (
            "name,length,width,material,type\nA,450,380,Oak,solid\nB,440,220,Oak,sheet\n",
            "2 pieces of 2 types",
        ),
        ("name,length,width,figure\nA,310,640,W\nB,980,350,L\n", "640 x 310"),
        ("name,length,width,mtl\nA,310,640,Oak\nB,980,350,MDF\n", "in 2 materials"),
        ("name,length,width,hand\nA,310,640,L\nB,980,350,L\n", "labels: \"hand\""),
        ("name,length,width,colour\nA,310,640,red\nB,980,350,grey\n", "in 2 materials"),
    ] {
        folder.write("a.csv", list).run("read a.csv").exits(0, &[words]);
    }
}

#[test]
fn without_stock_a_material_with_no_widths_is_read_as_bars() {
    let folder = Folder::new();
    let list = "name,length,width,material\nTop,900,400,Ply\nLeg,450,,Oak\n";
    folder.write("a.csv", list).run("read a.csv --csv clean.csv").exits(0, &["in 2 materials"]);
    assert_eq!(folder.json("read clean.csv"), folder.json("read a.csv"));
    folder.run("stock a.csv --sheet 2440x1220 --kerf 0").exits(2, &["line 3", "width"]);
    folder.write("a.csv", list.replace("Oak", "Ply")).run("read a.csv").exits(2, &["line 3"]);
}

#[test]
fn a_benchmark_header_that_miscounts_its_pieces_gets_a_warning() {
    let folder = Folder::new();
    folder.write("a.ins", "2\n11\n50 40\n10 20 300 5\n7 9 80 7\n");
    folder.run("read a.ins").exits(0, &["12 pieces of 2 types", "counts 11 pieces"]);
}
