//! Every piece with its sheet, strip, position and size.

use std::io::{self, Write};

use super::content::{Content, collected};
use super::csv::mark;
use super::report::{Report, piece_count};
use crate::text::guarded;
use crate::{Job, Refusal};
use twocut_problem::Batch;

/// About what a spreadsheet can open.
const MAX_PIECES: u128 = 1_000_000;
/// Every list has these columns.
const COLUMNS: [&str; 9] =
    ["sheet", "strip", "item", "name", "x", "y", "length", "width", "rotated"];
/// Only where the sheets differ.
const SHEET_COLUMNS: [&str; 3] = ["sheet_length", "sheet_width", "material"];

impl Report<'_> {
    /// Every piece with its sheet, position and size.
    ///
    /// # Errors
    /// There are over a million pieces.
    pub fn csv(&self) -> Result<String, Refusal> {
        list(self).map(collected)
    }
}

#[doc(hidden)]
pub fn list<'a>(report: &'a Report) -> Result<Content<'a>, Refusal> {
    report.refuse_more_pieces(MAX_PIECES, "the list")?;
    Ok(Box::new(|out| write(report.job, &report.batches, out)))
}

fn write(job: &Job, batches: &[Batch], out: &mut dyn Write) -> io::Result<()> {
    let names =
        Vec::from_iter(job.order.items().iter().map(|item| guarded(item.name().unwrap_or(""))));
    let is_mixed = job.is_mixed();
    let has_stacks = !job.options.rules.pattern_type.has_plain_strips();
    let used =
        batches.iter().flat_map(|batch| batch.pattern.uses()).map(|(item, _)| &names[item][..]);
    let materials =
        batches.iter().filter_map(|batch| batch.material(&job.order)).filter(|_| is_mixed);
    out.write_all(mark(used.chain(materials)).as_bytes())?;

    let mut writer = csv::Writer::from_writer(out);
    let of_the_sheet = SHEET_COLUMNS.iter().filter(|_| is_mixed);
    writer
        .write_record(COLUMNS.iter().chain(of_the_sheet).chain(has_stacks.then_some(&"stack")))?;
    let mut number = 0_u64;
    for batch in batches.iter().filter(|batch| piece_count(&batch.pattern) > 0) {
        let sheet = job.sheet(batch);
        // A bar has the width of its parts.
        let width_of = |item: usize, steps| {
            if job.on_bars[item] { job.parts[item][0][1] } else { job.size(steps) }
        };
        let material = guarded(batch.material(&job.order).unwrap_or(""));
        for _ in 0..batch.sheets {
            number += 1;
            for piece in job.placements(batch) {
                let mut cells = Vec::from(
                    [number, piece.strip + 1, piece.item as u64].map(|count| count.to_string()),
                );
                cells.push(names[piece.item].clone());
                cells.extend(
                    [piece.x, piece.y, piece.length].map(|steps| job.size(steps).to_string()),
                );
                cells.extend([
                    width_of(piece.item, piece.width).to_string(),
                    piece.rotated.to_string(),
                ]);
                if is_mixed {
                    let sides = [job.size(sheet.length()), width_of(piece.item, sheet.width())];
                    cells.extend(sides.map(|side| side.to_string()));
                    cells.push(material.clone());
                }
                cells.extend(has_stacks.then(|| (piece.stack + 1).to_string()));
                writer.write_record(cells)?;
            }
        }
    }
    writer.flush()
}
