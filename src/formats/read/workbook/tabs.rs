//! Finds which of a workbook's worksheets hold the parts, and which the stock.

use super::grid::Worksheet;
use crate::read::hints::Hints;
use crate::read::row::{Row, Source, limit_rows};
use crate::read::table::cells::{has_word, magnitude};
use crate::read::table::titles::{Subject, subject_of};
use crate::read::table::vocabulary::{PARTS, SUMMARIES};
use crate::read::table::{advice, header_search, sections};
use crate::settings::Settings;
use crate::text::fold;
use crate::{CutList, Entry, NotCut, Refusal, Setting, note, quoted, refusal};

/// At most this many worksheets are offered in a refusal, or get a note for being hidden.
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

    /// Whether it has a header with at least one side, as a list of bars or of lengths has.
    fn has_any_header(&self, hints: Hints) -> bool {
        self.has_header(Hints { may_lack_a_side: true, ..hints })
    }

    /// Whether its name and its header are those of stock.
    fn holds_stock(&self, hints: Hints) -> bool {
        let hints = Hints { settings: &Settings::new(), is_stock: true, ..hints };
        self.speaks_of_stock() && self.has_any_header(hints)
    }

    fn is_of_parts(&self) -> bool {
        subject_of(&self.name) == Subject::Parts
    }

    fn read(&self, hints: Hints) -> Result<CutList, Refusal> {
        let at = |refusal: Refusal| refusal.at(format!("worksheet {}", quoted(&self.name)));
        limit_rows(self.rows().len()).map_err(at)?;
        let mut list = sections::read(self.rows(), hints, Source::Workbook).map_err(at)?;
        list.doubts = list.doubts.into_iter().map(at).collect();
        Ok(list)
    }

    /// Whether most of its rows have neighbouring numbers that could be the sides of such parts.
    fn has_sizes_like(&self, parts: &[Entry]) -> bool {
        let least = parts.iter().map(Entry::shortest).fold(f64::MAX, f64::min) / SIDE_SPREAD;
        let most = parts.iter().map(Entry::longest).fold(0.0, f64::max) * SIDE_SPREAD;
        let is_a_side =
            |cell: &String| magnitude(cell).is_some_and(|size| (least..=most).contains(&size));
        let needed = if parts.iter().any(|part| part.given_sides()[1].is_some()) { 2 } else { 1 };
        let has_sides =
            |row: &&Row| row.cells.windows(needed).any(|cells| cells.iter().all(is_a_side));
        let has_a_size = |row: &&Row| row.filled().any(|cell| magnitude(cell).is_some());
        let with_sizes = self.rows().iter().filter(has_a_size);
        2 * with_sizes.clone().filter(has_sides).count() > with_sizes.count()
    }
}

/// Reads the list of parts, and says what becomes of each other worksheet.
pub(super) fn parts(worksheets: &[Worksheet], hints: Hints) -> Result<CutList, Refusal> {
    let chosen = list_of_parts(worksheets, hints)?;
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
            let cause = "it is a worksheet of hardware or banding";
            list.notes.push(note!("{name} is not cut: {cause}"));
            list.not_cut.push(NotCut::new(None, Some(&other.name), cause));
        } else if !has_word(SUMMARIES, &other.name) && other.has_sizes_like(&list.items) {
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

/// The worksheet that the settings ask for, or else the only one with a list of parts. One whose name speaks of other
/// things counts only if there is no other.
fn list_of_parts<'w>(worksheets: &'w [Worksheet], hints: Hints) -> Result<&'w Worksheet, Refusal> {
    if let Some(asked) = &hints.settings.worksheet {
        let lead = format!("there is no worksheet {}; the choices are", quoted(asked));
        let found = worksheets.iter().find(|sheet| fold(&sheet.name) == fold(asked));
        return found.ok_or_else(|| choose(&lead, worksheets));
    }
    let mut lists = Vec::from_iter(worksheets.iter().filter(|sheet| sheet.has_header(hints)));
    if lists.iter().any(|sheet| sheet.is_of_parts()) {
        lists.retain(|sheet| sheet.is_of_parts());
    }
    let may_have_lengths = |sheet: &Worksheet| sheet.is_of_parts() && sheet.has_any_header(hints);
    match *lists {
        // Beside a list of lengths, the only list with two sides may be the stock.
        [only] if only.is_of_parts() || !worksheets.iter().any(may_have_lengths) => Ok(only),
        [] | [_] => Err(no_header(worksheets, hints)),
        _ => Err(choose("several worksheets hold a list:", lists)),
    }
}

/// Every worksheet of stock, as one table.
pub(super) fn stock(worksheets: &[Worksheet], hints: Hints) -> Result<CutList, Refusal> {
    // This is the summary of the parts if they are in the same workbook.
    let parts = hints.other_table.filter(|_| hints.holds_both);
    let has_the_parts = |sheet: &&Worksheet| {
        parts.is_some_and(|parts| parts.worksheet.as_ref() == Some(&sheet.name))
    };
    let lists =
        worksheets.iter().filter(|sheet| !has_the_parts(sheet) && sheet.has_any_header(hints));
    let (named, mut others): (Vec<_>, Vec<_>) = lists.partition(|sheet| sheet.speaks_of_stock());
    if !named.is_empty() {
        others.retain(|sheet| {
            !hints.holds_both && sheet.is_of_parts() && !has_word(PARTS, &sheet.name)
        });
    }
    let chosen = match (named.as_slice(), others.as_slice()) {
        // The stock is a further table on the worksheet of the parts.
        ([], _) if parts.is_some_and(|parts| parts.has_stock_inside) => {
            let sheet = worksheets.iter().find(has_the_parts);
            return sheet.map_or(Ok(CutList::default()), |sheet| sheet.read(hints));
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
