//! The pieces that a result leaves out.

use super::Report;
use crate::{Job, counted};

/// Of a benchmark's unnamed items, so many are listed.
const LISTED_ITEMS: usize = 200;
const NAME_CHARACTERS: usize = 60;

fn line(job: &Job, item: usize, pieces: Option<u64>) -> String {
    let pieces = pieces.map_or("any".to_owned(), |own| own.to_string());
    format!("  {pieces} x {} ({})\n", job.label(item, NAME_CHARACTERS), job.size_of(item))
}

/// What one sheet or the stock does not give, and the items that an order has skipped.
pub(super) fn text(report: &Report) -> String {
    let (job, items) = (report.job, report.job.order.items());
    let left = match report.batches.first().filter(|_| !report.is_plan()) {
        Some(batch) => {
            let counts = batch.pattern.counts(job.instance()).into_iter().enumerate();
            counts
                .filter_map(|(item, count)| Some((item, items[item].demand()? - count)))
                .filter(|own| own.1 > 0)
                .collect()
        }
        None => report.uncut.clone(),
    };
    // People's own lists are named and are given in full; a benchmark's would bury the result.
    let is_named = items.iter().any(|item| item.name().is_some());
    let listed = if is_named { left.len() } else { left.len().min(LISTED_ITEMS) };
    let mut lines: String =
        left[..listed].iter().map(|&(item, pieces)| line(job, item, Some(pieces))).collect();
    lines.extend(
        (listed < left.len())
            .then(|| format!("  and {}\n", counted((left.len() - listed) as u64, "more item"))),
    );
    let skipped =
        job.skipped.iter().flatten().map(|&(item, demand)| line(job, item, demand)).collect();
    let section = |(title, lines): (&str, String)| {
        if lines.is_empty() { lines } else { format!("\n{title}:\n{lines}") }
    };
    [("Left uncut", lines), ("Not cut", skipped)].map(section).concat()
}
