use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::command::Folder;

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let folder = Folder::new();
    folder.write("two.json", r#"{"sheet": {"length": 11, "width": 11}, "items": [{"length": 5, "width": 5}, {"length": 11, "width": 3}]}"#);
    let mut child = folder
        .command("price two.json --kerf 1 --first-cut length --max-columns 2")
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut ask = |line: &[u8], keys: &[&str]| {
        input.write_all(&[line, b"\n"].concat()).unwrap();
        let answer: Value = serde_json::from_str(&output.next().unwrap().unwrap()).unwrap();
        keys.iter().map(|key| answer.pointer(key).cloned().unwrap()).collect::<Value>()
    };
    assert_eq!(
        ask(b"0.5 0.25", &["/status", "/value", "/column", "/more/0/column"]),
        json!(["optimal", 2.0, [4, 0], [0, 3]])
    );
    assert_eq!(
        ask(b"[-1, 0.25]\r", &["/strips"]),
        json!([[{"width": 3, "repeat": 3, "pieces": [{"item": 1, "count": 1, "rotated": false}]}]])
    );
    let bad: [(&[u8], &str); 7] = [
        (b"0.5", "line 3: expected 2 numbers"),
        (b"", "but got 0"),
        (b"0.5 NaN", "item 1: the dual is not a finite"),
        (b"0,5 0,25", "is not a number"),
        (b"\xff 1", "item 0"),
        (br#"{"duals": [1], "demands": [0, 0]}"#, "expected 2"),
        (br#"{"duals": [1, 1], "demands": [0, 0], "exclude": [[1]]}"#, "exclude: expected columns"),
    ];
    for (line, cause) in bad {
        let answer = ask(line, &["/status", "/error"]);
        assert!(answer[0] == "error" && answer[1].as_str().unwrap().contains(cause), "{answer}");
    }
    assert_eq!(
        ask(br#"{"duals": [0.5, 0.25], "exclude": [[4, 0], [3, 0]]}"#, &["/column"]),
        json!([[2, 1]])
    );
    assert_eq!(ask(b"0.5,0.25", &["/column"]), json!([[4, 0]]));
    assert_eq!(
        ask(br#"{"duals": [0.5, 0.25], "demands": [2, null]}"#, &["/column"]),
        json!([[2, 1]])
    );
    assert_eq!(
        ask(br#"{"duals": [0.5, 0.25], "threshold": 1.25}"#, &["/status", "/found", "/strips"]),
        json!(["optimal", false, []])
    );
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_request_has_rules_for_its_call_alone() {
    let folder = Folder::new();
    let items = r#"[{"length": 5, "width": 5}, {"length": 10, "width": 3, "demand": 1}]"#;
    folder.write(
        "two.json",
        format!(r#"{{"sheet": {{"length": 10, "width": 10}}, "items": {items}}}"#),
    );
    let ask = |rules: &str| {
        let request = format!("{{\"duals\": [0.5, 0.1]{rules}}}\n");
        let run = folder.run_with_input("price two.json", request.as_bytes());
        serde_json::from_str::<Value>(&run.out).unwrap()
    };
    assert_eq!(ask("")["column"], json!([4, 0]));
    assert_eq!(ask(r#", "least": [0, 1]"#)["column"], json!([2, 1]));
    assert_eq!(ask(r#", "together": [[0, 1]]"#)["column"], json!([2, 1]));
    assert_eq!(ask(r#", "least": [0, 1], "apart": [[0, 1]]"#)["column"], json!([0, 1]));
    assert_eq!(ask(r#", "least": [3, 1]"#)["found"], false);
    assert_eq!(
        ask(r#", "stop_at_first": true, "max_columns": 30"#)["more"][0]["column"]
            .as_array()
            .map(Vec::len),
        Some(2)
    );
    assert!(ask(r#", "apart": [[0, 2]]"#)["error"].as_str().unwrap().contains("apart: [0, 2]"));
}

#[test]
fn an_items_least_count_holds_in_solve_and_check() {
    let folder = Folder::new();
    let instance = |least: u64| {
        let items = json!([{"length": 5, "width": 5}, {"length": 10, "width": 3, "value": 1, "least": least}]);
        json!({"sheet": {"length": 10, "width": 10}, "items": items}).to_string()
    };
    folder
        .write("free.json", instance(0))
        .write("one.json", instance(1))
        .write("four.json", instance(4));
    assert_eq!(folder.json("solve one.json")["value"], 51);
    folder.write("best.json", folder.json("solve free.json").to_string());
    folder.run("check one.json best.json").exits(1, &["its least count is 1"]);
    folder.run("solve one.json --certificate proof.txt").exits(0, &["without the least counts"]);
    folder.run("export one.json --model lm1 -o one.lp").exits(2, &["--ignore-rules"]);
    let none = folder.json("solve four.json");
    assert_eq!((&none["status"], &none["found"]), (&json!("infeasible"), &json!(false)));
    folder.run("solve four.json --svg none.svg --html none.html").exits(0, &["Infeasible"]);
}
