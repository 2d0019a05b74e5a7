//! Tells a table's entries from its totals, remarks, headings and repeated headers.

use super::cells::{self, has_word, is_size};
use super::doubts::names_a_board;
use super::header_rows::is_rule;
use super::heading::{Heading, role_named};
use super::vocabulary::{SHEET_KINDS, STOCK_KINDS, SUMMARIES, TOTALS};
use super::{Columns, Kind, Role, Source, Table, Topic};
use crate::read::row::{Mark, Row};
use crate::text::head;
use crate::{Measure, Refusal, Setting, note, quoted, refusal, warning};

/// A longer text between the rows is a remark, and no heading.
const HEADING_WORDS: usize = 8;

/// Whether it announces a material or a thickness, as "Material:" does.
fn is_labelled(label: &str) -> bool {
    role_named(label).is_some_and(|role| role >= Role::Material)
}

enum RowKind<'r> {
    Entry,
    /// It needs no word.
    Blank,
    Remark(&'r str),
    /// It looks like a part, and is left out for this reason.
    LeftOut(String),
}

impl Table<'_> {
    /// The rows below the header that are entries and are not switched off.
    pub(super) fn entry_rows<'r>(&mut self, rows: &'r [Row]) -> Result<Vec<&'r Row>, Refusal> {
        let (header, data) = (&rows[self.header.rows.clone()], &rows[self.header.rows.end..]);
        let (mut entries, mut remarks, mut in_summary) = (Vec::new(), Vec::new(), false);
        // Names such as #1 and #A are no comments.
        let hash_is_name = data.iter().all(|row| row.cell(0).starts_with('#'));
        for row in data.iter().filter(|row| header.iter().all(|own| own.cells != row.cells)) {
            match self.kind_of(row, hash_is_name, &mut in_summary) {
                RowKind::Entry if self.is_switched_on(row)? => entries.push(row),
                RowKind::Entry => self.remark(
                    Topic::SwitchedOff,
                    row,
                    note!("{} is switched off, and is not cut", self.describe(row)),
                ),
                RowKind::Blank => {}
                RowKind::Remark(text) => remarks.push((row, text)),
                RowKind::LeftOut(why) => {
                    self.remark(
                        Topic::SkippedWithSizes,
                        row,
                        warning!("{} {why}", self.describe(row)),
                    );
                }
            }
        }
        let title = rows[..self.header.rows.start].last();
        self.sort_remarks(title, &remarks, &entries);
        Ok(entries)
    }

    fn kind_of<'r>(&self, row: &'r Row, hash_is_name: bool, in_summary: &mut bool) -> RowKind<'r> {
        let sides = [Role::Length, Role::Width].map(|role| self.cell(row, role));
        let (sizes, first) = (
            sides.into_iter().filter(|side| is_size(side)).count(),
            row.filled().next().unwrap_or(""),
        );
        *in_summary = sizes < 2 && (*in_summary || has_word(SUMMARIES, first));
        let is_total = |cell: &&str| {
            cells::is_among(TOTALS, head(cell, 40)) || (sizes < 2 && has_word(TOTALS, cell))
        };
        // With sizes, the word must lead the row or be its name: elsewhere it is someone's note.
        let leads = |&word: &&str| sizes < 2 || word == first || word == self.cell(row, Role::Name);
        let is_not_given = |cell: &str| !cell.is_empty() && cells::is_absent(cell);
        // Markdown's rows start with a bar, so any other line is outside the table.
        let is_prose = row.cells.len() == 1
            && self.source == Source::Text
            && self.header.columns.values().all(|own| own.index > 0)
            && self.header.titles.first().is_some_and(String::is_empty);
        let lacks_sizes = self.header.columns[&Role::Length].is_shared() && sides == ["", ""];
        let is_literal = self.is_literal && sizes > 0;
        match row.filled().find(is_total).filter(leads).filter(|_| !is_literal) {
            _ if is_rule(row) => RowKind::Blank,
            _ if is_prose => RowKind::Remark(first),
            _ if self.is_stock(row) => {
                RowKind::LeftOut("is stock and no part, and is not cut".to_owned())
            }
            _ if !is_literal && self.is_comment(row, hash_is_name) => match row
                .filled()
                .filter(|cell| is_size(cell.trim_start_matches(['#', '/', ' '])))
                .count()
            {
                0 | 1 => RowKind::Remark(first),
                _ => RowKind::LeftOut("is a comment, and is not cut".to_owned()),
            },
            Some(word) if sizes == 2 => {
                RowKind::LeftOut(format!("was taken for a total and skipped: {}", quoted(word)))
            }
            Some(word) => RowKind::Remark(word),
            None if *in_summary || (sizes == 0 && self.is_remark(row)) => RowKind::Remark(first),
            None if lacks_sizes || sides.into_iter().any(is_not_given) => {
                RowKind::LeftOut("lacks a size, and is not cut".to_owned())
            }
            None if self.hints.kind == Kind::Items
                && is_not_given(self.cell(row, Role::Demand)) =>
            {
                RowKind::LeftOut("has no quantity, and is not cut".to_owned())
            }
            None => self.kind_of_merged(row),
        }
    }

    /// Unless other rows are called parts, a "sheet" or a "board" is what the part is cut from.
    fn is_stock(&self, row: &Row) -> bool {
        let is_among = |kinds| cells::is_among(kinds, self.cell(row, Role::Kind));
        is_among(STOCK_KINDS) || (self.names_parts && is_among(SHEET_KINDS))
    }

    fn is_comment(&self, row: &Row, hash_is_name: bool) -> bool {
        let first = row.filled().next().unwrap_or("");
        let leads_name = first == self.cell(row, Role::Name) || hash_is_name;
        let is_name = first.strip_prefix('#').is_some_and(|rest| {
            let is_number = rest.starts_with(|c: char| c.is_ascii_digit());
            leads_name && !rest.starts_with(' ') && (hash_is_name || is_number)
        });
        // Beside empty first cells, "#2" is more likely someone's note.
        cells::is_comment(first)
            && !is_name
            && (first == row.cell(0) || first == self.cell(row, Role::Name))
    }

    /// A part whose cells are merged over several rows is there once, unless a row has its own quantity.
    fn kind_of_merged<'r>(&self, row: &'r Row) -> RowKind<'r> {
        let is_own =
            |role| !self.cell(row, role).is_empty() && !self.is_marked(row, role, &Mark::Merged);
        let tells = if self.has(Role::Demand) { Role::Demand } else { Role::Name };
        if !self.is_marked(row, Role::Length, &Mark::Merged) || is_own(Role::Width) || is_own(tells)
        {
            RowKind::Entry
        } else if [Role::Name, Role::Material, Role::Thickness].into_iter().any(is_own) {
            RowKind::LeftOut(
                "shares its merged sizes and quantity with the row above, and adds no piece"
                    .to_owned(),
            )
        } else {
            RowKind::Blank
        }
    }

    /// Whether a row without sizes is a heading or a blank.
    fn is_remark(&self, row: &Row) -> bool {
        let own = [Role::Length, Role::Width, Role::Demand].map(|role| self.cell(row, role));
        let first = row.filled().next().unwrap_or("");
        // A lone cell with several numbers is more likely a row with the wrong separator.
        let numbers =
            first.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let is_lone_text =
            row.filled().count() == 1 && (numbers < 2 || !first.contains([',', ';', '\t']));
        let is_blank = row.cells.len() > 1 && own == [""; 3];
        let is_lost =
            |cell: &&str| cells::is_lost(cell) && (row.cells.len() > 1 || !cell.starts_with("###"));
        !own[..2].iter().any(is_lost)
            && (is_lone_text || is_blank || (row.filled().count() == 2 && is_labelled(first)))
    }

    /// A row as a heading: its text, and whether that names a material or a thickness.
    fn heading(&self, row: &Row) -> Option<(String, bool)> {
        let cells = Vec::from_iter(row.filled());

        let whole = cells.join(" ").replace("**", "");
        let (label, text) = match cells.as_slice() {
            [label, _, ..] if is_labelled(label) => whole.split_at(label.len()),
            _ => whole.split_once(':').filter(|parts| is_labelled(parts.0)).unwrap_or(("", &whole)),
        };
        let text = text.trim_matches(|c: char| c.is_whitespace() || "#*-=:/".contains(c));
        // A remark may follow the name of a board, after a dash or in a long heading after any mark.
        let is_board = |own: &str| names_a_board(own) || cells::thickness_in(own).is_some();
        let is_long = |own: &str| own.split_whitespace().count() > HEADING_WORDS;
        let text = [" — ", " – ", " - ", " -- ", ";", ":", ",", "("].iter().enumerate().fold(
            text,
            |text, (at, mark)| {
                let ends = |(name, rest): &(&str, &str)| {
                    is_board(name)
                        && if at < 4 {
                            rest.split_whitespace().count() > 2 && !is_board(rest)
                        } else {
                            is_long(text)
                        }
                };
                text.split_once(mark).filter(ends).map_or(text, |own| own.0.trim())
            },
        );
        let is_under = |role| !self.cell(row, role).is_empty();
        let is_in_its_column = is_under(Role::Material) || is_under(Role::Thickness);
        let is_placed = is_in_its_column
            || !row.cell(0).is_empty()
            || is_under(Role::Name)
            || is_under(Role::Length);
        let is_material = !label.is_empty()
            || is_in_its_column
            || names_a_board(text)
            || cells::thickness_in(text).is_some();
        let is_heading = is_placed
            && (1..=HEADING_WORDS).contains(&text.split_whitespace().count())
            && ![TOTALS, SUMMARIES].iter().any(|list| has_word(list, text))
            && !(is_under(Role::Name) && is_in_its_column)
            && (is_material || (cells.len() == 1 && !cells::is_comment(cells[0])));
        is_heading.then(|| (text.to_owned(), is_material))
    }

    /// Takes the headings that name materials, and says what becomes of each remark.
    fn sort_remarks(&mut self, title: Option<&Row>, remarks: &[(&Row, &str)], entries: &[&Row]) {
        let entries_before = |row: &Row| entries.partition_point(|entry| entry.number < row.number);
        let heads = |row: &Row| self.heading(row).filter(|_| entries_before(row) < entries.len());
        let headings = Vec::from_iter(remarks.iter().map(|remark| heads(remark.0)));
        let has_materials = headings.iter().flatten().any(|heading| heading.1);
        // Where a heading follows a material's at once, the others are cabinets and such.
        let is_nested = (1..remarks.len()).any(|at| {
            let are_next = entries_before(remarks[at - 1].0) == entries_before(remarks[at].0);
            are_next
                && matches!(&headings[at - 1..=at], [Some(one), Some(other)] if one.1 != other.1)
        });
        let lacks_material = entries.iter().any(|row| self.cell(row, Role::Material).is_empty());
        let first =
            title.and_then(|row| Some((row.number, self.heading(row).filter(|own| own.1)?.0)));
        self.headings.extend(first.filter(|_| has_materials || self.has_others));
        for (&(row, text), heading) in remarks.iter().zip(headings) {
            let place = self.place(row);
            match heading {
                Some((name, is_known))
                    if is_known || (has_materials && !is_nested && lacks_material) =>
                {
                    let said = format!(
                        "{place} gives the material of the rows below it: {}",
                        quoted(&name)
                    );
                    self.remark(
                        Topic::Heading,
                        row,
                        if is_known { note!("{said}") } else { warning!("{said}") },
                    );
                    self.headings.insert(row.number, name);
                }
                Some((name, _)) if lacks_material && entries_before(row) > 0 => {
                    let warning = warning!(
                        "{place} is not an item and was skipped: {}; if it names another material, give each row its own",
                        quoted(&name)
                    );
                    self.remark(Topic::Skipped, row, warning);
                }
                None if lacks_material
                    && (1..entries.len()).contains(&entries_before(row))
                    && (text.starts_with("##") || names_a_board(text)) =>
                {
                    let warning = warning!(
                        "{place} is not an item and was skipped: {}; if it names another material, give each row its own",
                        quoted(text)
                    );
                    self.remark(Topic::Skipped, row, warning);
                }
                _ => {
                    let note = note!("{place} is not an item and was skipped: {}", quoted(text));
                    self.remark(Topic::Skipped, row, note);
                }
            }
        }
    }

    fn is_switched_on(&self, row: &Row) -> Result<bool, Refusal> {
        self.refuse_surplus_cells(row)?;
        let switch = |role| {
            self.read(row, role, |cell| {
                cells::yes_or_no(cells::decoded(cell, self.header.heading(role)))
            })
        };
        Ok(switch(Role::Enabled)? != Some(false) && switch(Role::Excluded)? != Some(true))
    }

    fn refuse_surplus_cells(&self, row: &Row) -> Result<(), Refusal> {
        let (found, width) = (row.cells.len(), self.header.width);
        let ends_with_edges =
            || self.header.titles.last().is_some_and(|last| Heading::new(last).is_edge);
        if self.source != Source::Text || found <= width || ends_with_edges() {
            return Ok(());
        }
        let refusal = refusal!("there are {found} cells for {width} columns")
            .at(self.place(row))
            .on_line(row.number);
        // A surplus number is more likely from a separator inside a cell, which has moved the others.
        if row.cells[width..].iter().any(|cell| Measure::is_number(cell))
            || !is_size(self.cell(row, Role::Length))
        {
            return Err(refusal!(
                "{}; quote a cell that holds the separator, or give each column a heading",
                refusal.cause()
            )
            .at(self.place(row))
            .on_line(row.number));
        }
        let role_at = |index| {
            self.header.columns.iter().find(|(_, own)| own.index == index).map(|(&role, _)| role)
        };
        let advice = "quote a cell that holds the separator, or list all columns with {}";
        Err(refusal
            .advise(advice, Setting::Columns)
            .offer([Columns::in_order((0..found).map(role_at))]))
    }
}
