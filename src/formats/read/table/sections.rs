//! A file or a worksheet with further tables below its first.

use super::cells::{self, is_size};
use super::header::Header;
use super::heading::Heading;
use super::vocabulary::{HARDWARE, STOCK, SUMMARIES, TOTALS};
use super::{Kind, Role, Source, Table, not_found};
use crate::read::{Hints, Row};
use crate::{CutList, Measure, Refusal, quoted, warning};

/// Tables after so many are left out as one.
const MOST_TABLES: usize = 100;

/// Reads the first table, and each further one of parts. Any other is left out, with a warning.
pub(in crate::read) fn read(
    rows: &[Row],
    hints: Hints,
    source: Source,
) -> Result<CutList, Refusal> {
    let first = Header::find(rows, hints)?.ok_or_else(|| not_found(rows, hints))?;
    let (mut list, mut next, mut rest) = (CutList::default(), Some(first), rows);
    for number in 1.. {
        let end = match next.take() {
            Some(header) => {
                let (end, mut header) = (end_of(&header, rest), header);
                // The title above a further table belongs to that one.
                let start = rows.len() - rest.len();
                let titled = usize::from(number > 1 && is_title(&rows[start - 1]));
                let own_end = end
                    - usize::from(
                        is_title(&rest[end - 1])
                            && end > header.rows.end
                            && header_at(rest, end, hints).is_some(),
                    );
                header.rows = header.rows.start + titled..header.rows.end + titled;
                let own = &rows[start - titled..start + own_end];
                let has_others = number > 1 || end < rest.len();
                list.append(
                    Table { has_others, ..Table::new(header, own, hints, source) }
                        .into_list(own)?,
                );
                end
            }
            None => {
                let starts_anew =
                    |&at: &usize| number < MOST_TABLES && header_at(rest, at, hints).is_some();
                let end = (1..rest.len()).find(starts_anew).unwrap_or(rest.len());
                let (from, to) = (&rest[0], &rest[end - 1]);
                let warning = warning!(
                    "{}s {} to {} are another table, and were left out: {}",
                    source.noun(),
                    from.number,
                    to.number,
                    quoted(&Vec::from_iter(from.filled()).join(", "))
                );
                list.left_out.push(warning.cause().to_owned());
                list.notes.extend((number <= MOST_TABLES).then(|| warning.on_line(from.number)));
                end
            }
        };
        next = header_at(rest, end, hints).filter(|_| number < MOST_TABLES);
        rest = &rest[end..];
        let Some(row) = rest.first() else { break };
        if next.is_some() {
            let title = Some(&rows[rows.len() - rest.len() - 1]).filter(|own| is_title(own));
            let title = title.map_or_else(String::new, |own| {
                format!(", under {}", quoted(own.filled().next().unwrap_or("")))
            });
            let warning = warning!(
                "{} {} starts another table, which was read too{title}",
                source.noun(),
                row.number
            );
            list.notes.push(warning.on_line(row.number));
        }
    }
    Ok(list)
}

fn is_title(row: &Row) -> bool {
    row.filled().count() == 1
}

pub(in crate::read) fn speaks_of_stock(title: &str) -> bool {
    cells::has_word(STOCK, title)
}

/// Row `at` as the header of more entries, unless it or its title speaks of stock or hardware.
fn header_at(rows: &[Row], at: usize, hints: Hints) -> Option<Header> {
    let row = rows.get(at).filter(|row| !row.filled().any(Measure::is_number))?;
    let title = at.checked_sub(1).map(|above| &rows[above]).filter(|above| is_title(above));
    let mut leads = title.into_iter().chain([row]).filter_map(|row| row.filled().next());
    let is_other = leads.any(|cell| speaks_of_stock(cell) || cells::has_word(HARDWARE, cell));
    if is_other && hints.kind == Kind::Items {
        return None;
    }
    Header::in_first_row(&rows[at..], hints).ok()?
}

/// Where the next table starts: at a row of words alone that heads other columns.
fn end_of(header: &Header, rows: &[Row]) -> usize {
    let cell = |row, role| header.columns.get(&role).map_or("", |column| column.of(row));
    let own = &rows[header.rows.clone()];
    let starts_a_table = |&at: &usize| {
        let (above, row) = (&rows[at - 1], &rows[at]);
        let used = [Role::Length, Role::Width, Role::Demand].map(|role| cell(row, role));
        let is_words = used.iter().any(|cell| !cells::is_absent(cell))
            && !used
                .iter()
                .any(|cell| cells::is_lost(cell) || cell.contains(|c: char| c.is_ascii_digit()))
            && row.filled().count() > 1
            && !row.filled().any(Measure::is_number);
        if !is_words
            || cells::is_comment(row.cell(0))
            || own.iter().any(|own| own.cells == row.cells)
        {
            return false;
        }
        let first = row.filled().next().unwrap_or("");
        let known = row.filled().filter(|cell| Heading::new(cell).is_known()).count();
        let is_apart = above.number + 1 < row.number || above.filled().count() == 1;
        let goes_on =
            |next| [Role::Length, Role::Width].iter().all(|&role| is_size(cell(next, role)));
        ![TOTALS, SUMMARIES].iter().any(|list| cells::has_word(list, first))
            && rows
                .get(at + 1)
                .is_some_and(|next| known > 1 || (is_apart && (known > 0 || !goes_on(next))))
    };
    (header.rows.end + 1..rows.len()).find(starts_a_table).unwrap_or(rows.len())
}
