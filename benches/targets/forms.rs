//! Bars, rolls, saw limits and defects: `bars.csv`, `rolls.csv` and `saw.csv`, on one thread.

use std::collections::BTreeMap;
use std::time::Duration;

use twocut::formats::{CutList, Input, Settings};
use twocut::{Options, PatternType};

use crate::measure::{gap_percent, solved};
use crate::orders::{Planned, planned, summary};
use support::{data, orders};

fn list_at(path: &str, settings: &Settings) -> CutList {
    let bytes = std::fs::read(data::folder().join(path)).unwrap();
    CutList::read(&Input::new(path, bytes), settings).unwrap()
}

/// How far `ours` is above `other`, in percent.
fn excess(ours: u64, other: u64) -> f64 {
    100.0 * (ours as f64 / other as f64 - 1.0)
}

pub fn bars(filter: Option<&str>) {
    let mut runs = Vec::new();
    for row in
        data::table("bars.csv").iter().filter(|row| row["path"].contains(filter.unwrap_or("")))
    {
        let settings =
            Settings::from_pairs(&[("bar", row["bar"].as_str()), ("kerf", "0")]).unwrap();
        let job = list_at(&row["path"], &settings).order(&settings, Options::new()).unwrap();
        let run = planned(job.order(), job.options(), None);
        assert!(run.plan.bound() <= row["best"].parse().unwrap(), "{}", row["path"]);
        runs.push(run);
    }
    println!("bars: {}", summary(&runs));
}

/// The sums over one suite of rolls.
#[derive(Default)]
struct RollTotals {
    length: u64,
    published: u64,
    above_published: usize,
    proved: usize,
}

pub fn rolls(filter: Option<&str>) {
    let mut suites = BTreeMap::<String, RollTotals>::new();
    let rows = data::table("rolls.csv").into_iter().zip(orders::rolls());
    for (row, case) in rows.filter(|(row, _)| row["path"].contains(filter.unwrap_or(""))) {
        let Planned { plan, seconds, .. } = planned(&case.order, &case.options, Some(10.0));
        let length = plan.length().unwrap();
        let bound = plan.length_bound().unwrap();
        let published: u64 = row["published"].parse().unwrap();
        println!(
            "  {:32} published {published}, ours {bound} to {length} in {seconds:.2} s",
            row["path"]
        );
        let totals = suites.entry(row["suite"].clone()).or_default();
        totals.length += length;
        totals.published += published;
        totals.above_published += usize::from(length > published);
        totals.proved += usize::from(plan.is_optimal());
    }
    for (suite, RollTotals { length, published, above_published, proved }) in suites {
        println!(
            "{suite}: {length}, {:+.3}% on the published total, {above_published} above, {proved} proved",
            excess(length, published)
        );
    }
}

/// The sums of the values over one suite of sheets.
#[derive(Default)]
struct SawTotals {
    ours: u64,
    peer: u64,
    bound: u64,
}

pub fn saw(filter: Option<&str>) {
    let mut suites = BTreeMap::<String, SawTotals>::new();
    for row in
        data::table("saw.csv").iter().filter(|row| row["path"].contains(filter.unwrap_or("")))
    {
        let rotate = (row["rotate"] == "yes").to_string();
        let settings =
            Settings::from_pairs(&[("rotate", rotate.as_str()), ("first_cut", "length")]).unwrap();
        let options = Options::new().with_threads(1).with_pattern_type(PatternType::ThreeStage);
        let options = options.with_time_limit(Duration::from_secs(1));
        let job = list_at(&row["path"], &settings).job(&settings, options).unwrap();
        let (solution, seconds) = solved(job.instance(), job.options());
        let [peer, bound] =
            ["packingsolver", "unhindered_bound"].map(|key| row[key].parse::<u64>().unwrap());
        let value = job.value(solution.value()).to_string().parse::<u64>().unwrap();
        if filter.is_some() || value < peer {
            let gap = gap_percent(&solution);
            println!(
                "  {:28} table {peer}, ours {value}, gap {gap:.2}% in {seconds:.2} s",
                row["path"]
            );
        }
        let totals = suites.entry(row["suite"].clone()).or_default();
        totals.ours += value;
        totals.peer += peer;
        totals.bound += bound;
    }
    for (suite, SawTotals { ours, peer, bound }) in suites {
        println!(
            "{suite}: {ours}, {:+.2}% on the table's PackingSolver, {:+.2}% on the bound without the rules",
            excess(ours, peer),
            excess(ours, bound)
        );
    }
}
