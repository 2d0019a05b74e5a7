//! One page to print, with nothing to load: what to buy, each pattern with its cuts, and the labels.

use super::choices::Labels;
use super::document::Document;
use super::layout::{Section, Table};
use super::offcuts::Offcuts;
use super::report::Report;
use super::svg::Drawing;
use super::words::{escape, rounding_remark};
use super::{labels, tables};
use crate::Refusal;

/// The page holds its style sheet.
const STYLE: &str = include_str!("printout.css");

pub(super) fn printout(report: &Report, labels: Labels) -> Result<String, Refusal> {
    let offcuts = Offcuts::of(report);
    let drawing = Drawing::new(report, &offcuts, &report.batches)?;
    let document = Document::of(report, &offcuts);
    let mut patterns = String::new();
    for (pattern, numbered) in document.patterns.iter().zip(report.numbered_batches()) {
        let form = report.job.form(numbered.batch);
        let heading = element("h2", &pattern.sheets);
        let diagram = drawing.inline(numbered);
        let cuts: String = pattern.steps.iter().map(section).collect();
        patterns += &format!(
            "<section class=\"pattern {form}\">\n{heading}\n{diagram}<div class=\"cuts\">\n{cuts}</div>\n</section>\n"
        );
    }
    let title = element("title", document.summary.title.as_deref().unwrap_or("Cutting plan"));
    let overview = overview(report, document, rounding_remark(&patterns));
    let labels = labels::pages(report, &offcuts, labels);
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{title}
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

fn overview(report: &Report, document: Document, remark: Option<&str>) -> String {
    let Document { summary, left_uncut, not_cut, .. } = document;
    let headline = summary.headline.text.unwrap_or_default();
    let mut body = match summary.title {
        Some(title) => element("h1", &title) + &element("h2", &headline),
        None => element("h1", &headline),
    };
    body += &table("purchases", &tables::purchases(report));
    let facts = summary.facts.into_iter().filter_map(|fact| fact.text);
    body.extend(summary.rack.into_iter().chain(facts).map(|line| element("p", &line)));
    body.extend(left_uncut.iter().chain(&not_cut).map(section));
    body.extend(remark.map(|remark| element("p", remark)));
    body += &element("h2", "Parts");
    body += &table("checklist", &tables::checklist(report));
    format!("<section class=\"overview\">\n{body}</section>\n")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn elements(tag: &str, texts: &[String]) -> String {
    texts.iter().map(|text| element(tag, text)).collect()
}

fn section(Section { heading, lines }: &Section) -> String {
    if lines.is_empty() {
        return element("p", heading);
    }
    format!("<div>{}<ol>{}</ol></div>\n", element("h3", heading), elements("li", lines))
}

/// The headings come again on every page. A line whose second cell is empty is a total, and is set as a heading.
fn table(class: &str, lines: &Table) -> String {
    let row = |cells: &Vec<String>| {
        let tag = if cells[1].is_empty() { "th" } else { "td" };
        format!("<tr>{}</tr>\n", elements(tag, cells))
    };
    let headings = elements("th", &lines[0]);
    let rows: String = lines[1..].iter().map(row).collect();
    format!("\n<table class=\"{class}\">\n<thead><tr>{headings}</tr></thead>\n{rows}</table>\n")
}
