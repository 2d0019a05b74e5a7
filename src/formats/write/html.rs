//! One page to print, with nothing to load: what to buy, each pattern with its cuts, and the labels.

use std::collections::BTreeMap;

use super::offcuts::Offcuts;
use super::svg::Drawing;
use super::{
    Outcome, Report, banding, capitalised, escape, labels, refuse_more_pieces, text, uncut,
};
use crate::Refusal;
use crate::text::shortened;
use twocut_problem::Form;

/// About 3,600 pages of labels.
const MAX_PIECES: u128 = 50_000;
const STYLE: &str = include_str!("printout.css");

pub(super) fn document(report: &Report) -> Result<String, Refusal> {
    refuse_more_pieces(&report.batches, MAX_PIECES, "a printout")?;
    let offcuts = &Offcuts::of(report);
    let (patterns, labels) = (patterns(report, offcuts)?, labels::pages(report, offcuts));
    let title = report
        .job
        .title
        .as_ref()
        .map_or("Cutting plan".to_owned(), |own| escape(&shortened(own, 200)));
    let summary = summary(report, text::rounding_remark(&patterns));
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<div class="printout">
<div class="sheets">
{summary}{patterns}</div>
{labels}</div>
</body>
</html>
"#
    ))
}

fn summary(report: &Report, remark: &str) -> String {
    let whole = text::summary(report);
    // The indented lines are those of the table, and the title is the heading.
    let mut lines = whole
        .lines()
        .filter(|line| !line.starts_with(' ') && !line.starts_with("Job: "))
        .map(escape);
    let head = lines.next().unwrap_or_default();
    let head = match &report.job.title {
        Some(title) => format!("<h1>{}</h1>\n<h2>{head}</h2>", escape(&shortened(title, 200))),
        None => format!("<h1>{head}</h1>"),
    };
    let facts: String =
        lines.map(|line| format!("<p>{}</p>\n", line.trim_end_matches(':'))).collect();
    let (table, uncut, parts) =
        (purchases(report), steps(&(uncut::text(report) + remark)), checklist(report));
    format!("<section class=\"overview\">\n{head}\n{table}{facts}{uncut}{parts}</section>\n")
}

fn row(tag: &str, cells: &[&str]) -> String {
    let cells: String =
        cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect();
    format!("<tr>{cells}</tr>\n")
}

/// What to buy and what to take from the rack, with the cost of each material.
fn purchases(report: &Report) -> String {
    let (job, all) = (report.job, report.purchases());
    let row = |tag: &str, cells: [&str; 6]| row(tag, &cells[..if job.has_costs { 6 } else { 4 }]);
    let mut rows = row("th", ["Take", "Size", "Material", "Name", "Each", "Cost"]);
    let materials =
        Vec::from_iter(all.chunk_by(|a, b| a.1.material(&job.order) == b.1.material(&job.order)));
    for own in &materials {
        let mut total = 0;
        for &(count, batch) in *own {
            let (stock, size, is_roll) = (
                &job.order.sheets()[batch.size],
                job.sheet_extent(batch.size),
                job.form(batch) == Form::Roll,
            );
            let each = u128::from(stock.cost())
                * if is_roll { job.sheet(batch).length().into() } else { 1 };
            let amount = text::amount(report, count, batch)
                + if job.sheets[batch.size].is_offcut() { " from the rack" } else { "" };
            let (material, name) = (job.board(batch), shortened(stock.name().unwrap_or(""), 100));
            rows += &row(
                "td",
                [
                    &amount,
                    &size,
                    &material,
                    &name,
                    &job.cost_text(each),
                    &job.cost_text(count * each),
                ],
            );
            total += count * each;
        }
        if job.has_costs && materials.len() > 1 && own.len() > 1 {
            rows += &row("th", ["", "", &job.board(own[0].1), "", "", &job.cost_text(total)]);
        }
    }
    if let Outcome::Order { cost, .. } = report.outcome {
        rows += &row("th", [&report.stock_count(), "in all", "", "", "", &job.cost_text(cost)]);
    }
    format!("<table>\n{rows}</table>\n")
}

/// Each part that is cut, with a box to tick and the sheets that it is on.
fn checklist(report: &Report) -> String {
    let (job, mut parts, mut before) =
        (report.job, BTreeMap::<usize, (u128, Vec<String>, String)>::new(), 0);
    for batch in &report.batches {
        let sheets = numbers(&mut before, batch.sheets).replace(" to ", "-");
        for (item, count) in batch.pattern.uses().filter(|own| own.1 > 0) {
            let own = parts.entry(item).or_insert_with(|| (0, Vec::new(), job.board(batch)));
            own.0 += u128::from(count) * u128::from(batch.sheets);
            own.1.extend((own.1.last() != Some(&sheets)).then(|| sheets.clone()));
        }
    }
    let part = |(&item, (count, sheets, board)): (&usize, &(u128, Vec<String>, String))| {
        let finished = job.finished_size_of(item).unwrap_or_default();
        [
            "☐".to_owned(),
            job.numbered(item, 60),
            count.to_string(),
            job.size_of(item),
            finished,
            board.clone(),
            banding::of_item(&job.items[item]),
            sheets.join(", "),
        ]
    };
    let (parts, headings) = (
        Vec::from_iter(parts.iter().map(part)),
        ["", "Part", "Number", "Cut size", "Finished", "Material", "Edges", "On"],
    );
    let used = Vec::from_iter(
        (0..headings.len()).filter(|&at| parts.iter().any(|own| !own[at].is_empty())),
    );
    let rows: String = parts
        .iter()
        .map(|own| row("td", &Vec::from_iter(used.iter().map(|&at| own[at].as_str()))))
        .collect();
    format!(
        "<h2>Parts</h2>\n<table class=\"checklist\">\n{}{rows}</table>\n",
        row("th", &Vec::from_iter(used.iter().map(|&at| headings[at])))
    )
}

/// "3", or "3 to 5", for the next sheets after those `before`.
fn numbers(before: &mut u64, sheets: u64) -> String {
    let first = std::mem::replace(before, before.saturating_add(sheets)).saturating_add(1);
    if sheets == 1 { first.to_string() } else { format!("{first} to {before}") }
}

fn patterns(report: &Report, offcuts: &Offcuts) -> Result<String, Refusal> {
    let (job, drawing, mut out, mut before) =
        (report.job, Drawing::new(report), String::new(), 0_u64);
    for (index, batch) in report.batches.iter().enumerate() {
        let (form, numbers) = (job.form(batch).to_string(), numbers(&mut before, batch.sheets));
        let (plural, alike) = if batch.sheets == 1 {
            ("", String::new())
        } else {
            ("s", format!(", {} alike", batch.sheets))
        };
        let heading = escape(&format!(
            "{}{plural} {numbers}{alike}: {}",
            capitalised(&form),
            job.sheet_title(batch)
        ));
        let (diagram, cuts) =
            (drawing.inline(index, offcuts)?, steps(&super::steps::text(job, batch, offcuts)));
        out += &format!(
            "<section class=\"pattern {form}\">\n<h2>{heading}</h2>\n{diagram}<div class=\"cuts\">\n{cuts}</div>\n</section>\n"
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
