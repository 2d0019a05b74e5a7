//! The report that a person reads: the result and its proof first, then the cuts.

use std::time::Duration;

use super::offcuts::Offcuts;
use super::{Outcome, PlanBounds, Report, banding, piece_count, steps, uncut, view};
use crate::counted;
use crate::text::shortened;
use twocut_problem::{Batch, Form, PatternType, StoppedBy};

pub(super) fn summary(report: &Report) -> String {
    let mut lines = match report.outcome {
        Outcome::Sheet { value, bound } => of_sheet(report, value, bound),
        Outcome::Order { cost, bounds } => of_order(report, cost, bounds),
    };
    let bands = banding::lengths(report).into_iter();
    lines.extend(bands.map(|(band, length)| {
        format!(
            "Edge banding: {} of {}",
            banding::long_length(report.job, length),
            shortened(band, 60)
        )
    }));
    let cause = report.stopped_by.and_then(|own| match own {
        StoppedBy::Exhausted => Some("no method was left that could prove more"),
        StoppedBy::Memory => Some("a proof would take more memory than the limit allows"),
        StoppedBy::Depth => Some("a proof would have to go through too many pieces in one strip, or too many strips or stages"),
        _ => None,
    });
    lines.extend(cause.map(|own| format!("The run ended by itself, as {own}.")));
    lines.splice(
        1..1,
        report.job.title.iter().map(|title| format!("Job: {}", shortened(title, 200))),
    );
    lines.iter().chain(&report.remarks).map(|line| format!("{line}\n")).collect()
}

pub(super) fn whole(report: &Report) -> String {
    let (job, mut text) = (report.job, summary(report));
    let (is_mixed, offcuts) = (job.is_mixed(), Offcuts::of(report));
    for (batch, number) in report.batches.iter().zip(1..) {
        text.push('\n');
        if report.is_plan() {
            let (sheets, share) = (
                amount(report, batch.sheets.into(), batch),
                job.used_share(std::slice::from_ref(batch)),
            );
            let size =
                if is_mixed { format!(" of {}", job.sheet_title(batch)) } else { String::new() };
            text += &format!("Pattern {number}: {sheets}{size}, {share:.2}% used\n");
        }
        text += &steps::text(job, batch, &offcuts);
    }
    text += &uncut::text(report);
    text += rounding_remark(&text);
    text
}

/// So many of a batch's stock: "3 sheets", "1 bar", or "19200 mm of roll".
pub(super) fn amount(report: &Report, count: u128, batch: &Batch) -> String {
    let job = report.job;
    match job.form(batch) {
        Form::Roll => format!(
            "{}{} of roll",
            job.reading(count * u128::from(job.sheet(batch).length())),
            job.unit_suffix()
        ),
        form => counted(count, &form.to_string()),
    }
}

/// What the mark of a rounded size means, if the text has one.
pub(super) fn rounding_remark(text: &str) -> &'static str {
    let is_marked =
        text.split('~').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if is_marked {
        "\nA size with ~ is rounded. JSON and CSV have more of its digits.\n"
    } else {
        ""
    }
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
        format!("{pieces} on {share:.2}% of the {} {}", job.sheet_extent(0), job.sheets[0].form),
        sawing(report),
    ]
}

fn of_order(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> Vec<String> {
    let job = report.job;
    let is_by_cost = job.order.sheets().len() > 1;
    let length = report.length().filter(|_| !is_by_cost);
    let mut head = match length {
        Some(length) => format!(
            "{}{} of a roll {}",
            job.reading(length),
            job.unit_suffix(),
            job.sheet_extent(0)
        ),
        None if is_by_cost => report.stock_count(),
        None => format!("{} of {}", report.stock_count(), job.sheet_extent(0)),
    };
    if is_by_cost || job.has_costs {
        head += &format!(
            ", {} {}",
            if job.has_costs {
                "cost"
            } else if job.sheets.iter().all(|own| own.form == Form::Bar) {
                "length"
            } else {
                "area"
            },
            job.cost_text(cost)
        );
    }
    head += &match bounds {
        _ if !report.uncut.is_empty() => {
            format!(
                ", partial: the stock does not give {}",
                counted(report.uncut.iter().map(|own| u128::from(own.1)).sum::<u128>(), "piece")
            )
        }
        None => ", valid".to_owned(),
        Some(PlanBounds { is_optimal: true, .. }) => ", proved optimal".to_owned(),
        Some(bounds) if is_by_cost => {
            format!(", not proved: none is below {}", job.cost_text(bounds.cost))
        }
        Some(PlanBounds { length: Some(least), .. }) => {
            format!(", not proved: at least {} are needed", job.reading(least))
        }
        Some(bounds) => format!(", not proved: at least {} are needed", bounds.sheets),
    };
    let mut lines = vec![head];
    let is_offcut = |batch: &&Batch| job.sheets[batch.size].is_offcut();
    let offcuts: u128 =
        report.batches.iter().filter(is_offcut).map(|batch| u128::from(batch.sheets)).sum();
    if offcuts > 0 {
        lines.push(format!(
            "{} to buy, and {} from the rack:",
            u128::from(report.sheets()) - offcuts,
            counted(offcuts, "offcut")
        ));
    }
    if job.is_mixed() {
        lines.extend(report.purchases().into_iter().map(|(count, batch)| {
            let count = if job.form(batch) == Form::Roll {
                amount(report, count, batch) + ","
            } else {
                format!("{count} x")
            };
            format!(
                "  {count} {}{}",
                job.sheet_title(batch),
                if is_offcut(&batch) { ", an offcut" } else { "" }
            )
        }));
    }
    lines.push(format!("Read: {}", view::totals(job.items.iter())));
    let mut facts = format!("{:.2}% used", job.used_share(&report.batches));
    if let Some(bounds) = bounds {
        // A lower bound is rounded down, but for the error of its floats.
        let lp = (bounds.lp.max(0.0) * 1e4 + 1e-4).floor() / 1e4;
        facts.extend(
            (!job.is_from_a_shop() && bounds.length.is_none())
                .then(|| format!("; LP bound {lp:.4}")),
        );
        facts += &format!("; {}", duration(report.elapsed));
    }
    lines.extend([facts, sawing(report)]);
    if let Some(offcut) = job.order.offcut(&report.batches, &job.options) {
        lines.push(format!(
            "Largest offcut: {}, from pattern {}",
            job.extent(job.form(&report.batches[offcut.batch]), offcut.length, offcut.width),
            offcut.batch + 1
        ));
    }
    if let count @ 1.. = job.skipped().len() {
        lines.push(format!(
            "Not cut, as they fit no sheet: {}, listed at the end",
            counted(count as u64, "item")
        ));
    }
    lines.extend(
        bounds
            .filter(|_| report.uncut.is_empty())
            .and_then(|bounds| scope_of_proof(report, bounds, offcuts > 0)),
    );
    lines
}

fn scope_of_proof(report: &Report, bounds: PlanBounds, has_offcuts: bool) -> Option<String> {
    let stages = match report.job.options.rules.pattern_type {
        PatternType::TwoStage => "two stages of cuts: strips, then pieces",
        PatternType::ThreeStage => "three stages of cuts: strips, then stacks, then pieces",
        PatternType::TShape => "T-shapes: a head cut, then two stages on each side of it",
        PatternType::Guillotine => "guillotine cuts in any number of stages",
        own @ PatternType::Groups(_) => &format!("{own} patterns: strips, crosscut in groups"),
    };
    let forms = || report.batches.iter().map(|batch| report.job.form(batch));
    // Bars are cut in only one way. A count of sheets says little where some are offcuts, bars or rolls.
    forms().find(|&own| own != Form::Bar)?;
    Some(match report.sheets() <= bounds.any_cut {
        _ if has_offcuts || forms().any(|own| own != Form::Sheet) => {
            format!("The proof is for {stages}.")
        }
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
    })
}

fn sawing(report: &Report) -> String {
    let job = report.job;
    let cuts = job.order.cuts(&report.batches, &job.options);
    if report.batches.iter().all(|batch| job.form(batch) == Form::Bar) {
        return counted(cuts.count, "cut");
    }
    let unit = job.unit_suffix();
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
pub fn gap(value: u64, bound: u64) -> String {
    let thousandths = (u128::from(bound - value) * 100_000).div_ceil(bound.max(1).into());
    format!("{}.{:03}%", thousandths / 1000, thousandths % 1000)
}

#[doc(hidden)]
pub fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}
