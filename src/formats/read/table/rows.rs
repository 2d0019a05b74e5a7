//! Tells a table's entries from its totals, remarks and repeated headers.

use super::cells::{self, is_size};
use super::vocabulary::{SUMMARIES, TOTALS};
use super::{Columns, Role, Source, Table, Topic};
use crate::formats::read::row::{NO_RESULT, Row};
use crate::formats::text::{among, fold, head, words};
use crate::formats::{Refusal, Setting, note, quoted, refusal, warning};

fn has_word(list: &str, cell: &str) -> bool {
    words(&fold(head(cell, 40))).iter().take(3).any(|word| among(list, word))
}

impl Table<'_> {
    /// The rows below the header that are entries and are not switched off.
    pub(super) fn entry_rows<'r>(&mut self, rows: &'r [Row]) -> Result<Vec<&'r Row>, Refusal> {
        let (header, data) = (&rows[self.header.rows.clone()], &rows[self.header.rows.end..]);
        let (mut entries, mut in_summary) = (Vec::new(), false);
        for row in data.iter().filter(|row| header.iter().all(|own| own.cells != row.cells)) {
            let sizes = [Role::Length, Role::Width]
                .iter()
                .filter(|&&role| is_size(self.cell(row, role)))
                .count();
            let first = row.filled().next().unwrap_or("");
            in_summary = sizes < 2 && (in_summary || has_word(SUMMARIES, first));
            let total = row.filled().find(|cell| {
                cells::is_among(TOTALS, head(cell, 40)) || (sizes < 2 && has_word(TOTALS, cell))
            });
            // With sizes, the word must lead the row or be its name: elsewhere it is someone's note.
            match total
                .filter(|&word| sizes < 2 || word == first || word == self.cell(row, Role::Name))
            {
                Some(word) if sizes == 2 => {
                    let warning = warning!(
                        "{} was taken for a total and skipped: {}",
                        self.place(row),
                        quoted(word)
                    );
                    self.remark(Topic::SkippedWithSizes, row, warning);
                }
                word if word.is_some() || in_summary || (sizes == 0 && self.is_remark(row)) => {
                    let note = note!(
                        "{} is not an item and was skipped: {}",
                        self.place(row),
                        quoted(word.unwrap_or(first))
                    );
                    self.remark(Topic::Skipped, row, note);
                }
                _ if self.is_switched_on(row)? => entries.push(row),
                _ => {}
            }
        }
        Ok(entries)
    }

    /// Whether a row without sizes is a heading, a comment or a blank.
    fn is_remark(&self, row: &Row) -> bool {
        let own = [Role::Length, Role::Width, Role::Demand].map(|role| self.cell(row, role));
        // A column that is too narrow shows as ####.
        let is_lost = |cell: &&str| {
            *cell == NO_RESULT
                || cells::is_error(cell)
                || (row.cells.len() > 1 && cell.starts_with("###"))
        };
        let first = row.filled().next().unwrap_or("");
        // A lone cell with several numbers is more likely a row with the wrong separator.
        let numbers =
            first.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let is_lone_text =
            row.filled().count() == 1 && (numbers < 2 || !first.contains([',', ';', '\t']));
        let is_blank = row.cells.len() > 1 && own == [""; 3];
        !own[..2].iter().any(is_lost) && (is_lone_text || is_blank || first.starts_with('#'))
    }

    fn is_switched_on(&self, row: &Row) -> Result<bool, Refusal> {
        let (found, width) = (row.cells.len(), self.header.width);
        if self.source == Source::Text && found > width {
            let role_at = |index| {
                self.header
                    .columns
                    .iter()
                    .find(|(_, own)| own.index == index)
                    .map(|(&role, _)| role)
            };
            let refusal = refusal!("there are {found} cells for {width} columns")
                .at(self.place(row))
                .on_line(row.number);
            let advice = "quote a cell that holds the separator, or list all columns with {}";
            return Err(refusal
                .advise(advice, Setting::Columns)
                .offer([Columns::in_order((0..found).map(role_at))]));
        }
        let switch = |role| {
            self.read(row, role, |cell| {
                cells::yes_or_no(cells::decoded(cell, self.header.heading(role)))
            })
        };
        Ok(switch(Role::Enabled)? != Some(false) && switch(Role::Excluded)? != Some(true))
    }
}
