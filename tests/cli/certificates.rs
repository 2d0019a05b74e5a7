use crate::command::Folder;

#[test]
fn a_certificate_holds_for_its_own_problem_only() {
    let (folder, options) = (Folder::new(), "--sheet 96x48 --kerf 1/8 --margin 0.5,0,1/4,0");
    let result = folder.json(&format!("solve inches.csv {options} --certificate proof"));
    let check = format!("check inches.csv result.json {options} --certificate");
    assert_eq!(
        folder.write("result.json", result.to_string()).json(&format!("{check} proof"))["certified"],
        true
    );
    folder
        .run(&format!("{check} proof --demand unlimited --rotate"))
        .exits(1, &["Not certified: proof: line"]);
    folder.run(&format!("{check} missing")).exits(2, &["cannot read missing"]);
    folder.write("result.json", r#"{"first_cut": "length", "strips": []}"#);
    folder
        .run(&format!("{check} proof --json"))
        .exits(1, &[r#""valid":true"#, r#""certified":false"#]);
}

#[test]
fn a_result_without_a_proof_is_kept_and_leaves_no_file() {
    let folder = Folder::new();
    folder.write("huge.csv", "l,w,qty\n2,3,unlimited\n3,2,unlimited");
    for problem in [
        "vianna.json --time-limit 0",
        "huge.csv --sheet 9999997x9999997 --memory-limit 16 --time-limit 5",
    ] {
        folder
            .run(&format!("solve {problem} --certificate proof"))
            .exits(0, &["Value ", "no certificate was written"]);
        let names =
            std::fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(
            names
                .filter(|name| name == "proof" || name.to_string_lossy().starts_with(".twocut"))
                .count(),
            0
        );
    }
}

#[test]
fn a_plan_is_certified_by_its_duals_or_by_a_tree() {
    let folder = Folder::new();
    for (file, options) in [
        ("orders/two-materials.csv", "--sheet 2440x1220mm --kerf 0"),
        ("orders/offcut.csv", "--sheet 2440x1200 --kerf 4"),
    ] {
        let plan = folder.json(&format!("stock {file} {options} --certificate proof"));
        folder
            .write("plan.json", plan.to_string())
            .run(&format!("check {file} plan.json {options} --certificate proof"))
            .exits(0, &["Certified"]);
    }
    // Its LP takes at most two sheets, and no plan takes two.
    let options = "--sheet 15x15 --first-cut length --kerf 0";
    folder.write("gap.csv", "l,w,qty\n8,4,2\n8,5,3\n9,4,1\n3,7,3");
    let plan = folder.json(&format!("stock gap.csv {options} --certificate proof"));
    let check = format!("check gap.csv plan.json {options} --certificate proof");
    assert!(plan["sheets"] == 3 && folder.read("proof").contains("tree 0 sheets 3"));
    folder.write("plan.json", plan.to_string()).run(&check).exits(0, &["Certified"]);
    let by_area =
        "twocut-proof 1\nduals 0:32 1:40 2:36 3:21\nclaim 225 scale 1\nview length\narea\nqed\n";
    folder.write("proof", by_area).run(&check).exits(1, &["takes 2 sheets"]);
}

#[test]
#[ignore = "needs the public benchmark data"]
fn every_literature_case_is_certified() {
    let data = support::data::folder().join("rectangle");
    let run = Folder::new()
        .command("verify --certify --threads 1 --json --data")
        .arg(data)
        .output()
        .unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!((&summary["certified"], &summary["mismatches"]), (&272.into(), &0.into()));
}
