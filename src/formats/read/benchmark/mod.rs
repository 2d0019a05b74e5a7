//! The benchmark files of the literature: a few numbers for the sheet and the count, then a row of
//! numbers per item. The families order their columns differently, and the files do not say how.

mod layout;
mod lengths;
mod numbers;

use layout::Layout;
use numbers::{Line, chosen, cut_list, lines};

use super::hints::Hints;
use super::table::columns::Columns;
use super::table::role::Role;
use crate::{CutList, Refusal, Setting, refusal};

/// `None` if the text is not all numbers, or is a table without a header.
pub(super) fn read(text: &str, hints: Hints) -> Result<Option<CutList>, Refusal> {
    if is_a_class_file(text) {
        return read_class_file(text, hints).map(Some);
    }
    if let Some(list) = lengths::read(text, hints).filter(|_| hints.settings.columns.is_none()) {
        return list.map(Some);
    }
    if !text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == '.' || c == '-') {
        return Ok(None);
    }
    let lines = lines(text)?;
    let is_uniform = lines.iter().all(|line| line.words.len() == lines[0].words.len());
    let layouts = Layout::find_all(&lines);
    let columns = &hints.settings.columns;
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
    let mut notes = Vec::new();
    let roles = match columns {
        Some(Columns::InOrder(roles)) if roles.len() == layout.width() => roles.clone(),
        Some(_) => {
            let refusal = refusal!("the rows have {} numbers", layout.width());
            return Err(refusal.advise("list them all in {}, in order", Setting::Columns));
        }
        None => layout.roles(&mut notes)?,
    };
    cut_list(layout.sheet, layout.rows, &roles, notes, hints).map(Some)
}

/// The refusal of lines of numbers in no known layout.
fn mismatch(lines: &[Line], is_uniform: bool) -> Refusal {
    let width = lines.last().map_or(0, |line| line.words.len());
    let refusal = match lines.iter().skip(4).find(|line| line.words.len() != width) {
        Some(Line { number, words }) => {
            let cause =
                format!("line {number} has {} numbers, but the last line has {width}", words.len());
            refusal!("this is not a benchmark file: {cause}").on_line(*number)
        }
        None => refusal!(
            "this is not a benchmark file: its first lines do not give a sheet and a count that matches \
             the {} rows of {width} numbers at its end",
            lines.iter().rev().take_while(|line| line.words.len() == width).count()
        ),
    };
    let advice = "for a plain table give {}, and name the numbers with {columns}";
    if is_uniform && width > 1 { refusal.advise(advice, Setting::Sheet) } else { refusal }
}

/// Whether it is one of the `.2bp` files of Berkey and Wang, or of Martello and Vigo.
fn is_a_class_file(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or("").to_ascii_uppercase();
    first.contains("PROBLEM CLASS") && first.starts_with(|digit: char| digit.is_ascii_digit())
}

/// These files give a height before a width, and the width is our length.
fn read_class_file(text: &str, hints: Hints) -> Result<CutList, Refusal> {
    let lines = lines(text)?;
    let mut instances = Vec::new();
    let mut rest = lines.as_slice();
    while let [first, ..] = rest {
        let expected =
            "a class, a count, a number, the sheet, and as many pairs of sizes as that count";
        let damaged = || refusal!("expected {expected}").at(format!("line {}", first.number));
        let [_, count, _, sheet, after @ ..] = rest else { return Err(damaged()) };
        let split = count.words[0].parse().ok().and_then(|count| after.split_at_checked(count));
        let (rows, after) = split.ok_or_else(damaged)?;
        if rows.iter().chain([sheet]).any(|line| line.words.len() != 2) {
            return Err(damaged());
        }
        instances.push(([sheet.words[1], sheet.words[0]], rows));
        rest = after;
    }
    let &(sheet, rows) = chosen(&instances, hints)?;
    let roles = match &hints.settings.columns {
        Some(Columns::InOrder(roles)) if roles.len() == 2 => roles.as_slice(),
        Some(_) => return Err(refusal!("the rows have 2 numbers")),
        None => &[Some(Role::Width), Some(Role::Length)],
    };
    cut_list(sheet, rows, roles, Vec::new(), hints)
}
