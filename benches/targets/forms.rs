//! Bars, rolls, saw limits and defects: `bars.csv`, `rolls.csv` and `saw.csv`, on one thread.

use std::collections::BTreeMap;
use std::time::Duration;

use twocut::formats::{CutList, Input, Settings};
use twocut::{Options, Order, PatternType, Plan, PlanOptions};

use crate::measure::{gap_percent, limit, solved, timed};
use support::{data, orders};

fn list_at(path: &str, settings: &Settings) -> CutList {
    let bytes = std::fs::read(data::folder().join(path)).unwrap();
    CutList::read(&Input::new(path, bytes), settings).unwrap()
}

fn planned(order: &Order, options: &Options, prove: bool) -> (Plan, f64) {
    let effort = PlanOptions::new().with_prove(prove);
    let (plan, seconds) = timed(|| twocut::plan(order, options, &effort).unwrap());
    assert_eq!(twocut::check_plan(order, options, plan.batches()), Ok(plan.cost()));
    (plan, seconds)
}

pub fn bars(filter: Option<&str>) {
    let (mut proved, mut times) = (0, Vec::new());
    for row in
        data::table("bars.csv").iter().filter(|row| row["path"].contains(filter.unwrap_or("")))
    {
        let settings = Settings::from_pairs(&[("bar", &row["bar"])]).unwrap();
        let job = list_at(&row["path"], &settings)
            .order(&settings, Options::new().with_threads(1))
            .unwrap();
        let (plan, seconds) = planned(job.order(), job.options(), false);
        assert!(plan.bound() <= row["best"].parse().unwrap(), "{}", row["path"]);
        proved += usize::from(plan.is_optimal());
        times.push(seconds);
    }
    let slowest = 1e3 * times.iter().copied().fold(0.0, f64::max);
    println!("bars: {proved} of {} proved, slowest {slowest:.1} ms", times.len());
}

pub fn rolls(filter: Option<&str>) {
    // By suite: our lengths, the published ones, the cases above those, and the proved ones.
    let mut totals = BTreeMap::<String, [u64; 4]>::new();
    let rows = data::table("rolls.csv").into_iter().zip(orders::rolls());
    for (row, case) in rows.filter(|(row, _)| row["path"].contains(filter.unwrap_or(""))) {
        let (plan, seconds) =
            planned(&case.order, &case.options.with_time_limit(limit(10.0)), true);
        let (length, bound) = (plan.length().unwrap(), plan.length_bound().unwrap());
        let published: u64 = row["published"].parse().unwrap();
        println!(
            "  {:32} published {published}, ours {bound} to {length} in {seconds:.2} s",
            row["path"]
        );
        let own = [length, published, (length > published).into(), plan.is_optimal().into()];
        totals
            .entry(row["suite"].clone())
            .or_default()
            .iter_mut()
            .zip(own)
            .for_each(|(sum, own)| *sum += own);
    }
    for (suite, [ours, published, above, proved]) in totals {
        let excess = 100.0 * (ours as f64 / published as f64 - 1.0);
        println!(
            "{suite}: {ours}, {excess:+.3}% on the published total, {above} above, {proved} proved"
        );
    }
}

pub fn saw(filter: Option<&str>) {
    let mut totals = BTreeMap::<String, [u64; 3]>::new();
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
        let sums = totals.entry(row["suite"].clone()).or_default();
        sums.iter_mut().zip([value, peer, bound]).for_each(|(sum, own)| *sum += own);
    }
    for (suite, [ours, peer, bound]) in totals {
        let [above, below] = [peer, bound].map(|other| 100.0 * (ours as f64 / other as f64 - 1.0));
        println!(
            "{suite}: {ours}, {above:+.2}% on the table's PackingSolver, {below:+.2}% on the bound without the rules"
        );
    }
}
