//! `check` on tables of coordinates.

use crate::command::{Folder, Run};

/// Checks a table for two items, of 20 x 10 and of 10 x 10.
fn check(table: &str, options: &str) -> Run {
    let folder = Folder::new();
    folder
        .write("parts.csv", "name,length,width,qty\nLong,20,10,4\nSquare,10,10,3\n")
        .write("pieces.csv", table);
    folder.run(&format!("check parts.csv pieces.csv --sheet 30x30 {options}"))
}

#[test]
fn each_fault_is_named_with_its_lines() {
    let pinwheel = "0,0,20,10\n20,0,10,20\n10,20,20,10\n0,10,10,20";
    let three_stages = "0,0,10,20\n10,0,20,10\n10,10,10,10\n0,20,20,10";
    let cases = [
        (
            pinwheel,
            "--rotate --pattern-type guillotine",
            "no guillotine cuts exist: nothing parts the pieces of lines 2, 3, 4, 5",
        ),
        (
            three_stages,
            "--rotate",
            "need 3 stages, and are no two-stage pattern; --pattern-type three-stage",
        ),
        (
            three_stages,
            "--pattern-type t-shape",
            "may not turn (item 0 is \"Long\"); --rotate allows that",
        ),
        (
            "0,0,20,10\n10,10,20,10",
            "--pattern-type 1-group --cut-type exact",
            "are no 1-group pattern",
        ),
        ("0,0,20,10\n19,9,10,10", "", "the pieces of lines 2 and 3 overlap"),
        (
            "0,0,10,10\n10.4,0,10,10",
            "--kerf 0.5",
            "lines 2 and 3 are less than the kerf of 0.5 apart",
        ),
        ("10.5,0,20,10", "", "line 2 does not lie within the sheet"),
        ("1,0,20,10", "--margin 1", "line 2 does not lie within the sheet's margins"),
        ("5,5,20,10", "--defect 24,14,2x2", "line 2 overlaps defect 0"),
        ("9,0,20,10", "--min-waste 2", "keep to the saw limits"),
        ("0,0,20,11", "", "line 2: no item is 20 x 11"),
        ("0,0,10,10\n10,0,10,10\n20,0,10,10\n0,10,10,10", "", "item 1 is cut 4 times"),
    ];
    for (rows, options, cause) in cases {
        check(&format!("x,y,length,width\n{rows}"), options).exits(1, &["Invalid", cause]);
    }
    let valid = ["Valid, with value 700", "Its cuts need 3 stages"];
    check(&format!("x,y,length,width\n{three_stages}"), "--rotate --pattern-type t-shape")
        .exits(0, &valid);
    check("item,x,y,length,width\n1,0,0,20,10", "")
        .exits(1, &["item 1, counted from 0, is 10 x 10"]);
    check("x,y,length,width\n0,zero,20,10", "").exits(2, &["pieces.csv: line 2, y"]);
    check("x,length,width\n0,20,10", "").exits(1, &["no item is 20 x 0"]);
    check("a,b\n1,2", "").exits(2, &["the columns x, y, length and width"]);
}

#[test]
fn other_programs_tables_are_read() {
    let tables = [
        "X (mm);Y (mm);Width;Height\n0,5;0;20;10\n0;10;10;10",
        "item\tx\ty\tw\th\nLong\t0.30000000000000004\t0\t20\t10\nSquare\t0\t10\t10\t10",
        "x,y,length,width,rotated\n20,0,20,10,True\n0,10,10,10,False",
        "PLATE_ID,NODE_ID,X,Y,WIDTH,HEIGHT,TYPE,CUT,PARENT\n0,0,0,0,30,30,0,0,\n0,1,0,0,30,10,-2,1,0\n\
         0,2,0,0,20,10,0,2,1\n0,3,20,0,10,10,1,2,1\n0,4,0,10,30,20,-3,1,0\n0,-1,0,20,1,1,-4,-1,",
        "TYPE,ID,COPIES,BIN,X,Y,LX,LY\nBIN,0,1,0,0,0,30,30\nDEFECT,0,1,0,0,20,1,1\nITEM,0,1,0,0,0,20,10\nITEM,1,1,0,20,0,10,10",
    ];
    for table in tables {
        check(table, "--rotate").exits(0, &["Valid, with value 300"]);
    }
    let copies = "PLATE_ID,COPIES,NODE_ID,X,Y,WIDTH,HEIGHT,TYPE,CUT,PARENT\n0,4,0,0,0,30,30,0,0,\n\
                  0,4,1,0,0,20,10,0,1,0\n0,4,2,20,0,10,10,1,1,0";
    check(copies, "").exits(1, &["item 1 is cut 4 times, but its demand is 3"]);
    check(copies, "--allow-surplus").exits(0, &["Valid, with 4 sheets and cost 3600"]);
}

#[test]
fn a_sheet_is_taken_from_the_stock_that_is_left_and_has_no_defect_under_a_piece() {
    let folder = Folder::new();
    folder.write("parts.csv", "length,width,qty\n10,10,2\n");
    folder.write("stock.csv", "length,width,qty,cost,defects\n20,10,1,1,\n20,10,1,2,\"0,0,1x1\"\n");
    let check = |rows: &str| {
        folder.write("pieces.csv", format!("sheet,x,y,length,width\n{rows}"));
        folder.run("check parts.csv pieces.csv --sheets stock.csv")
    };
    check("A,10,0,10,10\nB,0,0,10,10").exits(0, &["2 sheets and cost 3"]);
    check("A,0,0,10,10\nB,0,0,10,10").exits(1, &["used 2 times, but there are only 1"]);
    folder.write("pieces.csv", "x,y,length,width\n0,0,10,10\n15,0,10,10");
    folder.run("check parts.csv pieces.csv --roll 10").exits(0, &["cost 250"]);

    folder.write("parts.csv", "length,width,material\n10,10,Oak\n10,10,Ash\n");
    folder.write("pieces.csv", "sheet,x,y,length,width\n1,0,0,10,10\n2,0,0,10,10");
    folder
        .run("check parts.csv pieces.csv --sheet 10x10")
        .exits(2, &["add a column item or material"]);
}

#[test]
fn the_piece_list_of_a_plan_has_its_cost_with_and_without_its_items() {
    let folder = Folder::new();
    for job in [
        "workshop/kitchen.csv --sheets workshop/stock.csv --kerf 3.2 --min-waste 20 --min-strip 100",
        "orders/worktop.csv --sheets orders/worktop-sheets.csv --kerf 3 --pattern-type three-stage",
        "workshop/lengths.csv --bar 6000 --bar 4000 --kerf 3 --margin 10",
        "orders/roll.csv --roll 1500 --kerf 2 --margin 5",
        "inches.csv --sheet 96x48in --kerf 1/8 --rotate",
        "two-materials.csv --sheet 2440x1220 --kerf 3",
    ] {
        let plan = folder.json(&format!("stock {job} --csv pieces.csv --time-limit 0"));
        folder.write("sizes.csv", folder.read("pieces.csv").replacen("item,name", "a,b", 1));
        for table in ["pieces.csv", "sizes.csv"] {
            let found = folder.json(&format!("check {job} {table}"));
            assert_eq!(
                [&found["sheets"], &found["cost"]],
                [&plan["sheets"], &plan["cost"]],
                "{job}"
            );
        }
    }
}

#[test]
#[ignore = "needs the public benchmark data"]
fn packing_solvers_pattern_for_atp31_has_its_value() {
    let data = support::data::folder().display().to_string().replace(' ', "~");
    let files = format!(
        "{data}/rectangle/alvarez2002/ATP31_items.csv {data}/../inputs/claims/ATP31_solution.csv"
    );
    Folder::new().run(&format!("check {files}")).exits(0, &["value 818364", "2 stages"]);
}
