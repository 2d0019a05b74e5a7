//! What the layouts of benchmark files share: lines of numbers, and the way from those to a list.

use crate::read::hints::Hints;
use crate::read::row::limit_rows;
use crate::read::table::columns::Columns;
use crate::read::table::role::Role;
use crate::{CutList, DecimalMark, Entry, Measure, Note, Refusal, Setting, note, refusal};

pub(super) struct Line<'a> {
    pub number: u64,
    pub words: Vec<&'a str>,
}

impl Line<'_> {
    /// Whether it has only one number, which is how many `things` there are.
    pub fn is_count_of<T>(&self, things: &[T]) -> bool {
        matches!(*self.words, [count] if count.parse() == Ok(things.len()))
    }
}

/// The lines that start with numbers, without any text after those.
pub(super) fn lines(text: &str) -> Result<Vec<Line<'_>>, Refusal> {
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
pub(super) fn chosen<'a, T>(instances: &'a [T], hints: Hints) -> Result<&'a T, Refusal> {
    let number = hints.settings.instance.or((instances.len() == 1).then_some(1));
    number.and_then(|number| instances.get(number - 1)).ok_or_else(|| {
        let refusal = refusal!("the file holds the instances 1 to {}", instances.len());
        refusal.advise("choose one with {}", Setting::Instance).offer(1..=instances.len())
    })
}

/// The list of an instance whose columns have these `roles`.
pub(super) fn cut_list(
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
    let columns = Columns::in_order(roles.iter().copied());
    let content = format!("a {} x {} sheet and {} items", sheet[0], sheet[1], rows.len());
    let note = note!("read as {content} with the columns {columns}");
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

pub(super) fn item(row: &Line, roles: &[Option<Role>]) -> Result<Entry, Refusal> {
    let place = format!("line {}", row.number);
    let mut sides = [None; 2];
    let mut item = Entry { line: Some(row.number), demand: Some(1), ..Entry::default() };
    for (index, word) in row.words.iter().enumerate() {
        // The OR-Library and 2DPackLib have the least copies between the sides and the most copies.
        let is_least = matches!(roles, [.., Some(Role::Width), None, Some(Role::Demand), _])
            && index + 3 == roles.len();
        let Some(role) = roles[index].or(is_least.then_some(Role::Least)) else { continue };
        let at_word = |refusal: Refusal| refusal.at(format!("{place}, {role}")).on_line(row.number);
        let number = || Measure::parse_number(word, Some(DecimalMark::Point)).map_err(at_word);
        let count = || Measure::parse_count(word, Some(DecimalMark::Point)).map_err(at_word);
        match role {
            Role::Length | Role::Width => sides[role as usize] = Some(Measure::bare(number()?)),
            Role::Demand => item.demand = Some(count()?),
            Role::Least => item.least = count()?,
            Role::Value => item.value = Some(number()?),
            _ => item.name = Some((*word).to_owned()),
        }
    }
    let Entry { sides, form, .. } = Entry::of_sides("", sides)?;
    Ok(Entry { place, sides, form, ..item })
}
