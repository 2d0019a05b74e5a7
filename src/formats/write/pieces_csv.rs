//! Every piece with its sheet, strip, position and size.

use std::io::{self, Write};

use super::csv::byte_order_mark;
use super::report::{Report, piece_count};
use crate::text::guarded;

/// Every list has these columns.
const COLUMNS: [&str; 9] =
    ["sheet", "strip", "item", "name", "x", "y", "length", "width", "rotated"];
/// These columns follow where the sheets differ.
const SHEET_COLUMNS: [&str; 3] = ["sheet_length", "sheet_width", "material"];

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let job = report.job;
    let is_mixed = job.is_mixed();
    let has_stacks = !job.options.rules.pattern_type.has_plain_strips();
    let items = job.order.items();
    let names = Vec::from_iter(items.iter().map(|item| guarded(item.name().unwrap_or(""))));
    let is_ascii = report.pieces().into_keys().all(|item| {
        names[item].is_ascii() && (!is_mixed || items[item].material().is_none_or(str::is_ascii))
    });
    out.write_all(byte_order_mark(is_ascii).as_bytes())?;

    let mut writer = csv::Writer::from_writer(out);
    let sheet_columns = SHEET_COLUMNS.iter().filter(|_| is_mixed);
    writer
        .write_record(COLUMNS.iter().chain(sheet_columns).chain(has_stacks.then_some(&"stack")))?;
    let size = |steps: u64| job.size(steps).to_string();
    // A bar and its pieces have the width of their parts.
    let width = |item: usize, steps: u64| match job.parts[item] {
        [[_, width], _] if job.on_bars[item] => width.to_string(),
        _ => size(steps),
    };
    for numbered in report.numbered_batches().filter(|numbered| piece_count(numbered.batch) > 0) {
        let sheet = job.sheet(numbered.batch);
        let material = guarded(numbered.batch.material(&job.order).unwrap_or(""));
        for sheet_number in numbered.first_sheet..=numbered.last_sheet {
            for piece in job.placements(numbered.batch) {
                let mut cells = vec![
                    sheet_number.to_string(),
                    (piece.strip + 1).to_string(),
                    piece.item.to_string(),
                    names[piece.item].clone(),
                    size(piece.x),
                    size(piece.y),
                    size(piece.length),
                    width(piece.item, piece.width),
                    piece.rotated.to_string(),
                ];
                if is_mixed {
                    cells.extend([size(sheet.length()), width(piece.item, sheet.width())]);
                    cells.push(material.clone());
                }
                cells.extend(has_stacks.then(|| (piece.stack + 1).to_string()));
                writer.write_record(cells)?;
            }
        }
    }
    writer.flush()
}
