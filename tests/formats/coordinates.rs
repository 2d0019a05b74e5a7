//! Results as tables of coordinates: the cuts that are found, and the items that the pieces are taken for.

use std::cell::Cell;
use std::time::Duration;

use proptest::prelude::*;
use serde_json::{Value, json};
use support::cases::{Case, case_of};
use support::cutting::{Rectangle, Saw, fewest_stages};
use support::for_all;
use twocut::formats::{Claim, CutList, Input, Message, Settings};
use twocut::{Item, Options};

/// The side of the sheet that pieces are scattered on.
const SIDE: u64 = 13;

fn list(instance: &Value) -> CutList {
    CutList::read(&Input::new("instance.json", instance.to_string()), &Settings::new()).unwrap()
}

/// What `check --json` gives.
fn finding(list: &CutList, table: &str, options: Options) -> Value {
    let claim = Claim::read(&Input::new("pieces.csv", table)).unwrap();
    let job = list.job_for(&claim, &Settings::new(), options).unwrap();
    serde_json::to_value(job.finding(&claim, Message::to_string)).unwrap()
}

/// Pieces that are a kerf apart, often with a pinwheel among them.
fn scattered(kerf: u64, least: u64) -> impl Strategy<Value = Vec<Rectangle>> {
    let span = move || {
        (0..SIDE - least, least..7).prop_map(|(start, size)| [start, SIDE.min(start + size)])
    };
    let pinwheel =
        (0..2_u64, 3..6_u64, 7..9_u64, 11..=SIDE).prop_map(move |(start, near, far, end)| {
            let before_near = near - kerf;
            let before_far = far - kerf;
            vec![
                [[start, before_far], [start, before_near]],
                [[far, end], [start, before_far]],
                [[near, end], [far, end]],
                [[start, before_near], [near, end]],
            ]
        });
    let others = prop::collection::vec([span(), span()], 1..25);
    (prop::option::weighted(0.15, pinwheel), others).prop_map(move |(pinwheel, others)| {
        let mut pieces = pinwheel.unwrap_or_default();
        for new in others {
            let is_apart = |old: &Rectangle| {
                (0..2).any(|axis| {
                    old[axis][1] + kerf <= new[axis][0] || new[axis][1] + kerf <= old[axis][0]
                })
            };
            if pieces.iter().all(is_apart) {
                pieces.push(new);
            }
        }
        pieces
    })
}

fn check_scattered(pieces: &[Rectangle], saw: Saw, pattern_type: &str) -> Value {
    let items = pieces
        .iter()
        .map(|[x, y]| json!({"length": x[1] - x[0], "width": y[1] - y[0], "demand": 1}));
    let instance =
        json!({"sheet": {"length": SIDE, "width": SIDE}, "items": Vec::from_iter(items)});
    let rows =
        pieces.iter().map(|[x, y]| format!("{},{},{},{}\n", x[0], y[0], x[1] - x[0], y[1] - y[0]));
    let options = Options::new()
        .with_pattern_type(pattern_type.parse().unwrap())
        .with_kerf(saw.kerf)
        .with_min_waste(saw.min_waste)
        .with_min_strip(saw.min_strip)
        .with_max_strip(saw.max_strip);
    finding(&list(&instance), &format!("x,y,length,width\n{}", String::from_iter(rows)), options)
}

#[test]
fn the_stages_equal_a_brute_forces() {
    // For each number of stages, with 0 for no cuts at all.
    let reached = <[Cell<u32>; 5]>::default();
    let cases = (0..2_u64).prop_flat_map(|kerf| (Just(kerf), scattered(kerf, 1)));
    for_all(150, cases, |(kerf, pieces)| {
        let saw = Saw { kerf, ..Saw::default() };
        let stages = fewest_stages([[0, SIDE]; 2], &pieces, saw, pieces.len().min(8));
        for (pattern_type, most) in
            [("guillotine", usize::MAX), ("three-stage", 3), ("two-stage", 2)]
        {
            let found = check_scattered(&pieces, saw, pattern_type);
            prop_assert_eq!(&found["stages"], &json!(stages));
            prop_assert_eq!(&found["valid"], stages.is_some_and(|stages| stages <= most));
            prop_assert_eq!(
                found.to_string().contains("no guillotine cuts exist"),
                stages.is_none()
            );
        }
        reached[stages.unwrap_or(0).min(4)].update(|count| count + 1);
        Ok(())
    });
    assert!(reached.iter().all(|count| count.get() > 1), "{reached:?}");
}

#[test]
fn saw_limits_hold_exactly_where_a_brute_force_finds_cuts() {
    let reached = <[Cell<u32>; 2]>::default();
    let saw = (0..2_u64, 0..3_u64, 0..7_u64, prop::option::weighted(0.3, 6..12_u64));
    let saw = saw.prop_map(|(kerf, min_waste, min_strip, max_strip)| Saw {
        kerf,
        min_waste,
        min_strip,
        max_strip,
    });
    let cases = saw.prop_flat_map(|saw| (Just(saw), scattered(saw.kerf, 2), 1..7_usize));
    for_all(500, cases, |(saw, mut pieces, count)| {
        pieces.truncate(count);
        for (pattern_type, most) in [("two-stage", 2), ("three-stage", 3)] {
            let can_be_cut = fewest_stages([[0, SIDE]; 2], &pieces, saw, most).is_some();
            prop_assert_eq!(
                &check_scattered(&pieces, saw, pattern_type)["valid"],
                can_be_cut,
                "{}",
                pattern_type
            );
            reached[usize::from(can_be_cut)].update(|count| count + 1);
        }
        Ok(())
    });
    assert!(reached.iter().all(|count| count.get() > 100), "{reached:?}");
}

fn instance_of(case: &Case) -> Value {
    let item = |item: &Item| {
        let mut json = json!({"length": item.length(), "width": item.width(), "value": item.value(), "demand": item.demand()});
        if let Some(may_turn) = item.rotation() {
            json["rotate"] = may_turn.into();
        }
        json
    };
    let sheet = case.instance.sheet();
    let items = Vec::from_iter(case.instance.items().iter().map(item));
    json!({"sheet": {"length": sheet.length(), "width": sheet.width()}, "items": items})
}

#[test]
fn the_piece_list_of_an_optimum_has_its_value_with_and_without_its_items() {
    let types = &["two-stage", "three-stage", "t-shape", "1-group", "2-group", "guillotine"];
    let limits = prop_oneof![2 => Just((0, 0)), 1 => (0..3_u64, 0..6_u64)];
    for_all(200, (case_of(types), limits), |(case, (min_waste, min_strip))| {
        let options = match case.pattern_type {
            twocut::PatternType::Groups(_) => case.options(),
            _ => case.options().with_min_waste(min_waste).with_min_strip(min_strip),
        };
        let list = list(&instance_of(&case));
        let job = list.job(&Settings::new(), options.clone()).unwrap();
        let solution = twocut::solve(job.instance(), job.options()).unwrap();
        let table = job.solved(&solution, Duration::ZERO).csv().unwrap();
        for table in [table.clone(), table.replacen("item", "unknown", 1)] {
            let found = finding(&list, &table, options.clone());
            prop_assert_eq!(&found["value"], solution.value(), "{}\n{}", found, table);
            prop_assert!(found["stages"].as_u64() <= Some(solution.pattern().stages() as u64));
        }
        Ok(())
    });
}

#[test]
fn pieces_of_one_size_count_as_the_most_valuable_items_that_they_can_be() {
    // The best item could take the flat piece too, and then nothing would be left for the upright one.
    let instance = json!({"sheet": {"length": 9, "width": 9}, "items": [
        {"length": 3, "width": 2, "value": 1, "demand": 5},
        {"length": 3, "width": 2, "value": 100, "demand": 1, "rotate": true},
        {"length": 3, "width": 2, "value": 10, "demand": 1}
    ]});
    let check = |rows: &str| {
        finding(
            &list(&instance),
            &format!("x,y,length,width\n0,0,3,2\n3,0,2,3\n{rows}"),
            Options::new(),
        )
    };
    assert_eq!(check("")["value"], 110);
    assert_eq!(check("5,0,3,2")["value"], 111);
    assert_eq!(check("5,0,2,3")["violation"], "item 1 is cut 2 times, but its demand is 1");
}

#[test]
fn unnamed_pieces_serve_the_least_counts_before_the_most_valuable_item() {
    let items = json!([
        {"length": 5, "width": 5, "value": 9},
        {"length": 5, "width": 5, "value": 1, "least": 1},
    ]);
    let list = list(&json!({"sheet": {"length": 10, "width": 5}, "items": items}));
    let finding = finding(&list, "x,y,length,width\n0,0,5,5\n5,0,5,5\n", Options::new());
    assert_eq!((&finding["valid"], &finding["value"]), (&json!(true), &json!(10)));
}
