//! Finds which of a workbook's worksheets hold the parts, and which the stock.

use super::grid::Worksheet;
use crate::read::hints::{Hints, Kind};
use crate::read::row::{Row, Source, limit_rows};
use crate::read::table::titles::{Subject, subject_of};
use crate::read::table::vocabulary::{PARTS, SUMMARIES};
use crate::read::table::{advice, cells, header_search, sections};
use crate::settings::Settings;
use crate::text::fold;
use crate::{CutList, Entry, NotCut, Refusal, Setting, note, quoted, refusal};

/// A refusal offers so many worksheets, and so many hidden ones get a note.
const MOST_NAMED: usize = 100;
/// A number is like a part's side if it is within this factor of the list's own sides.
const SIDE_SPREAD: f64 = 3.0;

impl Worksheet {
    fn rows(&self) -> &[Row] {
        self.rows.as_deref().unwrap_or_default()
    }

    fn speaks_of_stock(&self) -> bool {
        matches!(subject_of(&self.name), Subject::Stock | Subject::Boards)
    }

    fn has_header(&self, hints: Hints) -> bool {
        header_search::has_header(self.rows(), hints)
    }

    /// Whether its name and its header are those of stock, which may be bars.
    fn holds_stock(&self, hints: Hints) -> bool {
        let settings = &Settings::new();
        self.speaks_of_stock()
            && self.has_header(Hints {
                settings,
                kind: Kind::Sheets,
                may_lack_a_side: true,
                ..hints
            })
    }

    fn read(&self, hints: Hints) -> Result<CutList, Refusal> {
        let at = |refusal: Refusal| refusal.at(format!("worksheet {}", quoted(&self.name)));
        limit_rows(self.rows().len()).map_err(at)?;
        let mut list = sections::read(self.rows(), hints, Source::Workbook).map_err(at)?;
        list.doubts = list.doubts.into_iter().map(at).collect();
        Ok(list)
    }

    /// Whether most of its rows have two neighbouring numbers that could be the sides of such parts.
    fn has_sizes_like(&self, parts: &[Entry]) -> bool {
        let sides = || {
            parts
                .iter()
                .flat_map(Entry::given_sides)
                .flatten()
                .map(|side| side.amount.approximate())
        };
        let range = sides().fold(f64::MAX, f64::min) / SIDE_SPREAD
            ..=sides().fold(0.0, f64::max) * SIDE_SPREAD;
        let is_a_side =
            |cell: &String| cells::magnitude(cell).is_some_and(|size| range.contains(&size));
        let needed = if parts.iter().any(|part| part.given_sides()[1].is_some()) { 2 } else { 1 };
        let has_sides =
            |row: &&Row| row.cells.windows(needed).any(|cells| cells.iter().all(is_a_side));
        let with_numbers = self
            .rows()
            .iter()
            .filter(|row| row.filled().any(|cell| cells::magnitude(cell).is_some()));
        2 * with_numbers.clone().filter(has_sides).count() > with_numbers.count()
    }
}

pub(super) fn parts(worksheets: &[Worksheet], hints: Hints) -> Result<CutList, Refusal> {
    let chosen = match hints.settings.worksheet.as_deref() {
        Some(asked) => {
            worksheets.iter().find(|sheet| fold(&sheet.name) == fold(asked)).ok_or_else(|| {
                choose(
                    &format!("there is no worksheet {}; the choices are", quoted(asked)),
                    worksheets,
                )
            })?
        }
        None => only_list(worksheets, hints)?,
    };
    let mut list = chosen.read(hints)?;
    list.summary.worksheet = Some(chosen.name.clone());
    for other in worksheets.iter().filter(|other| other.name != chosen.name) {
        let name = quoted(&other.name);
        if other.holds_stock(hints) {
            list.summary.has_stock_inside = true;
        } else if hints.settings.has(Setting::Worksheet) {
            continue;
        } else if !other.is_visible && list.notes.len() < MOST_NAMED {
            let note = note!("the worksheet {name} is hidden, and was not read");
            list.notes.push(note.advise("{} reads it in place of this one", Setting::Worksheet));
        } else if subject_of(&other.name) == Subject::Hardware {
            let cause = "it is a worksheet of hardware or banding".to_owned();
            list.notes.push(note!("{name} is not cut: {cause}"));
            list.not_cut.push(NotCut {
                line: None,
                name: Some(other.name.clone()),
                cause,
                ..NotCut::default()
            });
        } else if !cells::has_word(SUMMARIES, &other.name) && other.has_sizes_like(&list.items) {
            let doubt = refusal!(
                "the worksheet {name} has rows of sizes under no header that twocut knows"
            )
            .advise("give it one and plan it by itself, or give {?}", Setting::Worksheet)
            .answer(format!("plan only {}", quoted(&chosen.name)), &chosen.name);
            list.doubts.push(doubt);
        }
    }
    Ok(list)
}

/// The one worksheet with a list of parts. One whose name speaks of other things counts only if there is no other.
fn only_list<'w>(worksheets: &'w [Worksheet], hints: Hints) -> Result<&'w Worksheet, Refusal> {
    let mut lists = Vec::from_iter(worksheets.iter().filter(|sheet| sheet.has_header(hints)));
    let is_of_parts = |sheet: &&Worksheet| subject_of(&sheet.name) == Subject::Parts;
    if lists.iter().any(is_of_parts) {
        lists.retain(is_of_parts);
    }
    let may_have_lengths = |sheet: &Worksheet| {
        is_of_parts(&sheet) && sheet.has_header(Hints { may_lack_a_side: true, ..hints })
    };
    match *lists {
        // Beside a list of lengths, the only list with two sides may be the stock.
        [only] if is_of_parts(&only) || !worksheets.iter().any(may_have_lengths) => Ok(only),
        [] | [_] => Err(no_header(worksheets, hints)),
        _ => Err(choose("several worksheets hold a list:", lists)),
    }
}

/// Every worksheet of stock, as one table.
pub(super) fn stock(worksheets: &[Worksheet], hints: Hints) -> Result<CutList, Refusal> {
    let parts_worksheet =
        hints.other_table.and_then(|parts| parts.worksheet.as_deref()).filter(|_| hints.holds_both);
    let is_another = |sheet: &&Worksheet| Some(sheet.name.as_str()) != parts_worksheet;
    let has_any_header =
        |sheet: &&Worksheet| sheet.has_header(Hints { may_lack_a_side: true, ..hints });
    let lists = worksheets.iter().filter(is_another).filter(has_any_header);
    let (named, mut others): (Vec<_>, Vec<_>) = lists.partition(|sheet| sheet.speaks_of_stock());
    if !named.is_empty() {
        others.retain(|sheet| {
            !hints.holds_both
                && subject_of(&sheet.name) == Subject::Parts
                && !cells::has_word(PARTS, &sheet.name)
        });
    }
    let chosen = match (named.as_slice(), others.as_slice()) {
        // The stock is a further table on the worksheet of the parts.
        ([], _)
            if hints
                .other_table
                .is_some_and(|parts| parts.has_stock_inside && hints.holds_both) =>
        {
            return worksheets
                .iter()
                .find(|sheet| !is_another(sheet))
                .map_or(Ok(CutList::default()), |sheet| sheet.read(hints));
        }
        ([], []) => return Err(no_header(worksheets, hints)),
        (_, []) => named,
        ([], [_]) => others,
        (_, [.., last]) => {
            return Err(refusal!(
                "the worksheet {} could hold stock too; put \"Stock\" in the name of each that does, and hide the others",
                quoted(&last.name)
            ));
        }
    };
    let mut stock = CutList::default();
    for sheet in &chosen {
        let hints = Hints { holds_both: false, ..hints };
        let mut table = sheet.read(Hints { may_lack_a_side: !sheet.has_header(hints), ..hints })?;
        for entry in table.items.iter_mut().filter(|_| chosen.len() > 1) {
            entry.place = format!("worksheet {}, {}", quoted(&sheet.name), entry.place);
        }
        stock.append(table);
    }
    Ok(stock)
}

fn no_header(worksheets: &[Worksheet], hints: Hints) -> Refusal {
    let first = worksheets.iter().find_map(|sheet| sheet.rows.as_deref());
    advice::not_found(first.unwrap_or_default(), hints)
}

fn choose<'w>(lead: &str, worksheets: impl IntoIterator<Item = &'w Worksheet>) -> Refusal {
    let names =
        Vec::from_iter(worksheets.into_iter().map(|sheet| sheet.name.as_str()).take(MOST_NAMED));
    let listed = Vec::from_iter(names.iter().map(|name| quoted(name))).join(", ");
    refusal!("{lead} {listed}").advise("choose one with {}", Setting::Worksheet).offer(names)
}
