//! A label for each piece, in the order of cutting, on pages of two by seven.

use super::{Report, escape};
use crate::Placement;
use crate::formats::Job;
use crate::formats::text::shortened;

const PER_PAGE: usize = 14;
/// More than a label has room for.
const NAME_CHARACTERS: usize = 120;
const DETAIL_CHARACTERS: usize = 240;

pub(super) fn pages(report: &Report) -> String {
    let (job, mut labels, mut sheet) = (report.job, Vec::new(), 0_u64);
    for batch in report.batches.iter().filter(|batch| batch.pattern.uses().next().is_some()) {
        let board = escape(&job.board(batch));
        let pieces = batch.pattern.placements(job.instance(), &job.options);
        let texts: Vec<_> = pieces.map(|piece| around_the_sheet(job, &piece, &board)).collect();
        for _ in (0..batch.sheets).take_while(|_| !texts.is_empty()) {
            sheet += 1;
            labels.extend(texts.iter().map(|(before, after)| format!("{before}{sheet}{after}")));
        }
    }
    let page = |labels: &[String]| {
        format!("<section class=\"labels\"><div>\n{}</div></section>\n", labels.concat())
    };
    labels.chunks(PER_PAGE).map(page).collect()
}

/// The label before the number of its sheet, and after it.
fn around_the_sheet(job: &Job, piece: &Placement, board: &str) -> (String, String) {
    let (entry, item) = (&job.items[piece.item], &job.order.items()[piece.item]);
    let name = match item.name() {
        Some(name) => {
            format!("#{} <bdi>{}</bdi>", entry.number, escape(&shortened(name, NAME_CHARACTERS)))
        }
        None => format!("Part {}", entry.number),
    };
    let detail = |(heading, text): &(String, String)| {
        if heading.is_empty() { text.clone() } else { format!("{heading}: {text}") }
    };
    let details =
        shortened(&Vec::from_iter(entry.details.iter().map(detail)).join("; "), DETAIL_CHARACTERS);
    let size = job.extent(item.length(), item.width());
    // A sheet's grain runs along its length.
    let grain = job.reading(piece.length) + if piece.rotated { " (turned)" } else { "" };
    (
        format!(
            r#"<div class="label"><b>{name}</b><p><strong>{size}</strong> <bdi>{board}</bdi></p><p>Sheet "#
        ),
        format!(
            ", strip {}. Grain along {grain}</p><small>{}</small></div>\n",
            piece.strip + 1,
            escape(&details)
        ),
    )
}
