use crate::command::Folder;

const CABINET: &str = "--sheet 2440x1220 --kerf 4 --margin 10";

#[test]
fn every_sample_gives_its_known_value() {
    let folder = Folder::new();
    let samples = [
        (format!("cabinet.csv {CABINET}"), "2630648"),
        (format!("cabinet.csv {CABINET} --rotate"), "2709168"),
        (format!("cabinet-export.csv {CABINET}"), "2630648"),
        (format!("cabinet-units.tsv {CABINET}"), "2630648"),
        (format!("cabinet.xlsx {CABINET} --unit mm"), "2630648"),
        (format!("two-materials.csv {CABINET} --material Birch~18"), "2630648"),
        ("cozinha.csv --sheet 1830x1220 --kerf 3.2".to_owned(), "1675404"),
        ("inches.csv --sheet 96x48 --kerf 1/8".to_owned(), "4248.9375"),
        ("tight.csv --sheet 1000x600 --kerf 3".to_owned(), "595209"),
        ("tight.csv --sheet 1000x600 --kerf 3.1".to_owned(), "148802.25"),
        ("hostile-names.csv --sheet 900x300".to_owned(), "270000"),
    ];
    for (arguments, value) in samples {
        let result = folder.json(&format!("solve {arguments}"));
        assert_eq!(result["value"].to_string(), value, "{arguments}");
        folder.write("result.json", result.to_string());
        let (file, options) = arguments.split_once(' ').unwrap();
        folder
            .run(&format!("check {file} result.json {options} --optimal"))
            .exits(0, &[&format!("value {value}\nIt is optimal")]);
    }
}

#[test]
fn no_cut_is_owed_at_the_edge() {
    let folder = Folder::new();
    folder.run("solve tight.csv --sheet 1000x600 --kerf 3").exits(0, &["4 pieces on 99.20%"]);
    folder.run("solve tight.csv --sheet 1000x600 --kerf 3.1").exits(0, &["1 piece on 24.80%"]);
}

#[test]
fn accents_survive_windows_1252() {
    Folder::new()
        .run("solve cozinha.csv --sheet 1830x1220 --kerf 3,2")
        .exits(0, &["Lateral armário", "Windows-1252"]);
}

#[test]
fn two_materials_need_a_choice() {
    let folder = Folder::new();
    let both = "\"Birch 18\", \"Hardboard 3\"";
    folder.run(&format!("solve two-materials.csv {CABINET}")).exits(2, &[both, "--material"]);
    folder.run(&format!("solve two-materials.csv {CABINET} --material Oak")).exits(2, &[both]);
    folder
        .run(&format!("solve cabinet.xlsx {CABINET} --worksheet Oak"))
        .exits(2, &["\"Notes\", \"Parts\""]);
}

#[test]
fn mixed_units_are_converted_or_refused() {
    let folder = Folder::new();
    folder.write("mixed.csv", "l,w\n1.2 m,10 in\n50 cm,254 mm\n");
    let result = folder.json("solve mixed.csv --sheet 1.7x0.254m --kerf 0");
    assert_eq!((result["value"].as_u64(), result["unit"].as_str()), (Some(1700 * 254), Some("mm")));
    assert_eq!(folder.json("solve inches.csv --sheet 8x4ft --kerf 3.175mm")["value"], 4248.9375);
    for doubtful in ["720,560\n72 cm,56 cm", "720,560\n24\",12\""] {
        folder
            .write("doubtful.csv", format!("l,w\n{doubtful}"))
            .run("solve doubtful.csv --sheet 2440x1220")
            .exits(2, &["line 2", "--unit"]);
    }
    assert_eq!(
        folder.json("solve doubtful.csv --sheet 2440x1220 --unit mm --kerf 0")["value"],
        589_006.08
    );
}

#[test]
fn thirds_come_back_through_check() {
    let folder = Folder::new();
    let result =
        folder.write("thirds.csv", "l,w,qty\n3 1/3,1/3,99").json("solve thirds.csv --sheet 10x1");
    assert_eq!(result["value"], 10);
    folder
        .write("result.json", result.to_string())
        .run("check thirds.csv result.json --sheet 10x1 --cut-type exact")
        .exits(0, &["value 10"]);
}

#[test]
fn an_item_that_cannot_fit_gets_a_warning() {
    let folder = Folder::new();
    folder.run("solve cabinet.csv --sheet 1220x2440").exits(
        0,
        &["line 7 (\"Plinth\") is 1600 x 150", "would fit turned, which --rotate allows"],
    );
    assert_eq!(folder.run("solve cabinet.csv --sheet 1220x2440 --rotate").err, "");
}

#[test]
fn a_text_benchmark_says_how_it_was_read() {
    let folder = Folder::new();
    let run = folder
        .write("small.txt", "2\n15 10\n8 4 2 66\n3 7 1 35\n")
        .run("solve small.txt")
        .exits(0, &["Value 167"]);
    assert!(
        run.err.contains("15 x 10 sheet and 2 items with the columns length,width,demand,value")
    );
}
