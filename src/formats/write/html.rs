//! One page to print, with nothing to load: what to buy, each pattern with its cuts, and the labels.

use super::svg::Drawing;
use super::{Outcome, Report, cut_order, escape, labels, refuse_more_pieces, text};
use crate::formats::text::shortened;
use crate::formats::{Refusal, counted};

/// About 3,600 pages of labels.
const MAX_PIECES: u128 = 50_000;
const STYLE: &str = include_str!("printout.css");

pub(super) fn document(report: &Report) -> Result<String, Refusal> {
    refuse_more_pieces(&report.batches, MAX_PIECES, "a printout")?;
    let (patterns, labels) = (patterns(report)?, labels::pages(report));
    let summary = summary(report, text::rounding_remark(&patterns));
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cutting plan</title>
<style>
{STYLE}</style>
</head>
<body>
<div class="printout">
{summary}{patterns}{labels}</div>
</body>
</html>
"#
    ))
}

fn summary(report: &Report, remark: &str) -> String {
    let (job, whole) = (report.job, text::summary(report));
    // The indented lines are those of the table.
    let mut lines = whole.lines().filter(|line| !line.starts_with(' ')).map(escape);
    let head = lines.next().unwrap_or_default();
    let facts: String = lines.map(|line| format!("<p>{line}</p>\n")).collect();
    let uncut = match report.batches.first().filter(|_| !report.is_plan()) {
        Some(batch) => cut_order::uncut(job, &batch.pattern.counts(job.instance())),
        None => cut_order::skipped(job),
    };
    let (table, uncut) = (purchases(report), steps(&(uncut + remark)));
    format!("<section class=\"overview\">\n<h1>{head}</h1>\n{table}{facts}{uncut}</section>\n")
}

fn purchases(report: &Report) -> String {
    let job = report.job;
    let row = |tag: &str, cells: [&str; 6]| {
        let cells = cells.iter().take(if job.has_costs { 6 } else { 4 });
        let cells: String = cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let mut rows = row("th", ["Sheets", "Size", "Material", "Name", "Each", "Cost"]);
    for (count, batch) in report.purchases() {
        let (stock, size) = (&job.order.sheets()[batch.size], job.sheet_extent(batch.size));
        let (material, name) = (job.board(batch), shortened(stock.name().unwrap_or(""), 100));
        let [each, cost] = [1, count].map(|count| job.cost_text(count * u128::from(stock.cost())));
        rows += &row("td", [&count.to_string(), &size, &material, &name, &each, &cost]);
    }
    if let Outcome::Order { cost, .. } = report.outcome {
        rows +=
            &row("th", [&report.sheets().to_string(), "in all", "", "", "", &job.cost_text(cost)]);
    }
    format!("<table>\n{rows}</table>\n")
}

fn patterns(report: &Report) -> Result<String, Refusal> {
    let (drawing, mut out, mut before) = (Drawing::new(report), String::new(), 0_u64);
    for (index, batch) in report.batches.iter().enumerate() {
        let sheets = match batch.sheets {
            1 => format!("Sheet {}", before.saturating_add(1)),
            count => format!(
                "Sheets {} to {}: {}, all alike",
                before.saturating_add(1),
                before.saturating_add(count),
                counted(count, "sheet")
            ),
        };
        before = before.saturating_add(batch.sheets);
        let diagram = drawing.element(index..index + 1, &format!("waste-{index}"))?;
        let cuts = steps(&cut_order::cuts(report.job, batch));
        out += &format!(
            "<section class=\"pattern\">\n<h2>{sheets}</h2>\n{diagram}<div class=\"cuts\">\n{cuts}</div>\n</section>\n"
        );
    }
    Ok(out)
}

/// Text of headings, each with its steps indented.
fn steps(text: &str) -> String {
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty()).collect();
    let group = |lines: &[&str]| {
        let steps: String = lines[1..]
            .iter()
            .map(|line| format!("<li>{}</li>", escape(line.trim_start())))
            .collect();
        match steps.as_str() {
            "" => format!("<p>{}</p>\n", escape(lines[0])),
            _ => format!("<div><h3>{}</h3><ol>{steps}</ol></div>\n", escape(lines[0])),
        }
    };
    lines.chunk_by(|_, next| next.starts_with(' ')).map(group).collect()
}
