//! One page to print, with nothing to load: what to buy, each pattern with its cuts, and the labels.

use std::collections::BTreeMap;

use super::document::Document;
use super::layout::{Section, table};
use super::offcuts::Offcuts;
use super::report::{Outcome, Purchase, Report};
use super::svg::Drawing;
use super::words::{escape, or_empty, rounding_remark};
use super::{banding, labels};
use crate::Refusal;
use crate::text::shortened;
use twocut_problem::Form;

/// These make about 3,600 pages of labels.
const MAX_PIECES: u128 = 50_000;
/// The page holds its own style sheet.
const STYLE: &str = include_str!("printout.css");

impl Report<'_> {
    /// One self-contained page to print: what to buy, each pattern with its cuts, and a label for each piece.
    ///
    /// # Errors
    /// There are over 50,000 pieces.
    pub fn html(&self) -> Result<String, Refusal> {
        self.refuse_more_pieces(MAX_PIECES, "a printout")?;
        let offcuts = Offcuts::of(self);
        let document = Document::of(self, &offcuts);
        let drawing = Drawing::new(self, &offcuts);
        let mut patterns = String::new();
        for (index, pattern) in document.patterns.iter().enumerate() {
            let form = self.job.form(&self.batches[index]);
            let heading = escape(&pattern.sheets);
            let diagram = drawing.inline(index)?;
            let cuts: String = pattern.steps.iter().map(section).collect();
            patterns += &format!(
                "<section class=\"pattern {form}\">\n<h2>{heading}</h2>\n{diagram}<div class=\"cuts\">\n{cuts}</div>\n</section>\n"
            );
        }
        let title = escape(document.summary.title.as_deref().unwrap_or("Cutting plan"));
        let overview = overview(self, document, rounding_remark(&patterns));
        let labels = labels::pages(self, &offcuts);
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
{overview}{patterns}</div>
{labels}</div>
</body>
</html>
"#
        ))
    }
}

fn overview(report: &Report, document: Document, remark: Option<&str>) -> String {
    let Document { summary, left_uncut, not_cut, .. } = document;
    let headline = escape(&summary.headline.text.unwrap_or_default());
    let mut body = match summary.title {
        Some(title) => format!("<h1>{}</h1>\n<h2>{headline}</h2>\n", escape(&title)),
        None => format!("<h1>{headline}</h1>\n"),
    };
    body += &purchases(report);
    let facts = summary.facts.into_iter().filter_map(|fact| fact.text);
    body.extend(summary.rack.into_iter().chain(facts).map(|line| paragraph(&line)));
    body.extend(left_uncut.iter().chain(&not_cut).map(section));
    body.extend(remark.map(paragraph));
    format!("<section class=\"overview\">\n{body}{}</section>\n", checklist(report))
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escape(text))
}

fn each_in(tag: &str, texts: &[impl AsRef<str>]) -> String {
    texts.iter().map(|text| format!("<{tag}>{}</{tag}>", escape(text.as_ref()))).collect()
}

fn section(Section { heading, lines }: &Section) -> String {
    if lines.is_empty() {
        return paragraph(heading);
    }
    format!("<div><h3>{}</h3><ol>{}</ol></div>\n", escape(heading), each_in("li", lines))
}

fn row(tag: &str, cells: &[impl AsRef<str>]) -> String {
    format!("<tr>{}</tr>\n", each_in(tag, cells))
}

/// What to buy and what to take from the rack, with the cost of each material.
fn purchases(report: &Report) -> String {
    let job = report.job;
    let all = report.purchases();
    let row = |tag: &str, cells: [&str; 6]| row(tag, &cells[..if job.has_costs { 6 } else { 4 }]);
    let mut rows = row("th", ["Take", "Size", "Material", "Name", "Each", "Cost"]);
    for of_a_material in
        all.chunk_by(|a, b| a.batch.material(&job.order) == b.batch.material(&job.order))
    {
        let mut total = 0;
        for &Purchase { count, batch } in of_a_material {
            let stock = &job.order.sheets()[batch.size];
            let units = if job.form(batch) == Form::Roll { job.sheet(batch).length() } else { 1 };
            let each = u128::from(stock.cost()) * u128::from(units);
            let origin = if job.sheets[batch.size].is_offcut() { " from the rack" } else { "" };
            let amount = job.amount(count, batch) + origin;
            let size = job.sheet_extent(batch.size);
            let name = shortened(stock.name().unwrap_or(""), 100);
            let [price, cost] = [each, count * each].map(|steps| job.cost_text(steps));
            rows += &row("td", [&amount, &size, &job.board(batch), &name, &price, &cost]);
            total += count * each;
        }
        if job.has_costs && (2..all.len()).contains(&of_a_material.len()) {
            let board = job.board(of_a_material[0].batch);
            rows += &row("th", ["", "", &board, "", "", &job.cost_text(total)]);
        }
    }
    if let Outcome::Order { cost, .. } = report.outcome {
        rows += &row("th", [&report.stock_count(), "in all", "", "", "", &job.cost_text(cost)]);
    }
    format!("<table>\n{rows}</table>\n")
}

/// Each part that is cut, with a box to tick and the sheets that it is on.
fn checklist(report: &Report) -> String {
    let job = report.job;
    let mut places = BTreeMap::new();
    for (batch, numbers) in report.numbered_batches("-") {
        for (item, _) in batch.pattern.uses().filter(|&(_, count)| count > 0) {
            let (_, sheets) = places.entry(item).or_insert((batch, Vec::new()));
            sheets.extend((sheets.last() != Some(&numbers)).then(|| numbers.clone()));
        }
    }
    let part = |(item, count): (usize, u128)| {
        let (batch, sheets) = &places[&item];
        vec![
            "☐".to_owned(),
            job.numbered(item, 60),
            count.to_string(),
            job.size_of(item),
            or_empty(job.finished_size_of(item)),
            job.board(batch),
            banding::of_item(&job.items[item]),
            sheets.join(", "),
        ]
    };
    let headings = ["", "Part", "Number", "Cut size", "Finished", "Material", "Edges", "On"];
    let lines = table(&headings, 0, report.pieces().into_iter().map(part).collect());
    let rows: String = lines[1..].iter().map(|cells| row("td", cells)).collect();
    format!("<h2>Parts</h2>\n<table class=\"checklist\">\n{}{rows}</table>\n", row("th", &lines[0]))
}
