//! Every piece with its sheet, strip, position and size.

use std::io::{self, Write};

use super::{Sheets, piece_count};
use crate::io::{Job, Refusal, printable, refusal};

/// About what a spreadsheet can open.
const MAX_PIECES: u128 = 1_000_000;

pub(crate) fn refuse_oversize(plan: &[Sheets]) -> Result<(), Refusal> {
    match plan
        .iter()
        .map(|&(pattern, sheets)| piece_count(pattern) * u128::from(sheets))
        .sum::<u128>()
    {
        ..=MAX_PIECES => Ok(()),
        pieces => Err(refusal!(
            "--csv: there are {pieces} pieces, and the list takes at most {MAX_PIECES}"
        )),
    }
}

pub(crate) fn write(job: &Job, plan: &[Sheets], out: &mut dyn Write) -> io::Result<()> {
    let names: Vec<String> =
        job.instance.items().iter().map(|item| as_text(item.name().unwrap_or(""))).collect();
    if !names.iter().all(|name| name.is_ascii()) {
        // Without the mark, Excel reads UTF-8 as the system's code page.
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut writer = csv::Writer::from_writer(out);
    writer
        .write_record(["sheet", "strip", "item", "name", "x", "y", "length", "width", "rotated"])?;
    let sheets = plan.iter().flat_map(|&(pattern, sheets)| (0..sheets).map(move |_| pattern));
    for (pattern, sheet) in sheets.zip(1_u64..) {
        for piece in pattern.placements(&job.instance, &job.options) {
            let sizes = [piece.x, piece.y, piece.length, piece.width]
                .map(|steps| job.sizes.show(steps).to_string());
            let start = [
                sheet.to_string(),
                (piece.strip + 1).to_string(),
                piece.item.to_string(),
                names[piece.item].clone(),
            ];
            writer
                .write_record(start.into_iter().chain(sizes).chain([piece.rotated.to_string()]))?;
        }
    }
    writer.flush()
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
