//! Limits on time and memory hold in every pattern type, and a stop names its true cause.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde_json::json;
use twocut::*;

use crate::command::Folder;
use support::workloads::Draws;

fn random_items(count: usize, seed: u64) -> impl Iterator<Item = Item> {
    let mut draws = Draws(seed);
    (0..count).map(move |_| {
        Item::new(draws.between(100, 1200), draws.between(60, 700)).with_demand(draws.between(1, 4))
    })
}

/// The shell runs the command under a cap on its address space.
#[cfg(target_os = "linux")]
fn run_within(folder: &Folder, megabytes: u64, line: &str) {
    let script = format!("ulimit -v {}; exec \"$0\" {line}", 1000 * megabytes);
    let mut command = std::process::Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_twocut")]).env("MALLOC_ARENA_MAX", "1");
    let output = command.current_dir(folder.path("")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn an_order_in_groups_of_very_many_types_stops_at_once() {
    let order =
        Order::from(Instance::new(Sheet::new(2800, 2070), random_items(50_000, 1)).unwrap());
    let options =
        Options::new().with_pattern_type("2-group".parse().unwrap()).with_stop_signal(|| true);
    let plan = plan(&order, &options, &PlanOptions::new()).unwrap();
    assert_eq!(
        (plan.stopped_by(), check_plan(&order, &options, plan.batches())),
        (Some(StoppedBy::Signal), Ok(plan.cost()))
    );
    assert!(plan.sheets() < 2 * plan.bound());
}

#[cfg(target_os = "linux")]
#[test]
fn the_planners_of_all_materials_share_the_memory() {
    let (folder, mut list) = (Folder::new(), "length,width,qty,material\n".to_owned());
    for (item, number) in random_items(40 * 200, 2).zip(0..) {
        list += &format!(
            "{},{},{},M{}\n",
            item.length(),
            item.width(),
            item.demand().unwrap(),
            number / 200
        );
    }
    run_within(
        folder.write("a.csv", list),
        70,
        "stock a.csv --sheet 2800x2070 --kerf 0 --memory-limit 16 --threads 1 --json",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn large_files_are_written_as_a_stream() {
    let folder = Folder::new();
    run_within(
        &folder,
        100,
        "stock faults/many-slats.csv --sheet 2440x1220 --kerf 0 --memory-limit 50 --threads 1 --dxf a.dxf --csv a.csv",
    );
    assert!(folder.path("a.dxf").metadata().unwrap().len() > 100_000_000);
}

#[test]
fn a_strip_of_too_many_pieces_is_no_lack_of_memory() {
    let line = "solve faults/small-pieces.json --pattern-type t-shape --cut-type exact --json";
    let result: serde_json::Value = serde_json::from_str(&Folder::new().run(line).out).unwrap();
    assert_eq!(result["stopped_by"], "depth");
    Folder::new().run(line.trim_end_matches(" --json")).exits(0, &["too many pieces in one strip"]);
}

#[test]
fn nor_are_multipliers_that_the_nodes_of_a_grid_share() {
    let instance = Instance::new(Sheet::new(2800, 2070), random_items(10_000, 3)).unwrap();
    let polls = Arc::new(AtomicU64::new(0));
    let options = Options::new()
        .with_pattern_type("1-group".parse().unwrap())
        .with_memory_limit(500_000_000)
        .with_stop_signal(move || polls.fetch_add(1, Relaxed) > 60_000);
    assert_eq!(solve(&instance, &options).unwrap().stopped_by(), Some(StoppedBy::Signal));
}

#[test]
fn groups_take_the_one_large_sheet_that_is_cheaper() {
    let line = "stock faults/two-sizes.csv --sheet 1300x900 --kerf 0 --sheet 1600x1300 --pattern-type 2-group";
    let plan = Folder::new().json(line);
    assert_eq!([&plan["status"], &plan["cost"]], [&json!("optimal"), &json!(1600 * 1300)]);
}

#[test]
fn the_blade_runs_over_the_edge_where_less_than_a_kerf_is_left() {
    let folder = Folder::new();
    folder.run("solve faults/sliver.json --kerf 4 --dxf a.dxf").exits(0, &[]);
    let drawing = folder.read("a.dxf");
    let lines = Vec::from_iter(drawing.split("\nLINE\n").skip(1));
    let has = |text: &str| lines.iter().any(|line| line.contains(text));
    assert!(lines.len() == 2 && has(" 10\n1001.0") && has(" 20\n501.0"), "{lines:?}");
}
