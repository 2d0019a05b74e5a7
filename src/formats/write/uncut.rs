//! The pieces that a result leaves out.

use super::layout::Section;
use super::names::NAME_CHARACTERS;
use super::report::Report;
use crate::text::shortened;
use crate::{Job, NotCut, counted, printable};

/// Of a benchmark's unnamed items, so many are listed.
const LISTED_ITEMS: usize = 200;

fn line(job: &Job, item: usize, pieces: Option<u64>) -> String {
    let pieces = pieces.map_or("any".to_owned(), |count| count.to_string());
    format!("{pieces} x {} ({})", job.part_name(item, NAME_CHARACTERS), job.size_of(item))
}

/// What one sheet or the stock does not give.
pub(super) fn left_uncut(report: &Report) -> Option<Section> {
    let job = report.job;
    let items = job.order.items();
    let left = match report.batches.first().filter(|_| !report.is_plan()) {
        Some(batch) => {
            let counts = batch.pattern.counts(job.instance()).into_iter().enumerate();
            let left = counts.filter_map(|(item, cut)| Some((item, items[item].demand()? - cut)));
            left.filter(|&(_, pieces)| pieces > 0).collect()
        }
        None => report.uncut.clone(),
    };
    // People's own lists are named and are given in full; a benchmark's would bury the result.
    let is_named = items.iter().any(|item| item.name().is_some());
    let (listed, rest) =
        left.split_at(if is_named { left.len() } else { left.len().min(LISTED_ITEMS) });
    let mut lines =
        Vec::from_iter(listed.iter().map(|&(item, pieces)| line(job, item, Some(pieces))));
    if !rest.is_empty() {
        lines.push(format!("and {}", counted(rest.len() as u64, "more item")));
    }
    Section::listing("Left uncut", lines)
}

/// The rows of the list that are in no pattern, and the items that an order has skipped.
pub(super) fn not_cut(job: &Job) -> Option<Section> {
    let skipped = job.skipped.iter().flatten().map(|&(item, demand)| line(job, item, demand));
    let row = |row: &NotCut| {
        let name = row.name.as_deref().map(|name| shortened(name, NAME_CHARACTERS));
        let place = match (name, row.line) {
            (Some(name), Some(line)) => format!("{name} (line {line})"),
            (None, Some(line)) => format!("Line {line}"),
            (name, None) => name.unwrap_or_else(|| "A row".to_owned()),
        };
        format!("{place}: {}", printable(&row.cause))
    };
    Section::listing("Not cut", job.not_cut.iter().map(row).chain(skipped).collect())
}
