//! Every piece with its sheet, strip, position and size.

use std::io::{self, Write};

use super::content::{Content, collected};
use super::csv::{cell, mark};
use super::report::{Report, piece_count};
use crate::{Job, Refusal};
use twocut_problem::{Batch, PatternType};

/// About what a spreadsheet can open.
const MAX_PIECES: u128 = 1_000_000;
const COLUMNS: &str = "sheet,strip,item,name,x,y,length,width,rotated";
/// Only where the sheets differ.
const SHEET_COLUMNS: &str = ",sheet_length,sheet_width,material";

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
    let names: Vec<String> =
        job.order.items().iter().map(|item| cell(item.name().unwrap_or(""))).collect();
    let is_mixed = job.is_mixed();
    let has_stacks = match job.options.rules.pattern_type {
        PatternType::TwoStage => false,
        PatternType::ThreeStage
        | PatternType::TShape
        | PatternType::Groups(_)
        | PatternType::Guillotine => true,
    };
    let used =
        batches.iter().flat_map(|batch| batch.pattern.uses()).map(|(item, _)| &names[item][..]);
    let materials =
        batches.iter().filter_map(|batch| batch.material(&job.order)).filter(|_| is_mixed);
    let (sheet, stack) =
        (if is_mixed { SHEET_COLUMNS } else { "" }, if has_stacks { ",stack" } else { "" });
    writeln!(out, "{}{COLUMNS}{sheet}{stack}", mark(used.chain(materials)))?;
    let mut number = 0_u64;
    for batch in batches.iter().filter(|batch| piece_count(&batch.pattern) > 0) {
        let (sheet, material) = (job.sheet(batch), cell(batch.material(&job.order).unwrap_or("")));
        let item = batch.pattern.uses().map(|used| used.0).find(|&own| job.on_bars[own]);
        let width = item.map_or(job.size(sheet.width()), |own| job.parts[own][0][1]);
        let end = match is_mixed {
            true => format!(",{},{},{material}", job.size(sheet.length()), width),
            false => String::new(),
        };
        for _ in 0..batch.sheets {
            number += 1;
            for piece in job.placements(batch) {
                let [x, y, length, width] =
                    [piece.x, piece.y, piece.length, piece.width].map(|steps| job.size(steps));
                let width =
                    if job.on_bars[piece.item] { job.parts[piece.item][0][1] } else { width };
                let (strip, item, name, rotated) =
                    (piece.strip + 1, piece.item, &names[piece.item], piece.rotated);
                write!(
                    out,
                    "{number},{strip},{item},{name},{x},{y},{length},{width},{rotated}{end}"
                )?;
                if has_stacks { writeln!(out, ",{}", piece.stack + 1) } else { writeln!(out) }?;
            }
        }
    }
    Ok(())
}
