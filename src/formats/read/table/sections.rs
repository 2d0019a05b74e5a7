//! A file or a worksheet with several tables: of parts, of stock, and of other things.

use super::advice::not_found;
use super::cells::{self, is_size};
use super::header::Header;
use super::header_rows::is_rule;
use super::header_search;
use super::heading::Heading;
use super::reader::Table;
use super::role::Role;
use super::titles::{Subject, subject_of};
use crate::read::hints::Hints;
use crate::read::row::{Row, Source};
use crate::text::has_digits;
use crate::{CutList, NotCut, Refusal, note, quoted};

/// A file is split into at most this many tables.
const MOST_TABLES: usize = 100;

/// One table of a file.
struct Section<'r> {
    /// Its rows, from its title on.
    rows: &'r [Row],
    /// `None` if it has no sides.
    header: Option<Header>,
    subject: Subject,
}

/// Reads the tables of the kind that the hints ask for. The rows of other tables are named as not cut.
pub(crate) fn read(rows: &[Row], hints: Hints, source: Source) -> Result<CutList, Refusal> {
    let first = header_search::find(rows, hints).ok_or_else(|| not_found(rows, hints))?;
    let mut sections = split(rows, first, hints);
    settle_subjects(&mut sections);
    let is_wanted = |section: &Section| match section.subject {
        _ if section.header.is_none() => false,
        subject if hints.is_stock => !hints.holds_both || subject == Subject::Stock,
        subject => subject == Subject::Parts,
    };
    let has_others = sections.iter().filter(|section| is_wanted(section)).count() > 1;
    let mut list = CutList::default();
    for section in sections {
        let is_wanted = is_wanted(&section);
        match section.header {
            Some(header) if is_wanted => {
                if !list.columns.is_empty() {
                    let line = section.rows[header.rows.start].number;
                    let note =
                        note!("{} {line} starts another table, which was read too", source.noun());
                    list.notes.push(note.on_line(line));
                }
                let table = Table::new(header, section.rows, hints, source);
                list.append(table.into_list(section.rows, has_others)?);
            }
            Some(_) if section.subject == Subject::Stock => list.summary.has_stock_inside = true,
            _ if hints.is_stock && hints.holds_both => {}
            _ => leave_out(&mut list, section.rows, source),
        }
    }
    Ok(list)
}

/// Splits the rows into tables, of which the `first` header is known.
fn split<'r>(mut rows: &'r [Row], first: Header, hints: Hints) -> Vec<Section<'r>> {
    let mut sections = Vec::new();
    let mut header = Some(first);
    loop {
        // `rows` start with the section's title, and the rows of its header count from there.
        let next_header = match &header {
            _ if sections.len() + 1 == MOST_TABLES => None,
            Some(header) => next_table(header, rows),
            None => (2..rows.len()).find(|&index| header_at(rows, index, hints).is_some()),
        };
        let data_start = header.as_ref().map_or(1, |header| header.rows.end);
        let has_title = |index: usize| index > data_start && rows[index - 1].is_lone_cell();
        let end = next_header.map_or(rows.len(), |index| index - usize::from(has_title(index)));
        let top = header.as_ref().map(|header| &rows[..end.min(header.rows.start + 1)]);
        sections.push(Section {
            rows: &rows[..end],
            subject: top.map_or(Subject::Parts, subject_above),
            header,
        });
        let Some(index) = next_header else { return sections };
        header = header_at(rows, index, hints);
        if let Some(Header { rows, .. }) = &mut header {
            *rows = rows.start + index - end..rows.end + index - end;
        }
        rows = &rows[end..];
    }
}

/// What a table holds, by its title or else by its first heading. `top` ends with the row of its headings.
fn subject_above(top: &[Row]) -> Subject {
    let title = top.iter().rev().nth(1).filter(|row| row.is_lone_cell());
    let mut subjects = title.into_iter().chain(top.last()).map(|row| subject_of(row.first()));
    subjects.find(|&subject| subject != Subject::Parts).unwrap_or(Subject::Parts)
}

/// A title such as "Boards" may stand over parts. It is over stock only if that could hold the other tables' parts.
fn settle_subjects(sections: &mut [Section]) {
    let longest = |section: &Section| {
        let columns = section.header.iter().flat_map(Header::sides);
        let cells = columns.flat_map(|column| section.rows.iter().map(move |row| column.of(row)));
        cells.filter_map(cells::magnitude).fold(0.0, f64::max)
    };
    let has_parts =
        |section: &&Section| section.header.is_some() && section.subject == Subject::Parts;
    let longest_part = sections.iter().filter(has_parts).map(longest).reduce(f64::max);
    for (at, section) in sections.iter_mut().enumerate() {
        section.subject = match (section.subject, longest_part) {
            // A file's only table is read whatever its title says.
            (_, None) if at == 0 => Subject::Parts,
            (Subject::Boards, Some(part)) if longest(section) >= part => Subject::Stock,
            (Subject::Boards, _) => Subject::Parts,
            (subject, _) => subject,
        };
    }
}

/// Row `at` as the header of a further table. In a list of lengths it needs no width.
fn header_at(rows: &[Row], at: usize, hints: Hints) -> Option<Header> {
    rows.get(at).filter(|row| !row.has_a_number())?;
    header_search::in_first_row(&rows[at..], hints)
}

/// Names the rows of a table of other things as not cut.
fn leave_out(list: &mut CutList, rows: &[Row], source: Source) {
    let first = &rows[0];
    let top = rows.iter().take(1 + usize::from(first.is_lone_cell()));
    let title = quoted(&Vec::from_iter(top.flat_map(Row::filled)).join(", "));
    let range = format!("{}s {} to {}", source.noun(), first.number, rows[rows.len() - 1].number);
    let note = note!("{range} are another table, and are not cut: {title}");
    list.left_out.push(note.cause().to_owned());
    list.notes.push(note.on_line(first.number));
    let cause = format!("it is in another table, under {title}");
    for row in rows.iter().filter(|row| row.has_a_number() && !is_rule(row)) {
        list.not_cut.push(NotCut::new(Some(row.number), row.first_text(), &cause));
    }
}

/// Where the next table's header is: a row of words alone that heads other columns, or other things.
fn next_table(header: &Header, rows: &[Row]) -> Option<usize> {
    let subject = subject_above(&rows[..(header.rows.start + 1).min(rows.len())]);
    let starts_a_table = |&index: &usize| {
        let above = &rows[index - 1];
        let row = &rows[index];
        let used = [Role::Length, Role::Width, Role::Demand].map(|role| header.cell(row, role));
        let is_words = !used.into_iter().all(cells::is_absent)
            && !used.iter().any(|cell| has_digits(cell) || cells::is_lost(cell))
            && !row.is_lone_cell()
            && !row.has_a_number();
        if !is_words || cells::is_comment(row.cell(0)) {
            return false;
        }
        // The same header again starts a table only under a title with another subject.
        if rows[header.rows.clone()].iter().any(|header_row| header_row.cells == row.cells) {
            return above.is_lone_cell() && subject_above(&rows[index - 1..=index]) != subject;
        }
        let Some(next) = rows.get(index + 1).filter(|_| !cells::sums_up(row.first())) else {
            return false;
        };
        let known = row.filled().filter(|cell| Heading::new(cell).is_known()).count();
        let is_apart = above.number + 1 < row.number || above.is_lone_cell();
        let goes_on = header.sides().iter().all(|side| is_size(side.of(next)));
        known > 1 || (is_apart && (known > 0 || !goes_on))
    };
    (header.rows.end + 1..rows.len()).find(starts_a_table)
}
