//! The benchmark files of the literature: a few numbers for the sheet and the count, then a row of
//! numbers per item. The families order their columns differently, and the files do not say how.

mod class_file;
mod layout;
mod lengths;
mod numbers;

use layout::Layout;
use numbers::{Line, chosen, cut_list, lines};

use super::hints::Hints;
use super::table::columns::Columns;
use crate::{CutList, Refusal, Setting, refusal};

/// `None` if the text is not all numbers, or is a table without a header.
pub(super) fn read(text: &str, hints: Hints) -> Result<Option<CutList>, Refusal> {
    if class_file::is_one(text) {
        return class_file::read(text, hints).map(Some);
    }
    if let Some(list) = lengths::read(text, hints).filter(|_| hints.settings.columns.is_none()) {
        return list.map(Some);
    }
    if !text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == '.' || c == '-') {
        return Ok(None);
    }
    let lines = lines(text)?;
    let is_uniform = lines.iter().all(|line| line.words.len() == lines[0].words.len());
    let (layouts, columns) = (Layout::find_all(&lines), &hints.settings.columns);
    // "L W m" looks like one more row of a plain table, which has to come with a sheet.
    if is_uniform && hints.has_sheet && (layouts.is_empty() || columns.is_some()) {
        return Ok(None);
    }
    if layouts.is_empty() {
        return Err(mismatch(&lines, is_uniform));
    }
    if is_uniform && hints.has_sheet {
        let refusal =
            refusal!("line {} could be the sheet and the count, or one more item", lines[0].number);
        let advice = "for a plain table give {=}, and for a benchmark leave out {sheet}";
        return Err(refusal.advise(advice, Setting::Columns).offer(["length,width,demand"]));
    }
    let layout = chosen(&layouts, hints)?;
    let (roles, notes) = match columns {
        Some(Columns::InOrder(roles)) if roles.len() == layout.width() => {
            (roles.clone(), Vec::new())
        }
        Some(_) => {
            let refusal = refusal!("the rows have {} numbers", layout.width());
            return Err(refusal.advise("list them all in {}, in order", Setting::Columns));
        }
        None => layout.roles()?,
    };
    cut_list(layout.sheet, layout.rows, &roles, notes, hints).map(Some)
}

fn mismatch(lines: &[Line], is_uniform: bool) -> Refusal {
    let width = lines.last().map_or(0, |line| line.words.len());
    let refusal = match lines.iter().skip(4).find(|line| line.words.len() != width) {
        Some(Line { number, words }) => refusal!(
            "this is not a benchmark file: line {number} has {} numbers, but the last line has {width}",
            words.len()
        )
        .on_line(*number),
        None => refusal!(
            "this is not a benchmark file: its first lines do not give a sheet and a count that matches \
             the {} rows of {width} numbers at its end",
            lines.iter().rev().take_while(|line| line.words.len() == width).count()
        ),
    };
    match is_uniform && width > 1 {
        true => refusal.advise(
            "for a plain table give {}, and name the numbers with {columns}",
            Setting::Sheet,
        ),
        false => refusal,
    }
}
