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
use super::vocabulary::{SUMMARIES, TOTALS};
use crate::read::hints::{Hints, Kind};
use crate::read::row::{Row, Source};
use crate::{CutList, Measure, NotCut, Refusal, note, quoted};

/// Tables after so many are left out as one.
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
    let is_wanted = |section: &Section| {
        section.header.is_some()
            && match hints.kind {
                Kind::Items => section.subject == Subject::Parts,
                Kind::Sheets => !hints.holds_both || section.subject == Subject::Stock,
            }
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
            _ if hints.kind == Kind::Sheets && hints.holds_both => {}
            _ => leave_out(&mut list, section.rows, source),
        }
    }
    Ok(list)
}

fn split<'r>(rows: &'r [Row], first: Header, hints: Hints) -> Vec<Section<'r>> {
    let mut sections = Vec::new();
    let mut header = Some(first);
    // The section starts with its title at `start`, and its header's rows count from there.
    let mut start = 0;
    loop {
        let rest = &rows[start..];
        let is_last = sections.len() + 1 == MOST_TABLES;
        let next = match &header {
            _ if is_last => None,
            Some(header) => next_table(header, rest),
            None => (2..rest.len()).find(|&at| header_at(rest, at, hints).is_some()),
        };
        let data_start = header.as_ref().map_or(1, |header| header.rows.end);
        let titled = |at: usize| at - usize::from(at > data_start && is_title(&rest[at - 1]));
        let end = next.map_or(rest.len(), titled);
        let top =
            &rest[..header.as_ref().map_or(end.min(2), |header| header.rows.start + 1).min(end)];
        sections.push(Section {
            rows: &rest[..end],
            subject: subject_above(top, header.as_ref()),
            header,
        });
        let Some(next) = next else { return sections };
        header = header_at(rest, next, hints).map(|found| Header {
            rows: found.rows.start + next - end..found.rows.end + next - end,
            ..found
        });
        start += end;
    }
}

fn is_title(row: &Row) -> bool {
    row.filled().count() == 1
}

/// What a table holds, by its title or else by its first heading. `top` ends with the row of its headings.
fn subject_above(top: &[Row], header: Option<&Header>) -> Subject {
    let title = top.iter().rev().nth(1).filter(|row| is_title(row));
    let leads = title.into_iter().chain(top.last()).filter_map(|row| row.filled().next());
    let mut subjects = leads.map(subject_of);
    let other = subjects.find(|&subject| subject != Subject::Parts);
    other.filter(|_| header.is_some()).unwrap_or(Subject::Parts)
}

/// A title such as "Boards" may stand over parts. It is over stock only if that could hold the other tables' parts.
fn settle_subjects(sections: &mut [Section]) {
    let longest = |section: &Section| {
        let columns =
            section.header.iter().flat_map(|header| Role::SIDES.map(|side| header.columns[&side]));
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
    rows.get(at).filter(|row| !row.filled().any(Measure::is_number))?;
    header_search::in_first_row(&rows[at..], hints)
}

fn leave_out(list: &mut CutList, rows: &[Row], source: Source) {
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    let top = &rows[..rows.len().min(1 + usize::from(is_title(first)))];
    let title = quoted(&Vec::from_iter(top.iter().flat_map(Row::filled)).join(", "));
    let note = note!(
        "{}s {} to {} are another table, and are not cut: {title}",
        source.noun(),
        first.number,
        last.number
    );
    list.left_out.push(note.cause().to_owned());
    list.notes.push(note.on_line(first.number));
    let has_a_number = |row: &&Row| row.filled().any(Measure::is_number) && !is_rule(row);
    list.not_cut.extend(rows.iter().filter(has_a_number).map(|row| NotCut {
        line: Some(row.number),
        name: row.first_text().map(str::to_owned),
        cause: format!("it is in another table, under {title}"),
        ..NotCut::default()
    }));
}

/// Where the next table's header is: a row of words alone that heads other columns, or other things.
fn next_table(header: &Header, rows: &[Row]) -> Option<usize> {
    let cell = |row, role| header.column(role).map_or("", |column| column.of(row));
    let header_rows = &rows[header.rows.clone()];
    let subject = subject_above(&rows[..(header.rows.start + 1).min(rows.len())], Some(header));
    let starts_a_table = |&at: &usize| {
        let (above, row) = (&rows[at - 1], &rows[at]);
        let used = [Role::Length, Role::Width, Role::Demand].map(|role| cell(row, role));
        let has_digits = |cell: &&str| {
            cells::is_lost(cell) || cell.contains(|digit: char| digit.is_ascii_digit())
        };
        let is_words = used.iter().any(|cell| !cells::is_absent(cell))
            && !used.iter().any(has_digits)
            && row.filled().count() > 1
            && !row.filled().any(Measure::is_number);
        if !is_words || cells::is_comment(row.cell(0)) {
            return false;
        }
        if header_rows.iter().any(|header_row| header_row.cells == row.cells) {
            return is_title(above) && subject_above(&rows[at - 1..=at], Some(header)) != subject;
        }
        let first = row.filled().next().unwrap_or("");
        let known = row.filled().filter(|cell| Heading::new(cell).is_known()).count();
        let is_apart = above.number + 1 < row.number || is_title(above);
        let goes_on = |next| Role::SIDES.iter().all(|&role| is_size(cell(next, role)));
        ![TOTALS, SUMMARIES].iter().any(|list| cells::has_word(list, first))
            && rows
                .get(at + 1)
                .is_some_and(|next| known > 1 || (is_apart && (known > 0 || !goes_on(next))))
    };
    (header.rows.end + 1..rows.len()).find(starts_a_table)
}
