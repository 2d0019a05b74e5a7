//! Trees of any depth: `check` verifies them, and every output draws and lists them.

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList, Input, Settings};
use twocut::*;

use crate::command::Folder;

/// A spiral on a square sheet with a kerf of 1: each stage frees a piece that is 2 wide, and leaves the rest to
/// the next. Returns the instance and the pattern.
fn spiral(stages: usize) -> (Value, Value) {
    let side = 3 * stages as u64;
    let (mut room, mut items, mut rests) = ([side, side], Vec::new(), Vec::new());
    for stage in 0..stages {
        let mut sides = room;
        (sides[1 - stage % 2], room[1 - stage % 2]) = (2, room[1 - stage % 2] - 3);
        items.push(json!({"length": sides[0], "width": sides[1], "demand": 1}));
        rests.push(room[1 - stage % 2]);
    }
    let lots =
        |items: std::ops::Range<usize>| Value::from_iter(items.map(|item| json!({"item": item})));
    // The last stage is a row of one piece.
    let mut inside = Value::Null;
    for stage in (0..stages - 1).rev() {
        let [size, key] = if stage % 2 == 0 { ["width", "stacks"] } else { ["length", "strips"] };
        let piece = json!({size: 2, "pieces": lots(stage..stage + 1)});
        let rest = json!({size: rests[stage], "pieces": lots(stage + 1..stages), key: inside});
        inside = Value::Array(vec![piece, rest]);
    }
    let settings = json!({"pattern_type": "guillotine", "kerf": 1});
    let instance =
        json!({"sheet": {"length": side, "width": side}, "items": items, "settings": settings});
    (instance, json!({"first_cut": "length", "strips": inside}))
}

fn folder_with((instance, pattern): &(Value, Value)) -> Folder {
    let folder = Folder::new();
    folder.write("list.json", instance.to_string()).write("a.json", pattern.to_string());
    folder
}

#[test]
fn check_names_the_place_of_a_fault_at_any_depth() {
    let (instance, pattern) = spiral(6);
    let folder = folder_with(&(instance, pattern.clone()));
    folder
        .run("check list.json a.json --first-cut width --cut-type exact")
        .exits(0, &["value 162"]);
    folder
        .run("check list.json a.json --pattern-type three-stage")
        .exits(1, &["stack 1 of strip 1 has strips", "--pattern-type guillotine"]);
    let deep = "/strips/1/stacks/1/strips/1";
    for (place, value, cause) in [
        (
            "/width",
            json!(12.5),
            "strip 1, stack 1: the strips need a width of 15.5, but there is only 15",
        ),
        (
            "/stacks/0/length",
            json!(1),
            "strip 1, stack 1: item 3 is longer than stack 0 of strip 1",
        ),
        (
            "/stacks/1/strips/0/width",
            json!(0),
            "strip 1, stack 1: strip 1, stack 1: strip 0 has no width",
        ),
        ("/stacks/1/strips", json!([]), "the pieces and the strips of stack 1 disagree on item 4"),
    ] {
        let mut broken = pattern.clone();
        *broken.pointer_mut(&format!("{deep}{place}")).unwrap() = value;
        folder.write("a.json", broken.to_string()).run("check list.json a.json").exits(1, &[cause]);
    }
}

#[test]
fn nesting_has_a_limit() {
    // The test's own JSON is written and dropped by recursion.
    let test = || {
        folder_with(&spiral(MAX_STAGES)).run("check list.json a.json").exits(0, &["Valid"]);
        folder_with(&spiral(MAX_STAGES + 1))
            .run("check list.json a.json")
            .exits(2, &["at most 256 stages"]);
    };
    std::thread::Builder::new().stack_size(1 << 26).spawn(test).unwrap().join().unwrap();
    let wrap = |strip| Strip::of_stacks(1, 1, [Stack::of_strips(1, 1, [strip])]);
    let endless =
        (0..200_000).fold(Strip::new(1, 1, [Pieces::new(0, 1, false)]), |own, _| wrap(own));
    let instance = Instance::new(Sheet::new(1, 1), [Item::new(1, 1)]).unwrap();
    let options = Options::new().with_pattern_type(PatternType::Guillotine);
    let verdict = check(&instance, &options, &Pattern::new(Direction::Length, [endless]));
    assert!(matches!(verdict, Err(Violation::TooDeep { strip: 0, .. })));
}

#[test]
fn every_output_has_a_deep_tree() {
    let ((instance, pattern), settings) = (spiral(6), Settings::new());
    let list = CutList::read(&Input::new("", instance.to_string()), &settings).unwrap();
    let claim = Claim::read(&Input::new("", pattern.to_string())).unwrap();
    let job = list.job_for(&claim, &settings, Options::new()).unwrap();
    let report = job.check(&claim).unwrap();
    let pattern = report.batches()[0].pattern();
    assert_eq!(pattern.stages(), 5);
    let places =
        Vec::from_iter(pattern.placements(job.instance(), job.options()).map(|own| (own.x, own.y)));
    assert_eq!(places, [(0, 0), (0, 3), (3, 3), (3, 6), (6, 6), (6, 9)]);
    let text = report.text();
    assert!(text.contains("6 cuts in 5 stages, 81 long"), "{text}");
    assert!(text.contains("Set 2, cut once: 1 x #5 (12 x 2)"), "{text}");
    let svg = report.svg().unwrap();
    assert_eq!((svg.matches("class=\"piece\"").count(), svg.matches("<line").count()), (6, 4 + 6));
    assert_eq!(report.dxf().unwrap().matches("\nLINE\n").count(), 6);
    assert_eq!(report.csv().unwrap().lines().last(), Some("1,2,5,,6,9,2,9,false,2"));
    assert_eq!(report.html().unwrap().matches("class=\"label\"").count(), 6);
    let leftover = report.clone().with_min_offcut("1x1").unwrap().leftover().unwrap();
    assert!(leftover.contains("Offcut 1,9,9,1,"));
    let again = Claim::read(&Input::new("", report.json())).unwrap();
    assert_eq!(job.check(&again).unwrap().batches(), report.batches());
}
