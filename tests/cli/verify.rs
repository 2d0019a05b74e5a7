use serde_json::{Value, json};

use crate::command::Folder;
use support::data;

fn counts(result: &Value) -> Value {
    json!(
        ["reproduced", "beaten", "mismatches", "skipped", "models_skipped"].map(|key| &result[key])
    )
}

#[test]
fn the_built_in_cases_need_no_data() {
    Folder::new().run("verify").exits(0, &["5 reproduced", "99.18% best known", "7/7", "--data"]);
}

#[test]
fn what_was_not_checked_is_skipped_and_not_passed() {
    let folder = Folder::new();
    assert_eq!(counts(&folder.json("verify --data .")), json!([5, 0, 0, 325, 0]));
    let stopped = folder.run("verify --time-limit 0 --json").exits(1, &["no case was verified"]);
    assert_eq!(counts(&serde_json::from_str(&stopped.out).unwrap()), json!([0, 0, 0, 5, 0]));
    // The same optimum from pieces so small that most models cannot be built.
    folder
        .write("wang1983/W_bins.csv", "WIDTH,HEIGHT\n100000,100000\n")
        .write("wang1983/W_items.csv", "WIDTH,HEIGHT,COPIES\n1,1,2623\n");
    let run = folder
        .run("verify --data . --suite paper --memory-limit 100")
        .exits(0, &["model2 skipped, too large", "lm1 skipped"]);
    assert!(run.out.lines().any(|line| line.contains(" W ") && !line.contains("7/7")));
    folder.run("verify --data nowhere").exits(2, &["not a folder"]);
}

#[test]
fn verifying_nothing_is_a_fault() {
    let folder = Folder::new();
    folder.run("verify --data . --suite atp").exits(1, &["40 skipped", "no case was verified"]);
    folder.run("verify --suite atp --json").exits(1, &["no case was verified"]);
}

#[test]
fn a_different_value_is_a_mismatch() {
    let folder = Folder::new();
    folder.write("wang1983/W_bins.csv", "WIDTH,HEIGHT\n70,40\n");
    for (value, cause) in
        [(2622, "below the published value"), (2624, "above the published optimum")]
    {
        folder.write("wang1983/W_items.csv", format!("WIDTH,HEIGHT,PROFIT\n70,40,{value}\n"));
        folder.run("verify --data . --suite paper").exits(1, &["MISMATCH", cause, "1 mismatched"]);
    }
}

#[test]
#[ignore = "needs the public benchmark data"]
fn the_literature_and_our_own_optima_are_reproduced() {
    let (folder, data) =
        (Folder::new(), data::folder().join("rectangle").display().to_string().replace(' ', "~"));
    assert_eq!(counts(&folder.json(&format!("verify --data {data}"))), json!([172, 4, 0, 0, 0]));
    // One thread takes the same path on every run.
    let frontier = folder.json(&format!("verify --data {data} --suite frontier --threads 1"));
    assert!(frontier["confirmed"].as_u64() >= Some(20) && frontier["skipped"] == 0);
}

#[test]
#[ignore = "needs the public benchmark data"]
fn the_optima_in_any_number_of_stages_are_reproduced_and_certified() {
    let (folder, data) = (Folder::new(), data::folder().display().to_string().replace(' ', "~"));
    let result =
        folder.json(&format!("verify --data {data} --suite guillotine,dozen,morabito --certify"));
    // The others have no published value.
    assert_eq!((counts(&result), &result["solved"]), (json!([565, 0, 0, 0, 0]), &json!(46)));
    assert_eq!(result["certified"], 611);
}

#[test]
fn a_table_of_guillotine_cases_is_read_with_its_files() {
    let folder = Folder::new();
    folder.run("verify --data . --suite ab").exits(2, &["guillotine.csv"]);
    // The first piece is worth 1 and wanted twice, which only the header's count tells.
    folder.write("a.ins", "2\n3\n10 10\n5 5 1 2\n10 5 3 1\n");
    for (published, code, result) in
        [("5,5", 0, "1 reproduced"), ("4,6", 0, "1 beaten"), ("3,4", 1, "published bound")]
    {
        folder.write(
            "guillotine.csv",
            format!("suite,path,rotate,published,published_bound\nab,a.ins,no,{published}\n"),
        );
        folder.run("verify --data . --suite ab").exits(code, &[result]);
    }
}

#[test]
fn anyones_table_is_run_and_written() {
    let folder = Folder::new();
    folder.write("study/decimal.json", r#"{"sheet": {"length": 3, "width": 1}, "items": [{"length": 1, "width": 1, "value": 0.5}]}"#);
    folder.write(
        "study/cases.csv",
        "name,path,published,kind,ours,first-cut,cut_type,rotate,Author\n\
         =paper,../vianna.json,9126,,,length,exact,no,Vianna\n\
         ,vianna.json,9000,best known,,length,,,\n\
         ,decimal.json,1.5,,,,,yes,\n\
         ,vianna.json,,,9886,length,,,\n\
         ,packingsolver/kerf,,,,,,,\n\
         ,missing.json,1,,,,,,\n",
    );
    let summary =
        ["2 reproduced, 1 beaten", "1 of our own optima confirmed, 1 others solved", "1 skipped"];
    folder
        .run("verify --cases study/cases.csv --csv out.csv")
        .exits(0, &summary)
        .exits(0, &["column \"author\" is no option"]);
    let written = folder.read("out.csv");
    let lines = Vec::from_iter(written.lines());
    assert_eq!(
        lines[0],
        "suite,name,path,published,value,bound,status,seconds,result,certified,remarks"
    );
    assert!(lines[1].starts_with(",'=paper,../vianna.json,9126,9126,9126,optimal,0."), "{written}");
    assert!(lines[3].starts_with(",decimalr,decimal.json,1.5,1.5,1.5,optimal,"), "{written}");
    assert_eq!(lines[6..], [",missing,missing.json,1,,,,,skipped,,no file missing.json"]);
    folder.run("verify --cases study/cases.csv --csv out.csv --time-limit 0");
    assert!(folder.read("out.csv").contains(",stopped,"));
    folder.run("verify --cases study/cases.csv --csv study/cases.csv").exits(2, &[]);
    folder.run("verify --cases study/cases.csv --csv vianna.json").exits(2, &[]);
}

#[test]
fn a_wrong_or_malformed_table_of_cases_is_a_fault() {
    let folder = Folder::new();
    for (table, code, cause) in [
        ("path,published,first_cut\nvianna.json,9885,length", 1, "above the published optimum"),
        ("path,published,first_cut\nvianna.json,9887,length", 1, "below the published value"),
        ("path,first_cut\nvianna.json,up", 2, "cases.csv: line 2: first_cut: expected length"),
        ("path,published\nvianna.json,many", 2, "cases.csv: line 2: published"),
        ("file\nvianna.json", 2, "the column path"),
    ] {
        folder.write("cases.csv", table).run("verify --cases cases.csv").exits(code, &[cause]);
    }
}
