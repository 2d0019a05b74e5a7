//! Every piece with its sheet, strip, position and size.

use super::csv::{cell, marked};
use super::piece_count;
use super::refuse_more_pieces;
use crate::formats::{Job, Refusal};
use crate::{Batch, PatternType};

/// About what a spreadsheet can open.
const MAX_PIECES: u128 = 1_000_000;
const COLUMNS: &str = "sheet,strip,item,name,x,y,length,width,rotated";
/// Only where the sheets differ.
const SHEET_COLUMNS: &str = ",sheet_length,sheet_width,material";

pub(super) fn list(job: &Job, batches: &[Batch]) -> Result<String, Refusal> {
    refuse_more_pieces(batches, MAX_PIECES, "the list")?;
    let names: Vec<String> =
        job.order.items().iter().map(|item| cell(item.name().unwrap_or(""))).collect();
    let is_mixed = job.is_mixed();
    let has_stacks = match job.options.pattern_type {
        PatternType::TwoStage => false,
        PatternType::ThreeStage | PatternType::TShape | PatternType::Groups(_) => true,
    };
    let mut text = COLUMNS.to_owned() + if is_mixed { SHEET_COLUMNS } else { "" };
    text += if has_stacks { ",stack\n" } else { "\n" };
    let mut number = 0_u64;
    for batch in batches.iter().filter(|batch| piece_count(&batch.pattern) > 0) {
        let (sheet, material) =
            (job.sheet(batch.size), cell(batch.material(&job.order).unwrap_or("")));
        let end = match is_mixed {
            true => format!(",{},{},{material}", job.size(sheet.length()), job.size(sheet.width())),
            false => String::new(),
        };
        for _ in 0..batch.sheets {
            number += 1;
            for piece in batch.pattern.placements(job.instance(), &job.options) {
                let [x, y, length, width] =
                    [piece.x, piece.y, piece.length, piece.width].map(|steps| job.size(steps));
                let (strip, item, name, rotated) =
                    (piece.strip + 1, piece.item, &names[piece.item], piece.rotated);
                text += &format!(
                    "{number},{strip},{item},{name},{x},{y},{length},{width},{rotated}{end}"
                );
                text.extend(has_stacks.then(|| format!(",{}", piece.stack + 1)));
                text.push('\n');
            }
        }
    }
    Ok(marked(text))
}
