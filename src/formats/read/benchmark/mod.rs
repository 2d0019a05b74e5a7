//! The benchmark files of the literature: a few numbers for the sheet and the count, then a row of
//! numbers per item. The families order their columns differently, and the files do not say how.

mod class_file;
mod layout;
mod lengths;

use layout::Layout;

use super::table::{Columns, Role};
use super::{Hints, limit_rows};
use crate::{CutList, DecimalMark, Entry, Measure, Note, Ratio, Refusal, Setting, note, refusal};

struct Line<'a> {
    number: u64,
    words: Vec<&'a str>,
}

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
    let one_sheet_rule = layout.row_with_least_copies(&roles).map(|row| {
        let refusal = refusal!("twocut cannot honour an item's least copies on one sheet");
        refusal.at(format!("line {}", row.number)).on_line(row.number)
    });
    Ok(Some(CutList {
        one_sheet_rule,
        ..cut_list(layout.sheet, layout.rows, &roles, notes, hints)?
    }))
}

/// The lines that start with numbers, without any text after those.
fn lines(text: &str) -> Result<Vec<Line<'_>>, Refusal> {
    let mut lines = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        limit_rows(lines.len())?;
        let is_number =
            |word: &&str| word.chars().all(|c| c.is_ascii_digit() || c == '.' || c == '-');
        let words: Vec<&str> = line.split_whitespace().take_while(is_number).take(100).collect();
        lines.extend((!words.is_empty()).then_some(Line { number, words }));
    }
    Ok(lines)
}

/// The instance that the settings ask for, or the only one.
fn chosen<'a, T>(instances: &'a [T], hints: Hints) -> Result<&'a T, Refusal> {
    let number = hints.settings.instance.or((instances.len() == 1).then_some(1));
    number.and_then(|number| instances.get(number - 1)).ok_or_else(|| {
        let refusal = refusal!("the file holds the instances 1 to {}", instances.len());
        refusal.advise("choose one with {}", Setting::Instance).offer(1..=instances.len())
    })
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

fn cut_list(
    sheet: [&str; 2],
    rows: &[Line],
    roles: &[Option<Role>],
    mut notes: Vec<Note>,
    hints: Hints,
) -> Result<CutList, Refusal> {
    if let Some(role) = roles.iter().flatten().find(|&&role| role > Role::Name) {
        return Err(refusal!("a benchmark file has no {role} column")
            .advise("leave it out of {}", Setting::Columns));
    }
    let (count, columns) = (rows.len(), Columns::in_order(roles.iter().copied()));
    let note = note!(
        "read as a {} x {} sheet and {count} items with the columns {columns}",
        sheet[0],
        sheet[1]
    );
    notes.insert(0, note.advise("{} changes that", Setting::Columns));
    if !roles.contains(&Some(Role::Demand)) {
        notes.push(note!("each row is one piece").advise("{} changes that", Setting::Demand));
    }
    let sheets = match sheet.map(|word| Measure::parse(word, Some(DecimalMark::Point))) {
        [Ok(length), Ok(width)] => vec![Entry::new("the sheet", [length, width])],
        _ if hints.has_sheet => Vec::new(),
        // A strip of open length is written -1.
        [Err(refusal), _] | [_, Err(refusal)] => {
            return Err(refusal.at("the sheet").advise("give {}", Setting::Sheet));
        }
    };
    let items = rows.iter().map(|row| item(row, roles)).collect::<Result<_, _>>()?;
    Ok(CutList { sheets, items, notes, ..CutList::default() })
}

fn item(row: &Line, roles: &[Option<Role>]) -> Result<Entry, Refusal> {
    let (place, mark) = (format!("line {}", row.number), Some(DecimalMark::Point));
    let word =
        |role: Role| roles.iter().position(|&own| own == Some(role)).map(|index| row.words[index]);
    let at =
        |role: Role, refusal: Refusal| refusal.at(format!("{place}, {role}")).on_line(row.number);
    let number = |role| {
        word(role)
            .map(|word| Measure::parse_number(word, mark))
            .transpose()
            .map_err(|refusal| at(role, refusal))
    };
    let side = |role| number(role).map(|amount| Measure::bare(amount.unwrap_or(Ratio::ZERO)));
    let demand = word(Role::Demand).map_or(Ok(1), |word| Measure::parse_count(word, mark));
    Ok(Entry {
        line: Some(row.number),
        name: word(Role::Name).map(str::to_owned),
        value: number(Role::Value)?,
        demand: Some(demand.map_err(|refusal| at(Role::Demand, refusal))?),
        ..Entry::new(&place, [side(Role::Length)?, side(Role::Width)?])
    })
}
