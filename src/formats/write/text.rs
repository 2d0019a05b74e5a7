//! The report that a person reads: the result and its proof first, then the cuts.

use std::time::Duration;

use super::{Outcome, PlanBounds, Report, cut_order, piece_count};
use crate::PatternType;
use crate::formats::counted;

pub(super) fn summary(report: &Report) -> String {
    let lines = match report.outcome {
        Outcome::Sheet { value, bound } => of_sheet(report, value, bound),
        Outcome::Order { cost, bounds } => of_order(report, cost, bounds),
    };
    lines.iter().chain(&report.remarks).map(|line| format!("{line}\n")).collect()
}

pub(super) fn whole(report: &Report) -> String {
    let (job, mut text) = (report.job, summary(report));
    let is_mixed = job.is_mixed();
    for (batch, number) in report.batches.iter().zip(1..) {
        text.push('\n');
        if report.is_plan() {
            let (sheets, share) =
                (counted(batch.sheets, "sheet"), job.used_share(std::slice::from_ref(batch)));
            let size =
                if is_mixed { format!(" of {}", job.sheet_title(batch)) } else { String::new() };
            text += &format!("Pattern {number}: {sheets}{size}, {share:.2}% used\n");
        }
        text += &cut_order::cuts(job, batch);
        if !report.is_plan() {
            text += &cut_order::uncut(job, &batch.pattern.counts(job.instance()));
        }
    }
    text += &cut_order::skipped(job);
    text += rounding_remark(&text);
    text
}

/// What the mark of a rounded size means, if the text has one.
pub(super) fn rounding_remark(text: &str) -> &'static str {
    let is_marked =
        text.split('~').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if is_marked { "\nA size with ~ is rounded. JSON and CSV have it exactly.\n" } else { "" }
}

fn of_sheet(report: &Report, value: u64, bound: Option<u64>) -> Vec<String> {
    let (job, time) = (report.job, duration(report.elapsed));
    let verdict = match bound {
        None => "valid".to_owned(),
        Some(bound) if bound == value => format!("proved optimal in {time}"),
        Some(bound) => format!(
            "not proved: stopped after {time} with bound {}, gap {}",
            job.value(bound).as_upper_bound(),
            gap(value, bound)
        ),
    };
    let pieces = counted(
        report.batches.iter().map(|batch| piece_count(&batch.pattern)).sum::<u128>(),
        "piece",
    );
    let share = job.used_share(&report.batches);
    vec![
        format!("Value {}, {verdict}", job.value(value)),
        format!("{pieces} on {share:.2}% of the {} sheet", job.sheet_extent(0)),
        sawing(report),
    ]
}

fn of_order(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> Vec<String> {
    let job = report.job;
    let is_by_cost = job.order.sheets().len() > 1;
    let mut head = counted(report.sheets(), "sheet");
    if !is_by_cost {
        head += &format!(" of {}", job.sheet_extent(0));
    }
    if is_by_cost || job.has_costs {
        head +=
            &format!(", {} {}", if job.has_costs { "cost" } else { "area" }, job.cost_text(cost));
    }
    head += &match bounds {
        None => ", valid".to_owned(),
        Some(PlanBounds { is_optimal: true, .. }) => ", proved optimal".to_owned(),
        Some(bounds) if is_by_cost => {
            format!(", not proved: none is below {}", job.cost_text(bounds.cost))
        }
        Some(bounds) => format!(", not proved: at least {} are needed", bounds.sheets),
    };
    let mut lines = vec![head];
    if job.is_mixed() {
        let purchases = report.purchases().into_iter();
        lines.extend(
            purchases.map(|(count, batch)| format!("  {count} x {}", job.sheet_title(batch))),
        );
    }
    let mut facts = format!("{:.2}% used", job.used_share(&report.batches));
    if let Some(bounds) = bounds {
        // A lower bound is rounded down, but for the error of its floats.
        let lp = (bounds.lp.max(0.0) * 1e4 + 1e-4).floor() / 1e4;
        facts += &format!("; LP bound {lp:.4}; {}", duration(report.elapsed));
    }
    lines.extend([facts, sawing(report)]);
    if let Some(offcut) = job.order.offcut(&report.batches, &job.options) {
        lines.push(format!(
            "Largest offcut: {}, from pattern {}",
            job.extent(offcut.length, offcut.width),
            offcut.batch + 1
        ));
    }
    if let count @ 1.. = job.skipped().len() {
        lines.push(format!(
            "Not cut, as they fit no sheet: {}, listed at the end",
            counted(count as u64, "item")
        ));
    }
    lines.extend(bounds.map(|bounds| scope_of_proof(report, bounds)));
    lines
}

fn scope_of_proof(report: &Report, bounds: PlanBounds) -> String {
    let stages = match report.job.options.rules.pattern_type {
        PatternType::TwoStage => "two stages of cuts: strips, then pieces",
        PatternType::ThreeStage => "three stages of cuts: strips, then stacks, then pieces",
        PatternType::TShape => "T-shapes: a head cut, then two stages on each side of it",
        PatternType::Guillotine => "guillotine cuts in any number of stages",
        own @ PatternType::Groups(_) => &format!("{own} patterns: strips, crosscut in groups"),
    };
    match report.sheets() <= bounds.any_cut {
        true if report.job.order.sheets().len() == 1 => {
            "No way of cutting needs fewer sheets.".to_owned()
        }
        true => {
            format!("No way of cutting needs fewer sheets. The bound on the cost is for {stages}.")
        }
        false => format!(
            "The proof is for {stages}. Any way of cutting takes at least {}.",
            counted(bounds.any_cut, "sheet")
        ),
    }
}

fn sawing(report: &Report) -> String {
    let job = report.job;
    let cuts = job.order.cuts(&report.batches, &job.options);
    let unit = job.unit().map_or_else(String::new, |unit| format!(" {unit}"));
    let most = report.batches.iter().filter_map(|batch| job.stages(&batch.pattern)).max();
    let stages = most.map_or_else(String::new, |most| {
        format!(
            " in {}{}",
            if report.batches.len() > 1 { "up to " } else { "" },
            counted(most as u64, "stage")
        )
    });
    format!(
        "{}{stages}, {}{unit} long in all",
        counted(cuts.count, "cut"),
        job.reading(cuts.length)
    )
}

/// How far `value` is below `bound`, as a share of `bound`, rounded up so that no gap shows as 0.
pub(crate) fn gap(value: u64, bound: u64) -> String {
    let thousandths = (u128::from(bound - value) * 100_000).div_ceil(bound.max(1).into());
    format!("{}.{:03}%", thousandths / 1000, thousandths % 1000)
}

pub(crate) fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}
