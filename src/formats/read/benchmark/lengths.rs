//! The one-dimensional benchmark files: BPPLIB's two layouts, and the OR-Library's.

use super::numbers::{Line, chosen, item, lines};
use crate::read::hints::Hints;
use crate::read::table::role::Role;
use crate::{CutList, DecimalMark, Entry, Measure, Refusal, Setting, note};

struct Instance<'a> {
    /// The bar's length.
    bar: &'a str,
    /// Each row has a length, and perhaps its demand.
    rows: &'a [Line<'a>],
}

/// `None` if the text has another layout.
pub(super) fn read(text: &str, hints: Hints) -> Option<Result<CutList, Refusal>> {
    let is_name =
        |line: &str| line.split_whitespace().count() == 1 && line.trim().starts_with(['u', 't']);
    let is_numbers =
        |line: &str| line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == '.');
    let lines =
        text.lines().all(|line| is_numbers(line) || is_name(line)).then(|| lines(text).ok())??;
    let instances = of_bpplib(&lines).map(|only| vec![only]).or_else(|| of_or_library(&lines))?;
    Some(chosen(&instances, hints).and_then(cut_list))
}

/// BPPLIB has the number of rows, the bar's length, and the rows.
fn of_bpplib<'a>(lines: &'a [Line]) -> Option<Instance<'a>> {
    let [count, bar, rows @ ..] = lines else { return None };
    let width = rows.first()?.words.len();
    let is_regular = width <= 2 && rows.iter().all(|row| row.words.len() == width);
    (is_regular && count.is_count_of(rows) && bar.words.len() == 1)
        .then(|| Instance { bar: bar.words[0], rows })
}

/// The OR-Library has the number of instances; and for each its name, "bar count best", and a length on each line.
fn of_or_library<'a>(lines: &'a [Line]) -> Option<Vec<Instance<'a>>> {
    let (count, rest) = lines.split_first()?;
    let instance = |lines: &'a [Line]| match lines[0].words[..] {
        [bar, count, _] if count.parse() == Ok(lines.len() - 1) => {
            Some(Instance { bar, rows: &lines[1..] })
        }
        _ => None,
    };
    let all: Vec<_> =
        rest.chunk_by(|_, next| next.words.len() == 1).map(instance).collect::<Option<_>>()?;
    (count.is_count_of(&all) && !all.is_empty()).then_some(all)
}

fn cut_list(&Instance { bar, rows }: &Instance) -> Result<CutList, Refusal> {
    let length =
        Measure::parse(bar, Some(DecimalMark::Point)).map_err(|refusal| refusal.at("the bar"))?;
    let items = rows.iter().map(|row| item(row, &[Some(Role::Length), Some(Role::Demand)]));
    let note = note!("read as bars of {bar} and {} lengths", rows.len());
    Ok(CutList {
        sheets: vec![Entry::of_sides("the bar", [Some(length), None])?],
        items: items.collect::<Result<_, _>>()?,
        notes: vec![note.advise("{} gives other bars", Setting::Bar)],
        ..CutList::default()
    })
}
