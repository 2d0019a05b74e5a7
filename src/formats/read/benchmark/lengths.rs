//! The one-dimensional benchmark files: BPPLIB's two layouts, and the OR-Library's.

use super::numbers::{Line, chosen, item, lines};
use crate::read::hints::Hints;
use crate::read::table::role::Role;
use crate::{CutList, DecimalMark, Entry, Measure, Refusal, Setting, note};

/// A bar's length, and the rows of a length with perhaps its demand.
type Instance<'a> = (&'a str, &'a [Line<'a>]);

/// `None` if the text has another layout.
pub(super) fn read(text: &str, hints: Hints) -> Option<Result<CutList, Refusal>> {
    let is_name =
        |line: &str| line.split_whitespace().count() == 1 && line.trim().starts_with(['u', 't']);
    let is_numbers =
        |line: &str| line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == '.');
    let lines =
        text.lines().all(|line| is_numbers(line) || is_name(line)).then(|| lines(text).ok())??;
    let instances = of_bpplib(&lines).map(|only| vec![only]).or_else(|| of_or_library(&lines))?;
    Some(chosen(&instances, hints).and_then(|&instance| cut_list(instance)))
}

fn has_count(word: &str, rows: usize) -> bool {
    word.parse() == Ok(rows)
}

/// The number of rows, the bar's length, and the rows.
fn of_bpplib<'a>(lines: &'a [Line]) -> Option<Instance<'a>> {
    let [count, bar, rows @ ..] = lines else { return None };
    let (&[count], &[bar], width) = (&count.words[..], &bar.words[..], rows.first()?.words.len())
    else {
        return None;
    };
    (has_count(count, rows.len()) && width <= 2 && rows.iter().all(|row| row.words.len() == width))
        .then_some((bar, rows))
}

/// The number of instances; and for each its name, "bar count best", and a length on each line.
fn of_or_library<'a>(lines: &'a [Line]) -> Option<Vec<Instance<'a>>> {
    let (count, rest) = lines.split_first()?;
    let instance = |lines: &'a [Line]| match lines[0].words[..] {
        [bar, count, _] if has_count(count, lines.len() - 1) => Some((bar, &lines[1..])),
        _ => None,
    };
    let all: Vec<_> =
        rest.chunk_by(|_, next| next.words.len() == 1).map(instance).collect::<Option<_>>()?;
    (count.words.len() == 1 && has_count(count.words[0], all.len()) && !all.is_empty())
        .then_some(all)
}

fn cut_list((bar, rows): Instance) -> Result<CutList, Refusal> {
    let count = rows.len();
    let length =
        Measure::parse(bar, Some(DecimalMark::Point)).map_err(|refusal| refusal.at("the bar"))?;
    let roles = [Some(Role::Length), Some(Role::Demand)];
    let items = rows.iter().map(|row| item(row, &roles[..row.words.len()]));
    Ok(CutList {
        sheets: vec![Entry::of_sides("the bar", [Some(length), None])?],
        items: items.collect::<Result<_, _>>()?,
        notes: vec![
            note!("read as bars of {bar} and {count} lengths")
                .advise("{} gives other bars", Setting::Bar),
        ],
        ..CutList::default()
    })
}
