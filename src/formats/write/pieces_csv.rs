//! Every piece with its sheet, strip, position and size.

use super::piece_count;
use crate::formats::{Job, Refusal, printable, refusal};
use crate::{Batch, PatternType};

/// About what a spreadsheet can open.
const MAX_PIECES: u128 = 1_000_000;
const COLUMNS: &str = "sheet,strip,item,name,x,y,length,width,rotated";
/// Only where the sheets differ.
const SHEET_COLUMNS: &str = ",sheet_length,sheet_width,material";

pub(super) fn list(job: &Job, batches: &[Batch]) -> Result<String, Refusal> {
    let pieces = |batch: &Batch| piece_count(&batch.pattern).saturating_mul(batch.sheets.into());
    let pieces = batches.iter().map(pieces).fold(0, u128::saturating_add);
    if pieces > MAX_PIECES {
        return Err(refusal!("there are {pieces} pieces, and the list takes at most {MAX_PIECES}"));
    }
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
    // Without the mark, Excel reads UTF-8 as the system's code page.
    Ok(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}

fn cell(name: &str) -> String {
    let text = as_text(name);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. One that splits at
/// semicolons instead of commas would start a cell after each, so those get it too.
fn as_text(name: &str) -> String {
    let guard = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    printable(name).split(';').map(guard).collect::<Vec<_>>().join(";")
}
